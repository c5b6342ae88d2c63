// sealify support module, format 2: variants and boundaries. It is yours to keep; sealify never overwrites it.
import {
  type Branch,
  type Case,
  type Handlers,
  type Instances,
  type LevelClass,
  ParseError,
  type Results,
  SEALED,
  type Sealed,
  checked,
  create,
  dispatch,
  pathsOf,
  prototypeOf,
  reject,
  show,
} from "./sealed.ts";

type Fields = Record<PropertyKey, unknown>;

/** The level above all variants. A variant's own keys are those of the plain object that it replaced. */
export abstract class Variant {
  /** Keeps look-alikes out. */
  protected "~sealed"(): void {
    return;
  }
}

export abstract class CopyableVariant<F> extends Variant {
  /** A copy with some fields changed. */
  with(changes: { [K in keyof F]?: F[K] }): this {
    return assign(assign(create<this>(prototypeOf(this)), this), changes);
  }
}

/** Tells a variant's data from the members that its classes add. */
export declare class HasData<D> {
  protected readonly "~data": D;
}

export type NoFields = Record<never, never>;
export type Tag = string | number | boolean;

/** A payload field named `with` takes the method's place. */
export type Methods<F> = "with" extends keyof F ? Variant : CopyableVariant<F>;
/** A parameter that takes `void` may be left out. */
export type Given<F, Key extends string> = (F & { [K in Key]?: unknown }) | (NoFields extends F ? void : never);

/** The types that a field can have by its schema alone. */
export interface Simple {
  string: string;
  number: number;
  boolean: boolean;
  bigint: bigint;
  "string[]": string[];
  "number[]": number[];
}
export type FieldsOf<S extends Record<string, keyof Simple>> = { -readonly [K in keyof S]: Simple[S[K]] };

export type VariantBase<L, Key extends string, Tagged, Known> = abstract new <F = Known>(
  fields: Given<F, Key>,
) => L & Methods<F> & Tagged & F & HasData<Tagged & F>;

export interface VariantLevel<Key extends string> {
  /**
   * The base class of a variant on this level. `tag` is a list for a variant that has several, and a function for one
   * that is not loaded yet. Simple `fields` give both the type and what `parse` checks.
   */
  of<L, V extends Tag, S extends Record<string, keyof Simple> = NoFields>(
    this: LevelClass<L>,
    tag: V | readonly V[] | (() => V),
    fields?: S,
  ): VariantBase<L, Key, { readonly [K in Key]: V }, FieldsOf<S>>;
}

/** The base class of a union's top level, whose variants are told apart by the field `key`. */
export function variants<Key extends string>(key: Key): (abstract new () => Variant) & VariantLevel<Key> {
  Object.defineProperty(Variant.prototype, SEALED, { value: "variant" });
  class Top extends CopyableVariant<object> {
    static readonly "~top" = () => Top;

    static of(tag?: Tag | Tag[] | (() => Tag), known?: Payload): unknown {
      const only = (): unknown => (typeof tag === "function" ? tag() : tag);
      return class extends this {
        static readonly "~tag" = { key, values: Array.isArray(tag) ? tag : [] };
        static readonly payload = () => known;

        constructor(fields: object = {}) {
          super();
          // The tag comes first, unless the fields give it a place.
          if (!(key in fields)) (this as object as Fields)[key] = undefined;
          assign(this, fields);
          if (!Array.isArray(tag)) (this as object as Fields)[key] = only();
        }
      };
    }
  }
  return Top as object as (abstract new () => Variant) & VariantLevel<Key>;
}

/** The base class of a variant that has no level, and sets its own tag. `tags` is for one that has several. */
export function variant<Key extends string>(
  key: Key,
  ...tags: Tag[]
): abstract new <F = NoFields>(fields: Given<F, Key>) => Methods<F> & F {
  return variants(key).of(tags) as never;
}

/** The plain object type of a variant, one level deep. */
export type Data<V> =
  V extends HasData<infer D>
    ? { [K in keyof D]: D[K] }
    : V extends { with: (changes: never) => unknown }
      ? { [K in keyof V as Exclude<K, "with">]: V[K] }
      : { [K in keyof V]: V[K] };

