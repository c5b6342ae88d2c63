import { declarationsOf, declaredSymbol } from "../../discover/scopes.ts";
import { Lie, absenceOf } from "../../flow/graph/graph.ts";
import { type Adt, type AdtCase, type Comments, caseWithValue } from "../../model/adt.ts";
import { commentsAround, commentsInside, distributeComments, startWithComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { append, isDefined } from "../../model/maps.ts";
import { camelCase, isIdentifierName, wordsOf } from "../../model/names.ts";
import { isConst, isWritten, keyOf, literalValue, skipAssertions } from "../../model/syntax.ts";
import { type Arm, armsOfSwitch } from "../rewrite/arms.ts";
import { caseAt, subjectOf } from "../rewrite/group-tests.ts";
import type { Rewriter } from "../rewriter.ts";

/** A constant that each case carries. */
export interface Field {
  name: string;
  type: string;
  values: Map<AdtCase, string>;
  comments: string[];
  notes: Map<AdtCase, string[]>;
}

interface Row {
  case: AdtCase;
  node: ts.Node;
  value: ts.Expression;
}

const TAKEN =
  /^(name|value|ordinal|sealed|toJSON|toString|valueOf|constructor|class|default|enum|function|new|delete|in|var|let|const|super|this|null|true|false|void|with|case|switch|return|import|export|package|interface|public|private|protected|static)$/;

/** `--fields`: moves constant tables and functions onto the cases. Returns the switches that went with them. */
export function moveFields(rewriter: Rewriter): Set<ts.Node> {
  const { project } = rewriter;
  const moved = new Set<ts.Node>();
  for (const statement of declarationsOf(project).filter(ts.isVariableStatement)) {
    if (ts.isSourceFile(statement.parent) && statement.declarationList.declarations.length === 1)
      moveTable(rewriter, statement);
  }
  for (const site of rewriter.flow.sites.all)
    if (site.kind === "switch" && moveFunction(rewriter, site.node)) moved.add(site.node);
  return moved;
}

function isConstant(node: ts.Expression): boolean {
  return (
    literalValue(node) !== undefined ||
    node.kind === ts.SyntaxKind.TrueKeyword ||
    node.kind === ts.SyntaxKind.FalseKeyword
  );
}

function canRewrite(rewriter: Rewriter, adt: Adt, node: ts.Node): boolean {
  return rewriter.decisions.canEdit(adt, node) && !rewriter.decisions.plainFiles.has(node.getSourceFile().fileName);
}

/** The uses of a declaration, if every one of them can be rewritten and no published entry point exposes it. */
function usesOf(rewriter: Rewriter, name: ts.Identifier): ts.Identifier[] | undefined {
  const symbol = declaredSymbol(rewriter.project, name);
  const uses = rewriter.project.index
    .referencesTo(symbol)
    .filter((use) => use !== name && !ts.isImportSpecifier(use.parent));
  return rewriter.flow.exposed.has(symbol) || uses.length === 0 ? undefined : uses;
}

function addField(
  rewriter: Rewriter,
  adt: Adt,
  source: string,
  rows: Row[],
  holder: ts.Node,
  isRemoved: boolean,
): string | undefined {
  const owner = new Set(wordsOf(adt.roots[0].originalName).map((word) => word.toLowerCase()));
  const words = wordsOf(source).filter(
    (word, index) =>
      !owner.has(word.toLowerCase()) &&
      !/^(by|of|for|map|table|lookup)$/i.test(word) &&
      !(index === 0 && /^(get|to)$/i.test(word)),
  );
  const isFree = (name: string): boolean =>
    isIdentifierName(name) && !TAKEN.test(name) && !rewriter.fields.get(adt)?.some((field) => field.name === name);
  const singular = camelCase(words).replace(/(?<![isu])s$/, "");
  const name = [singular, camelCase(wordsOf(source))].find(isFree);
  const { checker } = rewriter.project;
  const types = new Set(
    rows.map(({ value }) => checker.typeToString(checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(value)))),
  );
  const isPlain = rows.every(({ value }) => isConstant(value) && !rewriter.flow.values.get(value)?.shape.leaf);
  if (!name || !isPlain || new Set(rows.map((row) => row.case)).size !== adt.cases.length) return undefined;

  const members = [...new Set(rows.map((row) => row.node))].map((node) => ({
    node,
    comments: { leading: [], trailing: [] } as Comments,
  }));
  const dangling = distributeComments(commentsInside(holder), members);
  const notes = new Map(
    members.map(({ node, comments }) => [
      rows.find((row) => row.node === node)!.case,
      [...comments.leading, ...comments.trailing],
    ]),
  );
  const comments = [...(isRemoved ? commentsAround(holder).leading : []), ...dangling];
  append(rewriter.fields, adt, {
    name,
    type: [...types].join(" | "),
    values: new Map(rows.map((row) => [row.case, row.value.getText()])),
    comments,
    notes,
  });
  if (isRemoved) rewriter.editsOf(holder).removeLines(startWithComments(holder), holder.end);
  return name;
}

/** Only a result that was as wide as `string` or `number` can become a field of that type. */
function isWide(rewriter: Rewriter, use: ts.Node): boolean {
  const type = rewriter.project.checker.getTypeAtLocation(use).getNonNullableType();
  return (type.flags & (ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.Boolean)) !== 0;
}

