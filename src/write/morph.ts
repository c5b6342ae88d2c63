import { decode } from "../load/encoding.ts";
import { relative } from "../load/paths.ts";
import { SealifyError } from "../model/errors.ts";
import type { MorphProject } from "../model/options.ts";
import type { Change } from "./change.ts";

/** Writes a plan into the ts-morph project that it was made from, which the caller saves. */
export function writeInto(project: MorphProject, root: string, changes: readonly Change[]): void {
  const textOf = (bytes: Uint8Array): string => decode(Buffer.from(bytes));
  for (const { path, before } of changes) {
    const now = project.getSourceFile(path)?.getFullText();
    if (now !== undefined && now !== (before && textOf(before)))
      throw new SealifyError(`${relative(root, path)} changed since the plan was made. Nothing was written.`);
  }
  for (const { path, after } of changes) {
    if (after) project.createSourceFile(path, textOf(after), { overwrite: true });
    else (project.getSourceFile(path) ?? project.addSourceFileAtPath(path)).delete();
  }
}
