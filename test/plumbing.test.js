// The project's own wrappers, visitors, computed types and errors.
import { describe, expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare, migrateSideBySide } from "./support/migrate.js";
import { MODEL } from "./support/model.js";

cleanUpAfterEach();

describe("a wrapper with (...args: A)", () => {
  const wrapped = (wrapper) =>
    migrateAndCompare(`enum Level { Off, Warn }
interface Row { level: Level }
const pick = (level: Level, row: Row): Level => (level ? level : row.level);
function wrap<A extends unknown[], R>(fn: (...args: A) => R): (...args: A) => R { ${wrapper} }
const twice = wrap(wrap(pick));
console.log(twice(Level.Off, { level: Level.Warn }) === Level.Warn, twice(JSON.parse("1"), { level: 0 }) + 1);`);

  test.each([
    "return (...args: A) => fn(...args);",
    "let last: A; return (...args) => { last = args; return fn(...last); };",
    "return function (this: unknown, ...args: A) { return fn.apply(this, args); };",
  ])("hands cases on: %s", async (wrapper) => {
    expect((await wrapped(wrapper)).sealed).toEqual(expect.arrayContaining(["pick.level", "Row.level", "pick()"]));
  });

  test.each([
    "console.log(typeof args[0]);",
    "console.log(args.map((one) => typeof one));",
    "const [first] = args; console.log(first ? 1 : 0);",
    "((...all: unknown[]) => console.log(typeof all[0]))(...args);",
    "for (const one of args) console.log(typeof one);",
    "console.log(typeof arguments[0]);",
    "console.log(typeof [...args][0]);",
    "args[0] = 1;",
  ])("gets plain values if it looks at them: %s", async (look) => {
    const { sealed } = await wrapped(`return function (...args) { ${look} return fn(...args); };`);
    expect(sealed).not.toContain("pick.level");
  });
});

test("a mapped visitor gets cases", async () => {
  const { sealed } =
    await migrateAndCompare(`type Mark = { kind: "dot"; size: number } | { kind: "word"; text: string };
type Visitor<R> = { [K in Mark["kind"]]: (mark: Extract<Mark, { kind: K }>) => R };
function visit<R>(mark: Mark, visitor: Visitor<R>): R {
  return mark.kind === "dot" ? visitor.dot(mark) : visitor.word(mark);
}
const byKey = <R>(mark: Mark, visitor: Visitor<R>): R => (visitor[mark.kind] as (mark: Mark) => R)(mark);
const sizes: Visitor<number> = { dot: (dot) => dot.size, word: (word) => (console.log(word), word.text.length) };
console.log(visit({ kind: "dot", size: 2 }, sizes), byKey({ kind: "word", text: "abc" }, sizes));`);
  expect(sealed).toEqual(expect.arrayContaining(["visit.mark", "byKey.mark"]));
});

