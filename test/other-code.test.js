// Of code that cannot be read, the worst is assumed.
import { expect, test, vi } from "vitest";
import { plan } from "../dist/src/api.js";
import { Budget } from "../dist/src/flow/graph/budget.js";
import { WalkContext } from "../dist/src/flow/walk/context.js";
import { cleanUpAfterEach, migrateAndCompare, migrateSideBySide, reasonsOf } from "./support/migrate.js";
import { createProject } from "./support/project.js";

cleanUpAfterEach();

const LIGHT =
  "enum Light { Red, Green }\nconst flip = (light: Light): Light => (light === Light.Red ? Light.Green : Light.Red);\n";
const LIBRARY = {
  "node_modules/other/package.json": '{ "main": "index.js" }',
  "node_modules/other/index.d.ts":
    "export function show(data: object): string; export function get<T>(key: string): Promise<T>; export function each(source: object): string; export function hold<T>(value: T): { read(): T };",
  "node_modules/other/index.js": `const held = { light: 0, hits: 0 };
    exports.get = async () => held;
    exports.hold = (value) => ({ read: () => value });
    exports.each = (source) => [...source].map((row) => typeof row.light).join();
    exports.show = ({ order }) => order.lines().map((line) => typeof line.light() + typeof line.own).join();`,
};
const ORDER =
  "class Line { private own: Light = Light.Red; light(): Light { return this.own; } }\nclass Order { lines(): Line[] { return [new Line()]; } }\n";

test.each([
  ["a library calls the methods that it can reach", `${ORDER}console.log(other.show({ order: new Order() }));`],
  [
    "also through the project's untyped wrapper",
    `${ORDER}function render(data: Record<string, any>) { const all: any = { ...data }; return other.show(all); }\nconsole.log(render({ order: new Order() }));`,
  ],
  [
    "a library iterates",
    "class Rows { *[Symbol.iterator]() { yield { light: flip(Light.Red) }; } }\nconsole.log(other.each(new Rows()));",
  ],
  [
    "a cache returns the object that it holds",
    "interface Entry { light: Light; hits: number }\nexport const done = other.get<Entry>('a').then(async (one) => { one.hits++; const two = await other.get<Entry>('a'); console.log(one === two, flip(two.light)); });",
  ],
  [
    "an interface describes what the host provides",
    "interface Host { play(light: Light): string }\ntype Play = (light: Light) => string;\ndeclare const host: Host; declare const play: Play;\nObject.assign(globalThis, JSON.parse('{}'), { host: { play: (x: unknown) => typeof x }, play: (x: unknown) => typeof x });\nconsole.log(host.play(flip(Light.Red)), play(flip(Light.Red)));",
  ],
  [
    "a reviver makes an instance",
    "class Id { #n = 1; get n() { return this.#n; } }\ninterface Row { light: Light; id: Id }\nconst seen: unknown[] = [];\nconst row: Row = JSON.parse('{\"light\":1,\"id\":1}', (key, one) => (seen.push(one), key === 'id' ? new Id() : one));\nconsole.log(row.id.n, seen.includes(row), flip(row.light));",
  ],
  [
    "a method does not resolve",
    "const lights: Light[] = [flip(Light.Red)];\n// @ts-expect-error newer than the lib\nconsole.log(lights.findLastIndex((one: unknown) => typeof one === 'number'));",
  ],
  [
    "a result unites inferred types",
    "interface Task<A> { done?: A }\nfunction both<X, Y>(a: X, b: Y): [X, Y] extends [Task<infer A>, Task<infer B>] ? Task<A | B> : never { return { ...a, ...b } as never; }\nconst task: Task<number> = { done: flip(Light.Red) };\nconsole.log(both(task, task));",
  ],
  [
    "a member widens where a library infers from it",
    "const box = other.hold(Light.Red);\nconst same = other.hold<{ light: Light }>({ light: Number('1') });\nconsole.log(box.read() === Light.Green, same.read().light);",
  ],
  [
    "a clone has a getter and a subclass of Map",
    "class Lamps extends Map<string, Light> {}\nconst lamps = new Lamps();\nlamps.set('a', flip(Light.Red));\nconst job: { readonly n: number; light: Light } = { get n() { return 2; }, light: flip(Light.Red) };\nconsole.log(lamps, structuredClone(job));",
  ],
])("%s", async (_, program) => {
  const { sealed } = await migrateAndCompare({
    ...LIBRARY,
    "src/main.ts": `import * as other from "other";\n${LIGHT}${program}\n`,
  });
  expect(sealed).toContain("flip.light");
});

