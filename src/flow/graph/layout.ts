import { ts } from "../../model/compiler.ts";
import { cached, closure } from "../../model/maps.ts";
import type { Leaf } from "./graph.ts";

/** A value as data: where its slots are, at any depth. Recursive types make cycles. */
export interface Layout {
  type: ts.Type;
  leaf?: Leaf;
  /** One for each object type that the value may have. */
  parts: Part[];
  isOptional?: boolean;
  /** The companion of an earlier run whose cases the value holds. */
  companion?: ts.VariableDeclaration;
}

export interface Part {
  kind: "array" | "tuple" | "object" | "collection" | "supplied" | "opaque";
  type: ts.Type;
  /** An array's element, a tuple's items, a collection's keys and values, or what the calls give for a type parameter. */
  items: Layout[];
  fields: Map<string, Layout>;
  rest?: Layout;
}

function layoutsIn(part: Part): Layout[] {
  return [...part.items, ...part.fields.values(), ...(part.rest ? [part.rest] : [])];
}

/** How many fields it takes to spell out a layout to some depth. An ADT inside it is named, not spelt out. */
export function fieldCount({ parts }: Layout, depth: number, most: number): number {
  let count = 0;
  for (const part of depth > 0 ? parts : []) {
    count += part.fields.size;
    for (const inner of layoutsIn(part))
      if (!inner.leaf && count <= most) count += fieldCount(inner, depth - 1, most - count);
  }
  return count;
}

/** The leaves of a layout and of its own fields and items, to some depth. What a call supplies is near that call. */
export function leavesNear({ leaf, parts }: Layout, depth: number): Leaf[] {
  const isNear = ({ kind }: Part): boolean => kind !== "supplied" && (kind !== "collection" || depth > 1);
  const inner = depth > 0 ? parts.filter(isNear).flatMap(layoutsIn) : [];
  return [...(leaf ? [leaf] : []), ...inner.flatMap((layout) => leavesNear(layout, depth - 1))];
}

/** Whether a layout has a leaf so far. */
export function holdsLeaf({ leaf, parts }: Layout): boolean {
  const all = closure(parts, (part) => layoutsIn(part).flatMap((layout) => layout.parts));
  return leaf !== undefined || [...all].some((part) => layoutsIn(part).some((layout) => layout.leaf));
}

const leavesByPart = new WeakMap<Part, Leaf[]>();

const neighbours = new WeakMap<Part, Part[]>();

/** Every leaf of a finished layout, at any depth. */
export function leavesOf({ leaf, parts }: Layout): Leaf[] {
  const next = (part: Part): Part[] =>
    cached(neighbours, part, () => [...new Set(layoutsIn(part).flatMap((layout) => layout.parts))]);
  const inside = (start: Part): Leaf[] => {
    // What an earlier search reached needs no second one.
    const reached = [...closure([start], (part) => (part !== start && leavesByPart.has(part) ? [] : next(part)))];
    return [
      ...new Set(
        reached.flatMap((part) => leavesByPart.get(part) ?? layoutsIn(part).flatMap((layout) => layout.leaf ?? [])),
      ),
    ];
  };
  return [...(leaf ? [leaf] : []), ...parts.flatMap((part) => cached(leavesByPart, part, () => inside(part)))];
}

/** The leaves of the objects that the lists and collections of a layout hold, at any depth. */
export function leavesInItems({ parts }: Layout): Leaf[] {
  const all = closure(parts, (part) => layoutsIn(part).flatMap((layout) => layout.parts));
  return [...all].flatMap(({ items }) => items.filter((item) => item.parts.length > 0).flatMap(leavesOf));
}
