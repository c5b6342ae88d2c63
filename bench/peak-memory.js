// Preloaded into a measured process. As that exits, this writes its peak kilobytes to descriptor 3.
import fs from "node:fs";
import { isMainThread } from "node:worker_threads";

function read(file) {
  try {
    return fs.readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** The native compiler is a child process, and only Linux shows its peak. */
function childPeaks() {
  const younger = fs.existsSync("/proc") ? fs.readdirSync("/proc").filter((pid) => Number(pid) > process.pid) : [];
  return younger
    .map((pid) => read(`/proc/${pid}/status`))
    .filter((status) => /^Name:\s+tsc$/m.test(status) && status.includes(`\nPPid:\t${process.pid}\n`))
    .map((status) => Number(/VmHWM:\s+(\d+)/.exec(status)?.[1] ?? 0));
}

if (isMainThread) {
  let childPeak = 0;
  setInterval(() => (childPeak = Math.max(childPeak, ...childPeaks())), 50).unref();
  process.on("exit", () => fs.writeSync(3, String(process.resourceUsage().maxRSS + childPeak)));
}
