// The package as users get it. Installing needs the npm registry.
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  REPOSITORY,
  commit,
  createProject,
  git,
  readFiles,
  removeProjects,
  run,
  sealify,
  writeFiles,
} from "./support/project.js";

const FILES = {
  ".gitignore": "node_modules\n",
  "src/kinds.ts": `export enum Light { Red, Green }
export const Role = { A: "a", B: "b" } as const;
export type Role = (typeof Role)[keyof typeof Role];
export type Side = "l" | "r";
export type Shape = { kind: "dot" } | { kind: "line"; length: number };
`,
  "src/view.tsx": 'import { Light } from "./kinds";\nexport const code = (light: Light) => light + Light.Green;\n',
  ...Object.fromEntries(
    ["a", "b", "c", "d"].map((name) => [
      `src/${name}.ts`,
      `import { Light, Role, type Shape, type Side } from "./kinds";
export const f = (light: Light, role: Role, side: Side, shape: Shape) => [light ? 1 : 0, role.length, side === "l", shape.kind];
f(Light.Red, Role.A, "r", { kind: "dot" });
`,
    ]),
  ),
};

function install(source) {
  const dir = createProject(FILES, { jsx: "preserve" });
  const { status, stderr } = run(
    dir,
    "npm",
    ["install", "--no-save", "--no-package-lock", "--no-audit", "--no-fund", "--prefer-offline", source],
    { timeout: 600_000 },
  );
  expect(status, stderr).toBe(0);
  return commit(dir);
}

function reset(dir) {
  git(dir, "reset", "--quiet", "--hard");
  git(dir, "clean", "--quiet", "-fd");
}

function byCommand(dir, ...args) {
  reset(dir);
  expect(sealify(dir, "migrate", "src", ...args).status).toBe(0);
  const files = readFiles(dir);
  reset(dir);
  return files;
}

afterAll(removeProjects);

test("installs from a git URL", { timeout: 900_000 }, () => {
  const clone = createProject({ "tsconfig.json": undefined, "src/globals.d.ts": undefined });
  const isSource = (file) => !/^(node_modules|dist|\.git)$/.test(path.relative(REPOSITORY, file));
  fs.cpSync(REPOSITORY, clone, { recursive: true, filter: isSource });
  const dir = install(`git+file://${commit(clone)}`);
  expect(run(dir, "npx", ["--no-install", "sealify", "migrate"]).stderr).toContain("4 ADTs");
});

describe("installed from npm pack", () => {
  let dir;
  const jscodeshift = (name, ...args) =>
    run(dir, process.execPath, [
      path.join(REPOSITORY, "node_modules/jscodeshift/bin/jscodeshift.js"),
      "-t",
      `node_modules/sealify/transforms/${name}.cjs`,
      "--extensions=ts",
      "src",
      ...args,
    ]);

  beforeAll(() => {
    // `npm pack` builds, which must not happen under the other tests.
    const copy = createProject({ "tsconfig.json": undefined, "src/globals.d.ts": undefined });
    for (const name of ["dist", "transforms", "sealify.schema.json"])
      fs.cpSync(path.join(REPOSITORY, name), path.join(copy, name), { recursive: true });
    const manifest = JSON.parse(fs.readFileSync(path.join(REPOSITORY, "package.json"), "utf8"));
    writeFiles(copy, { "package.json": JSON.stringify({ ...manifest, scripts: {} }) });
    dir = install(path.join(copy, run(copy, "npm", ["pack", "--silent"]).stdout.trim()));
  }, 900_000);

  test("it brings no compiler of its own into the project, and still has the fast one", () => {
    expect(["typescript", ".bin/tsc"].filter((name) => fs.existsSync(path.join(dir, "node_modules", name)))).toEqual(
      [],
    );
    const { stderr } = run(dir, "npx", ["--no-install", "sealify", "migrate", "--dry-run"], {
      env: { SEALIFY_DEBUG: "1" },
    });
    expect(stderr).toMatch(/^sealed /);
  });

  test.each([
    ["--dry-run=true", /^0 errors/m],
    ["--ignore-pattern=**/b.ts", /has to edit src\/b\.ts/],
  ])("jscodeshift with %s writes nothing", (flag, said) => {
    reset(dir);
    expect(jscodeshift("enums", flag, "--run-in-band").stdout).toMatch(said);
    expect(git(dir, "status", "--porcelain").stdout).toBe("");
  });

  test("the command and the API work", () => {
    const script =
      'import { apply, plan, scan } from "sealify"; const { length } = scan().candidates; apply(plan()); console.log(length, scan().files.length);';
    expect(run(dir, process.execPath, ["--input-type=module", "-e", script]).stdout).toBe("4 0\n");
    const byApi = readFiles(dir);
    reset(dir);
    expect(run(dir, "npx", ["--no-install", "sealify", "migrate"]).status).toBe(0);
    expect(readFiles(dir)).toEqual(byApi);
  });

  test.each(["enums", "constants", "literals", "variants", "all"])(
    "jscodeshift with %s.cjs equals the command",
    (name) => {
      const expected = byCommand(dir, ...(name === "all" ? [] : ["--from", name]));
      const { stdout } = jscodeshift(name, "--cpus=3");
      expect(stdout).toMatch(/^0 errors[^]*^[1-9] ok/m);
      expect(readFiles(dir)).toEqual(expected);
    },
  );

  test("--dry --print shows the result and writes nothing", () => {
    reset(dir);
    expect(jscodeshift("enums", "--dry", "--print", "--run-in-band").stdout).toContain('seal("Light"');
    expect(git(dir, "status", "--porcelain").stdout).toBe("");
  });

  test("a failure is an error of jscodeshift's", () => {
    reset(dir);
    writeFiles(dir, { "tsconfig.json": "{ broken" });
    const { status, stdout } = jscodeshift("enums", "--fail-on-error");
    expect([status, stdout]).toEqual([1, expect.stringContaining("sealify: tsconfig.json:1:")]);
  });
});
