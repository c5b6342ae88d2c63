import fs from "node:fs";
import { sourceForms } from "../transforms/index.ts";
import { type Outcome, migrate } from "./engine.ts";
import { decode, encode, encodingOf } from "./load/encoding.ts";
import { absolute, isFile, realPath } from "./load/paths.ts";
import { Programs } from "./load/programs.ts";
import { Project } from "./load/project.ts";
import { Repository } from "./load/repository.ts";
import { type Start, findStart } from "./load/start.ts";
import { SealifyError } from "./model/errors.ts";
import type { Options } from "./model/options.ts";
import { buildReport } from "./report/build.ts";
import type { Report } from "./report/report.ts";
import type { Plan } from "./write/apply.ts";
import type { Change } from "./write/change.ts";
import { recoverFiles, refuseIfInterrupted } from "./write/transaction.ts";

export { SealifyError } from "./model/errors.ts";
export type { Options, Step } from "./model/options.ts";
export type { KeptId, WireId } from "./model/reasons.ts";
export { renderMarkdown } from "./report/markdown.ts";
export type { Boundary, Candidate, Directory, Location, Reason, Report, TreeNode } from "./report/report.ts";
export { type ApplyOptions, type Plan, apply, toPatch } from "./write/apply.ts";
export type { Change } from "./write/change.ts";

/** What is there, what each candidate would become, and what blocks it. It skips verification. */
export function scan(options: Options = {}): Report {
  return buildReport(run(options, false), options);
}

/** Plans a migration and type-checks it in memory. Nothing is written until `apply`. */
export function plan(options: Options = {}): Plan {
  const outcome = run(options, true);
  const { repository, programs } = outcome.original;
  const changes = [...outcome.texts].map(([path, text]): Change => {
    const before = isFile(path) ? fs.readFileSync(path) : undefined;
    if (before && decode(before) !== programs.read(path))
      throw new SealifyError(
        `${outcome.original.nameOf({ fileName: path })} changed while sealify was working. Nothing was written.`,
      );
    return { path, before, after: text === undefined ? undefined : encode(text, before ? encodingOf(before) : "utf8") };
  });
  return {
    root: repository.root,
    gitTop: repository.gitTop,
    configFolder: repository.configFolder,
    changes: changes.toSorted((a, b) => (a.path < b.path ? -1 : 1)),
    report: buildReport(outcome, options),
  };
}

/** Ends a run that was killed while it wrote, and says how. */
export function recover(options: Pick<Options, "cwd" | "project"> = {}): ReturnType<typeof recoverFiles> {
  return recoverFiles(startOf(options).root);
}

function startOf({ cwd = ".", project }: Options): Start {
  return findStart(realPath(absolute(cwd)), project);
}

function run(options: Options, verifies: boolean): Outcome {
  options.onProgress?.("load");
  const start = startOf(options);
  refuseIfInterrupted(start.root);
  const repository = new Repository(options, start);
  return migrate(new Project(repository, new Programs(repository)), sourceForms, options, verifies);
}
