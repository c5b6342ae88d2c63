// A suggested answer never goes against what the project's code, a signature or a model shows.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DEPOT, MODEL, answersIn, installed, wireIn } from "./support/depot.js";
import { execute } from "./support/execute.js";
import { cleanUpAfterEach, migrateOnce } from "./support/migrate.js";
import { REPOSITORY, createProject } from "./support/project.js";

cleanUpAfterEach();

/** Each program has a file and a model of its own. The result has the report of a run with `assume`. */
async function assumeSideBySide(programs, packages = [], more = {}) {
  const names = Object.keys(programs);
  const dir = createProject(
    {
      ...DEPOT,
      ...more,
      "src/main.ts": names.map((name) => `import "./${name}";\n`).join(""),
      ...Object.fromEntries(
        names.map((name) => [
          `src/${name}.${packages.includes("react") ? "tsx" : "ts"}`,
          `${MODEL}console.log("${name}");\n${programs[name]}\n`,
        ]),
      ),
    },
    { esModuleInterop: true, jsx: "react-jsx" },
  );
  fs.mkdirSync(path.join(dir, "node_modules/@types"));
  for (const name of packages)
    fs.symlinkSync(path.join(REPOSITORY, "node_modules", name), path.join(dir, "node_modules", name), "junction");
  const before = await execute(dir);
  expect([...before.errors, ...before.output.filter((line) => line.startsWith("uncaught"))]).toEqual([]);
  const report = migrateOnce(dir, { assume: true });
  const { output, errors } = await execute(dir);
  expect({ output, errors, warnings: report.warnings }).toEqual({ output: before.output, errors: [], warnings: [] });
  return report;
}

test("a function that changes or compares its argument is no sink", async () => {
  const report = await assumeSideBySide({
    indirect: `function set(o: any, k: string, v: unknown) { o[k] = v; }
function reset(o: any) { set(o, "sta" + "ge", 2); } reset(parcel);
show(parcel);`,
    reflect: `function reset(o: object) { Reflect.set(o, "stage", 2); } reset(parcel);
show(parcel);`,
    define: `function reset(o: object) { Object.defineProperty(o, "stage", { value: 2 }); } reset(parcel);
show(parcel);`,
    freeze: `function lock(o: any) { Object.freeze(o); } lock(parcel);
console.log(Object.isFrozen(parcel));
show(parcel);`,
    callback: `function clear(list: any[]) { list.forEach((o) => { o.id = 0; }); } clear([parcel]);
show(parcel);`,
    sort: `function order(list: any[]) { list.sort((a, b) => b.id - a.id); } const all: Parcel[] = [parcel, { id: 2, stage: Stage.Lost }]; order(all); all.forEach(show);`,
    remove: `function strip(o: any) { delete o.id; } strip(parcel);
show(parcel);`,
    same: `function same(a: any, b: any): boolean { return a === b; }
console.log(same(parcel, parcel));
show(parcel);`,
    includes: `const known: unknown[] = [];
function add(a: unknown) { known.push(a); }
function has(a: unknown) { return known.includes(a); } add(parcel);
console.log(has(parcel));
show(parcel);`,
    weakSet: `const known = new WeakSet<object>();
function add(a: object) { known.add(a); }
function has(a: object) { return known.has(a); } add(parcel);
console.log(has(parcel));
show(parcel);`,
    overridden: `class Log { put(v: any) { console.log(Object.keys(v).map((k) => typeof v[k])); } }
class Numbering extends Log { put(v: any) { v.id = 4; } }
const log: Log = new Numbering();
log.put(parcel);
show(parcel);`,
    keepsParts: `const seen: any[] = [];
function note(o: any) { for (const v of Object.values(o)) seen.push(v); } note({ parcel }); parcel.id = 3;
console.log(seen[0].id);
show(parcel);`,
  });
  expect(answersIn(report.assumed)).toEqual([]);
});

