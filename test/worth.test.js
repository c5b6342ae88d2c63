// What a default run writes, and how it reads.
import path from "node:path";
import { expect, test } from "vitest";
import { plan } from "../dist/src/api.js";
import { command } from "./support/command.js";
import { cleanUpAfterEach, migrateAndCompare, migrateOnce, reasonsOf } from "./support/migrate.js";
import { REPOSITORY, createProject, linkPackages, readFiles, run } from "./support/project.js";

cleanUpAfterEach();

const LIGHT =
  "export enum Light { Red, Green }\nexport const flip = (light: Light): Light => (light === Light.Red ? Light.Green : Light.Red);\n";
const WIRE =
  "declare function save(data: object): void;\ninterface Lamp { light: Light }\nexport const keep = (lamp: Lamp) => save(lamp);\n";

test("a value is not wrapped only to be unwrapped, unless the run is eager", () => {
  const dir = createProject(
    `${LIGHT}${WIRE}const same = (light: Light) => save({ light });\nexport const use = (lamp: Lamp) => same(lamp.light);`,
  );
  const causes = (options) =>
    plan({ cwd: dir, ...options }).report.candidates[0].wireSlots.map(({ name, cause }) => `${name} ${cause.id}`);
  expect(causes({})).toEqual(["Lamp.light unknown-code", "same.light not-worth"]);
  expect([causes({ eager: true }), causes({ only: ["Light"] })]).toEqual([
    ["Lamp.light unknown-code"],
    ["Lamp.light unknown-code"],
  ]);
});

test.each([
  ["many-conversions", `${LIGHT}export const sum = ${Array(20).fill("Light.Green").join(" + ")};`, "Light"],
  [
    "large-payload",
    `interface Wide { ${Array.from({ length: 41 }, (_, index) => `f${index}: number`).join("; ")} }
type Reply = { kind: "full"; wide: Wide } | { kind: "empty" };
export const isFull = (reply: Reply) => reply.kind === "full";`,
    "Reply",
  ],
  ["unnamed-cases", "type Code = 200 | 404;\nexport const isOk = (code: Code) => code === 200;", "Code"],
])("a default run keeps an ADT as %s", (reason, program, name) => {
  const dir = createProject(program);
  expect([reasonsOf(plan({ cwd: dir }).report), reasonsOf(plan({ cwd: dir, eager: true }).report)]).toEqual([
    { [name]: [reason] },
    {},
  ]);
});

test("an ADT whose slots are nearly all sealed may take more conversions", () => {
  const keptWith = (wire) => {
    const uses = `export const sum = ${Array(17).fill("Light.Green").join(" + ")};\n`;
    return reasonsOf(plan({ cwd: createProject(LIGHT + wire + uses) }).report);
  };
  expect([keptWith(""), keptWith(WIRE)]).toEqual([{}, { Light: ["many-conversions"] }]);
});

