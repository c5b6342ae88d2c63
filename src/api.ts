import fs from "node:fs";
import { sourceForms } from "../transforms/index.ts";
import { findMisuses } from "./check/check.ts";
import type { Finding } from "./check/findings.ts";
import { Formatting } from "./format/format.ts";
import { checkAnswers } from "./load/config.ts";
import { decode, encode, encodingOf } from "./load/encoding.ts";
import { currentLayer, readingFrom } from "./load/file-system.ts";
import { isFile, readText } from "./load/paths.ts";
import { Programs } from "./load/programs.ts";
import { Project } from "./load/project.ts";
import { Repository } from "./load/repository.ts";
import { startOf } from "./load/start.ts";
import { SealifyError } from "./model/errors.ts";
import { compareText } from "./model/maps.ts";
import type { MorphProject, Options } from "./model/options.ts";
import { buildReport } from "./report/build.ts";
import type { Report, Why } from "./report/report.ts";
import { explain } from "./report/why.ts";
import { type Run, run } from "./run.ts";
import type { Plan } from "./write/apply.ts";
import type { Change } from "./write/change.ts";
import { configChange } from "./write/config-answers.ts";
import { recoverFiles, refuseIfInterrupted } from "./write/transaction.ts";

export { SealifyError } from "./model/errors.ts";
export type { Finding } from "./check/findings.ts";
export type { MorphProject, Options, Progress, Step } from "./model/options.ts";
export type { KeptId, WireId } from "./model/reasons.ts";
export { renderMarkdown } from "./report/markdown.ts";
export type { AnswerKey, Answers } from "./model/answers.ts";
export type {
  Boundary,
  Candidate,
  Directory,
  Location,
  Question,
  Reason,
  Report,
  SlotCause,
  TracedCause,
  TreeNode,
  Why,
  WireSlot,
} from "./report/report.ts";
export { type ApplyOptions, type Plan, apply, toPatch } from "./write/apply.ts";
export type { Change } from "./write/change.ts";

/** What is there, what each candidate would become, and what blocks it. It skips verification. */
export function scan(source: Options | MorphProject = {}, more: Options = {}): Report {
  return withOptions(source, more, (options) => buildReport(run(load(options), sourceForms, options, false), options));
}

/** Every cause of a slot, of an ADT's slots, or of those at `file:line`. */
export function why(target: string, source: Options | MorphProject = {}, more: Options = {}): Why {
  return withOptions(source, more, (options) =>
    explain(run(load(options), sourceForms, { ...options, questions: false }, false), target, options.cwd ?? "."),
  );
}

/** Finds uses of cases that compile and misbehave. It goes by the types of the code alone. */
export function check(source: Options | MorphProject = {}, more: Options = {}): Finding[] {
  return withOptions(source, more, (options) => findMisuses(load(options)));
}

/** Plans a migration and type-checks it in memory. Nothing is written until `apply`. */
export function plan(source: Options | MorphProject = {}, more: Options = {}): Plan {
  return withOptions(source, more, (options) => planOf(run(load(options), sourceForms, options, true), options));
}

function planOf(outcome: Run, options: Options): Plan {
  const { repository, programs } = outcome.original;
  const changes = [...outcome.texts].map(([path, text]): Change => {
    const before = !isFile(path) ? undefined : currentLayer() ? Buffer.from(readText(path)!) : fs.readFileSync(path);
    if (before && decode(before) !== programs.read(path))
      throw new SealifyError(
        `${outcome.original.nameOf({ fileName: path })} changed while sealify was working. Nothing was written.`,
      );
    return { path, before, after: text === undefined ? undefined : encode(text, before ? encodingOf(before) : "utf8") };
  });
  const report = buildReport(outcome, options);
  const formatting = options.format === false || currentLayer()?.memory ? undefined : new Formatting(outcome.original);
  const format = (path: string, text: string): string => formatting?.apply(new Map([[path, text]])).get(path) ?? text;
  // A ts-morph project has no place for the config, so its caller stores what the report lists.
  const config =
    typeof options.project === "object" ? undefined : configChange(repository.configFolder, outcome.answers, format);
  if (config) {
    changes.push(config);
    report.files.push({
      path: outcome.original.nameOf({ fileName: config.path }),
      change: config.before ? "edited" : "created",
    });
    report.files.sort((a, b) => compareText(a.path, b.path));
  }
  return {
    root: repository.root,
    gitTop: repository.gitTop,
    configFolder: repository.configFolder,
    ...(typeof options.project === "object" && { project: options.project }),
    changes: changes.toSorted((a, b) => (a.path < b.path ? -1 : 1)),
    report,
  };
}

/** Ends a run that was killed while it wrote, and says how. */
export function recover(options: Pick<Options, "cwd" | "project"> = {}): ReturnType<typeof recoverFiles> {
  return recoverFiles(startOf(options).root);
}

function withOptions<T>(source: Options | MorphProject, more: Options, work: (options: Options) => T): T {
  const options = "getSourceFiles" in source ? { ...more, project: source } : { ...source, ...more };
  return typeof options.project === "object" ? readingFrom(options.project, () => work(options)) : work(options);
}

function load(options: Options): Project {
  options.onProgress?.("load");
  checkAnswers(options.answers);
  const start = startOf(options);
  refuseIfInterrupted(start.root);
  const repository = new Repository(options, start);
  return new Project(repository, new Programs(repository));
}
