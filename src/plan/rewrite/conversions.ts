import { Lie, absenceOf } from "../../flow/graph/graph.ts";
import type { Passage, SiteOf, Tolerance } from "../../flow/graph/sites.ts";
import { type Adt, type AdtCase, caseWithValue } from "../../model/adt.ts";
import { commentsInside } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { claimName } from "../../model/names.ts";
import { isAssignment, isConst, isNullishTypeNode, outermost, unionParts } from "../../model/syntax.ts";
import { hasFlag, isPrimitive, membersOf, presentMembers, symbolAt } from "../../model/types.ts";
import { asArgument, cast } from "../../text/precedence.ts";
import { accessPath } from "../../text/style.ts";
import type { Rewriter } from "../rewriter.ts";
import { castCounter, counterNeedsCast } from "./counters.ts";

/** Which conversions a passage needs. */
export function conversionsOf(
  rewriter: Rewriter,
  { from, to, sourceType, targetType }: Passage,
): { out: boolean; into: boolean } {
  const [isFromSealed, isToSealed] = [rewriter.isSealed(from), rewriter.isSealed(to)];
  if (isFromSealed && isToSealed && from?.adt === to?.adt) return { out: false, into: false };
  const isUnreachable =
    from !== undefined &&
    targetType !== undefined &&
    (sourceType.flags & targetType.flags & ts.TypeFlags.Never) !== 0 &&
    rewriter.solution.liesOf(from) === Lie.none;
  return { out: isFromSealed && !isUnreachable, into: isToSealed };
}

/** A number that a numeric enum took, and that the union of its values does not. */
function needsCast(rewriter: Rewriter, node: ts.Node, { from, to, sourceType }: Passage): boolean {
  if (
    !to?.adt.isNominal ||
    to.adt.kind === "flags" ||
    rewriter.isSealed(to) ||
    to.slot.root.isWidened ||
    rewriter.isBridged(to.adt) ||
    !rewriter.isActive(to.adt, node)
  )
    return false;
  const isOpen = from
    ? !rewriter.isSealed(from) && (from.slot.root.isWidened || (from.adt.kind === "flags" && from.adt !== to.adt))
    : hasFlag(sourceType, ts.TypeFlags.Number);
  return isOpen && !ts.isAssertionExpression(node.parent);
}

interface Converting {
  tolerance?: Tolerance;
  isFresh?: boolean;
  /** The text is not that of the node, but a name or a call. */
  isSynthetic?: boolean;
}

function convert(rewriter: Rewriter, node: ts.Expression, original: string, passage: Passage, how: Converting): string {
  const { from, to, sourceType, targetType } = passage;
  const { out, into } = conversionsOf(rewriter, passage);
  const text = from && out ? rewriter.unwrap(node, original, from, sourceType, how.tolerance ?? "exact") : original;
  if (!to) return text;
  const wanted =
    (targetType &&
      rewriter.flow.candidates.casesIn(to.adt, targetType, presentMembers(targetType).filter(isPrimitive))) ??
    to.adt.cases;
  const absent = [
    hasFlag(sourceType, ts.TypeFlags.Null) ? " | null" : "",
    hasFlag(sourceType, ts.TypeFlags.Undefined) ? " | undefined" : "",
  ].join("");
  const typed = (value: string, isWrapped: boolean): string => {
    const type = rewriter.typeFor(to.adt, wanted, into, node) + absent;
    return how.isSynthetic ? `${value} as ${type}` : cast(node, value, type, isWrapped);
  };
  if (!into) return needsCast(rewriter, node, passage) ? typed(text, out) : text;

  const companion = rewriter.rootName(to.adt, "value", node);
  const argument = out ? text : asArgument(node, text);
  let call = `${companion}.from(${argument})`;
  if (how.isFresh && rewriter.options.strictBoundaries && !rewriter.isBridged(to.adt)) {
    const schema = withAbsence(rewriter, companion, targetType ? absenceOf(targetType) : Lie.none, node);
    call =
      schema === companion
        ? `${companion}.parse(${argument})`
        : `${companion}.from(${rewriter.support("reviveStrictly", node)}(${argument}, ${schema}))`;
  }
  const isNarrower =
    wanted.length < to.adt.cases.length &&
    to.adt.kind !== "flags" &&
    !rewriter.flow.candidates.casesIn(to.adt, sourceType) &&
    !ts.isAssertionExpression(node.parent);
  return isNarrower ? typed(call, true) : call;
}

export function withAbsence(rewriter: Rewriter, schema: string, absence: number, at?: ts.Node): string {
  const inner = absence & Lie.null ? `${rewriter.support("nullable", at)}(${schema})` : schema;
  return absence & Lie.undefined ? `${rewriter.support("optional", at)}(${inner})` : inner;
}

