import { expect, test } from "vitest";
import { why } from "../dist/src/api.js";
import { command } from "./support/command.js";
import { installed, threeDoubts, withDepot } from "./support/depot.js";
import { cleanUpAfterEach } from "./support/migrate.js";
import { createProject } from "./support/project.js";

cleanUpAfterEach();

const subjectsOf = ({ causes }) => causes.map(({ subject }) => subject).toSorted();

test("a slot, its owner, its ADT and its line have every cause, and a blocking line has its own", () => {
  const cwd = createProject(threeDoubts());
  for (const target of ["Parcel.stage", "Parcel", "Stage", "src/model.ts#Stage", "src/model.ts:2"])
    expect(subjectsOf(why(target, { cwd }))).toEqual(["depot#Shelf", "depot#audit", "depot#load"]);
  expect(why("src/audits.ts:3", { cwd }).causes).toMatchObject([
    { subject: "depot#audit", answer: "sinks", slots: ["Parcel.stage"], way: { inside: ["Parcel"] } },
  ]);
  expect(why("next()", { cwd, eager: true })).toMatchObject({ slots: [{ isSealed: true }], causes: [] });
});

test("it shows the way and what would clear it, also as JSON", async () => {
  const cwd = createProject(threeDoubts());
  const { status, stdout } = await command(cwd, "why", "Parcel.stage");
  expect(status).toBe(0);
  expect(stdout).toContain("Parcel.stage → in Parcel → src/audits.ts:3");
  expect(stdout).toContain('list "depot#audit" under `sinks`');
  expect(JSON.parse((await command(cwd, "why", "Parcel.stage", "--json")).stdout)).toEqual(
    why("Parcel.stage", { cwd }),
  );
});

test("it fits a screen, and --all has the rest", async () => {
  const names = Array.from({ length: 30 }, (_, index) => `look${index}`);
  const types = names.map((name) => `export declare function ${name}(value: unknown): void;\n`).join("");
  const main = `import * as eyes from "eyes";\n${names.map((name) => `eyes.${name}(parcel);\n`).join("")}`;
  const cwd = createProject(withDepot(main, installed("eyes", types, "")));
  const { stdout } = await command(cwd, "why", "Stage");
  expect(stdout.split("\n").length).toBeLessThan(40);
  expect(stdout).toContain("24 more causes, which --all lists.");
  expect((await command(cwd, "why", "Stage", "--all")).stdout.match(/^eyes#/gm)).toHaveLength(30);
});

test.each([
  ["Parcel.stag", 'Did you mean "Parcel.stage"?'],
  ["src/model.ts:99", "declares no slot or candidate"],
  ["src/gone.ts:1", "declares no slot or candidate"],
  ["", "no slot or candidate"],
  ["\u001b[31m", "\\u{1b}[31m"],
])("the target %j is an error", async (target, message) => {
  const { status, stderr } = await command(createProject(threeDoubts()), "why", target);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
