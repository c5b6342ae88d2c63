import { ts } from "../model/compiler.ts";
import { groupBy } from "../model/maps.ts";
import { isAccess, isConstAssertion, keyOf, outermost } from "../model/syntax.ts";
import { isUntyped } from "../model/types.ts";
import { noteOverwritten } from "./absence.ts";
import { mixesFreshData } from "./boundaries.ts";
import { joinBindings } from "./combine.ts";
import { assign, connect, useAsWire } from "./connect.ts";
import { construct } from "./construction.ts";
import { elementOf, itemOf } from "./elements.ts";
import { evaluate } from "./expressions.ts";
import type { Flow } from "./flow.ts";
import { functionShape } from "./functions.ts";
import { mixIntoGenerics } from "./generic-members.ts";
import { isEnumeration } from "./graph.ts";
import { entryOf, indexedBy, memberOf, objectMembers } from "./members.ts";
import { inferredShape, merge } from "./merge.ts";
import { relate } from "./relate.ts";
import { type Shape, type Value, FOREIGN, holding, isBare, isPending, LazyValue, PLAIN, withoutLeaf } from "./shape.ts";
import { pairAccessors } from "./statements.ts";

function isUnknownCode(expected: Value | undefined): boolean {
  return expected !== undefined && (expected.shape.mode === "foreign" || isUntyped(expected.type));
}

/** Lets an expression fill a position of a literal, and returns the position's shape. */
function fill(flow: Flow, node: ts.Expression, typeOf: () => ts.Type, expected: Value | undefined): Shape {
  const isUsable =
    expected && !isPending(expected.shape) && expected.shape.mode !== "nothing" && expected.shape.mode !== "tested";
  if (isUsable) {
    assign(flow, node, expected);
    // Where only the context is wider, as `unknown` is, the literal's own type still has the value's slots.
    const own = evaluate(flow, node).shape;
    return expected.shape.leaf || isEnumeration(own.leaf) || own.mode === "nothing" ? expected.shape : own;
  }
  const source = evaluate(flow, node, expected);
  // A wire value gets a slot here too, so that the literal can later be shared with a sealed type.
  const adt =
    !source.shape.leaf && !source.shape.params && (ts.isIdentifier(node) || isAccess(node) || ts.isCallExpression(node))
      ? flow.enumOf(source.type)
      : undefined;
  const shape = adt ? { leaf: flow.graph.fresh(adt) } : inferredShape(flow, source, typeOf);
  if (source.shape.leaf || adt) connect(flow, node, source, new LazyValue(shape, typeOf, { isWidened: false }));
  return shape;
}

function foreignPosition(expected: Value | undefined, typeOf: () => ts.Type): Value {
  return new LazyValue(FOREIGN, typeOf, expected?.inferred && { isWidened: false });
}

export function objectShape(flow: Flow, node: ts.ObjectLiteralExpression, expected: Value | undefined): Shape {
  const { checker } = flow;
  const own = flow.valueAt(node, PLAIN);
  const candidates = expected && !isUnknownCode(expected) ? objectMembers(flow, expected.type) : [];
  const fitting =
    candidates.length > 1 ? candidates.filter((type) => checker.isTypeAssignableTo(own.type, type)) : candidates;
  const contexts = (fitting.length > 0 ? fitting : candidates).map((type) => ({ type, shape: expected!.shape }));

  function expectedFor(
    property: ts.ObjectLiteralElementLike,
    key: string | undefined,
    keyType: ts.Type | undefined,
    typeOf: () => ts.Type,
  ): Value | undefined {
    const early = flow.shapes.get(property);
    if (early) return new LazyValue(early, typeOf);
    if (isUnknownCode(expected) || key === "__proto__") return foreignPosition(expected, typeOf);
    for (const context of contexts) {
      const symbol = key === undefined ? undefined : checker.getPropertyOfType(context.type, key);
      if (symbol?.declarations?.includes(property)) return undefined;
      const named =
        keyType?.isStringLiteral() || keyType?.isNumberLiteral()
          ? checker.getPropertyOfType(context.type, String(keyType.value))
          : symbol;
      const found = named ? memberOf(flow, context, named, property) : entryOf(flow, context, property);
      if (found) return found;
      if (keyType && context.shape.bindings?.has("entry"))
        return new LazyValue(indexedBy(flow, context, keyType, property), typeOf);
    }
    return undefined;
  }

  const copied = node.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
  const takesData = copied.length > 0 && !expected?.shape.leaf && mixesFreshData(flow, node, copied, expected);
  const inner: Shape[] = [flow.generics.captured(node)];
  const spreads: Value[] = [];
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property) && takesData) {
      assign(flow, property.expression, expected);
      continue;
    }
    if (ts.isSpreadAssignment(property)) {
      const source = useAsWire(
        flow,
        property.expression,
        "exact",
        evaluate(flow, property.expression, expected && withoutLeaf(expected)),
      );
      spreads.push(source);
      inner.push(source.shape);
      if (property !== node.properties[0]) noteOverwritten(flow, own, source, property);
      continue;
    }
    const { name } = property;
    const keyType = ts.isComputedPropertyName(name) ? useAsWire(flow, name.expression).type : undefined;
    const typeOf = (): ts.Type => {
      const symbol = own.type.getProperties().find((one) => one.valueDeclaration === property);
      return symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(property);
    };
    const wanted = expectedFor(property, keyOf(name), keyType, typeOf) ?? likelyField(flow, property, typeOf);
    if (ts.isMethodDeclaration(property) || ts.isAccessor(property)) {
      if (ts.isSetAccessor(property)) flow.finishers.push(() => pairAccessors(flow, property));
      functionShape(flow, property, ts.isMethodDeclaration(property) ? wanted : undefined);
      continue;
    }
    const shape = fill(flow, ts.isPropertyAssignment(property) ? property.initializer : property.name, typeOf, wanted);
    flow.shapes.set(property, shape);
    if (keyType && !keyType.isLiteral() && !(keyType.flags & ts.TypeFlags.UniqueESSymbol))
      inner.push(holding("entry", shape));
  }
  if (takesData) return (flow.knownTypes.set(node, expected.type), expected.shape);
  if (spreads.length > 0) mixIntoGenerics(flow, spreads, fieldKeys(flow, node), node);
  const params = inner.flatMap((shape) => shape.params ?? []);
  return {
    leaf: construct(flow, node, own, expected),
    bindings: joinBindings(flow, inner, node),
    params: params.length > 0 ? params : undefined,
  };
}

