// The fields of an object that its type does not list, and the uses that reach them all the same.
import { ts } from "../../model/compiler.ts";
import { findAll, isWritten } from "../../model/syntax.ts";
import type { Value } from "../graph/shape.ts";
import { apparent, memberOf, objectMembers } from "../types/members.ts";
import { giveUpBehind } from "./claims.ts";
import type { RuleContext } from "./context.ts";

/** A value is read by its own keys, or as a dictionary, which may yield a field that its type does not list. */
export function exposeUnlisted(flow: RuleContext, value: Value, node: ts.Node, entry?: Value): void {
  const cause = { id: "unknown-code", node } as const;
  const leaf = entry?.shape.leaf;
  const visit = (origin: Value, through: ts.Type): void => {
    for (const symbol of origin.type.getProperties()) {
      if (symbol.flags & ts.SymbolFlags.Method || through.getProperty(symbol.name)) continue;
      flow.escapes.escape(memberOf(flow, origin, symbol, node), cause);
      flow.graph.force(leaf, cause);
    }
  };
  const id = `unlisted ${leaf?.slot.id ?? ""}`;
  const giveUp = (type: ts.Type): void => {
    flow.graph.force(leaf, { id: "too-complex", node });
    giveUpBehind(flow, type, node);
  };
  const expose = ({ type }: Value): void => {
    for (const one of objectMembers(flow, type)) flow.hidden.search(one, { id, visit, giveUp: leaf && giveUp });
  };
  if (!value.shape.params) expose(value);
  flow.generics.watch(value.shape, id, expose);
}

/** The rest of `this` or of a `T` gets a new type at each use, so nothing leads from that to what the type leaves out. */
export function noteGenericRest(flow: RuleContext, source: Value, node: ts.Node): void {
  if (apparent(flow, source.type) === source.type) return;
  const exposePrivate = ({ type: whole, shape }: Value): void => {
    for (const type of objectMembers(flow, whole)) {
      const fields = type.getProperties().filter(({ flags }) => flags & ts.SymbolFlags.Property);
      // Code that lists the values takes the hidden fields for more of those that it can see.
      for (const symbol of fields.some(isNonPublic) ? fields : [])
        flow.escapes.escape(memberOf(flow, { type, shape }, symbol, node), { id: "unknown-code", node });
    }
  };
  flow.agenda.later(() => exposePrivate(source));
  flow.generics.watch(source.shape, "rest", (argument) => flow.agenda.later(() => exposePrivate(argument)));
  exposeUnlisted(flow, source, node);
}

function isNonPublic({ valueDeclaration }: ts.Symbol): boolean {
  const flags = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
  return (flags & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
}

export function readsByKey(loop: ts.ForInStatement): boolean {
  return findAll(loop.statement, ts.isElementAccessExpression).some((access) => !isWritten(access));
}
