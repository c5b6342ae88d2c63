import { parentPort, workerData } from "node:worker_threads";
import { SealifyError, check, plan, recover, scan, why } from "../api.ts";
import type { Options } from "../model/options.ts";
import type { Jobs, Message } from "./background.ts";

const jobs: Jobs = { scan, plan, check, recover, why: ({ target = "", ...others }) => why(target, others) };
const { job, options }: { job: keyof Jobs; options: Options } = workerData;
const send = (message: Message): void => parentPort?.postMessage(message);

try {
  send({ result: jobs[job]({ ...options, onProgress: (step, files) => send({ step, files }) }) });
} catch (error) {
  if (!(error instanceof SealifyError)) throw error;
  send({ problem: error.message });
}
