import { expect, test } from "vitest";
import { plan } from "../dist/src/api.js";
import { readConfig } from "../dist/src/load/config.js";
import { configChange } from "../dist/src/write/config-answers.js";
import { command } from "./support/command.js";
import { cleanUpAfterEach } from "./support/migrate.js";
import { createProject, linkPackages, readFiles, writeFiles } from "./support/project.js";

cleanUpAfterEach();

const CONFIG = "sealify.config.json";

function answered(text, answers) {
  const dir = createProject({ [CONFIG]: text });
  const { after } = configChange(dir, answers);
  writeFiles(dir, { [CONFIG]: after });
  for (const [key, entries] of Object.entries(answers))
    expect(readConfig(dir)[key]).toEqual(expect.arrayContaining(entries));
  expect(configChange(dir, answers)).toBeUndefined();
  return Buffer.from(after);
}

test.each([
  [undefined, '{\n  "sinks": ["a#b"]\n}\n'],
  ["{}", '{\n  "sinks": ["a#b"]\n}'],
  ["{ /* none */ }", '{ /* none */\n  "sinks": ["a#b"]\n}'],
  ['{ "exclude": [] }', '{ "exclude": [], "sinks": ["a#b"] }'],
  ['{"sinks":["x",],}', '{"sinks":["x", "a#b",],}'],
  ['{\n  "sinks": []\n}\n', '{\n  "sinks": ["a#b"]\n}\n'],
  ['{\n  "sinks": [\n    // none, yet\n  ]\n}\n', '{\n  "sinks": [\n    // none, yet\n    "a#b"\n  ]\n}\n'],
  ['{\n  "sinks": [\n    "x" // why, not\n  ]\n}\n', '{\n  "sinks": [\n    "x", // why, not\n    "a#b"\n  ]\n}\n'],
  ['{\n\t"exclude": [], // ours\n}\n', '{\n\t"exclude": [], // ours\n\t"sinks": ["a#b"],\n}\n'],
  [
    '\uFEFF// top\r\n{\r\n    "exclude": []\r\n}\r\n',
    '\uFEFF// top\r\n{\r\n    "exclude": [],\r\n    "sinks": ["a#b"]\r\n}\r\n',
  ],
  ['{ "sinks": ["x"], "sinks": ["y"] }', '{ "sinks": ["x"], "sinks": ["y", "a#b"] }'],
])("an answer joins %j", (before, after) => {
  expect(answered(before, { sinks: ["a#b"] }).toString()).toBe(after);
});

test("many answers get a line each, and their text is escaped", () => {
  const entries = ['src/[id]/"a".ts#f', "src/b\\c.ts#$&", `src/${"long".repeat(20)}.ts#g`];
  expect(
    answered("{}\n", { sinks: entries, opaque: ["a#b"] })
      .toString()
      .split("\n"),
  ).toHaveLength(9);
});

test("a new config is laid out by the project's formatter", () => {
  const dir = linkPackages(createProject({ "src/main.ts": "export {};\n", ".prettierrc": '{ "useTabs": true }' }));
  const [{ after }] = plan({ cwd: dir, answers: { sinks: ["a#b"] } }).changes;
  expect(Buffer.from(after).toString()).toBe('{\n\t"sinks": ["a#b"]\n}\n');
});

test("UTF-16 stays UTF-16", () => {
  const after = answered(Buffer.from('\uFEFF{ "exclude": [] }', "utf16le"), { sinks: ["a#b"] });
  expect(after.toString("utf16le")).toBe('\uFEFF{ "exclude": [], "sinks": ["a#b"] }');
});

test("init keeps the encoding and the layout too", async () => {
  const dir = createProject({
    "src/main.ts": "export enum Light { Red, Green }\n",
    [CONFIG]: '\uFEFF{\r\n\t// Ours\r\n\t"sinks": ["a", "b"]\r\n}\r\n',
  });
  await command(dir, "init");
  const text = readFiles(dir)[CONFIG];
  expect(text).toMatch(/^\uFEFF\{\r\n\t\/\/ Ours\r\n\t"sinks": \["a", "b"\],\r\n\t"/);
  expect(text).not.toMatch(/[^\r]\n|\n /);
});
