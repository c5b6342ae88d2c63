import path from "node:path";
import picomatch from "picomatch";
import { z } from "zod";
import { SealifyError, messageOf } from "../model/errors.ts";
import { ancestors, isFile, readText, relative } from "./paths.ts";

const optional = <T extends z.ZodType>(schema: T): z.ZodCatch<z.ZodOptional<T>> => schema.optional().catch(undefined);
const versions = optional(z.record(z.string(), z.string()));
const Manifest = z.object({
  name: optional(z.string()),
  version: optional(z.string()),
  private: z.unknown().optional(),
  main: optional(z.string()),
  module: optional(z.string()),
  source: optional(z.string()),
  types: optional(z.string()),
  typings: optional(z.string()),
  exports: z.unknown().optional(),
  workspaces: optional(z.union([z.array(z.string()), z.object({ packages: z.array(z.string()) })])),
  dependencies: versions,
  devDependencies: versions,
});

export interface Package {
  folder: string;
  manifest: z.infer<typeof Manifest>;
}

export function readPackage(folder: string): Package | undefined {
  const file = `${folder}/package.json`;
  const text = readText(file);
  if (text === undefined) return undefined;
  try {
    return { folder, manifest: Manifest.parse(JSON.parse(text)) };
  } catch (error) {
    throw new SealifyError(`${file} is not a valid package.json: ${messageOf(error)}`);
  }
}

/** Whether the workspace at `folder` lists `member` among its packages. */
export function hasMember(folder: string, member: string): boolean {
  const declared = readPackage(folder)?.manifest.workspaces;
  const pnpm =
    readText(`${folder}/pnpm-workspace.yaml`)?.match(/^packages:(.*(?:\r?\n[ \t#-].*|\r?\n(?=\r?\n))*)/m)?.[1] ?? "";
  const listed = pnpm.replace(/#.*/g, "").match(/(?!-\s)[^\s"',[\]]+/g) ?? [];
  const globs = [...(Array.isArray(declared) ? declared : (declared?.packages ?? [])), ...listed];
  const matches = (glob: string): boolean =>
    picomatch.isMatch(relative(folder, member), glob.replace(/^!?(\.\/)?|\/$/g, "") || ".");
  return (
    member !== folder &&
    globs.some((glob) => !glob.startsWith("!") && matches(glob)) &&
    !globs.some((glob) => glob.startsWith("!") && matches(glob))
  );
}

export function isPublished({ manifest }: Package): boolean {
  return !manifest.private && manifest.name !== undefined;
}

/** The files that a package's entry points name, by subpath. A `*` is left in both. */
export function entryPoints({ folder, manifest }: Package): [subpath: string, file: string][] {
  function targets(subpath: string, value: unknown): [string, string][] {
    if (typeof value === "string") return [[subpath, path.posix.join(folder, value)]];
    if (typeof value !== "object" || value === null) return [];
    return Object.entries(value).flatMap(([key, inner]) => targets(key.startsWith(".") ? key : subpath, inner));
  }
  return targets(".", [
    manifest.exports,
    manifest.types,
    manifest.typings,
    manifest.source,
    manifest.module,
    manifest.main,
  ]);
}

/** The major version of the TypeScript that the project at `folder` installs or asks for. */
export function typescriptMajor(folder: string): number | undefined {
  for (const above of ancestors(folder)) {
    const installed = readPackage(`${above}/node_modules/typescript`)?.manifest.version;
    const own = isFile(`${above}/package.json`) ? readPackage(above)?.manifest : undefined;
    const major = (installed ?? own?.devDependencies?.["typescript"] ?? own?.dependencies?.["typescript"])?.match(
      /\d+/,
    );
    if (major) return Number(major[0]);
  }
  return undefined;
}
