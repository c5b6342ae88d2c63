import { ts } from "../../model/compiler.ts";
import { skipAssertions } from "../../model/syntax.ts";
import { isEnumeration } from "../graph/graph.ts";
import { type Layout, leavesInItems } from "../graph/layout.ts";
import { FOREIGN, type Shape } from "../graph/shape.ts";
import { cross } from "../rules/revivers/crossing.ts";
import { exposeMember } from "../rules/claims.ts";
import { handToUnknown, useAsWire } from "../rules/connect.ts";
import { type Inspection, READS } from "../rules/inspection.ts";
import { objectMembers } from "../types/members.ts";
import type { WalkContext } from "./context.ts";

/** Hands a value to code that only reads it. That code can be given a plain copy. */
export function lend(flow: WalkContext, argument: ts.Expression, inspection: Inspection, via: string): void {
  if (ts.isSpreadElement(argument)) return lend(flow, argument.expression, inspection.isDeep ? inspection : READS, via);
  const literal = skipAssertions(argument);
  // An earlier run put a conversion here, which also serves for what this one seals.
  if (ts.isCallExpression(literal) && flow.project.supportCallee(literal) === "toPlain" && literal.arguments[0]) {
    const inner = flow.evaluate(literal.arguments[0]);
    return void flow.agenda.later(() => flow.layouts.of(inner, "out", argument));
  }
  if (
    inspection.isDeep &&
    (ts.isObjectLiteralExpression(literal) || ts.isArrayLiteralExpression(literal)) &&
    literal === argument
  ) {
    // The parts of a literal are converted one by one, which reads better than a copy of the whole.
    return forEachPart(flow, literal, (part) => lend(flow, part, inspection, via));
  }
  if (ts.isFunctionLike(literal)) return handToUnknown(flow, argument);
  const given = flow.evaluate(argument);
  const value =
    isEnumeration(given.shape.leaf) || !inspection.isDeep ? useAsWire(flow, argument, "exact", given) : given;
  flow.narrowing.tolerate(argument);
  for (const name of inspection.names) exposeMember(flow, value, name, argument);
  const isDeep = inspection.isDeep && (value.shape.params !== undefined || objectMembers(flow, value.type).length > 0);
  if (inspection.seesPrototype && !isDeep) flow.generics.inspect(value.shape, "deep", argument);
  if (!isDeep && !(inspection.seesPrototype && value.shape.leaf)) return;
  flow.agenda.later(() => {
    const layout: Layout = isDeep
      ? flow.layouts.of(value, "out", argument)
      : { type: value.type, leaf: value.shape.leaf, parts: [] };
    cross(flow, layout);
    flow.sites.add({ kind: "outbound", node: argument, layout, isDeep, via });
  });
}

/** Hands a value to code that copies it, but for the items of its lists. It may read those later. */
export function send(flow: WalkContext, argument: ts.Expression, via: string): void {
  if (ts.isObjectLiteralExpression(argument)) return forEachPart(flow, argument, (part) => send(flow, part, via));
  if (ts.isArrayLiteralExpression(argument) || ts.isFunctionLike(argument)) return handToUnknown(flow, argument);
  lend(flow, argument, READS, via);
  flow.agenda.later(() => {
    const value = flow.values.get(argument);
    for (const leaf of value ? leavesInItems(flow.layouts.of(value, "out", argument)) : [])
      flow.graph.force(leaf, { id: "unknown-code", node: argument });
  });
}

/** The parts of a literal that is only read need no slots in common. */
export function forEachPart(
  flow: WalkContext,
  literal: ts.ObjectLiteralExpression | ts.ArrayLiteralExpression,
  use: (part: ts.Expression) => void,
): void {
  const parts: readonly ts.Node[] = ts.isArrayLiteralExpression(literal) ? literal.elements : literal.properties;
  if (parts.some(ts.isFunctionLike) && ts.isObjectLiteralExpression(literal)) return handToUnknown(flow, literal);
  flow.values.set(literal, flow.valueAt(literal, FOREIGN));
  for (const part of parts) {
    if (ts.isPropertyAssignment(part) && ts.isComputedPropertyName(part.name)) useAsWire(flow, part.name.expression);
    const inner = ts.isPropertyAssignment(part)
      ? part.initializer
      : ts.isShorthandPropertyAssignment(part)
        ? part.name
        : ts.isSpreadAssignment(part)
          ? part.expression
          : part;
    if (ts.isExpression(inner)) use(ts.isSpreadElement(inner) ? inner.expression : inner);
  }
}

/** `JSON.stringify` asks each case for its value, so there is nothing to rewrite; `scan` lists the place. */
export function serializeAt(flow: WalkContext, argument: ts.Expression): void {
  const hasSpread = ts.isObjectLiteralExpression(argument) && argument.properties.some(ts.isSpreadAssignment);
  if ((ts.isObjectLiteralExpression(argument) || ts.isArrayLiteralExpression(argument)) && !hasSpread)
    return forEachPart(flow, argument, (part) => serializeAt(flow, part));
  const value = flow.evaluate(argument);
  flow.narrowing.tolerate(argument);
  flow.agenda.later(() =>
    flow.sites.add({ kind: "serialize", node: argument, layout: flow.layouts.of(value, "describe", argument) }),
  );
}

export function cloneAt(flow: WalkContext, node: ts.CallExpression, argument: ts.Expression): Shape {
  const value = flow.evaluate(argument);
  flow.agenda.later(() => {
    const layout = flow.layouts.of(value, "out", node);
    cross(flow, layout);
    flow.sites.add({ kind: "clone", node, layout });
  });
  return value.shape;
}
