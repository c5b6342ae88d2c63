import { ts } from "../../model/compiler.ts";
import { cached, groupBy } from "../../model/maps.ts";
import type { Cause } from "../graph/causes.ts";
import {
  type Bindings,
  FOREIGN,
  type Key,
  NOTHING,
  PENDING,
  PLAIN,
  SMALL_SHAPE,
  type Shape,
  bound,
  extentOf,
  isBare,
  isPending,
  someInside,
} from "../graph/shape.ts";
import type { TypeContext } from "./context.ts";

/** Gives up on a shape: every slot in it is wire. */
export function abandon(flow: TypeContext, shape: Shape, cause: Cause): void {
  someInside(shape, (inner) => {
    flow.graph.force(inner.leaf, cause);
    flow.generics.inspect(inner, "top", cause);
    return false;
  });
}

/** Makes two shapes of one type agree. */
export function unifyShapes(flow: TypeContext, a: Shape, b: Shape, node: ts.Node): void {
  if (a === b || [a.mode, b.mode].some((mode) => mode === "nothing" || mode === "pending")) return;
  const cause: Cause = { id: a.mode === "foreign" || b.mode === "foreign" ? "unknown-code" : "shared-container", node };
  if (a.leaf && b.leaf) flow.graph.unify(a.leaf, b.leaf, cause);
  else flow.graph.force(a.leaf ?? b.leaf, cause);
  for (const [one, other] of [
    [a, b],
    [b, a],
  ] as const) {
    flow.generics.inspect(
      { params: one.params?.filter((key) => !other.params?.includes(key)) },
      other.mode === "foreign" ? "deep" : "top",
      node,
    );
  }
  for (const key of new Set([...(a.bindings?.keys() ?? []), ...(b.bindings?.keys() ?? [])]))
    unifyShapes(flow, bound(a, key), bound(b, key), node);
}

/** The shape of a position that holds any one of `shapes`. They share it, so they must agree. */
export function join(flow: TypeContext, shapes: readonly Shape[], node: ts.Node): Shape {
  if (shapes.length === 1 && shapes[0]!.mode !== "nothing") return shapes[0]!;
  const present = [...new Set(shapes)].filter((shape) => shape.mode !== "nothing");
  if (present.length <= 1) return present[0] ?? NOTHING;
  if (present.some((shape) => shape.mode === "pending")) return PENDING;
  const cause: Cause = { id: "mixed-type", node };
  if (present.some((shape) => shape.mode === "foreign")) {
    for (const shape of present) abandon(flow, shape, cause);
    return FOREIGN;
  }
  if (present.every(isBare) && !present.some((shape) => shape.bindings)) return PLAIN;

  const [leaf, ...leaves] = present.map((shape) => shape.leaf);
  const isUniform = leaf !== undefined && leaves.every((other) => other?.adt === leaf.adt);
  for (const shape of present) {
    if (isUniform) flow.graph.unify(leaf, shape.leaf!, cause);
    else flow.graph.force(shape.leaf, cause);
  }
  const params = [...new Set(present.flatMap((shape) => shape.params ?? []))];
  const isMixed = present.some((shape) => shape.isMixed || !shape.params);
  return {
    leaf: isUniform ? { adt: leaf.adt, slot: leaf.slot } : undefined,
    params: params.length > 0 ? params : undefined,
    isMixed,
    bindings: joinBindings(flow, present, node),
  };
}

export function joinBindings(flow: TypeContext, shapes: readonly Shape[], node: ts.Node): Bindings | undefined {
  const entries = shapes.flatMap((shape) => [...(shape.bindings ?? [])]);
  if (entries.length === 0) return undefined;
  // In `L | Promise<L>`, `await` gives either.
  const promised = entries.find(([key]) => key === "awaited")?.[1];
  for (const shape of promised ? shapes : []) {
    if (!shape.bindings?.has("awaited") && !shape.params)
      unifyShapes(flow, { ...shape, leaf: undefined }, promised!, node);
  }
  return new Map(
    [...groupBy(entries, ([key]) => key)].map(([key, same]) => [
      key,
      join(
        flow,
        same.map(([, inner]) => inner),
        node,
      ),
    ]),
  );
}

const genericShapes = new WeakMap<Shape, boolean>();

/** Far more than the type arguments that people write. Generic types that wrap each other grow past any number. */
const LARGEST_SHAPE = 200;

/** Replaces type parameters with their arguments. One that has none is plain. */
export function substitute(flow: TypeContext, shape: Shape, bindings: Bindings | undefined, node: ts.Node): Shape {
  const result = replaceParameters(flow, shape, bindings, node);
  if (result === shape || extentOf(result, LARGEST_SHAPE) < LARGEST_SHAPE || isPending(result)) return result;
  abandon(flow, result, { id: "too-complex", node });
  someInside(result, (inner) => (flow.generics.inspect(inner, "deep", node), false));
  return PLAIN;
}

function replaceParameters(flow: TypeContext, shape: Shape, bindings: Bindings | undefined, node: ts.Node): Shape {
  const isGeneric = (): boolean => someInside(shape, (inner) => inner.params !== undefined);
  if (!(extentOf(shape, SMALL_SHAPE) < SMALL_SHAPE ? isGeneric() : cached(genericShapes, shape, isGeneric)))
    return shape;
  const inner =
    shape.bindings &&
    new Map([...shape.bindings].map(([key, one]): [Key, Shape] => [key, substitute(flow, one, bindings, node)]));
  if (!shape.params) return { ...shape, bindings: inner };

  const given = shape.params
    .map((key) => (shape.unwrapped?.includes(key) ? heldBy(bindings?.get(key)) : bindings?.get(key)) ?? PLAIN)
    .map((one) => (shape.isAwaited ? awaitedShape(flow, one, node) : one));
  let result = join(flow, given, node);
  if (shape.isMixed && result.mode !== "pending" && result.mode !== "foreign") {
    flow.graph.force(result.leaf, { id: "mixed-type", node });
    result = { ...result, leaf: undefined, isMixed: true, mode: undefined };
  }
  if (!inner || result.mode === "pending" || result.mode === "foreign") return result;
  // `T | PromiseLike<T>` holds a `T` in two ways. Where `T` is itself such a container, its own contents come first.
  return { ...result, mode: undefined, bindings: new Map([...inner, ...(result.bindings ?? [])]) };
}

function heldBy(shape: Shape | undefined): Shape | undefined {
  const { bindings, mode } = shape ?? {};
  return (
    bindings?.get("held") ??
    bindings?.get("awaited") ??
    bindings?.get("element") ??
    (mode ? shape : bindings || shape?.params ? FOREIGN : undefined)
  );
}

export function awaitedShape(flow: TypeContext, shape: Shape, node: ts.Node): Shape {
  const inner = shape.bindings?.get("awaited");
  if (!inner) return shape.params && !shape.isAwaited ? { ...shape, isAwaited: true } : shape;
  const settled = awaitedShape(flow, inner, node);
  if (shape.leaf && settled.leaf) flow.graph.unify(shape.leaf, settled.leaf, { id: "mixed-type", node });
  else if (!shape.params) flow.graph.force(shape.leaf, { id: "mixed-type", node });
  return settled;
}
