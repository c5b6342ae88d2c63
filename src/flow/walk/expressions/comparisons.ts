import { ts } from "../../../model/compiler.ts";
import {
  findAll,
  isAccess,
  isNullish,
  isReference,
  literalValue,
  skipAssertions,
  skipParentheses,
} from "../../../model/syntax.ts";
import { hasFlag, isUntyped } from "../../../model/types.ts";
import { Lie, isEnumeration } from "../../graph/graph.ts";
import { PLAIN, type Shape } from "../../graph/shape.ts";
import { useAsWire } from "../../rules/connect.ts";
import { followsAssignment } from "../../types/narrowing.ts";
import type { WalkContext } from "../context.ts";

const { SyntaxKind: Kind } = ts;

export function compare(flow: WalkContext, node: ts.BinaryExpression): Shape {
  const isLiteral = (side: ts.Expression): boolean => literalValue(skipParentheses(side)) !== undefined;
  const [first, second] = isLiteral(node.left) ? [node.right, node.left] : [node.left, node.right];
  const one = flow.evaluate(first);
  const other = flow.evaluate(second, isEnumeration(one.shape.leaf) ? one : undefined);
  if (isNullish(first) || isNullish(second)) {
    for (const side of [first, second]) flow.narrowing.tolerate(side);
    return PLAIN;
  }
  const [left, right] = first === node.left ? [one, other] : [other, one];
  const [a, b] = [left.shape.leaf, right.shape.leaf];

  if (isEnumeration(a) && isEnumeration(b) && a.adt === b.adt) {
    if (a.isConstant || b.isConstant) flow.graph.unify(a, b, { id: "shared-container", node });
    else flow.graph.meetings.push([a, b]);
    for (const side of [first, second]) flow.narrowing.tolerate(side);
    if (a.isConstant !== b.isConstant) keepWide(flow, a.isConstant ? node.right : node.left);
    flow.sites.add({ kind: "compare", node, left: a, right: b }, a, b);
    return PLAIN;
  }
  const isSameParameter = left.shape.params?.some((key) => right.shape.params?.includes(key));
  for (const [side, value, opposite] of isSameParameter
    ? []
    : ([
        [node.left, left, right],
        [node.right, right, left],
      ] as const)) {
    const isPresent = !isUntyped(opposite.type) && !hasFlag(opposite.type, ts.TypeFlags.Null | ts.TypeFlags.Undefined);
    if (value.shape.leaf || value.shape.params)
      useAsWire(
        flow,
        side,
        isPresent && !isAccess(skipAssertions(side === node.left ? node.right : node.left)) ? "loose" : "exact",
        value,
      );
    flow.narrowing.tolerate(side);
  }
  // Variants are never copied, so identity holds either way. Only their types must still overlap.
  if (a && b && !isEnumeration(a)) flow.graph.unify(a, b, { id: "shared-container", node });
  return PLAIN;
}

/** An ADT narrows where a `string` did not: to the case that it was given, and to `never` after all its cases. */
function keepWide(flow: WalkContext, node: ts.Expression, isExhausted = false): void {
  const { shape, type } = flow.evaluate(node);
  const { leaf } = shape;
  const symbol = leaf && !leaf.adt.isNominal && isReference(node) ? flow.checker.getSymbolAtLocation(node) : undefined;
  if (!symbol || !hasFlag(flow.checker.getTypeOfSymbol(symbol), ts.TypeFlags.String)) return;
  const isConstant = (value: ts.Expression): boolean =>
    literalValue(value) !== undefined || flow.candidates.memberAt(value) !== undefined;
  if (!isExhausted && !followsAssignment(node, isConstant)) return;
  const passage = { from: leaf, to: leaf, sourceType: type };
  flow.sites.add({ kind: "copy", node, ...passage, tolerance: "exact", widens: true, isFresh: false }, leaf);
}

function readsInDefault({ expression, caseBlock }: ts.SwitchStatement): boolean {
  const rest = caseBlock.clauses.find(ts.isDefaultClause);
  return (
    rest !== undefined && findAll(rest, isAccess).some((read) => read.expression.getText() === expression.getText())
  );
}

export function visitSwitch(flow: WalkContext, node: ts.SwitchStatement): void {
  const subject = flow.evaluate(node.expression);
  const { leaf } = subject.shape;
  const labels = node.caseBlock.clauses.filter(ts.isCaseClause).map((clause) => clause.expression);
  const leaves = labels.map((label) => flow.evaluate(label, isEnumeration(leaf) ? subject : undefined).shape.leaf);
  if (
    isEnumeration(leaf) &&
    leaf.adt.kind === "enumeration" &&
    leaves.every((one) => one?.isConstant && one.adt === leaf.adt)
  ) {
    for (const one of leaves) flow.graph.unify(leaf, one!, { id: "shared-container", node });
    keepWide(flow, node.expression, labels.length >= leaf.adt.cases.length && readsInDefault(node));
    flow.sites.add({ kind: "switch", node, leaf }, leaf);
    return;
  }
  // `x?.value` cannot tell null from undefined, and does not narrow `x` for a `default`.
  const absent = labels.filter(isNullish);
  if (isEnumeration(leaf) && absent.length > 0) {
    const takesNull =
      absent.some((label) => label.kind === Kind.NullKeyword) ||
      hasFlag(subject.type, ts.TypeFlags.Null) ||
      node.caseBlock.clauses.some(ts.isDefaultClause);
    flow.graph.forceIf((lies) => takesNull || (lies.liesOf(leaf) & Lie.null) !== 0, leaf, { id: "mixed-type", node });
  }
  useAsWire(flow, node.expression, "loose", subject);
  for (const label of labels) useAsWire(flow, label);
}
