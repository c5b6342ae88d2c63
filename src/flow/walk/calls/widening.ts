import type { ts } from "../../../model/compiler.ts";
import { type Call, argumentNodes, isFunctionExpression } from "../../../model/syntax.ts";
import { isEnumeration } from "../../graph/graph.ts";
import type { Shape } from "../../graph/shape.ts";
import type { WalkContext } from "../context.ts";

/** The compiler joined members into their enum to infer a type argument. It does not join cases, so the first is widened. */
export function widenInference(
  flow: WalkContext,
  call: Call,
  shape: Shape | undefined,
  type: ts.Type | undefined,
  firstSite: number,
): void {
  const leaf = shape?.leaf;
  if (!isEnumeration(leaf) || !type || leaf.adt.kind === "flags") return;
  const wanted = flow.candidates.casesIn(leaf.adt, type)?.length ?? 0;
  const all = flow.sites.all
    .slice(firstSite)
    .filter((site) => site.kind === "copy")
    .filter((site) => site.to?.slot.root === leaf.slot.root);
  // What a callback returns comes too late for a type that its parameters need.
  const direct = all.filter(({ node }) => node.parent === call);
  const inflows = direct.length > 0 && argumentNodes(call).some(needsContext) ? direct : all;
  const isNarrower = (site: (typeof inflows)[number]): boolean =>
    !site.widens && (flow.candidates.casesIn(leaf.adt, site.sourceType)?.length ?? wanted) < wanted;
  if (inflows[0] && inflows.every(isNarrower))
    inflows.reduce((a, b) => (b.node.pos < a.node.pos ? b : a)).widens = true;
}

function needsContext(argument: ts.Expression): boolean {
  return isFunctionExpression(argument) && argument.parameters.some(({ type }) => !type);
}
