import type { Adt } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { messageOf } from "../../model/errors.ts";
import { keep } from "../../model/reasons.ts";
import { contains, findAll, topLevelStatementOf } from "../../model/syntax.ts";
import { symbolAt } from "../../model/types.ts";
import type { Cause } from "../graph/causes.ts";
import { Explanation } from "../graph/explanation.ts";
import { PLAIN } from "../graph/shape.ts";
import { Solution } from "../graph/solve.ts";
import { perRun } from "../types/context.ts";
import { keyFor } from "../types/generics.ts";
import type { RuleContext } from "./context.ts";

const faults = perRun(() => new Map<ts.Node, (adt: Adt) => void>());

const failed = new WeakSet<ts.Node>();

/** The work for the code at `node` has failed. What that code could touch is kept, and the rest goes on. */
export function giveUpOn(flow: RuleContext, node: ts.Node | undefined, error: unknown): void {
  const { checker } = flow;
  const statement = node && topLevelStatementOf(node);
  const fail = (adt: Adt): void => keep(adt, "internal-error", node ?? adt.roots[0].statement, messageOf(error));
  // With no place, or a second fault while the first is seen to, nothing is known of what is left undone.
  if (!node || !statement || failed.has(statement)) return flow.candidates.adts.forEach(fail);
  faults(flow).set(node, fail);
  flow.agenda.later(() => {
    const cause: Cause = { id: "unanalysed", node };
    try {
      for (const site of flow.sites.all)
        if (contains(statement, site.node)) flow.sites.leavesAt(site)?.forEach(({ adt }) => fail(adt));
      for (const one of findAll(statement, ts.isIdentifier)) {
        const symbol = symbolAt(checker, one);
        const named =
          symbol &&
          (flow.candidates.types.get(symbol)?.adt ??
            flow.candidates.objects.get(symbol) ??
            flow.candidates.constants.get(symbol)?.adt);
        if (named) fail(named);
        if (symbol && symbol.flags & ts.SymbolFlags.TypeParameter)
          flow.generics.inspect({ params: [keyFor(symbol)] }, "deep", node);
        else if (symbol && !named) {
          flow.escapes.escapeSymbol(symbol, cause);
          flow.escapes.escape({ type: checker.getTypeAtLocation(one), shape: PLAIN }, cause);
        }
      }
    } catch (second) {
      failed.add(statement);
      giveUpOn(flow, node, second);
    }
  });
}

/** Keeps the ADTs that a failed statement has turned out to reach. */
export function keepReached(flow: RuleContext): void {
  if (faults(flow).size === 0) return;
  const explanation = new Explanation(
    new Solution(flow.graph, { isAnswered: () => false, barred: [], annotated: new Set() }),
  );
  for (const leaf of flow.sites.all.flatMap((site) => flow.sites.leavesAt(site)))
    for (const { node } of explanation.blockersOf(leaf, "all")) faults(flow).get(node)?.(leaf.adt);
}
