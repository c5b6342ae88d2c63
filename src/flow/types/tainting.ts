import { isStrict } from "../../load/tsconfigs.ts";
import { ts } from "../../model/compiler.ts";
import { Lie, isEnumeration } from "../graph/graph.ts";
import type { Shape } from "../graph/shape.ts";
import type { TypeContext } from "./context.ts";

/** The shape of one read that may lie. Generic code passes the lie on to its type arguments. */
export function withLies(flow: TypeContext, shape: Shape, lies: number): Shape {
  flow.generics.taint(shape, lies);
  if (lies) taint(flow, shape.bindings?.get("awaited"), lies);
  return shape.leaf && lies ? { ...shape, leaf: { ...shape.leaf, lies: (shape.leaf.lies ?? 0) | lies } } : shape;
}

/** Without `strictNullChecks`, any type admits null and undefined. */
export function withUncheckedNull(flow: TypeContext, shape: Shape, node: ts.Node): Shape {
  const checksNull = isStrict(flow.project.optionsOf(node.getSourceFile()), "strictNullChecks");
  return withLies(flow, shape, checksNull ? Lie.none : Lie.absent);
}

/** Whether the value may be a case that has to be converted. Awaiting a missing promise yields a missing case. */
export function mindsAbsence({ leaf, params, bindings }: Shape): boolean {
  return isEnumeration(leaf) || params !== undefined || bindings?.has("awaited") === true;
}

/** The same, or a variant. */
export function mindsLies(shape: Shape): boolean {
  return shape.leaf !== undefined || mindsAbsence(shape);
}

/** Every read of the shape's own slot may lie. */
export function taint(flow: TypeContext, shape: Shape | undefined, lies: number): void {
  if (!shape) return;
  flow.graph.taint(shape.leaf, lies);
  flow.generics.taint(shape, lies);
  taint(flow, shape.bindings?.get("awaited"), lies);
}

/** A setter that has no getter reads as undefined, even where a base class has one. */
export function isLoneSetter({ flags }: ts.Symbol): boolean {
  return (flags & ts.SymbolFlags.Accessor) === ts.SymbolFlags.SetAccessor;
}
