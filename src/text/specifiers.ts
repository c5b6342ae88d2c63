import path from "node:path";
import { isInside, relative } from "../load/paths.ts";
import type { Project } from "../load/project.ts";
import type { Style } from "./style.ts";

const SOURCE_ENDING = /\.([cm]?)tsx?$/;

export function relativeSpecifier(from: string, to: string, { extension }: Pick<Style, "extension">): string {
  const stem = relative(path.posix.dirname(from), to).replace(SOURCE_ENDING, (ending, format: string) => {
    return extension === "ts" ? ending : extension === "js" || format ? `.${format}js` : "";
  });
  return stem.startsWith("../") ? stem : `./${stem}`;
}

/** How `from` would name `to`: through the path alias that it uses for other files, or else relatively. */
export function specifierFor(project: Project, from: string, to: string, style: Style): string {
  const source = project.program.getSourceFile(from);
  const own = (source ? project.index.specifiersIn(source) : []).flatMap((specifier) => {
    const target = project.moduleOf(specifier);
    return target && project.isOwn(target) ? [{ text: specifier.text, file: target.fileName }] : [];
  });
  const same = own.find(({ file }) => file === to);
  if (same) return same.text;
  const plain = relativeSpecifier(from, to, style);
  if (own.some(({ text }) => text.startsWith(plain.startsWith("./") ? "./" : "../"))) return plain;

  const { paths = {}, pathsBasePath, baseUrl = pathsBasePath } = project.repository.tsconfigOf(from).options;
  for (const [pattern, [target = ""]] of Object.entries(paths)) {
    const prefix = pattern.slice(0, -1);
    if (
      !pattern.endsWith("/*") ||
      !target.endsWith("/*") ||
      typeof baseUrl !== "string" ||
      !own.some(({ text }) => text.startsWith(prefix))
    )
      continue;
    const folder = path.posix.resolve(baseUrl, target.slice(0, -2));
    if (isInside(folder, to)) return prefix + relativeSpecifier(`${folder}/index.ts`, to, style).slice(2);
  }
  return plain;
}
