import { ts } from "../../../model/compiler.ts";
import { isUntyped } from "../../../model/types.ts";
import { PLAIN, type Shape, holding } from "../../graph/shape.ts";
import { awaitedShape, join } from "../../types/combine.ts";
import { argumentsOf, elementOf } from "../../types/elements.ts";
import { objectMembers } from "../../types/members.ts";
import type { WalkContext } from "../context.ts";
import type { Handler, Invocation } from "./handler.ts";

/** `Promise.all`, and `race` or `any`, which settle to one of the items. */
export function combinator(keepsAll: boolean): Handler {
  return (flow, node, [promises]) => {
    if (!promises) return undefined;
    const source = flow.evaluate(promises);
    const result = flow.checker.getAwaitedType(flow.typeAt(node));
    // One untyped runner, such as a timeout, makes the winner untyped.
    if (!keepsAll && result && isUntyped(result)) flow.escapes.escape(source, { id: "unknown-code", node });
    const positions = [...(source.shape.bindings ?? [])].filter(([key]) => typeof key === "number");
    const items = (positions.length > 0 ? positions : [["element", elementOf(flow, source, node).shape] as const]).map(
      ([key, shape]) => [key, awaitedShape(flow, shape, node)] as const,
    );
    return holding(
      "awaited",
      keepsAll
        ? { bindings: new Map(items) }
        : join(
            flow,
            items.map(([, shape]) => shape),
            node,
          ),
    );
  };
}

export function settlesAll(flow: WalkContext, node: Invocation, args: readonly ts.Expression[]): Shape | undefined {
  const results = flow.checker.getAwaitedType(flow.typeAt(node))?.getNumberIndexType();
  const [key] = (results ? objectMembers(flow, results) : []).flatMap((type) =>
    argumentsOf(flow, { type, shape: PLAIN }),
  );
  const all = key && combinator(true)(flow, node, args, undefined)?.bindings?.get("awaited")?.bindings;
  return all && holding("awaited", { bindings: new Map([...all].map(([at, shape]) => [at, holding(key.key, shape)])) });
}
