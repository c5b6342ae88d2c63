import { CONFIG_FILE } from "../load/config.ts";
import { uncommittedFiles } from "../load/git.ts";
import { relative } from "../load/paths.ts";
import { SealifyError } from "../model/errors.ts";
import type { MorphProject } from "../model/options.ts";
import type { Report } from "../report/report.ts";
import type { Change } from "./change.ts";
import { writeInto } from "./morph.ts";
import { renderPatch } from "./patch.ts";
import { writeAll } from "./transaction.ts";

/** A verified migration that has not been written. It is plain data, unless it was made from a ts-morph project. */
export interface Plan {
  root: string;
  /** The top of the git work tree, if the project is in one. */
  gitTop: string | undefined;
  /** Where the config is, or would be. */
  configFolder: string;
  /** What `apply` writes into, in place of the disk. */
  project?: MorphProject;
  changes: Change[];
  report: Report;
}

export interface ApplyOptions {
  /** Also edit files that have uncommitted changes. */
  allowDirty?: boolean;
}

const MOST_NAMED = 5;

/** Writes all of a plan's files, or none. */
export function apply(plan: Plan, options: ApplyOptions = {}): void {
  if (plan.project) return writeInto(plan.project, plan.root, plan.changes);
  if (!options.allowDirty) refuseDirty(plan);
  writeAll(plan.root, plan.changes);
}

export function refuseDirty({ root, gitTop, configFolder, changes }: Plan): void {
  const uncommitted = gitTop && changes.length > 0 ? uncommittedFiles(gitTop) : new Set<string>();
  // The config only gains lines, and people edit it right before a run.
  const dirty = changes
    .filter(({ path, before }) => before && uncommitted.has(path) && path !== `${configFolder}/${CONFIG_FILE}`)
    .map(({ path }) => relative(root, path));
  if (dirty.length === 0) return;
  const named =
    dirty.slice(0, MOST_NAMED).join(", ") + (dirty.length > MOST_NAMED ? ` and ${dirty.length - MOST_NAMED} more` : "");
  throw new SealifyError(`There are uncommitted changes in ${named}. Commit or stash them, or pass --allow-dirty.`);
}

/** The plan as a patch for `git apply`. */
export function toPatch({ root, gitTop, changes }: Plan): Buffer {
  return renderPatch(changes, gitTop ?? root);
}
