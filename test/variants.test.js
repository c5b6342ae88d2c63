import { expect, test } from "vitest";
import { execute } from "./support/execute.js";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";
import { writeFiles } from "./support/project.js";

cleanUpAfterEach();

test("a shared base, an intersection, several tags and a field named with", async () => {
  const { sealed } = await migrateAndCompare(
    `interface Base { kind: string; id: number }
export interface Click extends Base {
  /** Tells it apart. */
  kind: "click";
  at: [number, number];
}
export type Key = Base & { kind: "down" | "up"; key: string };
export type Input = Click | Key | { kind: "join"; id: number; with: string };
const idOf = (base: Base): number => base.id;
function show(input: Input): string {
  if (input.kind === "click") return input.at.join();
  return "key" in input ? input.kind + input.key : input.with;
}
function bump(input: Input): Input {
  return input.kind === "join" ? { ...input, id: 9 } : { ...input, id: input.id + 1 };
}
const inputs: Input[] = [{ kind: "click", id: 1, at: [1, 2] }, { kind: "up", id: 2, key: "k" }, { id: 3, with: "w", kind: "join" }];
console.log(inputs.map(show), inputs.map(idOf), JSON.stringify(inputs.map(bump)));
`,
    { compilerOptions: { declaration: true, exactOptionalPropertyTypes: true, noUnusedLocals: true } },
  );
  expect(sealed).toEqual(expect.arrayContaining(["show.input", "bump()"]));
});

test("an object that has another name is never copied", async () => {
  const { sealed } = await migrateAndCompare(`type Job = { state: 1; tries: number } | { state: 2 };
    function retry(job: Job) { if (job.state === 1) job.tries++; return job; }
    const stash: any = { state: 1, tries: 0 };
    function isDone(job: Job) { return job.state === 2; }
    console.log(retry(stash) === stash, stash, isDone({ state: 2 }));`);
  expect(sealed).toEqual(["isDone.job"]);
});

test("a variant that shares its name with a factory, or with a global", async () => {
  const { sealed } = await migrateAndCompare(`interface Some<T> { tag: "some"; value: T }
    type Maybe<T> = Some<T> | { tag: "error"; error: Error };
    const Some = <T>(value: T): Some<T> => ({ tag: "some", value });
    function get<T>(maybe: Maybe<T>): T | string { return maybe.tag === "some" ? maybe.value : maybe.error.message; }
    console.log(get(Some(1)), get({ tag: "error", error: new Error("no") }));`);
  expect(sealed).toEqual(["Some()", "get.maybe"]);
});

test("variants in several files, behind type-only imports, with nested unions as groups", async () => {
  const { sealed, report } = await migrateAndCompare({
    "src/rect.ts":
      'export interface Rect { kind: "rect"; side: number }\nexport interface Square { kind: "square"; side: number }\n',
    "src/shape.ts":
      'import type { Rect, Square } from "./rect";\nexport type Quad = Rect | Square;\nexport type Shape = Quad | { kind: "dot" };\n',
    "src/main.ts": `import type { Quad, Shape } from "./shape";
      const side = (quad: Quad): number => quad.side;
      const size = (shape: Shape): number => (shape.kind === "rect" || shape.kind === "square" ? side(shape) : 0);
      const patch: Partial<Quad> = { side: 2 };
      console.log(size({ kind: "square", side: 3 }), size({ kind: "dot" }), patch);`,
  });
  expect(sealed).toEqual(["side.quad", "size.shape"]);
  expect(report.candidates[0].tree.map(({ key }) => key)).toEqual(["Quad", "Dot"]);
});

test("a union in a module with side effects moves out, with the types that it names", async () => {
  const { sealed, files } = await migrateAndCompare({
    "src/unit.ts": "export interface Unit { name: string }\n",
    "src/noisy.ts":
      'import type { Unit } from "./unit";\ninterface Point { x: number }\nexport type Tone = "a" | "b";\n/** A move. */\nexport interface Move { op: "move"; to: Point; unit?: Unit; tone: Tone }\nexport type Step = Move | { op: "stop" };\nexport const stop = (): Step => ({ op: "stop" });\nconsole.log("noisy");\n',
    "src/main.ts":
      'import type { Step, Tone } from "./noisy";\nconst name = (step: Step, tone: Tone) => step.op + tone;\nconsole.log(name({ op: "move", to: { x: 1 }, tone: "a" }, "b"));\nexport const done = import("./noisy").then(({ stop }) => console.log(name(stop(), "a")));\n',
  });
  expect(sealed).toEqual(expect.arrayContaining(["name.step", "name.tone"]));
  expect(Object.keys(files)).toContain("src/step.ts");
});

