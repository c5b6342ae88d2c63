import { ts } from "../model/compiler.ts";
import {
  isAccess,
  isAssignment,
  isBinary,
  isEquality,
  isNullish,
  isReference,
  isTested,
  isUpdate,
  keyOf,
  literalValue,
  operandsOf,
  outermost,
  skipAssertions,
  skipParentheses,
} from "../model/syntax.ts";
import { hasFlag, isUntyped, presentMembers } from "../model/types.ts";
import { assign, connect, merge, test, useAsWire } from "./connect.ts";
import { evaluate, isEvolving } from "./expressions.ts";
import { flagsShape } from "./flags.ts";
import type { Flow } from "./flow.ts";
import { type Leaf, Lie, isEnumeration, liesOf, mayBeFalsy } from "./graph.ts";
import { elementOf, itemOf, propertyOf } from "./members.ts";
import { literalShape } from "./references.ts";
import { relate } from "./relate.ts";
import { LazyValue, PLAIN, type Shape, type Value, holding } from "./shape.ts";

const { SyntaxKind: Kind } = ts;

export function unaryShape(
  flow: Flow,
  node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression,
  expected: Value | undefined,
): Shape {
  if (literalValue(node) !== undefined) return literalShape(flow, node, expected);
  if (isUpdate(node)) updateInPlace(flow, node.operand, node);
  else if ((node as ts.PrefixUnaryExpression).operator === Kind.ExclamationToken)
    test(flow, (node as ts.PrefixUnaryExpression).operand);
  else useAsWire(flow, (node as ts.PrefixUnaryExpression).operand);
  return PLAIN;
}

function useAsNumber(flow: Flow, node: ts.Expression): void {
  useAsWire(flow, node);
  flow.narrowing.tolerate(node);
}

function updateInPlace(flow: Flow, target: ts.Expression, node: ts.Node): void {
  const { shape } = evaluate(flow, target);
  flow.graph.force(shape.leaf, { id: "updated-in-place", node });
  flow.generics.inspect(shape, "top", node);
}

/** A case prints as its value did, so text needs no conversion. */
export function textShape(flow: Flow, node: ts.Expression): Shape {
  evaluate(flow, node);
  flow.narrowing.tolerate(node);
  return PLAIN;
}

export function binaryShape(flow: Flow, node: ts.BinaryExpression, expected: Value | undefined): Shape {
  const { left, right, operatorToken } = node;
  const asFlags = flagsShape(flow, node);
  if (asFlags) return asFlags;
  if (isEquality(node)) return compare(flow, node as ts.BinaryExpression);
  switch (operatorToken.kind) {
    case Kind.EqualsToken:
    case Kind.QuestionQuestionEqualsToken:
    case Kind.BarBarEqualsToken:
    case Kind.AmpersandAmpersandEqualsToken:
      return assignment(flow, node);
    case Kind.CommaToken:
      evaluate(flow, left);
      return evaluate(flow, right, expected).shape;
    case Kind.QuestionQuestionToken:
      return merge(flow, [left, right], () => flow.checker.getTypeAtLocation(node), expected, { at: node }).shape;
    case Kind.BarBarToken:
    case Kind.AmpersandAmpersandToken:
      return logical(flow, node, expected);
    case Kind.PlusToken:
      return sum(flow, node);
    case Kind.InKeyword:
      useAsWire(flow, left);
      useAsWire(flow, right);
      return PLAIN;
    default:
      if (isAssignment(node)) updateInPlace(flow, left, node);
      else useAsNumber(flow, left);
      useAsNumber(flow, right);
      return PLAIN;
  }
}

function sum(flow: Flow, node: ts.BinaryExpression): Shape {
  // A long chain is taken apart in a loop, so that it needs no deep stack.
  const operands: ts.Expression[] = [];
  let first: ts.Expression = node;
  for (; isBinary(first, Kind.PlusToken); first = first.left) operands.unshift(first.right);
  operands.unshift(first);
  const isText = (operand: ts.Expression | undefined): boolean =>
    operand !== undefined && (ts.isStringLiteralLike(operand) || ts.isTemplateExpression(operand));
  let followsText = isText(operands[1]);
  for (const operand of operands) {
    if (followsText) textShape(flow, operand);
    else useAsNumber(flow, operand);
    followsText ||= isText(operand);
  }
  return PLAIN;
}

