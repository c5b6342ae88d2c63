// Fields and functions that a type or a spelling hides, and code that runs where nothing seems to call it.
import { expect, test } from "vitest";
import { cleanUpAfterEach, migrateSideBySide } from "./support/migrate.js";

cleanUpAfterEach();

const LEVEL = `enum Level { Off, Warn, Loud }
interface Lamp { level: Level }
const rank = (level: Level): number => level + 1;
console.log(rank(Level.Warn));
`;

/** Runs each program before and after, and demands that exactly its listed slots stay wire. */
async function expectWire(cases, options) {
  const programs = cases.map(([program]) => `${LEVEL}${program}\nexport {};\n`);
  const wire = await migrateSideBySide(programs, options);
  expect(wire).toEqual(cases.map(([, slots]) => slots));
}

test("a rest carries the fields that its type leaves out", () =>
  expectWire([
    [
      `class User {
        constructor(public name: string, private level: Level, public shown: Level) {}
        safe() { const { name, ...rest } = this; return rest; }
      }
      console.log(JSON.stringify(Object.values(new User("a", Level.Loud, Level.Off).safe()).map((one) => typeof one)));`,
      ["User.level", "User.shown"],
    ],
    [
      `class User { constructor(public name: string, private level: Level) {} }
      function anonymous<T extends { name: string }>(row: T) { const { name, ...rest } = row; return rest; }
      console.log(anonymous(new User("a", Level.Loud)));`,
      ["User.level"],
    ],
    [
      `const wide = { level: Level.Warn, count: 5 };
      const narrow: { level: Level } = wide;
      console.log(Object.values(narrow).map((one) => typeof one));`,
      ["narrow.level"],
    ],
    [
      `const read = ({ id, ...others }: { id: number }) => (others as { level?: Level }).level === Level.Loud;
      const wide = read as (options: { id: number; level?: Level }) => boolean;
      console.log((wide as any)({ id: 1, level: 2 }));`,
      ["read.level", "wide.options.level"],
    ],
  ]));

test("a spread after a tag may bring its own", async () => {
  const union = `type Piece = { kind: "pawn"; x: number; moves: number } | { kind: "coin"; x: number };
    const coinAt = (place: { x: number }): Piece => ({ kind: "coin", ...place });
    const pawn: Piece = { kind: "pawn", x: 1, moves: 3 };`;
  await expectWire([
    [`${union} console.log(coinAt(pawn).kind);`, ["coinAt()"]],
    [`${union} console.log(coinAt(JSON.parse('{"kind":"pawn","x":1}')).kind, pawn.kind);`, ["coinAt()"]],
    [`${union} console.log(coinAt({ x: pawn.x }).kind);`, []],
  ]);
});

test("a literal whose tag is one of several is revived, unless it shares an object", async () => {
  const union = `type Job = { kind: "add"; lamp: Lamp } | { kind: "edit"; lamp: Lamp };
    const lamp: Lamp = { level: Level.Loud };
    const show = (job: Job) => console.log(job.kind, job.lamp === lamp, job.lamp.level === Level.Loud);`;
  await expectWire([
    [`${union} for (const kind of ["add", "edit"] as const) show({ kind, lamp: { level: lamp.level } });`, []],
    [`${union} for (const kind of ["add", "edit"] as const) show({ kind, lamp });`, ["show.job", "Job"]],
  ]);
});

test("a counter runs over an enum", () =>
  expectWire([
    [
      `function next(from: Level): Level { from++; return from; }
      enum Step { Back = -1, Half = 0.5, On = 1 }
      const turn = (step: Step): Step => -step;
      for (let step = Step.Back; step <= Step.On; step++) console.log(turn(step) === Step.On, next(Level.Off));`,
      ["next.from"],
    ],
    [
      `enum Rank { Low, High }
      const NAMES: Record<Rank, string> = { [Rank.Low]: "low", [Rank.High]: "high" };
      const isHigh = (rank: Rank) => rank === Rank.High;
      const logged = { rank: Rank.Low as Rank, ranks: [] as Rank[] }; (globalThis as any).logged = logged;
      function* ranks() { for (let rank = Rank.Low; rank <= Rank.High; rank++) { console.log(NAMES[rank]); yield rank; } }
      for (const rank of ranks()) { logged.rank = rank; console.log(isHigh(rank)); }
      logged.ranks.push(...ranks());
      class Ladder {
        rank = Rank.Low;
        climb() { this.rank++; }
        word(): string { switch (this.rank) { case Rank.Low: return "low"; case Rank.High: return "high"; } }
        last?: Rank;
        fall() { if (this.last) this.last--; }
        past(): string { switch (this.last) { case undefined: return "none"; case Rank.Low: case Rank.High: return NAMES[this.last]; } }
        sure() { switch (this.rank) { case Rank.Low: case Rank.High: return; default: this.rank satisfies never; } }
        check() { switch (this.rank) { case Rank.Low: case Rank.High: return; default: { const none: never = this.rank; return none; } } }
      }
      console.log(new Ladder().word(), new Ladder().check());`,
      ["Ladder.last"],
    ],
  ]));

