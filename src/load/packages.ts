import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import picomatch from "picomatch";
import type * as Yaml from "yaml";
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
  bin: optional(z.union([z.string(), z.record(z.string(), z.string())])),
  source: optional(z.string()),
  types: optional(z.string()),
  typings: optional(z.string()),
  exports: z.unknown().optional(),
  publishConfig: optional(z.object({ main: optional(z.string()), exports: z.unknown().optional() })),
  type: optional(z.string()),
  workspaces: optional(z.union([z.array(z.string()), z.object({ packages: z.array(z.string()) })])),
  dependencies: versions,
  devDependencies: versions,
  peerDependencies: versions,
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

/** For a manifest whose being broken is no reason to stop. */
export function tryManifest(folder: string): Package["manifest"] | undefined {
  try {
    return readPackage(folder)?.manifest;
  } catch {
    return undefined;
  }
}

const PnpmWorkspace = z.object({ packages: z.array(z.string()) });

/** The globs by which a workspace lists its packages. */
export function memberPatterns(folder: string): string[] {
  const declared = readPackage(folder)?.manifest.workspaces;
  const listed = Array.isArray(declared) ? declared : (declared?.packages ?? []);
  const file = `${folder}/pnpm-workspace.yaml`;
  const text = readText(file);
  if (text === undefined) return listed;
  const yaml: typeof Yaml = createRequire(import.meta.url)("yaml");
  try {
    return [...listed, ...(PnpmWorkspace.safeParse(yaml.parse(text)).data?.packages ?? [])];
  } catch (error) {
    throw new SealifyError(`${file} is not valid YAML: ${messageOf(error).split("\n")[0]}`);
  }
}

/** Whether the workspace at `folder` lists `member` among its packages. */
export function hasMember(folder: string, member: string): boolean {
  const globs = memberPatterns(folder);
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
    manifest.publishConfig?.exports,
    manifest.publishConfig?.main,
    manifest.types,
    manifest.typings,
    manifest.source,
    manifest.module,
    manifest.main,
  ]);
}

/** The TypeScript that the project at `folder` installs or asks for. Its minor versions have one digit. */
export function typescriptVersion(folder: string): number | undefined {
  for (const above of ancestors(folder)) {
    const installed = readPackage(`${above}/node_modules/typescript`)?.manifest.version;
    const own = isFile(`${above}/package.json`) ? readPackage(above)?.manifest : undefined;
    const wanted = installed ?? own?.devDependencies?.["typescript"] ?? own?.dependencies?.["typescript"];
    const version = wanted?.match(/\d+(\.\d)?/);
    if (version) return Number(version[0]);
  }
  return undefined;
}

export function packageNameIn(specifier: string): string | undefined {
  return specifier.match(/^(@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/)?.[0];
}

/** Where the package that a specifier names is installed for the file `from`. */
export function installedFolder(specifier: string, from: string): string | undefined {
  const name = packageNameIn(specifier);
  if (name === undefined) return undefined;
  return ancestors(path.dirname(from))
    .map((folder) => `${folder}/node_modules/${name}`)
    .find((folder) => fs.existsSync(folder));
}
