import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { command } from "./support/command.js";
import { execute } from "./support/execute.js";
import { cleanUpAfterEach } from "./support/migrate.js";
import { REPOSITORY, commit, createProject, git, readFiles, writeFiles } from "./support/project.js";

cleanUpAfterEach();

async function runLine(dir, line) {
  const [program, ...args] = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
  const result = program === "git" ? git(dir, ...args) : await command(dir, ...args.slice(1));
  expect(result.status, `${line}\n${result.stderr}`).toBe(0);
  return result.stdout + result.stderr;
}

test("the walkthrough works as it is written", async () => {
  const page = fs.readFileSync(path.join(REPOSITORY, "docs/walkthrough.md"), "utf8");
  const dir = createProject({ "package.json": '{ "private": true, "scripts": { "test": "node --version" } }' });
  const bridges = [];
  let printed = "";
  for (const [, role, file, text] of page.matchAll(/^```\w+ (\w+) ?(.*)\n([^]*?)^```/gm)) {
    if (role === "prints") expect(printed).toContain(text.trim());
    else if (role === "shell") {
      commit(dir);
      for (const line of text.trim().split("\n")) printed = await runLine(dir, line);
      bridges.push(fs.existsSync(path.join(dir, "src/orders/status.sealed.ts")));
    } else if (role === "file") writeFiles(dir, { [file]: text });
    else writeFiles(dir, { [file]: readFiles(dir)[file].replace(`${text.split("\n")[0]}}\n`, text) });
  }
  expect(bridges).toEqual([false, false, false, true, false, false]);
  const { output, errors } = await execute(dir);
  expect({ output, errors }).toEqual({ output: [page.match(/\/\/ prints (.*)/)[1]], errors: [] });
});
