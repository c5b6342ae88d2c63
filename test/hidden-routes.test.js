// Values that reach a slot with no assignment or argument to show for it: by a guard, as `this`, or through a module.
import { describe, expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

const LEVEL = `enum Level { Off, Warn, Loud }
interface Lamp { level: Level }
const rank = (level: Level): number => level + 1;
`;

async function expectSame(program, others = []) {
  const { sealed } = await migrateAndCompare(LEVEL + program, { runs: [{ only: ["Level", ...others] }] });
  expect(sealed).toContain("rank.level");
}

describe("guards", () => {
  test.each([
    [
      "on an object",
      `const isLamp = (x: object): x is Lamp => "level" in x;
      const raw: object = { level: 1 };
      if (isLamp(raw)) console.log(raw.level === Level.Warn);`,
    ],
    [
      "as a callback",
      `const isLamp = (x: unknown): x is Lamp => Boolean(x);
      const raw: unknown[] = JSON.parse('[{"level":1}]');
      console.log(raw.filter(isLamp).map(({ level }) => level === Level.Warn));`,
    ],
    [
      "with a type argument",
      `function is<T>(x: unknown): x is T { return Boolean(x); }
      const raw: { id: number } = JSON.parse('{"level":1}');
      if (is<Lamp>(raw)) console.log(raw.level === Level.Warn);`,
    ],
    [
      "by in",
      `const show = (row: { id: number }) => "level" in row && console.log(typeof row.level);
      const row: Lamp & { id: number } = { id: 1, level: Level.Off };
      show(row);`,
    ],
    [
      "none, as the field is optional",
      `const row: Lamp & { id: number } = { id: 1, level: Level.Warn };
      const bare: { id: number } = row;
      const maybe: { id: number; level?: number } = bare;
      console.log(typeof maybe.level);`,
    ],
    [
      "that the compiler infers",
      `const all: Level[] = [Level.Off, Level.Warn];
      const volume = (level: Level.Warn | Level.Loud) => level * 2;
      console.log(all.filter((level) => level !== Level.Off).map(volume));`,
    ],
  ])("%s", (_, program) => expectSame(program));
});

describe("receivers", () => {
  test.each([
    [
      "a declared this",
      `function isOn(this: Lamp) { return this.level === Level.Warn; }
      const bulb = { level: 1, isOn };
      console.log(bulb.isOn(), isOn.apply({ level: Level.Warn }));`,
    ],
    [
      "a method that is called on another object",
      `class Bulb { level: Level = Level.Off; isOn() { return this.level === Level.Warn; } }
      const bulb = new Bulb();
      console.log(bulb.isOn.call({ level: 1 }));`,
    ],
    [
      "an untyped this",
      `const lamp: Lamp = { level: Level.Off };
      [1].forEach(function (this: any) { console.log(typeof this.level); }, lamp);`,
    ],
    [
      "a subclass of a collection",
      `class Levels extends Map<string, Level> {}
      console.log(new Levels([["hall", 1]]).get("hall") === Level.Warn);`,
    ],
    [
      "a mixin",
      `const dimmable = <B extends new (...args: any[]) => Lamp>(base: B) => class extends base { dim() { return this.level - 1; } };
      class Bulb { level: Level = Level.Loud; }
      console.log(new (dimmable(Bulb))().dim());`,
    ],
    [
      "a computed method of an any",
      `class Bulb { isOn(level: Level) { return level === Level.Warn; } }
      console.log((new Bulb() as any)["is" + "On"](1));`,
    ],
    [
      "an index signature beside a field",
      `class Bulb { [key: string]: unknown; level: Level = Level.Off; }
      const key: string = "level";
      console.log(typeof new Bulb()[key]);`,
    ],
    [
      "a setter in a literal",
      `const lamp = { own: 0, get level(): Level { return this.own; }, set level(next) { this.own = next; } };
      lamp.level = Level.Loud;
      console.log(lamp.own);`,
    ],
  ])("%s", (_, program) => expectSame(program));
});

describe("arguments and results", () => {
  test.each([
    [
      "a callback that returns a number",
      "const all: Level[] = [Level.Warn, Level.Warn];\nconsole.log(all.reduce((a, b) => a + b) === Level.Loud);",
    ],
    [
      "a value or a promise of one",
      `const isOff = async (level: Level | Promise<Level>) => (await level) === Level.Off;
      export const done = isOff(Level.Off).then(console.log);`,
    ],
    [
      "a thenable, and a promise that is yielded",
      `class Later { then(settle: (level: Level) => void) { settle(Level.Warn); } }
      async function* levels(): AsyncGenerator<Level> { yield Promise.resolve(Level.Off); }
      export const done = (async () => { for await (const level of levels()) console.log(level, await new Later()); })();`,
    ],
    [
      "an argument after a spread tuple",
      `const place: [number, number] = [1, 2];
      const show = (x: number, y: number, level: Level, text: string) => console.log(x, y, level + 1, text);
      show(...place, Level.Warn, "on");`,
    ],
    [
      "what a generator returns",
      `function* steps(): Generator<number, Level> { return Level.Warn; }
      const step = steps().next();
      console.log(step.done && step.value === Level.Warn);`,
    ],
    [
      "a key that is cast to a number's enum",
      "for (const key in { 1: true }) console.log(Level[key as unknown as Level]);",
    ],
  ])("%s", (_, program) => expectSame(program));
});

describe("modules", () => {
  const level = "export enum Level { Off, Warn }\nexport const sum = (a: Level, b: Level): number => a + b;\n";

  test("a default export that is read off its module", async () => {
    const { sealed } = await migrateAndCompare({
      "src/level.ts": `${level}export default Level;`,
      "src/main.ts": 'import * as all from "./level";\nconsole.log(Object.keys(all.default), all.default.Warn);',
    });
    expect(sealed).toContain("sum.a");
  });

  test.each([
    ["by a string", 'import * as all from "./level";\nconsole.log(all["Level"]);'],
    ["as a re-exported namespace", 'import { all } from "./index";\nconsole.log(JSON.stringify(all));'],
    [
      "in a module that is handed over",
      'const show = (all: any) => console.log(all.Level);\nexport const done = import("./level").then((all) => show(all));',
    ],
  ])("an enum that is reached %s is kept", async (_, main) => {
    const { kept } = await migrateAndCompare({
      "src/level.ts": level,
      "src/index.ts": 'export * as all from "./level";',
      "src/main.ts": main,
    });
    expect(kept.Level).toEqual(["used-as-object"]);
  });

  test.each([
    ["require", 'declare const require: (path: string) => any;\nconsole.log(require("./level").Level[1]);'],
    [
      "a computed import",
      'const name = "vel";\nexport const done = import(`./le${name}`).then((all) => console.log(all.Level));',
    ],
    ["a mock", 'const vi = { mock: (path: string) => console.log(path) };\nvi.mock("./level");'],
  ])("an enum whose module is loaded by %s is kept", async (_, main) => {
    const { kept } = await migrateAndCompare({ "src/level.ts": level, "src/main.ts": main });
    expect(kept).toEqual({ Level: ["unseen-importer"] });
  });

  test.each([
    ["a server function", '"use server";', "save"],
    ["a handler", "", "handler"],
  ])("%s that a framework calls takes plain values", async (_, directive, name) => {
    const { sealed } = await migrateAndCompare({
      "src/level.ts": level,
      "src/entry.ts": `${directive}\nimport { Level, sum } from "./level";\nexport const ${name} = (event: { level: Level }) => sum(event.level, 1);`,
      "src/main.ts": `const path: string = "./entry";\nexport const done = import(path).then((all) => console.log(all["${name}"]({ level: 1 })));`,
    });
    expect(sealed).toEqual(["sum.a", "sum.b"]);
  });

  test("a type is kept if its module's exports are listed, as it would become one of them", async () => {
    const uses = {
      Keys: "console.log(Object.keys(keys));",
      Helper:
        "const list = (all: Record<string, unknown>) => { for (const key in all) console.log(key); }; list(helper);",
      Generic: "const count = <T extends object>(all: T) => Object.keys(all).length; console.log(count(generic));",
      Looped: "for (const all of [looped]) console.log(Object.keys(all));",
      Behind: "const plugins: { left: boolean }[] = [behind]; console.log(plugins.map((one) => Object.keys(one)));",
      Probed: 'console.log(["Probed"].map((name) => name in probed));',
      Lazy: 'export const done = import("./Lazy").then((all) => console.log(Object.keys(all)));',
      Named:
        "const use = ({ left }: { left: boolean }) => left; const same = named; console.log(use(named), same.left);",
    };
    const body = (name) =>
      `export type ${name} = "l" | "r";\nconst isLeft = (side: ${name}) => side === "l";\nexport const left = isLeft("l");`;
    const names = Object.keys(uses);
    const { kept } = await migrateAndCompare({
      ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, body(name)])),
      "src/main.ts": `${names.map((name) => `import * as ${name.toLowerCase()} from "./${name}";`).join("\n")}
        namespace Space { ${body("Inner")} }\nconsole.log(Object.keys(Space));\n${Object.values(uses).join("\n")}`,
    });
    const listed = [...names.filter((name) => name !== "Named"), "Inner"];
    expect(kept).toEqual(Object.fromEntries(listed.map((name) => [name, ["used-as-object"]])));
  });

  test("code above a late import can use the support module", async () => {
    const { sealed } = await migrateAndCompare(
      {
        "src/two.ts": "export const two = 2;",
        "src/main.ts": `${level}import { two } from "./two";\nconsole.log(sum(1, 1), two);`,
      },
      { compilerOptions: { module: "commonjs" } },
    );
    expect(sealed).toContain("sum.a");
  });

  test("a type that a local name hides is kept in its own file, and renamed in another", async () => {
    const icon = 'export type Icon = "up" | "down";\nexport const isUp = (icon: Icon) => icon === "up";\n';
    const use = 'const show = ({ Icon }: { Icon: number }) => [Icon, isUp("up")];\nconsole.log(show({ Icon: 1 }));';
    expect((await migrateAndCompare(icon + use)).kept).toEqual({ Icon: ["name-taken"] });
    const apart = { "src/icon.ts": icon, "src/main.ts": `import { isUp, type Icon } from "./icon";\n${use}` };
    expect((await migrateAndCompare(apart)).sealed).toContain("isUp.icon");
  });
});

