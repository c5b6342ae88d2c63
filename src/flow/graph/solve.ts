import { append } from "../../model/maps.ts";
import { Cost } from "./costs.ts";
import { type Graph, type Leaf, Lie, type Slot, liesOf, mayBeFalsy } from "./graph.ts";
import { Cut } from "./minimum-cut.ts";

const BINDING = 2 ** 40;

/**
 * Decides every slot by one minimum cut. An annotated slot is sealed unless something forbids that; with `isWeighed`,
 * only if that is worth the conversions.
 */
export function solve(graph: Graph, isWeighed: (slot: Slot) => boolean = () => false): void {
  spreadLies(graph);
  for (const rule of graph.lateRules) rule();
  spreadWire(graph);

  const isFree = (slot: Slot): boolean => !slot.cause && (!slot.isAnnotated || isWeighed(slot));
  const cut = new Cut<Slot>();
  for (const slot of graph.slots.filter((one) => one.root === one)) {
    slot.isSealed = !slot.cause && !isFree(slot);
    if (isFree(slot)) cut.pull(slot, slot.pull);
  }
  /** It costs `amount` if the first is sealed and the second is not. */
  function link({ slot: { root: first } }: Leaf, { slot: { root: second } }: Leaf, amount: number): void {
    if (first === second) return;
    if (isFree(first) && isFree(second)) cut.link(first, second, amount);
    else if (isFree(first) && !second.isSealed) cut.pull(first, -amount);
    else if (isFree(second) && first.isSealed) cut.pull(second, amount);
  }
  for (const [from, to] of graph.copies) {
    link(from, to, liesOf(from) & Lie.null ? Cost.heavy : Cost.light);
    link(to, from, Cost.heavy);
  }
  for (const [a, b] of graph.meetings) {
    link(a, b, Cost.light);
    link(b, a, Cost.light);
  }
  for (const [first, second] of graph.implications) link(second, first, BINDING);
  for (const leaf of graph.tests) if (mayBeFalsy(leaf) && isFree(leaf.slot.root)) cut.pull(leaf.slot.root, -Cost.light);
  for (const slot of cut.firstSide()) slot.isSealed = true;
}

function spreadLies(graph: Graph): void {
  type Passing = (lies: number) => number;
  const targets = new Map<Slot, [Slot, Passing][]>();
  function link(edges: Graph["copies"], passing: Passing): void {
    for (const [from, to, dropped = Lie.none] of edges) {
      const passed: Passing = (lies) => passing(lies & ~(from.ruledOut ?? Lie.none)) & ~dropped;
      to.slot.root.lies |= passed(liesOf(from));
      append(targets, from.slot.root, [to.slot.root, passed]);
    }
  }
  link(graph.copies, (lies) => lies);
  link(graph.gaps, (lies) => (lies ? Lie.undefined : Lie.none));
  const pending = [...targets.keys()];
  for (let slot = pending.pop(); slot; slot = pending.pop()) {
    for (const [target, passing] of targets.get(slot) ?? []) {
      const lies = target.lies | passing(slot.lies);
      if (lies === target.lies) continue;
      target.lies = lies;
      pending.push(target);
    }
  }
}

function spreadWire(graph: Graph): void {
  const followers = new Map<Slot, Graph["implications"]>();
  for (const implication of graph.implications) append(followers, implication[0].slot.root, implication);
  const wire = new Set([...followers.keys()].filter((slot) => slot.cause));
  for (const slot of wire) {
    for (const [, follower, cause] of followers.get(slot) ?? []) {
      follower.slot.root.cause ??= cause;
      wire.add(follower.slot.root);
    }
  }
}
