// Pieces of programs. `T` is the type's name, `a`, `b` and `c` are its members, and `id` makes names unique.

/** Each takes `x: T`, and is the body of a function that returns anything printable. */
export const USES = {
  listed: ({ T, hasObject, isNumber }) =>
    hasObject && !isNumber && `const all: ${T}[] = Object.values(${T}); return [all.reverse().indexOf(x), all.join()];`,
  caught: ({ T }) =>
    `class Failure { constructor(readonly code: ${T}) {} } try { throw new Failure(x); } catch (error) { return [error]; }`,
  openCall: ({ T, a }) =>
    `const call = <F extends (...all: any[]) => any>(fn: F) => fn(JSON.parse(JSON.stringify([x]))[0]); return call((y: ${T}) => y === ${a});`,
  print: () => "return x;",
  template: () => "return `<${x}>` + x + String(x);",
  truthy: () => 'if (!x) return "no"; return x ? "yes" : "never";',
  or: ({ T, c }) => `const y: ${T} = x || ${c}; return y;`,
  and: () => 'return x && "on";',
  coalesce: ({ b }) => `return x ?? ${b};`,
  typeOf: () => "return typeof x;",
  equal: ({ a, b }) => `return [x === ${a}, ${b} !== x, x == ${a}];`,
  chain: ({ a, b }) => `return x === ${a} || x === ${b};`,
  narrow: ({ T, a, b }) =>
    `if (x === ${a}) return 1; if (x === ${b}) return 2; const rest: Exclude<${T}, undefined> = x; return rest;`,
  never: ({ a, b, c }) =>
    `if (x === ${a} || x === ${b}) return 1; if (x === ${c}) return 2; const none: never = x; return [none];`,
  exhaustive: ({ a, b, c }) =>
    `switch (x) { case ${a}: return "a"; case ${b}: case ${c}: return "bc"; default: return [x]; }`,
  partial: ({ a, b }) => `switch (x) {\n case ${a}:\n case ${b}:\n return 1;\n default:\n return 2;\n }`,
  assigns: ({ a, c }) =>
    `let n = 0; switch (x) { case ${a}: n = 1; break; case ${c}: n = 3; break; default: n = 4; } return n;`,
  table: ({ T, a, b, c }) =>
    `const table: Record<${T}, number> = { [${a}]: 1, [${b}]: 2, [${c}]: 3 }; return table[x];`,
  keyed: ({ T }) => `const seen: Partial<Record<${T}, boolean>> = {}; seen[x] = true; return [seen, x in seen];`,
  narrowedEntry: ({ T, a }) =>
    `const lists: Partial<Record<${T}, number[]>> = { [${a}]: [1] }; return lists[x] ? lists[x].length : 0;`,
  includes: ({ T, a, c }) => `const some: ${T}[] = [${a}, ${c}]; return [some.includes(x), some.indexOf(x)];`,
  set: ({ T, a, b }) => `return new Set<${T}>([${a}, ${b}]).has(x);`,
  sorted: ({ T, a, c }) => `const all: ${T}[] = [${c}, x, ${a}]; return all.sort().join("/");`,
  filtered: ({ T, b }) =>
    `const all: ${T}[] = [x, ${b}]; return all.filter(Boolean).length + all.filter((one) => one).length;`,
  json: () => "return JSON.stringify({ x, list: [x] });",
  replacer: () =>
    "const box = { x }; return JSON.stringify(box, function (key, value) { return key ? typeof this[key] : value; });",
  untyped: () => "const loose: any = { deep: [x] }; return [typeof loose.deep[0], loose];",
  unknown: () => "const loose: unknown = x; return Object.is(loose, x);",
  inspected: () => "const kind = <V>(value: V) => typeof value; return kind(x);",
  nested: ({ T }) => `const box: { inner: { x: ${T} } } = { inner: { x } }; console.log(box); return box.inner.x;`,
  order: ({ isNumber, b }) =>
    isNumber
      ? `return [x < ${b}, x + 1, -x, x & 1, Math.max(x, 0)];`
      : `return [x < ${b}, x?.length, x?.toUpperCase()];`,
  step: ({ T, isNumber, isEnum }) =>
    isNumber && isEnum && `let y: ${T} = x; y++; y += 2; const z: ${T} = y - 1; return [y, z];`,
  reverse: ({ T, isNumber, hasObject }) => isNumber && hasObject && `return [${T}[x], ${T}[2]];`,
  reflect: ({ T, hasObject }) =>
    hasObject && `return [Object.keys(${T}), Object.values(${T}).includes(x), Object.entries(${T})];`,
  widened: ({ a, isEnum }) =>
    isEnum &&
    `let y = ${a}; const box = { y: ${a} }; const list = [${a}]; y = box.y = x; list.push(x); return [y, box.y, list.length];`,
  mapped: ({ a, b, isEnum }) => isEnum && `const names = new Map([[${a}, "a"], [${b}, "b"]]); return names.get(x);`,
  picked: ({ a, b, isEnum }) =>
    isEnum && `const pick = <V>(p: V, q: V): V => q; let y = pick(${a}, ${b}); y = x; return y;`,
  loosely: ({ isNumber }) =>
    `const loose: any = ${isNumber ? '"1"' : "0"}; return [x == loose, x != null, x === loose];`,
  negated: () => "return [!!x, Boolean(x), !x || 1];",
  loop: ({ T }) =>
    `let y: ${T} | undefined = x; let n = 0; while (y && n < 2) n++; do { y = undefined; } while (y); return n;`,
  orAssign: ({ T, b, c }) => `let y: ${T} = x; y ||= ${b}; let z: ${T} | undefined = x; z ??= ${c}; return [y, z];`,
  defaulted: ({ T, b }) => `const read = ({ v = ${b} }: { v?: ${T} }) => v; return [read({ v: x }), read({})];`,
  chained: ({ T, a }) =>
    `const box = { x } as { x: ${T} } | undefined; return [box?.x === ${a}, box?.x?.toString(), box?.x ? 1 : 0];`,
  appended: ({ T }) => `let all = "<"; all += x; const list: ${T}[] = [x, x]; return all + list + list.join("-");`,
  tagged: () => "const tag = (_: TemplateStringsArray, ...all: unknown[]) => typeof all[0]; return tag`${x}`;",
  computed: () => "return { [x]: 1, [`k${x}`]: 2 };",
  thrown: () => "try { throw x; } catch (error) { return typeof error; }",
  counted: ({ T, b }) =>
    `const counts = new Map<${T}, number>([[${b}, 5]]); counts.set(x, (counts.get(x) ?? 0) + 1); return [...counts].map(([key, n]) => \`\${key}=\${n}\`);`,
  entries: ({ T, a }) => `const pairs: [${T}, number][] = [[x, 1], [${a}, 2]]; return Object.fromEntries(pairs);`,
  searched: ({ T, a, b }) =>
    `const all: ${T}[] = [${a}, ${b}]; return [all.find((one) => one === x), all.some((one) => one), all.every(Boolean), all.at(-1)];`,
  compared: ({ T, isNumber, a, c }) =>
    isNumber &&
    `const all: ${T}[] = [${c}, x, ${a}]; return [all.sort((p, q) => q - p).join(), all.reduce((sum: number, one) => sum + one, 0)];`,
  masked: ({ T, isNumber, isEnum, a, b }) =>
    isNumber && isEnum && `let y: ${T} = x | ${b}; y &= ~${a}; return [y, (y & ${b}) !== 0, x & ${a} ? 1 : 0, y ^ x];`,
  converted: () => "return [Number(x), parseInt(String(x)), isNaN(Number(x)), [x].map(String), encodeURIComponent(x)];",
  subset: ({ T, a, b }) =>
    `const isLow = (v: ${T}): boolean => v === ${a} || v === ${b}; switch (true) { case isLow(x): return 1; default: return x; }`,
  satisfied: ({ T, a, b, c }) =>
    `const table = { [${a}]: ${b}, [${b}]: ${c}, [${c}]: ${a} } satisfies Record<${T}, ${T}>; return table[x];`,
  next: ({ T, a, b, c }) =>
    `const next: Record<${T}, ${T}[]> = { [${a}]: [${b}], [${b}]: [${c}, ${a}], [${c}]: [] }; return next[x]?.includes(${a});`,
  instance: ({ T }) =>
    `class Lamp { constructor(readonly x: ${T}) {} } const lamp = new Lamp(x); return [JSON.stringify(lamp), { ...lamp }, Object.values(lamp)];`,
  shadowed: ({ T, a }) =>
    `const same = (p: ${T}) => p === ${a}; { const ${T} = 1, seal = 2; return [same(x), ${T}, seal, x]; }`,
  early: ({ T, b }) =>
    `class Lamp { seen: unknown = this.read(); own: ${T} = x; read() { return this.own < ${b}; } } return new Lamp().seen;`,
  holes: ({ T, b }) => `const all: ${T}[] = new Array(2); all.push(x); return [...all].map((one) => one < ${b});`,
  fallsOff: ({ T, a, b, c }) =>
    `const next = (v: ${T}): ${T} => { switch (v) { case ${a}: return ${b}; case ${b}: case ${c}: return ${a}; } }; return next(x) < ${b};`,
  primitive: ({ isNumber }) => `const plain: ${isNumber ? "number" : "string"} = x; return plain;`,
  guard: ({ T, a }) =>
    `const has = (v: ${T} | undefined): v is ${T} => v !== undefined; return [x, undefined, ${a}].length + ([x, undefined] as (${T} | undefined)[]).filter(has).length;`,
};

