import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    testTimeout: 120_000,
    // Test files share a process, and so the compiler and its parsed library.
    isolate: false,
    maxWorkers: "100%",
    server: { deps: { external: [/\/dist\//] } },
  },
});
