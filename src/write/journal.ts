// The record of a write in progress, from which a later process can tell the run's text from the user's.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { z } from "zod";
import { absolute, isFile, isInside, relative } from "../load/paths.ts";
import type { Change } from "./change.ts";

export const JOURNAL = ".sealify-journal.json";
export const STAGED = ".sealify-new";
export const BACKUP = ".sealify-old";
const LONGEST_STAGING_MS = 10_000;

/** `written` is the hash of the run's text, or null for a file that it deletes. Release 0.1 did not record it. */
const Entry = z.object({ path: z.string(), isNew: z.boolean(), written: z.string().nullable().optional() });
/** `isDone` is set once every file is in place, and only the backups are left to remove. */
const Journal = z.object({ version: z.literal(1), isDone: z.boolean(), files: z.array(Entry) });
export type Journal = z.infer<typeof Journal>;

const hashOf = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

export function journalOf(root: string, changes: readonly Change[]): Journal {
  const files = changes.map(({ path, before, after }) => ({
    path: relative(root, path),
    isNew: !before,
    written: after ? hashOf(after) : null,
  }));
  return { version: 1, isDone: false, files };
}

export function saveJournal(root: string, journal: Journal): void {
  fs.writeFileSync(`${root}/${JOURNAL}${STAGED}`, JSON.stringify(journal));
  fs.renameSync(`${root}/${JOURNAL}${STAGED}`, `${root}/${JOURNAL}`);
}

export function readJournal(root: string): Journal {
  const journal = Journal.parse(JSON.parse(fs.readFileSync(`${root}/${JOURNAL}`, "utf8")));
  if (!journal.files.every(({ path }) => isInside(root, absolute(root, path))))
    throw new Error("it names a file outside the project");
  return journal;
}

/** The files that the run has replaced or added, and that now hold neither its text nor the old one. */
export function editedSince(root: string, { files }: Journal): string[] {
  let staging: [from: number, to: number] | undefined;
  return files.flatMap(({ path, isNew, written }) => {
    const file = absolute(root, path);
    if (!isFile(file) || (!isNew && !isFile(file + BACKUP))) return [];
    const now = fs.readFileSync(file);
    if (!isNew && now.equals(fs.readFileSync(file + BACKUP))) return [];
    if (written !== undefined) return hashOf(now) === written ? [] : [file];
    const [from, to] = (staging ??= stagingTime(root, files));
    const { mtimeMs } = fs.statSync(file);
    return from <= mtimeMs && mtimeMs <= to ? [] : [file];
  });
}

/** A run writes all its texts after the journal, and before it renames the first old file. */
function stagingTime(root: string, files: Journal["files"]): [from: number, to: number] {
  const from = fs.statSync(`${root}/${JOURNAL}`).mtimeMs;
  const renamedAt = (path: string): number =>
    fs.statSync(absolute(root, path) + BACKUP, { throwIfNoEntry: false })?.ctimeMs ?? Infinity;
  return [from, files.reduce((to, { path }) => Math.min(to, renamedAt(path)), from + LONGEST_STAGING_MS)];
}