/** Each declares `carry(v: T): T`, which hands its argument back by some route. */
export const ROUTES = {
  deep: ({ T }) =>
    `type Deep<V> = V extends object ? { readonly [K in keyof V]: Deep<V[K]> } : V; const box: Deep<{ all: { v: ${T} }[] }> = { all: [{ v }] }; return box.all[0].v;`,
  byName: ({ T }) =>
    `interface Store { one: { v: ${T} }; count: number } const store = {} as Store; const put = <K extends keyof Store>(key: K, value: Store[K]) => { store[key] = value; }; put("one", { v }); return store.one.v;`,
  parameters: ({ T }) =>
    `let got = v; const wrap = <F extends (...all: any[]) => void>(fn: F) => (...all: Parameters<F>) => { fn(...all); }; wrap((box: { v: ${T} }) => { got = box.v; })({ v }); return got;`,
  failure: ({ T }) =>
    `class Failure extends Error { constructor(readonly code: ${T}) { super(); } } try { throw new Failure(v); } catch (error) { if (error instanceof Failure) return error.code; throw error; }`,
  hostObject: ({ T }) =>
    `interface Host { echo(x: ${T}): ${T} } const host: Host = (globalThis as any).Object({ echo: (x: unknown) => (typeof x === "object" && x ? "object" : x) }); return host.echo(v);`,
  hiddenByRest: ({ T }) =>
    `const read = ({ n, ...rest }: { n: number }): ${T} => (rest as { v: ${T} }).v; const all: Record<string, any> = { read }; return all.read({ n: 1, v });`,
  clonedWithGetter: ({ T }) =>
    `const box: { readonly n: number; id: number; v: ${T} } = { get n() { return 2; }, id: 1, v }; return structuredClone(box).v;`,
  revivedInstance: ({ T }) =>
    `const kept: { v: ${T} }[] = []; const box: { v: ${T} } = JSON.parse("{}", (_, one) => (kept.push(one), one)); box.v = v; return kept[0].v;`,
  typedCallback: ({ T }) =>
    `let out: ${T} = v; const each = (take: (x: ${T}) => void) => [v].forEach(take); each((...all: unknown[]) => { if (all.length !== 3) throw new Error("lost"); }); return out;`,
  guarded: ({ T }) =>
    `const box: { v?: ${T} } = { v }; if (box.v === undefined) return v; const held: ${T} = box.v; return held;`,
  pack: ({ T }) =>
    `const wrap = <A extends unknown[], R>(fn: (...args: A) => R) => (...args: A): R => fn(...args); return wrap((n: number, x: ${T}): ${T} => x)(1, v);`,
  inspectedPack: ({ T }) =>
    `const wrap = <A extends unknown[], R>(fn: (...args: A) => R) => (...args: A): R => { if (args[0] instanceof Object !== (JSON.parse(JSON.stringify(args))[0] instanceof Object)) throw new Error("a case"); return fn(...args); }; return wrap((x: ${T}): ${T} => x)(v);`,
  direct: ({ T }) => `const held: ${T} = v; return held;`,
  array: ({ T }) => `const list: ${T}[] = []; list.push(v); const alias = list; return alias[0];`,
  tuple: ({ T }) => `const pair: [number, ${T}] = [1, v]; const [, second] = pair; return second;`,
  map: ({ T }) =>
    `const map = new Map<string, ${T}>(); map.set("k", v); for (const [, one] of map) return one; return map.get("k")!;`,
  record: ({ T }) => `const all: Record<string, ${T}> = { k: v }; return Object.values(all)[0];`,
  spread: ({ T }) =>
    `const box = { v, n: 1 }; const copy: { v: ${T} } = { ...box }; const { v: out } = copy; return out;`,
  generic: () => "const same = <V>(value: V): V => value; return same(v);",
  boxed: ({ T }) =>
    `class Box<V> { constructor(public value: V) {} get(): V { return this.value; } } const box: Box<${T}> = new Box(v); return box.get();`,
  field: ({ T, a }) =>
    `class Holder { private own: ${T} = ${a}; get v(): ${T} { return this.own; } set v(next: ${T}) { this.own = next; } } const holder = new Holder(); holder.v = v; return holder.v;`,
  override: ({ T, a }) =>
    `class Base { pass(x: ${T}): ${T} { return ${a}; } } class Sub extends Base { override pass(x: ${T}) { return x; } } const base: Base = new Sub(); return base.pass(v);`,
  structural: ({ T }) =>
    `interface Wide { v: ${T}; n: number } interface Narrow { v: ${T} } const wide: Wide = { v, n: 1 }; const narrow: Narrow = wide; return narrow.v;`,
  callback: ({ T }) => `const apply = (f: (x: ${T}) => ${T}): ${T} => f(v); return apply((x) => x);`,
  mapped: ({ T }) => `const same = (x: ${T}): ${T} => x; return [v].map(same).flatMap((x) => [x]).reduce((_, x) => x);`,
  overload: ({ T }) =>
    `function pass(x: ${T}): ${T}; function pass(x: ${T}, n: number): ${T}; function pass(x: ${T}, n?: number): ${T} { return x; } return pass(v, 1);`,
  rest: ({ T }) =>
    `const last = (...all: ${T}[]): ${T} => all[all.length - 1]; const list = [v]; return last(...list);`,
  optional: ({ T, b }) => `const pass = (x?: ${T}, y: ${T} = ${b}): ${T} => (x === undefined ? y : x); return pass(v);`,
  generator: ({ T }) => `function* one(): Generator<${T}> { yield v; } return [...one()][0];`,
  swap: ({ T, c }) => `let p: ${T} = ${c}; let q: ${T} = v; [p, q] = [q, p]; return p;`,
  evolving: ({ isEnum }) =>
    isEnum ? "let late; late = v; const list = []; list.push(late); return list[0];" : "return v;",
  cast: ({ T, isNumber }) => `const plain: ${isNumber ? "number" : "string"} = v; return plain as ${T};`,
  keys: ({ T, isNumber }) =>
    `const all = [v].map((x): ${isNumber ? "number" : "string"} => x).slice() as ${T}[]; return all[0];`,
  parsed: ({ T }) =>
    `interface Row { v: ${T}; more?: Row[] } const row = JSON.parse(JSON.stringify({ v, more: [{ v }] })) as Row; return row.more![0].v;`,
  cloned: ({ T }) => `const box: { list: ${T}[] } = { list: [v] }; return structuredClone(box).list[0];`,
  untyped: ({ T }) => `const loose: any = { v }; const box: { v: ${T} } = loose; return box.v;`,
  set: ({ T }) => `const all = new Set<${T}>(); all.add(v); return Array.from(all)[0];`,
  closure: ({ T, a }) =>
    `let held: ${T} = ${a}; const set = (next: ${T}) => { held = next; }; const get = () => held; set(v); return get();`,
  partial: ({ T, a }) =>
    `interface Options { v: ${T}; n: number } const given: Partial<Options> = { v }; const all: Options = { v: ${a}, n: 1, ...given }; return all.v;`,
  picked: ({ T }) =>
    `interface Row { v: ${T}; n: number } const row: Readonly<Pick<Row, "v">> = { v }; const out: Row["v"] = row.v; return out;`,
  assigned: ({ T, a }) => `const box: { v: ${T} } = { v: ${a} }; Object.assign(box, { v }); return box.v;`,
  keyed: ({ T }) =>
    `const get = <O, K extends keyof O>(o: O, k: K): O[K] => o[k]; const box: { v: ${T} } = { v }; return get(box, "v");`,
  implemented: ({ T }) =>
    `interface Port { pass(x: ${T}): ${T} } const port: Port = { pass(x) { return x; } }; class Wire implements Port { pass = (x: ${T}): ${T} => x; } return port.pass(new Wire().pass(v));`,
  bound: ({ T }) =>
    `function pass(x: ${T}): ${T} { return x; } return pass.call(null, pass.bind(null)(pass.apply(null, [v])));`,
  emitted: ({ T, a }) =>
    `class Bus<E> { private all: ((e: E) => void)[] = []; on(f: (e: E) => void) { this.all.push(f); } emit(e: E) { this.all.forEach((f) => f(e)); } } let out: ${T} = ${a}; const bus = new Bus<{ v: ${T} }>(); bus.on((e) => { out = e.v; }); bus.emit({ v }); return out;`,
  either: ({ T }) => `const some = [v] as ${T} | ${T}[]; return Array.isArray(some) ? some[0] : some;`,
  grid: ({ T }) =>
    `const grid: ${T}[][] = [[v]]; const flat: readonly ${T}[] = grid.flat().concat([]); return flat[0];`,
  constrained: ({ T }) => `const pass = <V extends ${T}>(x: V): V => x; return pass(v);`,
  nullable: ({ T }) => `const box: { v: ${T} | null } = { v: null }; box.v = v; return box.v!;`,
  filteredByGuard: ({ T }) =>
    `interface Row { v: ${T} } const isRow = (x: unknown): x is Row => Boolean(x); const all: unknown[] = [{ v }]; return all.filter(isRow)[0].v;`,
  receiver: ({ T }) => `function read(this: { v: ${T} }): ${T} { return this.v; } return read.call({ v });`,
  mixin: ({ T }) =>
    `class Base { constructor(public v: ${T}) {} } const mix = <B extends new (...all: any[]) => Base>(base: B) => class extends base { get() { return this.v; } }; return new (mix(Base))(v).get();`,
  contextual: ({ T }) => `const loose: any = v; const read: () => ${T} = () => loose; return read();`,
  first: ({ T }) => `const first = <V>(all: V[]): V => all[0]; const list: ${T}[] = [v]; return first(list);`,
  hidden: ({ T }) =>
    `const full: { n: number; v: ${T} } = { n: 1, v }; const part: { n: number } = full; console.log(part); return full.v;`,
};

