// Repositories as applications have them, and doing what the config says.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { plan } from "../dist/src/api.js";
import { command } from "./support/command.js";
import { cleanUpAfterEach, migrateAndCompare, migrateOnce, reasonsOf } from "./support/migrate.js";
import { REPOSITORY, commit, createProject, git, linkPackages, readFiles, run, writeFiles } from "./support/project.js";

cleanUpAfterEach();

const json = JSON.stringify;
const LIGHT =
  "export enum Light { Red, Green }\nexport const flip = (light: Light): Light => (light === Light.Red ? Light.Green : Light.Red);\n";
const OPTIONS = { strict: true, target: "es2022", module: "preserve", lib: ["es2022"], types: [] };
const user = (from) =>
  `import { Light, flip } from "${from}";\nexport const word = flip(Light.Green) ? "go" : "stop";\n`;
const bare = (files) => createProject({ "tsconfig.json": undefined, "src/globals.d.ts": undefined, ...files });
const changed = ({ report }) => report.files.filter(({ change }) => change === "edited").map((file) => file.path);

describe("whatever can import the project is a consumer", () => {
  const MODEL = { "libs/model/tsconfig.json": json({ compilerOptions: OPTIONS }), "libs/model/index.ts": LIGHT };
  test.each([
    [
      "an alias",
      {
        "apps/web/tsconfig.json": json({
          compilerOptions: { ...OPTIONS, paths: { "@org/*": ["../../libs/*/index.ts"] } },
        }),
        "apps/web/main.ts": user("@org/model"),
      },
    ],
    [
      "a package that no workspace lists",
      {
        "libs/model/package.json": json({ name: "model", private: true, main: "index.ts" }),
        "apps/web/tsconfig.json": json({ compilerOptions: OPTIONS }),
        "apps/web/main.ts": user("model"),
      },
    ],
    ["a relative path", { "apps/web/main.ts": user("../../libs/model/index") }],
  ])("by %s", (_, files) => {
    const dir = commit(bare({ ...MODEL, ...files }));
    migrateOnce(dir, { project: "libs/model" });
    expect(readFiles(dir)["libs/model/index.ts"]).toContain("enum Light");
    migrateOnce(dir);
    expect(readFiles(dir)["apps/web/main.ts"]).toContain("flip(Light.Green).value");
  });

  test("one in another repository is read and never edited", () => {
    const dir = bare({ ...MODEL, "apps/web/main.ts": user("../../libs/model/index") });
    commit(path.join(dir, "apps/web"));
    expect(reasonsOf(plan({ cwd: commit(dir) }).report)).toEqual({ Light: ["generated"] });
  });
});

test("scripts that are not analysed go on getting the old object", async () => {
  const { dir, sealed, files } = await migrateAndCompare({
    "src/light.ts": `${LIGHT}export const isRed = (light: Light) => light === Light.Red;\n`,
    "src/main.ts": 'import { Light, flip } from "./light";\nconsole.log(flip(Light.Red));\n',
    "tools/a.js":
      'import {\n  Light, // the lamp\'s state\n  isRed,\n} from "../src/light";\nconsole.log(Light[1], Light.Red, isRed(0));\n',
    "tools/b.js": 'const { Light } = require("../src/light");\nconsole.log(Object.keys(Light).join());\n',
    "tools/c.vue":
      '<template>It\'s {{ Light.Red }}</template>\n<script setup lang="ts">\nimport { Light } from "../src/light"\nlet light: Light\n</script>\n',
  });
  expect(sealed).toEqual(["flip()", "flip.light"]);
  const output = ["a", "b"].map((name) => {
    const { stdout } = run(dir, path.join(REPOSITORY, "node_modules/.bin/esbuild"), ["--bundle", `tools/${name}.js`]);
    return run(dir, process.execPath, [], { input: stdout }).stdout;
  });
  expect(output).toEqual(["Green 0 true\n", "0,1,Red,Green\n"]);
  expect(files["tools/c.vue"]).toContain(
    'Light as SealedLight } from "../src/light"\nconst Light = SealedLight.raw\ntype Light = SealedLight.Value\nlet',
  );
});

test.each([
  ["a mock of one export", 'vi.mock("./light", async (real) => ({ ...(await real()), other: 1 }));', undefined],
  [
    "a mock of the enum",
    'vi.mock("./light", async (real) => ({ ...(await real()), Light: {} }));',
    ["unseen-importer"],
  ],
  ["an automatic mock", 'vi.mock("./light");', ["unseen-importer"]],
  ["a module that is loaded again", 'vi.resetModules();\nawait import("./light");', ["unseen-importer"]],
  ["a glob import", 'import.meta.glob("./l*.ts");', ["unseen-importer"]],
])("%s", (_, code, reasons) => {
  const dir = createProject({ "src/light.ts": LIGHT, "src/a.test.ts": `declare const vi: any;\n${code}\n` });
  expect(reasonsOf(plan({ cwd: dir }).report).Light).toEqual(reasons);
});

test.each([
  ["no main", { "package.json": json({ name: "lamps" }), "src/index.ts": LIGHT }, "."],
  [
    "a tsconfig below the package",
    {
      "package.json": json({ name: "lamps", main: "dist/light.js" }),
      "tsconfig.json": undefined,
      "src/tsconfig.json": json({ compilerOptions: { ...OPTIONS, outDir: "../dist" } }),
      "src/light.ts": LIGHT,
    },
    "src",
  ],
  [
    "ng-package.json",
    {
      "package.json": json({ name: "lamps" }),
      "ng-package.json": json({ lib: { entryFile: "src/api.ts" } }),
      "src/api.ts": LIGHT,
    },
    ".",
  ],
])("a published entry is found with %s", (_, files, project) => {
  expect(reasonsOf(plan({ cwd: createProject(files), project }).report)).toEqual({ Light: ["public-api"] });
});

