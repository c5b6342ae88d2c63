import fs from "node:fs";
import path from "node:path";
import { ts } from "../model/compiler.ts";
import { SealifyError } from "../model/errors.ts";
import { hasMember, typescriptMajor } from "./packages.ts";
import { absolute, ancestors, isFile, isInside, realPath, relative } from "./paths.ts";

export interface Tsconfig {
  file: string;
  folder: string;
  options: ts.CompilerOptions;
  /** What the config includes. */
  files: string[];
  references: string[];
}

const NO_INPUTS = new Set([18002, 18003]);
/** An option that only a newer or an older compiler knows is no reason to stop. */
const UNKNOWN_OPTION = new Set([5023, 5025]);

export function readTsconfig(file: string, shownAs: string): Tsconfig {
  const errors: ts.Diagnostic[] = [];
  const parsed = ts.getParsedCommandLineOfConfigFile(file, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: (diagnostic) => void errors.push(diagnostic),
  });
  errors.push(...(parsed ? ts.getConfigFileParsingDiagnostics(parsed) : []));
  const error = errors.find(({ code }) => !NO_INPUTS.has(code) && !UNKNOWN_OPTION.has(code));
  if (error || !parsed) {
    const at = error?.start === undefined ? undefined : error.file?.getLineAndCharacterOfPosition(error.start);
    const name = error?.file && error.file.fileName !== file ? error.file.fileName : shownAs;
    const place = at ? `${name}:${at.line + 1}:${at.character + 1}` : name;
    throw new SealifyError(`${place}: ${ts.flattenDiagnosticMessageText(error?.messageText, " ")}`);
  }
  const folder = path.posix.dirname(file);
  const isBefore6 = (typescriptMajor(folder) ?? 6) < 6;
  return {
    file,
    folder,
    options: isBefore6 ? withVersion5Defaults(parsed.options) : parsed.options,
    files: parsed.fileNames,
    references: (parsed.projectReferences ?? []).map((reference) => ts.resolveProjectReferencePath(reference)),
  };
}

function withVersion5Defaults(given: ts.CompilerOptions): ts.CompilerOptions {
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const isNode = given.module !== undefined && given.module >= ModuleKind.Node16 && given.module <= ModuleKind.NodeNext;
  const target = given.target ?? (isNode ? ScriptTarget.ES2022 : ScriptTarget.ES5);
  const module = given.module ?? (target === ScriptTarget.ES5 ? ModuleKind.CommonJS : ModuleKind.ES2015);
  const moduleResolution =
    given.moduleResolution ?? (module === ModuleKind.CommonJS ? ModuleResolutionKind.Node10 : undefined);
  const { strict = false, types = ["*"], noUncheckedSideEffectImports = false } = given;
  return changeOptions(given, { target, module, moduleResolution, strict, types, noUncheckedSideEffectImports });
}

export function changeOptions(given: ts.CompilerOptions, changes: ts.CompilerOptions): ts.CompilerOptions {
  // Copying by descriptor keeps the compiler's hidden link to the config file.
  return Object.assign(Object.defineProperties({}, Object.getOwnPropertyDescriptors(given)), changes);
}

/** Whether an option of the `strict` family is on. */
export function isStrict(
  options: ts.CompilerOptions,
  flag: "strictNullChecks" | "strictPropertyInitialization" | "noImplicitAny",
): boolean {
  return options[flag] ?? options.strict ?? true;
}

export interface Start {
  root: string;
  /** The config that the user named or stands in. A workspace's root may have none. */
  tsconfig?: string;
  /** The one package of a workspace that the run started in. */
  member?: string;
}

export function findStart(cwd: string, project: string | undefined): Start {
  let tsconfig: string | undefined;
  if (project === undefined) {
    const isWorkspace = (folder: string): boolean =>
      isFile(`${folder}/pnpm-workspace.yaml`) ||
      (isFile(`${folder}/package.json`) && /"workspaces"/.test(fs.readFileSync(`${folder}/package.json`, "utf8")));
    const isBoundary = (folder: string): boolean => fs.existsSync(`${folder}/.git`) || isWorkspace(folder);
    const folder = ancestors(cwd).find((one) => isFile(`${one}/tsconfig.json`) || isBoundary(one)) ?? cwd;
    if (isFile(`${folder}/tsconfig.json`)) tsconfig = `${folder}/tsconfig.json`;
    else if (isWorkspace(folder)) return { root: folder };
    else
      throw new SealifyError(
        `No tsconfig.json in ${cwd} or above it. Run sealify in a TypeScript project, or pass --project.`,
      );
  } else {
    tsconfig = [absolute(cwd, project), absolute(cwd, project, "tsconfig.json")].filter(isFile).map(realPath)[0];
    if (!tsconfig) throw new SealifyError(`--project: there is no tsconfig at ${project}.`);
  }

  // Siblings may use this project, so they are loaded too.
  const folder = path.posix.dirname(tsconfig);
  const owner = ancestors(folder).find((one) => isFile(`${one}/package.json`));
  const above = ancestors(folder).slice(1);
  const root =
    above.find((one) => owner !== undefined && hasMember(one, owner)) ?? (owner !== folder ? owner : undefined);
  const isNested = root !== undefined && (root !== owner || isFile(`${root}/tsconfig.json`));
  return isNested ? { root, tsconfig, member: folder } : { root: folder, tsconfig };
}

/** The start's config, what it refers to, and every other config below the root. */
export function readTsconfigs(start: Start, files: readonly string[], warn: (message: string) => void): Tsconfig[] {
  const configs = new Map<string, Tsconfig>();
  function add(file: string): void {
    if (configs.has(file) || !isInside(start.root, file)) return;
    const config = readTsconfig(file, relative(start.root, file));
    configs.set(file, config);
    config.references.forEach(add);
  }
  if (start.tsconfig) add(start.tsconfig);
  for (const file of files.filter((one) => /\/tsconfig(\.[\w.-]+)?\.json$/.test(one))) {
    // A config that others only extend would claim every file below it.
    if (!file.endsWith("/tsconfig.json") && !/"(include|files)"/.test(fs.readFileSync(file, "utf8"))) continue;
    try {
      add(file);
    } catch (error) {
      if (!(error instanceof SealifyError)) throw error;
      warn(`Skipped a config that cannot be read. ${error.message}`);
    }
  }
  const useful = [...configs.values()].filter((config) => config.files.length > 0);
  if (useful.length === 0) throw new SealifyError(`No tsconfig in ${start.root} includes a TypeScript file.`);
  return useful;
}
