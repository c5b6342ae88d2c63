// sealify support module, format 2: enumerations. It is yours to keep; sealify never overwrites it.

/** Marks cases, also those made by another package's copy of this module. */
export const SEALED = /* @__PURE__ */ Symbol.for("sealify.sealed");

/** The level above all enumerations. A case is a frozen singleton. */
export abstract class Case<N extends string = string, V extends string | number = string | number> {
  readonly ordinal: number;
  readonly name: N;
  readonly value: V;

  constructor(ordinal: number, name: N, value: V) {
    this.ordinal = ordinal;
    this.name = name;
    this.value = value;
  }
  toJSON(): this["value"] {
    return this.value;
  }

  valueOf(): this["value"] {
    return this.value;
  }
  toString(): string {
    return String(this.value);
  }
}
/** What the type of a case has beyond its level's class. Nothing else can have the brand of the ADT `A`. */
export declare class Member<A, N, V> {
  protected readonly "~adt": A;
  readonly name: N;
  readonly value: V;
}

export class ParseError extends Error {
  readonly problem: string;
  readonly path: readonly (string | number)[];

  constructor(problem: string, path: readonly (string | number)[] = []) {
    const place = path
      .map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`))
      .join("")
      .replace(/^\./, "");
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
  readonly from: <W extends Anything>(value: W) => From<C, W>;
  readonly toWire: <X extends C | null | undefined>(value: X) => X extends Case ? X["value"] : X;
  readonly withName: (name: string, options?: { ignoreCase?: boolean }) => C;
  readonly tryWithName: (name: string, options?: { ignoreCase?: boolean }) => C | undefined;
  /** The reverse mapping of a numeric enum. As there, the result is undefined for an unknown number. */
  readonly nameOf: (value: number) => string;
  /** Declared order, for `sort`. Unknown values come last. */
  readonly compare: (a: C, b: C) => number;
}
/** `unknown`, in a form that keeps the type of a literal. */
export type Anything = string | number | NonNullable<unknown> | null | undefined;
export type From<C extends Case, W> = 0 extends 1 & W
  ? C
  : [C["value"]] extends [W]
    ? C | Extract<W, null | undefined>
    : W extends null | undefined
      ? W
      : Valued<C, W>;
/** Looks the case up by its value. Picking it from the union takes the compiler a step for each pair of the two. */
export type Valued<C extends Case, W> = W extends keyof ByValue<C> ? ByValue<C>[W] : C;
export type ByValue<C extends Case> = { [X in C as X["value"]]: X };

export type CaseOf<E> = E extends { readonly "~cases": infer C } ? C : E extends Sealed<infer C> ? C : never;

/** A second name for the case `sameAs`. `position` is its place among all names, which `raw` keeps. */
export interface Alias<N extends string = string, Target extends string = string> {
  readonly name: N;
  readonly sameAs: Target;
  readonly position: number;
}

export function alias<N extends string, T extends string>(position: number, name: N, sameAs: T): Alias<N, T> {
  return { name, sameAs, position };
}

/** A member that says more than its value. Any other key is a field of the case. */
export interface Spelled<V = string | number> {
  readonly value: V;
  /** Where the prefixes and the key do not give it. */
  readonly name?: V;
  /** The members that give none take the remaining places in order. */
  readonly ordinal?: number;
  readonly [field: string]: unknown;
}

export interface LevelClass<L> {
  readonly prototype: L;
}

export interface Level<L = Case, T = Members, P = string> {
  readonly "~level": LevelClass<L>;
  readonly members: T;
  readonly prefix: P;
}

/** A type parameter as `V` keeps the types of the literals. */
export interface Members<V = string | number> {
  readonly [key: string]: V | Spelled<V> | Alias | Level<Case, unknown>;
}

/** A group of members, whose cases are instances of `base`. Their names start with `prefix`. */
export function level<L extends Case, V extends string | number, T extends Members<V>, P extends string = "">(
  base: LevelClass<L>,
  members: T,
  prefix?: P,
): Level<L, T, NoInference<P>> {
  return { "~level": base, members, prefix: (prefix ?? "") as NoInference<P> };
}

export type NoInference<T> = [T][T extends unknown ? 0 : never];

/** The case or the group that each member stands for. */
export type Nodes<A, L, T, P extends string> = {
  readonly [K in keyof T]: T[K] extends string | number
    ? L & Member<A, `${P}${K & (string | number)}`, T[K]>
    : T[K] extends Level<infer Below, infer Inner, infer Prefix extends string>
      ? Group<Nodes<A, Below, Inner, `${P}${Prefix}`>, Inner>
      : T[K] extends { value: infer V }
        ? L & Member<A, T[K] extends { name: infer N } ? N : `${P}${K & (string | number)}`, V>
        : T[K];
};

/** Lets `x instanceof Companion` compile and narrow. */
export type Instances<C> = new (sealed: never) => C;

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
export type Leaves<Node> = Node extends { readonly "~cases": infer C } ? C : Node extends Alias ? never : Node;
export type Resolved<T, Node> =
  Node extends Alias<string, infer Target> ? Extract<Leaves<T[keyof T]>, { name: Target }> : Node;
export type Unaliased<T> = { [K in keyof T as T[K] extends Alias ? never : K]: T[K] };
export type Raw<T> = {
  readonly [
    X in Extract<Leaves<T[keyof T]>, Case> | Extract<T[keyof T], Alias> as X extends Alias
      ? X["name"]
      : Extract<X, Case>["name"]
  ]: Extract<Resolved<T, X>, Case>["value"];
};
/** The compiler resolves an interface and its bases three times for each ADT, and this only as far as it is used. */
export type Api<T, C> = Instances<C> & { [K in keyof Enumeration]: Enumeration<Extract<C, Case>>[K] } & {
  readonly "~cases": C;
  readonly "~branch": Branch<C, Unaliased<T>>["~branch"];
  readonly match: Match<C, Unaliased<T>>;
  /** The plain object that the enumeration replaced. */
  readonly raw: Raw<T>;
};
export type Companion<T> = { readonly [K in keyof T]: Resolved<T, T[K]> } & Api<T, Leaves<T[keyof T]>>;

/** The companion of the nodes `N`, which were made of the members `T` and have no alias among them. */
export type Group<N extends Record<keyof T, unknown>, T> = N &
  Api<N, { [K in keyof T]: T[K] extends string | number ? N[K] : Leaves<N[K]> }[keyof T]>;

export interface Options {
  reverseMapping?: boolean;
}

/** Builds the companion of an enumeration, and its cases as instances of their levels. */
export function seal<A extends string, L extends Case, V extends string | number, T extends Members<V>>(
  name: A,
  base: LevelClass<L>,
  members: T,
  options?: Options,
): Extract<T[keyof T], Alias> extends never ? Group<Nodes<A, L, T, "">, T> : Companion<Nodes<A, L, T, "">>;
/** Builds the companion of cases that are made already. */
export function seal<T extends Tree>(name: string, cases: T, options?: Options): Companion<T>;
export function seal(name: string, first: object, second?: object, options: Options = {}): object {
  Object.defineProperty(Case.prototype, SEALED, { value: "case" });
  if (typeof first !== "function")
    return companionOf(name, first as Tree, undefined, (second as Options | undefined) ?? {});
  const root = level(first as LevelClass<Case>, second as Members);
  const taken = new Set(ordinalsIn(root));
  let next = 0;

  function build({ "~level": base, members, prefix }: Level, path: string, above: string): object {
    const nodes = Object.entries(members).map(([key, member]): [string, object] => {
      if (isLevel(member)) return [key, build(member, `${path}.${key}`, above + prefix)];
      if (typeof member === "object" && isAlias(member)) return [key, member];
      const given = (typeof member === "object" ? member : { value: member }) as Spelled;
      while (taken.has(next)) next++;
      const made = Reflect.construct(base as new () => Case, [
        given.ordinal ?? next++,
        above + prefix + key,
        given.value,
      ]) as Case;
      return [key, Object.assign(made, given)];
    });
    const tree = nodes.reduce((all, [key, node]) => Object.assign(all, { [key]: node }), {});
    return companionOf(path, tree, root["~level"].prototype, options);
  }
  return build(root, name, "");
}

function isLevel(member: Members[string]): member is Level {
  return typeof member === "object" && "~level" in member;
}

function ordinalsIn({ members }: Level): unknown[] {
  return Object.values(members).reduce<unknown[]>(
    (all, member) =>
      typeof member === "object" ? all.concat(isLevel(member) ? ordinalsIn(member) : (member as Spelled).ordinal) : all,
    [],
  );
}

/** An unknown value gets the `prototype` of the top level. */
function companionOf(name: string, tree: Tree, prototype: object | undefined, options: Options): object {
  const aliases = Object.entries(tree).filter((entry): entry is [string, Alias] => isAlias(entry[1]));
  const paths = pathsOf<Case>(Object.entries(tree).filter(([, node]) => !isAlias(node)));
  const values = Object.freeze(Array.from(paths.keys()).sort(compare));
  const byValue = new Map(values.map((one): [unknown, Case] => [one.value, Object.freeze(one)]));

  const names = values.map((one): [string, Case] => [one.name, one]);
  const byName = new Map(names);
  for (const [, { position, name: other, sameAs: target }] of aliases) {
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
    [Symbol.hasInstance]: is,
    "~branch": paths,
    values,
    raw,
    is,
    compare,
    from: interner(values, prototype ?? prototypeOf(values[0])),
    toWire: (value: unknown): unknown => (value instanceof Case ? value.value : value),
    tryWithName,
    withName: (text: string, how?: { ignoreCase?: boolean }) =>
      tryWithName(text, how) ?? reject(`${name} name`, text, Array.from(byName.keys())),
    nameOf: (value: number) => raw[value],
    match: (value: Case, handlers: object) => dispatch(name, paths.get(value), value, handlers),
  };
  for (const [key, { sameAs }] of aliases) Object.assign(companion, { [key]: byName.get(sameAs) });
  return companion;
}

/** Adds functions and constants to a companion, as a namespace merged into an enum did. */
export function withStatics<C extends { raw: object; parse: (value: unknown) => unknown }, S extends object>(
  cases: C,
  build: (cases: C) => S,
): Omit<C, keyof S> & S & Instances<CaseOf<C>> {
  const statics = build(cases);
  // A function that gave way to the API, as `from_` did, has its old name in `raw`.
  for (const [key, value] of Object.entries(statics as Record<string, unknown>))
    Object.assign(cases.raw, { [key.slice(0, -1) in cases ? key.replace(/_$/, "") : key]: value });
  return { ...cases, ...statics } as Omit<C, keyof S> & S & Instances<CaseOf<C>>;
}

function isAlias(node: object): node is Alias {
  return !(node instanceof Case) && !("~branch" in node) && "sameAs" in node && !("value" in node);
}

export function prototypeOf(value: unknown): object {
  return Object.getPrototypeOf(value) as object;
}

export function create<T extends object>(prototype: object | null): T {
  return Object.create(prototype) as T;
}

function compare(a: Case, b: Case): number {
  return (a.ordinal ?? Number.MAX_SAFE_INTEGER) - (b.ordinal ?? Number.MAX_SAFE_INTEGER);
}

type Weak = new (target: Case) => { deref(): Case | undefined };
const interned = /* @__PURE__ */ new WeakMap<object, Map<unknown, { deref(): Case | undefined }>>();

/** Gives one instance for each value, known or not. An ADT and its groups share theirs. */
function interner(known: readonly Case[], prototype: object): (value: unknown) => unknown {
  const instances = interned.get(prototype) ?? new Map<unknown, { deref(): Case | undefined }>();
  interned.set(prototype, instances);
  for (const one of known) instances.set(one.value, { deref: () => one });
  const own = new Map(known.map((one): [unknown, Case] => [one.value, one]));
  let sweepAt = instances.size + 1024;

  return (value) => {
    const found = own.get(value) ?? instances.get(value)?.deref();
    if (found || value === null || value === undefined || value instanceof Case) return found ?? value;
    if (instances.size >= sweepAt) {
      for (const [key, held] of Array.from(instances)) if (!held.deref()) instances.delete(key);
      sweepAt = instances.size * 2 + 1024;
    }
    const made: Case = Object.freeze(
      Object.assign(create<Case>(prototype), { ordinal: undefined, name: undefined, value } as object),
    );
    const Ref = typeof globalThis === "undefined" ? undefined : (globalThis as { WeakRef?: Weak }).WeakRef;
    instances.set(value, Ref ? new Ref(made) : { deref: () => made });
    return made;
  };
}

/** The keys that lead to each leaf of a tree. */
export function pathsOf<Leaf>(entries: [string, object][]): Map<Leaf, string[]> {
  const paths = new Map<Leaf, string[]>();
  for (const [key, node] of entries) {
    const inner = (node as { "~branch"?: Map<Leaf, string[]> })["~branch"];
    if (!inner) paths.set(node as Leaf, [key]);
    for (const [leaf, path] of Array.from(inner ?? [])) paths.set(leaf, [key].concat(path));
  }
  return paths;
}

/** Calls the handler at `path`, or else the nearest `_`. */
export function dispatch(name: string, path: string[] | undefined, value: unknown, handlers: object): unknown {
  let current = handlers as { _?: unknown } & Record<string, unknown>;
  let fallback = current._;
  for (const key of path ?? []) {
    const next = current[key];
    if (typeof next === "function") return (next as (value: unknown) => unknown)(value);
    if (!next) break;
    current = next as typeof current;
    fallback = current._ ?? fallback;
  }
  if (typeof fallback === "function") return (fallback as (value: unknown) => unknown)(value);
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