/** `T` with every case, at any depth, as it is on the wire. */
export type Plain<T> =
  T extends Pick<Case, "ordinal" | "value" | "toJSON">
    ? T["value"]
    : T extends
          | ((...given: never[]) => unknown)
          | (abstract new (...given: never[]) => unknown)
          | Date
          | RegExp
          | ArrayBuffer
          | ArrayBufferView
          | string
          | number
          | boolean
      ? T
      : T extends ReadonlyMap<infer K, infer V>
        ? Map<Plain<K>, Plain<V>>
        : T extends ReadonlySet<infer E>
          ? Set<Plain<E>>
          : T extends Variant | { with: (changes: object) => unknown }
            ? { [K in keyof Data<T>]: Plain<Data<T>[K]> }
            : { [K in keyof T]: Plain<T[K]> };

export type VariantClass = new (...fields: never[]) => Variant;
export type VariantTree = { readonly [key: string]: VariantClass | Branch<Variant, unknown> };
export type InstancesOf<T> = {
  [K in keyof T]: T[K] extends Branch<infer C, unknown>
    ? C
    : T[K] extends new (...fields: never[]) => infer V
      ? V
      : never;
};
/** The handlers see the type arguments of the matched value `X`. */
export type Narrowed<T, X> = {
  [K in keyof T]: T[K] extends Branch<infer C, infer Inner>
    ? Branch<Extract<X, C>, Inner>
    : Extract<X, InstancesOf<T>[K]>;
};
export type VariantsApi<T, C> = Instances<C> & { [K in keyof Sealed<unknown>]: Sealed<C>[K] } & {
  readonly "~cases": C;
  readonly "~branch": Branch<C, Narrowed<T, C>>["~branch"];
  /** From the wire, unchecked: an unknown tag is kept, and null and undefined pass through. */
  readonly from: <W>(value: W) => 0 extends 1 & W ? C : C | Extract<W, null | undefined>;
  readonly toWire: <X extends C | null | undefined>(value: X) => Plain<X>;
  readonly match: {
    <R, X extends C = C>(value: X, handlers: Handlers<X, Narrowed<T, X>, R>): R;
    <X extends C, H extends Handlers<X, Narrowed<T, X>, unknown>>(value: X, handlers: H): Results<H>;
  };
};

export type VariantsCompanion<T> = Readonly<T> & VariantsApi<T, InstancesOf<T>[keyof T]>;

interface Described {
  new (): Fields;
  readonly "~tag": { key: string; values: unknown[] };
  readonly "~top": () => object;
  readonly payload?: () => Payload | undefined;
}

/** Builds the companion of a tagged union, or of a group inside one. */
export function sealVariants<T extends VariantTree>(name: string, tree: T): VariantsCompanion<T> {
  const paths = pathsOf<Described>(Object.entries(tree));
  const classes = Array.from(paths.keys());
  const [first] = classes as [Described];
  const { key } = first["~tag"];
  classes.forEach(hideInherited);
  // An unknown tag gets the methods of the top level, which is the class right below the one that `variants` made.
  let top: object = first;
  while (prototypeOf(top) !== first["~top"]()) top = prototypeOf(top);
  const unknown = ("~tag" in top ? first["~top"]() : top) as LevelClass<object>;
  const is = (value: unknown): boolean => classes.some((one) => value instanceof one);

  // A tag may name an enum that has not loaded yet, so tags are read at first use.
  const byTag = new Map<unknown, Described>();
  function classWith(tag: unknown): Described | undefined {
    for (const one of byTag.size === 0 ? classes : []) {
      const { values } = one["~tag"];
      for (const each of values.length > 0 ? values : [new one()[key]]) byTag.set(each, one);
    }
    return byTag.get(tag);
  }
  function convert(value: unknown, strict: boolean): unknown {
    if (!isObject(value)) return strict ? mismatch(value, name) : value;
    if (value instanceof Variant && !strict) return value;
    const found = classWith(value[key]);
    if (!found && strict) reject(`${name} tag`, value[key], Array.from(byTag.keys()), [key]);
    return convertFields(
      value,
      found?.payload?.() ?? {},
      strict,
      ((found as LevelClass<object> | undefined) ?? unknown).prototype,
    );
  }
  function parse(value: unknown): unknown {
    try {
      return convert(value, true);
    } catch (error) {
      const isUnnamed = error instanceof ParseError && !error.problem.includes(name);
      throw isUnnamed ? new ParseError(`${name}: ${error.problem}`, error.path) : error;
    }
  }
  const companion = {
    ...tree,
    ...checked(parse),
    "~branch": paths,
    is,
    [Symbol.hasInstance]: is,
    from: (value: unknown) => convert(value, false),
    toWire: toPlain,
    // By the tag, as a switch goes, so that a plain object that got in by a wider type is handled too.
    match: (value: unknown, handlers: object) =>
      dispatch(name, paths.get((isObject(value) && classWith(value[key])) as Described), value, handlers),
  };
  return companion as object as VariantsCompanion<T>;
}