test("the config names a carrier", async () => {
  const { sealed } = await migrateAndCompare({
    ...LIBRARY,
    "sealify.config.json": '{ "carriers": ["other#hold"] }',
    "src/main.ts": `import { hold } from "other";\n${LIGHT}interface Lamp { light: Light }\nconst lamp: Lamp = { light: Light.Red };\nconsole.log(flip(hold(lamp).read().light));`,
  });
  expect(sealed).toContain("Lamp.light");
});

test("two listeners share one message", async () => {
  const listener = (body) =>
    `port1.addEventListener("message", (event: MessageEvent) => { const note: Note = event.data; ${body} });`;
  const { sealed } = await migrateAndCompare(
    `${LIGHT}interface Note { light: Light; seen?: boolean }
    const { port1, port2 } = new MessageChannel();
    export const done = new Promise((resolve) => { ${listener("note.seen = true;")} ${listener("console.log(note.seen, flip(note.light)); port1.close(); resolve(0);")} });
    port1.start();
    port2.postMessage({ light: Light.Red });`,
    { compilerOptions: { lib: ["es2022", "dom"] } },
  );
  expect(sealed).not.toContain("Note.light");
});

test.each([
  ["records its key", "(target: object, key: string) => void console.log(target.constructor.name, key)", true],
  [
    "reads the field",
    "(target: any, key: string) => void Object.defineProperty(target, key, { set: (x) => console.log(typeof x) })",
    false,
  ],
])("a decorator that %s", async (_, decorator, isSealed) => {
  const { sealed } = await migrateAndCompare(
    `${LIGHT}const mark = () => ${decorator};\nclass Lamp { @mark() light: Light = flip(Light.Red); }\nnew Lamp();`,
    { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } },
  );
  expect(sealed.includes("Lamp.light")).toBe(isSealed);
});

test("a decorator that wraps a method sees its arguments only where it is told to", async () => {
  const { sealed } = await migrateAndCompare(
    `${LIGHT}const traced = (how?: { logs?: boolean }) => (_: object, key: string, descriptor: PropertyDescriptor) => {
      const original = descriptor.value;
      descriptor.value = function (...args: any[]) { if (how?.logs) { console.log(key, typeof args[0]); } return original.apply(this, args); };
    };
    class Lamp { @traced() quiet(light: Light) { return flip(light) + 1; } @traced({ logs: true }) loud(light: Light) { return flip(light) + 1; } }
    console.log(new Lamp().quiet(Light.Red), new Lamp().loud(Light.Red));`,
    { compilerOptions: { experimentalDecorators: true } },
  );
  expect(sealed.filter((name) => name.startsWith("Lamp"))).toEqual(["Lamp.quiet.light"]);
});

test("past its budget, the analysis leaves slots wire", async ({ onTestFinished }) => {
  const spend = vi.spyOn(Budget.prototype, "spend").mockReturnValue(false);
  onTestFinished(() => spend.mockRestore());
  const { report } = await migrateAndCompare(
    `${LIGHT}interface Wide { light: Light; n: number }\ninterface Narrow { light: Light }\nconst wide: Wide = { light: Light.Red, n: 1 };\nconst narrow: Narrow = wide;\nconsole.log(flip(narrow.light), (narrow as Wide).n);`,
  );
  expect(report.candidates[0].wireSlots.map(({ cause }) => cause.id)).toEqual(["too-complex", "too-complex"]);
});

test("a fault keeps the ADTs that its statement could touch, and the rest go on", ({ onTestFinished }) => {
  const { evaluate } = WalkContext.prototype;
  const faulty = vi.spyOn(WalkContext.prototype, "evaluate").mockImplementation(function (node, expected) {
    if (node.text === "fault") throw new Error("broken on purpose");
    return evaluate.call(this, node, expected);
  });
  onTestFinished(() => faulty.mockRestore());
  const dir = createProject(
    `${LIGHT}enum Way { Up, Down }\nexport const isUp = (way: Way) => way === Way.Up;\nconst lamp: { light: Light } = { light: flip(0) };\nconsole.log("fault", lamp);`,
  );
  const { report } = plan({ cwd: dir, eager: true });
  expect(reasonsOf(report)).toEqual({ Light: ["internal-error"] });
  expect(report.candidates[0].reasons[0]).toMatchObject({
    location: { line: 6 },
    message: expect.stringContaining("on purpose"),
  });
  expect(report.files.map(({ path }) => path)).toContain("src/main.ts");
});