/** Each gives a value of type `T`, which the last three lie about. */
export const SOURCES = {
  first: ({ a }) => a,
  second: ({ b }) => b,
  third: ({ c }) => c,
  conditional: ({ a, c }) => `(Math.PI > 3 ? ${c} : ${a})`,
  stray: ({ T, stray }) => `(JSON.parse('${stray}') as ${T})`,
  missing: ({ T }) => `([] as ${T}[])[0]`,
  nothing: ({ T }) => `(JSON.parse("null") as ${T})`,
};

export const variantDeclaration = (
  V,
  tag,
  field,
) => `export interface ${V}Dot { kind: ${tag.type(0)}; at: number; note?: string; mark: ${field} }
export type ${V} = ${V}Dot | { kind: ${tag.type(1)}; items: ${V}[] } | { kind: ${tag.type(2)} };`;

/** Each hands `v: V` back by some route. */
export const VARIANT_ROUTES = {
  direct: () => "return v;",
  listed: ({ V }) => `const all: ${V}[] = []; all.push(v); return all.map((one) => one)[0];`,
  boxed: ({ V }) => `const box: { v?: ${V} } = {}; box.v = v; return box.v;`,
  keyed: ({ V }) => `const seen = new Map<${V}, ${V}>([[v, v]]); return seen.get(v)!;`,
  spread: () => "return { ...v };",
  assigned: () => "return Object.assign({}, v);",
  frozen: () => "return Object.freeze({ v }).v;",
  widened: ({ V }) => `const wide: { kind: ${V}["kind"] } = v; return wide as ${V};`,
  parsed: ({ V }) => `return (JSON.parse(JSON.stringify({ v })) as { v: ${V} }).v;`,
  untyped: () => "const loose: any = v; return loose;",
};