const MIXED = `enum Op { Push, Halt }
type Unit = "kg" | "g";
type Code = { op: Op.Push; unit: Unit } | { op: Op.Halt };
const isHalt = (op: Op): boolean => op === Op.Halt;
const scale = (unit: Unit): number => (unit === "kg" ? 1000 : 1);
const run = (code: Code): number => (code.op === Op.Push ? scale(code.unit) : Number(isHalt(code.op)));
console.log(run({ op: Op.Push, unit: "kg" }), run({ op: Op.Halt }), run(JSON.parse('{"op":0,"unit":"kg"}')));
`;

test.each([
  [["enums,literals,variants"]],
  [["enums", "literals", "variants"]],
  [["variants", "literals", "enums"]],
  [["literals", "variants", "enums"]],
])("forms meet, in the runs %j", async (runs) => {
  const { sealed } = await migrateAndCompare(MIXED, { runs: runs.map((from) => ({ from: from.split(",") })) });
  expect(sealed).toEqual(expect.arrayContaining(["isHalt.op", "scale.unit", "run.code"]));
});

test("a union of classes is left alone, and one whose tag is assigned is kept", async () => {
  const { kept, report } = await migrateAndCompare(`class A { readonly t = "a"; } class B { readonly t = "b"; }
    type Classes = A | B;
    type Cell = { t: "on" } | { t: "off" };
    function flip(cell: Cell, other: Classes) { if (cell.t === "on") cell.t = "on"; return other.t; }
    console.log(flip({ t: "on" }, new A()));`);
  expect(report.candidates).toHaveLength(1);
  expect(kept.Cell).toEqual(["unsupported-variant"]);
});

test.each([
  ["Object.assign", `Object.assign(shape, { kind: "box", size: 3 });`],
  ["a computed key", `const key = "kind";\nshape[key] = "box";`],
  ["a cast to any", `(shape as any).kind = "box";`],
  ["a wider type", `const view: { kind: string } = shape;\nview.kind = "box";`],
  ["a constraint", `const flip = <T extends { kind: string }>(x: T) => void (x.kind = "box");\nflip(shape);`],
  [
    "a generic setter",
    `const set = <T, K extends keyof T>(x: T, key: K, value: T[K]) => void (x[key] = value);\nset(shape, "kind", "box");`,
  ],
])("an object that changes its tag by %s stays plain", async (_, change) => {
  const { sealed } = await migrateAndCompare(
    `type Shape = { kind: "dot"; size: number } | { kind: "box"; size: number };
    function area(shape: Shape): number { switch (shape.kind) { case "dot": return 0; case "box": return shape.size; } }
    function change(shape: Shape): Shape { ${change} return shape; }
    console.log(area(change({ kind: "dot", size: 2 })));`,
    { runs: [{ match: true }] },
  );
  expect(sealed).toEqual([]);
});

test.each([
  [
    "a rest pattern in generic code",
    `const copy = <T extends object>({ ...rest }: T) => rest;\nshapes.push(copy(shapes[0]));`,
  ],
  ["a wider array", `const wide: { kind: string }[] = shapes;\nwide.push({ kind: "dot" });`],
])("a plain object from %s is matched as a switch took it", async (_, add) => {
  await migrateAndCompare(
    `type Shape = { kind: "dot" } | { kind: "box"; size: number };
    function area(shape: Shape): number { switch (shape.kind) { case "dot": return 0; case "box": return shape.size; } }
    const shapes: Shape[] = [{ kind: "box", size: 2 }];
    ${add}
    console.log(shapes.map(area));`,
    { runs: [{ match: true }] },
  );
});

test("parse takes an array for a branded tuple", async () => {
  const { dir, main } = await migrateAndCompare(`type Point = [x: number, y: number] & { _brand: "point" };
type Mark = { kind: "dot"; at: Point } | { kind: "none" };
const show = (mark: Mark) => mark.kind;
console.log(show({ kind: "dot", at: [1, 2] as Point }));`);
  writeFiles(dir, { "src/main.ts": `${main}\nconsole.log(show(Mark.parse({ kind: "dot", at: [3, 4] })));` });
  expect((await execute(dir)).output).toEqual(["dot", "dot"]);
});

test("a variant with variance annotations whose class needs another name", async () => {
  const { sealed, main } = await migrateAndCompare(
    `export interface Done<out T = number> { kind: "done"; value: T }
export interface Idle { kind: "idle" }
export type Job<T> = Done<T> | Idle;
export const Done = <T>(value: T): Job<T> => ({ kind: "done", value });
const job: Job<number> = Done(1);
console.log(job.kind === "done" && job.value);`,
  );
  expect(sealed).toContain("job");
  expect(main).toContain("type Done<T = number> =");
});