describe("variants", () => {
  const SHAPE = `type Shape = { kind: "dot" } | { kind: "box"; side: number; uses: number };
  const kindOf = (shape: Shape) => shape.kind;
  `;

  test.each([
    [
      "an unknown tag that is copied",
      `const grow = (shape: Shape): Shape => (shape.kind !== "dot" ? { kind: shape.kind, side: 2, uses: 0 } : shape);
      console.log(JSON.stringify(grow(JSON.parse('{"kind":"new"}'))));`,
    ],
    [
      "a copy whose new field changes the original",
      `const take = (shape: Shape): Shape => (shape.kind === "box" ? { ...shape, side: shape.uses++ } : shape);
      console.log(JSON.stringify(take({ kind: "box", side: 1, uses: 5 })));`,
    ],
    [
      "a frozen one",
      'const freeze = (shape: Shape): Shape => Object.freeze(shape);\nconsole.log(freeze({ kind: "dot" }));',
    ],
    [
      "a computed key",
      'const has = (shape: Shape, key: string) => key in shape;\nconsole.log(has({ kind: "dot" }, "with"));',
    ],
  ])("%s", async (_, program) => {
    const { sealed } = await migrateAndCompare(SHAPE + program, { runs: [{ only: ["Shape"] }] });
    expect(sealed).toContain("kindOf.shape");
  });
});

