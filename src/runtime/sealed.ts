// sealify support module, format 1: enumerations. It is yours to keep; sealify never overwrites it.

/** Marks cases, also those made by another package's copy of this module. */
export const SEALED: unique symbol = Symbol.for("sealify.sealed");

/** One case of an enumeration: a frozen singleton. */
export abstract class Case<N extends string = string, V extends string | number = string | number> {
  readonly ordinal: number;
  readonly name: N;
  readonly value: V;

  constructor(ordinal: number, name: N, value: V) {
    this.ordinal = ordinal;
    this.name = name;
    this.value = value;
  }
  toJSON(): V {
    return this.value;
  }
  toString(): string {
    return String(this.value);
  }
}
Object.defineProperty(Case.prototype, SEALED, { value: "case" });

export class ParseError extends Error {
  readonly problem: string;
  readonly path: readonly (string | number)[];

  constructor(problem: string, path: readonly (string | number)[] = []) {
    const place = path.map((key, at) => (typeof key === "number" ? `[${key}]` : at > 0 ? `.${key}` : key)).join("");
    super(place ? `${problem} (at ${place})` : problem);
    this.name = "ParseError";
    this.problem = problem;
    this.path = path;
  }
}

/** What every ADT and every group has. `C` is the union of its cases. */
export interface Sealed<C> {
  readonly is: (value: unknown) => value is C;
  /** From the wire, checked. */
  readonly parse: (value: unknown) => C;
  readonly tryParse: (value: unknown) => C | undefined;
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => Validation<C>;
    readonly types?: { readonly input: unknown; readonly output: C } | undefined;
  };
}
export type Validation<C> =
  | { readonly value: C; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[] };

/** Any enumeration or group, for generic functions: `<C extends Case>(all: Enumeration<C>) => ...`. */
export interface Enumeration<C extends Case = Case> extends Sealed<C> {
  readonly values: readonly C[];
  /** From the wire, unchecked: an unknown value becomes a nameless case, and null and undefined pass through. */
  readonly from: <const W>(value: W) => From<C, W>;
  readonly toWire: <X extends C | null | undefined>(value: X) => X extends Case ? X["value"] : X;
  readonly withName: (name: string, options?: { ignoreCase?: boolean }) => C;
  readonly tryWithName: (name: string, options?: { ignoreCase?: boolean }) => C | undefined;
  /** The reverse mapping of a numeric enum. As there, the result is undefined for an unknown number. */
  readonly nameOf: (value: number) => string;
  /** Declared order, for `sort`. Unknown values come last. */
  readonly compare: (a: C, b: C) => number;
}
export type From<C extends Case, W> = 0 extends 1 & W
  ? C
  : [C["value"]] extends [W]
    ? C | Extract<W, null | undefined>
    : W extends null | undefined
      ? W
      : W extends C["value"]
        ? Extract<C, { value: W }>
        : C;

export type CaseOf<E extends { readonly parse: (value: unknown) => unknown }> = ReturnType<E["parse"]>;

/** A second name for a case. `position` is its place among all names, which `raw` keeps. */
export interface Alias<N extends string = string, Target extends string = string> {
  readonly position: number;
  readonly alias: N;
  readonly target: Target;
}
export function alias<N extends string, T extends string>(position: number, name: N, target: T): Alias<N, T> {
  return { position, alias: name, target };
}

/** `Cases` maps each key to its case, or to the `Branch` of a group. */
export interface Branch<C, Cases> {
  readonly "~branch": { readonly all: C; readonly cases: Cases };
}
export type Handler<Node, R, Rest> =
  Node extends Branch<infer C, infer Cases>
    ? ((value: C) => R) | Handlers<C, Cases, R> | (Rest extends true ? SomeHandlers<Cases, R> : never)
    : (value: Node) => R;
export type SomeHandlers<Cases, R> = { readonly [K in keyof Cases]?: Handler<Cases[K], R, true> };
export type Handlers<C, Cases, R> =
  | { readonly [K in keyof Cases]: Handler<Cases[K], R, false> }
  | (SomeHandlers<Cases, R> & { readonly _: (value: C) => R });
