// A generic function that parses a `T` cannot know what is in it. It gains a parameter, and each call supplies a schema.
// A generic base class gains a method, which each subclass overrides.
import { ts } from "../../../model/compiler.ts";
import { bodyOf, contains, dottedName } from "../../../model/syntax.ts";
import { presentMembers } from "../../../model/types.ts";
import { type Layout, type Part, holdsLeaf } from "../../graph/layout.ts";
import { type Key, type Shape, type Value, someInside } from "../../graph/shape.ts";
import { perRun } from "../../types/context.ts";
import type { RuleContext } from "../context.ts";
import { hasInstanceAt } from "./bases.ts";
import { cross } from "./crossing.ts";
import { type Use, helperParameter, takeUses } from "./helpers.ts";

interface Supply {
  part: Part;
  parameter: ts.TypeParameterDeclaration;
  /** The calls that have no site yet. */
  waiting: [Use["node"], Layout][];
  isIdle: boolean;
}

const supplies = perRun(() => new Map<Key, Supply>());

/** Lays out what the calls give for each type parameter in a shape. It comes before the layout of the shape itself. */
export function prepareSupplies(flow: RuleContext, shape: Shape, node: ts.Node): void {
  someInside(shape, ({ params = [] }) => {
    for (const key of params) {
      const owner = helperParameter(flow, key)?.parent;
      const isAtHand =
        owner && (ts.isClassDeclaration(owner) ? hasInstanceAt(owner, node) : contains(bodyOf(owner)!, node));
      if (!isAtHand) flow.generics.inspect({ params: [key] }, "deep", node);
      else if (!supplies(flow).has(key)) prepare(flow, key);
    }
    return false;
  });
}

function prepare(flow: RuleContext, key: Key): void {
  const parameter = helperParameter(flow, key);
  if (!parameter) return;
  const type = flow.checker.getTypeAtLocation(parameter);
  const part: Part = { kind: "supplied", type, items: [], fields: new Map() };
  const supply: Supply = { part, parameter, waiting: [], isIdle: false };
  supplies(flow).set(key, supply);
  // A mock that takes the function's place revives nothing.
  flow.escapes.whenCalledOutside(parameter.parent, (cause) => flow.generics.inspect({ params: [key] }, "deep", cause));
  for (const { node, argument } of takeUses(flow, parameter)) {
    prepareSupplies(flow, argument.shape, node);
    const layout = flow.layouts.of(argument, "in", node);
    part.items.push(layout);
    supply.waiting.push([node, layout]);
  }
  supply.isIdle = !holdsLeaf({ type, parts: [part] });
}

/** Whether some call has a case to revive for a type parameter inside the shape. */
export function holdsSupplied(flow: RuleContext, shape: Shape): boolean {
  return someInside(shape, ({ params = [] }) => params.some((key) => supplies(flow).get(key)?.isIdle === false));
}

/** The type parameter that a value is, and no more, if its function can be given a schema. */
export function bareParameter(flow: RuleContext, { type, shape }: Value): Key | undefined {
  const [key, other] = shape.params ?? [];
  if (key === undefined || other !== undefined || shape.leaf || shape.bindings || shape.isMixed) return undefined;
  const [only, second] = presentMembers(type);
  const settled = shape.isAwaited ? (only?.aliasTypeArguments?.[0] ?? only) : only;
  return !second && settled?.isTypeParameter() && settled.symbol === key && helperParameter(flow, key)
    ? key
    : undefined;
}

/** The part that stands for a type parameter. From now on the calls supply it. */
export function suppliedPart(flow: RuleContext, value: Value): Part | undefined {
  const key = bareParameter(flow, value);
  const supply = key === undefined ? undefined : supplies(flow).get(key);
  if (!supply || supply.isIdle) return undefined;
  const { part, parameter } = supply;
  // A function that calls itself comes here before all its calls are laid out.
  flow.agenda.later(() => {
    for (const [call, layout] of supply.waiting.splice(0)) {
      cross(flow, layout);
      const via = dottedName(call.expression);
      flow.sites.add({ kind: "inbound", node: call, layout, via, supplies: { parameter, part } });
    }
  });
  return part;
}