export function rewriteCopy(rewriter: Rewriter, site: SiteOf<"copy">): void {
  const { node, from, to, sourceType } = site;
  const { out, into } = conversionsOf(rewriter, site);
  const twin = to && into ? twinOf(rewriter, node, to.adt) : undefined;
  if (to && twin)
    rewriter.edit(node, () => rewriter.rootName(to.adt, "value", node) + accessPath(rewriter.style, twin.path));
  else if (from && counterNeedsCast(rewriter, site)) castCounter(rewriter, node, from.adt, site.targetType);
  else if (out || into || needsCast(rewriter, node, site))
    rewriter.edit(node, (inner) => convert(rewriter, node, inner(), site, site));

  const { parent } = node;
  if (to && into && ts.isAssertionExpression(parent)) settleCast(rewriter, parent, to.adt, sourceType);
  if (site.widens && from && !into && rewriter.isActive(from.adt, node)) widen(rewriter, site, from.adt);
}

/** The case of `adt` that has the value of another ADT's member. A bridged run could not take that spelling back. */
function twinOf(rewriter: Rewriter, node: ts.Expression, adt: Adt): AdtCase | undefined {
  const found = rewriter.flow.candidates.memberAt(node);
  if (!found || found.adt === adt || rewriter.isBridged(adt) || commentsInside(node).length > 0) return undefined;
  return caseWithValue(adt, found.member.case.value);
}

/** A cast around `from` stays only where it says something that the result does not. */
function settleCast(rewriter: Rewriter, assertion: ts.AssertionExpression, adt: Adt, sourceType: ts.Type): void {
  const [named, other] = unionParts(assertion.type).filter((part) => !isNullishTypeNode(part));
  if (!named || other || !namesWhole(rewriter, adt, named)) return;
  const { checker } = rewriter.project;
  const [given, claimed] = [absenceOf(sourceType), absenceOf(checker.getTypeFromTypeNode(assertion.type))];
  const known = rewriter.flow.candidates.casesIn(adt, sourceType)?.length;
  const isSame = given === claimed && (!known || (known === adt.cases.length && !rewriter.isBridged(adt)));
  const { parent } = outermost(assertion);
  const mayBeNarrower =
    isConst(parent) ||
    isAssignment(parent) ||
    (ts.isReturnStatement(parent) && checker.getContextualType(assertion) !== undefined);
  const context = checker.getContextualType(assertion);
  const isAccepted = context !== undefined && !(given & ~absenceOf(context)) && !rewriter.isBridged(adt) && !known;
  if (
    isSame ||
    isAccepted ||
    (!rewriter.isBridged(adt) && !(given & ~claimed) && mayBeNarrower && !(known && isConst(parent)))
  )
    dropCast(rewriter, assertion);
  else if ((!known || known === adt.cases.length) && !claimed && !rewriter.isBridged(adt))
    dropCast(rewriter, assertion, "!");
}

/** `from` gives the type that the cast asked for, and a call needs no parentheses. */
function dropCast(rewriter: Rewriter, assertion: ts.AssertionExpression, suffix = ""): void {
  const { parent, expression } = assertion;
  const whole = ts.isParenthesizedExpression(parent) ? parent : assertion;
  if (commentsInside(whole).length > commentsInside(expression).length) return;
  const edits = rewriter.editsOf(assertion);
  edits.edit(assertion, () => rewriter.textOf(expression) + suffix);
  if (whole === parent) edits.edit(parent, () => rewriter.textOf(assertion));
}

function namesWhole(rewriter: Rewriter, adt: Adt, type: ts.TypeNode): boolean {
  return ts.isTypeReferenceNode(type) && symbolAt(rewriter.project.checker, type.typeName) === adt.roots[0].typeSymbol;
}

/** Says the type that the compiler used to infer by itself, where that reads best. */
function widen(rewriter: Rewriter, { node, from, to, targetType }: SiteOf<"copy">, adt: Adt): void {
  const isSealed = rewriter.isSealed(from) && rewriter.isSealed(to);
  const isText = targetType !== undefined && hasFlag(targetType, ts.TypeFlags.String);
  if (!isSealed && !adt.isNominal && !isText) return;
  const takesNumbers = (to ?? from)?.slot.root.isWidened && !rewriter.isBridged(adt);
  const plain = isText ? "string" : takesNumbers ? "number" : undefined;
  const type = (): string => (!isSealed && plain) || rewriter.typeFor(adt, adt.cases, isSealed, node);
  const list = ts.isArrayLiteralExpression(node.parent) ? node.parent : undefined;
  const holder = list?.parent;
  const isFlatList =
    list !== undefined &&
    rewriter.project.checker.isArrayType(rewriter.project.checker.getTypeAtLocation(list)) &&
    targetType !== undefined &&
    membersOf(targetType).length === (isText ? 1 : adt.cases.length);
  if (
    isFlatList &&
    holder &&
    (ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder)) &&
    !holder.type &&
    ts.isIdentifier(holder.name)
  ) {
    rewriter.editsOf(node).insert(holder.name.end, () => `: ${type()}[]`);
  } else if (
    isFlatList &&
    holder &&
    ts.isNewExpression(holder) &&
    holder.expression.getText() === "Set" &&
    !holder.typeArguments
  ) {
    rewriter.editsOf(node).insert(holder.expression.end, () => `<${type()}>`);
  } else if (isOnlyTypeArgument(rewriter, node))
    rewriter.editsOf(node).insert(node.parent.expression.end, () => `<${type()}>`);
  else if (ts.isSwitchStatement(node.parent)) rewriter.edit(node, (inner) => `(${inner()} as ${type()})`);
  else rewriter.edit(node, (inner) => cast(node, inner(), type(), rewriter.isSealed(from) && !isSealed));
}

