import fs from "node:fs";
import { readLibrary, ts } from "../model/compiler.ts";
import { SealifyError, messageOf } from "../model/errors.ts";
import { MAX_FILE_BYTES, tooDeep } from "../model/limits.ts";
import { cached, isDefined } from "../model/maps.ts";
import { currentLayer } from "./file-system.ts";
import { DECLARATION_FILE, isFile, isFolder, isInside, readText, realPath, relative } from "./paths.ts";
import type { Repository } from "./repository.ts";
import { type Tsconfig, changeOptions } from "./tsconfigs.ts";

/** Text that stands in for what is on disk. Undefined stands for a deleted file. */
export type Overlay = ReadonlyMap<string, string | undefined>;

/** Where ts-morph keeps the standard library, in memory. */
const LIBRARY_FOLDER = "/node_modules/typescript/lib";
/** The standard library is parsed once in a process. */
const parsedLibraries = new Map<string, ts.SourceFile>();
/** So are the types of installed packages, for a program that calls the API again and again. */
const parsedPackages = new Map<string, ts.SourceFile[]>();

export function isStandardLibrary(file: ts.SourceFile): boolean {
  return file.fileName.startsWith(LIBRARY_FOLDER);
}

/** A project's options, for a program that is checked and never emitted. */
export function checkingOptions(given: ts.CompilerOptions): ts.CompilerOptions {
  return changeOptions(given, {
    noEmit: true,
    noCheck: false,
    composite: false,
    incremental: false,
    // Where the output would go is no matter of types, and its default differs between compilers.
    rootDir: "/",
    declaration: given.declaration || given.composite,
  });
}

export interface ResolvedImport {
  folder: string;
  specifier: string;
  mode: ts.ResolutionMode;
  target: ts.ResolvedModuleFull;
}

/** Builds programs over the repository. They share every file that is the same, parsed and bound once. */
export class Programs {
  private readonly repository: Repository;
  private readonly parsed = new Map<string, ts.SourceFile[]>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly resolutions = new Map<string, ts.ResolvedModuleWithFailedLookupLocations>();
  private readonly imports = new Map<string, ResolvedImport>();
  private readonly caches = new Map<Tsconfig, ts.ModuleResolutionCache>();

  constructor(repository: Repository) {
    this.repository = repository;
  }

  create(files: readonly string[], given: ts.CompilerOptions, overlay: Overlay): ts.Program {
    const host: ts.CompilerHost = {
      ...this.fileSystem(overlay),
      getSourceFile: (file, how) => this.parse(file, how, overlay, given),
      getDefaultLibLocation: () => LIBRARY_FOLDER,
      getDefaultLibFileName: (used) => `${LIBRARY_FOLDER}/${ts.getDefaultLibFileName(used)}`,
      writeFile: () => undefined,
      getCurrentDirectory: () => this.repository.root,
      getCanonicalFileName: (file) => file,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
      resolveModuleNameLiterals: (literals, from, _reference, _options, file) =>
        literals.map((literal) => {
          const mode = ts.getModeForUsageLocation(file, literal, this.repository.tsconfigOf(from).options);
          return this.resolve(literal.text, from, mode, overlay);
        }),
    };
    return ts.createProgram(
      files.filter((file) => !overlay.has(file) || overlay.get(file) !== undefined),
      checkingOptions(given),
      host,
    );
  }