test("a partial mock that names the real module's type keeps only what it replaces", async () => {
  const { sealed } = await migrateAndCompare({
    "src/model.ts": `export enum Light { Red, Green }
export const flip = (light: Light): Light => (light ? Light.Red : Light.Green);
export const show = (light: Light): string => typeof light;`,
    "src/main.ts": `import * as model from "./model.js";
import "./runner.js";
declare const vi: { mock(path: string, factory: (load: <T>() => Promise<T>) => Promise<object>): void };
vi.mock("./model.js", async (load) => {
  const real = await load<typeof import("./model.js")>();
  return { ...real, show: (light: model.Light) => real.show(light) + light };
});
console.log(model.flip(model.Light.Red));`,
    "src/runner.ts": `Object.assign(globalThis, { vi: { mock: (_: string, factory: Function) => console.log(typeof factory) } });\nexport {};`,
  });
  expect(sealed).toContain("flip.light");
  expect(sealed).not.toContain("show.light");
});

test("a method that is called by a computed name gets and returns plain values", async () => {
  const dispatchers = [
    'function call(on: object, name: string) { return (on as Record<string, Function>)[name](0); } console.log(call(new Api(), "turn"));',
    'function bound(on: any, name: string) { return on[name].bind(on); } console.log(bound(new Api(), "turn")(0));',
    'function call<T>(on: T, name: keyof T) { return (on[name] as Function).call(on, 0); } console.log(call(new Api(), "turn"));',
    'class App { api = new Api(); } const app: any = new App(); for (const name of ["turn"]) { const method = app.api[name]; console.log(method(0)); }',
  ];
  for (const dispatcher of dispatchers) {
    const { sealed } = await migrateAndCompare(
      `${LIGHT}class Api { turn(light: Light): Light { return flip(light); } }\n${dispatcher}`,
    );
    expect(sealed).toEqual(["flip()", "flip.light"]);
  }
});

test("a number that parsed data holds as text still has its name", async () => {
  const { sealed } = await migrateAndCompare(
    `${LIGHT}interface Row { light: Light }\nconst row: Row = JSON.parse('{"light":"1"}');\nconsole.log(Light[row.light]);`,
  );
  expect(sealed).toContain("Row.light");
});

test("what stands in for another type through `any` agrees with it", async () => {
  const stands = [
    'class Api { a(light: Light) { return flip(light); } } const all = new Map<string, unknown>([["x", new Api()]]); console.log((all.get("x") as { a(light: number): number }).a(0));',
    'class Api { b(): Light { return Light.Red; } } const all: Record<string, any> = { x: new Api() }; function get<T>(key: string): T { return all[key]; } console.log(get<{ b(): number }>("x").b());',
    "class Api { c(): Light { return Light.Green; } } const use = (api: Api) => flip(api.c()); console.log(use({ c: () => 0 } as any));",
    "class Api { d(light: Light) { return light ? 1 : 2; } } class Fake { d(light: number) { return light === 0 ? 3 : 4; } } const use = (api: Api) => api.d(Light.Red); console.log(use(new Fake() as any));",
    'class Api { f(light: Light) { return flip(light); } } const held: unknown = new Api(); if (held instanceof Object && "f" in held && typeof held.f === "function") console.log(held.f(0));',
    "class Api { g(light: Light) { return flip(light); } } const call = (on: object) => (on as Record<string, (n: number) => number>).g(0); console.log(call(new Api()));",
    "interface Closing { close(): void } class Api implements Closing { h: Light = Light.Red; close() {} } const all: Closing[] = [new Api()]; const first: any = all[0]; console.log(first.h);",
    "class Api { private i: Light = Light.Red; on() { return flip(this.i); } } class App { api = new Api(); } function load(into: any, json: any) { for (const key in json) typeof json[key] === 'object' ? load(into[key], json[key]) : (into[key] = json[key]); } const app = new App(); load(app, { api: { i: 0 } }); console.log(app.api.on());",
    "class Api { e(light: Light) { return light ? 1 : 2; } } const held: any = new Api(); const api: Api = held; console.log(api.e(Light.Red));",
  ];
  expect(await migrateSideBySide(stands.map((program) => LIGHT + program))).toEqual([
    ["Api.a.light"],
    ["Api.b()"],
    ["Api.c()"],
    ["Api.d.light"],
    ["Api.f.light"],
    ["Api.g.light"],
    ["Api.h"],
    ["Api.i"],
    [],
  ]);
});
