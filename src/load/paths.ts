import fs from "node:fs";
import path from "node:path";
import { decode, encodingOf } from "./encoding.ts";
import { currentLayer } from "./file-system.ts";

export const SOURCE_FILE = /\.[cm]?tsx?$/;
export const DECLARATION_FILE = /\.d\.[cm]?ts$/;

/** The compiler names files with forward slashes on every platform, and so does sealify. */
export function absolute(...parts: string[]): string {
  return path.resolve(...parts).replaceAll(path.sep, "/");
}

export function relative(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, "/");
}

export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** `folder`, then each folder above it. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function commonFolder(files: readonly string[]): string | undefined {
  const [first] = files;
  return first && ancestors(path.dirname(first)).find((folder) => files.every((file) => isInside(folder, file)));
}

export function realPath(file: string): string {
  if (currentLayer()?.memory) return file;
  try {
    return absolute(fs.realpathSync.native(file));
  } catch {
    return file;
  }
}

export function isFolder(folder: string): boolean {
  const { texts, memory } = currentLayer() ?? {};
  const exists = memory ? memory.directoryExistsSync(folder) : fs.existsSync(folder) && !isFile(folder);
  return (
    exists ||
    (texts !== undefined &&
      !folder.includes("node_modules") &&
      [...texts.keys()].some((file) => file !== folder && isInside(folder, file)))
  );
}

export function isFile(file: string): boolean {
  const { texts, memory } = currentLayer() ?? {};
  if (texts?.has(path.posix.normalize(file))) return true;
  if (memory) return memory.fileExistsSync(path.posix.normalize(file));
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

export function readText(file: string): string | undefined {
  if (!isFile(file)) return undefined;
  const { texts, memory } = currentLayer() ?? {};
  return (
    texts?.get(path.posix.normalize(file)) ??
    memory?.readFileSync(path.posix.normalize(file)) ??
    decode(fs.readFileSync(file))
  );
}

/** A video segment has the extension of TypeScript. Text has no zero byte, unless it is UTF-16. */
export function holdsNoText(file: string): boolean {
  const head = Buffer.alloc(1024);
  try {
    const descriptor = fs.openSync(file, "r");
    const size = fs.readSync(descriptor, head);
    fs.closeSync(descriptor);
    const isPacket = head[0] === 0x47 && head[188] === 0x47 && head[376] === 0x47 && head[564] === 0x47;
    return !encodingOf(head).startsWith("utf16") && (isPacket || head.subarray(0, size).includes(0));
  } catch {
    return false;
  }
}