test.each([
  [
    { "package.json": json({ name: "lamps", exports: { "./testing": "./dist/testing.js" } }) },
    /the entry "\.\/testing"/,
  ],
  [{ "sealify.json": "{}" }, /sealify\.json is not used/],
  [{ "packages/a/sealify.config.json": "{}" }, /packages\/a\/sealify\.config\.json is not used/],
  [{ "src/load.ts": "export const load = (name: string) => import(name);" }, /src\/load\.ts:1:39 runs code/],
])("what it cannot use is named: %j", (files, warning) => {
  expect(plan({ cwd: createProject({ "src/light.ts": LIGHT, ...files }) }).report.warnings).toEqual([
    expect.stringMatching(warning),
  ]);
});

test("a run does not migrate what the config of a member speaks for", () => {
  const dir = createProject({
    "package.json": json({ private: true, workspaces: ["packages/*"] }),
    "src/mode.ts": LIGHT.replaceAll("Light", "Mode"),
    "packages/a/package.json": json({ name: "a", private: true }),
    "packages/a/tsconfig.json": json({ compilerOptions: OPTIONS }),
    "packages/a/sealify.config.json": json({ exclude: ["Light"] }),
    "packages/a/light.ts": LIGHT,
  });
  expect(() => plan({ cwd: dir })).toThrow("packages/a/sealify.config.json applies only to a run in its own folder");
  expect(plan({ cwd: dir, paths: ["src"] }).report.candidates).toMatchObject([{ name: "Mode" }]);
  expect(plan({ cwd: dir, only: ["Mode"] }).report.candidates).toMatchObject([{ name: "Mode" }]);
  expect(reasonsOf(plan({ cwd: `${dir}/packages/a` }).report)).toEqual({ Light: ["excluded"] });
});

test("a video segment and an installed stylesheet are no matter", () => {
  const dir = createProject({
    "src/light.ts": `import "theme/a.css";\n${LIGHT}`,
    "node_modules/theme/a.css": "",
    "media/0.ts": Buffer.from("G\0[".repeat(9000)),
  });
  const planned = plan({ cwd: dir });
  expect([planned.report.warnings, changed(planned)]).toEqual([[], ["src/light.ts"]]);
});

test("the support module stands among the inputs of the build", () => {
  const dir = bare({
    "tsconfig.json": json({ compilerOptions: OPTIONS, include: ["lib", "test"] }),
    "tsconfig.build.json": json({ extends: "./tsconfig.json", include: ["lib"] }),
    "lib/light.ts": LIGHT,
    "test/a.ts": `${user("../lib/light")}enum Way { Up, Down }\nexport const isUp = (way: Way) => way === Way.Up;\n`,
  });
  expect(migrateOnce(dir).files.filter(({ change }) => change === "created")).toEqual([
    { path: "lib/sealed.ts", change: "created" },
  ]);
});

test("a decorated member keeps its metadata where files are compiled one at a time", async () => {
  const dir = linkPackages(
    createProject(`${LIGHT}declare const column: PropertyDecorator;\nexport class Lamp { @column light!: Light }`, {
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    }),
  );
  migrateOnce(dir);
  const { transformSync } = await import("@swc/core");
  const jsc = {
    parser: { syntax: "typescript", decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  };
  expect(transformSync(readFiles(dir)["src/main.ts"], { jsc }).code).toContain('"design:type", Number');
});

test("a repository that git refuses is not taken for none", () => {
  const dir = commit(createProject(LIGHT));
  const { status, stderr } = run(dir, process.execPath, [path.join(REPOSITORY, "dist/src/cli/bin.js"), "migrate"], {
    env: { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1", GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" },
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining("git cannot read the repository")]);
  expect(git(dir, "status", "--porcelain").stdout).toBe("");
});

describe("the config", () => {
  const withConfig = (text) => createProject({ "src/legacy/light.ts": LIGHT, "sealify.config.json": text });
  test.each(['"src/legacy/"', '"src\\\\legacy"', '"./src/legacy"', '"Light", // hot\n'])("excludes by %s", (entry) => {
    expect(reasonsOf(plan({ cwd: withConfig(`{ "exclude": [${entry}], }`) }).report)).toEqual({ Light: ["excluded"] });
  });
  test.each([
    ['{\n"exclude": ["Ligth"] }', /json:2:13: .*"Ligth".*Did you mean "Light"/],
    ['{\n\n"sink": [] }', /json:3:1: unknown key "sink"/],
    ['{\n"sinks": [ }', /json:2:\d+: .*not valid JSON/],
  ])("names the line of a mistake in %s", (text, message) => {
    expect(() => plan({ cwd: withConfig(text) })).toThrow(message);
  });
  test("keeps its comments through init", async () => {
    const dir = withConfig('{\n  // ours\n  "exclude": ["Light"]\n}\n');
    writeFiles(dir, { "src/op.ts": "export enum Op { IoRead, IoWrite, Halt }\nexport const f = (op: Op) => op;" });
    expect((await command(dir, "init")).status).toBe(0);
    expect(fs.readFileSync(path.join(dir, "sealify.config.json"), "utf8")).toMatch(/\/\/ ours[^]*"Io": \[/);
  });
});