test("a plain copy runs getters and toString on plain fields", () =>
  expectWire([
    [
      `class Door {
        constructor(public level: Level, public other: Level) {}
        private loud() { return this.level === Level.Loud; }
        get isLoud() { return this.loud(); }
      }
      const show = (door: unknown) => console.log(door, (door as any).isLoud);
      show(new Door(Level.Loud, Level.Off));`,
      ["Door.level"],
    ],
    [
      `class Door {
        constructor(public level: Level) {}
        toString() { return this.level === Level.Loud ? "loud" : "quiet"; }
      }
      const show = (door: unknown) => console.log(typeof door === "string" ? door : [door]);
      show(new Door(Level.Loud));`,
      ["Door.level"],
    ],
  ]));

test("a function is known by what it is, and not by how it is spelt", () =>
  expectWire([
    [
      `const lamp: Lamp = { level: Level.Off };
      const { assign: extend } = Object;
      extend(lamp, JSON.parse('{"level":2}'));
      console.log(lamp.level === Level.Loud);`,
      ["Lamp.level"],
    ],
    [
      `const lamp: Lamp = { level: Level.Off };
      const put = Reflect.set;
      put(lamp, "level", 2);
      console.log(lamp.level === Level.Loud);`,
      ["Lamp.level"],
    ],
    [
      `const lamp: Lamp = { level: Level.Loud };
      const { stringify } = JSON;
      const has = Object.prototype.hasOwnProperty;
      console.log(stringify(lamp), has.call(lamp, "level"));`,
      [],
    ],
    [
      `declare function runJob(callback: (kind: string) => void, context: object): void;
      Reflect.set(globalThis, "runJob", new Function("done", "given", "done(typeof given.level)"));
      const lamp: Lamp = { level: Level.Off };
      runJob((kind) => console.log(kind), lamp);`,
      ["Lamp.level"],
    ],
  ]));

test("libraries do more than their types say", () =>
  expectWire(
    [
      [
        `import { EventEmitter } from "node:events";
        interface Other { level: Level }
        const line = new EventEmitter<{ error: [Lamp]; other: [Other] }>();
        line.emit("other", { level: Level.Off });
        try { line.emit("error", { level: Level.Loud }); } catch (error) { console.log(typeof (error as any).context.level); }`,
        ["Lamp.level"],
      ],
      [
        `import _ from "lodash";
        enum Colour { Green = "green", Tan = "tan" }
        const same = (colour: Colour) => colour;
        const colours: Colour[] = [same(Colour.Green), Colour.Tan];
        const rows: { deep: Colour; flat: Colour }[] = colours.map((colour) => ({ deep: colour, flat: colour }));
        console.log(_.sortBy(colours, "length").join(), _.sortBy(rows, "deep.length", "flat")[0]!.flat);`,
        ["colours", "rows.deep"],
      ],
      [
        `import { cloneElement as clone, createRef, type RefObject } from "react";
        import { renderToStaticMarkup } from "react-dom/server";
        function Picker({ ref, start }: { ref: RefObject<Level | null>; start: Level }) {
          ref.current = start === Level.Loud ? Level.Warn : Level.Off;
          return null;
        }
        const picked = createRef<Level>();
        renderToStaticMarkup(clone(<Picker ref={picked} start={Level.Off} />, { start: 2 }));
        console.log(picked.current === Level.Warn);`,
        ["Picker.start"],
      ],
    ],
    { usesPackages: true, compilerOptions: { jsx: "react-jsx", types: ["node"], esModuleInterop: true } },
  ));
