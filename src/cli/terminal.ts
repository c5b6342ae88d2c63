import picocolors from "picocolors";
import type { Colors } from "picocolors/types.js";
import type { Step } from "../model/options.ts";
import { printable } from "../report/escape.ts";

const STEPS: Record<Step, string> = {
  load: "Loading the project",
  discover: "Finding candidates",
  group: "Grouping cases",
  flow: "Following values",
  plan: "Planning edits",
  verify: "Type-checking the result",
};

function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return picocolors.createColors(
    !NO_COLOR && (stream.isTTY ? TERM !== "dumb" : Boolean(FORCE_COLOR) && FORCE_COLOR !== "0"),
  );
}

/** Results go to standard output. Progress, summaries and errors go to standard error. */
export class Terminal {
  readonly outColors: Colors = colorsFor(process.stdout);
  readonly errorColors: Colors = colorsFor(process.stderr);
  private running: { step: Step; since: number } | undefined;

  constructor() {
    // A reader that has seen enough, such as `head`, is no failure.
    for (const stream of [process.stdout, process.stderr]) {
      stream.on("error", (error: NodeJS.ErrnoException) => {
        if (error.code !== "EPIPE") process.exitCode = 2;
      });
    }
  }

  /** Ends the running step and starts the next, if any. Only a terminal shows progress. */
  progress(step?: Step): void {
    if (!process.stderr.isTTY) return;
    const { green, dim } = this.errorColors;
    if (this.running)
      process.stderr.write(
        `\r${green("✓")} ${STEPS[this.running.step]} ${dim(`${((performance.now() - this.running.since) / 1000).toFixed(1)} s`)}\n`,
      );
    this.running = step && { step, since: performance.now() };
    if (step) process.stderr.write(`${dim("…")} ${STEPS[step]}`);
  }

  print(lines: readonly string[]): void {
    process.stdout.write(lines.map((line) => `${line}\n`).join(""));
  }

  tell(lines: readonly string[]): void {
    process.stderr.write(lines.map((line) => `${line}\n`).join(""));
  }

  fail(message: string): void {
    if (this.running) process.stderr.write("\n");
    this.running = undefined;
    this.tell([`${this.errorColors.red("error:")} ${printable(message)}`]);
  }

  /** A pipe gets the exact bytes. A terminal gets colour, and nothing that it would obey. */
  printPatch(patch: Buffer): void {
    if (!process.stdout.isTTY) return void process.stdout.write(patch);
    const { bold, cyan, green, red } = this.outColors;
    const paint = (line: string): string =>
      (/^(diff --git|--- |\+\+\+ |(new|deleted) file)/.test(line)
        ? bold
        : line.startsWith("@@")
          ? cyan
          : line.startsWith("+")
            ? green
            : line.startsWith("-")
              ? red
              : String)(line);
    const lines = patch.toString().replaceAll("\0", "").split(/\r?\n/);
    this.print(lines.slice(0, -1).map((line) => paint(printable(line))));
  }
}
