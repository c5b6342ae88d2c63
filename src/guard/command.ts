import { spawn, spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { SealifyError } from "../model/errors.ts";

const KEPT_CHARACTERS = 8_000;
const SHOWN_LINES = 12;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface TestRun {
  passed: boolean;
  /** The end of what it printed. */
  output: string;
}

/** Runs the user's command. A signal to sealify ends it with all that it started, and rejects. */
export function runTests(command: string, seconds: number | undefined): Promise<TestRun> {
  const hasGroups = process.platform !== "win32";
  const child = spawn(command, { shell: true, detached: hasGroups, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  let ending: "timeout" | "signal" | undefined;
  function end(why: typeof ending): void {
    ending ??= why;
    if (child.pid === undefined) return;
    try {
      if (hasGroups) process.kill(-child.pid, "SIGKILL");
      else spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
    } catch {
      // It has ended by itself.
    }
  }
  const interrupt = (): void => end("signal");
  for (const signal of SIGNALS) process.on(signal, interrupt);
  const timer =
    seconds === undefined ? undefined : setTimeout(() => end("timeout"), Math.min(seconds * 1000, 2 ** 31 - 1));
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-KEPT_CHARACTERS)));
  // What it left running would hold the pipes open, and go on reading files that are about to change.
  child.on("exit", () => end(undefined));

  return new Promise<TestRun>((resolve, reject) => {
    child.on("error", (error) => reject(new SealifyError(`Cannot run the test command: ${error.message}`)));
    child.on("close", (code) => {
      if (ending === "signal") return reject(new SealifyError("Interrupted. Nothing was changed."));
      const lines = stripVTControlCharacters(output)
        .split(/\r?\n/)
        .filter((line) => line.trim());
      const last = ending === "timeout" ? `It was stopped after ${seconds} s.` : `It exited with ${code}.`;
      resolve({ passed: code === 0 && !ending, output: [...lines.slice(-SHOWN_LINES), last].join("\n") });
    });
  }).finally(() => {
    clearTimeout(timer);
    setImmediate(() => SIGNALS.forEach((signal) => process.off(signal, interrupt)));
  });
}
