import fs from "node:fs";
import path from "node:path";
import { ts } from "../model/compiler.ts";
import { SealifyError } from "../model/errors.ts";
import { currentLayer } from "./file-system.ts";
import { typescriptVersion } from "./packages.ts";
import { absolute, holdsNoText, isInside, relative } from "./paths.ts";
import type { Start } from "./start.ts";

export interface Tsconfig {
  file: string;
  folder: string;
  options: ts.CompilerOptions;
  /** What the config includes. */
  files: string[];
  /** The folders in which its `include` would match a new file, each with whether those below it count too. */
  watched: [folder: string, isRecursive: boolean][];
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
  const isBefore6 = (typescriptVersion(folder) ?? 6) < 6;
  return {
    file,
    folder,
    options: isBefore6 ? withVersion5Defaults(parsed.options) : parsed.options,
    files: parsed.fileNames.filter((one) => !holdsNoText(one)),
    watched: Object.entries(parsed.wildcardDirectories ?? {}).map(([one, flags]) => [
      one,
      flags === ts.WatchDirectoryFlags.Recursive,
    ]),
    references: (parsed.projectReferences ?? []).map((reference) => ts.resolveProjectReferencePath(reference)),
  };
}

function withVersion5Defaults(given: ts.CompilerOptions): ts.CompilerOptions {
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const implied = new Map([
    [ModuleKind.Node16, ScriptTarget.ES2022],
    [ModuleKind.Node18, ScriptTarget.ES2022],
    [ModuleKind.Node20, ScriptTarget.ES2023],
    [ModuleKind.NodeNext, ScriptTarget.ESNext],
  ]);
  const target = given.target ?? implied.get(given.module ?? ModuleKind.None) ?? ScriptTarget.ES5;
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

/** Where `paths` maps a specifier to. */
export function mappedPaths({ paths = {}, pathsBasePath, baseUrl }: ts.CompilerOptions, specifier: string): string[] {
  const base = baseUrl ?? pathsBasePath;
  return Object.entries(paths).flatMap(([pattern, targets]) => {
    const [before = "", after] = pattern.split("*");
    const matches =
      after === undefined ? specifier === before : specifier.startsWith(before) && specifier.endsWith(after);
    const rest = specifier.slice(before.length, specifier.length - (after?.length ?? 0));
    return matches && typeof base === "string"
      ? targets.map((target) =>
          absolute(
            base,
            target.replace("*", () => rest),
          ),
        )
      : [];
  });
}

/** Whether an option of the `strict` family is on. */
export function isStrict(
  options: ts.CompilerOptions,
  flag: "strictNullChecks" | "strictPropertyInitialization" | "noImplicitAny",
): boolean {
  return options[flag] ?? options.strict ?? true;
}

/** The start's config, what it refers to, and every other config below the root. */
export function readTsconfigs(start: Start, files: readonly string[], warn: (message: string) => void): Tsconfig[] {
  const configs = new Map<string, Tsconfig>();
  const layer = currentLayer();
  if (layer) {
    const own = [...layer.texts.keys()].filter((file) => !file.includes("/node_modules/"));
    const { root: folder } = start;
    const isBefore6 = (typescriptVersion(folder) ?? 6) < 6;
    const options = isBefore6 ? withVersion5Defaults(layer.options) : layer.options;
    const file = absolute(folder, "tsconfig.json");
    configs.set(file, { file, folder, options, files: own, watched: [], references: [] });
    if (layer.memory) return [...configs.values()];
  }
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
  if (configs.size === 0) throw noTsconfig(start.root);
  const useful = [...configs.values()].filter((config) => config.files.length > 0);
  if (useful.length === 0) throw new SealifyError(`No tsconfig in ${start.root} includes a TypeScript file.`);
  return useful;
}

export function noTsconfig(folder: string): SealifyError {
  return new SealifyError(
    `No tsconfig.json in ${folder} or above it. Run sealify in a TypeScript project, or pass --project.`,
  );
}
