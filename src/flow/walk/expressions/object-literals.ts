import { ts } from "../../../model/compiler.ts";
import { isReference, isSpelledOut, keyOf } from "../../../model/syntax.ts";
import { isDeclaredAs, isUntyped, presentMembers } from "../../../model/types.ts";
import { FOREIGN, LazyValue, PLAIN, type Shape, type Value, holding, withoutLeaf } from "../../graph/shape.ts";
import { noteOverwritten } from "../../lies/absence.ts";
import { noteOverwrites } from "../../lies/overwrites.ts";
import { mixesFreshData, reviveAt } from "../../rules/boundaries.ts";
import { carryFields } from "../../rules/claims.ts";
import { assign, useAsWire } from "../../rules/connect.ts";
import { mixIntoGenerics } from "../../rules/generic-members.ts";
import { isInstantiated } from "../../rules/relate.ts";
import { joinBindings } from "../../types/combine.ts";
import { entryOf, indexedBy, isOwnType, memberOf, objectMembers } from "../../types/members.ts";
import { absorb } from "../../types/untyped-unions.ts";
import type { WalkContext } from "../context.ts";
import { functionShape } from "../statements/functions.ts";
import { pairAccessors } from "../statements/statements.ts";
import { construct, isDataOfEither } from "./construction.ts";
import { fill, foreignPosition, isUnknownCode, takesTypeOf } from "./literal-positions.ts";

export function objectShape(flow: WalkContext, node: ts.ObjectLiteralExpression, expected: Value | undefined): Shape {
  if (expected && isDataOfEither(flow, node, expected)) {
    typedShape(flow, node, { type: flow.checker.getUnknownType(), shape: FOREIGN });
    flow.knownTypes.set(node, expected.type);
    return reviveAt(flow, node, expected);
  }
  const copied = node.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
  if (!copied.some((source) => isUntyped(flow.typeAt(source)))) return typedShape(flow, node, expected);
  // One untyped spread makes the whole literal untyped.
  const isRevived = !expected?.shape.leaf && mixesFreshData(flow, node, copied, expected);
  const position = isRevived ? expected : { type: flow.checker.getUnknownType(), shape: FOREIGN };
  const own = flow.valueAt(node, PLAIN);
  const expectedFor = contextOf(flow, own, position);
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) assign(flow, property.expression, position);
    else visitField(flow, own, property, expectedFor);
  }
  if (isRevived) flow.knownTypes.set(node, position.type);
  return position.shape;
}

type Context = (
  property: ts.ObjectLiteralElementLike,
  key: string | undefined,
  keyType: ts.Type | undefined,
  typeOf: () => ts.Type,
) => Value | undefined;

/** Finds the position that each field of a literal is written for. */
function contextOf(flow: WalkContext, own: Value, expected: Value | undefined): Context {
  const { checker } = flow;
  const candidates = expected && !isUnknownCode(expected) ? objectMembers(flow, expected.type) : [];
  const fitting =
    candidates.length > 1 ? candidates.filter((type) => checker.isTypeAssignableTo(own.type, type)) : candidates;
  const contexts = (fitting.length > 0 ? fitting : candidates).map((type) => ({ type, shape: expected!.shape }));

  return (property, key, keyType, typeOf) => {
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
  };
}

function typedShape(flow: WalkContext, node: ts.ObjectLiteralExpression, expected: Value | undefined): Shape {
  const listed = takesTypeOf(node, expected) ? typeThatLists(flow, node, expected) : undefined;
  if (listed) flow.knownTypes.set(node, listed);
  const own = flow.valueAt(node, PLAIN);
  const expectedFor = contextOf(flow, own, expected);
  const inner: Shape[] = [flow.generics.captured(node)];
  const spreads: Value[] = [];
  const entries: Value[] = [];
  for (const property of node.properties) {
    if (!ts.isSpreadAssignment(property)) {
      const entry = visitField(flow, own, property, expectedFor);
      if (entry) inner.push(holding("entry", entry));
      if (entry && ts.isPropertyAssignment(property))
        entries.push({ type: flow.typeAt(property.initializer), shape: entry });
      continue;
    }
    const given = flow.evaluate(property.expression, expected && withoutLeaf(expected));
    const source = useAsWire(flow, property.expression, "exact", given);
    spreads.push(source);
    for (const type of objectMembers(flow, own.type)) carryFields(flow, type, source);
    inner.push(source.shape);
    if (property !== node.properties[0]) noteOverwritten(flow, own, source, property);
  }
  absorb(flow, entries, node);
  noteOverwrites(flow, node);
  if (spreads.length > 0) mixIntoGenerics(flow, spreads, fieldKeys(flow, node), node);
  const params = inner.flatMap((shape) => shape.params ?? []);
  return {
    leaf: construct(flow, node, own, expected),
    bindings: joinBindings(flow, inner, node),
    params: params.length > 0 ? params : undefined,
  };
}

