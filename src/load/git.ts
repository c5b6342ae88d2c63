import { spawnSync } from "node:child_process";
import { globSync } from "tinyglobby";
import { absolute, isFile, realPath } from "./paths.ts";

function git(cwd: string, ...args: string[]): string | undefined {
  const result = spawnSync("git", ["--no-optional-locks", ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 30 });
  return result.status === 0 ? result.stdout : undefined;
}

/** The top of the work tree that tracks `folder`. A folder that git ignores is outside git. */
export function gitTop(folder: string): string | undefined {
  const top = git(folder, "rev-parse", "--show-toplevel")?.replace(/\r?\n$/, "");
  if (!top) return undefined;
  const isIgnored = realPath(top) !== folder && git(folder, "check-ignore", "--quiet", folder) !== undefined;
  return isIgnored ? undefined : realPath(top);
}

/** The files below `root` that are neither ignored nor installed. */
export function listFiles(root: string, isInGit: boolean): string[] {
  const listed = isInGit ? git(root, "ls-files", "-z", "--cached", "--others", "--exclude-standard") : undefined;
  const files =
    listed?.split("\0") ?? globSync("**", { cwd: root, ignore: ["**/node_modules"], followSymbolicLinks: false });
  const own = files.filter((file) => file && !/(^|\/)node_modules\//.test(file));
  return [...new Set(own)]
    .map((file) => absolute(root, file))
    .filter(isFile)
    .toSorted();
}

/** Files that are modified, staged or untracked. */
export function uncommittedFiles(top: string): Set<string> {
  const entries = git(top, "status", "--porcelain", "-z", "--untracked-files=all", "--no-renames")?.split("\0") ?? [];
  return new Set(entries.filter(Boolean).map((entry) => absolute(top, entry.slice(3))));
}
