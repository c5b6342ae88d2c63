// What a collection, a promise or another generic type holds.
import { ts } from "../../model/compiler.ts";
import { isReferenceType, isUntyped } from "../../model/types.ts";
import { FOREIGN, type Key, LazyValue, PLAIN, type Value, bound } from "../graph/shape.ts";
import { awaitedShape, join } from "./combine.ts";
import type { TypeContext } from "./context.ts";
import { keyFor } from "./generics.ts";
import { apparent, entryOf, foreignValue, memberOf, objectMembers, propertyOf, throughConstraint } from "./members.ts";
import { resultOf } from "./signatures.ts";

/** The type arguments of a generic class or interface. */
export function argumentsOf(flow: TypeContext, { type, shape }: Value): { key: Key; value: Value }[] {
  if (!isReferenceType(type)) return [];
  const types = flow.checker.getTypeArguments(type);
  const isTuple = flow.checker.isTupleType(type);
  return (type.target.typeParameters ?? []).map((parameter, index) => {
    const key = !isTuple ? keyFor(parameter.symbol) : shape.bindings?.has(index) ? index : "element";
    return { key, value: { type: types[index] ?? flow.checker.getAnyType(), shape: bound(shape, key) } };
  });
}

/** The argument that plays a role in a standard collection. */
export function roleOf(flow: TypeContext, value: Value, role: Key): Value | undefined {
  return flow.checker.isTupleType(value.type)
    ? undefined
    : argumentsOf(flow, value).find(({ key }) => key === role)?.value;
}

/** What iterating over a value yields. */
export function elementOf(flow: TypeContext, iterable: Value, node: ts.Node): Value {
  const shape = throughConstraint(flow, iterable, node);
  const elements = objectMembers(flow, iterable.type).map((type): Value => {
    const value = { type, shape };
    const direct =
      roleOf(flow, value, "element") ?? (flow.checker.isTupleType(type) ? entryOf(flow, value, node) : undefined);
    if (direct) return direct;
    const method = type.getProperties().find(({ escapedName }) => /^__@(async)?iterator@/i.test(String(escapedName)));
    const source = method && memberOf(flow, value, method, node);
    const [signature] = source?.type.getCallSignatures() ?? [];
    const yielded = source && signature && roleOf(flow, resultOf(flow, source.shape, signature, node), "element");
    const indexed = yielded ?? (method ? undefined : entryOf(flow, value, node));
    if (!indexed) flow.escapes.escape(value, { id: "unknown-code", node });
    return indexed ?? { type: flow.checker.getAnyType(), shape: FOREIGN };
  });
  const [first] = elements;
  if (!first) return { type: isUntyped(iterable.type) ? iterable.type : flow.checker.getStringType(), shape: PLAIN };
  if (elements.length === 1) return first;
  return {
    type: apparent(flow, iterable.type).getNonNullableType().getNumberIndexType() ?? first.type,
    shape: join(
      flow,
      elements.map((element) => element.shape),
      node,
    ),
  };
}

/** The item at a position of a tuple or any other iterable. */
export function itemOf(flow: TypeContext, iterable: Value, index: number, node: ts.Node): Value {
  const types = objectMembers(flow, iterable.type);
  const isTuple = types.length > 0 && types.every((type) => flow.checker.isTupleType(type));
  return isTuple ? propertyOf(flow, iterable, String(index), node) : elementOf(flow, iterable, node);
}

export function isThenable(flow: TypeContext, type: ts.Type): boolean {
  return objectMembers(flow, type).some((member) => member.getProperty("then") !== undefined);
}

export function awaitedOf(flow: TypeContext, value: Value, node: ts.Node): Value {
  const typeOf = (): ts.Type => flow.checker.getAwaitedType(value.type) ?? value.type;
  const { shape } = value;
  const isUnusual = (type: ts.Type): boolean =>
    type.getProperty("then") !== undefined && !roleOf(flow, { type, shape }, "awaited");
  if (shape.mode === "revived" || shape.bindings?.has("awaited") || !objectMembers(flow, value.type).some(isUnusual))
    return new LazyValue(awaitedShape(flow, shape, node), typeOf, value.inferred);
  flow.escapes.escape(propertyOf(flow, value, "then", node), { id: "implicit-call", node });
  return foreignValue(flow, typeOf(), node);
}
