import { startWithComments, trailingComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { importedNames, isTypeOnly } from "../../model/imports.ts";
import { groupBy, isDefined } from "../../model/maps.ts";
import { isMemberName, literalValue, walk } from "../../model/syntax.ts";
import { Edits } from "../../text/edits.ts";
import { type Addition, rewriteClause, spell } from "../../text/import-clause.ts";
import { type Style, braces, literal } from "../../text/style.ts";
import type { LoadGraph } from "./load-graph.ts";
import type { Module } from "./module.ts";

/** Rewrites the imports of a file's new text: it adds what is wanted, and drops what the edits left unused. */
export function rewriteImports(graph: LoadGraph, module: Module, text: string, additions: Addition[]): string {
  const { style, source } = module;
  const file = ts.createSourceFile(
    module.path,
    text,
    { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone },
    true,
  );
  const edits = new Edits(text, style.eol);
  const imports = file.statements.filter(ts.isImportDeclaration);
  const originals = source?.statements.filter(ts.isImportDeclaration) ?? [];
  const used = namesUsedIn(file);
  let usedBefore: Set<string> | undefined;
  const wasUsed = (name: string): boolean => source !== undefined && (usedBefore ??= namesUsedIn(source)).has(name);
  const pending = new Set(additions);
  const replaced = new Set(additions.map((addition) => addition.local));
  const removed = new Set<ts.Node>();

  imports.forEach((node, index) => {
    const original = originals[index]!;
    const target = graph.targetOf(original.moduleSpecifier);
    const isDropped = (name: string): boolean =>
      replaced.has(name) || (!used.has(name) && (wasUsed(name) || module.released.has(name)));
    const dropped = new Set(
      importedNames(node)
        .map((name) => name.text)
        .filter(isDropped),
    );
    const bindings = node.importClause?.namedBindings;
    const loads = (): boolean => graph.isRuntime(original);
    const canJoin = (addition: Addition): boolean => {
      const isSamePackage = addition.target === literalValue(node.moduleSpecifier);
      if (isSamePackage) return bindings !== undefined && ts.isNamedImports(bindings) && !isTypeOnly(node);
      if (addition.target !== target || (bindings && !ts.isNamedImports(bindings))) return false;
      if (!addition.isValue) return node.importClause !== undefined && !(isTypeOnly(node) && node.importClause.name);
      if (isLate(node) && graph.isQuiet(target) && !dropped.has(addition.local)) return false;
      // Each name that stays in an `import type` would need a `type` of its own.
      const isSmall = dropped.has(addition.local) && importedNames(node).length - dropped.size <= 1;
      return (loads() || graph.isQuiet(target)) && (!isTypeOnly(node) || isSmall);
    };
    const joining = [...pending].filter(canJoin);
    if (joining.length === 0 && dropped.size === 0) return;
    for (const addition of joining) pending.delete(addition);

    const isStillLoaded = (): boolean =>
      joining.some((one) => one.isValue) ||
      importedNames(original).some((name) => !dropped.has(name.text) && graph.isUsedAsValue(name));
    const mustLoad = loads() && !isStillLoaded() && !graph.isQuiet(target);
    const rewritten = rewriteClause(node, dropped, joining);
    const bare = mustLoad ? `import ${node.moduleSpecifier.getText()}${style.semicolon}` : undefined;
    if (rewritten ?? bare) edits.edit(node, () => [rewritten, bare].filter(Boolean).join("\n"));
    else removed.add(node);
  });

  addImports({ graph, module, file, edits, removed }, [...pending]);
  for (const node of removed) edits.removeLines(node.getStart(), node.end);
  return edits.renderAll();
}

interface Rewriting {
  graph: LoadGraph;
  module: Module;
  /** The new text, parsed. */
  file: ts.SourceFile;
  edits: Edits;
  /** The imports that go, unless a new one takes their line. */
  removed: Set<ts.Node>;
}

/** Writes the additions that joined no existing import. */
function addImports({ graph, module, file, edits, removed }: Rewriting, additions: readonly Addition[]): void {
  const imports = file.statements.filter(ts.isImportDeclaration);
  const originals = module.source?.statements.filter(ts.isImportDeclaration) ?? [];
  const bridges = imports.filter((node, index) => !removed.has(node) && graph.isBridge(originals[index]!));
  const sorted = additions.toSorted(
    (a, b) => Number(a.isLast ?? 0) - Number(b.isLast ?? 0) || compare(a.specifier, b.specifier),
  );

  function importAfter({ specifier, local, isLast }: Addition): ts.Node | undefined {
    // Bridges stay in one order, whichever of them a run takes back and writes again.
    if (isLast) return bridges.find((node) => (node.moduleSpecifier as ts.StringLiteral).text > specifier);
    // The file's own import of its moved declarations comes first, so that they are ready even in a cycle.
    const isOwn = module.wants.get(local)?.binding.origin === module.path;
    return isOwn && graph.loadedBy(module.path).has(module.path) ? imports[0] : undefined;
  }
  const trailing: string[] = [];
  const hasLate = imports.some(isLate);
  for (const [specifier, names] of groupBy(sorted, (one) => one.specifier)) {
    const line = importLine(module.style, specifier, names);
    const next = names.map(importAfter).find(isDefined);
    if (next) edits.insert(next.getStart(), () => `${line}\n`);
    else if (hasLate && graph.isQuiet(names[0]!.target)) edits.insert(topOf(file), () => `${line}\n`);
    else trailing.push(line);
  }

  const [last, lines] = [imports.at(-1), trailing.join("\n")];
  if (trailing.length === 0) return;
  if (!last) edits.insert(topOf(file), () => `${gapAbove(file)}${lines}\n\n`);
  else if (removed.delete(last)) edits.edit(last, () => lines);
  else edits.insert(trailingComments(last).at(-1)?.end ?? last.end, () => `\n${lines}`);
}

/** CommonJS runs an import where it stands, so code above a late one cannot use it at load. */
function isLate(node: ts.ImportDeclaration): boolean {
  const runs = (statement: ts.Statement): boolean =>
    !ts.isImportDeclaration(statement) &&
    !ts.isImportEqualsDeclaration(statement) &&
    !ts.isExportDeclaration(statement) &&
    !ts.isTypeAliasDeclaration(statement) &&
    !ts.isInterfaceDeclaration(statement) &&
    !isDirective(statement);
  return (node.getSourceFile().statements.find(runs)?.pos ?? Infinity) < node.pos;
}

function isDirective(statement: ts.Statement): boolean {
  return ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
}

function importLine(style: Style, specifier: string, names: readonly Addition[]): string {
  const from = `from ${literal(style, specifier)}${style.semicolon}`;
  if (names[0]?.imported === "*") return `import type * as ${names[0].local} ${from}`;
  const isTypes = names.every((name) => !name.isValue);
  const items = names
    .toSorted((a, b) => Number(b.isValue) - Number(a.isValue) || compare(a.imported, b.imported))
    .map((name) => spell(name, !isTypes));
  return `import ${isTypes ? "type " : ""}${braces(style, items, specifier.length + 16)} ${from}`;
}

function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function namesUsedIn(file: ts.Node): Set<string> {
  const names = new Set<string>();
  walk(file, (node) => {
    if (ts.isIdentifier(node) && !isMemberName(node)) names.add(node.text);
    return !ts.isImportDeclaration(node);
  });
  return names;
}

/** With a blank line on both sides, imports that a later run takes back leave the file as that run will find it. */
function gapAbove(file: ts.SourceFile): string {
  return /\S[ \t]*\r?\n$/.test(file.text.slice(0, topOf(file))) ? "\n" : "";
}

/** After the shebang, the directives and the comments about the whole file. */
function topOf(file: ts.SourceFile): number {
  const first = file.statements.find((one) => !isDirective(one));
  return first ? startWithComments(first) : file.end;
}
