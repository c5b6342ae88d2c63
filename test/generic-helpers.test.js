// Values that pass through code which does not name their type: generic helpers, `any`, and casts.
import { describe, expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

const ROWS = `enum Level { Off, Warn, Loud }
interface Row { id: number; level: Level }
const rank = (level: Level): number => level + 1;
const show = (row: Row) => console.log(row.id, row.level === Level.Warn, row.level ? "on" : "off", rank(row.level));
const row: Row = { id: 1, level: Level.Warn };
const rows: Row[] = [row, { id: 2, level: Level.Off }];
`;

const migrate = (program) => migrateAndCompare(ROWS + program, { runs: [{ only: ["Level"] }] });

describe("a field is still sealed after", () => {
  test.each([
    [
      "a filter by a generic guard",
      `const isDefined = <T>(x: T | undefined): x is T => x !== undefined;
      [row, undefined].filter(isDefined).forEach(show);`,
    ],
    [
      "Promise.allSettled",
      `export const done = Promise.allSettled([Promise.resolve(row)]).then((all) => {
        for (const one of all) if (one.status === "fulfilled") show(one.value);
      });`,
    ],
    [
      "a clone by JSON",
      `const clone = <T>(x: T): T => JSON.parse(JSON.stringify(x));
      show(clone(row));`,
    ],
    [
      "a generic sender",
      `async function post<R, B>(body: B): Promise<R> { return JSON.parse(JSON.stringify(body)); }
      export const done = post<Row, Row>(row).then(show);`,
    ],
    [
      "a generic logger",
      `function log<T>(x: T): void { console.log(x); }
      log(row); log(rows);`,
    ],
    [
      "a parameter that is only serialised",
      `async function send(body: Record<string, unknown>) { const sent = { body }; console.log(JSON.stringify(sent)); }
      export const done = send({ row });`,
    ],
    ["parsed lines", `const all: Row[] = ['{"id":3,"level":0}'].map((line) => JSON.parse(line));\nall.forEach(show);`],
    [
      "a filter of parsed data",
      `const isRow = (x: unknown): x is Row => typeof x === "object" && x !== null && "level" in x;
      (JSON.parse('[1, {"id":3,"level":0}]') as unknown[]).filter(isRow).forEach(show);`,
    ],
    ["a catch whose result is not used", `Promise.resolve(row).catch((e) => e);\nshow(row);`],
    [
      "Array.isArray on a mutable array",
      `const all = (some: Row | Row[]) => (Array.isArray(some) ? some : [some]);
      all(row).forEach(show);`,
    ],
    [
      "an updater that may be a function",
      `const next = <T>(to: T | ((old: T) => T), old: T): T => (typeof to === "function" ? (to as (old: T) => T)(old) : to);
      show(next<Row>(row, row));`,
    ],
    [
      "a typed patch and a computed key of a table",
      `const update = (old: Row, patch: Partial<Row>): Row => ({ ...old, ...patch });
      const put = (all: Record<string, Row>, one: Row) => ({ ...all, [String(one.id)]: one });
      Object.values(put({}, update(row, { level: Level.Off }))).forEach(show);`,
    ],
    [
      "a copy without it goes to unknown code",
      `const keep = (x: any) => void ((globalThis as any).kept = x);
      const { level, ...rest } = row;
      keep(rest); keep({ ...row, level: String(level) }); show(row);`,
    ],
    [
      "defaults where nothing is stored",
      `const load = (text: string): Row => (text ? JSON.parse(text) : row);
      show(load("")); show(load('{"id":3,"level":0}')); console.log(load("") === row);`,
    ],
    [
      "defaults under what is stored",
      `const load = (text: string): Row => ({ ...row, ...JSON.parse(text) });
      show(load("{}")); show(load('{"level":0}'));`,
    ],
  ])("%s", async (_, program) => {
    const { sealed } = await migrate(program);
    expect(sealed).toContain("Row.level");
  });
});

describe("the program prints the same after", () => {
  test.each([
    [
      "a choice between any and a typed value",
      `const pick = (raw: any, isRaw: boolean) => (isRaw ? raw : row);
      console.log(typeof pick(1, false).level);`,
    ],
    [
      "a spread beside any",
      `const extra: any = {};
      console.log(typeof { ...row, ...extra }.level, typeof Object.assign({}, row, extra).level);`,
    ],
    ["any && a typed value", `const isOn: any = true;\nconsole.log(typeof (isOn && row).level);`],
    ["a cast to never", `const take = (x: { level: number }) => console.log(typeof x.level);\ntake(row as never);`],
    [
      "a cast to a type parameter",
      `function make<T>(): T { return { id: 3, level: 1 } as T; }
      show(make<Row>());`,
    ],
    [
      "Object.values on a generic value",
      `const kinds = <T extends object>(x: T) => Object.values(x).map((one) => typeof one);
      console.log(kinds(row));`,
    ],
    [
      "a computed key beside an open index",
      `const open: Row & Record<string, any> = row;
      for (const key of ["level"]) console.log(typeof open[key]);`,
    ],
    [
      "a read behind an ignored type error",
      `const bare: { id: number } = row;
      // @ts-expect-error
      console.log(typeof bare.level);`,
    ],
    [
      "parsed data that fills an optional field",
      `interface Bare { id: number }
      interface Maybe { id: number; level?: Level }
      const bare: Bare = JSON.parse('{"id":1,"level":1}');
      const maybe: Maybe = bare;
      console.log(maybe.level === Level.Warn);`,
    ],
    [
      "a loader that a subclass overrides",
      `class Store { load<T>(text: string): T { return JSON.parse(text); } }
      class Fixed extends Store { override load<T>(): T { return row as T; } }
      const store: Store = new Fixed();
      console.log(store.load<Row>("") === row); show(store.load<Row>(""));`,
    ],
    [
      "a function that is generic by its context",
      `interface Sink { put<T>(x: T): void }
      const sink: Sink = { put(x) { console.log(x); } };
      sink.put(row);`,
    ],
    [
      "a call by the type of an instantiated library function",
      `const wrap: typeof Promise.resolve<Level> = (x?: any) => (console.log(typeof x), Promise.resolve(x));
      void wrap(row.level);`,
    ],
    [
      "a filter by a guard that keeps its argument",
      `let last: unknown;
      const isRow = (x: unknown): x is Row => Boolean((last = x));
      const all = (JSON.parse(JSON.stringify(rows)) as unknown[]).filter(isRow);
      console.log(all[1] === last); all.forEach(show);`,
    ],
    [
      "a generic function that another one wraps",
      `function wrap<T>(f: (x: T) => void) { return (x: T) => f(x); }
      const log = wrap(<U,>(u: U) => console.log(u));
      log(row);`,
    ],
    [
      "a stand-in for a generic library function",
      `const freeze: typeof Object.freeze = (x: any) => (console.log(x), x);
      freeze(row);`,
    ],
    [
      "a reverse lookup by a generic or branded number",
      `const nameOf = <T extends Level>(level: T) => Level[level];
      const branded = 1 as number & { brand: "code" };
      console.log(nameOf(row.level), Level[branded]);`,
    ],
    [
      "an iterator whose result may be any",
      `function* all(): Generator<Row> { yield row; }
      console.log(typeof all().next().value.level);`,
    ],
    [
      "a catch that returns any",
      `export const done = Promise.resolve(row).catch((e) => e).then((x) => console.log(x));`,
    ],
    [
      "a race against an untyped timeout",
      `export const done = Promise.race([Promise.resolve(row), new Promise(() => {})]).then((x) => console.log(x));`,
    ],
    ["a loop over a tuple with any", `const pair: [Row, any] = [row, 1];\nfor (const x of pair) console.log(x);`],
    [
      "a key that may reach any",
      `const both: { a: Row; b: any } = { a: row, b: 1 };
      for (const key of ["a", "b"] as const) console.log(both[key]);`,
    ],
    [
      "Array.isArray on a readonly array",
      `const first = (all: readonly Row[] | string) => (Array.isArray(all) ? all[0] : 0);
      console.log(first(rows));`,
    ],
    [
      "instanceof on a readonly map",
      `const first = (all: ReadonlyMap<number, Row>) => (all instanceof Map ? all.get(1) : 0);
      console.log(first(new Map([[1, row]])));`,
    ],
    [
      "a generic value that turns out to be a function",
      `const force = <T>(x: T) => (typeof x === "function" ? x() : 0);
      console.log(force(() => row));`,
    ],
    [
      "an untyped default",
      `const given: { one?: Row } = { one: row };\nconst { one = JSON.parse("1") } = given;\nconsole.log(one);`,
    ],
    ["a spread of an optional any", `const extra: { one?: any } = {};\nconsole.log({ one: row, ...extra }.one);`],
    ["computed keys, one with any", `console.log({ [String(1)]: row, [String(2)]: JSON.parse("1") }["1"]);`],
    [
      "a computed key after a spread",
      `const change = (old: Row, name: string, text: string): Row => ({ ...old, [name]: Number(text) });
      show(change(row, "level", "0"));`,
    ],
    ["a spread of a record", `const patch: Record<string, number> = { level: 0 };\nshow({ ...row, ...patch });`],
    ["a spread of an object", `const patch: object = { level: 0 };\nshow({ ...row, ...patch });`],
    [
      "a spread that has more than its type lists",
      `const whole = { id: 3, level: 1 };
      const patch: { id: number } = whole;
      show({ ...row, ...patch }); show(Object.assign({}, row, patch));`,
    ],
    [
      "a spread of a generic patch",
      `const patched = <T extends object>(patch: T) => ({ ...row, ...patch });
      const level: number = 1;
      show(patched({ level }));`,
    ],
    [
      "a cast of outside data in two steps",
      `const raw: unknown[] = JSON.parse('[{"id":3,"level":1}]');
      const bare = raw[0] as { id: number };
      show(bare as Row);`,
    ],
    ...[
      "{ ...bare }",
      "(({ id, ...rest }) => rest)(bare)",
      "Object.values(bare)",
      "(Object.keys(bare) as (keyof Bare)[]).map((key) => bare[key])",
      "(() => { let last; for (const key in bare) last = bare[key as keyof Bare]; return typeof last; })()",
      "((maybe: { id: number; level?: number }) => typeof maybe.level)({ ...bare })",
      "{ ...new (class { private level = row.level; })() }",
    ].map((use) => [
      `a field that its type does not list is reached by ${use}`,
      `type Bare = { id: number };\nconst bare: Bare = row;\nconst seen = ${use};\nconsole.log(seen);`,
    ]),
    [
      "a call to a union of functions",
      `const typed = (x: Row) => show(x);
      const loose = (x: { level: number }) => console.log(typeof x.level);
      for (const isTyped of [true, false]) (isTyped ? typed : loose)(row);`,
    ],
    [
      "a generic logger that is given a narrower type",
      `interface Bare { id: number }
      const bare: Bare = row;
      function log<T>(x: T): void { console.log(x); }
      log(bare);`,
    ],
    [
      "a generic logger that is given class instances",
      `class Holder { constructor(public row: Row) {} }
      function log<T>(x: T): void { console.log(x); }
      log({ all: [new Holder(row)] }); log({ a: { b: { c: { d: new Holder(row) } } } });`,
    ],
  ])("%s", async (_, program) => {
    const { sealed } = await migrate(program);
    expect(sealed).toContain("rank.level");
  });
});
