import { ts } from "../../../model/compiler.ts";
import { isRemote } from "../../../model/directives.ts";
import { findAll } from "../../../model/syntax.ts";
import type { WalkContext } from "../context.ts";
import { freeNamesOf } from "./free-names.ts";

/** A function with `"use server"` or `"use cache"` has its arguments, its result and the locals around it serialised. */
export function noteInlineActions(flow: WalkContext): void {
  const files = flow.project.files.filter(({ text }) => /["']use (server|cache)/.test(text));
  for (const node of files.flatMap((file) => findAll(file, ts.isFunctionLike)).filter(isRemote)) {
    flow.agenda.at(node, () => {
      const cause = { id: "implicit-call", node } as const;
      flow.escapes.escape(flow.valueAt(node, flow.generics.captured(node)), cause, "api");
      for (const { symbol, binder } of freeNamesOf(flow, node))
        if (ts.findAncestor(binder.parent, ts.isFunctionLike)) flow.escapes.escapeSymbol(symbol, cause);
    });
  }
}
