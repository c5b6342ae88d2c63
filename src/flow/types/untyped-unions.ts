import { ts } from "../../model/compiler.ts";
import { isUntyped } from "../../model/types.ts";
import type { Value } from "../graph/shape.ts";
import type { TypeContext } from "./context.ts";
import { argumentsOf } from "./elements.ts";

/** The compiler joins the types of `values` in one position. */
export function absorb(flow: TypeContext, values: readonly Value[], node: ts.Node): void {
  if (values.length < 2 || !values.some(({ type }) => isUntyped(type))) return;
  for (const value of values.filter(({ type }) => !isUntyped(type)))
    flow.escapes.escape(value, { id: "unknown-code", node });
}

/** A tuple is used as an array, whose element is any of its items. */
export function absorbItems(flow: TypeContext, tuple: Value, node: ts.Node): void {
  if (!flow.checker.isTupleType(tuple.type)) return;
  const items = argumentsOf(flow, tuple).map(({ value }) => value);
  absorb(flow, items, node);
}
