// A bug that one statement sets off must not end the run.
import type { Adt } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { SealifyError, messageOf } from "../model/errors.ts";
import { type Cause, keep } from "../model/reasons.ts";
import { contains, findAll, topLevelStatementOf } from "../model/syntax.ts";
import { symbolAt } from "../model/types.ts";
import type { Flow } from "./flow.ts";
import { keyFor } from "./generics.ts";
import { PLAIN } from "./shape.ts";

/** Does `work` for the code at `node`. If it fails, what that code could touch is kept, and the rest goes on. */
export function contain(flow: Flow, node: ts.Node | undefined, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (error instanceof SealifyError || process.env["SEALIFY_DEBUG"]) throw error;
    giveUpOn(flow, node, error);
  }
}

const failed = new WeakSet<ts.Node>();

export function giveUpOn(flow: Flow, node: ts.Node | undefined, error: unknown): void {
  const { checker } = flow;
  const statement = node && topLevelStatementOf(node);
  const fail = (adt: Adt): void => keep(adt, "internal-error", node ?? adt.roots[0].statement, messageOf(error));
  // With no place, or a second fault while the first is seen to, nothing is known of what is left undone.
  if (!node || !statement || failed.has(statement)) return flow.adts.forEach(fail);
  flow.faults.set(node, fail);
  flow.finishers.push(() => {
    const cause: Cause = { id: "unanalysed", node };
    try {
      for (const site of flow.sites)
        if (contains(statement, site.node)) flow.leavesAt.get(site)?.forEach(({ adt }) => fail(adt));
      for (const one of findAll(statement, ts.isIdentifier)) {
        const symbol = symbolAt(checker, one);
        const named =
          symbol && (flow.types.get(symbol)?.adt ?? flow.objects.get(symbol) ?? flow.constants.get(symbol)?.adt);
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
export function keepReached(flow: Flow): void {
  for (const site of flow.faults.size > 0 ? flow.sites : []) {
    for (const { adt, slot } of flow.leavesAt.get(site) ?? []) {
      const { cause } = slot.root;
      if (cause?.id === "unanalysed") flow.faults.get(cause.node)?.(adt);
    }
  }
}
