import fs from "node:fs";
import path from "node:path";
import { type Answers, mergeAnswers } from "../model/answers.ts";
import { SealifyError, messageOf } from "../model/errors.ts";
import type { Options } from "../model/options.ts";
import { printable } from "../report/escape.ts";
import { type Report, UNTESTED_ANSWERS, formatLocation } from "../report/report.ts";
import type { Plan } from "../write/apply.ts";
import type { Change } from "../write/change.ts";
import { type Jobs, inBackground } from "./background.ts";
import { ask, demandTerminal } from "./prompt.ts";
import type { Terminal } from "./terminal.ts";

export interface Flags extends Options {
  json?: boolean;
  check?: boolean;
  dryRun?: boolean;
  allowDirty?: boolean;
  report?: string;
  verbose?: boolean;
  test?: string;
  testTimeout?: number;
  ask?: boolean;
  all?: boolean;
  /** What `why` is to explain. */
  target?: string;
}

/** With more candidates than this, `scan` sums them up. */
const MOST_IN_DETAIL = 10;

/** What the commands need afterwards loads while the worker runs. */
async function call<J extends keyof Jobs>(
  terminal: Terminal,
  job: J,
  flags: Flags,
): Promise<[ReturnType<Jobs[J]>, typeof import("./output.ts")]> {
  if (
    flags.report &&
    !fs.statSync(path.dirname(path.resolve(flags.report)), { throwIfNoEntry: false })?.isDirectory()
  ) {
    throw new SealifyError(`--report: the folder of ${flags.report} does not exist.`);
  }
  const both = await Promise.all([
    inBackground(job, flags, (...progress) => terminal.progress(...progress)),
    import("./output.ts"),
  ]);
  terminal.progress();
  return both;
}

/** A name that the user asked for was kept. */
function keptByName({ candidates }: Report, { only }: Flags): boolean {
  return only !== undefined && candidates.some(({ status }) => status === "kept");
}

function writeFile(file: string, text: string | Uint8Array): void {
  try {
    fs.writeFileSync(file, text);
  } catch (error) {
    throw new SealifyError(`Cannot write ${file}: ${messageOf(error)}.`);
  }
}

export async function scan(terminal: Terminal, flags: Flags): Promise<number> {
  const [result, output] = await call(terminal, flags.check ? "plan" : "scan", { ...flags, format: false });
  const report = "report" in result ? result.report : result;
  if (flags.report) writeFile(flags.report, output.renderMarkdown(report));
  terminal.tell(output.warningLines(report.warnings, terminal.errorColors));
  const isDetailed = flags.verbose || flags.only !== undefined || report.candidates.length <= MOST_IN_DETAIL;
  const lines = (): string[] =>
    isDetailed
      ? output.scanLines(
          report,
          terminal.outColors,
          output.inquiryLines(report, terminal.outColors, flags.verbose ?? false),
        )
      : [
          ...output.summaryLines(report, terminal.outColors, true),
          "`sealify why Name` explains a candidate or a slot, and `scan --verbose` lists all.",
        ];
  terminal.print(flags.json ? [JSON.stringify(report, null, 2)] : lines());
  return (flags.check && report.files.length > 0) || keptByName(report, flags) ? 1 : 0;
}

export async function why(terminal: Terminal, { paths: [target] = [], ...flags }: Flags): Promise<number> {
  const [result, output] = await call(terminal, "why", { ...flags, target });
  terminal.tell(output.warningLines(result.warnings, terminal.errorColors));
  terminal.print(
    flags.json ? [JSON.stringify(result, null, 2)] : output.whyLines(result, terminal.outColors, flags.all ?? false),
  );
  return 0;
}

export async function check(terminal: Terminal, flags: Flags): Promise<number> {
  const [findings, output] = await call(terminal, "check", flags);
  const lines = findings.map(({ id, location, message, remedy }) =>
    printable(`${formatLocation(location)} ${id}: ${message}. ${remedy}`),
  );
  terminal.print(flags.json ? [JSON.stringify({ version: 1, findings }, null, 2)] : lines);
  terminal.tell([`${output.count(findings.length, "finding")}.`]);
  return findings.length > 0 ? 1 : 0;
}

async function demandGreen(terminal: Terminal, { test, testTimeout, dryRun }: Flags): Promise<void> {
  if (test === undefined && testTimeout !== undefined) throw new SealifyError("--test-timeout needs --test.");
  if (test === undefined) return;
  if (dryRun) throw new SealifyError("--test runs on the migrated files, so it cannot go with --dry-run.");
  if (!test.trim()) throw new SealifyError("--test needs a command.");
  terminal.tell(["Testing before the migration."]);
  const { passed, output } = await (await import("./output.ts")).runTests(test, testTimeout);
  if (passed) return;
  terminal.tell(output.split("\n").map(printable));
  throw new SealifyError(`\`${test}\` fails before the migration. Nothing was changed.`);
}

