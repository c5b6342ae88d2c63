// An object that changes its tag would have to change its class.
import { ts } from "../../model/compiler.ts";
import { keep } from "../../model/reasons.ts";
import { accessedKey, skipAssertions } from "../../model/syntax.ts";
import { literalsOf } from "../../model/types.ts";
import type { Value } from "../graph/shape.ts";
import type { RuleContext } from "../rules/context.ts";
import { apparent, objectMembers } from "../types/members.ts";

/** `target` is assigned to or deleted, perhaps through a cast, a wider type or a type parameter. */
export function noteWrite(flow: RuleContext, target: ts.AccessExpression): void {
  if (flow.candidates.variantTags.size === 0) return;
  const names = namesOf(flow, target);
  const tags = [...flow.candidates.variantTags].filter((tag) => !names || names.includes(tag!));
  if (tags.length === 0) return;
  for (const owner of new Set([target.expression, skipAssertions(target.expression)])) {
    const { type, shape } = flow.evaluate(owner);
    for (const tag of tags) {
      flow.generics.watch(shape, `retags ${tag}`, ({ shape: { leaf } }) => {
        if (leaf?.adt.tag === tag) flow.graph.force(leaf, { id: "inspected-generic", node: target });
      });
      if (names) flow.agenda.later(() => keepBehind(flow, type, tag!, target));
    }
  }
}

/** `Object.assign(target, ...sources)` */
export function noteAssign(
  flow: RuleContext,
  { shape: { leaf } }: Value,
  sources: readonly Value[],
  node: ts.Node,
): void {
  const tag = leaf?.adt.tag;
  if (tag === undefined) return;
  const types = sources.flatMap(({ type }) => objectMembers(flow, type));
  if (types.some((type) => type.getProperty(tag) ?? type.getStringIndexType()))
    flow.graph.force(leaf, { id: "plain-object", node });
}

/** The names that an access may reach, or undefined for any. */
function namesOf(flow: RuleContext, node: ts.AccessExpression): string[] | undefined {
  const key = accessedKey(node);
  if (key !== undefined || !ts.isElementAccessExpression(node)) return key === undefined ? undefined : [key];
  const type = apparent(flow, flow.evaluate(node.argumentExpression).type);
  return type.flags & ts.TypeFlags.NumberLike ? [] : literalsOf(flow.checker, type)?.map(String);
}

function keepBehind(flow: RuleContext, owner: ts.Type, tag: string, node: ts.Node): void {
  const visit = ({ type }: Pick<Value, "type">): void => {
    const fields: readonly (ts.Node | undefined)[] = type.getProperty(tag)?.declarations ?? [];
    for (const adt of fields.length > 0 ? flow.candidates.adts : []) {
      if (adt.tag === tag && adt.cases.some((one) => fields.includes(one.variant?.tagType.parent)))
        keep(adt, "unsupported-variant", node, "its tag is assigned to");
    }
  };
  for (const type of objectMembers(flow, owner)) {
    visit({ type });
    flow.hidden.search(type, { id: `retagged ${tag}`, visit });
  }
}
