// Where a run reads from: the disk, or for its length a ts-morph project over its own file system.

import path from "node:path";
import { fileURLToPath } from "node:url";
import { ts } from "../model/compiler.ts";
import type { MorphProject } from "../model/options.ts";

interface Layer {
  texts: ReadonlyMap<string, string>;
  /** Undefined if the disk is below the texts. */
  memory: ReturnType<MorphProject["getFileSystem"]> | undefined;
  options: ts.CompilerOptions;
}

let layer: Layer | undefined;

export function currentLayer(): Layer | undefined {
  return layer;
}

/** A run is synchronous, so no other can read in between. */
export function readingFrom<T>(project: MorphProject, work: () => T): T {
  const files = project.getFileSystem();
  const texts = new Map(project.getSourceFiles().map((file) => [file.getFilePath(), file.getFullText()]));
  const outer = layer;
  // No file system in memory has the folder of this module.
  const isOnDisk = files.directoryExistsSync(path.dirname(fileURLToPath(import.meta.url)));
  layer = { texts, memory: isOnDisk ? undefined : files, options: project.getCompilerOptions() as ts.CompilerOptions };
  try {
    return work();
  } finally {
    layer = outer;
  }
}

/** The files of a file system in memory, but for installed ones. */
export function filesInMemory(memory: NonNullable<Layer["memory"]>, folder: string): string[] {
  const entries = memory.directoryExistsSync(folder) ? memory.readDirSync(folder) : [];
  return entries.flatMap(({ name, isDirectory }) => {
    const entry = path.posix.resolve(folder, name);
    return !isDirectory ? [entry] : entry.endsWith("/node_modules") ? [] : filesInMemory(memory, entry);
  });
}
