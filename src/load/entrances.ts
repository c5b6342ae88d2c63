// How one file can reach what another declares.
import { ts } from "../model/compiler.ts";
import type { Project } from "./project.ts";

export interface Entrance {
  specifier: string;
  entry: ts.SourceFile;
}

/** Whether `from` may reach into the package of `to` by path. */
export function isNeighbour(project: Project, from: ts.SourceFile, to: string): boolean {
  const { repository } = project;
  const owner = repository.packageOf(to);
  if (owner === repository.packageOf(from.fileName)) return true;
  return project.index
    .specifiersIn(from)
    .some((one) => one.text.startsWith(".") && repository.packageOf(project.moduleOf(one)?.fileName ?? "") === owner);
}

/** The entry point through which a file imports from the sibling package that holds `to`. */
export function entranceTo(project: Project, from: ts.SourceFile, to: string, name: string): Entrance | undefined {
  const { repository, checker } = project;
  const owner = repository.packageOf(to);
  const used = project.index.specifiersIn(from).flatMap((specifier) => {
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
