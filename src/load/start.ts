// Where a run stands, and how much around it has to be read.
import fs from "node:fs";
import path from "node:path";
import { ts } from "../model/compiler.ts";
import { SealifyError } from "../model/errors.ts";
import { cached, isDefined } from "../model/maps.ts";
import type { MorphProject, Options } from "../model/options.ts";
import { currentLayer } from "./file-system.ts";
import { gitTop, listFiles, outermostTop } from "./git.ts";
import { hasMember, installedFolder, memberPatterns, tryManifest } from "./packages.ts";
import { absolute, ancestors, commonFolder, isFile, isInside, realPath } from "./paths.ts";
import { SCRIPT_FILE, importsOf } from "./scripts.ts";
import { mappedPaths, noTsconfig } from "./tsconfigs.ts";

export interface Start {
  root: string;
  /** The config that the user named or stands in. The top of a repository may have none. */
  tsconfig?: string;
  /** The folder that the run started in, where the root is above it. Only that is edited. */
  member?: string;
}

export function findStart(cwd: string, project: Options["project"]): Start {
  const own = typeof project === "object" ? morphStart(project) : findProject(cwd, project);
  if (currentLayer()?.memory) return own;
  const workspace = workspaceAround(own.root);
  const root = topAboveConsumer(workspace) ?? workspace;
  return root === own.root ? own : { ...own, root, member: own.root };
}

/** A ts-morph project has its options with it, whether or not a config gave them. */
function morphStart(project: MorphProject): Start {
  const { configFilePath } = currentLayer()!.options;
  const common = commonFolder(
    project
      .getSourceFiles()
      .map((file) => file.getFilePath())
      .filter((file) => !file.includes("/node_modules/")),
  );
  if (!common) throw new SealifyError("The ts-morph project has no source file.");
  if (typeof configFilePath === "string") return { root: path.posix.dirname(configFilePath) };
  return {
    root: ancestors(common).find((one) => isFile(`${one}/package.json`)) ?? (currentLayer()!.memory ? "/" : common),
  };
}

function findProject(cwd: string, project: string | undefined): Start {
  if (project !== undefined) {
    const [tsconfig] = [absolute(cwd, project), absolute(cwd, project, "tsconfig.json")].filter(isFile).map(realPath);
    if (!tsconfig) throw new SealifyError(`--project: there is no tsconfig at ${project}.`);
    return { root: path.posix.dirname(tsconfig), tsconfig };
  }
  const isTop = (folder: string): boolean => fs.existsSync(`${folder}/.git`) || memberPatterns(folder).length > 0;
  const root =
    ancestors(cwd).find((one) => isFile(`${one}/tsconfig.json`) || isTop(one)) ??
    (isFile(`${cwd}/package.json`) ? cwd : undefined);
  if (!root) throw noTsconfig(cwd);
  return { root, tsconfig: [`${root}/tsconfig.json`].find(isFile) };
}

/** The project reads its siblings through their sources, so they are loaded with it. */
function workspaceAround(folder: string): string {
  const owner = ancestors(folder).find((one) => isFile(`${one}/package.json`));
  if (!owner) return folder;
  const workspace = ancestors(folder)
    .slice(1)
    .find((one) => hasMember(one, owner));
  return workspace ?? (isFile(`${owner}/tsconfig.json`) ? owner : folder);
}

/** The top of the repository, if anything there imports from `folder`, whichever tool links the two. */
function topAboveConsumer(folder: string): string | undefined {
  const own = gitTop(folder);
  const top = own && outermostTop(own);
  if (!top || top === folder) return undefined;
  const { files } = listFiles(top, true);
  const names = files
    .filter((file) => isInside(folder, file) && file.endsWith("/package.json"))
    .flatMap((file) => tryManifest(path.posix.dirname(file))?.name ?? []);
  const outside = files.filter((file) => !isInside(folder, file));
  const aliases = aliasTargets(outside.filter((file) => /\/[jt]sconfig(\.[\w.-]+)?\.json$/.test(file)));
  const isHere = (target: string): boolean => isInside(folder, target);
  const leadsHere = (specifier: string, from: string): boolean => {
    if (specifier.startsWith(".")) return isHere(absolute(from, "..", specifier));
    if (names.some((name) => isInside(name, specifier)) || aliases(specifier).some(isHere)) return true;
    const installed = installedFolder(specifier, from);
    return installed !== undefined && isHere(realPath(installed)) && !realPath(installed).includes("/node_modules/");
  };
  const isConsumer = (file: string): boolean =>
    SCRIPT_FILE.test(file) && importsOf(file).some(({ specifier }) => leadsHere(specifier, file));
  return outside.some(isConsumer) ? top : undefined;
}

/** Where a specifier may lead by the `paths` or the `baseUrl` of any of the configs. */
function aliasTargets(configs: readonly string[]): (specifier: string) => string[] {
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  const all = configs
    .map((file) => ts.getParsedCommandLineOfConfigFile(file, undefined, host)?.options)
    .filter(isDefined);
  const known = new Map<string, string[]>();
  return (specifier) =>
    cached(known, specifier, () =>
      all.flatMap((options) => [
        ...mappedPaths(options, specifier),
        ...(options.baseUrl ? [absolute(options.baseUrl, specifier)] : []),
      ]),
    );
}

export function startOf({ cwd = ".", project }: Options): Start {
  return findStart(realPath(absolute(cwd)), project);
}