export type Results<H> = H extends (value: never) => infer R ? R : { [K in keyof H]: Results<H[K]> }[keyof H];
export interface Match<C, Cases> {
  <R>(value: C, handlers: Handlers<C, Cases, R>): R;
  <H extends Handlers<C, Cases, unknown>>(value: C, handlers: H): Results<H>;
}

export type Tree = { readonly [key: string]: Case | Alias | Branch<Case, unknown> };
export type Leaves<T> = {
  [K in keyof T]: T[K] extends Case ? T[K] : T[K] extends Branch<infer C, unknown> ? C : never;
}[keyof T];
export type Resolved<T, Node> = Node extends Alias<string, infer Target> ? Extract<Leaves<T>, { name: Target }> : Node;
export type Unaliased<T> = { [K in keyof T as T[K] extends Alias ? never : K]: T[K] };
export type Raw<T> = {
  readonly [
    X in Extract<Leaves<T>, Case> | Extract<T[keyof T], Alias> as X extends Alias
      ? X["alias"]
      : Extract<X, Case>["name"]
  ]: Extract<Resolved<T, X>, Case>["value"];
};
export interface Api<T, C extends Case> extends Enumeration<C>, Branch<C, Unaliased<T>> {
  readonly match: Match<C, Unaliased<T>>;
  /** The plain object that the enumeration replaced. */
  readonly raw: Raw<T>;
}
export type Companion<T> = { readonly [K in keyof T]: Resolved<T, T[K]> } & Api<T, Extract<Leaves<T>, Case>>;

/** Builds the companion of an enumeration, or of a group inside one. */
export function seal<T extends Tree>(name: string, tree: T, options: { reverseMapping?: boolean } = {}): Companion<T> {
  const aliases = Object.entries(tree).filter((entry): entry is [string, Alias] => isAlias(entry[1]));
  const paths = pathsOf<Case>(Object.entries(tree).filter(([, node]) => !isAlias(node)));
  const values = Object.freeze(Array.from(paths.keys()).sort(compare));
  const byValue = new Map(values.map((one): [unknown, Case] => [one.value, Object.freeze(one)]));

  const names = values.map((one): [string, Case] => [one.name, one]);
  const byName = new Map(names);
  for (const [, { position, alias: other, target }] of aliases) {
    byName.set(other, byName.get(target) as Case);
    names.splice(position, 0, [other, byName.get(target) as Case]);
  }
  const raw: Record<string, string | number> = {};
  for (const [key, { value }] of names) {
    raw[key] = value;
    if (typeof value === "number" && options.reverseMapping !== false) raw[value] = key;
  }

  function tryWithName(text: string, { ignoreCase = false } = {}): Case | undefined {
    const similar = ([key]: [string, Case]): boolean => key.toLowerCase() === text.toLowerCase();
    return byName.get(text) ?? (ignoreCase ? names.find(similar)?.[1] : undefined);
  }
  const is = (value: unknown): value is Case => paths.has(value as Case);
  const companion = {
    ...tree,
    ...checked((value) =>
      is(value) ? value : (byValue.get(value) ?? reject(name, value, Array.from(byValue.keys()))),
    ),
    "~branch": paths,
    values,
    raw,
    is,
    compare,
    from: interner(values),
    toWire: (value: unknown) => (value instanceof Case ? value.value : value),
    tryWithName,
    withName: (text: string, how?: { ignoreCase?: boolean }) =>
      tryWithName(text, how) ?? reject(`${name} name`, text, Array.from(byName.keys())),
    nameOf: (value: number) => raw[value],
    match: (value: Case, handlers: object) => dispatch(name, paths.get(value), value, handlers),
  };
  for (const [key, { target }] of aliases) Object.assign(companion, { [key]: byName.get(target) });
  // The mapped types above describe this object, but the compiler cannot follow its construction.
  return companion as object as Companion<T>;
}

