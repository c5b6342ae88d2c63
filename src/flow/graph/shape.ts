import { createHash } from "node:crypto";
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import type { Leaf } from "./graph.ts";

/** A type parameter, a role in a standard collection, or a position in a tuple. */
export type Key = ts.Symbol | "element" | "awaited" | "key" | "value" | "entry" | "held" | number;
export type Bindings = ReadonlyMap<Key, Shape>;

/**
 * Where the slots of a value are. The checker knows the rest of its structure: a property or a parameter has a slot
 * through its own declaration, so a shape holds only the value's own leaf and its type arguments.
 *
 * A shape that says nothing is wire. So whatever loses track of a leaf has to force it to wire first.
 */
export interface Shape {
  readonly leaf?: Leaf;
  /** The value is of one of these type parameters. */
  readonly params?: readonly Key[];
  readonly bindings?: Bindings;
  /** A type argument for `params` would share this position with something else. */
  readonly isMixed?: boolean;
  /** `Awaited<T>` of `params`. */
  readonly isAwaited?: boolean;
  /** Those of `params` that stand for what their argument holds. */
  readonly unwrapped?: readonly Key[];
  readonly mode?: Mode;
}

/**
 * - `nothing`: null, undefined or never.
 * - `foreign`: unknown code can reach the value.
 * - `revived`: a library's wrapper around data that was revived when it came in.
 * - `tested`: only truthiness is read.
 * - `pending`: a type argument that has not been inferred yet.
 */
export type Mode = "nothing" | "foreign" | "revived" | "tested" | "pending";

export const PLAIN: Shape = {};
export const NOTHING: Shape = { mode: "nothing" };
export const FOREIGN: Shape = { mode: "foreign" };
export const REVIVED: Shape = { mode: "revived" };
export const TESTED: Shape = { mode: "tested" };
export const PENDING: Shape = { mode: "pending" };

export interface Value {
  readonly type: ts.Type;
  readonly shape: Shape;
  /** The compiler infers this position's type from what flows in, so a first value may have to be widened. */
  readonly inferred?: { isWidened: boolean };
}

/** Most types are never needed, and asking for one makes the checker work. */
export class LazyValue implements Value {
  readonly shape: Shape;
  readonly inferred: Value["inferred"];
  private source: ts.Type | (() => ts.Type);

  constructor(shape: Shape, type: () => ts.Type, inferred?: Value["inferred"]) {
    this.shape = shape;
    this.source = type;
    this.inferred = inferred;
  }

  get type(): ts.Type {
    return typeof this.source === "function" ? (this.source = this.source()) : this.source;
  }
}

export function withShape(value: Value, shape: Shape): Value {
  return shape === value.shape ? value : new LazyValue(shape, () => value.type, value.inferred);
}

export function asInferred(value: Value, inferred: Value["inferred"]): Value {
  return inferred ? new LazyValue(value.shape, () => value.type, inferred) : value;
}

export function withoutLeaf(value: Value): Value {
  return value.shape.leaf ? withShape(value, { ...value.shape, leaf: undefined }) : value;
}

export function holding(key: Key, inner: Shape): Shape {
  return { bindings: new Map([[key, inner]]) };
}

/** What is bound to `key`. The inside of a foreign or revived value is so too. */
export function bound(shape: Shape, key: Key): Shape {
  return shape.bindings?.get(key) ?? (shape.mode === "tested" || shape.mode === undefined ? PLAIN : shape);
}

export function someInside(shape: Shape, test: (inner: Shape) => boolean): boolean {
  if (test(shape)) return true;
  for (const inner of shape.bindings?.values() ?? []) if (someInside(inner, test)) return true;
  return false;
}

export function isPending(shape: Shape): boolean {
  return someInside(shape, (inner) => inner.mode === "pending");
}

const bareBindings = new WeakMap<Bindings, boolean>();

/** Whether the shape holds no slot and no type parameter. */
export function isBare({ leaf, params, bindings }: Shape): boolean {
  if (leaf || params) return false;
  if (!bindings) return true;
  // Most shapes are told at the first level, and millions of weak entries slow the collector down.
  for (const inner of bindings.values()) if (inner.leaf || inner.params) return false;
  return cached(bareBindings, bindings, () => [...bindings.values()].every(isBare));
}

const keyIds = new WeakMap<object, number>();
let nextKeyId = 0;
const spellings = new WeakMap<Bindings, string>();
const LONGEST_SPELLING = 120;
/** Below this extent, a shape is quicker to go through than to remember. */
export const SMALL_SHAPE = 8;

/** A text that is equal for shapes with the same slots, so that walks over recursive types end. */
export function fingerprint(shape: Shape): string {
  const { leaf, params, bindings, mode } = shape;
  if (isBare(shape)) return mode ?? "";
  const isSmall = extentOf(shape, SMALL_SHAPE) < SMALL_SHAPE;
  const inside = !bindings ? "" : isSmall ? spell(bindings) : cached(spellings, bindings, () => spell(bindings));
  return `(${leaf?.slot.id ?? ""};${params?.map(nameOfKey).join() ?? ""};${inside})`;
}

function nameOfKey(key: Key): string | number {
  return typeof key === "object" ? `#${cached(keyIds, key, () => nextKeyId++)}` : key;
}

function spell(bindings: Bindings): string {
  const text = [...bindings].map(([key, inner]) => `${nameOfKey(key)}:${fingerprint(inner)}`).join();
  return text.length > LONGEST_SPELLING ? createHash("sha1").update(text).digest("base64") : text;
}

/** How many positions a search through the shape passes, up to `most`. Shapes share their parts, so this can double at each level. */
export function extentOf({ bindings }: Shape, most: number): number {
  let extent = 1;
  for (const inner of bindings?.values() ?? []) if (extent < most) extent += extentOf(inner, most - extent);
  return extent;
}

/** An empty container fits any other, but a position that takes its type from one can be filled later. */
export function withoutEmptiness(shape: Shape): Shape {
  if (!shape.bindings || !isEmptyInside(shape)) return shape;
  return {
    ...shape,
    bindings: new Map(
      [...shape.bindings].map(([key, inner]) => [key, inner.mode === "nothing" ? PLAIN : withoutEmptiness(inner)]),
    ),
  };
}

export function isEmptyInside(shape: Shape): boolean {
  return someInside(shape, (inner) => inner !== shape && inner.mode === "nothing");
}

export function holdsForeign(shape: Shape): boolean {
  return someInside(shape, (inner) => inner.mode === "foreign");
}
