import { ts } from "../../model/compiler.ts";
import { append, cached, closure, compareText, groupBy } from "../../model/maps.ts";
import type { WireId } from "../../model/reasons.ts";
import { byPlace } from "../../model/syntax.ts";
import { type Cause, Junction, Relay, type Way } from "./causes.ts";
import type { Constraints, Leaf, Slot } from "./graph.ts";
import type { Solution } from "./solve.ts";

/** One place that keeps a slot wire. */
export interface Blocker {
  id: WireId;
  node: ts.Node;
  way: Way | undefined;
  trail: Trail;
}

export type Extent = "nearest" | "share" | "all";

/** A step of the search from a slot towards its causes. */
interface Trail {
  cause: Cause;
  /** The slot that the search left from, among those that are merged. */
  slot: Slot;
  /** The id that a step on the way gave to all behind it. */
  id: WireId | undefined;
  before: Trail | undefined;
}

/** The steps that the searches of all slots may take together, and the fewest that one gets. */
const STEPS = { all: 4_000_000, fewest: 500 };

/** Traces the wire slots of a solution to all their causes. */
export class Explanation {
  private readonly solution: Solution;
  private readonly forces: Map<Slot, [Leaf, Cause][]>;
  private readonly leaders: Map<Slot, [Leaf, Leaf, Cause][]>;
  private readonly blockers = new Map<number, Map<Slot, Blocker[]>>();
  private readonly share: number;
  private readonly places = new Map<Junction, ts.Node[]>();
  private neighbours: Map<Slot, [Slot, ts.Node][]> | undefined;

  constructor(solution: Solution) {
    this.solution = solution;
    this.forces = groupBy(solution.forced, ([{ slot }]) => slot.root);
    this.share = Math.max(
      STEPS.fewest,
      STEPS.all / [...this.forces.keys()].filter(({ isAnnotated }) => isAnnotated).length,
    );
    this.leaders = groupBy(
      solution.implications.filter(([leader]) => solution.isForced(leader)),
      ([, follower]) => follower.slot.root,
    );
  }

  /**
   * Those that no answer can clear come first, and then the order is that of the places. Where every slot reaches most
   * of a huge program, each gets its share of the steps, and so its nearest causes.
   */
  blockersOf({ slot }: Leaf, extent: Extent = "share"): readonly Blocker[] {
    const steps = { nearest: STEPS.fewest, share: this.share, all: Infinity }[extent];
    const known = cached(this.blockers, steps, () => new Map<Slot, Blocker[]>());
    return cached(known, slot.root, () => this.search(slot.root, steps).toSorted(byWeight));
  }

  /** The places that share a slot with the one that a blocker forces, in order. */
  sharedOnWay({ slot }: Leaf, { trail }: Blocker): ts.Node[] {
    this.neighbours ??= neighboursIn(this.solution.constraints);
    const steps = new Map<Slot, [Slot, ts.Node] | undefined>([[trail.slot, undefined]]);
    for (const one of steps.keys()) {
      if (steps.has(slot)) break;
      for (const [other, node] of this.neighbours.get(one) ?? []) if (!steps.has(other)) steps.set(other, [one, node]);
    }
    const path = new Set<ts.Node>();
    for (let step = steps.get(slot); step; step = steps.get(step[0])) path.add(step[1]);
    return [...path];
  }

  private search(root: Slot, steps: number): Blocker[] {
    const trails: Trail[] = [];
    const starts = new Map<Slot, Trail | undefined>([[root, undefined]]);
    for (const [one, before] of starts) {
      for (const [{ slot }, cause] of this.forces.get(one) ?? [])
        trails.push({ cause, slot: before?.slot ?? slot, id: before?.id, before });
      for (const [leader, { slot }, cause] of this.leaders.get(one) ?? [])
        if (!starts.has(leader.slot.root))
          starts.set(leader.slot.root, { cause, slot: before?.slot ?? slot, id: before?.id ?? cause.id, before });
    }
    const seen = new Set<Cause>();
    const found = new Map<ts.Node, Blocker[]>();
    let left = steps;
    const isSpent = (): boolean => left-- <= 0 && found.size > 0;
    for (const trail of trails) {
      const { cause, slot } = trail;
      if (isSpent()) break;
      if (seen.has(cause)) continue;
      seen.add(cause);
      if (cause instanceof Relay) {
        const id = trail.id ?? cause.renames;
        for (const source of trails.length > steps && found.size > 0 ? [] : cause.sources)
          if (!seen.has(source)) trails.push({ cause: source, slot, id, before: trail });
        continue;
      }
      const { way } = cause;
      const id = trail.id ?? cause.id;
      for (const node of this.placesOf(cause)) {
        if (isSpent()) break;
        const isKnown = found.get(node)?.some((one) => one.way === way && one.id === id);
        if (!isKnown && !(way && this.solution.isAnswered(node, way))) append(found, node, { id, node, way, trail });
      }
    }
    return [...found.values()].flat();
  }

  private placesOf({ node, places }: Cause): readonly ts.Node[] {
    if (!places) return [node];
    return cached(this.places, places, () => {
      const sources = closure<ts.Node | Junction>([places], (one) => (one instanceof Junction ? one.sources : []));
      return [...sources].filter((one): one is ts.Node => !(one instanceof Junction));
    });
  }
}

/** The types and declarations that lead from the slot to the blocker's place, the nearest first. */
export function passedOnWay({ trail }: Blocker): (ts.Type | ts.Node)[] {
  const passed: (ts.Type | ts.Node)[] = [];
  for (let step: Trail | undefined = trail; step; step = step.before)
    if (step.cause instanceof Relay && step.cause.through) passed.unshift(step.cause.through);
  return passed;
}

function neighboursIn({ merges }: Constraints): Map<Slot, [Slot, ts.Node][]> {
  const neighbours = new Map<Slot, [Slot, ts.Node][]>();
  for (const [a, b, node] of merges) {
    append(neighbours, a, [b, node]);
    append(neighbours, b, [a, node]);
  }
  return neighbours;
}

function byWeight(a: Blocker, b: Blocker): number {
  const weightOf = ({ id, way }: Blocker): number => (id === "not-worth" ? 2 : way ? 1 : 0);
  return weightOf(a) - weightOf(b) || byPlace(a.node, b.node) || compareText(a.id, b.id);
}