/** Plans a run, after putting its questions if that is wanted. The result also has the answers that the user gave. */
async function planAsked(terminal: Terminal, flags: Flags): Promise<[Plan, Answers | undefined]> {
  const assume = flags.assume ?? (flags.test === undefined ? undefined : "tests");
  if (!flags.ask) return [(await call(terminal, "plan", { ...flags, assume }))[0], undefined];
  const [{ questions }] = await call(terminal, "scan", { ...flags, assume });
  const { confirmed, answers } = await ask(questions, terminal.errorColors);
  const [plan] = await call(terminal, "plan", { ...flags, assume, answers });
  plan.report.assumed.unshift(...confirmed);
  return [plan, { opaque: answers.opaque }];
}

export async function migrate(terminal: Terminal, flags: Flags): Promise<number> {
  if (flags.ask && flags.assume) throw new SealifyError("--ask and --assume cannot go together.");
  if (flags.ask) demandTerminal();
  await demandGreen(terminal, flags);
  const [[whole, refused], output] = await Promise.all([planAsked(terminal, flags), import("./output.ts")]);
  if (!flags.dryRun && !flags.allowDirty) output.refuseDirty(whole);
  const plan =
    flags.test === undefined
      ? whole
      : await output.applyTested(whole, {
          command: flags.test,
          seconds: flags.testTimeout,
          plan: async (withheld, answers) =>
            (
              await call(terminal, "plan", {
                ...flags,
                withheld,
                answers: mergeAnswers(refused, answers),
                assume: false,
                questions: false,
              })
            )[0],
          tell: (message) => terminal.tell([printable(message)]),
        });
  const { report } = plan;
  if (flags.assume && flags.test === undefined && report.assumed.length > 0) report.warnings.push(UNTESTED_ANSWERS);
  if (!plan.gitTop && !flags.dryRun && plan.changes.length > 0)
    report.warnings.push("This is not a git repository, so nothing can undo the migration.");
  if (flags.dryRun || flags.test !== undefined) {
    if (flags.report) writeFile(flags.report, output.renderMarkdown(report));
  } else {
    // The report is one more file of the same all-or-nothing write.
    const reports = flags.report ? [replacing(path.resolve(flags.report), output.renderMarkdown(report))] : [];
    withSignalsHeld(() => output.apply({ ...plan, changes: [...plan.changes, ...reports] }, { allowDirty: true }));
  }
  if (flags.json)
    terminal.print([
      JSON.stringify(flags.dryRun ? { ...report, patch: output.toPatch(plan).toString() } : report, null, 2),
    ]);
  else if (flags.dryRun) terminal.printPatch(output.toPatch(plan));
  terminal.tell([
    ...output.warningLines(report.warnings, terminal.errorColors),
    ...output.summaryLines(report, terminal.errorColors, flags.dryRun ?? false, flags.verbose),
  ]);
  return keptByName(report, flags) ? 1 : 0;
}

function replacing(file: string, text: string): Change {
  if (fs.statSync(file, { throwIfNoEntry: false })?.isDirectory()) throw new SealifyError(`${file} is a folder.`);
  return { path: file, before: fs.existsSync(file) ? fs.readFileSync(file) : undefined, after: Buffer.from(text) };
}

/** With a listener in place, a signal waits until synchronous work is over. */
function withSignalsHeld(work: () => void): void {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const hold = (): void => undefined;
  for (const signal of signals) process.on(signal, hold);
  try {
    work();
  } finally {
    setImmediate(() => signals.forEach((signal) => process.off(signal, hold)));
  }
}

export async function init(terminal: Terminal, flags: Flags): Promise<number> {
  const [{ configFolder, report }, output] = await call(terminal, "plan", { ...flags, format: false });
  const { file, bytes, added } = output.proposeConfig(configFolder, report);
  if (bytes) writeFile(file, bytes);
  terminal.tell([
    `Wrote the groups of ${output.count(added, "ADT")} to ${path.relative(".", file)}. Edit them, then run \`sealify migrate\`.`,
    ...output.inquiryLines(report, terminal.errorColors, false),
  ]);
  return 0;
}

export async function recover(terminal: Terminal, flags: Flags): Promise<number> {
  const [outcome] = await call(terminal, "recover", flags);
  if (typeof outcome === "object") {
    const lines = outcome.edited.map(({ path: file, original }) =>
      printable(`  ${file}: ${original ? `its text from before the run is in ${original}` : "the run added it"}.`),
    );
    terminal.tell([
      "These files were edited after the interrupted run, and are left as they are:",
      ...lines,
      "They may still hold migrated code. All other files are back as they were, so merge these by hand.",
    ]);
    return 0;
  }
  const messages = {
    nothing: "No run was interrupted.",
    restored: "The files are back as they were before the interrupted run.",
    finished: "The interrupted run had written every file. Its backups are removed.",
  };
  terminal.tell([messages[outcome]]);
  return 0;
}