/** Compiled for ES5, a class has methods that `for...in` would list. */
function hideInherited(owner: object): void {
  for (let above = (owner as LevelClass<object>).prototype; above !== Object.prototype; above = prototypeOf(above))
    for (const key of Object.keys(above)) Object.defineProperty(above, key, { enumerable: false });
}

/** Where cases are inside data, and what `parse` expects there. `[x]` is an array of `x`. */
export type Schema =
  keyof Simple | "unknown" | Rule | AnyCompanion | ((json: unknown) => unknown) | readonly [Schema] | Payload;
export type AnyCompanion = Record<keyof Sealed<unknown>, unknown>;
export interface Payload {
  readonly [key: string]: Schema;
}
export class Rule {
  readonly apply: (value: unknown, strict: boolean) => unknown;
  constructor(apply: (value: unknown, strict: boolean) => unknown) {
    this.apply = apply;
  }
}

export function optional(schema: Schema): Rule {
  return new Rule((value, strict) => (value === undefined ? value : apply(schema, value, strict)));
}
export function nullable(schema: Schema): Rule {
  return new Rule((value, strict) => (value === null ? value : apply(schema, value, strict)));
}
/** A schema that names itself. */
export function lazy(schema: () => Schema): Rule {
  return new Rule((value, strict) => apply(schema(), value, strict));
}

export function literal(...allowed: unknown[]): Rule {
  return new Rule((value, strict) =>
    !strict || allowed.indexOf(value) >= 0 ? value : reject("value", value, allowed),
  );
}
/** The first schema that accepts the value. None of them may hold a case. */
export function either(...schemas: Schema[]): Rule {
  function accepts(schema: Schema, value: unknown): boolean {
    trials++;
    try {
      return !checked((one) => apply(schema, one, true))["~standard"].validate(value).issues;
    } finally {
      trials--;
    }
  }
  return new Rule((value, strict) =>
    !strict || schemas.some((schema) => accepts(schema, value)) ? value : mismatch(value, "one of the field's types"),
  );
}
export function tuple(...schemas: Schema[]): Rule {
  return new Rule((value, strict) =>
    convertItems(value, (index) => schemas[index] ?? "unknown", strict, schemas.length),
  );
}
/** An object with any keys. `known` describes the keys that differ from the rest. */
export function record(schema: Schema, known: Payload = {}): Rule {
  return new Rule((value, strict) => {
    if (!isObject(value)) return strict ? mismatch(value, "an object") : value;
    const payload = create<Record<string, Schema>>(null);
    for (const key of Object.keys(value)) payload[key] = schema;
    return convertFields(value, Object.assign(payload, known), strict, prototypeOf(value));
  });
}

/** Turns outside data into cases, as leniently as a cast. It copies, so `json` is never changed. */
export function revive<T>(json: T, schema: Schema): T {
  return apply(schema, json, false) as T;
}
/** As `revive`, but a bad value throws a `ParseError` with its path. */
export function reviveStrictly<T>(json: T, schema: Schema): T {
  return apply(schema, json, true) as T;
}