function assignment(flow: Flow, node: ts.BinaryExpression): Shape {
  const { left, right, operatorToken } = node;
  if (ts.isArrayLiteralExpression(left) || ts.isObjectLiteralExpression(left)) {
    const source = evaluate(flow, right);
    destructure(flow, left, source);
    return source.shape;
  }
  const target = evaluate(flow, left);
  const holder = ts.isElementAccessExpression(left) ? left.expression : left;
  if (!target.shape.leaf && isEvolving(flow, holder)) return assignToEvolving(flow, right);
  const { leaf } = target.shape;
  if (operatorToken.kind === Kind.BarBarEqualsToken || operatorToken.kind === Kind.AmpersandAmpersandEqualsToken) {
    flow.generics.inspect(target.shape, "top", node);
    if (isEnumeration(leaf))
      flow.graph.lateRules.push(() => mayBeFalsy(leaf) && flow.graph.force(leaf, { id: "falsy-value", node }));
  }
  const source = evaluate(flow, right, target);
  const isChained = !ts.isExpressionStatement(outermost(node).parent);
  connect(flow, right, source, target);
  // The value of an assignment is what was assigned, after any conversion.
  return isChained && !isEnumeration(leaf) && !isEnumeration(source.shape.leaf)
    ? source.shape
    : leaf
      ? { ...target.shape, leaf: { adt: leaf.adt, slot: leaf.slot } }
      : PLAIN;
}

export function assignToEvolving(flow: Flow, node: ts.Expression): Shape {
  const source = evaluate(flow, node);
  const adt = source.shape.leaf?.adt;
  const type = adt?.isNominal ? flow.checker.getBaseTypeOfLiteralType(source.type) : source.type;
  connect(flow, node, source, { type, shape: PLAIN, inferred: { isWidened: false } });
  return PLAIN;
}

/** `[a, b] = source` and `({ a } = source)`: there is no place for a conversion. */
export function destructure(flow: Flow, pattern: ts.Expression, source: Value): void {
  if (ts.isArrayLiteralExpression(pattern)) {
    pattern.elements.forEach((element, index) => {
      if (ts.isSpreadElement(element))
        destructure(
          flow,
          element.expression,
          flow.valueAt(element.expression, holding("element", elementOf(flow, source, element).shape)),
        );
      else if (!ts.isOmittedExpression(element)) destructure(flow, element, itemOf(flow, source, index, element));
    });
  } else if (ts.isObjectLiteralExpression(pattern)) {
    for (const property of pattern.properties) {
      const key = keyOf(property.name);
      const target = ts.isPropertyAssignment(property)
        ? property.initializer
        : ts.isShorthandPropertyAssignment(property)
          ? property.name
          : undefined;
      if (key !== undefined && target) destructure(flow, target, propertyOf(flow, source, key, property));
      else flow.escapes.escape(source, { id: "unknown-code", node: property });
      if (ts.isShorthandPropertyAssignment(property) && property.objectAssignmentInitializer)
        assign(flow, property.objectAssignmentInitializer, evaluate(flow, property.name));
      if (property.name && ts.isComputedPropertyName(property.name)) useAsWire(flow, property.name.expression);
    }
  } else if (isBinary(pattern, Kind.EqualsToken)) {
    destructure(flow, pattern.left, source);
    assign(flow, pattern.right, evaluate(flow, pattern.left));
  } else relate(flow, source, evaluate(flow, pattern), pattern);
}

