import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { command } from "./support/command.js";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";
import { REPOSITORY, readFiles } from "./support/project.js";

cleanUpAfterEach();

const FIXTURES = path.join(REPOSITORY, "fixtures");
const names = fs.readdirSync(FIXTURES).filter((name) => fs.existsSync(path.join(FIXTURES, name, "before")));

test.each(names)("%s", async (name) => {
  const before = Object.entries(readFiles(path.join(FIXTURES, name, "before"))).map(([file, text]) => [
    `src/${file}`,
    text,
  ]);
  const listed = path.join(FIXTURES, name, "runs.json");
  const runs = fs.existsSync(listed) ? JSON.parse(fs.readFileSync(listed, "utf8")) : undefined;
  const { files } = await migrateAndCompare(Object.fromEntries(before), { runs });
  for (const file of Object.keys(files).filter((one) => /^src\/(?!sealed|globals)/.test(one))) {
    await expect(files[file]).toMatchFileSnapshot(path.join(FIXTURES, name, "after", file.slice("src/".length)));
  }
});

test("the demo is previewed", async () => {
  expect((await command(REPOSITORY, "migrate", "--dry-run", "--project", "fixtures/demo")).stdout).toContain(
    "+  return ReadError.Io.is(error);",
  );
});
