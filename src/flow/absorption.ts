// A union with `any` or `unknown` in it is untyped as a whole, so its other members become untyped data.
import { ts } from "../model/compiler.ts";
import { cached, isDefined } from "../model/maps.ts";
import { findAll, isAccess, outermost } from "../model/syntax.ts";
import { isUntyped } from "../model/types.ts";
import type { Call } from "./calls.ts";
import { argumentsOf } from "./elements.ts";
import { evaluate } from "./expressions.ts";
import type { Flow } from "./flow.ts";
import { objectMembers } from "./members.ts";
import { type Key, type Shape, type Value, bound } from "./shape.ts";

/** The compiler joins the types of `values` in one position. */
export function absorb(flow: Flow, values: readonly Value[], node: ts.Node): void {
  if (values.length < 2 || !values.some(({ type }) => isUntyped(type))) return;
  for (const value of values.filter(({ type }) => !isUntyped(type)))
    flow.escapes.escape(value, { id: "unknown-code", node });
}

/** A tuple is used as an array, whose element is any of its items. */
export function absorbItems(flow: Flow, tuple: Value, node: ts.Node): void {
  if (!flow.checker.isTupleType(tuple.type)) return;
  const items = argumentsOf(flow, tuple).map(({ value }) => value);
  absorb(flow, items, node);
}

/** A result such as the `Promise<T | R>` of `catch`. `types` are the arguments of the callee's own type parameters. */
export function absorbResult(
  flow: Flow,
  node: Call,
  declaration: ts.SignatureDeclaration,
  callee: Shape,
  types: readonly ts.Type[],
): void {
  const unions = parameterUnions(flow, declaration);
  if (unions.length === 0 || isDiscarded(node)) return;
  const receiver =
    ts.isCallExpression(node) && isAccess(node.expression) ? evaluate(flow, node.expression.expression) : undefined;
  const typeOf = new Map<Key, ts.Type | undefined>([
    ...(receiver ? objectMembers(flow, receiver.type) : [])
      .flatMap((type) => argumentsOf(flow, { type, shape: callee }))
      .map(({ key, value }) => [key, value.type] as const),
    ...(declaration.typeParameters ?? []).map((one, index) => [flow.generics.keyOf(one), types[index]] as const),
  ]);
  for (const keys of unions) {
    const values = keys.map((key) => typeOf.get(key) && { type: typeOf.get(key)!, shape: bound(callee, key) });
    absorb(flow, values.filter(isDefined), node);
  }
}

const unionsByDeclaration = new WeakMap<ts.Node, Key[][]>();

/** The type parameters that stand side by side in a union of the declared result. */
function parameterUnions(flow: Flow, declaration: ts.SignatureDeclaration): Key[][] {
  const keysIn = (member: ts.TypeNode): Key[] => {
    const symbol = ts.isTypeReferenceNode(member) ? flow.checker.getSymbolAtLocation(member.typeName) : undefined;
    return (symbol?.declarations ?? [])
      .filter(ts.isTypeParameterDeclaration)
      .slice(0, 1)
      .map((one) => flow.generics.keyOf(one));
  };
  return cached(unionsByDeclaration, declaration, () =>
    (declaration.type ? findAll(declaration.type, ts.isUnionTypeNode) : [])
      .map((union) => union.types.flatMap(keysIn))
      .filter((keys) => keys.length > 1),
  );
}

function isDiscarded(node: ts.Node): boolean {
  const { parent } = outermost(node);
  return ts.isAwaitExpression(parent)
    ? isDiscarded(parent)
    : ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}
