import { lintsOf } from "../../../load/linters.ts";
import { ts } from "../../../model/compiler.ts";
import {
  isAssignment,
  isBinary,
  isEquality,
  isGuard,
  isReference,
  isTested,
  isUpdate,
  keyOf,
  literalValue,
  operandsOf,
  outermost,
} from "../../../model/syntax.ts";
import { hasFlag, isUntyped, presentMembers } from "../../../model/types.ts";
import { type Leaf, Lie, type Lies, isEnumeration } from "../../graph/graph.ts";
import { FOREIGN, LazyValue, PLAIN, type Shape, type Value, holding, withoutLeaf } from "../../graph/shape.ts";
import { noteCleared } from "../../lies/absence.ts";
import { noteLacking, withShortCircuit } from "../../lies/missing-values.ts";
import { assign, connect, handToUnknown, test, useAsWire } from "../../rules/connect.ts";
import { noteRest } from "../../rules/generic-members.ts";
import { relate } from "../../rules/relate.ts";
import { elementOf, itemOf } from "../../types/elements.ts";
import { propertyOf } from "../../types/members.ts";
import { taint } from "../../types/tainting.ts";
import type { WalkContext } from "../context.ts";
import { compare } from "./comparisons.ts";
import { flagsShape } from "./flags.ts";
import { visitIn } from "./guards.ts";
import { merge } from "./merge.ts";
import { isEvolving } from "./reads.ts";
import { literalShape } from "./references.ts";

const { SyntaxKind: Kind } = ts;

export function unaryShape(
  flow: WalkContext,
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

function useAsNumber(flow: WalkContext, node: ts.Expression): void {
  useAsWire(flow, node);
  flow.narrowing.tolerate(node);
}

function updateInPlace(flow: WalkContext, target: ts.Expression, node: ts.Node): void {
  const { shape } = flow.evaluate(target);
  flow.graph.force(shape.leaf, { id: "updated-in-place", node });
  // A counter runs past the members, and the compiler knows that it is any number.
  if (shape.leaf?.adt.isNominal && shape.leaf.adt.cases.every(({ value }) => typeof value === "number"))
    shape.leaf.slot.root.isWidened = true;
  flow.generics.inspect(shape, "top", node);
}

/** A case prints as its value did, so text needs no conversion. */
export function textShape(flow: WalkContext, node: ts.Expression): Shape {
  const { leaf } = flow.evaluate(node).shape;
  const isLinted =
    isEnumeration(leaf) &&
    !ts.isCallExpression(node.parent) &&
    lintsOf(flow.project.repository, node.getSourceFile().fileName).wantsPrimitivesInText;
  if (isLinted) useAsWire(flow, node);
  flow.narrowing.tolerate(node);
  return PLAIN;
}

export function binaryShape(flow: WalkContext, node: ts.BinaryExpression, expected: Value | undefined): Shape {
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
      flow.evaluate(left);
      return flow.evaluate(right, expected).shape;
    case Kind.QuestionQuestionToken:
      return withFallback(flow, node, expected);
    case Kind.BarBarToken:
    case Kind.AmpersandAmpersandToken:
      return logical(flow, node, expected);
    case Kind.PlusToken:
      return sum(flow, node);
    case Kind.InKeyword:
      visitIn(flow, node);
      return PLAIN;
    default:
      if (isAssignment(node)) updateInPlace(flow, left, node);
      else useAsNumber(flow, left);
      useAsNumber(flow, right);
      return PLAIN;
  }
}