function readField(rewriter: Rewriter, use: ts.Node, key: ts.Expression, name: string): void {
  const { shape, type } = rewriter.flow.values.get(key)!;
  // The key is no longer unwrapped. Its own edits are those inside it.
  const text = (): string => rewriter.editsOf(key).renderInside(key.getStart(), key.end);
  rewriter
    .editsOf(use)
    .changeInnermost(use.getStart(), use.end, () => rewriter.read(key, text(), shape.leaf!, type, name));
}

function moveTable(rewriter: Rewriter, statement: ts.VariableStatement): void {
  const [declaration] = statement.declarationList.declarations;
  const table = declaration?.initializer && skipAssertions(declaration.initializer);
  if (
    !declaration ||
    !table ||
    !isConst(declaration) ||
    !ts.isObjectLiteralExpression(table) ||
    !ts.isIdentifier(declaration.name) ||
    rewriter.flow.candidates.replaced.has(statement)
  )
    return;
  if (!table.properties.every((property) => ts.isPropertyAssignment(property) && isConstant(property.initializer)))
    return;
  const reads = usesOf(rewriter, declaration.name)?.map(({ parent }) =>
    ts.isElementAccessExpression(parent) && !isWritten(parent) ? parent : undefined,
  );
  if (!reads?.every(isDefined)) return;
  const subjects = reads.map((read) => subjectOf(rewriter, read.argumentExpression));
  const adt = subjects[0]?.leaf.adt;
  if (
    adt?.kind !== "enumeration" ||
    !subjects.every((subject) => subject?.leaf.adt === adt) ||
    ![statement, ...reads].every((node) => canRewrite(rewriter, adt, node))
  )
    return;
  if (!reads.every((read) => isWide(rewriter, read))) return;

  const rows = table.properties.filter(ts.isPropertyAssignment).map((node) => {
    const key = keyOf(node.name);
    const one = ts.isComputedPropertyName(node.name)
      ? caseAt(rewriter, adt, node.name.expression)
      : (caseWithValue(adt, key ?? "") ?? caseWithValue(adt, Number(key)));
    return one && { case: one, node, value: node.initializer };
  });
  const name =
    rows.every(isDefined) && rows.length === adt.cases.length
      ? addField(rewriter, adt, declaration.name.text, rows, statement, true)
      : undefined;
  for (const read of name ? reads : []) readField(rewriter, read, read.argumentExpression, name!);
}

function moveFunction(rewriter: Rewriter, node: ts.SwitchStatement): boolean {
  const owner = ts.isBlock(node.parent) ? node.parent.parent : node.parent;
  const subject = subjectOf(rewriter, node.expression);
  if (
    !subject ||
    !ts.isFunctionDeclaration(owner) ||
    !owner.name ||
    owner.body?.statements.length !== 1 ||
    owner.parameters.length !== 1 ||
    owner.asteriskToken
  )
    return false;
  const { adt } = subject.leaf;
  const [parameter] = owner.parameters;
  const result = rewriter.project.checker.getSignatureFromDeclaration(owner)?.getReturnType();
  const isWideResult =
    result !== undefined && (result.flags & (ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.Boolean)) !== 0;
  const arms = armsOfSwitch(rewriter, node, adt);
  if (
    !arms ||
    !isWideResult ||
    parameter!.name.getText() !== subject.node.getText() ||
    parameter!.initializer ||
    !canRewrite(rewriter, adt, owner)
  )
    return false;

  const fallback = arms.find((arm) => arm.isDefault);
  const armOf = (one: AdtCase): Arm | undefined => arms.find((arm) => arm.cases.includes(one)) ?? fallback;
  const rows = adt.cases.map((one) =>
    armOf(one)?.action === "return" ? { case: one, node: armOf(one)!.node, value: armOf(one)!.value } : undefined,
  );
  const { type } = rewriter.flow.values.get(subject.node)!;
  const mayBeUnknown = (rewriter.solution.liesOf(subject.leaf) | absenceOf(type)) !== Lie.none;
  if (
    !rows.every(isDefined) ||
    (mayBeUnknown && fallback && !(fallback.action === "return" && isConstant(fallback.value)))
  )
    return false;

  const calls = usesOf(rewriter, owner.name)?.map((use) =>
    ts.isCallExpression(use.parent) && use.parent.expression === use ? use.parent : undefined,
  );
  const isDirect = (call: ts.CallExpression | undefined): call is ts.CallExpression =>
    call?.arguments[0] !== undefined &&
    subjectOf(rewriter, call.arguments[0])?.leaf.adt === adt &&
    canRewrite(rewriter, adt, call);
  const isRemoved = calls !== undefined && calls.every(isDirect) && !(mayBeUnknown && fallback);
  const name = addField(
    rewriter,
    adt,
    owner.name.text,
    rows.toSorted((a, b) => a.node.pos - b.node.pos),
    isRemoved ? owner : node,
    isRemoved,
  );
  if (!name) return false;
  if (isRemoved) for (const call of calls.filter(isDirect)) readField(rewriter, call, call.arguments[0]!, name);
  else {
    const read = (): string => rewriter.read(subject.node, subject.node.getText(), subject.leaf, type, name);
    rewriter
      .editsOf(node)
      .edit(
        node,
        () =>
          `return ${read()}${mayBeUnknown && fallback ? ` ?? ${fallback.value.getText()}` : ""}${rewriter.style.semicolon}`,
      );
  }
  return true;
}
