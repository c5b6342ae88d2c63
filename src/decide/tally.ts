import type { Analysis } from "../flow/analysis.ts";
import { type Blocker, Explanation, type Extent } from "../flow/graph/explanation.ts";
import { type Leaf, Lie } from "../flow/graph/graph.ts";
import { leavesOf } from "../flow/graph/layout.ts";
import type { Site, SiteOf } from "../flow/graph/sites.ts";
import type { Solution } from "../flow/graph/solve.ts";
import type { Adt } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { cached, isDefined } from "../model/maps.ts";
import { keyOf, literalValue } from "../model/syntax.ts";
import { isTestFile } from "../model/test-files.ts";

/** How an ADT would fare. */
export interface Tally {
  /** Its annotated slots, each with what keeps it wire. Tracing that is work, so it waits until it is asked for. */
  slots: {
    site: SiteOf<"mention">;
    isSealed: boolean;
    blockers: (extent?: Extent) => readonly Blocker[];
    explanation: () => Explanation;
  }[];
  sealed: number;
  conversions: number;
  /** What they weigh against the slots. Those in tests weigh nothing, and a call such as `from` twice as much as `.value`. */
  burden: number;
}

export function emptyTally(): Tally {
  return { slots: [], sealed: 0, conversions: 0, burden: 0 };
}

export function tallies(flow: Analysis, solution: Solution): Map<Adt, Tally> {
  let traced: Explanation | undefined;
  const explanation = (): Explanation => (traced ??= new Explanation(solution));
  const found = new Map<Adt, Tally>();
  const tests = new Map<ts.SourceFile, boolean>();
  const isInTest = (file: ts.SourceFile): boolean => cached(tests, file, () => isTestFile(flow.project.nameOf(file)));
  const tags = new Set(flow.sites.all.flatMap((site) => droppedTag(solution, site)));
  for (const site of flow.sites.all) {
    for (const adt of tags.has(site.node) ? [] : convertedAt(solution, site)) {
      const tally = cached(found, adt, emptyTally);
      tally.conversions++;
      if (!isInTest(site.node.getSourceFile())) tally.burden += isCall(solution, site) ? 2 : 1;
    }
    if (site.kind !== "mention" || !site.isSlot) continue;
    const tally = cached(found, site.leaf.adt, emptyTally);
    const isSealed = solution.isSealed(site.leaf);
    tally.slots.push({
      site,
      isSealed,
      blockers: (extent) => explanation().blockersOf(site.leaf, extent),
      explanation,
    });
    tally.sealed += Number(isSealed);
  }
  return found;
}

/** A class sets its own tag. If that counted, sealing the union would change what a later run makes of the tag's enum. */
function droppedTag(solution: Solution, site: Site): ts.Node[] {
  if (site.kind !== "construct" || !solution.isSealed(site.leaf)) return [];
  const fields = site.node.properties.filter(ts.isPropertyAssignment);
  return fields.filter(({ name }) => keyOf(name) === site.leaf.adt.tag).map(({ initializer }) => initializer);
}

function isCall(solution: Solution, site: Site): boolean {
  if (site.kind !== "copy") return site.kind === "adapter";
  return site.from && solution.isSealed(site.from) ? (solution.liesOf(site.from) & Lie.null) !== 0 : true;
}

/** The ADTs for which a site crosses between sealed and wire, in a value or in a type. */
function convertedAt(solution: Solution, site: Site): Adt[] {
  const isSealed = (leaf: Leaf | undefined): boolean => solution.isSealed(leaf);
  const between = (...ends: (Leaf | undefined)[]): Adt[] => {
    const sealed = ends
      .filter(isDefined)
      .filter(isSealed)
      .map(({ adt }) => adt);
    return sealed[0] === sealed[1] ? [] : sealed;
  };
  switch (site.kind) {
    case "member":
      return isSealed(site.leaf) || literalValue(site.node) !== undefined ? [] : [site.leaf.adt];
    case "mention":
    case "annotate":
    case "member-type":
    case "values":
      return isSealed(site.leaf) || site.node.kind === ts.SyntaxKind.StringKeyword ? [] : [site.leaf.adt];
    case "object":
      return [site.adt];
    case "copy":
      return site.widens && site.from && !isSealed(site.to) ? [site.from.adt] : between(site.from, site.to);
    case "compare":
      return between(site.left, site.right);
    case "adapter":
      return [...site.parameters, site.result].flatMap((passage) => between(passage?.from, passage?.to));
    case "elements":
    case "column":
      return between(site.leaf);
    case "test":
    case "or":
    case "and":
      return solution.mayBeFalsy(site.leaf) ? between(site.leaf) : [];
    case "inbound":
    case "outbound":
    case "clone":
      return [
        ...new Set(
          leavesOf(site.layout)
            .filter(isSealed)
            .map(({ adt }) => adt),
        ),
      ];
    case "sum":
    case "sharing":
    case "deep-type":
    case "lookup":
    case "indirect-lookup":
    case "const-assertion":
    case "narrowed-entry":
    case "switch":
    case "flags":
    case "construct":
    case "serialize":
      return [];
  }
}
