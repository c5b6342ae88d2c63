// The command line in the test's own process, which saves loading the compiler for each call.
import { vi } from "vitest";
import { main } from "../../src/cli/program.ts";

vi.mock("../../src/cli/background.ts", async () => {
  const [api, { SealifyError }] = [await import("../../dist/src/api.js"), await import("../../src/model/errors.ts")];
  return {
    async inBackground(job, options) {
      try {
        return job === "why" ? api.why(options.target, options) : api[job](options);
      } catch (error) {
        throw error instanceof api.SealifyError ? new SealifyError(error.message) : error;
      }
    },
  };
});

/** As `sealify`, for a test that needs no process and no worker. */
export async function command(cwd, ...args) {
  const printed = { stdout: "", stderr: "" };
  const home = process.cwd();
  for (const name of ["stdout", "stderr"]) {
    vi.spyOn(process[name], "write").mockImplementation((text) => Boolean((printed[name] += text)));
    vi.spyOn(process[name], "on").mockReturnThis();
  }
  vi.stubEnv("NO_COLOR", "1");
  process.chdir(cwd);
  try {
    const status = await main(args);
    return { status, ...printed };
  } finally {
    process.chdir(home);
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  }
}
