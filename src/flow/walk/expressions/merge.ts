// Positions whose type the compiler infers from the values that fill them.
import { ts } from "../../../model/compiler.ts";
import { isDefined } from "../../../model/maps.ts";
import { isGuard, literalValue, skipAssertions } from "../../../model/syntax.ts";
import { presentMembers } from "../../../model/types.ts";
import { type Leaf, isEnumeration } from "../../graph/graph.ts";
import { FOREIGN, LazyValue, NOTHING, PLAIN, type Shape, type Value, withoutEmptiness } from "../../graph/shape.ts";
import { mixesFreshData } from "../../rules/boundaries.ts";
import { assign, connect } from "../../rules/connect.ts";
import { relate } from "../../rules/relate.ts";
import { joinBindings } from "../../types/combine.ts";
import { awaitedOf, isThenable } from "../../types/elements.ts";
import { objectMembers } from "../../types/members.ts";
import type { WalkContext } from "../context.ts";

const { SyntaxKind: Kind } = ts;

/** Whether a position whose type the compiler infers still has the ADT's type. */
function holds(flow: WalkContext, leaf: Leaf, type: ts.Type): boolean {
  if (flow.candidates.casesIn(leaf.adt, type) || leaf.adt.kind === "variants") return true;
  if (leaf.adt.kind === "flags") return presentMembers(type).every((member) => member.flags & ts.TypeFlags.NumberLike);
  const takesText =
    leaf.adt.constants.size > 0 || [...leaf.adt.impliedMentions].some((node) => node.kind === Kind.StringKeyword);
  return takesText && presentMembers(type).every((member) => member.flags & ts.TypeFlags.StringLike);
}

/** The shape of a position that takes its type from one value. */
export function inferredShape(flow: WalkContext, source: Value, typeOf: () => ts.Type): Shape {
  const { leaf } = source.shape;
  if (!isEnumeration(leaf)) return withoutEmptiness(source.shape);
  return holds(flow, leaf, typeOf()) ? { leaf: flow.graph.fresh(leaf.adt) } : PLAIN;
}

interface Merging {
  /** The place to blame. */
  at: ts.Node;
  /** The expressions are returned from an async function. */
  awaits?: boolean;
  /** The result is a position of its own, where the compiler widens a member. */
  widens?: boolean;
  /** Values that share the result with no place for a conversion, such as spread elements. */
  shared?: Value[];
}

/** The value of a position that any one of `nodes` fills: the branches of a condition, the returns of a function. */
export function merge(
  flow: WalkContext,
  nodes: readonly ts.Expression[],
  typeOf: () => ts.Type,
  expected: Value | undefined,
  how: Merging,
): Value {
  const hint = expected?.shape.mode === "pending" ? undefined : expected;
  if (!how.widens && ts.isExpression(how.at) && mixesFreshData(flow, how.at, nodes, hint)) {
    for (const node of nodes) assign(flow, node, hint);
    flow.knownTypes.set(how.at, hint.type);
    return hint;
  }
  const settle = (node: ts.Expression, context: Value | undefined): Value => {
    const value = flow.evaluate(node, context);
    return how.awaits ? awaitedOf(flow, value, node) : value;
  };
  // A bare literal takes its meaning from the other values, so it comes last.
  const isLiteral = (node: ts.Expression): boolean => literalValue(skipAssertions(node)) !== undefined;
  const sibling = [
    ...nodes.filter((node) => !isLiteral(node)).map((node) => settle(node, hint)),
    ...(how.shared ?? []),
  ].find((value) => value.shape.leaf);
  const values = nodes.map((node) => settle(node, hint?.shape.leaf || !isLiteral(node) ? hint : sibling));
  const present = [...values, ...(how.shared ?? [])].filter((value) => value.shape.mode !== "nothing");
  if (present.length === 0) return new LazyValue(NOTHING, typeOf);

  const wanted =
    how.widens &&
    isEnumeration(hint?.shape.leaf) &&
    !present.some((value) => value.shape.params || objectMembers(flow, value.type).length > 0)
      ? hint.shape.leaf
      : undefined;
  const shape = wanted ? { leaf: flow.graph.fresh(wanted.adt) } : mergedShape(flow, present, typeOf, hint, how.at);
  const adt = shape.leaf?.adt;
  const isWhole =
    adt &&
    new Set(present.flatMap((value) => flow.candidates.casesIn(adt, value.type) ?? [])).size === adt.cases.length;
  const target = new LazyValue(
    shape,
    wanted ? () => hint!.type : typeOf,
    how.widens && (!hint || hint.inferred) ? { isWidened: Boolean(isWhole) } : undefined,
  );
  nodes.forEach((node, index) => {
    const value = values[index]!;
    if (how.awaits && isThenable(flow, flow.evaluate(node).type)) relate(flow, value, target, node);
    else if (present.length > 1 || value.shape.leaf || shape.leaf) connect(flow, node, value, target);
  });
  for (const value of how.shared ?? []) relate(flow, value, target, how.at);
  return target;
}

function mergedShape(
  flow: WalkContext,
  values: Value[],
  typeOf: () => ts.Type,
  hint: Value | undefined,
  node: ts.Node,
): Shape {
  const shapes = values.map((value) => value.shape);
  const [first] = shapes.map((shape) => shape.leaf).filter(isDefined);
  const bindings = joinBindings(flow, shapes, node);
  const params = [...new Set(shapes.flatMap((shape) => shape.params ?? []))];
  if (!first) {
    if (shapes.length === 1) return shapes[0]!;
    if (shapes.some((shape) => shape.mode === "foreign") && objectMembers(flow, typeOf()).length > 0) return FOREIGN;
    const isMixed = shapes.some((shape) => shape.isMixed || !shape.params);
    return bindings || params.length > 0
      ? { bindings, params: params.length > 0 ? params : undefined, isMixed }
      : PLAIN;
  }
  const isUniform = values.every(
    ({ shape, type }) => shape.leaf?.adt === first.adt || presentMembers(type).length === 0,
  );
  if (!isEnumeration(first)) {
    if (isUniform) return { leaf: first, bindings };
    for (const { leaf } of shapes)
      if (isEnumeration(leaf) || !isGuard(node)) flow.graph.force(leaf, { id: "mixed-type", node });
    return { bindings };
  }
  const isExpected =
    hint?.shape.leaf?.adt === first.adt && params.length === 0 && objectMembers(flow, typeOf()).length === 0;
  return isExpected || (isUniform && holds(flow, first, typeOf()))
    ? { leaf: flow.graph.fresh(first.adt) }
    : { bindings, params: params.length > 0 ? params : undefined, isMixed: true };
}