function apply(schema: Schema, value: unknown, strict: boolean): unknown {
  if (typeof schema === "string") {
    if (!strict || schema === "unknown" || typeof value === schema) return value;
    const item = schema.replace("[]", "") as Schema;
    return item === schema ? mismatch(value, `a ${schema}`) : apply([item], value, strict);
  }
  if (typeof schema === "function") return schema(value);
  if (schema instanceof Rule) return schema.apply(value, strict);
  if (Array.isArray(schema)) return convertItems(value, () => (schema as readonly [Schema])[0], strict, 0);
  if ("~standard" in schema) {
    const companion = schema as Sealed<unknown> & { from: (value: unknown) => unknown };
    return strict ? companion.parse(value) : companion.from(value);
  }
  if (!isObject(value)) return strict ? mismatch(value, "an object") : value;
  return convertFields(value, schema as Payload, strict, prototypeOf(value));
}

function convertItems(value: unknown, schemaAt: (index: number) => Schema, strict: boolean, length: number): unknown {
  if (!Array.isArray(value)) return strict ? mismatch(value, "an array") : value;
  for (let index = value.length; strict && index < length; index++)
    convertInto([], index, schemaAt(index), undefined, strict);
  const copy = (value as unknown[]).slice();
  // Some drivers hang a count or a command on their arrays of rows. Such keys come after the indexes.
  const hasMore =
    Object.keys(value).pop() !== String(value.length - 1) || Object.getOwnPropertySymbols(value).length > 0;
  if (hasMore) Object.assign(copy, value);
  value.forEach((item, index) => convertInto(copy, index, schemaAt(index), item, strict));
  return copy;
}

/** The copies made by the outermost conversion, so that shared and cyclic references stay so. */
let copies: Map<object, Fields> | undefined;

function convertFields(value: Fields, payload: Payload, strict: boolean, prototype: object | null): Fields {
  const known = copies?.get(value);
  if (known) return known;
  const outer = copies;
  const copy = assign(create<Fields>(prototype), value);
  copies = (outer ?? new Map<object, Fields>()).set(value, copy);
  try {
    for (const key of Object.keys(payload)) {
      const isPresent = Object.prototype.hasOwnProperty.call(value, key);
      if (!isPresent && !strict) continue;
      convertInto(isPresent ? copy : {}, key, payload[key] ?? "unknown", isPresent ? value[key] : undefined, strict);
    }
    return copy;
  } catch (error) {
    copies.delete(value);
    throw error;
  } finally {
    copies = outer;
  }
}

type Step = string | number;
/** The way from the top of the data, in pieces. */
interface Trail {
  readonly above: Trail | undefined;
  readonly steps: readonly Step[];
}

/** Data may be deeper than the stack. What lies below this many levels waits until the stack has unwound. */
const DEEPEST = 100;
const steps: Step[] = [];
const waiting: (Trail & { copies: typeof copies; convert: () => void })[] = [];
let resumed: Trail | undefined;
/** How many `either`s wait for an answer. They cannot put work off, so they trust what is that deep. */
let trials = 0;

function convertInto(target: object, key: Step, schema: Schema, value: unknown, strict: boolean): void {
  if (steps.length >= DEEPEST && isObject(value)) {
    const convert = (): void => convertInto(target, key, schema, value, strict);
    if (trials === 0) waiting.push({ above: resumed, steps: steps.slice(), copies, convert });
    return;
  }
  const count = waiting.length;
  steps.push(key);
  try {
    (target as Fields)[key] = apply(schema, value, strict);
  } catch (error) {
    waiting.length = count;
    throw below([key], error);
  } finally {
    steps.pop();
  }
  if (waiting.length > 0 && steps.length === 0 && !resumed) convertWaiting();
}

function convertWaiting(): void {
  const outer = copies;
  try {
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      resumed = next;
      copies = next.copies;
      next.convert();
    }
  } catch (error) {
    let path: readonly Step[] = [];
    for (let trail = resumed; trail; trail = trail.above) path = trail.steps.concat(path);
    throw below(path, error);
  } finally {
    waiting.length = 0;
    resumed = undefined;
    copies = outer;
  }
}

function below(path: readonly Step[], error: unknown): unknown {
  return error instanceof ParseError ? new ParseError(error.problem, path.concat(error.path)) : error;
}

function mismatch(value: unknown, expected: string): never {
  throw new ParseError(`expected ${expected}, got ${show(value)}`);
}

