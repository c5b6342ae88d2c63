import { append, cached, closure } from "../../model/maps.ts";
import { type Graph, Lie, type Slot, liesOf } from "./graph.ts";

/** What one conversion costs. A smaller pull only breaks ties. */
export const CONVERSION = 10;

/** Seals every annotated slot that may be, then places the others so that the fewest conversions remain. */
export function solve(graph: Graph): void {
  spreadLies(graph);
  for (const rule of graph.lateRules) rule();
  spreadWire(graph);

  const roots = graph.slots.filter((slot) => slot.root === slot);
  const isFree = (slot: Slot): boolean => !slot.cause && !slot.isAnnotated;
  for (const slot of roots) slot.isSealed = slot.isAnnotated && !slot.cause;

  const pulls = new Map(roots.filter(isFree).map((slot) => [slot, slot.pull]));
  const links = new Map<Slot, Slot[]>();
  for (const [from, to] of [...graph.copies, ...graph.meetings]) {
    const [a, b] = [from.slot.root, to.slot.root];
    for (const [one, other] of a === b
      ? []
      : ([
          [a, b],
          [b, a],
        ] as const)) {
      if (!isFree(one)) continue;
      if (isFree(other)) append(links, one, other);
      else pulls.set(one, pulls.get(one)! + (other.isSealed ? CONVERSION : -CONVERSION));
    }
  }
  // What must follow a free slot into wire keeps that slot sealed.
  for (const [first, second] of graph.implications) {
    const slot = first.slot.root;
    if (isFree(slot) && !second.slot.root.cause) pulls.set(slot, Number.MAX_SAFE_INTEGER);
  }

  const seen = new Set<Slot>();
  for (const slot of pulls.keys()) {
    if (seen.has(slot)) continue;
    const component = closure([slot], (one) => links.get(one) ?? []);
    for (const one of component) seen.add(one);
    for (const sealed of minimumCut(component, links, pulls)) sealed.isSealed = true;
  }
}

function spreadLies(graph: Graph): void {
  type Passing = (lies: number) => number;
  const targets = new Map<Slot, [Slot, Passing][]>();
  function link(edges: Graph["copies"], passing: Passing): void {
    for (const [from, to, dropped = Lie.none] of edges) {
      const passed: Passing = (lies) => passing(lies) & ~dropped;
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

/** The smallest set to seal at the least cost: what the pull towards sealed still reaches after a maximum flow. */
function minimumCut(slots: Set<Slot>, links: Map<Slot, Slot[]>, pulls: Map<Slot, number>): Iterable<Slot> {
  const capacity = new Map<Slot, Map<Slot, number>>();
  const change = (from: Slot, to: Slot, amount: number): void => {
    const row = cached(capacity, from, () => new Map<Slot, number>());
    row.set(to, (row.get(to) ?? 0) + amount);
  };
  for (const slot of slots) for (const other of links.get(slot) ?? []) change(slot, other, CONVERSION);

  for (;;) {
    const cameFrom = new Map<Slot, Slot | undefined>();
    for (const slot of slots) if (pulls.get(slot)! > 0) cameFrom.set(slot, undefined);
    for (const slot of cameFrom.keys()) {
      for (const [other, left] of capacity.get(slot) ?? [])
        if (left > 0 && !cameFrom.has(other)) cameFrom.set(other, slot);
    }
    const ends = [...cameFrom.keys()].filter((slot) => pulls.get(slot)! < 0);
    if (ends.length === 0) return cameFrom.keys();

    for (const end of ends) {
      const steps: [Slot, Slot][] = [];
      let start = end;
      for (let before = cameFrom.get(start); before; before = cameFrom.get(start)) {
        steps.push([before, start]);
        start = before;
      }
      const amount = steps.reduce(
        (most, [from, to]) => Math.min(most, capacity.get(from)!.get(to)!),
        Math.min(pulls.get(start)!, -pulls.get(end)!),
      );
      for (const [from, to] of steps) {
        change(from, to, -amount);
        change(to, from, amount);
      }
      pulls.set(start, pulls.get(start)! - amount);
      pulls.set(end, pulls.get(end)! + amount);
    }
  }
}
