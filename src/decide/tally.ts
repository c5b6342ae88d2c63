import type { Analysis } from "../flow/analysis.ts";
import type { Leaf } from "../flow/graph/graph.ts";
import type { Site, SiteOf } from "../flow/graph/sites.ts";
import type { Adt } from "../model/adt.ts";
import { cached } from "../model/maps.ts";
import type { Cause } from "../model/reasons.ts";
import { literalValue } from "../model/syntax.ts";

/** How an ADT would fare. */
export interface Tally {
  /** Its annotated slots, each with what keeps it wire. */
  slots: { site: SiteOf<"mention">; cause: Cause | undefined }[];
  sealed: number;
  conversions: number;
}

export function emptyTally(): Tally {
  return { slots: [], sealed: 0, conversions: 0 };
}

export function tallies(flow: Analysis): Map<Adt, Tally> {
  const found = new Map<Adt, Tally>();
  for (const site of flow.sites.all) {
    for (const leaf of convertedAt(site)) cached(found, leaf.adt, emptyTally).conversions++;
    if (site.kind !== "mention" || !site.isSlot) continue;
    const tally = cached(found, site.leaf.adt, emptyTally);
    tally.slots.push({ site, cause: site.leaf.slot.root.cause });
    tally.sealed += Number(site.leaf.slot.root.isSealed);
  }
  return found;
}

/** The leaves that a site converts. */
function convertedAt(site: Site): Leaf[] {
  const isSealed = (leaf: Leaf | undefined): leaf is Leaf => leaf?.slot.root.isSealed ?? false;
  if (site.kind === "member") return isSealed(site.leaf) || literalValue(site.node) !== undefined ? [] : [site.leaf];
  if (site.kind === "elements") return [site.leaf].filter(isSealed);
  if (site.kind !== "copy" && site.kind !== "compare") return [];
  const ends = (site.kind === "copy" ? [site.from, site.to] : [site.left, site.right]).filter(isSealed);
  return ends.length === 2 && ends[0]!.adt === ends[1]!.adt ? [] : ends;
}
