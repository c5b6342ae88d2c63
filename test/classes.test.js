// The generated code: levels as classes, methods, the tools that build it, and format 1 beside it.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { expect, test } from "vitest";
import { execute } from "./support/execute.js";
import { cleanUpAfterEach, migrateAndCompare, migrateOnce } from "./support/migrate.js";
import { REPOSITORY, createProject, readFiles, run, writeFiles } from "./support/project.js";

cleanUpAfterEach();

const require = createRequire(import.meta.url);
const MODEL = `export enum Fault { IoTimeout, Cancelled, IoClosed }
export enum Bits { A = 1 << 0, B = 1 << 1 }
export type Round = { kind: "circle"; radius: number } | { kind: "dot" };
export type Tree = { kids: Tree[]; size: number };
export type Shape = Round | { kind: "tree"; tree: Tree; fault: Fault };
export const both = (bits: Bits): Bits => bits | Bits.B;
export const show = (shape: Shape, fault: Fault): string => JSON.stringify([shape, fault, both(Bits.A)]);
export const add = (a: number, b: number) => a + b;
`;
const MAIN =
  'import { Fault, show } from "./model.js";\nconsole.log(show({ kind: "circle", radius: 1 }, Fault.IoClosed));\n';
function migrated(compilerOptions) {
  const dir = createProject({ "src/model.ts": MODEL, "src/main.ts": MAIN }, compilerOptions);
  migrateOnce(dir);
  return dir;
}

test("every level is a class, whose members exist on its cases alone", async () => {
  const dir = migrated();
  const model = readFiles(dir)["src/model.ts"].replace(
    "IoFault extends FaultCase {}",
    "IoFault extends FaultCase { retry(this: Fault.Io) { return this.name; } }",
  );
  writeFiles(dir, {
    "src/model.ts": model,
    "src/main.ts": `import { Dot, Fault, Shape } from "./model.js";
    console.log(Fault.values.map((one) => (one instanceof Fault.Io ? one.retry() : one.ordinal)).join());
    // @ts-expect-error only the cases of that level have it
    console.log(Fault.Cancelled.retry, Fault.Io.Closed > Fault.Cancelled, new Dot() instanceof Shape.Round);
    console.log(Shape.tryParse({ kind: "tree", fault: 0, tree: { size: 1, kids: [{ size: 1, kids: [{ size: "1", kids: [] }] }] } }));`,
  });
  expect(await execute(dir)).toMatchObject({
    errors: [],
    output: ["IoTimeout,1,IoClosed", "undefined true true", "undefined"],
  });
});

test.each([
  [
    "Babel",
    (code) =>
      require("@babel/core").transformSync(code, { filename: "a.ts", presets: [require("@babel/preset-typescript")] })
        .code,
  ],
  [
    "SWC",
    (code) =>
      require("@swc/core").transformSync(code, { jsc: { parser: { syntax: "typescript" }, target: "es2020" } }).code,
  ],
  ["esbuild", (code) => require("esbuild").transformSync(code, { loader: "ts" }).code],
  ["Node's type stripping", (code) => require("@swc/wasm-typescript").transformSync(code, { mode: "strip-only" }).code],
])("it builds with %s", (_, transform) => {
  const dir = migrated({ verbatimModuleSyntax: true });
  for (const [name, text] of Object.entries(readFiles(dir)))
    if (/^src\/[\w-]+\.ts$/.test(name)) fs.writeFileSync(path.join(dir, name.replace(/ts$/, "js")), transform(text));
  expect(run(dir, process.execPath, ["src/main.js"])).toMatchObject({
    stderr: "",
    stdout: '[{"kind":"circle","radius":1},2,3]\n',
  });
});

test("an ADT that nobody uses leaves a bundle", () => {
  const stdin = { contents: 'import { add } from "./src/model"; console.log(add(1, 2));', resolveDir: migrated() };
  expect(
    require("esbuild").buildSync({ stdin, bundle: true, minify: true, write: false }).outputFiles[0].text.length,
  ).toBeLessThan(80);
});

test("under ES5, for...in lists what it did", async () => {
  const { sealed } = await migrateAndCompare(
    'type Shape = { kind: "dot" } | { kind: "line"; n: number };\nconst shape: Shape = { kind: "line", n: 1 };\nfor (const key in shape) console.log(key);',
    { compilerOptions: { target: "es5", module: "commonjs", ignoreDeprecations: "6.0" } },
  );
  expect(sealed).toEqual(["shape"]);
});

test("variants in several files get their levels from a module of their own", async () => {
  const { files } = await migrateAndCompare({
    "src/a.ts": 'export interface Dot { kind: "dot" }\n',
    "src/b.ts": 'export interface Line { kind: "line"; n: number }\n',
    "src/main.ts":
      'import type { Dot } from "./a";\nimport type { Line } from "./b";\ntype Shape = Dot | Line;\nconst shape: Shape = { kind: "dot" };\nconsole.log(shape);',
  });
  expect(files["src/shape-case.ts"]).toContain("export abstract class ShapeCase");
});

test("--methods moves what is only called, and says why the rest stays", async () => {
  const { main, report } = await migrateAndCompare(
    `type Round = { kind: "circle"; size: number } | { kind: "ring"; size: number };
type Shape = Round | { kind: "dot" };
/** In square units. */
function area(shape: Shape, scale: number): number {
  switch (shape.kind) {
    case "circle":
    case "ring":
      return shape.size * scale; // roughly
    default:
      return 0;
  }
}
function label(shape: Shape): string { switch (shape.kind) { case "dot": return "."; default: return "o"; } }
enum Way { Up, Down }
function sign(way: Way) { switch (way) { case Way.Up: return 1; default: return -1; } }
function parsed(way: Way) { switch (way) { case Way.Up: return 1; default: return -1; } }
const shapes: Shape[] = [{ kind: "ring", size: 2 }, { kind: "dot" }];
console.log(shapes.map((one) => area(one, 2)), shapes.map(label), sign(Way.Down), parsed(JSON.parse("null")));
`,
    { runs: [{ methods: true }], compilerOptions: { noUnusedParameters: true, noImplicitOverride: true } },
  );
  expect(main).toMatch(
    /abstract area\(scale: number\)[^]*class RoundShape extends ShapeCase \{\n {2}area[^]*const shape = this as object as Shape\.Round[^]*one\.area\(2\)[^]*Way\.Down\.sign\(\)/,
  );
  expect(Object.fromEntries(report.methods.map(({ name, staysBecause }) => [name, staysBecause]))).toEqual({
    area: undefined,
    label: expect.stringContaining("passed as a value"),
    sign: undefined,
    parsed: expect.stringContaining("missing or unknown"),
  });
});

test("a project in format 1, half bridged and with a method added, is migrated further", async () => {
  const stored = Object.entries(readFiles(path.join(REPOSITORY, "fixtures/format-1"))).map(([name, text]) => [
    `src/${name}`,
    text,
  ]);
  const { files, original, sealed } = await migrateAndCompare(Object.fromEntries(stored), {
    runs: [{ paths: ["src/shipping"] }, {}],
  });
  for (const name of ["src/sealed.ts", "src/sealed-data.ts", "src/plan.ts"]) expect(files[name]).toBe(original[name]);
  expect(Object.keys(files).filter((name) => name.endsWith(".sealed.ts"))).toEqual([]);
  expect(sealed).toEqual(expect.arrayContaining(["rate.region", "days.region", "label.notice"]));
});
