// A bundler or a test runner may resolve what the compiler does not.
import { isBuiltin } from "node:module";
import path from "node:path";
import type { ts } from "../model/compiler.ts";
import { cached, groupBy } from "../model/maps.ts";
import { installedFolder, packageNameIn } from "./packages.ts";
import { absolute, isInside } from "./paths.ts";
import type { Project } from "./project.ts";

const ASSET =
  /\.(css|s[ac]ss|less|json|svg|png|jpe?g|gif|webp|html|md|mdx|vue|svelte|astro|graphql|wasm|ya?ml)(\?.*)?$|\?(raw|url|inline)$/;

interface Modules {
  byStem: Map<string, ts.SourceFile[]>;
  byExport: Map<string, { file: ts.SourceFile }[]>;
}
const indexes = new WeakMap<Project, Modules>();

/** Without any extension, also that of a platform. An index file goes by its folder. */
function stemOf(file: string): string {
  const stem = path.posix.basename(file).replace(/^[@~#$]+|[.?].*/g, "");
  return stem === "index" && file.includes("/") ? stemOf(path.posix.dirname(file)) : stem;
}

function modulesOf(project: Project): Modules {
  return cached(indexes, project, () => {
    const { checker, files } = project;
    const exported = files.flatMap((file) => {
      const module = checker.getSymbolAtLocation(file);
      return module ? checker.getExportsOfModule(module).map(({ name }) => ({ file, name })) : [];
    });
    return {
      byStem: groupBy(files, ({ fileName }) => stemOf(fileName)),
      byExport: groupBy(exported, ({ name }) => name),
    };
  });
}

function isDependency({ repository }: Project, specifier: string, from: string): boolean {
  const name = packageNameIn(specifier);
  if (isBuiltin(specifier) || installedFolder(specifier, from) !== undefined) return true;
  if (name === undefined || repository.packages.some(({ manifest }) => manifest.name === name)) return false;
  return repository.packages.some(({ folder, manifest }) => {
    const version = { ...manifest.peerDependencies, ...manifest.devDependencies, ...manifest.dependencies }[name];
    return isInside(folder, from) && version !== undefined && !/^(file|link|portal|workspace):/.test(version);
  });
}

/**
 * The project's files that an unresolved specifier may stand for: those that it is called after and that export the
 * names that are taken from it, or else all that export them.
 */
export function filesBehindAlias(
  project: Project,
  specifier: string,
  from: string,
  names: readonly string[],
): string[] {
  const isRelative = /^\.\.?(\/|$)/.test(specifier);
  if (ASSET.test(specifier) || (!isRelative && isDependency(project, specifier, from))) return [];
  const { byStem, byExport } = modulesOf(project);
  const exporters = names
    .filter((name) => name !== "default")
    .map((name) => (byExport.get(name) ?? []).map(({ file }) => file));
  const exportsAll = (file: ts.SourceFile): boolean => exporters.every((files) => files.includes(file));
  const namesakes = (byStem.get(stemOf(isRelative ? absolute(from, "..", specifier) : specifier)) ?? []).filter(
    exportsAll,
  );
  const found = namesakes.length > 0 || isRelative ? namesakes : (exporters[0] ?? []).filter(exportsAll);
  return found.map(({ fileName }) => fileName).filter((file) => file !== from);
}
