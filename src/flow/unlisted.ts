// The fields of an object that its type does not list, and the uses that reach them all the same.
import { ts } from "../model/compiler.ts";
import { findAll, isWritten } from "../model/syntax.ts";
import type { Flow } from "./flow.ts";
import { memberOf, objectMembers } from "./members.ts";
import type { Value } from "./shape.ts";

/** The fields that the objects behind `type` have beyond it. They are all known only once the walk is over. */
function unlistedFields(flow: Flow, type: ts.Type, node: ts.Node): Value[] {
  return flow.escapes.hiddenBehind(type).flatMap((origin) =>
    origin.type
      .getProperties()
      .filter(({ name, flags }) => !(flags & ts.SymbolFlags.Method) && !type.getProperty(name))
      .map((symbol) => memberOf(flow, origin, symbol, node)),
  );
}

/** A value is read by its own keys, or as a dictionary, which may yield a field that its type does not list. */
export function exposeUnlisted(flow: Flow, value: Value, node: ts.Node): void {
  const expose = ({ type }: Value): void => {
    for (const one of objectMembers(flow, type).filter((member) => !flow.enumerated.has(member))) {
      flow.enumerated.add(one);
      flow.finishers.push(() => {
        for (const field of unlistedFields(flow, one, node)) flow.escapes.escape(field, { id: "unknown-code", node });
      });
    }
  };
  if (!value.shape.params) expose(value);
  flow.generics.watch(value.shape, "keys", expose);
}

export function readsByKey(loop: ts.ForInStatement): boolean {
  return findAll(loop.statement, ts.isElementAccessExpression).some((access) => !isWritten(access));
}
