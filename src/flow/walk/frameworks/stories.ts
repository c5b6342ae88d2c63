import { ts } from "../../../model/compiler.ts";
import { findAll, keyOf } from "../../../model/syntax.ts";
import { isEnumeration } from "../../graph/graph.ts";
import { PLAIN } from "../../graph/shape.ts";
import { isKnown, memberOf, objectMembers } from "../../types/members.ts";
import { parameterOf } from "../../types/signatures.ts";
import type { WalkContext } from "../context.ts";

/** Storybook makes a control for each prop of a story's component, and that of an enumeration sets plain values. */
export function keepControlled(flow: WalkContext, story: ts.Symbol, node: ts.Node): void {
  const literal = findAll(node, ts.isObjectLiteralExpression)[0];
  const named = literal?.properties.filter(ts.isPropertyAssignment).find(({ name }) => keyOf(name) === "component");
  const { type, shape } = named
    ? flow.evaluate(named.initializer)
    : { type: flow.checker.getTypeOfSymbol(story), shape: PLAIN };
  for (const signature of type.getCallSignatures().filter(({ declaration }) => isKnown(flow, declaration))) {
    const props = parameterOf(flow, shape, signature, 0, node);
    for (const one of props ? objectMembers(flow, props.type) : [])
      for (const prop of one
        .getProperties()
        .filter(({ declarations }) => declarations?.every((at) => flow.project.isOwn(at)))) {
        const { leaf } = memberOf(flow, { type: one, shape: props!.shape }, prop, node).shape;
        if (isEnumeration(leaf)) flow.graph.force(leaf, { id: "unseen-user", node });
      }
  }
}