const COMPUTED = [
  [
    "DeepReadonly by a condition",
    `type DeepReadonly<T> = T extends (infer E)[] ? readonly DeepReadonly<E>[] : T extends object ? { readonly [K in keyof T]: DeepReadonly<T[K]> } : T;
    interface Room { lamps: Lamp[]; main: Lamp }
    const count = (room: DeepReadonly<Room>) => room.lamps.filter((one) => flip(one.light) === room.main.light).length;
    console.log(count({ lamps: [lamp], main: lamp }));`,
    true,
  ],
  [
    "DeepReadonly by a mapped type",
    `type DeepReadonly<T> = { readonly [K in keyof T]: DeepReadonly<T[K]> };
    interface Room { lamps: Lamp[]; main: Lamp }
    const room: Room = { lamps: [lamp], main: lamp };
    const count = (room: DeepReadonly<Room>) => room.lamps.filter((one) => flip(one.light) === room.main.light).length;
    console.log(count(room));`,
    true,
  ],
  [
    "DeepReadonly in a generic function",
    `type DeepReadonly<T> = T extends (...a: any[]) => any ? T : T extends Map<infer K, infer V> ? ReadonlyMap<K, DeepReadonly<V>> : T extends object ? { readonly [K in keyof T]: DeepReadonly<T[K]> } : T;
    function freeze<T>(value: T): DeepReadonly<T> { return value as DeepReadonly<T>; }
    const room = freeze({ lamps: [lamp], by: new Map([["a", Light.Red]]), own: Light.Green });
    console.log(room.lamps.map((one) => flip(one.light)), flip(room.by.get("a")!), flip(room.own), room);`,
    true,
  ],
  [
    "a generic function that freezes deeply",
    `type DeepReadonly<T> = { readonly [K in keyof T]: DeepReadonly<T[K]> };
    function freeze<T>(value: T): DeepReadonly<T> { for (const key in value) if (typeof value[key] === "object") freeze(value[key]); return Object.freeze(value); }
    const room: DeepReadonly<{ lamps: Lamp[] }> = freeze({ lamps: [lamp] });
    console.log(room.lamps.map((one) => flip(one.light)));`,
    false,
  ],
  [
    "DeepPartial",
    `interface Room { main: Lamp }
    type DeepPartial<T> = T extends object ? { [K in keyof T]?: DeepPartial<T[K]> } : T;
    function merge(a: Room, b: DeepPartial<Room>): Room { return { main: { ...a.main, ...b.main } }; }
    const room = merge({ main: lamp }, { main: { light: undefined } }); console.log(room.main.light, room.main.light + 1, merge(room, JSON.parse('{"main":{"light":1}}')).main.light === Light.Green);`,
    true,
  ],
  [
    "a generic merge",
    `type DeepPartial<T> = T extends object ? { [K in keyof T]?: DeepPartial<T[K]> } : T;
    function merge<T extends object>(a: T, b: DeepPartial<T>): T { const out: any = { ...a }; for (const [k, v] of Object.entries(b)) out[k] = typeof v === "object" ? merge(out[k], v) : v; return out; }
    console.log(merge({ main: lamp }, { main: { light: Light.Green } }).main.light === Light.Green);`,
    false,
  ],
  [
    "Nullable",
    `type Nullable<T> = { [K in keyof T]: T[K] | null };
    const b = (one: Nullable<Lamp>) => (one.light === null ? 5 : flip(one.light));
    console.log(b(lamp), b({ id: null, light: null }));`,
    true,
  ],
  [
    "Parameters<F>",
    `function debounce<F extends (...args: any[]) => any>(fn: F): (...args: Parameters<F>) => void { return (...args) => { [1].forEach(() => fn(...args)); }; }
    const show = debounce((one: Lamp) => console.log(flip(one.light))); show(lamp);`,
    true,
  ],
  [
    "Parameters<F> that are logged",
    `function debounce<F extends (...args: any[]) => any>(fn: F): (...args: Parameters<F>) => void { return (...args) => { console.log(args); fn(...args); }; }
    const show = debounce((one: Lamp) => console.log(flip(one.light))); show(lamp);`,
    false,
  ],
  [
    "Parameters<F> as any[]",
    `function debounce<F extends (...args: any[]) => any>(fn: F): (...args: Parameters<F>) => void { return (...args: any[]) => { console.log(args[0].light); fn(...args); }; }
    const show = debounce((one: Lamp) => one); show(lamp);`,
    false,
  ],
  [
    "Parameters<F> of a function that is handed on",
    `function debounce<F extends (...args: any[]) => any>(fn: F) { return (...args: Parameters<F>) => { console.log((args as any)[0], JSON.stringify(args)); fn(...args); }; }
    const twice = <G extends (...args: any[]) => any>(fn: G) => debounce(fn);
    const show = twice((one: Lamp, light: Light) => one); show(lamp, Light.Red);`,
    false,
  ],
  [
    "the result of an F",
    `function debounce<F extends (...args: any[]) => any>(fn: F) { return function (this: unknown, ...args: Parameters<F>) { console.log(fn.apply(this, args)); }; }
    const show = debounce((one: Lamp) => one); show(lamp);`,
    false,
  ],
  [
    "an F that is called with anything",
    `function call<F extends (...args: any[]) => void>(fn: F) { fn(0, JSON.parse('{"light":0}')); }
    call((light: Light, one: Lamp) => console.log(flip(light), flip(one.light), light === Light.Red));`,
    false,
  ],
  [
    "Parameters<typeof f>",
    `function set(one: Lamp, light: Light) { return flip(one.light) === light; }
    const logged = (...args: Parameters<typeof set>) => set(...args);
    const first: Parameters<typeof set>[0] = lamp;
    console.log(logged(first, Light.Green), first);`,
    true,
  ],
  [
    "an emitter typed with Events[K]",
    `interface Events { changed: Lamp; switched: { light: Light } }
    class Bus { private handlers: { [K in keyof Events]?: ((payload: Events[K]) => void)[] } = {};
      on<K extends keyof Events>(name: K, handler: (payload: Events[K]) => void) { const list: ((payload: Events[K]) => void)[] = this.handlers[name] ?? []; list.push(handler); this.handlers[name] = list as Bus["handlers"][K]; }
      emit<K extends keyof Events>(name: K, payload: Events[K]) { this.handlers[name]?.forEach((handler) => handler(payload)); } }
    const bus = new Bus();
    bus.on("changed", (one) => console.log(flip(one.light)));
    bus.emit("changed", lamp);`,
    true,
  ],
  [
    "payloads that are logged",
    `interface Events { changed: Lamp; light: Light; all: Light[] }
    const last: { [K in keyof Events]?: Events[K] } = {};
    function emit<K extends keyof Events>(name: K, payload: Events[K]) { console.log(name, payload); last[name] = payload; }
    emit("changed", lamp); emit("light", Light.Red); emit("all", [Light.Red]); console.log(flip(last.light!), last.all?.map(flip), last);`,
    true,
  ],
  [
    "Settings[K] of one ADT",
    `interface Settings { a: Light; b: Light }
    const settings: Settings = { a: Light.Red, b: Light.Red };
    function set<K extends keyof Settings>(name: K, value: Settings[K]) { if (value) settings[name] = value; }
    function get<K extends keyof Settings>(name: K): Settings[K] { return settings[name]; }
    set("a", Light.Green); set("a", Light.Red); console.log(flip(get("a")), get("b"));`,
    true,
  ],
  [
    "Settings[K] of several types",
    `interface Settings { a: Light; b: string; c: Lamp }
    const settings: Settings = { a: Light.Red, b: "x", c: lamp };
    function set<K extends keyof Settings>(name: K, value: Settings[K]) { settings[name] = value; }
    function get<K extends keyof Settings>(name: K): Settings[K] { return settings[name]; }
    set("a", Light.Green); set("c", { light: Light.Green, id: 2 }); console.log(flip(get("a")), get("b"), flip(get("c").light), get("c"));`,
    true,
  ],
  [
    "a generic emitter",
    `class Bus<E extends Record<string, unknown>> { private all: { [K in keyof E]?: ((payload: E[K]) => void)[] } = {};
     on<K extends keyof E>(name: K, fn: (payload: E[K]) => void) { (this.all[name] ??= []).push(fn); }
     emit<K extends keyof E>(name: K, payload: E[K]) { this.all[name]?.forEach((fn) => fn(payload)); } }
    const bus = new Bus<{ changed: Lamp }>(); bus.on("changed", (one) => console.log(flip(one.light))); bus.emit("changed", lamp);`,
    true,
  ],
  [
    "a generic emitter of functions",
    `class Bus<E extends Record<string, (...args: any[]) => void>> { private all: { [K in keyof E]?: E[K][] } = {};
     on<K extends keyof E>(name: K, fn: E[K]) { (this.all[name] ??= []).push(fn); }
     emit<K extends keyof E>(name: K, ...args: Parameters<E[K]>) { this.all[name]?.forEach((fn) => fn(...args)); } }
    const bus = new Bus<{ changed: (one: Lamp, light: Light) => void }>(); bus.on("changed", (one, light) => console.log(flip(one.light), flip(light))); bus.emit("changed", lamp, Light.Red);`,
    true,
  ],
  [
    "a generic emitter of tuples",
    `class Bus<E extends Record<string, unknown[]>> { private all: { [K in keyof E]?: ((...args: E[K]) => void)[] } = {};
     on<K extends keyof E>(name: K, fn: (...args: E[K]) => void) { (this.all[name] ??= []).push(fn); }
     emit<K extends keyof E>(name: K, ...args: E[K]) { this.all[name]?.forEach((fn) => fn(...args)); } }
    const bus = new Bus<{ changed: [Lamp, Light] }>(); bus.on("changed", (one, light) => console.log(flip(one.light), flip(light))); bus.emit("changed", lamp, Light.Red);`,
    true,
  ],
  [
    "a generic emitter that logs",
    `class Bus<E extends Record<string, unknown>> { private all: { [K in keyof E]?: ((payload: E[K]) => void)[] } = {};
     on<K extends keyof E>(name: K, fn: (payload: E[K]) => void) { (this.all[name] ??= []).push(fn); }
     emit<K extends keyof E>(name: K, payload: E[K]) { console.log(payload); this.all[name]?.forEach((fn) => fn(payload)); } }
    const bus = new Bus<{ changed: Lamp; light: Light }>(); bus.on("changed", (one) => console.log(flip(one.light))); bus.emit("changed", lamp); bus.emit("light", Light.Red);`,
    false,
  ],
  [
    "a generic emitter that holds Functions",
    `class Bus<E> { private all = new Map<keyof E, Function[]>();
     on<K extends keyof E>(name: K, fn: (payload: E[K]) => void) { this.all.set(name, [fn]); }
     emit<K extends keyof E>(name: K, payload: E[K]) { this.all.get(name)?.forEach((fn) => fn(JSON.parse(JSON.stringify(payload)))); } }
    class Lamps extends Bus<{ changed: Lamp; light: Light }> {}
    const bus = new Lamps(); bus.on("changed", (one) => console.log(flip(one.light))); bus.emit("changed", lamp); bus.on("light", (l) => console.log(flip(l))); bus.emit("light", Light.Red);`,
    false,
  ],
  [
    "a generic map of functions whose results are logged",
    `class Rpc<E extends Record<string, () => unknown>> { private all: { [K in keyof E]?: E[K] } = {};
     on<K extends keyof E>(name: K, fn: E[K]) { this.all[name] = fn; }
     call<K extends keyof E>(name: K) { console.log(this.all[name]!()); } }
    const rpc = new Rpc<{ get: () => Lamp }>(); rpc.on("get", () => lamp); rpc.call("get");`,
    false,
  ],
];