describe("then without a handler", () => {
  test.each(["then<any>(null)", "then(toText)"])("%s", (call) =>
    expectSame(`const load = async (): Promise<Level> => Level.Warn;
      const show = (toText?: (level: Level) => string) => load().${call}.then((text) => console.log(text));
      export const done = show();`),
  );
});

describe("what the runtime asks an object for", () => {
  test.each([
    ["a quoted method", 'class Dial { "valueOf"(): Level { return Level.Loud; } }\nconsole.log(+new Dial());'],
    ["a field", "class Dial { toJSON = (): Level => Level.Loud; }\nconsole.log(JSON.stringify(new Dial()));"],
    [
      "a parameter property",
      "class Dial { constructor(readonly valueOf: () => Level) {} }\nconsole.log(+new Dial(() => Level.Loud));",
    ],
    [
      "an assigned function",
      `const dial: { toJSON?(): Level } = {};
      dial.toJSON = () => Level.Loud;
      console.log(JSON.stringify(dial));`,
    ],
    [
      "a function of a namespace",
      "namespace dial { export function toJSON(): Level { return Level.Loud; } }\nconsole.log(JSON.stringify(dial));",
    ],
    [
      "a hint and a key",
      `type Kind = "string" | "number" | "default";
      class Dial {
        [Symbol.toPrimitive](hint: Kind) { return hint === "number" ? 1 : "one"; }
        toJSON(key: Kind) { return key === "number"; }
      }
      console.log(+new Dial(), JSON.stringify({ number: new Dial() }));`,
    ],
    ["a shorthand", "const valueOf = (): Level => Level.Loud;\nconsole.log(+{ valueOf });"],
    [
      "a generic method",
      `class Box<T> { constructor(private item: T) {} toJSON(): T { return this.item; } }
      console.log(JSON.stringify(new Box<Level>(Level.Loud)));`,
    ],
    [
      "a tag",
      `enum Kind { Lamp = "lamp", Fan = "fan" }
      class Fan { get [Symbol.toStringTag](): Kind { return Kind.Fan; } }
      class Torch { readonly [Symbol.toStringTag]: Kind = Kind.Lamp; }
      console.log(String(new Fan()), String(new Torch()), String({ [Symbol.toStringTag]: Kind.Fan }));`,
    ],
    ["a replacer's result", "const replacer = (): Level => Level.Loud;\nconsole.log(JSON.stringify({}, replacer));"],
    [
      "a replacer's keys",
      'const keys: Level[] = [Level.Warn];\nconsole.log(JSON.stringify({ 1: "a", 2: "b" }, keys));',
    ],
  ])("%s", (_, program) => expectSame(program, program.includes("Kind") ? ["Kind"] : []));
});