function logical(flow: Flow, node: ts.BinaryExpression, expected: Value | undefined): Shape {
  const { left, right, operatorToken } = node;
  if (isTested(node) || ts.isExpressionStatement(outermost(node).parent) || expected?.shape.mode === "tested") {
    for (const operand of operandsOf(node, operatorToken.kind))
      test(flow, operand, evaluate(flow, operand, expected?.shape.mode === "tested" ? expected : undefined));
    return PLAIN;
  }
  const typeOf = (): ts.Type => flow.checker.getTypeAtLocation(node);
  const first = evaluate(flow, left, operatorToken.kind === Kind.BarBarToken ? expected : undefined);
  const { leaf } = first.shape;
  flow.generics.inspect(first.shape, "top", node);

  if (operatorToken.kind === Kind.BarBarToken) {
    const result = merge(flow, [left, right], typeOf, expected, { at: node }).shape;
    if (isEnumeration(result.leaf)) keepFalsiness(flow, node, first, result.leaf);
    return result;
  }
  // `a && b` is `b`, or a falsy `a`, which is passed on as the primitive that it was.
  if (isEnumeration(leaf)) flow.addSite({ kind: "and", node: left, leaf, type: first.type }, leaf);
  const second = evaluate(flow, right, expected);
  if (!second.shape.leaf) return second.shape.mode === "nothing" ? PLAIN : { ...second.shape, isMixed: true };
  const canBePrimitive =
    isUntyped(first.type) ||
    hasFlag(first.type, ts.TypeFlags.BooleanLike | ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike);
  if (!isEnumeration(second.shape.leaf)) {
    if (canBePrimitive) flow.graph.force(second.shape.leaf, { id: "mixed-type", node });
    return second.shape;
  }
  const result = flow.graph.fresh(second.shape.leaf.adt);
  connect(flow, right, second, new LazyValue({ leaf: result }, () => second.type));
  flow.graph.lateRules.push(
    () =>
      (isEnumeration(leaf) ? mayBeFalsy(leaf) : canBePrimitive) &&
      flow.graph.force(result, { id: "falsy-value", node }),
  );
  return { leaf: result };
}

/** `a || b`: a case is always truthy, so a sealed result needs `a` spelled out as a condition. */
function keepFalsiness(flow: Flow, node: ts.BinaryExpression, first: Value, result: Leaf): void {
  const { leaf } = first.shape;
  const canRepeat = leaf?.adt === result.adt && isReference(node.left) && !isBinary(node.parent, Kind.BarBarToken);
  if (canRepeat) flow.addSite({ kind: "or", node, leaf, type: first.type }, leaf);
  flow.graph.lateRules.push(() => {
    if (leaf ? !mayBeFalsy(leaf) : presentMembers(first.type).length === 0) return;
    if (canRepeat) flow.graph.implications.push([leaf, result, { id: "falsy-value", node }]);
    else flow.graph.force(result, { id: "falsy-value", node });
  });
}

function compare(flow: Flow, node: ts.BinaryExpression): Shape {
  const isLiteral = (side: ts.Expression): boolean => literalValue(skipParentheses(side)) !== undefined;
  const [first, second] = isLiteral(node.left) ? [node.right, node.left] : [node.left, node.right];
  const one = evaluate(flow, first);
  const other = evaluate(flow, second, isEnumeration(one.shape.leaf) ? one : undefined);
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
    flow.addSite({ kind: "compare", node, left: a, right: b }, a, b);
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

export function visitSwitch(flow: Flow, node: ts.SwitchStatement): void {
  const subject = evaluate(flow, node.expression);
  const { leaf } = subject.shape;
  const labels = node.caseBlock.clauses.filter(ts.isCaseClause).map((clause) => clause.expression);
  const leaves = labels.map((label) => evaluate(flow, label, isEnumeration(leaf) ? subject : undefined).shape.leaf);
  if (
    isEnumeration(leaf) &&
    leaf.adt.kind === "enumeration" &&
    leaves.every((one) => one?.isConstant && one.adt === leaf.adt)
  ) {
    for (const one of leaves) flow.graph.unify(leaf, one!, { id: "shared-container", node });
    flow.addSite({ kind: "switch", node, leaf }, leaf);
    return;
  }
  // `x?.value` cannot tell null from undefined, and does not narrow `x` for a `default`.
  const absent = labels.filter(isNullish);
  if (isEnumeration(leaf) && absent.length > 0) {
    const takesNull =
      absent.some((label) => label.kind === Kind.NullKeyword) ||
      hasFlag(subject.type, ts.TypeFlags.Null) ||
      node.caseBlock.clauses.some(ts.isDefaultClause);
    flow.graph.lateRules.push(
      () => (takesNull || liesOf(leaf) & Lie.null) && flow.graph.force(leaf, { id: "mixed-type", node }),
    );
  }
  useAsWire(flow, node.expression, "loose", subject);
  for (const label of labels) useAsWire(flow, label);
}
