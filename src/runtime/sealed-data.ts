// sealify support module, format 1: variants and boundaries. It is yours to keep; sealify never overwrites it.
import type { Branch, Case, Handlers, Results, Sealed } from "./sealed.ts";
import { ParseError, SEALED, checked, dispatch, pathsOf, reject, show } from "./sealed.ts";

type Fields = Record<PropertyKey, unknown>;

/** A case with a payload. Its own keys are those of the plain object that it replaced. */
export abstract class Variant {
  declare protected readonly "~sealed": never;
}
Object.defineProperty(Variant.prototype, SEALED, { value: "variant" });

export abstract class CopyableVariant<F> extends Variant {
  /** A copy with some fields changed. */
  with(changes: { [K in keyof F]?: F[K] }): this {
    return assign(assign(Object.create(Object.getPrototypeOf(this)), this), changes);
  }
}
class UnknownVariant extends CopyableVariant<object> {}

/** A payload field named `with` takes the method's place. */
export type Methods<F> = "with" extends keyof F ? Variant : CopyableVariant<F>;
export type Arguments<F, Tag extends string> = {} extends F
  ? [fields?: F & { [K in Tag]?: unknown }]
  : [fields: F & { [K in Tag]?: unknown }];
export type VariantBase<Tag extends string> = abstract new <F = {}>(...fields: Arguments<F, Tag>) => Methods<F> & F;

/** The base class of a variant. `tags` is for a variant that has several, and so cannot initialise its tag. */
export function variant<Tag extends string>(tag: Tag, ...tags: unknown[]): VariantBase<Tag> {
  class Tagged extends CopyableVariant<object> {
    static readonly "~tag" = { key: tag, values: tags };
    constructor(fields: object = {}) {
      super();
      // The subclass sets the tag. It comes first, unless the fields give it a place.
      if (!(tag in fields)) (this as object as Fields)[tag] = undefined;
      assign(this, fields);
    }
  }
  return Tagged as object as VariantBase<Tag>;
}

/** The plain object type of a variant, one level deep. */
export type Data<V> = V extends CopyableVariant<never> | { with: Function }
  ? { [K in keyof V as Exclude<K, "with">]: V[K] }
  : { [K in keyof V]: V[K] };

/** `T` with every case, at any depth, as it is on the wire. */
export type Plain<T> = T extends Case
  ? T["value"]
  : T extends Function | Date | RegExp | ArrayBuffer | ArrayBufferView | string | number | boolean
    ? T
    : T extends ReadonlyMap<infer K, infer V>
      ? Map<Plain<K>, Plain<V>>
      : T extends ReadonlySet<infer E>
        ? Set<Plain<E>>
        : T extends Variant
          ? { [K in keyof Data<T>]: Plain<Data<T>[K]> }
          : { [K in keyof T]: Plain<T[K]> };

export type VariantClass = new (...fields: never[]) => Variant;
export type VariantTree = { readonly [key: string]: VariantClass | Branch<Variant, unknown> };
export type Instances<T> = {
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
    : Extract<X, Instances<T>[K]>;
};
export interface VariantsApi<T, C> extends Sealed<C>, Branch<C, Narrowed<T, C>> {
  /** From the wire, unchecked: an unknown tag is kept, and null and undefined pass through. */
  readonly from: <W>(value: W) => 0 extends 1 & W ? C : C | Extract<W, null | undefined>;
  readonly toWire: <X extends C | null | undefined>(value: X) => Plain<X>;
  readonly match: {
    <R, X extends C = C>(value: X, handlers: Handlers<X, Narrowed<T, X>, R>): R;
    <X extends C, H extends Handlers<X, Narrowed<T, X>, unknown>>(value: X, handlers: H): Results<H>;
  };
}

interface Described {
  new (): Fields;
  readonly "~tag": { key: string; values: unknown[] };
  readonly payload?: () => Payload;
}

/** Builds the companion of a tagged union, or of a group inside one. */
export function sealVariants<T extends VariantTree>(
  name: string,
  tree: T,
): Readonly<T> & VariantsApi<T, Instances<T>[keyof T]> {
  const paths = pathsOf<Described>(Object.entries(tree));
  const classes = Array.from(paths.keys());
  const { key } = (classes[0] as Described)["~tag"];
  const classOf = (value: unknown): Described | undefined => classes.find((one) => value instanceof one);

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
    return convertFields(value, found?.payload?.() ?? {}, strict, (found ?? UnknownVariant).prototype);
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
    is: (value: unknown) => classOf(value) !== undefined,
    from: (value: unknown) => convert(value, false),
    toWire: toPlain,
    // By the tag, as a switch goes, so that a plain object that got in by a wider type is handled too.
    match: (value: unknown, handlers: object) =>
      dispatch(name, paths.get((isObject(value) && classWith(value[key])) as Described), value, handlers),
  };
  return companion as object as Readonly<T> & VariantsApi<T, Instances<T>[keyof T]>;
}

