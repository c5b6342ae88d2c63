import { ts } from "../../model/compiler.ts";
import { dottedName, isAccess, outermost, skipAssertions } from "../../model/syntax.ts";
import { isUntyped } from "../../model/types.ts";
import type { Layout, Part } from "../graph/layout.ts";
import { type Shape, type Value, isPending } from "../graph/shape.ts";
import { awaitedOf, isThenable } from "../types/elements.ts";
import { objectMembers } from "../types/members.ts";
import type { RuleContext } from "./context.ts";
import { isFresh } from "./freshness.ts";
import { cross } from "./revivers/crossing.ts";
import { bareParameter, prepareSupplies } from "./revivers/supplies.ts";

/** Untyped data becomes a typed value. If it is fresh, it is revived here; the result says whether it was. */
export function enter(flow: RuleContext, node: ts.Expression, source: Value, target: Value): boolean {
  const isParameter = target.shape.mode === undefined && bareParameter(flow, target) !== undefined;
  if (!isParameter && !canReceive(target)) return false;
  const isPromise =
    !isUntyped(source.type) &&
    source.shape.bindings?.has("awaited") !== false &&
    isThenable(flow, source.type) &&
    isUntyped(flow.checker.getAwaitedType(source.type) ?? source.type);
  const isList = flow.checker.isArrayType(source.type) && isUntyped(source.type.getNumberIndexType()!);
  if (
    !(isUntyped(source.type) || isPromise || isList) ||
    (objectMembers(flow, target.type).length === 0 && !isParameter) ||
    isPromise !== isThenable(flow, target.type) ||
    !isFresh(flow, node)
  )
    return false;
  if (isParameter) flow.generics.claim(target.shape);
  reviveAt(flow, node, target);
  return true;
}

function canReceive({ shape, type }: Value): boolean {
  return shape.mode === undefined && !shape.params && !isUntyped(type);
}

/**
 * `text ? JSON.parse(text) : defaults` and `{ ...defaults, ...JSON.parse(text) }` are typed `any` as a whole. If their
 * untyped parts are fresh, each can be revived as what is expected.
 */
export function mixesFreshData(
  flow: RuleContext,
  node: ts.Expression,
  parts: readonly ts.Expression[],
  expected: Value | undefined,
): expected is Value {
  if (!expected || expected.inferred || !canReceive(expected) || isPending(expected.shape)) return false;
  const isFreshData = (part: ts.Expression): boolean => !isUntyped(flow.typeAt(part)) || isFresh(flow, part);
  return (
    objectMembers(flow, expected.type).length > 0 &&
    !isThenable(flow, expected.type) &&
    isUntyped(flow.typeAt(node)) &&
    parts.every(isFreshData) &&
    !isFresh(flow, node)
  );
}

/** `wanted` is what a promise has to yield, if its own type does not say. */
export function reviveAt(flow: RuleContext, node: ts.Expression, value: Value, wanted?: Value): Shape {
  const { parent } = outermost(node);
  const isPromise = isThenable(flow, value.type);
  const isAwaited = isPromise && ts.isAwaitExpression(parent);
  const settled = wanted ?? (isPromise ? awaitedOf(flow, value, node) : value);
  const hasThen =
    !isPromise || isAwaited || objectMembers(flow, value.type).every((type) => type.symbol?.name === "Promise");
  if (!hasThen) flow.escapes.escape(settled, { id: "outside-data", node });
  else
    flow.agenda.later(() => {
      prepareSupplies(flow, settled.shape, node);
      const whole = flow.layouts.of(settled, "in", node);
      const layout = ts.isSpreadAssignment(parent) ? asPatch(flow, whole) : whole;
      cross(flow, layout);
      flow.sites.add({
        kind: "inbound",
        node: isAwaited ? parent : node,
        layout,
        wrapper: isPromise && !isAwaited ? "promise" : undefined,
        via: sourceName(node),
      });
    });
  return value.shape;
}

/** Data that is spread into a literal need not have every field, and so is not of the named type. */
function asPatch(flow: RuleContext, layout: Layout): Layout {
  const type = flow.checker.getUnknownType();
  const optional = (fields: Part["fields"]): Part["fields"] =>
    new Map([...fields].map(([name, field]) => [name, { ...field, isOptional: true }]));
  return { ...layout, parts: layout.parts.map((part) => ({ ...part, type, fields: optional(part.fields) })) };
}

function sourceName(expression: ts.Expression): string {
  const node = skipAssertions(expression);
  if (ts.isAwaitExpression(node)) return sourceName(node.expression);
  return dottedName(
    ts.isCallExpression(node)
      ? node.expression
      : isAccess(node) && !ts.isIdentifier(node.expression)
        ? node.expression
        : node,
  );
}