function sum(flow: WalkContext, node: ts.BinaryExpression): Shape {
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

function assignment(flow: WalkContext, node: ts.BinaryExpression): Shape {
  const { left, right, operatorToken } = node;
  if (ts.isArrayLiteralExpression(left) || ts.isObjectLiteralExpression(left)) {
    const source = flow.evaluate(right);
    destructure(flow, left, source);
    return source.shape;
  }
  const target = flow.evaluate(left);
  const holder = ts.isElementAccessExpression(left) ? left.expression : left;
  if (!target.shape.leaf && isEvolving(flow, holder)) return assignToEvolving(flow, right);
  const { leaf } = target.shape;
  if (operatorToken.kind === Kind.BarBarEqualsToken || operatorToken.kind === Kind.AmpersandAmpersandEqualsToken) {
    flow.generics.inspect(target.shape, "top", node);
    if (isEnumeration(leaf)) flow.graph.forceIf((lies) => lies.mayBeFalsy(leaf), leaf, { id: "falsy-value", node });
  }
  const source = flow.evaluate(right, target);
  const isChained = !ts.isExpressionStatement(outermost(node).parent);
  connect(flow, right, source, target);
  noteCleared(flow, node, source, target);
  // The value of an assignment is what was assigned, after any conversion.
  return isChained && !isEnumeration(leaf) && !isEnumeration(source.shape.leaf)
    ? source.shape
    : leaf
      ? { ...target.shape, leaf: { adt: leaf.adt, slot: leaf.slot } }
      : PLAIN;
}

export function assignToEvolving(flow: WalkContext, node: ts.Expression): Shape {
  const source = flow.evaluate(node);
  const adt = source.shape.leaf?.adt;
  const type = adt?.isNominal ? flow.checker.getBaseTypeOfLiteralType(source.type) : source.type;
  connect(flow, node, source, { type, shape: PLAIN, inferred: { isWidened: false } });
  return PLAIN;
}

/** `[a, b] = source` and `({ a } = source)`: there is no place for a conversion. */
export function destructure(flow: WalkContext, pattern: ts.Expression, source: Value): void {
  if (ts.isArrayLiteralExpression(pattern)) {
    pattern.elements.forEach((element, index) => {
      if (ts.isSpreadElement(element))
        destructure(
          flow,
          element.expression,
          flow.valueAt(element.expression, holding("element", elementOf(flow, source, element).shape)),
        );
      else if (!ts.isOmittedExpression(element)) {
        const item = itemOf(flow, source, index, element);
        if (!flow.checker.isTupleType(source.type)) noteUnfilled(flow, element);
        destructure(flow, element, item);
      }
    });
  } else if (ts.isObjectLiteralExpression(pattern)) {
    for (const property of pattern.properties) {
      const key = keyOf(property.name);
      const target = ts.isPropertyAssignment(property)
        ? property.initializer
        : ts.isShorthandPropertyAssignment(property)
          ? property.name
          : undefined;
      if (key !== undefined && target && !source.type.getProperty(key)) noteUnfilled(flow, target);
      if (key !== undefined && target) destructure(flow, target, propertyOf(flow, source, key, property));
      else if (ts.isSpreadAssignment(property)) {
        noteRest(flow, source, flow.typeAt(property.expression), property);
        destructure(flow, property.expression, withoutLeaf(source));
      } else flow.escapes.escape(source, { id: "unknown-code", node: property });
      if (ts.isShorthandPropertyAssignment(property) && property.objectAssignmentInitializer)
        assign(flow, property.objectAssignmentInitializer, flow.evaluate(property.name));
      if (property.name && ts.isComputedPropertyName(property.name)) useAsWire(flow, property.name.expression);
    }
  } else if (isBinary(pattern, Kind.EqualsToken)) {
    destructure(flow, pattern.left, source);
    assign(flow, pattern.right, flow.evaluate(pattern.left));
  } else relate(flow, source, flow.evaluate(pattern), pattern);
}

/** The source may have nothing for this target of a destructuring. */
function noteUnfilled(flow: WalkContext, target: ts.Expression): void {
  if (isReference(target) || ts.isElementAccessExpression(target))
    taint(flow, flow.evaluate(target).shape, Lie.undefined);
}

function withFallback(flow: WalkContext, node: ts.BinaryExpression, expected: Value | undefined): Shape {
  const typeOf = (): ts.Type => flow.checker.getTypeAtLocation(node);
  const result = merge(flow, [node.left, node.right], typeOf, expected, { at: node });
  if (ts.isObjectLiteralExpression(node.right)) noteLacking(flow, result, flow.evaluate(node.right).type, node);
  return result.shape;
}

function logical(flow: WalkContext, node: ts.BinaryExpression, expected: Value | undefined): Shape {
  const { left, right, operatorToken } = node;
  if (isTested(node) || ts.isExpressionStatement(outermost(node).parent) || expected?.shape.mode === "tested") {
    for (const operand of operandsOf(node, operatorToken.kind))
      test(flow, operand, flow.evaluate(operand, expected?.shape.mode === "tested" ? expected : undefined));
    return PLAIN;
  }
  const typeOf = (): ts.Type => flow.checker.getTypeAtLocation(node);
  const first = flow.evaluate(left, operatorToken.kind === Kind.BarBarToken ? expected : undefined);
  const { leaf } = first.shape;
  flow.generics.inspect(first.shape, "top", node);

  if (operatorToken.kind === Kind.BarBarToken) {
    const result = withFallback(flow, node, expected);
    if (isEnumeration(result.leaf)) keepFalsiness(flow, node, first, result.leaf);
    return result;
  }
  // `a && b` is `b`, or a falsy `a`, which is passed on as the primitive that it was.
  if (isEnumeration(leaf)) flow.sites.add({ kind: "and", node: left, leaf, type: first.type }, leaf);
  if (first.type.flags & ts.TypeFlags.Any && isUntyped(typeOf())) return (handToUnknown(flow, right), FOREIGN);
  const second = flow.evaluate(right, expected);
  if (!second.shape.leaf) return second.shape.mode === "nothing" ? PLAIN : { ...second.shape, isMixed: true };
  const canBePrimitive =
    isUntyped(first.type) ||
    hasFlag(first.type, ts.TypeFlags.BooleanLike | ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike);
  if (!isEnumeration(second.shape.leaf)) {
    // A variant is truthy, as its object was.
    if (isGuard(node)) return PLAIN;
    if (canBePrimitive) flow.graph.force(second.shape.leaf, { id: "mixed-type", node });
    return withShortCircuit(flow, second.shape, node, Lie.absent);
  }
  const result = flow.graph.fresh(second.shape.leaf.adt);
  connect(flow, right, second, new LazyValue({ leaf: result }, () => second.type));
  flow.graph.forceIf((lies) => (isEnumeration(leaf) ? lies.mayBeFalsy(leaf) : canBePrimitive), result, {
    id: "falsy-value",
    node,
  });
  return withShortCircuit(flow, { leaf: result }, node, Lie.absent);
}

/** `a || b`: a case is always truthy, so a sealed result needs `a` spelled out as a condition. */
function keepFalsiness(flow: WalkContext, node: ts.BinaryExpression, first: Value, result: Leaf): void {
  const { leaf } = first.shape;
  const canRepeat = leaf?.adt === result.adt && isReference(node.left) && !isBinary(node.parent, Kind.BarBarToken);
  if (canRepeat) flow.sites.add({ kind: "or", node, leaf, type: first.type }, leaf);
  const mayBeFalsy = (lies: Lies): boolean => (leaf ? lies.mayBeFalsy(leaf) : presentMembers(first.type).length > 0);
  flow.graph.forceIf(mayBeFalsy, result, { id: "falsy-value", node }, canRepeat ? leaf : undefined);
}