/** Adds functions and constants to a companion, as a namespace merged into an enum did. */
export function withStatics<C extends { raw: object }, S extends object>(
  cases: C,
  build: (cases: C) => S,
): Omit<C, keyof S> & S {
  const statics = build(cases);
  // A function that gave way to the API, as `from_` did, has its old name in `raw`.
  for (const [key, value] of Object.entries(statics))
    Object.assign(cases.raw, { [key.slice(0, -1) in cases ? key.replace(/_$/, "") : key]: value });
  return { ...cases, ...statics };
}

function isAlias(node: object): node is Alias {
  return !(node instanceof Case) && !("~branch" in node);
}

function compare(a: Case, b: Case): number {
  return (a.ordinal ?? Number.MAX_SAFE_INTEGER) - (b.ordinal ?? Number.MAX_SAFE_INTEGER);
}

declare const WeakRef: (new (target: Case) => { deref(): Case | undefined }) | undefined;
const interned = new WeakMap<object, Map<unknown, { deref(): Case | undefined }>>();

/** Gives one instance for each value, known or not. An ADT and its groups share theirs. */
export function interner(known: readonly Case[]): (value: unknown) => unknown {
  const prototype: object = Object.getPrototypeOf(known[0]);
  const instances = interned.get(prototype) ?? new Map<unknown, { deref(): Case | undefined }>();
  interned.set(prototype, instances);
  for (const one of known) instances.set(one.value, { deref: () => one });
  const own = new Map(known.map((one): [unknown, Case] => [one.value, one]));
  let sweepAt = instances.size + 1024;

  return (value) => {
    const found = own.get(value) ?? instances.get(value)?.deref();
    if (found || value === null || value === undefined || value instanceof Case) return found ?? value;
    if (instances.size >= sweepAt) {
      instances.forEach((held, key) => held.deref() ?? instances.delete(key));
      sweepAt = instances.size * 2 + 1024;
    }
    const made: Case = Object.freeze(
      Object.assign(Object.create(prototype), { ordinal: undefined, name: undefined, value }),
    );
    instances.set(value, typeof WeakRef === "undefined" ? { deref: () => made } : new WeakRef(made));
    return made;
  };
}

/** The keys that lead to each leaf of a tree. */
export function pathsOf<Leaf>(entries: [string, object][]): Map<Leaf, string[]> {
  const paths = new Map<Leaf, string[]>();
  for (const [key, node] of entries) {
    const inner = (node as { "~branch"?: Map<Leaf, string[]> })["~branch"];
    if (inner) inner.forEach((path, leaf) => paths.set(leaf, [key].concat(path)));
    else paths.set(node as Leaf, [key]);
  }
  return paths;
}

/** Calls the handler at `path`, or else the nearest `_`. */
export function dispatch(name: string, path: string[] | undefined, value: unknown, handlers: object): unknown {
  let level = handlers as Record<string, unknown>;
  let fallback = level["_"];
  for (const key of path ?? []) {
    const next = level[key];
    if (typeof next === "function") return next(value);
    if (!next) break;
    level = next as Record<string, unknown>;
    fallback = level["_"] ?? fallback;
  }
  if (typeof fallback === "function") return fallback(value);
  throw new TypeError(`${name}.match has no handler for ${show(value)}`);
}

/** Derives `tryParse` and the Standard Schema from `parse`. */
export function checked<C>(parse: (value: unknown) => C): Omit<Sealed<C>, "is"> {
  function validate(value: unknown): Validation<C> {
    try {
      return { value: parse(value) };
    } catch (error) {
      if (error instanceof ParseError) return { issues: [{ message: error.problem, path: error.path }] };
      throw error;
    }
  }
  const tryParse = (value: unknown): C | undefined => (validate(value) as { value?: C }).value;
  return { parse, tryParse, "~standard": { version: 1, vendor: "sealify", validate } };
}

export function reject(name: string, value: unknown, allowed: readonly unknown[], path: string[] = []): never {
  throw new ParseError(`${show(value)} is not a valid ${name}: expected ${allowed.map(show).join(", ")}`, path);
}

export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null || value instanceof Case) return String(value);
  return Array.isArray(value) ? "an array" : "an object";
}
