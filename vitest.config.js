import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    testTimeout: 120_000,
    // Test files share a process, and so the compiler and its parsed library.
    isolate: false,
    maxWorkers: "100%",
    // Compilers allocate much, and little of their code stays hot.
    execArgv: ["--max-semi-space-size=64", "--min-semi-space-size=64", "--no-turbo-inlining"],
    server: { deps: { external: [/\/dist\//] } },
  },
});
