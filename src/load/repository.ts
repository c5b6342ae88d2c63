import path from "node:path";
import picomatch from "picomatch";
import { SealifyError } from "../model/errors.ts";
import { cached, isDefined } from "../model/maps.ts";
import type { Options } from "../model/options.ts";
import { suggestion } from "../model/suggest.ts";
import { type Config, findConfig, readConfig } from "./config.ts";
import { currentLayer } from "./file-system.ts";
import { findGenerated } from "./generators.ts";
import { gitTop, listFiles } from "./git.ts";
import { type Package, entryPoints, readPackage } from "./packages.ts";
import {
  DECLARATION_FILE,
  SOURCE_FILE,
  absolute,
  ancestors,
  commonFolder,
  holdsNoText,
  isFile,
  isFolder,
  isInside,
  realPath,
  relative,
} from "./paths.ts";
import { type Start, startOf } from "./start.ts";
import { type Tsconfig, readTsconfigs } from "./tsconfigs.ts";

const OUTPUT_EXTENSION = /(\.d)?\.[cm]?[jt]sx?$/;
const USUAL_OUTPUT = /^(dist|lib|build|out|types)\/((esm?|cjs|types|commonjs)\/)?/;

/** What is on disk, before any source is parsed. */
export class Repository {
  readonly root: string;
  readonly gitTop: string | undefined;
  readonly files: ReadonlySet<string>;
  readonly tsconfigs: Tsconfig[];
  readonly packages: Package[];
  readonly config: Config;
  /** The folder of the config file. Its paths are relative to that, or to the root. */
  readonly configFolder: string;
  readonly warnings = new Set<string>();
  /** Undefined for a run over the whole project. */
  readonly isInPaths: ((file: string) => boolean) | undefined;
  private readonly nested: string[];
  private readonly packageOwners = new Map<string, Package | undefined>();
  private isGenerated: ((file: string) => boolean) | undefined;
  private sources: string[] | undefined;
  private readonly owners = new Map<string, Tsconfig>();
  private readonly sourceFolders = new Map<Tsconfig, string | undefined>();

  constructor(options: Options, start: Start = startOf(options)) {
    const cwd = realPath(absolute(options.cwd ?? (currentLayer() ? start.root : ".")));
    this.root = start.root;
    this.gitTop = gitTop(start.member ?? start.root);
    const { files, nested } = listFiles(this.root, gitTop(this.root) !== undefined);
    this.files = new Set(files);
    this.nested = nested;
    const warn = (message: string): void => void this.warnings.add(message);
    this.tsconfigs = readTsconfigs(start, files, warn);
    this.configFolder = findConfig(start, files, warn);
    this.config = readConfig(this.configFolder);
    const above = ancestors(this.root).find(
      (one) => isInside(this.gitTop ?? one, one) && isFile(`${one}/package.json`),
    );
    const below = files.filter((file) => file.endsWith("/package.json")).map((file) => path.posix.dirname(file));
    this.packages = [...new Set([above, ...below])].filter(isDefined).flatMap((folder) => this.tryPackage(folder));

    const nearestFirst = this.tsconfigs.toSorted((a, b) => b.folder.length - a.folder.length);
    for (const config of nearestFirst) for (const file of config.files) cached(this.owners, file, () => config);

    const given = options.paths?.length ? options.paths : start.member ? [start.member] : [];
    const tests = given.map((pattern) => this.matcher(cwd, pattern));
    const isInPaths = (file: string): boolean => tests.some((test) => test(file));
    const coversAll = tests.length === 0 || files.every((file) => !SOURCE_FILE.test(file) || isInPaths(file));
    this.isInPaths = coversAll ? undefined : isInPaths;
  }

  /** The config whose options apply to a file, also if none includes it. */
  tsconfigOf(file: string): Tsconfig {
    return cached(this.owners, file, () => {
      const above = this.tsconfigs.filter((config) => isInside(config.folder, file));
      return above.toSorted((a, b) => b.folder.length - a.folder.length)[0] ?? this.tsconfigs[0]!;
    });
  }

  packageOf(file: string): Package | undefined {
    return cached(
      this.packageOwners,
      file,
      () =>
        this.packages
          .filter(({ folder }) => isInside(folder, file))
          .toSorted((a, b) => b.folder.length - a.folder.length)[0],
    );
  }