  /** Resolves with the importing file's own options, and reads a sibling package through its source. */
  resolve(
    specifier: string,
    from: string,
    mode: ts.ResolutionMode,
    overlay: Overlay = new Map(),
  ): ts.ResolvedModuleWithFailedLookupLocations {
    const config = this.repository.tsconfigOf(from);
    const folder = from.slice(0, from.lastIndexOf("/"));
    const key = `${folder}\0${specifier}\0${mode}`;
    const onDisk = cached(this.resolutions, `${config.file}\0${key}`, () => {
      const cache = cached(this.caches, config, () =>
        ts.createModuleResolutionCache(config.folder, (file) => file, config.options),
      );
      const result = ts.resolveModuleName(
        specifier,
        from,
        config.options,
        this.fileSystem(new Map()),
        cache,
        undefined,
        mode,
      );
      const found = result.resolvedModule;
      const isBuilt =
        !found ||
        DECLARATION_FILE.test(found.resolvedFileName) ||
        found.isExternalLibraryImport ||
        found.extension.endsWith("js");
      const source = isBuilt
        ? ((found && this.repository.sourceOf(found.resolvedFileName)) ?? this.siblingSource(specifier))
        : undefined;
      return source
        ? { resolvedModule: { resolvedFileName: source, extension: source.slice(source.lastIndexOf(".")) } }
        : result;
    });
    if (onDisk.resolvedModule) this.imports.set(key, { folder, specifier, mode, target: onDisk.resolvedModule });
    if (onDisk.resolvedModule || overlay.size === 0) return onDisk;
    return ts.resolveModuleName(specifier, from, config.options, this.fileSystem(overlay), undefined, undefined, mode);
  }

  /** Every import that has been resolved to a file on disk. */
  resolvedImports(): ResolvedImport[] {
    return [...this.imports.values()];
  }

  read(file: string): string | undefined {
    if (file.startsWith(LIBRARY_FOLDER)) return readLibrary(file);
    return cached(this.texts, file, () => {
      const { root } = this.repository;
      const isOwn = isInside(root, file) && !file.includes("/node_modules/");
      if (isOwn && isFile(file) && !currentLayer() && fs.statSync(file).size > MAX_FILE_BYTES) {
        throw new SealifyError(
          `${relative(root, file)} is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB, the most that sealify reads.`,
        );
      }
      try {
        return readText(file);
      } catch (error) {
        throw new SealifyError(`Cannot read ${relative(root, file)}: ${messageOf(error)}`);
      }
    });
  }

  private siblingSource(specifier: string): string | undefined {
    const sources = this.repository.packages.map((owner) => {
      const { name } = owner.manifest;
      if (name === undefined || !isInside(name, specifier)) return undefined;
      const subpath = `.${specifier.slice(name.length)}`;
      const entry = this.repository.entrySources(owner).find(([one]) => one === subpath)?.[1];
      return entry ?? (subpath === "." ? undefined : this.repository.sourceOf(owner.folder + subpath.slice(1)));
    });
    return sources.find(isDefined);
  }

  private fileSystem(overlay: Overlay): ts.ModuleResolutionHost {
    return {
      fileExists: (file) => (overlay.has(file) ? overlay.get(file) !== undefined : isFile(file)),
      readFile: (file) => (overlay.has(file) ? overlay.get(file) : this.read(file)),
      directoryExists: currentLayer() ? isFolder : ts.sys.directoryExists,
      getDirectories: ts.sys.getDirectories,
      realpath: realPath,
    };
  }

  private parse(
    name: string,
    how: ts.ScriptTarget | ts.CreateSourceFileOptions,
    overlay: Overlay,
    { jsx, jsxImportSource, importHelpers }: ts.CompilerOptions,
  ): ts.SourceFile | undefined {
    const text = overlay.has(name) ? overlay.get(name) : this.read(name);
    if (text === undefined) return undefined;
    if (name.startsWith(LIBRARY_FOLDER))
      return cached(parsedLibraries, name, () => ts.createSourceFile(name, text, how));
    const format = typeof how === "object" ? `${how.languageVersion} ${how.impliedNodeFormat}` : how;
    // A program adds imports of its own to a source file, which another with other options would trip over.
    const added = DECLARATION_FILE.test(name) ? "" : [jsx, jsxImportSource, importHelpers].join();
    const isInstalled = DECLARATION_FILE.test(name) && name.includes("/node_modules/");
    const versions = cached(isInstalled ? parsedPackages : this.parsed, `${name}\0${format}\0${added}`, () => []);
    const known = versions.find((version) => version.text === text);
    if (known) return known;
    try {
      const file = ts.createSourceFile(name, text, how);
      versions.push(file);
      return file;
    } catch (error) {
      throw error instanceof RangeError ? tooDeep(relative(this.repository.root, name)) : error;
    }
  }
}
