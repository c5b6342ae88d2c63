// Programs in which the compiler would not notice a wrong rewrite. Each names the slots that must end up sealed.
import { expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

const KINDS = `enum Level { Off, Warn, Loud }
type Side = "left" | "right" | "";
type Shape = { kind: "dot" } | { kind: "box"; side: number; level?: Level };
const rank = (level: Level): number => level;
const name = (side: Side): string => side;
const area = (shape: Shape): number => (shape.kind === "box" ? shape.side : 0);
console.log(rank(Level.Off), name("left"), area({ kind: "dot" }));
`;

test.each([
  [
    "a counting loop",
    [],
    `for (let level = Level.Off; level <= Level.Loud; level++) console.log(rank(level), Level[level]);`,
  ],
  [
    "an event emitter with a map of payloads",
    [],
    `interface Events { level: Level; moved: { side: Side } }
    class Emitter<M> {
      private handlers: { [K in keyof M]?: ((payload: M[K]) => void)[] } = {};
      on<K extends keyof M>(key: K, handler: (payload: M[K]) => void) { (this.handlers[key] ??= []).push(handler); }
      emit<K extends keyof M>(key: K, payload: M[K]) { this.handlers[key]?.forEach((handler) => handler(payload)); }
    }
    const emitter = new Emitter<Events>();
    emitter.on("level", (level) => console.log(level ? rank(level) : "off"));
    emitter.on("moved", ({ side }) => console.log(side || "none"));
    emitter.emit("level", Level.Off); emitter.emit("moved", { side: "" });`,
  ],
  [
    "a state machine table",
    ["step.level"],
    `const NEXT: Record<Level, Partial<Record<Side, Level>>> = { [Level.Off]: { left: Level.Warn }, [Level.Warn]: { right: Level.Off }, [Level.Loud]: {} };
    function step(level: Level, side: Side): Level { return NEXT[level][side] ?? level; }
    console.log(step(Level.Warn, "right"), Object.entries(NEXT).map(([key, row]) => [key, Object.values(row).map((one) => !one)]));`,
  ],
  [
    "grouping with a generic key",
    [],
    `function groupBy<T, K extends PropertyKey>(items: T[], keyOf: (item: T) => K) { const out = {} as Record<K, T[]>; for (const item of items) (out[keyOf(item)] ??= []).push(item); return out; }
    const rows = [{ level: Level.Off }, { level: Level.Loud }];
    console.log(groupBy(rows, (row) => row.level), Object.fromEntries(rows.map((row) => [row.level, row.level])), rows.sort((a, b) => b.level - a.level));`,
  ],
  [
    "memoising and composing",
    [],
    `function memo<A, R>(f: (a: A) => R): (a: A) => R { const seen = new Map<A, R>(); return (a) => seen.get(a) || (seen.set(a, f(a)), f(a)); }
    const wrap = <F extends (...args: any[]) => any>(f: F) => (...args: Parameters<F>): ReturnType<F> => (console.log(typeof args[0]), f(...args));
    const same = (level: Level): Level => (console.log("called"), level);
    const cached = memo(same);
    console.log(cached(Level.Off), cached(Level.Off), wrap(same)(Level.Warn));`,
  ],
  [
    "Object.assign, defaults and rest",
    ["Options.side"],
    `interface Options { level: Level; side: Side; n?: number }
    const DEFAULTS = { level: Level.Warn, side: "left" as Side };
    class Thing { level!: Level; constructor(init: Partial<Thing>) { Object.assign(this, init); } }
    function make({ level = Level.Loud, ...rest }: Partial<Options> = {}): Options { return { ...DEFAULTS, ...rest, level }; }
    console.log(make(), make({ level: Level.Off, side: "" }), !new Thing({ level: Level.Off }).level, Object.assign({}, DEFAULTS, { level: Level.Off }).level ? 1 : 0);`,
  ],
  [
    "tuples as tags, and inferred unions",
    [],
    `type Command = [Level.Off] | [Level.Warn, string];
    const run = (command: Command) => (command[0] === Level.Warn ? command[1] : "off");
    const pick = (on: boolean) => (on ? ({ level: Level.Warn, text: "w" } as const) : ({ level: Level.Off } as const));
    const picked = pick(true);
    console.log(run([Level.Warn, "x"]), picked.level === Level.Warn && picked.text);`,
  ],
  [
    "assertions and exhaustive helpers",
    ["f.side"],
    `function assert(ok: unknown): asserts ok { if (!ok) throw new Error("no"); }
    function defined<T>(value: T | undefined): asserts value is T { if (value === undefined) throw new Error("none"); }
    function never(value: never): never { throw new Error(JSON.stringify(value)); }
    function f(side?: Side, level?: Level) { defined(side); assert(level); return side === "left" ? rank(level) : side === "right" ? 1 : side === "" ? 2 : never(side); }
    console.log(f("left", Level.Warn)); try { f("", Level.Off); } catch (error) { console.log(String(error)); }`,
  ],
  [
    "tagged templates, text methods and typed arrays",
    ["f.level"],
    `const tag = (_: TemplateStringsArray, ...values: unknown[]) => values.map((value) => typeof value);
    function f(level: Level, side: Side) { let text = ""; text += side; return [tag\`\${level}\${side}\`, level.toFixed(1), side[0], [...side], Uint8Array.of(level), "a-left".includes(side), /t$/.test(side), level ** 2, +level, text, [side].join(), isNaN(level), side.localeCompare("m")]; }
    console.log(f(Level.Loud, "left"));`,
  ],
  [
    "abstract classes, statics and accessors",
    ["Base.level()"],
    `abstract class Base { static fallback = Level.Off; abstract get level(): Level; readonly side = "left"; isOn() { return !!this.level; } }
    class Loud extends Base { readonly level = Level.Loud; }
    class Quiet extends Base { get level() { return Base.fallback; } }
    const box = { get level() { return Level.Off; }, set level(next: Level) { console.log(next + 1); } };
    box.level = Level.Warn;
    console.log([new Loud(), new Quiet()].map((one) => one.isOn()), box.level || "off", name(new Loud().side));`,
  ],
  [
    "a reducer over variants",
    ["reduce.action"],
    `type Action = { type: "add"; by: number } | { type: "set"; level: Level } | { type: "reset" };
    type Handlers = { [A in Action as A["type"]]: (action: A) => number };
    const add = (by: number) => ({ type: "add" as const, by });
    function reduce(state: number, action: Action): number { const { type } = action; switch (type) { case "add": return state + action.by; case "set": return action.level; default: return 0; } }
    const kinds: Action["type"][] = ["add"];
    const actions: Action[] = [{ type: "set", level: Level.Loud }, { type: "reset" }];
    const handlers: Partial<Handlers> = { add: ({ by }) => by };
    console.log(actions.reduce(reduce, 1), reduce(1, add(2)), kinds, handlers.add?.({ type: "add", by: 1 }));`,
  ],
  [
    "variants in guards, maps and sets",
    ["isBox.shape"],
    `const isBox = (shape: Shape): shape is Extract<Shape, { kind: "box" }> => shape.kind === "box";
    const box: Shape = { kind: "box", side: 1, level: Level.Off };
    const all = [box, { kind: "dot" } as Shape, { ...box, side: 2 }];
    const seen = new WeakMap<Shape, number>([[box, 1]]);
    for (const key in box) console.log(key);
    delete box.level;
    Object.freeze(box);
    console.log(all.filter(isBox).map(({ side, level }) => [side, level]), seen.get(all[0]), Object.entries(box), Object.isFrozen(box), { ...box }, \`\${box}\`);`,
  ],
  [
    "optional chains and non-null assertions",
    ["Node.level"],
    `interface Node { level?: Level | null; next?: Node; side(): Side | undefined }
    const node: Node = { level: null, side: () => "left", next: { level: Level.Off, side: () => undefined } };
    console.log(node.next?.level?.toFixed(), node.level! + 1, node.next?.side()?.length, node.side()!.length, node.next?.next?.level === undefined, typeof node.level, node.level == undefined, node.next!.level! < Level.Warn);`,
  ],
  [
    "async iteration and callbacks on promises",
    ["show.level"],
    `async function* levels() { yield Level.Off; yield Level.Warn; }
    const show = (level: Level) => console.log(level || "off");
    const load = async (n: number): Promise<Level | undefined> => (n ? n : Promise.resolve(Level.Off));
    export const done = (async () => {
      for await (const level of levels()) show(level);
      const settled = await Promise.allSettled([load(0)]);
      console.log(settled, await load(1).catch(() => Level.Loud), await Promise.all([0, 2].map(load)));
      await Promise.resolve(Level.Off).then(show);
    })();`,
  ],
])("%s", async (_, slots, program) => {
  const { sealed } = await migrateAndCompare(KINDS + program, {
    runs: [{ only: ["Level", "Side", "Shape", ...(program.includes("type Action") ? ["Action"] : [])] }],
  });
  expect(sealed).toEqual(expect.arrayContaining(["name.side", ...slots]));
});
