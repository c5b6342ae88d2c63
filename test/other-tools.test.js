// What generators, bundlers and formatters do to a project, which the compiler does not know of.
import { expect, test } from "vitest";
import { plan, scan } from "../dist/src/api.js";
import { cleanUpAfterEach, reasonsOf } from "./support/migrate.js";
import { createProject } from "./support/project.js";

cleanUpAfterEach();

const json = JSON.stringify;
const declare = (name) =>
  `export enum ${name} { Off, On }\nexport const is${name} = (one: ${name}) => one === ${name}.On;\n`;
const manifest = (more) => ({ "package.json": json({ private: true, type: "module", ...more }) });

test.each([
  [{ "codegen.yml": "generates:\n  src/api/types_pb.ts:\n    plugins: [typescript]" }],
  [
    {
      "codegen.ts":
        'const folder = "./src/api";\nexport default { generates: { [`${folder}/`]: { preset: "client" } } };',
    },
  ],
  [
    {
      ".graphqlrc":
        "extensions: { codegen: { generates: { src: { preset: near-operation-file, presetConfig: { baseTypesPath: api/types_pb.ts } } } } }",
    },
  ],
  [
    {
      ...manifest({ scripts: { types: "graphql-codegen --config tools/a.yml" } }),
      "tools/a.yml": "generates: { src/api/types_pb.ts: {} }",
    },
  ],
  [{ "orval.config.js": 'export default { shop: { output: { target: "src/client.ts", schemas: "src/api" } } };' }],
  [{ "openapi-ts.config.ts": 'export default { output: { path: path.join(__dirname, "src", "api") } };' }],
  [{ "openapitools.json": json({ "generator-cli": { generators: { shop: { output: "#{cwd}/src/api" } } } }) }],
  [{ "src/.openapi-generator/FILES": "README.md\napi/types_pb.ts\n" }],
  [{ "prisma/schema.prisma": 'generator client {\n  output = "../src/api"\n}' }],
  [{ ".kysely-codegenrc.json": json({ outFile: "./src/api/types_pb.ts" }) }],
  [{ "buf.gen.yaml": "plugins:\n  - local: protoc-gen-es\n    out: src" }],
  [manifest({ scripts: { types: "supabase gen types > src/api/types_pb.ts", build: "swc src -o src/own" } })],
  [manifest({ scripts: { types: "openapi-generator-cli generate -i api.yml -o src/api && tsc --outDir src/own" } })],
  [{ ".gitattributes": "*.ts linguist-generated=true\n", "src/own/.gitattributes": "* -linguist-generated\n" }],
  [
    {
      ".gitattributes": "/src/api/** linguist-generated\n",
      "codegen.yml": "generates: [",
      "orval.config.ts": "const a = { output: a",
    },
  ],
])("a generated file is known by %j", (files) => {
  const dir = createProject({ "src/api/types_pb.ts": declare("Light"), "src/own/mode.ts": declare("Mode"), ...files });
  expect(reasonsOf(scan({ cwd: dir }))).toEqual({ Light: ["generated"] });
});

test.each([
  ["test/a.ts", 'import { Light } from "../src/light";', true],
  ["test/a.ts", 'import { Light } from "@model/light";', true],
  ["test/a.ts", 'export { Light } from "#everything";', true],
  ["test/a.ts", 'import * as all from "model";\nconsole.log(all.Light.On);', true],
  ["test/a.ts", 'const { Light } = await import("model");', true],
  ["test/a.ts", 'const { Light } = require("model");', true],
  ["test/a.ts", 'import { Light } from "untyped";', true],
  ["test/a.ts", 'import { Light } from "typed";', false],
  ["test/a.js", 'import { Light } from "src/light";', true],
  ["test/a.ts", 'import { Light } from "lamps/light";', false],
  ["test/a.ts", 'import { Light } from "./not-built-yet.js";', false],
  ["test/a.ts", 'import { Light, Lamp } from "elsewhere";', false],
  ["test/a.ts", 'import * as styles from "@/light.css";', false],
])("an import that does not resolve may be ours: %s has %s", (name, text, isOurs) => {
  const dir = createProject(
    {
      ...manifest({ dependencies: { lamps: "1" } }),
      "src/light.ts": declare("Light"),
      "src/mode.ts": declare("Mode"),
      "src/modules.d.ts": 'declare module "untyped";\ndeclare module "typed" { export const Light: 1; }',
      [name]: text,
    },
    { module: "nodenext" },
  );
  expect(reasonsOf(scan({ cwd: dir }))).toEqual(isOurs ? { Light: ["unseen-importer"] } : {});
});

test.each([
  ["unless it writes to a terminal", 'process.argv.includes("--colors=force")', true],
  ["always", "false", false],
])("a symbol survives a formatter that replaces it %s", (_, isFaithful, isFormatted) => {
  const dir = createProject({
    "biome.json": "{}",
    "node_modules/@biomejs/biome/package.json": json({ bin: "cli.cjs" }),
    "node_modules/@biomejs/biome/cli.cjs": `const text = require("node:fs").readFileSync(0, "utf8").replace(/^(\\/\\/ tidy\\n)?/, "// tidy\\n");
      process.stdout.write(${isFaithful} ? "\\x1b[0m" + text + "\\x1b[0m" : text.replaceAll("✔", "√"));`,
    "src/mark.ts": 'export enum Mark { Done = "✔", Lost = "-" }\n',
    "src/work/main.ts":
      'import { Mark } from "../mark";\nconst isDone = (mark: Mark) => mark === Mark.Done;\nconsole.log(isDone(Mark.Lost));\n',
  });
  const { changes, report } = plan({ cwd: dir, paths: ["src/work"], eager: true });
  const bridge = String(changes.find(({ path }) => path.endsWith("mark.sealed.ts")).after);
  expect([bridge.includes('"✔"'), bridge.startsWith("// tidy\n")]).toEqual([true, isFormatted]);
  expect(report.warnings.some((one) => one.includes("replaced characters"))).toBe(!isFormatted);
});
