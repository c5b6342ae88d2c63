import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = path.join(REPOSITORY, "dist/src/cli/bin.js");

const OPTIONS = { strict: true, target: "es2022", module: "preserve", lib: ["es2022"], types: [], skipLibCheck: true };
const GLOBALS = `declare const console: { log(...values: unknown[]): void };
declare function structuredClone<T>(value: T): T;
`;

const made = [];
export function removeProjects() {
  for (const dir of made.splice(0)) fs.rmSync(dir, { recursive: true, force: true });
}

/** A project in a temporary folder. A string stands for `src/main.ts`. */
export function createProject(files, compilerOptions = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "sealify-test-")));
  made.push(dir);
  const hasOwnGlobals = compilerOptions.lib?.includes("dom") || compilerOptions.types?.includes("node");
  writeFiles(dir, {
    "package.json": JSON.stringify({ private: true, type: "module" }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { ...OPTIONS, moduleDetection: "force", ...compilerOptions },
      include: ["src"],
    }),
    "src/globals.d.ts": hasOwnGlobals ? undefined : GLOBALS,
    ...(typeof files === "string" ? { "src/main.ts": files } : files),
  });
  return dir;
}

export function writeFiles(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    if (content === undefined) continue;
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), content);
  }
}

export function readFiles(dir, encoding = "utf8") {
  const inside = (folder) =>
    fs.readdirSync(path.join(dir, folder), { withFileTypes: true }).flatMap((entry) => {
      const name = path.posix.join(folder, entry.name);
      if (/^(\.git|node_modules)$/.test(entry.name)) return [];
      return entry.isDirectory()
        ? inside(name)
        : entry.isFile()
          ? [[name, fs.readFileSync(path.join(dir, name), encoding)]]
          : [];
    });
  return Object.fromEntries(inside("").toSorted(([a], [b]) => (a < b ? -1 : 1)));
}

export function run(cwd, command, args, options = {}) {
  return spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
    env: { ...process.env, NO_COLOR: "1", ...options.env },
  });
}

export function sealify(cwd, ...args) {
  return run(cwd, process.execPath, [BIN, ...args]);
}

export function git(cwd, ...args) {
  return run(cwd, "git", [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "core.autocrlf=false",
    ...args,
  ]);
}

export function commit(dir) {
  if (!fs.existsSync(path.join(dir, ".git"))) git(dir, "init", "--quiet", "--initial-branch=main");
  git(dir, "add", "--all");
  git(dir, "commit", "--quiet", "--allow-empty", "--message=step");
  return dir;
}

/** Lets a test project import this repository's own development packages. */
export function linkPackages(dir) {
  fs.symlinkSync(path.join(REPOSITORY, "node_modules"), path.join(dir, "node_modules"), "junction");
  return dir;
}
