// Whether an ADT's migration is worth its diff.
import type { Analysis } from "../flow/analysis.ts";
import type { Cause } from "../flow/graph/causes.ts";
import type { Leaf, Slot } from "../flow/graph/graph.ts";
import { fieldCount } from "../flow/graph/layout.ts";
import type { Solution } from "../flow/graph/solve.ts";
import { type Adt, type AdtCase, nameOf } from "../model/adt.ts";
import { groupBy } from "../model/maps.ts";
import { keep } from "../model/reasons.ts";
import { byPlace } from "../model/syntax.ts";
import type { Tally } from "./tally.ts";

const CONVERSIONS_PER_SLOT = 3;
/** Where this share of the slots is sealed, the conversions are at the edges of the model and not all through it. */
const MOSTLY_SEALED = { share: 0.75, conversionsPerSlot: 4 };
/** A first try has few slots to weigh against the conversions at its edges. */
const SMALL_PROGRAM = { characters: 30_000, allowance: 10 };

/** Fields inside a variant's own fields, and the depth to which they count. */
const NESTED_FIELDS = { most: 40, depth: 5 };

/** An annotated slot that would cost more than it gains stays wire, also when a later step solves again. */
export function unworthySlots({ sites }: Analysis, weighed: Solution): [Leaf, Cause][] {
  const unworthy = new Map<Slot, [Leaf, Cause]>();
  for (const site of sites.all) {
    if (site.kind !== "mention" || weighed.isSealed(site.leaf) || weighed.isForced(site.leaf)) continue;
    const { root } = site.leaf.slot;
    if (root.isAnnotated && !unworthy.has(root)) unworthy.set(root, [site.leaf, { id: "not-worth", node: site.node }]);
  }
  return [...unworthy.values()];
}

export function judge(flow: Analysis, adt: Adt, tally: Tally, isEager: boolean): void {
  const { slots, sealed, conversions, burden } = tally;
  const { project } = flow;
  const large = isEager ? undefined : adt.cases.find((one) => hasLargePayload(flow, one));
  const blockers = [
    ...groupBy(
      slots.flatMap(({ blockers }) =>
        blockers("nearest")
          .slice(0, 1)
          .filter(({ id }) => id !== "not-worth")
          .map(({ node }) => node),
      ),
      (node) => node,
    ),
  ]
    .toSorted((a, b) => b[1].length - a[1].length || byPlace(a[0], b[0]))
    .map(([node]) => node);
  const place = blockers[0] ?? adt.roots[0].statement;
  const second = blockers[1] && `, also for ${project.placeOf(blockers[1])}`;
  const allowance = project.characters < SMALL_PROGRAM.characters ? SMALL_PROGRAM.allowance : 0;
  const perSlot =
    sealed >= MOSTLY_SEALED.share * slots.length ? MOSTLY_SEALED.conversionsPerSlot : CONVERSIONS_PER_SLOT;
  if (slots.length === 0) keep(adt, "mostly-wire", place, "it has no annotated slots");
  else if (sealed === 0) keep(adt, "mostly-wire", place, `0 of ${slots.length} slots of ${nameOf(adt)}${second ?? ""}`);
  else if (large) keep(adt, "large-payload", large.node);
  else if (!isEager && burden > allowance + perSlot * sealed)
    keep(
      adt,
      "many-conversions",
      place,
      `${conversions} conversions for ${sealed} of ${slots.length} slots${second ?? ""}`,
    );
}

function hasLargePayload({ payloads }: Analysis, one: AdtCase): boolean {
  const layout = payloads.get(one);
  const most = NESTED_FIELDS.most + (layout?.parts[0]?.fields.size ?? 0);
  return layout !== undefined && fieldCount(layout, NESTED_FIELDS.depth, most) > most;
}
