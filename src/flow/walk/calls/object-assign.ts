// `Object.assign` stores the fields of its sources in its target, which its type does not tell.
import { ts } from "../../../model/compiler.ts";
import { isUntyped } from "../../../model/types.ts";
import { isEnumeration } from "../../graph/graph.ts";
import { LazyValue, type Shape, type Value } from "../../graph/shape.ts";
import { noteMerged } from "../../lies/overwrites.ts";
import { readsMember } from "../../lies/prototypes.ts";
import { noteAssign } from "../../lies/retagging.ts";
import { carryFields } from "../../rules/claims.ts";
import { mixIntoGenerics } from "../../rules/generic-members.ts";
import { relateMembers } from "../../rules/structure.ts";
import { joinBindings } from "../../types/combine.ts";
import { objectMembers } from "../../types/members.ts";
import type { WalkContext } from "../context.ts";
import type { Invocation } from "./handler.ts";

export function assignsObjects(
  flow: WalkContext,
  node: Invocation,
  [first, ...sources]: readonly ts.Expression[],
  expected: Value | undefined,
): Shape | undefined {
  if (!first) return undefined;
  const target = flow.evaluate(first);
  // A mixin's methods have an untyped hold of every instance.
  if (readsMember(first, "prototype")) flow.escapes.escape(target, { id: "unknown-code", node });
  const isEmpty = ts.isObjectLiteralExpression(first) && first.properties.length === 0;
  const partial = new LazyValue({ bindings: target.shape.bindings }, () => target.type);
  const values = sources.map((source) =>
    flow.evaluate(
      source,
      isEmpty ? expected && new LazyValue({ bindings: expected.shape.bindings }, () => expected.type) : partial,
    ),
  );
  for (const { shape } of values.filter((value) => isEnumeration(value.shape.leaf)))
    flow.graph.force(shape.leaf, { id: "unknown-code", node });
  if (isEmpty && values.some(({ type }) => isUntyped(type)))
    for (const value of values) flow.escapes.escape(value, { id: "unknown-code", node });
  noteAssign(flow, target, values, node);
  if (isEmpty) noteMerged(flow, values, node);
  const copies = [...(isEmpty ? [] : [target.type]), flow.typeAt(node)].flatMap((type) => objectMembers(flow, type));
  for (const value of values) for (const type of copies) carryFields(flow, type, value);
  const isPatch = ({ shape }: Value): boolean =>
    shape.params?.every((key) => target.shape.params?.includes(key)) ?? false;
  for (const value of isEmpty ? [] : values.filter((one) => !isPatch(one))) {
    if (objectMembers(flow, value.type).length === 0 || objectMembers(flow, target.type).length === 0) {
      for (const one of [value, target]) flow.escapes.escape(one, { id: "unknown-code", node });
    }
    for (const from of objectMembers(flow, value.type)) {
      for (const to of objectMembers(flow, target.type))
        relateMembers(flow, { type: from, shape: value.shape }, { type: to, shape: target.shape }, node);
    }
  }
  if (isEmpty || target.shape.params) mixIntoGenerics(flow, isEmpty ? values : [target, ...values], [], node);
  else for (const value of values) flow.generics.inspect(value.shape, "deep", node);
  return {
    ...target.shape,
    mode: undefined,
    bindings: joinBindings(flow, [target.shape, ...values.map((value) => value.shape)], node),
  };
}
