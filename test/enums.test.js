import { describe, expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

const LIGHT = "enum Light { Red, Amber, Green }\n";

describe("declarations", () => {
  test("mixed, computed, negative, quoted and aliased members", async () => {
    const { sealed } = await migrateAndCompare(`
      enum Mixed { Low = -1, Twice = Low * 2, Same = Low, "a-b" = "it's \\"x\\"\\n", Hex = 0xff }
      function show(mixed: Mixed): string { return typeof mixed + mixed; }
      console.log([Mixed.Low, Mixed.Twice, Mixed.Same, Mixed["a-b"], Mixed.Hex].map(show), Mixed, Mixed[-1]);`);
    expect(sealed).toEqual(["show.mixed"]);
  });

  test("codes that are packed beside other bits are no set of flags", async () => {
    const { report } = await migrateAndCompare(`
      enum Key { A = 0, B = 1, C = 2, D = 3, E = 4, F = 8, G = 9, H = 10, I = 11, J = 12 }
      const pack = (key: Key): number => (key & Key.D) | 64;
      console.log(pack(Key.I), pack(Key.B));`);
    expect(report.candidates).toMatchObject([{ status: "sealed", kind: "enumeration" }]);
  });

  test("a reverse lookup through another name for the enum", async () => {
    const { sealed } = await migrateAndCompare(`${LIGHT}
      const Alias = Light;
      const all = { Light };
      const nameOf = (lights: typeof Light, light: Light): string => lights[light];
      console.log(Alias[1], all.Light[Light.Green], nameOf(Light, Light.Red), Light![2], Alias["Red"]);`);
    expect(sealed).toEqual(["nameOf.light"]);
  });

  test("an index into a member's text is no reverse lookup", async () => {
    const { main } = await migrateAndCompare(`enum Side { Left = "left", Right = "right" }
      const initial = (side: Side) => side[0];
      console.log(initial(Side.Right));`);
    expect(main).toContain("side.value[0]");
  });

  test("inside functions and namespaces, and as a default export", async () => {
    const { sealed } = await migrateAndCompare({
      "src/side.ts":
        "enum Side { Left, Right }\nexport default Side;\nexport namespace Outer.Inner {\n  export enum Deep { One, Two }\n  export const flip = (deep: Deep): Deep => (deep ? Deep.One : Deep.Two);\n}\n",
      "src/main.ts": `import Hand, { Outer } from "./side";
        function first() { enum Local { A, B } const f = (a: Local) => a === Local.B; return f(1); }
        function second() { enum Local { C = 5, D } const g = (b: Local) => Local[b]; return g(Local.D); }
        const isLeft = (hand: Hand): boolean => !hand;
        console.log(first(), second(), isLeft(Hand.Left), Outer.Inner.flip(Number("0")), Outer.Inner.Deep.Two);`,
    });
    expect(sealed).toEqual(expect.arrayContaining(["first.f.a", "second.g.b", "isLeft.hand", "Outer.Inner.flip.deep"]));
  });

  test("a merged namespace folds into the companion, in erasable syntax", async () => {
    const { sealed, main } = await migrateAndCompare(`export enum Tone { Low, High }
export namespace Tone {
  // the usual one
  export const usual: Tone = Tone.High;
  const names = ["low", "high"];
  export function from(text: string): Tone {
    return names.indexOf(text);
  }
  export function parse(text: string): Tone {
    return text ? Tone.from(text) : usual;
  }
}
console.log(Tone.parse("low"), Tone.parse(""), Tone.from("x"), Tone.usual, Object.keys(Tone));
`);
    expect(sealed).toContain("Tone.parse()");
    expect(main).not.toMatch(/^export namespace/m);
  });

  test("comments stay with their members", async () => {
    const { main } = await migrateAndCompare(`/** About it. */
enum Step {
  /** The first. */
  One, // beside one
  /* before two */ Two = /* inside */ 5,
  // at the end
}
const next = (step: Step): Step => (step ? step : Step.Two);
console.log(next(Step.One));
`);
    expect(main).toMatch(
      /About it\. \*\/\nconst Step = .*seal.*\n {2}\/\*\* The first\. \*\/\n {2}One: .* \/\/ beside one\n/,
    );
  });

  test("a const enum that is used above its declaration", async () => {
    const { sealed } = await migrateAndCompare(
      `console.log(late(1));\nfunction late(x: Late): boolean { return x === Late.B; }\nconst enum Late { A, B }\n`,
    );
    expect(sealed).toEqual(["late.x"]);
  });

  test.each([
    ["computed-member", "enum E { A = 'ab'.length, B = 5 }"],
    ["merged-declaration", "enum E { A }\nenum E { B = 1 }"],
    ["used-as-object", "enum E { A, B }\n(E as any).C = 2;"],
    ["needed-as-constant", "enum E { A, B }\nenum Other { X = E.B, Y }\nconsole.log(Other.Y);"],
    ["packed-bits", "enum E { A = 0xff, B = 8 }\nconsole.log((7 >> E.B) & E.A);"],
    ["mostly-wire", "enum E { A, B }\nconst sink: any = f;"],
  ])("kept as %s", async (reason, declaration) => {
    const { kept, files, original } = await migrateAndCompare(
      `${declaration}\nfunction f(e: E) { return e; }\nconsole.log(f(E.A));`,
    );
    expect(kept.E).toContain(reason);
    expect(files).toEqual(original);
  });
});

describe("uses", () => {
  test.each([
    [
      "promises",
      ["show.light"],
      `async function wait(): Promise<Light> { return new Promise((resolve) => resolve(Light.Red)); }
      function show(light: Light) { console.log(light ? "on" : "off"); }
      export const done = Promise.all([wait(), Promise.resolve(1)]).then(async ([first]) => { show(first); show(await wait().then((one) => one)); });`,
    ],
    [
      "private fields",
      ["Lamp.set.light"],
      `class Lamp { #light: Light = Light.Red; set(light: Light) { this.#light = light; return this.#light + 1; } static { console.log(new Lamp().set(2)); } }`,
    ],
    [
      "interfaces and their implementations",
      ["Port.send.light", "Wire.send.light"],
      `interface Port { send(light: Light): number }
      class Wire implements Port { send(light: Light) { return light * 2; } }
      const ports: Port[] = [new Wire(), { send: (light) => -light }];
      console.log(ports.map((port) => port.send(Light.Green)));`,
    ],
    [
      "a container that is shared with numbers",
      ["first()"],
      `const numbers: number[] = [2, 0];
      const lights: Light[] = numbers;
      function first(): Light { return lights[0]; }
      numbers[0] = 1; lights.push(Light.Red);
      console.log(first(), numbers, lights === numbers);`,
    ],
    [
      "indexed and computed types",
      ["f.light"],
      `interface Lamp { light: Light }
      function get<T, K extends keyof T>(owner: T, key: K): T[K] { return owner[key]; }
      function f(light: Light): Lamp["light"] { return light; }
      const lamp: Lamp = { light: f(Light.Red) };
      const kind: ReturnType<typeof f> = get(lamp, "light");
      console.log(typeof get(lamp, "light"), kind ? 1 : 0);`,
    ],
    [
      "type guards and sub-unions",
      ["stop.light"],
      `type Stop = Light.Red | Light.Amber;
      function isStop(light: Light): light is Stop { return light !== Light.Green; }
      function stop(light: Stop): string { return Light[light]; }
      for (const light of [Light.Red, Light.Green]) console.log(isStop(light) ? stop(light) : light);`,
    ],
    [
      "logical assignment, commas and nested conditions",
      ["f.a"],
      `function f(a: Light | undefined, b: Light | null) { let c = a ?? Light.Red; c ||= Light.Green; let d: Light | undefined; d ??= (String(c), b ?? a); return [c, d, b && a, a || b || 7]; }
      console.log(f(undefined, null), f(Light.Red, Light.Amber), f(Light.Amber, Light.Red));`,
    ],
    [
      "toJSON and thrown values",
      ["f.light"],
      `class Lamp { constructor(private light: Light) {} toJSON(): Light { return this.light; } }
      function f(light: Light) { try { throw { light }; } catch (error) { return [JSON.stringify(new Lamp(light)), error]; } }
      console.log(f(Light.Red));`,
    ],
    [
      "call, bind and apply",
      ["f.light"],
      `function f(light: Light, n: number) { return light + n; }
      function g(light: Light) { return light + 1; }
      console.log(f.call(null, Light.Green, 1), f.bind(null, Light.Amber)(2), g.apply(null, [Light.Green]));`,
    ],
    [
      "a downcast",
      ["f.light"],
      `interface Base { id: number } interface Lamp extends Base { light: Light }
      const made = { id: 1, light: Light.Red }; const base: Base = made;
      const parsed: Base = JSON.parse('{"id":2,"light":0}');
      function f(light: Light) { return light === Light.Red; }
      console.log(f((base as Lamp).light), f((parsed as Lamp).light));`,
    ],
    [
      "keys and names",
      ["f.light"],
      `type Name = keyof typeof Light;
      interface Table { [Light.Red]: string; [Light.Amber]?: string; [Light.Green]?: string }
      const table: Table = { [Light.Red]: "r" };
      function f(light: Light, name: Name) { let label = Light[light]; label += "!"; for (const key in Light) label += key; return [label, Light[name], table[light]]; }
      const { Red } = Light;
      console.log(f(Red, "Green"), Object.values(Light).filter((v): v is string => typeof v === "string"));`,
    ],
    [
      "an instance that unknown code lists",
      ["isRed.light"],
      `const isRed = (light: Light) => light === Light.Red;
      class Lamp { constructor(private own: Light) {} isRed(light: Light) { return isRed(light) && light === this.own; } }
      const kinds = (x: unknown) => Object.values(x as object).map((v) => typeof v);
      const lamp = new Lamp(Light.Red);
      console.log(kinds(lamp), lamp.isRed(Light.Red), (lamp as any).own);`,
    ],
    [
      "decorators",
      ["Lamp.free.light"],
      `function logged(method: Function, _: unknown) { return function (this: unknown, ...args: any[]) { console.log(typeof args[0]); return method.apply(this, args); }; }
      class Lamp { @logged set(light: Light): boolean { return this.free(light); } free(light: Light) { return light === Light.Red; } }
      console.log(new Lamp().set(Light.Red));`,
    ],
    [
      "a switch with undefined, and a default with never",
      ["g.light"],
      `function f(light?: Light) { switch (light) { case undefined: return "none"; case Light.Red: return "red"; default: return light + 1; } }
      function g(light: Light) { switch (light) { case Light.Red: case Light.Amber: case Light.Green: return 1; default: { const rest: never = light; return rest; } } }
      console.log(f(), f(Light.Red), f(Light.Green), g(Number("9")));`,
    ],
    [
      "generic classes and constraints",
      ["pick.a"],
      `class Stack<T> { items: T[] = []; push(item: T) { this.items.push(item); return this; } top(): T | undefined { return this.items.at(-1); } }
      class Lights extends Stack<Light> { isOn() { return Boolean(this.top()); } }
      function larger<T extends number>(a: T, b: T): T { return a > b ? a : b; }
      function pick(a: Light): Light { return larger(a, Light.Amber); }
      console.log(new Lights().push(pick(Light.Green)).isOn(), new Lights().push(Light.Red).isOn());`,
    ],
    [
      "reduce into a typed array",
      ["keep.light"],
      `const keep = (light: Light) => light !== Light.Red;
      const all: Light[] = [0, 1, 2].reduce((list: Light[], n) => (keep(n) && list.push(n as Light), list), []);
      console.log(Math.max(...all));`,
    ],
  ])("%s", async (_, slots, program) => {
    const { sealed } = await migrateAndCompare(LIGHT + program, { runs: [{ only: ["Light"] }] });
    expect(sealed).toEqual(expect.arrayContaining(slots));
  });

  test("barrels, namespace imports, type-only and dynamic imports", async () => {
    const { sealed } = await migrateAndCompare(
      {
        "src/light.ts": `export ${LIGHT}console.log("light");\n`,
        "src/types.ts": 'export type { Light } from "./light";\n',
        "src/read.ts":
          'import type { Light } from "./types";\nconsole.log("read");\nexport const read = (n: number): Light => n;\nexport type Same = import("./light").Light;\n',
        "src/main.ts": `import { read, type Same } from "./read";
          const show = (light: Same) => console.log(light + 1);
          export const done = import("./light").then(async (all) => { const { Light } = await import("./light"); show(read(1)); show(Light.Green); show(all.Light.Red); console.log(Light[2]); });`,
      },
      { compilerOptions: { verbatimModuleSyntax: true, noUnusedLocals: true, declaration: true } },
    );
    expect(sealed).toEqual(expect.arrayContaining(["read()", "show.light"]));
  });

  test("an expected type error is still one", async () => {
    const { sealed } = await migrateAndCompare(`enum Way { Up = "up", Down = "down" }
      function f(way: Way) { return way; }
      function g(way: Way) { return way === Way.Up; }
      // @ts-expect-error not a member
      console.log(f("left"));
      console.log(g(Way.Up));`);
    expect(sealed).toContain("g.way");
  });

  test("a statement that starts with a conversion does not join the line above", async () => {
    const { main } = await migrateAndCompare(`enum Way { Up = 'up', Down = 'down' }
async function way(): Promise<Way> { return Way.Up }
export const done = (async () => {
  console.log(1)
  await way() < Way.Down || console.log(2)
})()
`);
    expect(main).toContain(";(await way()).value");
  });
});

test("Object.values lists the cases, in a copy where the list may change", async () => {
  const { main } = await migrateAndCompare(`enum Icon { A = "a", B = "b" }
    const Size = { S: 1, M: 2 } as const; type Size = (typeof Size)[keyof typeof Size];
    const show = (icon: Icon, size: Size) => \`\${icon}\${size}\`;
    const all = Object.values(Icon); all.reverse();
    for (const size of Object.values(Size)) console.log(Object.values(Icon).sort().map((icon) => show(icon, size)), all, Object.values(Icon).join(), Object.values(Icon).includes("a" as Icon), (Object.values(Icon) as string[]).includes("b"), Object.values(Icon)[0].toUpperCase());`);
  expect(main).toContain("for (const size of Size.values) console.log(Icon.values.slice().sort()");
});

test("a sum of plain values keeps its type", async () => {
  const { sealed } = await migrateAndCompare(`enum Bit { None = 0, Low = 2, High = 4 }
const isLow = (bit: Bit): boolean => bit === Bit.Low;
const all = Object.values(Bit).filter((one) => !isNaN(Number(one))).reduce((sum, one) => sum + Number(one), 0);
const stored: Bit[] = [Bit.Low, Bit.High];
(globalThis as Record<string, unknown>).stored = stored;
console.log(all, stored.reduceRight((sum, one) => sum + one, 0), isLow(Bit.High));
`);
  expect(sealed).toEqual(["isLow.bit"]);
});

test("a name in an import type is free to be imported", async () => {
  const { main } = await migrateAndCompare({
    "src/side.ts": 'export type Side = "left" | "right";\n',
    "src/main.ts": 'const first = (): import("./side").Side => "left";\nconsole.log(first() === "left");\n',
  });
  expect(main).toContain('import { Side } from "./side');
});

test("an inferred field that also gets any number is widened to that", async () => {
  const { sealed } = await migrateAndCompare(`enum Kind { A = 1, B }
const isFirst = (kind: Kind): boolean => kind === Kind.A;
const stored: { kind: number } = { kind: 1 };
let settings = { kind: Kind.B };
settings = stored;
console.log(isFirst(settings.kind));
`);
  expect(sealed).toEqual(["isFirst.kind"]);
});
