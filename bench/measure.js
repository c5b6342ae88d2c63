import { spawnSync } from "node:child_process";

const REPORT_MEMORY = new URL("./peak-memory.js", import.meta.url).href;

const HEAP = "--max-old-space-size=8000";

export function mustRun(cwd, command, ...args) {
  const result = spawnSync(command, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 });
  if (result.status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${result.stdout}${result.stderr}`);
  return result.stdout;
}

/** The seconds and the peak megabytes of a Node script: the best of `runs`. */
export function measure(cwd, args, runs = Number(process.env.BENCH_RUNS ?? 3)) {
  const results = Array.from({ length: runs }, () => {
    const started = performance.now();
    const { output, status, stderr } = spawnSync(process.execPath, [HEAP, "--import", REPORT_MEMORY, ...args], {
      cwd,
      stdio: ["ignore", "pipe", "pipe", "pipe"],
      maxBuffer: 2 ** 30,
    });
    // tsc exits with 1 or 2 for the type errors that some packages have, and says nothing on standard error.
    if (status !== 0 && stderr.length > 0) throw new Error(`${args.join(" ")} failed:\n${stderr}`);
    return {
      seconds: (performance.now() - started) / 1000,
      megabytes: Number(output[3]) / 1024,
      stdout: String(output[1]),
    };
  });
  return results.reduce((best, one) => (one.seconds < best.seconds ? one : best));
}

export function printTable(header, rows) {
  console.log([header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n"), "\n");
}
