import { expect, test } from "vitest";
import { study } from "../dist/src/engine.js";
import { Programs } from "../dist/src/load/programs.js";
import { Project } from "../dist/src/load/project.js";
import { Repository } from "../dist/src/load/repository.js";
import { bundledCheck } from "../dist/src/verify/bundled.js";
import { withNativeCheck } from "../dist/src/verify/native.js";
import { newErrors } from "../dist/src/verify/verify.js";
import { enums } from "../dist/transforms/enums.js";
import { cleanUpAfterEach } from "./support/migrate.js";
import { createProject } from "./support/project.js";

cleanUpAfterEach();

function load(files, compilerOptions) {
  const repository = new Repository({ cwd: createProject(files, compilerOptions) });
  return new Project(repository, new Programs(repository));
}
const overlay = ({ repository }, texts) =>
  new Map(Object.entries(texts).map(([name, text]) => [`${repository.root}/${name}`, text]));
const places = (project, errors) =>
  errors.map((error) => `${project.nameOf(error)}:${error.line}:${error.column} ${error.code}`);

const FILES = {
  "src/size.ts": "export const size = 1;\n",
  "src/gone.ts": "export {};\n",
  "src/main.ts": 'import { size } from "size";\nconst old: string = 1;\nconst größe = "😀", n: number = size;\n',
};
// TypeScript 7 has dropped both options.
const OLD_RESOLUTION = { baseUrl: "src", module: "commonjs", moduleResolution: "node10", ignoreDeprecations: "6.0" };

test("both compilers see the same errors in edited, new and deleted files", () => {
  const project = load(FILES, OLD_RESOLUTION);
  const texts = overlay(project, {
    "src/size.ts": 'export { size } from "./new";\nexport * from "./gone";\n',
    "src/new.ts": 'export const size = "one";\n',
    "src/gone.ts": undefined,
  });
  const files = ["main", "size"].map((name) => `${project.repository.root}/src/${name}.ts`);
  const request = { config: project.repository.tsconfigs[0], roots: files, files, declared: [], texts };
  const expected = ["src/main.ts:2:7 2322", "src/main.ts:3:21 2322", "src/size.ts:2:15 2307"];
  expect(places(project, bundledCheck(project)(request))).toEqual(expected);
  const native = withNativeCheck(project, (check) => check(request));
  expect(places(project, native)).toEqual(expected);
});

test("only new errors count, also in a file that is not edited", () => {
  const project = load(FILES, OLD_RESOLUTION);
  const errorsWith = (text) => places(project, newErrors(project, overlay(project, { "src/size.ts": text })));
  expect(errorsWith("export const size = 2;\n")).toEqual([]);
  expect(errorsWith('export const size = "two";\n')).toEqual(["src/main.ts:3:21 2322"]);
});

test("an ES5 project is checked by its own rules", () => {
  const project = load("export const all = [1];\n", { target: "es5", ignoreDeprecations: "6.0" });
  const texts = overlay(project, { "src/main.ts": "export const all = [...new Set([1])];\n" });
  expect(places(project, newErrors(project, texts))).toEqual(["src/main.ts:1:24 2802"]);
});

test("an ADT whose migration does not compile is dropped, and the others go on", () => {
  const project = load(`enum Way { Up = "up", Down = "down" }
enum Side { Left = "l", Right = "r" }
export const f = (way: Way, side: Side): boolean => way === Way.Up && side === Side.Left;
`);
  const faulty = {
    id: enums.id,
    discover(...all) {
      const adts = enums.discover(...all);
      adts[0].cases[0].spelling = "notDeclared";
      return adts;
    },
  };
  const { adts, texts } = study(project, [faulty], {}).finish(true);
  expect(adts.map(({ reasons }) => reasons.map(({ id }) => id))).toEqual([["verification-failed"], []]);
  expect(texts.get(`${project.repository.root}/src/main.ts`)).toMatch(/enum Way[^]*const Side = .*seal\(/);
});
