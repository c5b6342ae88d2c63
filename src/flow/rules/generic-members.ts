// Generic code that reaches some members of its type argument, and leaves the others sealed.
import { ts } from "../../model/compiler.ts";
import type { Call } from "../../model/syntax.ts";
import { isUntyped, literalsOf } from "../../model/types.ts";
import { Lie } from "../graph/graph.ts";
import type { Shape, Value } from "../graph/shape.ts";
import { keyFor } from "../types/generics.ts";
import { isOpenConstraint, memberOf, objectMembers } from "../types/members.ts";
import { resultOf } from "../types/signatures.ts";
import { taint } from "../types/tainting.ts";
import { carryFields, exposeMember } from "./claims.ts";
import type { RuleContext } from "./context.ts";
import { noteGenericRest } from "./unlisted.ts";

/** `row[key]` and `T[K]` reach the members that the callers name. False if those cannot be told. */
export function exposeKeyed(flow: RuleContext, owner: Value, key: ts.Type, node: ts.Node): boolean {
  const expose = (type: ts.Type): boolean => {
    const names = literalsOf(flow.checker, type);
    for (const name of names ?? []) exposeMember(flow, owner, String(name), node);
    return names !== undefined;
  };
  if (expose(key)) return true;
  const declarer = key.isTypeParameter()
    ? key.symbol.declarations?.find(ts.isTypeParameterDeclaration)?.parent
    : undefined;
  if (!declarer || !(ts.isFunctionLike(declarer) || ts.isClassLike(declarer))) return false;
  flow.generics.watch({ params: [keyFor(key.symbol)] }, node, ({ type, shape }) => {
    const isHandedOn = shape.params && type.isTypeParameter();
    if (!isHandedOn && !expose(type)) flow.escapes.escape(owner, { id: "inspected-generic", node }, "indexed");
  });
  return true;
}

/**
 * A spread or `Object.assign` mixes `sources` and the fields `keys` into an object that is typed as each source.
 * A field that the constraint of a generic source does not list can overwrite one of the type argument's.
 */
export function mixIntoGenerics(flow: RuleContext, sources: Value[], keys: (string | ts.Type)[], node: ts.Node): void {
  const generic = sources.filter(({ shape }) => shape.params);
  if (generic.length === 0) return;
  const others = sources.filter(({ shape }) => !shape.params);
  const types = others.flatMap(({ type }) => objectMembers(flow, type));
  const given = [...keys, ...types.flatMap((type) => type.getProperties().map(({ name }) => name))];
  const isOpen =
    new Set(generic.flatMap(({ shape }) => shape.params)).size > 1 ||
    others.some(({ type }) => isUntyped(type) || type.flags & ts.TypeFlags.NonPrimitive) ||
    types.some((type) => type.getStringIndexType());
  for (const source of generic) {
    if (isOpen) flow.generics.inspect(source.shape, "deep", node);
    // The copy of a variant is a plain object.
    flow.generics.watch(source.shape, "copy", ({ shape }) =>
      flow.graph.force(shape.leaf, { id: "plain-object", node }),
    );
    const isListed = (name: string): boolean => objectMembers(flow, source.type).some((type) => type.getProperty(name));
    for (const key of given) {
      if (typeof key !== "string") {
        if (!exposeKeyed(flow, source, key, node)) flow.generics.inspect(source.shape, "deep", node);
      } else if (!isListed(key)) exposeMember(flow, source, key, node);
    }
  }
  for (const patch of generic.slice(1)) noteGenericOverwrite(flow, patch, node);
}

/** `const { id, ...rest } = source` copies every other field, whether or not the type `rest` lists it. */
export function noteRest(flow: RuleContext, source: Value, rest: ts.Type, node: ts.Node): void {
  mixIntoGenerics(flow, [source], [], node);
  noteGenericRest(flow, source, node);
  for (const type of objectMembers(flow, rest)) carryFields(flow, type, source);
}

/** `{ ...row, ...patch }` with a `Partial<T>` can do the same to any field of the type argument. */
export function noteGenericOverwrite(flow: RuleContext, patch: Value, node: ts.Node): void {
  if (patch.type.isTypeParameter() || flow.project.optionsOf(node.getSourceFile()).exactOptionalPropertyTypes) return;
  flow.generics.watch(patch.shape, "overwrite", ({ type, shape }) =>
    flow.agenda.later(() => {
      for (const owner of objectMembers(flow, type))
        for (const field of owner.getProperties())
          taint(flow, memberOf(flow, { type: owner, shape }, field, node).shape, Lie.undefined);
    }),
  );
}

const RESULTS = Symbol("results");

/** `F extends (...args: any[]) => any` lets generic code call a function with anything, and do anything with the result. */
export function callThroughConstraint(
  flow: RuleContext,
  node: Call,
  { params }: Shape,
  { declaration }: ts.Signature,
  list: Value | undefined,
): void {
  if (!params || !declaration || !ts.isTypeNode(declaration) || !isOpenConstraint(declaration)) return;
  const isOwnList = list?.shape.params?.every((key) => params.includes(key)) ?? false;
  if (!isOwnList) return flow.generics.inspect({ params }, "deep", node);
  if (ts.isExpressionStatement(node.parent) || !isUntyped(flow.typeAt(node))) return;
  flow.generics.watch({ params }, RESULTS, (callee) =>
    flow.agenda.later(() => {
      const signatures = objectMembers(flow, callee.type).flatMap((one) => one.getCallSignatures());
      // With no signature it is a map of functions, and the call was to one of its members.
      const results =
        signatures.length > 0 ? signatures.map((one) => resultOf(flow, callee.shape, one, node)) : [callee];
      for (const result of results) flow.escapes.escape(result, { id: "unknown-code", node });
    }),
  );
}
