import { ts } from "../../model/compiler.ts";
import { append } from "../../model/maps.ts";
import type { Graph, Slot } from "./graph.ts";

/** For each wire slot, the places that share it with the slot that its cause forced, in order. */
export function pathsToCauses({ merges, forced }: Graph): (slot: Slot) => ts.Node[] {
  const neighbours = new Map<Slot, [Slot, ts.Node][]>();
  for (const [a, b, node] of merges) {
    append(neighbours, a, [b, node]);
    append(neighbours, b, [a, node]);
  }
  const next = new Map<Slot, [Slot, ts.Node] | undefined>();
  for (const [slot, cause] of forced) if (slot.root.cause === cause) next.set(slot, undefined);
  for (const slot of next.keys())
    for (const [other, node] of neighbours.get(slot) ?? []) if (!next.has(other)) next.set(other, [slot, node]);
  return (slot) => {
    const path = new Set<ts.Node>();
    for (let step = next.get(slot); step; step = next.get(step[0])) path.add(step[1]);
    return [...path];
  };
}