/** `value` with every case in it replaced by plain data. What holds no case is not copied. */
export function toPlain<T>(value: T): Plain<T> {
  const holders = new Set<unknown>();
  const parents = new Map<unknown, unknown[]>([[value, []]]);
  parents.forEach((_, item) => {
    if (kindOf(item)) holders.add(item);
    for (const child of childrenOf(item).filter(isObject)) {
      if (!parents.get(child)?.push(item)) parents.set(child, [item]);
    }
  });
  holders.forEach((item) => {
    for (const parent of parents.get(item) ?? []) holders.add(parent);
  });

  const made = new Map<unknown, unknown>();
  holders.forEach((item) => {
    const prototype = kindOf(item) ? Object.prototype : prototypeOf(item);
    made.set(item, kindOf(item) === "case" ? (item as Case).value : Object.setPrototypeOf(shellOf(item), prototype));
  });
  const convert = (item: unknown): unknown => made.get(item) ?? item;
  made.forEach((copy, item) => {
    if (!isObject(copy) || kindOf(item) === "case") return;
    addEntries(copy, entriesOf(item).map(convert));
    for (const key of Reflect.ownKeys(item as object)) {
      const property = Object.getOwnPropertyDescriptor(item, key) ?? {};
      if (typeof key === "string" && property.enumerable && "value" in property)
        property.value = convert(property.value);
      Object.defineProperty(copy, key, property);
    }
  });
  return convert(value) as Plain<T>;
}

declare const structuredClone: <T>(value: T) => T;

/** `structuredClone` for data that holds cases: the clone holds them too. */
export function cloneSealed<T>(value: T): T {
  const originals = new Map<Fields, unknown>();
  function restore(original: unknown, clone: unknown): unknown {
    if (kindOf(original) === "case") return original;
    if (isObject(clone) && !originals.has(clone)) originals.set(clone, original);
    return clone;
  }
  const result = restore(value, structuredClone(toPlain(value))) as T;
  // This also visits what `restore` adds on the way.
  originals.forEach((original, clone) => {
    if (kindOf(original)) Object.setPrototypeOf(clone, prototypeOf(original));
    if (clone instanceof Map || clone instanceof Set) {
      const before = entriesOf(original);
      const entries = entriesOf(clone).map((entry, index) => restore(before[index], entry));
      clone.clear();
      addEntries(clone, entries);
    }
    for (const key of isObject(original) ? dataKeys(original) : []) {
      if (Object.prototype.hasOwnProperty.call(clone, key)) clone[key] = restore((original as Fields)[key], clone[key]);
    }
  });
  return result;
}

function kindOf(value: unknown): unknown {
  return isObject(value) ? value[SEALED] : undefined;
}

function dataKeys(value: object): string[] {
  if (ArrayBuffer.isView(value)) return [];
  return Object.keys(value).filter((key) => "value" in (Object.getOwnPropertyDescriptor(value, key) ?? {}));
}

function childrenOf(value: unknown): unknown[] {
  if (!isObject(value) || kindOf(value) === "case") return [];
  return entriesOf(value).concat(dataKeys(value).map((key) => value[key]));
}

/** The items of a set, or the keys and values of a map in turn. */
function entriesOf(value: unknown): unknown[] {
  const entries: unknown[] = [];
  if (!(value instanceof Set || value instanceof Map)) return entries;
  value.forEach((item: unknown, key: unknown) => {
    if (value instanceof Map) entries.push(key);
    entries.push(item);
  });
  return entries;
}

/** Goes past the methods of a subclass, which may count on fields that are not there yet. */
function addEntries(target: object, entries: unknown[]): void {
  entries.forEach((entry, index) => {
    if (target instanceof Set) Set.prototype.add.call(target, entry);
    else if (index % 2 === 1) Map.prototype.set.call(target, entries[index - 1], entry);
  });
}

/** An object with the inner slots that `value` has. */
function shellOf(value: unknown): object {
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  return Array.isArray(value) ? value.slice() : {};
}

/** As a spread does: unlike `Object.assign`, it keeps a `__proto__` key as data. */
function assign<T extends object>(target: T, source: object): T {
  if (!Object.prototype.hasOwnProperty.call(source, "__proto__")) return Object.assign(target, source);
  for (const [key, value] of Object.entries(source as Fields)) {
    Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
  }
  return target;
}

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}
