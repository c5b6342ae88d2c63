import path from "node:path";
import { isInside, relative } from "../load/paths.ts";
import type { Project } from "../load/project.ts";
import type { ts } from "../model/compiler.ts";
import { cached, groupBy } from "../model/maps.ts";
import type { Style } from "./style.ts";

const SOURCE_ENDING = /\.([cm]?)tsx?$/;
/** The share of imports below which a style is an exception. */
const RARE = 0.02;

export function relativeSpecifier(from: string, to: string, { extension }: Pick<Style, "extension">): string {
  const stem = relative(path.posix.dirname(from), to).replace(SOURCE_ENDING, (ending, format: string) => {
    return extension === "ts" ? ending : extension === "js" || format ? `.${format}js` : "";
  });
  return stem.startsWith("../") ? stem : `./${stem}`;
}

/** A specifier as another file has to spell it. */
export function movedSpecifier(specifier: ts.StringLiteral, to: string): string {
  const [old, folder] = [specifier.getSourceFile().fileName, to].map((file) => path.posix.dirname(file));
  if (old === folder || !/^\.\.?(\/|$)/.test(specifier.text)) return specifier.text;
  const moved = relative(folder!, path.posix.join(old!, specifier.text));
  return /^\.\.(\/|$)/.test(moved) ? moved : `./${moved}`;
}

/** How `from` would name `to`: through the path alias that it uses for other files, or else relatively. */
export function specifierFor(project: Project, from: string, to: string, style: Style): string {
  const source = project.program.getSourceFile(from);
  const own = source ? ownImportsOf(project, source) : [];
  const same = own.find(({ file }) => file === to);
  if (same) return same.text;
  const plain = relativeSpecifier(from, to, style);
  const start = plain.startsWith("./") ? "./" : "../";
  if (own.some(({ text }) => text.startsWith(start))) return plain;

  // Where no import climbs, a linter may forbid it. An alias that leads into the folder works from there too.
  const all = start === "../" ? importsIn(project) : undefined;
  const examples = [...own, ...(all && !all.climbs ? (all.byFolder.get(path.posix.dirname(from)) ?? []) : [])];
  for (const [prefix, folder] of aliasesOf(project.repository.tsconfigOf(from).options)) {
    const isExample = ({ text, file }: Import): boolean =>
      !text.startsWith(".") &&
      text.startsWith(prefix) &&
      file.startsWith(`${folder}/${stemOf(text.slice(prefix.length))}`);
    const example = isInside(folder, to) ? examples.find(isExample) : undefined;
    if (!example) continue;
    const extension = (/\.[cm]?([jt]s)x?$/.exec(example.text)?.[1] ?? "") as Style["extension"];
    return prefix + relativeSpecifier(`${folder}/index.ts`, to, { extension }).slice(2);
  }
  return plain;
}

interface Import {
  text: string;
  file: string;
}

function stemOf(specifier: string): string {
  return specifier.replace(/\.[cm]?js$/, "");
}

function ownImportsOf(project: Project, source: ts.SourceFile): Import[] {
  return project.index.specifiersIn(source).flatMap((specifier) => {
    const target = project.moduleOf(specifier);
    return target && project.isOwn(target) ? [{ text: specifier.text, file: target.fileName }] : [];
  });
}

interface Habits {
  climbs: boolean;
  byFolder: Map<string, Import[]>;
}

const projectImports = new WeakMap<Project, Habits>();

function importsIn(project: Project): Habits {
  return cached(projectImports, project, () => {
    const all = project.files.flatMap((file) => ownImportsOf(project, file));
    const climbing = all.filter(({ text }) => text.startsWith("../"));
    return {
      climbs: climbing.length > all.length * RARE,
      byFolder: groupBy(all, ({ file }) => path.posix.dirname(file)),
    };
  });
}

/** Each prefix that stands for a folder. `baseUrl` is one with no prefix. */
function aliasesOf({ paths = {}, pathsBasePath, baseUrl }: ts.CompilerOptions): [prefix: string, folder: string][] {
  const base = baseUrl ?? pathsBasePath;
  if (typeof base !== "string") return [];
  const patterns = [...Object.entries(paths), ...(baseUrl ? [["*", ["*"]] as const] : [])];
  return patterns.flatMap(([pattern, [target = ""]]) =>
    [pattern, target].every((one) => /(^|\/)\*$/.test(one))
      ? [[pattern.slice(0, -1), path.posix.resolve(base, target.slice(0, -1))] as const]
      : [],
  );
}
