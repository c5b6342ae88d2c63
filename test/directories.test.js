import { expect, test } from "vitest";
import { execute } from "./support/execute.js";
import { cleanUpAfterEach, migrateAndCompare, migrateOnce } from "./support/migrate.js";
import { commit, createProject, git, readFiles, writeFiles } from "./support/project.js";

cleanUpAfterEach();

const user = (name) => `import { Region, Role, STATUS_DONE, STATUS_OPEN, type Shape, type Size } from "../core/kinds";

function rate(region: Region, size: Size): number {
  switch (region) {
    case Region.EuWest:
      return size === "s" ? 1 : 2;
    default:
      return Region[region].length;
  }
}
function isOpen(status: string, role: Role): boolean {
  return status === STATUS_OPEN && role !== Role.Guest;
}
function area(shape: Shape): number {
  return shape.kind === "box" ? shape.side : 0;
}

export function ${name}(region: Region, size: Size) {
  return [rate(region, size), isOpen(STATUS_DONE, Role.Admin), area({ kind: "box", side: 2 })];
}
`;
const FILES = {
  "src/core/kinds.ts": `export enum Region { EuWest, EuNorth, World }
export type Size = "s" | "l";
export const Role = { Admin: "admin", Guest: "guest" } as const;
export type Role = (typeof Role)[keyof typeof Role];
export const STATUS_OPEN = "open";
export const STATUS_DONE = "done";
export type Shape = { kind: "box"; side: number } | { kind: "dot" };

const isFar = (region: Region, size: Size): boolean => region === Region.World && size === "l";
export const far = isFar(Region.World, "s");
`,
  "src/billing/fee.ts": user("fee"),
  "src/shipping/quote.ts": user("quote"),
  "src/main.ts": `import { fee } from "./billing/fee";
import { Region, far } from "./core/kinds";
import { quote } from "./shipping/quote";

console.log(fee(Region.EuWest, "s"), quote(Region.World, "l"), far);
`,
};
const inPaths = (...runs) => runs.map((paths) => ({ paths: paths.length > 0 ? paths : undefined }));
/** A bridged run may leave an import on a line of its own. */
const withoutImports = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replace(/^import [^]*?;\n/gm, "")]));

test.each([
  [inPaths(["src/billing"], ["src/shipping/quote.ts"], ["src/core"], [])],
  [inPaths(["src/core"], ["src/ship*/**"], ["src/billing", "src/shipping"], [])],
])("every form, by directories, ends as a one-shot run does", async (runs) => {
  const { steps, files } = await migrateAndCompare(FILES, { runs });
  expect(steps[1].sealed).toEqual(
    expect.arrayContaining(["rate.region", "rate.size", "isOpen.status", "isOpen.role", "area.shape"]),
  );
  expect(withoutImports(files)).toEqual(withoutImports((await migrateAndCompare(FILES)).files));
});

test("a run that covers both ends of a conversion removes it", async () => {
  const { steps } = await migrateAndCompare(FILES, { runs: inPaths(["src/billing"], ["src/billing", "src/main.ts"]) });
  expect(steps.map(({ files }) => files["src/billing/fee.ts"].includes("Region.from("))).toEqual([true, false]);
});

test("--follow edits the users of what the path declares", async () => {
  const { files } = await migrateAndCompare(FILES, { runs: [{ paths: ["src/core"], follow: true }] });
  expect(files).toEqual((await migrateAndCompare(FILES)).files);
});

test("two directories that were migrated on separate branches merge", async () => {
  const dir = commit(createProject(FILES));
  const { output } = await execute(dir);
  for (const name of ["billing", "shipping"]) {
    git(dir, "checkout", "--quiet", "-b", name, "main");
    migrateOnce(dir, { paths: [`src/${name}`] });
    commit(dir);
  }
  expect(git(dir, "merge", "--no-edit", "billing").status).toBe(0);
  expect(await execute(dir)).toMatchObject({ output, errors: [] });
  migrateOnce(dir);
  expect(await execute(dir)).toMatchObject({ output, errors: [] });
  expect(Object.keys(readFiles(dir)).filter((name) => name.includes(".sealed."))).toEqual([]);
});

test("code that was written against a bridge keeps it, with a warning", async () => {
  const dir = createProject(FILES);
  migrateOnce(dir, { paths: ["src/billing"] });
  writeFiles(dir, {
    "src/billing/all.ts": 'import { Region } from "../core/region.sealed";\nexport const all = Region.values;\n',
  });
  const { output } = await execute(dir);
  expect(migrateOnce(dir).warnings).toEqual([
    expect.stringContaining("src/billing/all.ts:2:20 uses the generated API of Region"),
  ]);
  expect(await execute(dir)).toMatchObject({ output, errors: [] });
});

test.each([
  [
    "a variant's field that outside code fills",
    'const box: Shape = { kind: "box", level: Level.Warn };\nconsole.log(show(box, 0));',
  ],
  [
    "a variant that only `as const` typed",
    'const dot = { kind: "dot" } as const;\nconst pick = (shape: Shape = dot) => shape.kind;\nconsole.log(pick());',
  ],
  [
    "a cast that alone gives a type",
    'const stored = JSON.parse("1") as Level;\nconst isOn = (level: Level) => level === Level.Warn;\nconsole.log(isOn(stored), stored === Level.Off);',
  ],
  [
    "a number that is a member",
    "const table = { a: Level.Off, b: 1 } satisfies Record<string, Level>;\nconst read = (key: keyof typeof table): Level => table[key];\nconsole.log(table, read('b') + 1);",
  ],
])("bridges can be taken back around %s", async (_, app) => {
  const { files } = await migrateAndCompare(
    {
      "src/core/kinds.ts": `"use strict";
export enum Level { Off, Warn }
export type Shape = { kind: "dot" } | { kind: "box"; level?: Level };
export const show = (shape: Shape, level: Level) => shape.kind + level;
const same = (a: Level, b: Level, c: Shape, d: Shape) => a === b || c === d;
`,
      "src/app/use.ts": `import { Level, show, type Shape } from "../core/kinds";\n${app}`,
      "src/main.ts": 'import "./app/use";',
    },
    { runs: [{ paths: ["src/app"] }, { paths: ["src/core"] }, {}] },
  );
  expect(files["src/core/kinds.ts"]).toContain("sealVariants(");
});