test("a field is sealed behind a computed type, unless generic code looks at it", async () => {
  const wire = await migrateSideBySide(COMPUTED.map(([, program]) => MODEL + program));
  expect(COMPUTED.map(([name], index) => [name, !wire[index].includes("Lamp.light")])).toEqual(
    COMPUTED.map(([name, , isSealed]) => [name, isSealed]),
  );
});

test("a deep type lets cases through, and leaves variants plain", async () => {
  const { main, sealed } =
    await migrateAndCompare(`type DeepPartial<T> = T extends object ? { [K in keyof T]?: DeepPartial<T[K]> } : T;
    enum Light { Red, Green }
    type Shape = { kind: "dot"; size: number } | { kind: "word"; text: string };
    interface Room { light: Light; shape: Shape }
    const size = (shape: Shape) => shape.kind;
    function patch(room: Room, change: DeepPartial<Room>): Room { return { ...room, light: change.light ?? room.light }; }
    console.log(patch({ light: Light.Red, shape: { kind: "dot", size: 1 } }, { light: Light.Green, shape: { size: 2 } }), size({ kind: "dot", size: 1 }));`);
  expect(main).toContain("type DeepPartial<T> = T extends Case ? T : T extends object");
  expect(sealed).toContain("Room.light");
  expect(sealed).not.toContain("Room.shape");
});

