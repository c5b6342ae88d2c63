import { groupWith } from "../../group/group.ts";
import type { Adt, AdtCase } from "../../model/adt.ts";
import { commentsAround, startWithComments, trailingComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { isLocal, namespacesAround } from "../../model/namespaces.ts";
import { isExported, topLevelStatementOf } from "../../model/syntax.ts";
import { accessPath, atIndent, braces, indentAt } from "../../text/style.ts";
import { hasTypeName } from "../rewrite/references.ts";
import type { Rewriter } from "../rewriter.ts";
import { declarationOf } from "./enumeration-text.ts";
import { leaveBehind } from "./exports.ts";

export function declareEnumeration(rewriter: Rewriter, adt: Adt): void {
  const { statement, typeStatement, end = statement.end } = adt.roots[0];
  const edits = rewriter.editsOf(statement);
  const own = rewriter.ownModuleOf(adt);
  const declaration = declarationOf(rewriter, adt, own ?? rewriter.moduleOf(statement));
  const hoist = rewriter.decisions.hoists.get(adt) ?? (isLocal(statement) ? topLevelStatementOf(statement) : undefined);
  const isReplaced = !adt.list && adt.replaces.length === 0;
  const notesOf = (node: ts.Node | undefined): string[] => (node ? commentsAround(node).leading : []);
  const whole = (withNotes: boolean): string[] => [
    ...declaration.caseClass(),
    "",
    ...(withNotes && isReplaced ? notesOf(statement) : []),
    ...declaration.companion(),
    ...notesOf(typeStatement),
    ...declaration.types(),
  ];
  const remove = (node: ts.Node, until: number): void => edits.removeLines(startWithComments(node), until);
  const start = startWithComments(statement);
  const indent = indentAt(adt.file, start);

  for (const node of adt.replaces.slice(own || hoist ? 0 : 1))
    remove(node, trailingComments(node).at(-1)?.end ?? node.end);
  if (adt.list) rebuildList(rewriter, adt, adt.list);
  if (own || hoist) {
    if (own) own.edits.insert(0, () => `${whole(true).join("\n")}\n`);
    else edits.insert(startWithComments(hoist!), () => `${whole(true).join("\n")}\n\n`);
    if (own)
      leaveBehind(
        rewriter,
        adt,
        statement,
        [adt.roots[0].valueName, adt.roots[0].typeName],
        isReplaced ? { start, end } : undefined,
      );
    else if (isReplaced) remove(statement, end);
    if (typeStatement) remove(typeStatement, typeStatement.end);
  } else if (isReplaced) {
    // The class goes above the declaration's comment, and out of any namespace.
    const above = namespacesAround(statement)[0] ?? statement;
    edits.insert(startWithComments(above), () => `${declaration.caseClass().join("\n")}\n\n`);
    edits.change(statement.getStart(), end, () =>
      atIndent(indent, [...declaration.companion(), ...(typeStatement ? [] : declaration.types())]),
    );
    if (typeStatement) edits.edit(typeStatement, () => atIndent(indent, declaration.types()));
  } else {
    if (adt.list) edits.insert(start, () => `${atIndent(indent, whole(false))}\n\n${indent}`);
    else
      edits.change(start, trailingComments(statement).at(-1)?.end ?? statement.end, () =>
        atIndent(indent, whole(false)),
      );
    if (typeStatement) remove(typeStatement, typeStatement.end);
  }
  for (const subset of adt.subsets)
    rewriter.edit(subset.declaration.type, (inner) =>
      subsetType(rewriter, adt, subset.declaration, subset.cases, inner),
    );
}

function subsetType(
  rewriter: Rewriter,
  adt: Adt,
  alias: ts.TypeAliasDeclaration,
  cases: AdtCase[],
  original: () => string,
): string {
  const isNamed = cases.length === adt.cases.length || groupWith(adt.roots[0], cases) !== undefined;
  const name = (one: AdtCase): string =>
    hasTypeName(one)
      ? `${rewriter.rootName(adt, "type", alias)}.${one.path.join(".")}`
      : rewriter.typeFor(adt, [one], true, alias);
  const type = isNamed ? rewriter.typeFor(adt, cases, true, alias) : cases.map(name).join(" | ");
  // The comments of a literal union have moved to its cases. Those among an enum's members stay here.
  const comments = adt.isNominal ? (original().match(/\/\/.*|\/\*[^]*?\*\//g) ?? []) : [];
  return [...comments, type].join(`\n${rewriter.style.indent}`);
}

/** The list keeps its type, and takes its values from the cases. */
function rebuildList(rewriter: Rewriter, adt: Adt, list: ts.ArrayLiteralExpression): void {
  const statement = adt.roots[0].statement as ts.VariableStatement;
  const name = statement.declarationList.declarations[0]!.name as ts.Identifier;
  const uses = rewriter.project.index.referencesTo(rewriter.project.checker.getSymbolAtLocation(name)!);
  const isUnused =
    !isExported(statement) &&
    uses.every(
      (use) =>
        use === name ||
        ts.findAncestor(use, (node) => node === adt.roots[0].typeStatement || adt.impliedMentions.has(node)),
    );
  if (isUnused) return rewriter.editsOf(list).removeLines(statement.getStart(), statement.end);
  rewriter.edit(list, () => {
    const items = adt.cases.map(
      ({ path }) => `${rewriter.rootName(adt, "value", list)}${accessPath(rewriter.style, path)}.value`,
    );
    const inner = braces(rewriter.style, items, 40).replace(/^\{ ?| ?\}$/g, "");
    return atIndent(indentAt(adt.file, list.getStart()), [`[${inner}]`]);
  });
}
