import { ts } from "../model/compiler.ts";
import { dottedName, isAccess, outermost, skipAssertions } from "../model/syntax.ts";
import { isUntyped } from "../model/types.ts";
import { exposeMember } from "./casts.ts";
import { useAsWire } from "./connect.ts";
import { awaitedOf, isThenable } from "./elements.ts";
import { evaluate, handToUnknown } from "./expressions.ts";
import type { Flow } from "./flow.ts";
import { isFresh } from "./freshness.ts";
import { isEnumeration } from "./graph.ts";
import { type Layout, type Part, leavesNear } from "./layout.ts";
import { objectMembers } from "./members.ts";
import { type Shape, type Value, FOREIGN, isPending } from "./shape.ts";
import { CONVERSION } from "./solve.ts";

/** What a function that keeps no hold on its argument reads of it. */
export interface Inspection {
  names: Set<string>;
  isDeep: boolean;
  /** It could tell a class instance from a plain object. */
  seesPrototype: boolean;
}

export const READS: Inspection = { names: new Set(), isDeep: true, seesPrototype: true };

/** Untyped data becomes a typed value. If it is fresh, it is revived here; the result says whether it was. */
export function enter(flow: Flow, node: ts.Expression, source: Value, target: Value): boolean {
  if (!canReceive(target)) return false;
  const isPromise =
    !isUntyped(source.type) &&
    source.shape.bindings?.has("awaited") !== false &&
    isThenable(flow, source.type) &&
    isUntyped(flow.checker.getAwaitedType(source.type) ?? source.type);
  const isList = flow.checker.isArrayType(source.type) && isUntyped(source.type.getNumberIndexType()!);
  if (
    !(isUntyped(source.type) || isPromise || isList) ||
    objectMembers(flow, target.type).length === 0 ||
    isPromise !== isThenable(flow, target.type) ||
    !isFresh(flow, node)
  )
    return false;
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
  flow: Flow,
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

export function reviveAt(flow: Flow, node: ts.Expression, value: Value): Shape {
  const { parent } = outermost(node);
  const isPromise = isThenable(flow, value.type);
  const isAwaited = isPromise && ts.isAwaitExpression(parent);
  const settled = isPromise ? awaitedOf(flow, value, node) : value;
  const hasThen =
    !isPromise || isAwaited || objectMembers(flow, value.type).every((type) => type.symbol?.name === "Promise");
  if (!hasThen) flow.escapes.escape(settled, { id: "outside-data", node });
  else
    flow.finishers.push(() => {
      const whole = flow.layouts.of(settled, "in", node);
      const layout = ts.isSpreadAssignment(parent) ? asPatch(flow, whole) : whole;
      cross(flow, layout);
      flow.addSite({
        kind: "inbound",
        node: isAwaited ? parent : node,
        layout,
        isPromise: isPromise && !isAwaited,
        via: sourceName(node),
      });
    });
  return value.shape;
}

/** Data that is spread into a literal need not have every field, and so is not of the named type. */
function asPatch(flow: Flow, layout: Layout): Layout {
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

/** A slot that nobody annotated stays wire rather than cause a copy. */
function cross(flow: Flow, layout: Layout): void {
  for (const leaf of leavesNear(layout, 2)) flow.graph.pull(leaf, -CONVERSION);
}

/** Hands a value to code that only reads it. That code can be given a plain copy. */
export function lend(flow: Flow, argument: ts.Expression, inspection: Inspection, via: string): void {
  if (ts.isSpreadElement(argument)) return lend(flow, argument.expression, inspection.isDeep ? inspection : READS, via);
  const literal = skipAssertions(argument);
  // An earlier run put a conversion here, which also serves for what this one seals.
  if (ts.isCallExpression(literal) && flow.project.supportCallee(literal) === "toPlain" && literal.arguments[0]) {
    const inner = evaluate(flow, literal.arguments[0]);
    return void flow.finishers.push(() => flow.layouts.of(inner, "out", argument));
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
  const given = evaluate(flow, argument);
  const value =
    isEnumeration(given.shape.leaf) || !inspection.isDeep ? useAsWire(flow, argument, "exact", given) : given;
  flow.narrowing.tolerate(argument);
  for (const name of inspection.names) exposeMember(flow, value, name, argument);
  const isDeep = inspection.isDeep && (value.shape.params !== undefined || objectMembers(flow, value.type).length > 0);
  if (inspection.seesPrototype && !isDeep) flow.generics.inspect(value.shape, "deep", argument);
  if (!isDeep && !(inspection.seesPrototype && value.shape.leaf)) return;
  flow.finishers.push(() => {
    const layout: Layout = isDeep
      ? flow.layouts.of(value, "out", argument)
      : { type: value.type, leaf: value.shape.leaf, parts: [] };
    cross(flow, layout);
    flow.addSite({ kind: "outbound", node: argument, layout, isDeep, via });
  });
}

/** The parts of a literal that is only read need no slots in common. */
function forEachPart(
  flow: Flow,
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
export function serializeAt(flow: Flow, argument: ts.Expression): void {
  const hasSpread = ts.isObjectLiteralExpression(argument) && argument.properties.some(ts.isSpreadAssignment);
  if ((ts.isObjectLiteralExpression(argument) || ts.isArrayLiteralExpression(argument)) && !hasSpread)
    return forEachPart(flow, argument, (part) => serializeAt(flow, part));
  const value = evaluate(flow, argument);
  flow.narrowing.tolerate(argument);
  flow.finishers.push(() =>
    flow.addSite({ kind: "serialize", node: argument, layout: flow.layouts.of(value, "describe", argument) }),
  );
}

export function cloneAt(flow: Flow, node: ts.CallExpression, argument: ts.Expression): Shape {
  const value = evaluate(flow, argument);
  flow.finishers.push(() => {
    const layout = flow.layouts.of(value, "out", node);
    cross(flow, layout);
    flow.addSite({ kind: "clone", node, layout });
  });
  return value.shape;
}