/** Where cases are inside data, and what `parse` expects there. `[x]` is an array of `x`. */
export type Schema =
  | "string"
  | "number"
  | "boolean"
  | "bigint"
  | "unknown"
  | Rule
  | Sealed<unknown>
  | ((json: unknown) => unknown)
  | readonly [Schema]
  | Payload;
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
export function literal(...allowed: unknown[]): Rule {
  return new Rule((value, strict) =>
    !strict || allowed.indexOf(value) >= 0 ? value : reject("value", value, allowed),
  );
}
/** The first schema that accepts the value. None of them may hold a case. */
export function either(...schemas: Schema[]): Rule {
  const accepts = (schema: Schema, value: unknown): boolean =>
    !checked((one) => apply(schema, one, true))["~standard"].validate(value).issues;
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
    const payload: Record<string, Schema> = Object.create(null);
    for (const key of Object.keys(value)) payload[key] = schema;
    return convertFields(value, Object.assign(payload, known), strict, Object.getPrototypeOf(value));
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
    return !strict || schema === "unknown" || typeof value === schema ? value : mismatch(value, `a ${schema}`);
  }
  if (typeof schema === "function") return schema(value);
  if (schema instanceof Rule) return schema.apply(value, strict);
  if (Array.isArray(schema)) return convertItems(value, () => schema[0], strict, 0);
  if ("~standard" in schema) {
    const companion = schema as Sealed<unknown> & { from: (value: unknown) => unknown };
    return strict ? companion.parse(value) : companion.from(value);
  }
  if (!isObject(value)) return strict ? mismatch(value, "an object") : value;
  return convertFields(value, schema as Payload, strict, Object.getPrototypeOf(value));
}

function convertItems(value: unknown, schemaAt: (index: number) => Schema, strict: boolean, length: number): unknown {
  if (!Array.isArray(value)) return strict ? mismatch(value, "an array") : value;
  for (let index = value.length; strict && index < length; index++) at(index, schemaAt(index), undefined, strict);
  const copy: unknown[] = value.slice();
  // Some drivers hang a count or a command on their arrays of rows. Such keys come after the indexes.
  const hasMore =
    Object.keys(value).pop() !== String(value.length - 1) || Object.getOwnPropertySymbols(value).length > 0;
  if (hasMore) Object.assign(copy, value);
  value.forEach((item, index) => (copy[index] = at(index, schemaAt(index), item, strict)));
  return copy;
}

/** The copies made by the outermost conversion, so that shared and cyclic references stay so. */
let copies: Map<object, Fields> | undefined;

function convertFields(value: Fields, payload: Payload, strict: boolean, prototype: object | null): Fields {
  const known = copies?.get(value);
  if (known) return known;
  const outer = copies;
  const copy: Fields = assign(Object.create(prototype), value);
  copies = (outer ?? new Map<object, Fields>()).set(value, copy);
  try {
    for (const key of Object.keys(payload)) {
      const isPresent = Object.prototype.hasOwnProperty.call(value, key);
      if (!isPresent && !strict) continue;
      const field = at(key, payload[key] as Schema, isPresent ? value[key] : undefined, strict);
      if (isPresent) copy[key] = field;
    }
    return copy;
  } catch (error) {
    copies.delete(value);
    throw error;
  } finally {
    copies = outer;
  }
}

function at(key: string | number, schema: Schema, value: unknown, strict: boolean): unknown {
  try {
    return apply(schema, value, strict);
  } catch (error) {
    throw error instanceof ParseError ? new ParseError(error.problem, [key, ...error.path]) : error;
  }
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
  holders.forEach((item) => parents.get(item)?.forEach((parent) => holders.add(parent)));

  const made = new Map<unknown, unknown>();
  function convert(item: unknown): unknown {
    if (!holders.has(item) || made.has(item)) return made.get(item) ?? item;
    if (kindOf(item) === "case") return (item as Case).value;
    const prototype: object | null = kindOf(item) ? Object.prototype : Object.getPrototypeOf(item);
    const copy: object =
      item instanceof Map
        ? new Map()
        : item instanceof Set
          ? new Set()
          : Array.isArray(item)
            ? item.slice()
            : Object.create(prototype);
    made.set(item, copy);
    return refill(copy, item as object, convert);
  }
  return convert(value) as Plain<T>;
}

declare const structuredClone: <T>(value: T) => T;

/** `structuredClone` for data that holds cases: the clone holds them too. */
export function cloneSealed<T>(value: T): T {
  const seen = new Set<unknown>();
  function restore(original: unknown, clone: unknown): unknown {
    if (kindOf(original) === "case") return original;
    if (!isObject(clone) || seen.has(clone)) return clone;
    seen.add(clone);
    if (kindOf(original)) Object.setPrototypeOf(clone, Object.getPrototypeOf(original));
    const originals = childrenOf(original);
    const source = clone instanceof Map ? new Map(clone) : clone instanceof Set ? new Set(clone) : clone;
    if (clone instanceof Map || clone instanceof Set) clone.clear();
    let next = 0;
    return refill(clone, source, (child) => restore(originals[next++], child));
  }
  return restore(value, structuredClone(toPlain(value))) as T;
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
  if (value instanceof Set) return Array.from(value);
  if (!(value instanceof Map)) return dataKeys(value).map((key) => value[key]);
  const children: unknown[] = [];
  value.forEach((item, key) => children.push(key, item));
  return children;
}

/** Gives `target` the contents of `source`, visiting its children in the order of `childrenOf`. */
function refill(target: object, source: object, convert: (child: unknown) => unknown): object {
  if (source instanceof Map)
    source.forEach((item, key) => (target as Map<unknown, unknown>).set(convert(key), convert(item)));
  else if (source instanceof Set) source.forEach((item) => (target as Set<unknown>).add(convert(item)));
  else if (!ArrayBuffer.isView(source)) {
    for (const key of Reflect.ownKeys(source)) {
      const property = Object.getOwnPropertyDescriptor(source, key) as PropertyDescriptor;
      if (typeof key === "string" && property.enumerable && "value" in property)
        property.value = convert(property.value);
      Object.defineProperty(target, key, property);
    }
  }
  return target;
}

/** As a spread does: unlike `Object.assign`, it keeps a `__proto__` key as data. */
function assign<T extends object>(target: T, source: object): T {
  if (!Object.prototype.hasOwnProperty.call(source, "__proto__")) return Object.assign(target, source);
  for (const [key, value] of Object.entries(source)) {
    Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
  }
  return target;
}

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}
