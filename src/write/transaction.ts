import fs from "node:fs";
import { z } from "zod";
import { absolute, isFile, isInside, relative } from "../load/paths.ts";
import { SealifyError, messageOf } from "../model/errors.ts";
import type { Change } from "./change.ts";

export const JOURNAL = ".sealify-journal.json";
const STAGED = ".sealify-new";
const EDITED = ".sealify-edited";
const BACKUP = ".sealify-old";

/** `isDone` is set once every file is in place, and only the backups are left to remove. */
const Journal = z.object({
  version: z.literal(1),
  isDone: z.boolean(),
  files: z.array(z.object({ path: z.string(), isNew: z.boolean() })),
});
type Journal = z.infer<typeof Journal>;

export function refuseIfInterrupted(root: string): void {
  if (!fs.existsSync(`${root}/${JOURNAL}`)) return;
  throw new SealifyError(
    `An earlier run was killed while it wrote files: ${JOURNAL} is still there. Run \`sealify recover\` to put the files back as they were.`,
  );
}

/** Writes every file or none. It never yields, so a signal handler cannot run halfway through. */
export function writeAll(root: string, changes: readonly Change[]): void {
  writeOnTrial(root, changes).keep();
}

/** Files that are written, with the old ones still beside them. After a kill, `recover` puts those back. */
export interface Trial {
  keep(): void;
  /** Returns the files that something else has changed meanwhile. Their content is saved as `*.sealify-edited`. */
  undo(): string[];
}

export function writeOnTrial(root: string, changes: readonly Change[]): Trial {
  refuseIfInterrupted(root);
  for (const { path, before } of changes) {
    const now = fs.existsSync(path) ? fs.readFileSync(path) : undefined;
    if (now && before ? !now.equals(before) : now !== before)
      throw new SealifyError(`${relative(root, path)} changed while sealify was working. Nothing was written.`);
  }
  if (changes.length === 0) return { keep: () => undefined, undo: () => [] };

  const journal: Journal = {
    version: 1,
    isDone: false,
    files: changes.map(({ path, before }) => ({ path: relative(root, path), isNew: !before })),
  };
  let current = `${root}/${JOURNAL}`;
  try {
    saveJournal(root, journal);
    for (const { path, before, after } of changes) {
      current = path;
      if (before) fs.accessSync(path, fs.constants.W_OK);
      if (after) fs.writeFileSync(path + STAGED, after, { flag: "wx" });
      if (before && after) copyAttributes(path, path + STAGED);
    }
    for (const { path, before, after } of changes) {
      current = path;
      if (before) fs.renameSync(path, path + BACKUP);
      if (after) fs.renameSync(path + STAGED, path);
    }
  } catch (error) {
    fail(current, error);
  }

  function fail(file: string, error: unknown): never {
    const failure = `Cannot write ${relative(root, file)}: ${messageOf(error)}.`;
    try {
      settle(root, journal);
    } catch {
      throw new SealifyError(
        `${failure} Putting the other files back failed too. Fix the cause, then run \`sealify recover\`.`,
      );
    }
    throw new SealifyError(`${failure} Nothing was changed.`);
  }
  return {
    keep() {
      try {
        saveJournal(root, { ...journal, isDone: true });
      } catch (error) {
        fail(`${root}/${JOURNAL}`, error);
      }
      settle(root, { ...journal, isDone: true });
    },
    undo() {
      const edited = changes.filter(({ path, after }) => after && isFile(path) && !fs.readFileSync(path).equals(after));
      for (const { path } of edited) fs.copyFileSync(path, path + EDITED);
      settle(root, journal);
      return edited.map(({ path }) => relative(root, path + EDITED));
    },
  };
}

/** Ends a run that was killed: back to before it, or on to its end if every file was in place. */
export function recoverFiles(root: string): "nothing" | "restored" | "finished" {
  const file = `${root}/${JOURNAL}`;
  if (!fs.existsSync(file)) return "nothing";
  try {
    const journal = Journal.parse(JSON.parse(fs.readFileSync(file, "utf8")));
    if (!journal.files.every(({ path }) => isInside(root, absolute(root, path))))
      throw new Error("it names a file outside the project");
    settle(root, journal);
    return journal.isDone ? "finished" : "restored";
  } catch (error) {
    throw new SealifyError(`Cannot recover from ${JOURNAL}: ${messageOf(error)}. The old files end in ${BACKUP}.`);
  }
}

function saveJournal(root: string, journal: Journal): void {
  fs.writeFileSync(`${root}/${JOURNAL}${STAGED}`, JSON.stringify(journal));
  fs.renameSync(`${root}/${JOURNAL}${STAGED}`, `${root}/${JOURNAL}`);
}

function copyAttributes(from: string, to: string): void {
  const [old, made] = [fs.statSync(from), fs.statSync(to)];
  if ((old.uid !== made.uid || old.gid !== made.gid) && process.getuid?.() === 0) fs.chownSync(to, old.uid, old.gid);
  fs.chmodSync(to, old.mode);
}

function settle(root: string, { isDone, files }: Journal): void {
  const remove = (file: string): void =>
    void (fs.statSync(file, { throwIfNoEntry: false })?.isFile() && fs.rmSync(file));
  for (const { path, isNew } of files) {
    const file = absolute(root, path);
    if (isDone) remove(file + BACKUP);
    else if (isNew) remove(file);
    else if (fs.existsSync(file + BACKUP)) fs.renameSync(file + BACKUP, file);
    remove(file + STAGED);
  }
  remove(`${root}/${JOURNAL}${STAGED}`);
  remove(`${root}/${JOURNAL}`);
}