test("code whose untyped values are cloned, printed or searched is no carrier", async () => {
  const report = await assumeSideBySide({
    loop: `function clone(v: any): any { if (typeof v !== "object" || !v) return v; const o: any = {}; for (const k in v) o[k] = clone(v[k]); return o; }
show(clone(parcel));
show(parcel);`,
    generic: `function clone<T>(v: T): T { if (typeof v !== "object" || !v) return v; return Object.fromEntries(Object.entries(v).map(([k, x]) => [k, clone(x)])) as T; }
show(clone(parcel));`,
    searched: `const db: any[] = [];
function put(v: any) { db.push(v); }
function count(k: string, x: unknown) { return db.filter((r) => r[k] === x).length; } put(parcel);
console.log(count("sta" + "ge", 1));
show(parcel);`,
    printed: `const db: unknown[] = [];
function put(v: unknown) { db.push(v); } put(parcel);
console.log(db);
show(parcel);`,
    castPrinted: `const loose: any = parcel;
console.log(loose);
show(parcel);`,
    castCloned: `const loose: any = parcel;
show(structuredClone(loose));`,
    castListed: `const loose: Record<string, unknown> = { ...parcel }; for (const [k, v] of Object.entries(loose)) console.log(k, typeof v);
show(parcel);`,
    castFilled: `const loose: any = parcel; Object.assign(loose, JSON.parse('{"stage":2}'));
show(parcel);`,
    mixed: `const db = new Map<string, any>();
function put(k: string, v: any) { db.set(k, v); } put("a", parcel); put("b", JSON.parse('{"id":1,"stage":1}'));
show(db.get("a"));
show(db.get("b"));`,
  });
  expect(answersIn(report.assumed)).toEqual([]);
});

test("a function that returns what something else holds is no source", async () => {
  const report = await assumeSideBySide({
    cache: `const cache: Record<string, any> = {};
function remember(k: string): any { return (cache[k] ??= JSON.parse('{"id":1,"stage":1}')); }
function get(k: string): any { return remember(k); }
const a: Parcel = get("a"); a.id = 9;
const b: Parcel = get("a");
show(b);`,
    wrapped: `const shared: any = { id: 1, stage: 1 };
function get(): any { return { inner: shared }; } const a: { inner: Parcel } = get(); a.inner.id = 4;
console.log(shared.id);
show(a.inner);`,
    assigned: `const shared: any = { id: 1, stage: 1 };
function get(): any { return Object.assign(shared, {}); }
const a: Parcel = get(); a.id = 4;
console.log(shared.id);
show(a);`,
    identity: `function id(v: any): any { return v; } const a: Parcel = id({ id: 1, stage: 1 });
show(a);
show(id(parcel));`,
  });
  expect(answersIn(report.assumed)).toEqual([]);
});

test("untyped code that passes a value out of the project is no carrier", async () => {
  const layer = `const layer = (): any => ({ push: (event: any) => console.log(Object.values(event.given).map((one) => typeof one)) });`;
  const report = await assumeSideBySide({
    overload: `${layer}
function track(given: Parcel): void;
function track(given: unknown): void { layer().push({ given }); }
track(parcel);
show(parcel);`,
    untyped: `${layer}
function track(one: Parcel) { const given: unknown = one; layer().push({ given }); }
track(parcel);
show(parcel);`,
  });
  expect(answersIn(report.assumed).filter((one) => one.startsWith("carriers"))).toEqual([]);
});

