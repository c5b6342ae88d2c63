// Code whose text matters, so that no name of ours may be written into it.
import { ts } from "../../../model/compiler.ts";
import { cached } from "../../../model/maps.ts";
import { keep } from "../../../model/reasons.ts";
import { skipAssertions } from "../../../model/syntax.ts";
import { symbolAt } from "../../../model/types.ts";
import type { Cause } from "../../graph/causes.ts";
import { leavesOf } from "../../graph/layout.ts";
import type { Site } from "../../graph/sites.ts";
import type { WalkContext } from "../context.ts";
import { isInlined, isSurelySent, senderOf } from "./sent-functions.ts";

/** Keeps wire whatever would need a name of ours in a function that may be sent as text, or around a rune. */
export function keepVerbatim(flow: WalkContext): void {
  const senders = new Map<ts.Node, ts.Node | undefined>();
  const senderAround = (node: ts.Node): ts.Node | undefined => {
    const owner = ts.findAncestor(node.parent, (one) => ts.isFunctionLike(one) || ts.isClassLike(one));
    return owner && cached(senders, owner, () => senderOf(flow, owner) ?? senderAround(owner));
  };
  for (const site of flow.sites.all) {
    const sender = site.kind === "mention" ? undefined : senderAround(site.node);
    if (sender) pin(flow, site, { id: "verbatim-code", node: sender });
    else if (isRune(flow, site.node)) pin(flow, site, { id: "verbatim-code", node: site.node });
    // The compiler wrote a number where there would now be a name.
    if (sender && site.kind === "member" && isInlined(site.leaf.adt.object) && isSurelySent(flow, sender))
      keep(site.leaf.adt, "needed-as-constant", site.node, "the function around it may be sent as text");
  }
}

function pin(flow: WalkContext, site: Site, cause: Cause): void {
  if (site.kind === "serialize") return;
  for (const leaf of "layout" in site ? leavesOf(site.layout) : flow.sites.leavesAt(site))
    flow.graph.force(leaf, cause);
}

/** Svelte compiles `$state(...)` and its like, and only where one is a whole initialiser. They are never imported. */
function isRune(flow: WalkContext, node: ts.Node): boolean {
  if (!/\.svelte(\.[^./]+)*\.ts$/.test(node.getSourceFile().fileName) || !ts.isExpression(node)) return false;
  const call = skipAssertions(node);
  if (!ts.isCallExpression(call)) return false;
  const head = ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : call.expression;
  const declaration = symbolAt(flow.checker, head)?.valueDeclaration;
  return (
    ts.isIdentifier(head) && /^\$(state|derived)$/.test(head.text) && !(declaration && flow.project.isOwn(declaration))
  );
}
