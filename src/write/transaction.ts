import fs from "node:fs";
import { absolute, isFile, relative } from "../load/paths.ts";
import { SealifyError, messageOf } from "../model/errors.ts";
import type { Change } from "./change.ts";
import { BACKUP, JOURNAL, type Journal, STAGED, editedSince, journalOf, readJournal, saveJournal } from "./journal.ts";

const EDITED = ".sealify-edited";
const ORIGINAL = ".sealify-original";

/** A file that was edited after the run wrote it, and so stays. `original` has its text from before, if it had one. */
export interface EditedFile {
  path: string;
  original?: string;
}

export type Recovery = "nothing" | "restored" | "finished" | { edited: EditedFile[] };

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
    if (fs.existsSync(path + BACKUP))
      throw new SealifyError(
        `${relative(root, path + BACKUP)} is left from an earlier run. Move or delete it. Nothing was written.`,
      );
  }
  if (changes.length === 0) return { keep: () => undefined, undo: () => [] };

  const journal = journalOf(root, changes);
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
      const saved = editedSince(root, journal).map((file) => moveAside(file, file + EDITED));
      settle(root, journal);
      return saved.map((file) => relative(root, file));
    },
  };
}

/** Ends a run that was killed: back to before it, or on to its end if every file was in place. */
export function recoverFiles(root: string): Recovery {
  if (!fs.existsSync(`${root}/${JOURNAL}`)) return "nothing";
  try {
    const journal = readJournal(root);
    const edited = (journal.isDone ? [] : editedSince(root, journal)).map((file): EditedFile => ({
      path: relative(root, file),
      ...(isFile(file + BACKUP) && { original: relative(root, moveAside(file + BACKUP, file + ORIGINAL)) }),
    }));
    settle(root, journal, new Set(edited.map(({ path }) => path)));
    return journal.isDone ? "finished" : edited.length > 0 ? { edited } : "restored";
  } catch (error) {
    throw new SealifyError(`Cannot recover from ${JOURNAL}: ${messageOf(error)}. The old files end in ${BACKUP}.`);
  }
}

/** Renames a file to `wanted`, with a number if an earlier text is kept there. */
function moveAside(file: string, wanted: string): string {
  let free = wanted;
  for (let number = 2; fs.existsSync(free); number++) free = `${wanted}-${number}`;
  fs.renameSync(file, free);
  return free;
}

function copyAttributes(from: string, to: string): void {
  const [old, made] = [fs.statSync(from), fs.statSync(to)];
  if ((old.uid !== made.uid || old.gid !== made.gid) && process.getuid?.() === 0) fs.chownSync(to, old.uid, old.gid);
  fs.chmodSync(to, old.mode);
}

function settle(root: string, { isDone, files }: Journal, spared: ReadonlySet<string> = new Set()): void {
  const remove = (file: string): void =>
    void (fs.statSync(file, { throwIfNoEntry: false })?.isFile() && fs.rmSync(file));
  for (const { path, isNew } of files) {
    const file = absolute(root, path);
    if (isDone) remove(file + BACKUP);
    else if (isNew && !spared.has(path)) remove(file);
    else if (fs.existsSync(file + BACKUP)) fs.renameSync(file + BACKUP, file);
    remove(file + STAGED);
  }
  remove(`${root}/${JOURNAL}${STAGED}`);
  remove(`${root}/${JOURNAL}`);
}
