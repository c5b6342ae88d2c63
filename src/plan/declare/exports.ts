import { hostOf } from "../../discover/frameworks/hosts.ts";
import { symbolsOf } from "../../discover/obstacles.ts";
import { declaredSymbol } from "../../discover/scopes.ts";
import type { Adt } from "../../model/adt.ts";
import { trailingComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { groupBy } from "../../model/maps.ts";
import { contains, isExported, topLevelStatementOf } from "../../model/syntax.ts";
import { symbolAt } from "../../model/types.ts";
import { specifierFor } from "../../text/specifiers.ts";
import { braces, literal } from "../../text/style.ts";
import type { Rewriter } from "../rewriter.ts";

/** A declaration that moves to a module of its own is still exported from the old one, which imports what it uses. */
export function leaveBehind(
  rewriter: Rewriter,
  adt: Adt,
  statement: ts.Node,
  names: readonly string[],
  range: { start: number; end: number } | undefined,
): void {
  const module = rewriter.moduleOf(statement);
  const { graph } = rewriter;
  const [root] = adt.roots;
  const wasExported = (name: string): boolean => {
    const one = adt.cases.find((other) => other.variant?.className === name);
    return one
      ? one.variant?.declaration !== undefined && isExported(topLevelStatementOf(one.node))
      : (adt.roots.find((other) => other.typeName === name) ?? root).isExported;
  };
  const symbolOf = (name: string): ts.Symbol | undefined => {
    const owner = adt.roots.find((other) => other.typeName === name || other.valueName === name);
    if (owner)
      return rewriter.isRespelled(adt, owner)
        ? undefined
        : ((owner.valueName === name ? owner.valueSymbol : undefined) ?? owner.typeSymbol);
    const declaration = adt.cases.find((other) => other.variant?.className === name)?.variant?.declaration;
    return declaration && declaredSymbol(rewriter.project, declaration.name);
  };
  const unique = [...new Set(names)];
  for (const name of unique) module.movedNames.set(name, rewriter.bindingOf(adt, name, adt.file, symbolOf(name)));
  const isWithheld = unique.some((name) => module.movedNames.get(name)!.isWithheld);
  const isOnlyValue = (name: string): boolean => name === root.valueName && name !== root.typeName;
  const exported = unique.filter((name) => wasExported(name) && !(isWithheld && isOnlyValue(name)));
  if (isWithheld) exportAsTypes(rewriter, adt);
  const line = (): string => {
    const { style } = module;
    const from = literal(style, specifierFor(rewriter.project, module.path, rewriter.decisions.homes.get(adt)!, style));
    const isType = (name: string): boolean => !isWithheld && name === root.typeName && name !== root.valueName;
    const items = exported.map((name) => (isType(name) ? `type ${name}` : name));
    return `export ${isWithheld ? "type " : ""}${braces(style, items, from.length + 14)} from ${from}${style.semicolon}`;
  };
  // In a cycle, the re-export has to come before the imports that lead back here.
  const firstImport =
    !isWithheld && graph.loadedBy(module.path).has(module.path) && exported.length > 0
      ? adt.file.statements.find(ts.isImportDeclaration)
      : undefined;
  if (firstImport) module.edits.insert(firstImport.getStart(), () => `${line()}\n`);
  if (exported.length === 0 || firstImport) {
    if (range) module.edits.removeLines(range.start, range.end);
  } else if (range) module.edits.change(range.start, range.end, line);
  else if (exported.length > 0)
    module.edits.insert(module.edits.text.length, () => `${module.edits.text.endsWith("\n") ? "" : "\n"}${line()}\n`);
}

/** Exports a declaration that moved code names in its types. A framework's file may export no new value. */
export function addExport(rewriter: Rewriter, statement: ts.Statement, name: string): void {
  const { edits, style } = rewriter.moduleOf(statement);
  const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
  if (isType || !hostOf(rewriter.project, statement.getSourceFile()))
    return edits.insert(statement.getStart(), () => "export ");
  const end = trailingComments(statement).at(-1)?.end ?? statement.end;
  edits.insert(end, () => `\nexport type ${braces(style, [name], 12)}${style.semicolon}`);
}

/** `export { Tab }` named a type, and would now hand on the companion too. */
function exportAsTypes(rewriter: Rewriter, adt: Adt): void {
  const bare = symbolsOf(adt)
    .flatMap((symbol) => rewriter.project.index.referencesTo(symbol))
    .map(({ parent }) => parent)
    .filter((one) => ts.isExportSpecifier(one) && !ts.isTypeOnlyExportDeclaration(one) && contains(adt.file, one));
  for (const specifier of new Set(bare)) rewriter.editsOf(specifier).insert(specifier.getStart(), () => "type ");
}

/** `export { Old }` follows a rename, and the exports of loose constants give way to that of their companion. */
export function rewriteExports(rewriter: Rewriter, adt: Adt): void {
  const { project } = rewriter;
  const newName = (symbol: ts.Symbol | undefined): string | undefined => {
    if (symbol && adt.constants.has(symbol)) return adt.roots[0].valueName;
    const root = adt.roots.find((one) => one.typeSymbol === symbol || one.valueSymbol === symbol);
    return root && rewriter.isRespelled(adt, root)
      ? root.valueSymbol === symbol
        ? root.valueName
        : root.typeName
      : undefined;
  };
  const names = symbolsOf(adt)
    .filter(newName)
    .flatMap((symbol) => project.index.referencesTo(symbol));
  for (const name of names) {
    if (ts.isExportAssignment(name.parent)) rewriter.edit(name, () => rewriter.rootName(adt, "value", name));
    if (ts.isImportSpecifier(name.parent) && name.parent.name === name) rewriter.moduleOf(name).released.add(name.text);
  }
  const specifiers = new Set(names.map((name) => name.parent).filter(ts.isExportSpecifier));
  for (const [file, own] of groupBy(specifiers, (specifier) => specifier.getSourceFile())) {
    const seen = new Set<string>();
    for (const [list, replaced] of groupBy(
      own.toSorted((a, b) => a.pos - b.pos),
      (specifier) => specifier.parent,
    )) {
      const items = list.elements.flatMap((element) => {
        if (!replaced.includes(element)) return [(): string => element.getText()];
        const name = newName(symbolAt(project.checker, element.name))!;
        if (seen.has(name)) return [];
        seen.add(name);
        const local = (): string => (list.parent.moduleSpecifier ? name : rewriter.rootName(adt, "value", element));
        return [(): string => `${element.isTypeOnly ? "type " : ""}${local()}`];
      });
      const edits = rewriter.editsOf(file);
      if (items.length === 0) edits.removeLines(list.parent.getStart(), list.parent.end);
      else
        edits.edit(list, (inner) =>
          [
            ...(inner().match(/\/\/.*|\/\*[^]*?\*\//g) ?? []),
            braces(
              rewriter.style,
              items.map((item) => item()),
              30,
            ),
          ].join("\n"),
        );
    }
  }
}