  /** Whether a file belongs to the repository that the run started in, and not to a submodule, the one around it or a generator. */
  isEditable(file: string): boolean {
    const { gitTop: top } = this;
    const isElsewhere =
      top !== undefined &&
      (!isInside(top, file) || this.nested.some((one) => !isInside(one, top) && isInside(one, file)));
    this.isGenerated ??= findGenerated([...this.files], this.root, top ?? this.root);
    return this.files.has(file) && realPath(file) === file && !isElsewhere && !this.isGenerated(file);
  }

  /** The TypeScript files to load: what the configs include, and the tests and scripts beside them. */
  sourceFiles(): string[] {
    if (this.sources) return this.sources;
    const included = new Set(this.tsconfigs.flatMap((config) => config.files));
    const isSource = (file: string): boolean =>
      SOURCE_FILE.test(file) && !DECLARATION_FILE.test(file) && !included.has(file) && !holdsNoText(file);
    return (this.sources = [...included, ...[...this.files].filter(isSource)]);
  }

  /** The source that a built file comes from, whether or not it has been built. */
  sourceOf(output: string): string | undefined {
    if (output.includes("/node_modules/")) return undefined;
    if (SOURCE_FILE.test(output) && !DECLARATION_FILE.test(output)) return this.files.has(output) ? output : undefined;
    const stems = this.sourceStems(output.replace(OUTPUT_EXTENSION, ""));
    const endings = [".ts", ".tsx", ".mts", ".cts", "/index.ts", "/index.tsx"];
    return stems.flatMap((stem) => endings.map((ending) => stem + ending)).find((file) => this.files.has(file));
  }

  /** The source files of a package's entry points, by subpath. */
  entrySources(owner: Package): [subpath: string, file: string][] {
    return entryPoints(owner).flatMap(([subpath, target]): [string, string][] => {
      if (!target.includes("*")) return [this.sourceOf(target)].filter(isDefined).map((file) => [subpath, file]);
      return this.sourceStems(target.replace(OUTPUT_EXTENSION, "")).flatMap((stem) => {
        const [before = "", after = ""] = stem.split("*");
        const stems = [...this.files]
          .filter((file) => SOURCE_FILE.test(file))
          .map((file) => [file, file.replace(SOURCE_FILE, "")] as const);
        const matching = stems.filter(([, one]) => one.startsWith(before) && one.endsWith(after));
        return matching.map(([file, one]): [string, string] => [
          subpath.replace("*", one.slice(before.length, one.length - after.length)),
          file,
        ]);
      });
    });
  }

  private sourceStems(stem: string): string[] {
    const stems = [stem];
    for (const config of this.tsconfigs) {
      const { outDir, declarationDir, rootDir } = config.options;
      for (const out of [outDir, declarationDir].filter(isDefined).filter((folder) => isInside(folder, stem))) {
        const common = cached(this.sourceFolders, config, () => commonFolder(config.files));
        stems.push(
          ...[rootDir, common, config.folder].filter(isDefined).map((folder) => folder + stem.slice(out.length)),
        );
      }
    }
    const folder = this.packageOf(stem)?.folder;
    const inner = folder && relative(folder, stem);
    if (inner && USUAL_OUTPUT.test(inner))
      for (const sources of [`${folder}/src`, this.root]) stems.push(`${sources}/${inner.replace(USUAL_OUTPUT, "")}`);
    return stems;
  }

  private tryPackage(folder: string): Package[] {
    try {
      return [readPackage(folder)].filter(isDefined);
    } catch (error) {
      // A broken manifest among sources could hide that they are published; one in a test fixture cannot.
      const holdsSources = this.tsconfigs.some((config) => isInside(folder, config.folder));
      if (holdsSources || !(error instanceof SealifyError)) throw error;
      this.warnings.add(error.message);
      return [];
    }
  }

  private matcher(cwd: string, pattern: string): (file: string) => boolean {
    const target = realPath(absolute(cwd, pattern));
    if (isFile(target) || isFolder(target)) {
      if (!isInside(this.root, target))
        throw new SealifyError(`The path ${pattern} is outside the project at ${this.root}.`);
      return (file) => isInside(target, file);
    }
    const matches = picomatch(relative(cwd, target), { dot: true });
    const test = (file: string): boolean => ancestors(file).some((one) => one !== cwd && matches(relative(cwd, one)));
    if ([...this.files].some(test)) return test;
    const known = [...this.files].flatMap((file) => [relative(cwd, file), relative(cwd, path.dirname(file))]);
    throw new SealifyError(`The path ${pattern} matches no file.${suggestion(pattern, known)}`);
  }
}
