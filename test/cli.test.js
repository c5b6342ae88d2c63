import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { command } from "./support/command.js";
import { cleanUpAfterEach } from "./support/migrate.js";
import { BIN, commit, createProject, git, readFiles, run, sealify, writeFiles } from "./support/project.js";

cleanUpAfterEach();

const MAIN = `export enum Fault { IoSlow, IoGone, Other }
export interface Log { fault: Fault }
export const isSlow = (fault: Fault): boolean => fault === Fault.IoSlow;
export const leak = (log: Log): any => log;
export const read = (text: string) => isSlow(JSON.parse(text));
export enum Unused { A, B }
`;
const repository = (files) => commit(createProject({ "src/main.ts": MAIN, ...files }));

test("a dry run writes nothing, and its patch has the real run's effect", () => {
  const dir = repository({
    "src/ünï code/a b.ts": 'import { Fault } from "../main";\r\nexport const n = (fault: Fault) => fault + 1;',
  });
  const before = readFiles(dir);
  const { stdout, stderr, status } = sealify(path.join(dir, "src"), "migrate", "--dry-run");
  expect([status, readFiles(dir)]).toEqual([0, before]);
  expect(stderr).toMatch(/sealed +Fault[^]*kept +mostly-wire: Unused\s+src\/main.ts:6:1/);
  expect(run(dir, "git", ["apply"], { input: stdout }).status).toBe(0);
  const patched = readFiles(dir);
  git(dir, "stash", "--include-untracked");
  expect(sealify(dir, "migrate", "--report", "pr.md").status).toBe(0);
  const { "pr.md": report, ...written } = readFiles(dir);
  expect(written).toEqual(patched);
  expect(report).toMatch(/```mermaid[^]*## Boundaries[^]*## Kept/);
});

test("scan draws the tree, explains wire slots, and with --check fails while work is left", async () => {
  const dir = repository();
  const { stdout, status } = await command(dir, "scan", "--check");
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /├─ Io \(prefix: Io\)[^]*wire: Log.fault \(src\/main.ts:2:31\)\n +unknown-code src\/main.ts:4:40[^]*in +src\/main.ts:5:46 JSON.parse/,
  );
  expect(JSON.parse((await command(dir, "migrate", "--json")).stdout).files).toContainEqual({
    path: "src/sealed.ts",
    change: "created",
  });
  const after = await command(dir, "scan", "--check", "--only", "Fault");
  expect([after.status, after.stdout]).toEqual([0, expect.stringContaining("100% src: 1 sealed, 0 to go")]);
});

test("init writes proposals that give the same migration", async () => {
  const dir = repository();
  const patch = (await command(dir, "migrate", "--dry-run")).stdout;
  expect((await command(dir, "init")).status).toBe(0);
  expect(JSON.parse(readFiles(dir)["sealify.config.json"]).adts).toEqual({
    Fault: { groups: { Io: ["IoSlow", "IoGone"] } },
  });
  expect((await command(dir, "migrate", "--dry-run")).stdout).toBe(patch);
});

describe("errors exit with 2, name the cause, and change nothing", () => {
  test.each([
    [["migrate", "--frobnicate"], {}, /unknown option '--frobnicate'/],
    [["migrate", "scr"], {}, /scr matches no file\. Did you mean "src"\?/],
    [["migrate", "--only", "Falt"], {}, /no candidate "Falt"\. Did you mean "Fault"\?/],
    [["migrate", "--from", "enum"], {}, /Did you mean "enums"\?/],
    [["migrate", "--project", "nowhere"], {}, /no tsconfig at nowhere/],
    [["migrate"], { "tsconfig.json": '{ "compilerOptions": { "strict": } }' }, /tsconfig\.json:1:\d+: /],
    [["migrate"], { "sealify.config.json": "{" }, /sealify\.config\.json is not valid JSON/],
    [["migrate"], { "src/main.ts": `${MAIN}// mine\n` }, /uncommitted changes in src\/main\.ts/],
    [
      ["migrate"],
      { "src/deep.ts": `export const n = ${"[".repeat(6000)}${"]".repeat(6000)};` },
      /src\/deep\.ts.*5000 levels/,
    ],
    [["migrate"], { "src/huge.ts": `//${"x".repeat(2 ** 24)}` }, /src\/huge\.ts is larger than 16 MiB/],
  ])("%j", async (args, files, message) => {
    const dir = repository();
    writeFiles(dir, files);
    const before = readFiles(dir);
    // Deep nesting needs the stack of the command's own worker.
    const { status, stderr } = await ("src/deep.ts" in files ? sealify : command)(dir, ...args);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/\n +at /);
    expect(readFiles(dir)).toEqual(before);
  });

  test("no tsconfig", async () => {
    const { status, stderr } = await command(repository({ "tsconfig.json": undefined }), "scan");
    expect([status, stderr]).toEqual([2, expect.stringContaining("No tsconfig.json")]);
  });
});

test("a name in --only that is kept exits with 1", async () => {
  expect(
    (
      await command(
        repository({ "src/a.vue": '<script>import * as all from "./main"</script>' }),
        "migrate",
        "--only",
        "Fault",
      )
    ).status,
  ).toBe(1);
});

test("outside git it warns and goes on, and keeps file modes", async () => {
  const dir = createProject(MAIN);
  fs.chmodSync(path.join(dir, "src/main.ts"), 0o750);
  const { status, stderr } = await command(dir, "migrate");
  expect([status, stderr]).toEqual([0, expect.stringContaining("not a git repository")]);
  expect(fs.statSync(path.join(dir, "src/main.ts")).mode & 0o777).toBe(0o750);
});

test("a closed pipe is no error, and control characters in names are shown, not obeyed", () => {
  const dir = repository({ "src/odd.ts": 'export type Odd = "\\u001b[31m" | "b";\nexport let odd: Odd;' });
  expect(sealify(dir, "scan").stdout).not.toContain("\u001b");
  const { stdout, stderr } = run(dir, "bash", [
    "-c",
    '"$0" "$1" migrate --dry-run | true; echo "${PIPESTATUS[0]}"',
    process.execPath,
    BIN,
  ]);
  expect([stdout, stderr]).toEqual(["0\n", expect.not.stringContaining("EPIPE")]);
});

test("--help does not load the compiler", () => {
  const dir = createProject({
    "src/main.ts": "export {};\n",
    "spy.cjs":
      'process.on("exit", () => Object.keys(require.cache).some((file) => file.includes("ts-morph")) && require("fs").writeSync(2, "compiler"));',
  });
  const loadsCompiler = (...args) =>
    run(dir, process.execPath, ["--require", "./spy.cjs", BIN, ...args]).stderr.includes("compiler");
  expect([loadsCompiler("--help"), loadsCompiler("scan")]).toEqual([false, true]);
});

test("--help has examples, and --version the version", () => {
  expect(sealify(".", "--help").stdout).toContain("sealify migrate --dry-run");
  expect(sealify(".", "--version").stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test("a 5,000-member enum and a chain of 2,000 + work", () => {
  const members = Array.from({ length: 5000 }, (_, index) => `M${index}`);
  const dir = createProject(
    `enum Big { ${members.join(", ")} }\nexport const f = (big: Big, n: number) => big${" + n".repeat(2000)};\nf(Big.M4999, 1);\n`,
  );
  const { candidates } = JSON.parse(sealify(dir, "migrate", "--json").stdout);
  expect(candidates).toMatchObject([{ name: "Big", status: "sealed" }]);
});
