import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Config } from "../dist/src/load/config.js";
import { references } from "../scripts/write-references.js";
import { execute } from "./support/execute.js";
import { cleanUpAfterEach, migrateOnce } from "./support/migrate.js";
import { REPOSITORY, createProject, readFiles } from "./support/project.js";

cleanUpAfterEach();

const read = (file) => fs.readFileSync(path.join(REPOSITORY, file), "utf8");
const pages = ["README.md", ...fs.readdirSync(path.join(REPOSITORY, "docs")).map((name) => `docs/${name}`)];
const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(/^```\w+ (\w+)(?: --(\w+))?\n([^]*?)^```/gm)].map(([, role, flag, code]) => ({
    page,
    role,
    flag,
    code,
  })),
);
const withRole = (role) =>
  blocks.map((block, index) => ({ ...block, next: blocks[index + 1] })).filter((block) => block.role === role);

test.each(withRole("before"))("$page shows what a run makes", ({ code, flag, next }) => {
  const dir = createProject(code);
  migrateOnce(dir, flag ? { [flag]: true } : {});
  for (const part of next.code.split("// ...\n")) expect(readFiles(dir)["src/main.ts"]).toContain(part);
});

test.each(withRole("runs"))("$page has an example that runs", async ({ code }) => {
  const support = Object.fromEntries(
    ["sealed", "sealed-data"].map((name) => [`src/${name}.ts`, read(`src/runtime/${name}.ts`).replaceAll('.ts"', '"')]),
  );
  const { output, errors } = await execute(createProject({ ...support, "src/main.ts": code }));
  expect({ output, errors }).toEqual({ output: [code.match(/\/\/ prints (.*)/)[1]], errors: [] });
});

test.each(withRole("config"))("$page has a valid config", ({ code }) => {
  expect(Config.safeParse(JSON.parse(code)).error).toBeUndefined();
});

test.each(Object.keys(references))("%s is up to date", (file) => {
  expect(read(file)).toBe(references[file]);
});