test.each([
  [
    "try { new Repo().find(); } catch (error) { if (error instanceof AppError) console.log(isRetry(error.code)); else throw error; }",
    true,
  ],
  [
    "try { load(); } catch (error) { if (!(error instanceof AppError)) throw error; console.log(error.code + 1); }",
    true,
  ],
  ["try { load(); } catch (error) { console.log(String(error), (error as Error).message); }", true],
  ["export const done = (async () => { try { await later(); } catch { console.log('failed'); } })();", true],
  ["export const done = later().catch((error) => console.log(error.code + 1));", false],
  ["try { load(); } catch (error) { console.log(error); }", false],
  ["try { load(); } catch (error) { if (error instanceof Error) console.log({ ...error }); }", false],
  ["try { load(); } catch (error) { console.log((error as { code: number }).code === 403); }", false],
  ["try { load(); } catch (error) { try { throw error; } catch (again: any) { console.log(again.code + 1); } }", false],
  ["try { load(); } catch {} try { [1].forEach(load); } catch (error: any) { console.log(error.code + 1); }", false],
  [
    "try { new Repo().find(); } catch {} try { (new Repo() as any)['fi' + 'nd'](); } catch (error: any) { console.log(error.code + 1); }",
    false,
  ],
])("a thrown error's field: %s", async (program, isSealed) => {
  const { sealed } = await migrateAndCompare(`enum Code { Missing = 404, Denied = 403 }
class AppError extends Error { constructor(readonly code: Code) { super("no"); this.stack = ""; } }
const isRetry = (code: Code) => code === Code.Missing;
function load() { throw new AppError(Code.Denied); }
${program.includes("Repo") ? "class Repo { find() { load(); } }" : ""}
${program.includes("later") ? "async function later() { load(); }" : ""}
${program}`);
  expect(sealed.includes("AppError.code")).toBe(isSealed);
});
