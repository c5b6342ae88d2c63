// The fields of an object that its type does not list, and the uses that reach them all the same.
import { ts } from "../../model/compiler.ts";
import { findAll, isWritten } from "../../model/syntax.ts";
import type { Value } from "../graph/shape.ts";
import { memberOf, objectMembers } from "../types/members.ts";
import type { RuleContext } from "./context.ts";

/** A value is read by its own keys, or as a dictionary, which may yield a field that its type does not list. */
export function exposeUnlisted(flow: RuleContext, value: Value, node: ts.Node): void {
  const visit = (origin: Value, through: ts.Type): void => {
    for (const symbol of origin.type.getProperties())
      if (!(symbol.flags & ts.SymbolFlags.Method) && !through.getProperty(symbol.name))
        flow.escapes.escape(memberOf(flow, origin, symbol, node), { id: "unknown-code", node });
  };
  const expose = ({ type }: Value): void => {
    for (const one of objectMembers(flow, type)) flow.hidden.search(one, { id: "unlisted", visit });
  };
  if (!value.shape.params) expose(value);
  flow.generics.watch(value.shape, "keys", expose);
}

export function readsByKey(loop: ts.ForInStatement): boolean {
  return findAll(loop.statement, ts.isElementAccessExpression).some((access) => !isWritten(access));
}
