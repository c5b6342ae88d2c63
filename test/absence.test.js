// Programs that read a slot while it holds no value, and run on. The slot is sealed all the same.
import { expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

const LEVEL = "enum Level { Off, Warn, Loud }\n";

test.each([
  [
    "a field that a constructor sets through a method",
    "Lamp.level",
    `class Lamp {
      private level: Level;
      constructor() { this.set(Level.Off); this.level = Level.Warn; }
      set(next: Level) { console.log(this.level > next); this.level = next; }
    }
    new Lamp();`,
  ],
  [
    "a field that a base class's constructor reaches",
    "Lamp.level",
    `abstract class Base { constructor() { this.show(); } abstract show(): void; }
    class Lamp extends Base { level: Level = Level.Warn; show() { console.log(this.level > 0); } }
    new Lamp();`,
  ],
  [
    "a parameter property that a base class's constructor reaches",
    "Lamp.level",
    `class Base { constructor() { this.show(); } show() {} }
    class Lamp extends Base { constructor(private level: Level) { super(); } show() { console.log(this.level > 0); } }
    new Lamp(Level.Warn);`,
  ],
  [
    "a field that an earlier initialiser hands to a function",
    "Lamp.level",
    `const isOn = (lamp: Lamp): boolean => lamp.level > 0;
    class Lamp { wasOn = isOn(this); level: Level = Level.Warn; }
    console.log(new Lamp().wasOn);`,
  ],
  [
    "a variable that a closure reads",
    "run.level",
    `function run() { let level: Level; const isOn = () => level > 0; console.log(isOn()); level = Level.Loud; }
    run();`,
  ],
  [
    "a hoisted variable",
    "level",
    `function isOn() { return level > 0; }
    console.log(isOn());
    var level: Level = Level.Warn;`,
  ],
  [
    "the holes of a new array",
    "all",
    "const all: Level[] = new Array(2);\nfor (const one of all) console.log(one > 0);",
  ],
  [
    "the holes of a lengthened array",
    "all",
    "const all: Level[] = [Level.Warn];\nall.length = 2;\nfor (const one of all) console.log(one > 0);",
  ],
  [
    "an entry that is destructured",
    "show.level",
    `const table: Record<string, Level> = {};
    const { missing } = table;
    const show = (level: Level) => console.log(level > 0);
    show(missing);`,
  ],
  [
    "a default that a spread overwrites",
    "Options.level",
    `interface Options { level: Level }
    const given: Partial<Options> = { level: undefined };
    const options: Options = { level: Level.Warn, ...given };
    console.log(options.level > 0);`,
  ],
  [
    "a field that is cleared through Partial",
    "Options.level",
    `interface Options { level: Level }
    const options: Options = { level: Level.Warn };
    const view: Partial<Options> = options;
    view.level = undefined;
    console.log(options.level > 0);`,
  ],
  [
    "an optional field that is cast to a required one",
    "Options.level",
    `interface Options { level?: Level }
    const show = (options: Required<Options>) => console.log(options.level > 0);
    const none: Options = {};
    show(none as Required<Options>);`,
  ],
  [
    "what generic code takes from an empty array",
    "none",
    `function first<T>(items: T[]): T { return items[0]; }
    const none: Level[] = [];
    console.log(first(none) > 0);`,
  ],
  [
    "an unset field of a generic class",
    "level",
    "class Box<T> { value!: T; }\nconst level: Level = new Box<Level>().value;\nconsole.log(level > 0);",
  ],
  [
    "what an exhaustive switch returns for an unknown value",
    "next()",
    `enum Way { Up, Down }
    function next(way: Way): Level { switch (way) { case Way.Up: return Level.Loud; case Way.Down: return Level.Off; } }
    console.log(next(JSON.parse("7")) > 0);`,
  ],
  [
    "what an exhaustive switch assigns for an unknown value",
    "show.level",
    `enum Way { Up, Down }
    function show(way: Way) {
      let level: Level;
      switch (way) { case Way.Up: level = Level.Loud; break; case Way.Down: level = Level.Off; break; }
      console.log(level > 0);
    }
    show(JSON.parse("7"));`,
  ],
  [
    "a setter that has no getter",
    "Lamp.level.next",
    `class Lamp { set level(next: Level) { console.log(next === Level.Off); } }
    const lamp = new Lamp();
    lamp.level = Level.Off;
    console.log(lamp.level + 1);`,
  ],
  [
    "a field that an interface adds to a class",
    "Lamp.level",
    `class Lamp { id = 1; }
    interface Lamp { level: Level }
    console.log(new Lamp().level + 1);`,
  ],
  [
    "a setter that hides an inherited getter",
    "Base.level()",
    `class Base { get level(): Level { return Level.Warn; } }
    class Lamp extends Base { override set level(next: Level) { console.log(next === Level.Off); } }
    const base: Base = new Lamp();
    console.log(base.level + 1);`,
  ],
  [
    "the field of a mixin",
    "Dimmable.level",
    `class Dimmable { level: Level = Level.Warn; }
    class Lamp { id = 1; }
    interface Lamp extends Dimmable {}
    console.log(new Lamp().level + 1);`,
  ],
  [
    "a promise that a cast takes for present",
    "show.level",
    `async function show(ready?: Promise<Level>) { const level: Level = await (ready as Promise<Level>); console.log(level + 1); }
    export const done = show();`,
  ],
  [
    "a promise that is not set yet",
    "Lamp.show.level",
    `class Lamp { ready!: Promise<Level>; async show() { const level: Level = await this.ready; console.log(level + 1); } }
    export const done = new Lamp().show();`,
  ],
  [
    "the holes of a partly filled array",
    "all",
    "const all: Level[] = new Array<Level>(2).fill(Level.Warn, 1);\nfor (const one of all) console.log(one > 0);",
  ],
  [
    "a list that is too short for its tuple",
    "sum.second",
    `const sum = (first: Level, second: Level): number => first + second;
    const all: Level[] = [Level.Warn];
    console.log(sum(...(all as [Level, Level])));`,
  ],
  ["null!", "level", "const level: Level = null!;\nconsole.log(level + 1);"],
])("%s", async (_, slot, program) => {
  expect((await migrateAndCompare(LEVEL + program)).sealed).toContain(slot);
});

test("a result without strictNullChecks", async () => {
  const program = `${LEVEL}function none(): Level { return; }\nconsole.log(none() + 1);`;
  expect((await migrateAndCompare(program, { compilerOptions: { strict: false } })).sealed).toContain("none()");
});

test("a promise without strictNullChecks", async () => {
  const program =
    "const load = (): Promise<Level> => null;\nexport const done = (async () => console.log((await load()) + 1))();";
  const { main } = await migrateAndCompare(LEVEL + program, {
    runs: [{ only: ["Level"] }],
    compilerOptions: { strict: false },
  });
  expect(main).toContain("Promise<Level>");
});

test("a field that is set before anything reads it is read plainly", async () => {
  const { main } = await migrateAndCompare(`${LEVEL}class Lamp {
    private level: Level;
    private check = () => this.level > 0;
    constructor() { this.level = Level.Warn; console.log(this.check()); }
  }
  new Lamp();`);
  expect(main).toContain("this.level.value > 0");
});

const LAMPS = `${LEVEL}interface Lamp { level: Level; read(): Level; load(): Promise<Level> }
const lamps: Lamp[] = [];
const isOn = (level: Level): boolean => level > 0;
`;

test.each([
  "lamps[0]?.level",
  "lamps[0]?.level!",
  "lamps[0]?.read()",
  "await lamps[0]?.load()",
  "lamps[0] && lamps[0].level",
  "(lamps[0] ?? {}).level",
  "(lamps[0] || { read() {} }).level",
  "first(lamps)",
  "await new Map<number, Promise<Level>>().get(1)!",
  "await (async (all: Promise<Level>[]) => all[0])([])",
  "await (async (all: Record<string, Promise<Level>>) => { const { one } = all; return await one; })({})",
  "await (async (all: Record<string, Promise<Level>>) => (await Promise.all([all.one]))[0])({})",
  '({} as Record<"a" | "b", Level>).a',
  "(Object.create(null) as Lamp).level",
  "((levels: Level[], one: Level) => (([one] = levels), one))([], Level.Off)",
  "((all: Record<string, Level>, one: Level) => (({ one } = all), one))({}, Level.Off)",
  "((maybes: (Level | undefined)[]) => (maybes as Level[]).reduce((_, one) => one))([undefined])",
])("%s is missing although its type is not optional", async (read) => {
  const { sealed } = await migrateAndCompare(`${LAMPS}
    const first = <T>(all: { level: T }[]): T => all[0]?.level;
    export const done = (async () => console.log(isOn(${read}), (${read}) + 1))();`);
  expect(sealed).toContain("isOn.level");
});

test("an overload promises more than its body returns", async () => {
  await migrateAndCompare(`${LAMPS}
    function same(level: Level): Level;
    function same(): Level;
    function same(level?: Level) { return level; }
    console.log(isOn(same()));`);
});

test.each([
  ["level", "this.clear();", true],
  ["#level", "this.clear();", true],
  ["level", "Promise.resolve().then(() => this.clear()); await 0; await 0;", true],
  ["level", "Math.abs(1);", false],
  ["level", "if (lamps.length) { this.clear(); return; }", false],
])("a test of %s and then %s", async (field, between, isStale) => {
  const { main } = await migrateAndCompare(`${LAMPS}
    class Dimmer {
      ${field}?: Level = Level.Warn;
      clear() { this.${field} = undefined; }
      async show() { if (this.${field} === undefined) return; ${between} console.log(isOn(this.${field})); }
    }
    export const done = new Dimmer().show();`);
  expect(main).toContain(isStale ? "level?.value > 0" : "level.value > 0");
});

test("a fallback ends the doubt", async () => {
  const { main } = await migrateAndCompare(`${LAMPS}console.log(isOn(lamps[0]?.level ?? Level.Warn));`);
  expect(main).toContain("level.value > 0");
});