test("a value that is there for certain is read plainly, and a switch on identity is left alone", async () => {
  const { main } = await migrateAndCompare(`enum Side { Left = "l", Right = "r" }
const sizes: Record<string, number> = { l: 1, r: 2 };
function size(side: Side | null) { if (side === null) return 0; return side.length; }
function each() { for (const key in sizes) { const side = key as Side; console.log(sizes[side]); } }
function guarded(box: { side?: Side }) { return box.side !== undefined ? sizes[box.side] : 0; }
function word(side: Side) { switch (side) { case Side.Left: return "left"; default: return "other"; } }
each();
console.log(size(JSON.parse("null")), guarded({ side: ([] as Side[])[0] }), word(Side.Right));`);
  expect(main).toMatch(
    /return side\.value\.length[^]*sizes\[box\.side\.value\][^]*switch \(side\) \{ case Side\.Left:/,
  );
});

test("a group never cuts a phrase", () => {
  const dir = createProject(
    "export enum Op { MoveTo, MoveText, FillAndStroke, FillPath, PageUp, PageDown }\nexport const f = (op: Op) => op;",
  );
  expect(plan({ cwd: dir }).report.candidates[0].tree.map(({ key }) => key)).toEqual([
    "MoveTo",
    "MoveText",
    "FillAndStroke",
    "FillPath",
    "Page",
  ]);
});

test("the project's formatter formats new files, and changed ones that it accepted", () => {
  const files = {
    ".prettierrc": '{ "singleQuote": true, "printWidth": 50 }',
    "src/tidy.ts": "export type Side = 'left' | 'right';\nexport const isLeft = (side: Side) =>\n  side === 'left';\n",
    "src/untidy.ts": LIGHT,
  };
  const unformatted = (options, more) => {
    const dir = linkPackages(createProject({ ...files, ...more }));
    const { warnings } = migrateOnce(dir, options);
    const listed = run(dir, path.join(REPOSITORY, "node_modules/.bin/prettier"), [
      "-l",
      "src/{sealed,tidy,untidy}.ts",
    ]).stdout;
    return { warnings, files: listed.trim().split("\n"), untidy: readFiles(dir)["src/untidy.ts"] };
  };
  const [formatted, plain] = [unformatted({}), unformatted({ format: false })];
  expect(formatted).toEqual({ warnings: [], files: ["src/untidy.ts"], untidy: plain.untidy });
  expect(plain.files).toEqual(["src/sealed.ts", "src/tidy.ts", "src/untidy.ts"]);
  const overrides = [{ files: "sealed.ts", options: { parser: "json" } }];
  expect(
    unformatted({}, { ".prettierrc": JSON.stringify({ ...JSON.parse(files[".prettierrc"]), overrides }) }),
  ).toMatchObject({
    warnings: [expect.stringContaining("left src/sealed.ts unformatted")],
    files: ["src/untidy.ts"],
  });
  expect(unformatted({}, { ".prettierrc": "{ broken: [" })).toMatchObject({
    warnings: [expect.stringContaining("prettier failed")],
    untidy: plain.untidy,
  });
});

test.each([
  ["tseslint.configs.recommendedTypeChecked", true],
  ["tseslint.configs.base", false],
])("under %s, a directive and a conversion in text: %s", (preset, isNeeded) => {
  const dir = createProject({
    "eslint.config.js": `import tseslint from "typescript-eslint";\nexport default ${preset};`,
    "src/main.ts": `${LIGHT}export const say = (light: Light) => \`\${light}\`;`,
  });
  migrateOnce(dir);
  expect(["no-namespace", "${light.value}"].map((text) => readFiles(dir)["src/main.ts"].includes(text))).toEqual([
    isNeeded,
    isNeeded,
  ]);
});

test("the summary fits a screen, and one ADT is explained on request", async () => {
  const idle = Array.from({ length: 60 }, (_, at) => `export enum Idle${at} { A, B }`).join("\n");
  const dir = createProject(
    `${LIGHT}${WIRE}interface Other { light: Light }\nexport const share = (other: Other): Lamp => other;\n${idle}`,
  );
  const lines = async (...args) => (await command(dir, "migrate", "--dry-run", ...args)).stderr.trim().split("\n");
  expect((await lines()).join("\n")).toMatch(
    /^sealed +Light.*\nkept +mostly-wire: Idle0, .* more\n.*\nasks .*`save`.*\n +2 slots; .* src\/main\.ts:5:\d+\n.*--assume.*\n1 ADT[^\n]*$/,
  );
  expect((await lines("--verbose")).length).toBeGreaterThan(180);
  expect((await command(dir, "scan", "--only", "Light")).stdout).toMatch(
    /wire: Other\.light.*\n +shared at src\/main\.ts:7:\d+\n +unknown-code src\/main\.ts:5/,
  );
});

test("the support module is excused from a naming convention", () => {
  const dir = createProject({
    ".eslintrc.json": '{ "rules": { "@typescript-eslint/naming-convention": "error" } }',
    "src/main.ts": LIGHT,
  });
  migrateOnce(dir);
  expect(readFiles(dir)["src/sealed.ts"].split("\n")[1]).toContain("eslint-disable");
});

test("a preset that a config only has at hand excuses nothing", () => {
  const dir = createProject({
    "eslint.config.mjs": "const compat = new FlatCompat({ allConfig: js.configs.all });",
    "src/main.ts": LIGHT,
  });
  migrateOnce(dir);
  expect(readFiles(dir)["src/sealed.ts"]).not.toContain("eslint-disable");
});

test("a declaration is excused from the rules that the config turns on, and from no other", () => {
  const directivesUnder = (eslintConfig) => {
    const dir = createProject({
      "package.json": JSON.stringify({ private: true, eslintConfig }),
      "src/main.ts": LIGHT,
    });
    migrateOnce(dir);
    return Object.values(readFiles(dir)).flatMap((text) => text.match(/eslint-disable.*/g) ?? []);
  };
  expect(directivesUnder({ extends: ["react-app"], rules: { curly: "off" } })).toEqual(
    Array(2).fill("eslint-disable-next-line @typescript-eslint/no-redeclare"),
  );
  expect(directivesUnder({ extends: ["plugin:import/errors"] })).toEqual(
    Array(2).fill("eslint-disable-next-line import/export"),
  );
  expect(directivesUnder(undefined)).toEqual([]);
});

test("the last member has a comma only where the project writes one", () => {
  const dir = createProject(
    "enum Side {\n  Left,\n  Right\n}\nexport const isLeft = (side: Side) => side === Side.Left;\n",
  );
  migrateOnce(dir);
  expect(readFiles(dir)["src/main.ts"]).toContain("  Left: 0,\n  Right: 1\n});");
});

test("Oxlint with types wants a primitive in text", () => {
  const dir = createProject({
    ".oxlintrc.json": '{ "options": { "typeAware": true } }',
    "src/main.ts": `${LIGHT}export const say = (light: Light) => \`\${light}\`;`,
  });
  migrateOnce(dir);
  expect(readFiles(dir)["src/main.ts"]).toContain("${light.value}");
});

test("a formatter runs in the folder whose config names it", () => {
  const stamp =
    'process.stdout.write(require("fs").readFileSync(0, "utf8").replace(/seal\\(/, `seal(/* ${require("path").basename(process.cwd())} */ `));';
  const dir = createProject({
    "node_modules/oxfmt/package.json": '{ "name": "oxfmt", "bin": "main.js" }',
    "node_modules/oxfmt/main.js": stamp,
    ...Object.fromEntries(
      ["north", "south"].flatMap((name) => [
        [`src/${name}/.oxfmtrc.json`, "{}"],
        [`src/${name}/light.ts`, LIGHT],
      ]),
    ),
  });
  migrateOnce(dir);
  for (const name of ["north", "south"]) expect(readFiles(dir)[`src/${name}/light.ts`]).toContain(`/* ${name} */`);
});

test("a quantity or a sentence names no group", () => {
  const dir = createProject(`export enum Span { Every5Minutes, Every5Hours, PastOneDay, PastOneWeek, Never }
export const SPANS_THAT_DO_NOT_NEED_ANY_CLOCK: Span[] = [Span.Never, Span.PastOneDay];`);
  expect(plan({ cwd: dir }).report.candidates[0].tree.filter(({ children }) => children)).toEqual([]);
});

test("toString needs no conversion, unless it has a radix", async () => {
  const { main } = await migrateAndCompare(`enum Code { Off, Far = 20 }
const texts = (code: Code, other?: Code) => [code.toString(), other?.toString(), code.toString(16)];
console.log(texts(Code.Far), texts(JSON.parse("17"), Code.Off));`);
  expect(main).toContain("[code.toString(), other?.toString(), code.value.toString(16)]");
});

test("a switch goes by names only where the compiler has to know that some arm runs", async () => {
  const { main } = await migrateAndCompare(`enum Way { Up, Down }
function preset(way: Way) { let n = 0; switch (way) { case Way.Up: n = 1; break; case Way.Down: n = 2; break; } return n; }
function unset(way: Way) { let n: number; switch (way) { case Way.Up: n = 1; break; case Way.Down: n = 2; break; } return n; }
function leaves(way: Way): number { switch (way) { case Way.Up: return 1; case Way.Down: return 2; } }
console.log(preset(Way.Up), unset(Way.Down), leaves(Way.Up));`);
  expect(main.match(/switch \(.*?\)/g)).toEqual(["switch (way)", "switch (way.name)", "switch (way.name)"]);
});

test("an import of several types stays one when a name in it becomes a value", async () => {
  const { main } = await migrateAndCompare({
    "src/types.ts": 'export type Way = "up" | "down";\nexport interface A { a: 1 }\nexport interface B { b: 1 }\n',
    "src/main.ts": `import type { A, B, Way } from "./types.js";
const isUp = (way: Way, more?: A | B) => way === "up" && !more;
console.log(isUp("up"));`,
  });
  expect(main).toContain('import type { A, B } from "./types.js";\nimport { Way } from "./types.js";\n');
});