test.each(["Array.prototype.includes.call(all, 1)", "[].slice.apply(all)", "Array.prototype.join.bind(all)()"])(
  "a borrowed method sees plain items: %s",
  (call) => expectSame(`const all: Level[] = [Level.Warn];\nconsole.log(${call});`),
);

describe("past a class's declaration", () => {
  const DIAL = "class Dial { static top: Level = Level.Loud; level: Level = Level.Warn; }\n";
  test.each([
    [
      "an attached function",
      `${DIAL}(Dial.prototype as any).next = function () { return this.level + 1; };
      console.log((new Dial() as any).next());`,
    ],
    [
      "a mixin",
      `${DIAL}interface Dial { next(): number }
      Object.assign(Dial.prototype, { next(this: any) { return this.level + 1; } });
      console.log(new Dial().next());`,
    ],
    ["a static of the constructor", `${DIAL}console.log((new Dial().constructor as any).top + 1);`],
    [
      "a constructor that returns another object",
      `class Dial { level: Level = Level.Off; constructor() { return JSON.parse('{"level":2}'); } }
      console.log(new Dial().level === Level.Loud);`,
    ],
    [
      "a method that is added to sets",
      `declare global { interface Set<T> { total(): number } }
      Set.prototype.total = function () { return [...this].reduce((sum, one) => sum + one, 0); };
      console.log(new Set<Level>([Level.Warn, Level.Loud]).total());
      Reflect.deleteProperty(Set.prototype, "total");`,
    ],
    [
      "a destructured constructor",
      `type Step = { kind: "up"; by: number } | { kind: "stay" };
      const first = (): Step => ({ kind: "up", by: 1 });
      const { constructor } = first();
      console.log(constructor.name);`,
    ],
    ["a case as a source of fields", "const level: Level = Level.Warn;\nconsole.log(Object.assign({}, level));"],
    [
      "a borrowed toString",
      `const { toString } = Object.prototype;
      const lamp: Lamp = { level: Level.Warn };
      console.log(toString.call(lamp.level), toString.call(Level.Off));`,
    ],
  ])("%s", (_, program) => expectSame(program, program.includes("Step") ? ["Step"] : []));
});
