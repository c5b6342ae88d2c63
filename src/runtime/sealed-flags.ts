// sealify support module, format 1: bit flags. It is yours to keep; sealify never overwrites it.
import type { Alias, Enumeration, Tree } from "./sealed.ts";
import { Case, checked, reject, seal } from "./sealed.ts";

const families = new WeakMap<object, { bits: Flags[]; from: (value: number) => unknown }>();

/** An immutable set of flags. Equal sets are `===`. A set that no member names has no `name`. */
export abstract class Flags extends Case<string, number> {
  /** Whether all of `flags` are set. */
  has(flags: this): boolean {
    return (this.value & flags.value) === flags.value;
  }
  hasAny(flags: this): boolean {
    return (this.value & flags.value) !== 0;
  }
  with(flags: this): this {
    return sibling(this, this.value | flags.value);
  }
  without(flags: this): this {
    return sibling(this, this.value & ~flags.value);
  }
  intersect(flags: this): this {
    return sibling(this, this.value & flags.value);
  }
  /** The named single flags that are set, in declared order. */
  [Symbol.iterator](): Iterator<this> {
    const bits = (families.get(Object.getPrototypeOf(this))?.bits ?? []) as this[];
    return bits.filter((bit) => this.has(bit))[Symbol.iterator]();
  }
}

function sibling<F extends Flags>(flags: F, value: number): F {
  return families.get(Object.getPrototypeOf(flags))?.from(value) as F;
}

export type FlagsOf<T> = Extract<T[keyof T], Flags>;
export interface FlagsApi<T, F extends Flags> extends Omit<Enumeration<F>, "from"> {
  /** From the wire, unchecked. Any number is a set, and null and undefined pass through. */
  readonly from: <W>(value: W) => 0 extends 1 & W ? F : F | Extract<W, null | undefined>;
  readonly raw: { readonly [K in keyof T]: number };
}
export type FlagsCompanion<T> = { readonly [K in keyof T]: FlagsOf<T> } & FlagsApi<T, FlagsOf<T>>;

/** Builds the companion of a set of flags. `parse` accepts any combination of the declared bits. */
export function sealFlags<T extends { readonly [key: string]: Flags | Alias }>(
  name: string,
  tree: T,
): FlagsCompanion<T> {
  const companion = seal<Tree>(name, tree) as object as Enumeration<Flags>;
  const { values, from } = companion;
  const prototype: object = Object.getPrototypeOf(values[0]);
  const bits = values.filter(({ value }) => value !== 0 && (value & (value - 1)) === 0);
  const all = values.reduce((mask, { value }) => mask | value, 0);
  families.set(prototype, { bits, from });

  const is = (value: unknown): value is Flags => value instanceof Flags && Object.getPrototypeOf(value) === prototype;
  function parse(value: unknown): unknown {
    if (is(value) || (typeof value === "number" && (value & all) === value)) return from(value);
    return reject(`combination of ${name}`, value, bits);
  }
  return { ...companion, ...checked(parse), is } as object as FlagsCompanion<T>;
}
