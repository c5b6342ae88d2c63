// sealify support module, format 2: bit flags. It is yours to keep; sealify never overwrites it.
import {
  type Alias,
  Case,
  type Enumeration,
  type Instances,
  type LevelClass,
  type Member,
  type Members,
  checked,
  prototypeOf,
  reject,
  seal,
} from "./sealed.ts";

const families = /* @__PURE__ */ new WeakMap<object, { bits: Flags[]; from: (value: number) => unknown }>();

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
    const bits = (families.get(prototypeOf(this))?.bits ?? []) as this[];
    return bits.filter((bit) => this.has(bit))[Symbol.iterator]();
  }
}

function sibling<F extends Flags>(flags: F, value: number): F {
  return families.get(prototypeOf(flags))?.from(value) as F;
}

export interface FlagsApi<T, F extends Flags> extends Omit<Enumeration<F>, "from">, Instances<F> {
  readonly "~cases": F;
  /** From the wire, unchecked. Any number is a set, and null and undefined pass through. */
  readonly from: <W>(value: W) => 0 extends 1 & W ? F : F | Extract<W, null | undefined>;
  readonly raw: { readonly [K in keyof T]: number };
}
export type FlagsCompanion<T, F extends Flags> = { readonly [K in keyof T]: F } & FlagsApi<T, F>;

/** Builds the companion of a set of flags. `parse` accepts any combination of the declared bits. */
export function sealFlags<A extends string, L extends Flags, T extends Members>(
  name: A,
  base: LevelClass<L>,
  members: T,
): FlagsCompanion<T, L & Member<A, string, number>>;
/** Builds the companion of flags that are made already. */
export function sealFlags<T extends { readonly [key: string]: Flags | Alias }>(
  name: string,
  cases: T,
): FlagsCompanion<T, Extract<T[keyof T], Flags>>;
export function sealFlags(name: string, first: object, members?: Members): object {
  const companion = (seal as (...given: unknown[]) => unknown)(name, first, members) as Enumeration<Flags>;
  const { values, from } = companion;
  const prototype = prototypeOf(values[0]);
  const bits = values.filter(({ value }) => value !== 0 && (value & (value - 1)) === 0);
  const all = values.reduce((mask, { value }) => mask | value, 0);
  families.set(prototype, { bits, from });

  const is = (value: unknown): value is Flags => value instanceof Flags && prototypeOf(value) === prototype;
  function parse(value: unknown): unknown {
    if (is(value) || (typeof value === "number" && (value & all) === value)) return from(value);
    return reject(`combination of ${name}`, value, bits);
  }
  return { ...companion, ...checked(parse), is, [Symbol.hasInstance]: is };
}