/** Each takes `x: V`. `tag(n)` is the tag of the nth variant. */
export const VARIANT_USES = {
  print: () => "console.log(x, [x]); return 0;",
  json: () => "return JSON.stringify(x);",
  keys: () => 'return [Object.keys(x), "note" in x];',
  switches: ({ tag }) =>
    `switch (x.kind) { case ${tag(0)}: return x.at; case ${tag(1)}: return x.items.length; default: return -1; }`,
  copies: ({ V, tag }) =>
    `if (x.kind !== ${tag(0)}) return 0; const y: ${V} = { ...x, at: x.at + 1, note: "n" }; return JSON.stringify([x, y]);`,
  mutates: ({ tag }) => `const alias = x; if (alias.kind === ${tag(0)}) alias.at++; return JSON.stringify(x);`,
  rest: () => "const { kind, ...others } = x; return JSON.stringify([kind, others]);",
  parsed: ({ V }) => `const y: ${V} = JSON.parse(JSON.stringify(x)); return JSON.stringify(y) + (y.kind === x.kind);`,
  cloned: ({ V }) => `const y: ${V} = structuredClone(x); return [y === x, JSON.stringify(y)];`,
  field: ({ tag, a }) => `return x.kind === ${tag(0)} ? [x.mark === ${a}, typeof x.mark] : [];`,
  extracted: ({ V, tag }) =>
    `const at = (dot: Extract<${V}, { at: number }>): number => dot.at; return x.kind === ${tag(0)} ? at(x) : 0;`,
  present: () => 'return "items" in x ? x.items.length : Object.entries(x).length;',
  enumerated: () => "const keys: string[] = []; for (const key in x) keys.push(key); return keys;",
  text: () => "return [`${x}`, typeof x, x instanceof Object];",
  deleted: ({ tag }) => `if (x.kind === ${tag(0)}) { x.note = "n"; delete x.note; } return JSON.stringify(x);`,
  destructured: ({ tag }) => `const { kind } = x; return kind === ${tag(1)} ? x.items.map((one) => one.kind) : kind;`,
  built: ({ V, tag }) =>
    `const wrap = (items: ${V}[]): ${V} => (items.length > 0 ? { kind: ${tag(1)}, items } : { kind: ${tag(2)} }); return JSON.stringify([wrap([x]), wrap([])]);`,
  prototype: () => "const loose: any = x; return Object.getPrototypeOf(loose) === Object.prototype;",
};
