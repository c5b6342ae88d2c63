import { Cost } from "../../graph/costs.ts";
import { type Layout, leavesNear } from "../../graph/layout.ts";
import type { TypeContext } from "../../types/context.ts";

/** A slot that nobody annotated stays wire rather than cause a copy. Fields that share a slot share the one copy. */
export function cross(flow: TypeContext, layout: Layout): void {
  const leaves = new Map(leavesNear(layout, 2).map((leaf) => [leaf.slot.root, leaf]));
  for (const leaf of leaves.values()) flow.graph.pull(leaf, -Cost.heavy);
}
