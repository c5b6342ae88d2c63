import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { Project } from "ts-morph";
import { describe, expect, test, vi } from "vitest";
import { apply, check, plan, scan } from "../dist/src/api.js";
import { findGuilty } from "../dist/src/guard/bisect.js";
import { command } from "./support/command.js";
import { execute } from "./support/execute.js";
import { cleanUpAfterEach, migrateOnce } from "./support/migrate.js";
import { BIN, REPOSITORY, commit, createProject, readFiles, writeFiles } from "./support/project.js";

cleanUpAfterEach();

const declare = (name) =>
  `export enum ${name} { Off, On }\nexport const is${name} = (one: ${name}) => one === ${name}.On;\n`;

describe("--test", () => {
  const project = (whenMigrated) =>
    commit(
      createProject({
        ".gitignore": "started\n",
        "src/a.ts": declare("Light"),
        "src/b.ts": declare("Mode"),
        "test.cjs": `const fs = require("node:fs");\nif (!fs.readFileSync("src/b.ts", "utf8").includes("enum")) { ${whenMigrated} }`,
      }),
    );
  const HANGS = 'fs.writeFileSync("started", String(process.pid)); setTimeout(() => {}, 60000);';

  test.each([
    ['console.log("Mode is gone"); process.exit(1);', [], "Mode is gone"],
    [HANGS, ["--test-timeout", "2"], "stopped after 2 s"],
  ])("keeps the ADT that fails: %s", async (script, args, said) => {
    const dir = project(script);
    const { status, stderr } = await command(dir, "migrate", "--test", "node test.cjs", ...args);
    expect([status, stderr]).toEqual([0, expect.stringMatching(new RegExp(`Mode.*\\n +tests-failed[^]*${said}`))]);
    const files = readFiles(dir);
    expect([
      files["src/a.ts"].includes("enum"),
      files["src/b.ts"],
      Object.keys(files).filter((name) => name.includes("sealify")),
    ]).toEqual([false, declare("Mode"), []]);
  });

  test.each([
    [["--test", "node missing.cjs"], /fails before the migration/],
    [["--test", "node test.cjs", "--dry-run"], /cannot go with --dry-run/],
  ])("refuses %j", async (args, message) => {
    expect(await command(project(""), "migrate", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });

  test.each(["> 1", "=== 2"])("blames no ADT for tests that fail when their count is %s", async (when) => {
    const dir = project("");
    writeFiles(dir, {
      "count.cjs": `const fs = require("node:fs");
        fs.appendFileSync(".git/runs", "x");
        process.exit(fs.statSync(".git/runs").size ${when} ? 1 : 0);`,
    });
    const before = readFiles(dir);
    expect(await command(dir, "migrate", "--test", "node count.cjs")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("both passed and failed on the same code"),
    });
    expect(readFiles(dir)).toEqual(before);
  });

  test.each(["SIGINT", "SIGKILL"])("loses nothing to %s", async (signal) => {
    const dir = project(HANGS);
    const before = readFiles(dir);
    const child = spawn(process.execPath, [BIN, "migrate", "--test", "node test.cjs"], { cwd: dir, stdio: "ignore" });
    const pid = await vi.waitUntil(
      () => fs.existsSync(path.join(dir, "started")) && fs.readFileSync(path.join(dir, "started"), "utf8"),
      { timeout: 60_000 },
    );
    child.kill(signal);
    await once(child, "exit");
    if (signal === "SIGKILL") process.kill(Number(pid));
    expect((await command(dir, "recover")).stderr).toContain(
      signal === "SIGKILL" ? "back as they were" : "No run was interrupted",
    );
    expect(readFiles(dir)).toEqual({ ...before, started: pid });
  });

  test("bisection finds each culprit, also of a pair, in few attempts", async () => {
    const items = Array.from({ length: 64 }, (_, at) => at);
    let attempts = 0;
    const guilty = await findGuilty(items, async (leftOut, known) => {
      const has = (item) => !leftOut.includes(item) && !known.has(item);
      attempts++;
      return has(40) || (has(3) && has(9)) ? "red" : undefined;
    });
    expect([[...guilty.keys()], attempts <= 15]).toEqual([[9, 40], true]);
  });
});

test.each(["format 1", "format 2"])("check finds what later code gets wrong, in %s", async (format) => {
  const stored = Object.entries(readFiles(path.join(REPOSITORY, "fixtures/format-1"))).map(([name, text]) => [
    `src/${name}`,
    text,
  ]);
  const dir = createProject(format === "format 1" ? Object.fromEntries(stored) : { "src/plan.ts": declare("Plan") });
  if (format === "format 2") migrateOnce(dir);
  writeFiles(dir, {
    "src/later.ts": `import { Plan } from "./plan";
interface Account { plan: Plan }
export const read = (text: string): Account[] => { const data = JSON.parse(text); return data; };
export const copy = (account: Account) => structuredClone({ account });
export const word = ({ plan }: Account) => (plan ? "paid" : "free");
export const isCode = ({ plan }: Account) => typeof plan === "number";
export const fine = (plan: Plan | undefined, text: string) => [plan ? 1 : 0, Plan.from(JSON.parse(text)), JSON.parse(text) as { n: 1 }];`,
  });
  expect(check({ cwd: dir }).map(({ id, location }) => `${location.line} ${id}`)).toEqual([
    "3 unrevived-data",
    "4 cloned-case",
    "5 truthy-case",
    "6 typeof-case",
  ]);
  expect(await command(dir, "check")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("src/later.ts:5:45 truthy-case"),
  });
  expect(await command(dir, "check", "--json", "src/plan.ts")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('"findings": []'),
  });
});

describe("a ts-morph project", () => {
  const MAIN = 'import { Light, isLight } from "./light";\nconsole.log(isLight(Light.On), Light.On);\n';

  test.each(["/", "/app/src/"])("in memory, at %s", async (folder) => {
    const project = new Project({ useInMemoryFileSystem: true, compilerOptions: { strict: true } });
    project.createSourceFile(`${folder}light.ts`, declare("Light"));
    project.createSourceFile(`${folder}main.ts`, MAIN);
    expect(scan(project).candidates).toMatchObject([{ name: "Light", status: "sealed" }]);
    apply(plan(project));
    const files = Object.fromEntries(
      project.getSourceFiles().map((file) => [`src/${file.getBaseName()}`, file.getFullText()]),
    );
    expect([files["src/main.ts"], plan({ project }).changes]).toEqual([expect.stringContaining("Light.On.value"), []]);
    expect(await execute(createProject(files))).toMatchObject({ errors: [], output: ["true 1"] });
  });

  test("with unsaved edits", async () => {
    const dir = commit(createProject({ "src/light.ts": "export {};\n" }));
    const before = readFiles(dir);
    const project = new Project({ tsConfigFilePath: path.join(dir, "tsconfig.json") });
    project.getSourceFileOrThrow("light.ts").replaceWithText(declare("Light"));
    project.createSourceFile(path.join(dir, "src/main.ts"), MAIN);
    apply(plan(project));
    expect(readFiles(dir)).toEqual(before);
    project.saveSync();
    expect(readFiles(dir)["src/light.ts"]).toContain("class LightCase");
    expect(await execute(dir)).toMatchObject({ errors: [], output: ["true 1"] });
  });
});