/** `useState(Level.None)` reads better with a type argument than with a cast. */
function isOnlyTypeArgument(
  { project }: Rewriter,
  node: ts.Expression,
): node is ts.Expression & { parent: ts.CallExpression } {
  const { parent } = node;
  if (!ts.isCallExpression(parent) || parent.typeArguments || parent.questionDotToken || parent.arguments.length !== 1)
    return false;
  const signature = project.checker.getResolvedSignature(parent);
  const [only, other] = (signature && project.checker.getTypeArgumentsForResolvedSignature(signature)) ?? [];
  return (
    only !== undefined &&
    !other &&
    only === project.checker.getBaseTypeOfLiteralType(project.checker.getTypeAtLocation(node))
  );
}

export function rewriteAnnotation(rewriter: Rewriter, { node, leaf, type }: SiteOf<"annotate">): void {
  const { adt } = leaf;
  const isSealed = rewriter.isSealed(leaf);
  const isText = hasFlag(type, ts.TypeFlags.String);
  if (!rewriter.isActive(adt, node) || adt.kind === "flags" || (!isSealed && !adt.isNominal && !isText)) return;
  const absent =
    (hasFlag(type, ts.TypeFlags.Null) ? " | null" : "") +
    (hasFlag(type, ts.TypeFlags.Undefined) && !ts.isParameter(node) ? " | undefined" : "");
  const plain = isText ? "string" : leaf.slot.root.isWidened ? "number" : undefined;
  const text = (): string =>
    !isSealed && plain
      ? plain
      : rewriter.typeFor(adt, rewriter.flow.candidates.casesIn(adt, type) ?? adt.cases, isSealed, node);
  const marker = ts.isPropertyDeclaration(node) ? node.questionToken : undefined;
  rewriter.editsOf(node).insert((marker ?? node.name).end, () => `: ${text()}${absent}`);
}

export function rewriteConstAssertion(rewriter: Rewriter, { node, leaf }: SiteOf<"const-assertion">): void {
  const isStillLiteral =
    !rewriter.isSealed(leaf) &&
    (ts.isLiteralExpression(node.expression) || ts.isObjectLiteralExpression(node.expression));
  if (rewriter.isActive(leaf.adt, node) && !isStillLiteral)
    rewriter.editsOf(node).edit(node, () => rewriter.textOf(node.expression));
}

export function rewriteAdapter(rewriter: Rewriter, { node, parameters, result }: SiteOf<"adapter">): void {
  const converts = (passage: Passage): boolean =>
    Object.values(conversionsOf(rewriter, passage)).some(Boolean) || needsCast(rewriter, node, passage);
  if (![...parameters, ...(result ? [result] : [])].some(converts)) return;
  rewriter.edit(outermost(node), (inner) => {
    const taken = new Set([node.getText()]);
    const names = parameters.map(({ name }) => claimName(name, taken));
    const args = parameters.map((passage, index) =>
      convert(rewriter, node, names[index]!, passage, { isSynthetic: true }),
    );
    const call = `${inner()}(${args.join(", ")})`;
    return `(${names.join(", ")}) => ${result ? convert(rewriter, node, call, result, { isSynthetic: true }) : call}`;
  });
}

export function rewriteElements(rewriter: Rewriter, { node, leaf, elementType }: SiteOf<"elements">): void {
  if (!rewriter.isSealed(leaf)) return;
  rewriter.edit(node, (inner) => `${inner()}.map(${rewriter.rootName(leaf.adt, "value", node)}.from)`);
  const { parent } = node;
  const isSettled =
    ts.isAssertionExpression(parent) &&
    ts.isArrayTypeNode(parent.type) &&
    namesWhole(rewriter, leaf.adt, parent.type.elementType) &&
    !absenceOf(elementType);
  if (isSettled) dropCast(rewriter, parent);
}
