import picocolors from "picocolors";
import type { Colors } from "picocolors/types.js";
import type { Progress, Step } from "../model/options.ts";
import { printable } from "../report/escape.ts";

const STEPS: Record<Step, string> = {
  load: "Loading the project",
  discover: "Finding candidates",
  group: "Grouping cases",
  flow: "Following values",
  ask: "Trying the suggested answers",
  plan: "Planning edits",
  verify: "Type-checking the result",
};

const REDRAW_MS = 200;
/** A log gets no line from a short run. */
const LOG_MS = 15_000;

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
  private running: { step: Step; since: number; files?: Progress } | undefined;
  private ticker: NodeJS.Timeout | undefined;

  constructor() {
    // A reader that has seen enough, such as `head`, is no failure.
    for (const stream of [process.stdout, process.stderr]) {
      stream.on("error", (error: NodeJS.ErrnoException) => {
        if (error.code !== "EPIPE") process.exitCode = 2;
      });
    }
  }

  /** Notes how far a step is, ending the one before it. Without a step, all work is over. */
  progress(step?: Step, files?: Progress): void {
    const { isTTY } = process.stderr;
    if (files && this.running && this.running.step === step) return void (this.running.files = files);
    if (isTTY && this.running) process.stderr.write(`\r${this.errorColors.green("✓")} ${this.status(false)}\u001b[K\n`);
    this.running = step && { step, since: performance.now() };
    if (!step) return this.stopTicker();
    const show = (): void =>
      void process.stderr.write(
        isTTY ? `\r${this.errorColors.dim("…")} ${this.status(true)}\u001b[K` : `${this.status(true)}\n`,
      );
    this.ticker ??= setInterval(show, isTTY ? REDRAW_MS : LOG_MS).unref();
    if (isTTY) show();
  }

  private status(withFiles: boolean): string {
    const { step, since, files } = this.running!;
    const count = withFiles && files ? `${files.done} of ${files.total} files, ` : "";
    return `${STEPS[step]} ${this.errorColors.dim(`${count}${((performance.now() - since) / 1000).toFixed(1)} s`)}`;
  }

  private stopTicker(): void {
    clearInterval(this.ticker);
    this.ticker = undefined;
  }

  print(lines: readonly string[]): void {
    process.stdout.write(lines.map((line) => `${line}\n`).join(""));
  }

  tell(lines: readonly string[]): void {
    process.stderr.write(lines.map((line) => `${line}\n`).join(""));
  }

  fail(message: string): void {
    if (this.running && process.stderr.isTTY) process.stderr.write("\n");
    this.stopTicker();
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