/** The position's one type, if the literal has nothing else and lacks nothing that it demands. */
function typeThatLists(flow: WalkContext, node: ts.ObjectLiteralExpression, expected: Value): ts.Type | undefined {
  const [type, other] = presentMembers(expected.type);
  if (!type || other || expected.shape.bindings || !isSpelledOut(node) || !isOwnType(flow, type)) return undefined;
  if (!isDeclaredAs(type, ts.SymbolFlags.Interface | ts.SymbolFlags.TypeLiteral) || isInstantiated(type))
    return undefined;
  const keys = node.properties.map(({ name }) => keyOf(name));
  const isComplete = type
    .getProperties()
    .every(({ name, flags }) => flags & ts.SymbolFlags.Optional || keys.includes(name));
  return isComplete && keys.every((key) => key !== undefined && type.getProperty(key)) ? type : undefined;
}

/** Returns the field's shape if its key is not known, as it is then an entry of the literal. */
function visitField(
  flow: WalkContext,
  own: Value,
  property: Exclude<ts.ObjectLiteralElementLike, ts.SpreadAssignment>,
  expectedFor: Context,
): Shape | undefined {
  const { checker } = flow;
  const { name } = property;
  const keyType = ts.isComputedPropertyName(name) ? useAsWire(flow, name.expression).type : undefined;
  const typeOf = (): ts.Type => {
    const symbol = own.type.getProperties().find((one) => one.valueDeclaration === property);
    return symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(property);
  };
  const wanted = expectedFor(property, keyOf(name), keyType, typeOf) ?? likelyField(flow, property, typeOf);
  if (ts.isMethodDeclaration(property) || ts.isAccessor(property)) {
    if (ts.isSetAccessor(property)) flow.agenda.later(() => pairAccessors(flow, property));
    functionShape(flow, property, ts.isMethodDeclaration(property) ? wanted : undefined);
    return undefined;
  }
  const shape = fill(flow, ts.isPropertyAssignment(property) ? property.initializer : property.name, typeOf, wanted);
  flow.shapes.set(property, shape);
  return keyType && !keyType.isLiteral() && !(keyType.flags & ts.TypeFlags.UniqueESSymbol) ? shape : undefined;
}

/**
 * `{ status: "idle" as const }` has no context, but may later be shared with a type whose `status` is sealed. It gets a
 * slot of its own, which stays wire unless that happens.
 */
function likelyField(
  flow: WalkContext,
  property: ts.ObjectLiteralElementLike,
  typeOf: () => ts.Type,
): Value | undefined {
  if (!ts.isPropertyAssignment(property) && !ts.isShorthandPropertyAssignment(property)) return undefined;
  const adts = flow.candidates.fieldAdts.get(keyOf(property.name) ?? "");
  // Two unions may have the same values. A variable says which is meant.
  const written = ts.isPropertyAssignment(property) ? property.initializer : property.name;
  const named = adts && isReference(written) ? flow.evaluate(written).shape.leaf?.adt : undefined;
  const adt = adts?.find((one) => (named ?? one) === one && flow.candidates.casesIn(one, typeOf())?.length);
  if (!adt) return undefined;
  const leaf = flow.graph.fresh(adt);
  flow.graph.pull(leaf, -1);
  return { type: typeOf(), shape: { leaf } };
}

function fieldKeys(flow: WalkContext, { properties }: ts.ObjectLiteralExpression): (string | ts.Type)[] {
  return properties.flatMap(({ name }) => {
    if (!name) return [];
    return ts.isComputedPropertyName(name) ? flow.evaluate(name.expression).type : (keyOf(name) ?? []);
  });
}