test("a framework that gets classes is a carrier, and a client with a typed body is none", async () => {
  const frame = installed(
    "frame",
    `export declare function boot(module: { services: (new (...given: any[]) => any)[] }): void;
export type Options = { name: string } & { services?: unknown[] };
export declare function configure(options: Options): object;
export declare function lookUp(token: string | Function): object;
export declare function post<T, D = unknown>(body: D): { data: T; sent: D };
export declare const bus: { emit(name: string, payload: unknown): void };`,
    `module.exports = {
  boot: ({ services }) => services.forEach((Service) => new Service()),
  configure: (options) => options,
  lookUp: (token) => token,
  post: (sent) => ({ data: JSON.parse('{"id":7,"stage":1}'), sent }),
  bus: { emit: (name, payload) => { payload.id++; } },
};`,
  );
  const report = await assumeSideBySide(
    {
      boot: `import { boot } from "frame";
class Desk { last: Parcel = parcel; constructor() { show(this.last); } }
boot({ services: [Desk] });`,
      keeps: `import { type Options, configure, lookUp } from "frame";
class Desk { last: Parcel = parcel }
const options: Options = { name: "a", services: [Desk] };
const token = (): string | Function => Desk;
console.log(configure(options) === options, lookUp(token()) === Desk);
show(new Desk().last);`,
      post: `import { post } from "frame";
show(post<Parcel>("text").data);`,
      emit: `import { bus } from "frame";
bus.emit("sent", parcel);
show(parcel);`,
    },
    [],
    frame,
  );
  expect(answersIn(report.assumed)).toEqual(expect.arrayContaining(["carriers frame#boot", "sources frame#post"]));
  expect(answersIn(report.assumed).filter((one) => /^sinks|carriers frame#post/.test(one))).toEqual([]);
});

test("the mocks and casts of a test are one question, and a hook's dependencies none", async () => {
  const report = await assumeSideBySide(
    {
      "desk.test": `class Desk { constructor(private peer: { last(): Parcel }) {} run() { show(this.peer.last()); } }
const desk = new Desk({ last: () => parcel } as never);
(desk as any).peer = { last: () => parcel };
desk.run();`,
      hook: `import { type DependencyList, useEffect } from "react";
function useLog(dependencies: DependencyList) { useEffect(() => console.log("changed"), dependencies); }
export const View = ({ all }: { all: Parcel[] }) => (useLog([all]), null);
show(parcel);`,
    },
    ["react", "@types/react", "csstype"],
  );
  expect(answersIn(report.assumed)).toEqual(["carriers src/desk.test.tsx#*"]);
  expect(wireIn(report)).toEqual([]);
});

test("a library that clones, changes or checks data is not asked about", async () => {
  const report = await assumeSideBySide(
    {
      clone: `import { cloneDeep } from "lodash";
show(cloneDeep(parcel));`,
      set: `import _ from "lodash"; _.set(parcel, "stage", 2);
show(parcel);`,
      unset: `import _ from "lodash"; _.unset(parcel, "id");
show(parcel);`,
      setByHelper: `import _ from "lodash";
function reset(o: any) { _.set(o, "stage", 2); } reset(parcel);
show(parcel);`,
      cloneByHelper: `import _ from "lodash";
function keep(o: any): any { return _.cloneDeep(o); }
const p: Parcel = keep(parcel);
show(p);`,
      immer: `import { produce } from "immer";
show(produce(parcel, (d) => { d.stage = Stage.Lost; }));`,
      zod: `import { z } from "zod"; const S = z.object({ id: z.number(), stage: z.number() });
console.log(S.safeParse(parcel).success);
show(parcel);`,
      zodUntyped: `import { z } from "zod"; const S = z.object({ id: z.number(), stage: z.number() });
const loose: unknown = parcel;
console.log(S.safeParse(loose).success);
show(parcel);`,
    },
    ["lodash", "@types/lodash", "immer", "zod"],
  );
  expect(answersIn(report.assumed)).toEqual([]);
});

test("a signature that makes, reads or types the data gains no slot", async () => {
  const report = await assumeSideBySide({
    listener: `import { onData } from "depot"; onData<Parcel>(show);
show(parcel);`,
    client: `import { Client } from "depot";
show(new Client<Parcel>().get(1));
show(parcel);`,
    previous: `import { each } from "depot"; each([parcel], (p, meta: Parcel) => { show(p); show(meta); });`,
    inline: `import { each } from "depot"; each([parcel], (one, previous) => { show(one); show(previous); });`,
    pick: `import { pick } from "depot";
console.log(label(pick(parcel, "stage")), pick(parcel, "stage") === Stage.Sent, typeof pick(parcel, "stage"));
show(parcel);`,
    constraint: `import { staged } from "depot";
show(staged(parcel));`,
    bus: `import { Bus } from "depot"; const b = new Bus<{ a: Parcel; s: Stage }>(); b.on("a", show); b.on("s", (s) => console.log(label(s))); b.emit("a", parcel); b.emit("s", parcel.stage);`,
  });
  expect(wireIn(report).filter((name) => name === "Parcel.stage")).toHaveLength(7);
});

test("a carrier of `any` or `unknown` hands its values to untyped code", async () => {
  const report = await assumeSideBySide({
    typed: `import { Shelf, keep } from "depot";
const shelf = new Shelf<Parcel>(); shelf.put(keep(parcel));
show(shelf.take());`,
    shelf: `import { Shelf } from "depot";
const shelf = new Shelf<any>(); shelf.put(parcel);
console.log(typeof shelf.take().stage);
show(parcel);`,
    parsed: `import { keep } from "depot";
show(keep(parcel)); const raw = keep(JSON.parse('{"id":1,"stage":1}'));
show(raw);`,
    printed: `import { keep } from "depot";
show(keep(parcel));
console.log(keep<unknown>(parcel));`,
    wider: `import { keep } from "depot";
show(keep(parcel)); const wide = keep<{ stage: number }>(parcel);
console.log(typeof wide.stage);`,
  });
  expect(answersIn(report.assumed)).toEqual(["carriers depot#Shelf", "carriers depot#keep"]);
  expect(wireIn(report)).toEqual(Array(4).fill("Parcel.stage"));
});

test("helpers that only read, hold or load data are suggested", async () => {
  const report = await assumeSideBySide({
    sink: `import { audit } from "depot";
function log(event: string, data: any) { const all = { ...data, at: 1 }; delete all.secret; const parts: unknown[] = []; parts.push(data); if (data !== undefined) console.log(audit(event, all), audit(event, parts)); } log("a", parcel);
show(parcel);`,
    carrier: `const db = new Map<string, any>();
function put(k: string, v: any) { db.set(k, v); }
function get(k: string): any { return db.get(k); } put("a", parcel);
show(parcel);
console.log(get("a") !== undefined);`,
    source: `import { loadAny } from "depot"; const unwrap = (r: any): any => r.data;
function raw(u: string): any { return { data: loadAny(u), url: u }; }
function get(u: string): any { return unwrap(raw(u)); }
show(get("a"));`,
  });
  expect(answersIn(report.assumed)).toEqual(
    expect.arrayContaining(["sinks src/sink.ts#log", "carriers src/carrier.ts#put", "sources src/source.ts#get"]),
  );
  expect(wireIn(report)).toEqual([]);
});

test("a component that calls back with data of its own is no carrier", async () => {
  const ui = installed(
    "ui",
    `import type { ReactElement, ReactNode } from "react";
export interface FeedProps<T> { render(item: T): ReactNode }
export declare function Feed<T>(props: FeedProps<T>): ReactElement;
export declare function List<T>(props: FeedProps<T> & { items: T[] }): ReactElement;
export declare function Raw(props: { children(data: any): ReactNode }): ReactElement;
`,
    `const stored = () => JSON.parse('{"id":7,"stage":1}');
exports.Feed = ({ render }) => render(stored());
exports.List = ({ render, items }) => items.map(render);
exports.Raw = ({ children }) => children(stored());
`,
  );
  const rendering = (element) => `import { renderToStaticMarkup } from "react-dom/server";
import { Feed, List, Raw } from "ui";
const Card = ({ one }: { one: Parcel }) => <p>{label(one.stage)}</p>;
console.log(renderToStaticMarkup(${element}));`;
  const programs = {
    feed: rendering("<Feed<Parcel> render={(one) => label(one.stage)} />"),
    raw: rendering("<Raw>{(one) => <Card one={one} />}</Raw>"),
    list: rendering("<List items={[parcel]} render={(one) => label(one.stage)} />"),
  };
  const report = await assumeSideBySide(programs, ["react", "react-dom", "@types/react", "@types/react-dom"], ui);
  expect(answersIn(report.assumed)).toEqual(["carriers ui#List"]);
});
