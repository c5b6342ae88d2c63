import { ts } from "../../../model/compiler.ts";
import { groupBy } from "../../../model/maps.ts";
import { isAccess, isConstAssertion, keyOf, outermost } from "../../../model/syntax.ts";
import { isUntyped } from "../../../model/types.ts";
import { PLAIN, type Shape, type Value, holding, isBare, isPending } from "../../graph/shape.ts";
import { assign, useAsWire } from "../../rules/connect.ts";
import { relate } from "../../rules/relate.ts";
import { elementOf, itemOf } from "../../types/elements.ts";
import { objectMembers } from "../../types/members.ts";
import type { WalkContext } from "../context.ts";
import { fill, foreignPosition, isUnknownCode, takesTypeOf } from "./literal-positions.ts";
import { merge } from "./merge.ts";

export function arrayShape(flow: WalkContext, node: ts.ArrayLiteralExpression, expected: Value | undefined): Shape {
  const own = flow.valueAt(node, PLAIN);
  const wanted = takesTypeOf(node, expected) ? expected.type.getNonNullableType() : undefined;
  const isTyped = wanted && flow.checker.isArrayType(wanted) && !isUntyped(wanted.getNumberIndexType()!);
  if (isTyped && (expected?.shape.bindings || node.elements.length > 0)) flow.knownTypes.set(node, wanted);
  const isTuple = flow.checker.isTupleType(own.type) && !node.elements.some(ts.isSpreadElement);
  const lists =
    expected && !isUnknownCode(expected)
      ? objectMembers(flow, expected.type).filter(
          (type) => type.getNumberIndexType() || /Iterable|Set/.test(type.symbol?.name ?? ""),
        )
      : [];
  const listType = lists.length > 1 ? lists.find((type) => flow.checker.isTypeAssignableTo(own.type, type)) : lists[0];
  const hasContext =
    listType && !expected!.shape.params && (listType !== own.type || expected!.shape.bindings || isTyped);
  const context = hasContext ? { type: listType, shape: expected!.shape } : undefined;

  if (isTuple) {
    const shapes = node.elements.map((element, index) => {
      const typeOf = (): ts.Type => flow.checker.getTypeArguments(own.type as ts.TypeReference)[index] ?? own.type;
      return fill(
        flow,
        element,
        typeOf,
        isUnknownCode(expected) ? foreignPosition(expected, typeOf) : context && itemOf(flow, context, index, element),
      );
    });
    return { bindings: new Map(shapes.map((shape, index) => [index, shape])) };
  }

  const typeOf = (): ts.Type => own.type.getNumberIndexType() ?? own.type;
  const element = isUnknownCode(expected)
    ? foreignPosition(expected, typeOf)
    : context && elementOf(flow, context, node);
  const spreads = node.elements
    .filter(ts.isSpreadElement)
    .map((spread) =>
      elementOf(flow, useAsWire(flow, spread.expression, "throws", flow.evaluate(spread.expression, context)), spread),
    );
  const items = node.elements.filter((item) => !ts.isSpreadElement(item));
  const isSettled = element && !isPending(element.shape) && element.shape.mode !== "nothing";
  const saysMore = ({ shape, type }: Value): boolean =>
    Boolean(shape.leaf ?? shape.bindings) || shape.mode === "foreign" || !isUntyped(type);
  if (isSettled && (items.length === 0 || saysMore(element))) {
    for (const item of items) assign(flow, item, element);
    for (const spread of spreads) relate(flow, spread, element, node);
    return holding("element", element.shape.mode === "foreign" ? PLAIN : element.shape);
  }
  const merged = merge(flow, items, typeOf, element, {
    at: node,
    widens: !isOnlyIterated(flow, node),
    shared: spreads,
  }).shape;
  relateLookAlikes(flow, items);
  return holding("element", merged.mode === "nothing" && ts.isVariableDeclaration(node.parent) ? PLAIN : merged);
}

/** Once it has widened their fields, the compiler keeps only one of the types of literals that have the same keys. */
function relateLookAlikes(flow: WalkContext, items: readonly ts.Expression[]): void {
  const literals = items.filter(ts.isObjectLiteralExpression);
  const fieldOf = (property: ts.Node): Shape => flow.shapes.get(property) ?? PLAIN;
  const holdsSlots = literals.some(({ properties }) => properties.some((one) => !isBare(fieldOf(one))));
  const keysOf = ({ properties }: ts.ObjectLiteralExpression): string =>
    JSON.stringify(properties.map(({ name }) => keyOf(name)).toSorted());
  for (const [first, ...others] of holdsSlots ? groupBy(literals, keysOf).values() : []) {
    for (const other of others) relate(flow, flow.evaluate(other), flow.evaluate(first!), other);
  }
}

/** An array that is only walked over, its items handed on, needs no wider type than that of its items. */
function isOnlyIterated(flow: WalkContext, node: ts.Expression): boolean {
  const { parent } = outermost(node);
  if (isConstAssertion(parent)) return true;
  if (isAccess(parent) && ts.isCallExpression(parent.parent))
    return (
      /\.(map|forEach|join)$/.test(parent.getText().slice(-9)) &&
      parent.parent.arguments.every((one) => !ts.isFunctionLike(one))
    );
  const variable =
    ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)
      ? parent.initializer.declarations[0]?.name
      : undefined;
  if (!variable || !ts.isIdentifier(variable)) return false;
  const uses = flow.project.index.identifiersIn(parent, variable.text).filter((one) => one !== variable);
  return uses.every((use) => ts.isCallExpression(use.parent) || ts.isTemplateSpan(use.parent) || isAccess(use.parent));
}
