import path from "node:path";
import { isInside, relative } from "../../load/paths.ts";
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import type { Style } from "../text/style.ts";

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
  const own = (source ? project.specifiersIn(source) : []).flatMap((specifier) => {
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

export interface Entrance {
  specifier: string;
  entry: ts.SourceFile;
}

/** Whether `from` may reach into the package of `to` by path. */
export function isNeighbour(project: Project, from: ts.SourceFile, to: string): boolean {
  const { repository } = project;
  const owner = repository.packageOf(to);
  if (owner === repository.packageOf(from.fileName)) return true;
  return project
    .specifiersIn(from)
    .some((one) => one.text.startsWith(".") && repository.packageOf(project.moduleOf(one)?.fileName ?? "") === owner);
}

/** The entry point through which a file imports from the sibling package that holds `to`. */
export function entranceTo(project: Project, from: ts.SourceFile, to: string, name: string): Entrance | undefined {
  const { repository, checker } = project;
  const owner = repository.packageOf(to);
  const used = project.specifiersIn(from).flatMap((specifier) => {
    const entry = project.moduleOf(specifier);
    return entry && project.isOwn(entry) && repository.packageOf(entry.fileName) === owner
      ? [{ specifier: specifier.text, entry }]
      : [];
  });
  const exportsName = ({ entry }: Entrance): boolean => {
    const module = checker.getSymbolAtLocation(entry);
    return module !== undefined && checker.tryGetMemberInModuleExports(name, module) !== undefined;
  };
  return used.find(exportsName) ?? used[0];
}

/** Whether a value would come through an import or export name, were its target one. */
export function passesValues(project: Project, start: ts.Symbol | undefined): boolean {
  const seen = new Set<ts.Symbol>();
  for (
    let symbol = start;
    symbol && symbol.flags & ts.SymbolFlags.Alias && !seen.has(symbol);
    symbol = project.checker.getImmediateAliasedSymbol(symbol)
  ) {
    seen.add(symbol);
    const [declaration] = symbol.declarations ?? [];
    if (declaration && ts.isTypeOnlyImportOrExportDeclaration(declaration)) return false;
    const specifier =
      declaration &&
      ts.findAncestor(declaration, (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node))
        ?.moduleSpecifier;
    const via = specifier && project.moduleOf(specifier);
    if (via?.statements.some((one) => ts.isExportDeclaration(one) && one.isTypeOnly && !one.exportClause)) return false;
  }
  return true;
}