/**
 * `{ status: "idle" as const }` has no context, but may later be shared with a type whose `status` is sealed. It gets a
 * slot of its own, which stays wire unless that happens.
 */
function likelyField(flow: Flow, property: ts.ObjectLiteralElementLike, typeOf: () => ts.Type): Value | undefined {
  const adts =
    ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property)
      ? flow.fieldAdts.get(keyOf(property.name) ?? "")
      : undefined;
  const adt = adts?.find((one) => flow.casesIn(one, typeOf())?.length);
  if (!adt) return undefined;
  const leaf = flow.graph.fresh(adt);
  flow.graph.pull(leaf, -1);
  return { type: typeOf(), shape: { leaf } };
}

function fieldKeys(flow: Flow, { properties }: ts.ObjectLiteralExpression): (string | ts.Type)[] {
  return properties.flatMap(({ name }) => {
    if (!name) return [];
    return ts.isComputedPropertyName(name) ? evaluate(flow, name.expression).type : (keyOf(name) ?? []);
  });
}

export function arrayShape(flow: Flow, node: ts.ArrayLiteralExpression, expected: Value | undefined): Shape {
  const own = flow.valueAt(node, PLAIN);
  const isTuple = flow.checker.isTupleType(own.type) && !node.elements.some(ts.isSpreadElement);
  const lists =
    expected && !isUnknownCode(expected)
      ? objectMembers(flow, expected.type).filter(
          (type) => type.getNumberIndexType() || /Iterable|Set/.test(type.symbol?.name ?? ""),
        )
      : [];
  const listType = lists.length > 1 ? lists.find((type) => flow.checker.isTypeAssignableTo(own.type, type)) : lists[0];
  const hasContext = listType && !expected!.shape.params && (listType !== own.type || expected!.shape.bindings);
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
      elementOf(flow, useAsWire(flow, spread.expression, "throws", evaluate(flow, spread.expression, context)), spread),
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
function relateLookAlikes(flow: Flow, items: readonly ts.Expression[]): void {
  const literals = items.filter(ts.isObjectLiteralExpression);
  const fieldOf = (property: ts.Node): Shape => flow.shapes.get(property) ?? PLAIN;
  const holdsSlots = literals.some(({ properties }) => properties.some((one) => !isBare(fieldOf(one))));
  const keysOf = ({ properties }: ts.ObjectLiteralExpression): string =>
    JSON.stringify(properties.map(({ name }) => keyOf(name)).toSorted());
  for (const [first, ...others] of holdsSlots ? groupBy(literals, keysOf).values() : []) {
    for (const other of others) relate(flow, evaluate(flow, other), evaluate(flow, first!), other);
  }
}

/** An array that is only walked over, its items handed on, needs no wider type than that of its items. */
function isOnlyIterated(flow: Flow, node: ts.Expression): boolean {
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
