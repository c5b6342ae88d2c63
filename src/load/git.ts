import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { globSync } from "tinyglobby";
import { SealifyError } from "../model/errors.ts";
import { currentLayer, filesInMemory } from "./file-system.ts";
import { absolute, ancestors, isFile, isInside, realPath, relative } from "./paths.ts";

function run(cwd: string, args: readonly string[]): { output?: string; problem?: string } {
  const env = { ...process.env, LC_ALL: "C" };
  const result = spawnSync("git", ["--no-optional-locks", ...args], { cwd, env, encoding: "utf8", maxBuffer: 2 ** 30 });
  return result.status === 0 ? { output: result.stdout } : { problem: result.error?.message ?? result.stderr.trim() };
}

/** Without git's answer a run could edit ignored files, or overwrite uncommitted work. */
function git(cwd: string, ...args: string[]): string {
  const { output, problem = "" } = run(cwd, args);
  if (output === undefined) throw refusal(cwd, problem);
  return output;
}

function refusal(folder: string, problem: string): SealifyError {
  return new SealifyError(`git cannot read the repository at ${folder}: ${problem.replace(/\s+/g, " ")}`);
}

/** What git would ignore in nearly any project. */
const NOT_SOURCE = "**/{node_modules,.git,.hg,.svn,.yarn,.cache,.next,.nuxt,.svelte-kit,.angular,.turbo,.nx}";

/** The top of the work tree that tracks `folder`. A folder that git ignores is outside git. */
export function gitTop(folder: string): string | undefined {
  if (currentLayer()?.memory || !fs.existsSync(folder)) return undefined;
  const marked = ancestors(realPath(folder)).find((one) => fs.existsSync(`${one}/.git`));
  if (!marked && !process.env["GIT_DIR"]) return undefined;
  const { output, problem = "" } = run(folder, ["rev-parse", "--show-toplevel"]);
  if (output === undefined) {
    if (marked && !/not a git repository/.test(problem)) throw refusal(marked, problem);
    return undefined;
  }
  const top = realPath(output.replace(/\r?\n$/, ""));
  const isIgnored = top !== folder && run(folder, ["check-ignore", "--quiet", folder]).output !== undefined;
  return isIgnored ? undefined : top;
}

/** The top of the outermost repository that has this one as a submodule. */
export function outermostTop(top: string): string {
  const above = run(top, ["rev-parse", "--show-superproject-working-tree"]).output?.replace(/\r?\n$/, "");
  return above ? outermostTop(realPath(above)) : top;
}

export interface Listing {
  files: string[];
  /** The submodules and nested repositories that some of the files are in. */
  nested: string[];
}

/** The files below `root` that are neither ignored nor installed. */
export function listFiles(root: string, isInGit: boolean): Listing {
  const { texts = new Map<string, string>(), memory } = currentLayer() ?? {};
  const unsaved = [...texts.keys()].filter((file) => isInside(root, file) && !fs.existsSync(file));
  const listed = memory
    ? filesInMemory(memory, root)
    : isInGit
      ? git(root, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")
      : globSync("**", { cwd: root, dot: true, ignore: [NOT_SOURCE], followSymbolicLinks: false });
  const listing: Listing = { files: [], nested: [] };
  for (const name of new Set(
    [
      ...listed.map((file) => relative(root, absolute(root, file))),
      ...unsaved.map((file) => relative(root, file)),
    ].filter((file) => file && !/(^|\/)node_modules\//.test(file)),
  )) {
    const entry = absolute(root, name);
    if (isFile(entry)) listing.files.push(entry);
    else if (realPath(entry) === entry && fs.existsSync(`${entry}/.git`) && gitTop(entry) === entry) {
      const inner = listFiles(entry, true);
      listing.files = listing.files.concat(inner.files);
      listing.nested.push(entry, ...inner.nested);
    }
  }
  listing.files.sort();
  return listing;
}

/** Files that are modified, staged or untracked. */
export function uncommittedFiles(top: string): Set<string> {
  const entries = git(top, "status", "--porcelain", "-z", "--untracked-files=all", "--no-renames").split("\0");
  return new Set(entries.filter(Boolean).map((entry) => absolute(top, entry.slice(3))));
}
