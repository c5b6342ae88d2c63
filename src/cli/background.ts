import os from "node:os";
import path from "node:path";
import v8 from "node:v8";
import { Worker } from "node:worker_threads";
import type * as Api from "../api.ts";
import { SealifyError } from "../model/errors.ts";
import type { Options, Progress, Step } from "../model/options.ts";

export type Jobs = Pick<typeof Api, "scan" | "plan" | "check" | "recover"> & {
  why(options: Options & { target?: string }): Api.Why;
};
export type Message = { step: Step; files?: Progress } | { problem: string } | { result: ReturnType<Jobs[keyof Jobs]> };

/**
 * Most of the compiler's code is hot for a moment only, and nearly all that a run allocates lives to its end. Flags
 * come and go between versions of V8, so these are set only on the one that they were measured on.
 */
function tuneForShortRuns(): void {
  if (!process.versions.node.startsWith("20.")) return;
  v8.setFlagsFromString("--no-turbo-inlining --min-semi-space-size=32 --initial-old-space-size=300");
}

/** Calls the API in a worker, whose heap and stack can be as large as a big project needs. */
export function inBackground<J extends keyof Jobs>(
  job: J,
  options: Options,
  onProgress: (step: Step, files?: Progress) => void,
): Promise<ReturnType<Jobs[J]>> {
  tuneForShortRuns();
  const worker = new Worker(new URL(`./worker${path.extname(import.meta.url)}`, import.meta.url), {
    workerData: { job, options },
    resourceLimits: {
      maxOldGenerationSizeMb: Math.max(2048, (0.75 * os.totalmem()) / 2 ** 20),
      maxYoungGenerationSizeMb: 384,
      stackSizeMb: 128,
    },
  });
  return new Promise((resolve, reject) => {
    worker.on("message", (message: Message) => {
      if ("step" in message) onProgress(message.step, message.files);
      else if ("problem" in message) reject(new SealifyError(message.problem));
      else resolve(message.result as ReturnType<Jobs[J]>);
    });
    worker.on("error", (error: NodeJS.ErrnoException) => {
      reject(
        error.code === "ERR_WORKER_OUT_OF_MEMORY"
          ? new SealifyError("The project does not fit in this machine's memory. Nothing was changed.")
          : error,
      );
    });
  });
}
