import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { plan, toPatch } from "../dist/src/api.js";
import { cleanUpAfterEach, migrateAndCompare, migrateOnce, reasonsOf } from "./support/migrate.js";
import { REPOSITORY, commit, createProject, git, readFiles, run, writeFiles } from "./support/project.js";

cleanUpAfterEach();

const json = JSON.stringify;
const tsc = (dir, compiler, ...args) =>
  run(dir, process.execPath, [path.join(REPOSITORY, "node_modules", compiler, "bin/tsc"), ...args]);
const LIGHT = "export enum Light { Red, Green }\nexport const code = (light: Light): number => light + 1;\n";

describe("a workspace with project references", () => {
  const options = {
    composite: true,
    strict: true,
    module: "nodenext",
    target: "es2022",
    lib: ["es2022", "dom"],
    types: [],
    skipLibCheck: true,
    rootDir: "src",
    outDir: "dist",
  };
  function workspace(manifest) {
    const dir = createProject({
      "package.json": json({ private: true, workspaces: ["packages/*"] }),
      ".gitignore": "node_modules\ndist\n*.tsbuildinfo\n",
      "tsconfig.json":
        '{\n  // a solution\n  "files": [], "references": [{ "path": "packages/core" }, { "path": "packages/app" }],\n}',
      "src/globals.d.ts": undefined,
      "node_modules/shared-config/tsconfig.json": json({ compilerOptions: { strict: true } }),
      "packages/core/package.json": json({
        name: "core",
        type: "module",
        exports: { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" } },
        ...manifest,
      }),
      "packages/core/tsconfig.json": json({ extends: "shared-config/tsconfig.json", compilerOptions: options }),
      "packages/core/src/index.ts":
        'export { Light, code } from "./light.js";\nexport type { Side, Lamp } from "./side.js";\n',
      "packages/core/src/light.ts": LIGHT,
      "packages/core/src/side.ts": 'export type Side = "l" | "r";\nexport interface Lamp { side: Side }\n',
      "packages/app/package.json": json({ name: "app", private: true, type: "module" }),
      "packages/app/tsconfig.json": json({ compilerOptions: options, references: [{ path: "../core" }] }),
      "packages/app/src/main.ts":
        'import { Light, code, type Lamp, type Side } from "core";\nconst isLeft = (side: Side) => side === "l";\nconst lamp: Lamp = JSON.parse(\'{"side":"l"}\');\nconsole.log(code(1), Light.Green, isLeft("r"), isLeft(lamp.side), lamp);\n',
    });
    fs.symlinkSync("../packages/core", path.join(dir, "node_modules/core"));
    return commit(dir);
  }
  function build(dir, project = ".") {
    expect(tsc(dir, "typescript", "--build", project).stdout).toBe("");
    return run(dir, process.execPath, ["packages/app/dist/main.js"]).stdout;
  }

  test.each([true, false])("migrates a private package with its users (built before: %s)", (isBuilt) => {
    const dir = workspace({ private: true });
    if (isBuilt) build(dir);
    expect(migrateOnce(dir).candidates.map(({ status }) => status)).toEqual(["sealed", "sealed"]);
    expect(build(dir)).toBe("2 1 false true { side: 'l' }\n");
    expect(plan({ cwd: dir }).changes).toEqual([]);
  });

  test("keeps what a published package exports, unless --public", () => {
    const dir = workspace({ version: "1.0.0" });
    expect(reasonsOf(plan({ cwd: dir }).report)).toEqual({ Light: ["public-api"], Side: ["public-api"] });
    expect(reasonsOf(plan({ cwd: dir, public: true }).report)).toEqual({});
  });

  test.each([
    ["pnpm", {}, "packages:\r\n  # ours\r\n  - 'packages/*'\r\n  - '!**/test/**'\r\n"],
    ["pnpm, on one line", {}, 'packages: ["packages/*"]\n'],
    ["yarn", { workspaces: { packages: ["packages/*"] } }, undefined],
  ])("under %s, with the link inside the user's folder and no root config", (_, manifest, yaml) => {
    const dir = workspace({ private: true });
    writeFiles(dir, { "package.json": json({ private: true, ...manifest }), "pnpm-workspace.yaml": yaml });
    for (const name of ["tsconfig.json", "node_modules/core"]) fs.rmSync(path.join(dir, name));
    fs.mkdirSync(path.join(dir, "packages/app/node_modules"));
    fs.symlinkSync("../../core", path.join(dir, "packages/app/node_modules/core"));
    migrateOnce(path.join(dir, "packages/core"));
    expect(build(dir, "packages/app")).toBe("2 1 false true { side: 'l' }\n");
    expect(migrateOnce(dir).candidates.map(({ status }) => status)).toEqual(["sealed", "sealed"]);
    expect(build(dir, "packages/app")).toBe("2 1 false true { side: 'l' }\n");
    expect(plan({ cwd: dir }).changes).toEqual([]);
  });

  test("a run inside one package leaves its siblings as they are", () => {
    const dir = workspace({ private: true });
    migrateOnce(path.join(dir, "packages/core"));
    expect(git(dir, "status", "--porcelain", "packages/app").stdout).toBe("");
    expect(build(dir)).toBe("2 1 false true { side: 'l' }\n");
  });
});

test.each(["typescript-4", "typescript-5", "typescript-6", "typescript"])(
  "the output compiles on %s, under the strictest options and ES2017",
  (compiler) => {
    const strictest = {
      target: "es2017",
      lib: ["es2017"],
      module: "nodenext",
      declaration: true,
      noEmit: false,
      outDir: "out",
      rootDir: "src",
      noUnusedLocals: true,
      noUnusedParameters: true,
      noImplicitOverride: true,
      noImplicitReturns: true,
      noUncheckedIndexedAccess: true,
      exactOptionalPropertyTypes: true,
      noPropertyAccessFromIndexSignature: true,
    };
    const dir = createProject(
      {
        "src/light.mts": LIGHT,
        "src/old.cts": "enum Old { A, B }\nexport const old = (value: Old): number => value + Old.B;\n",
        "src/main.ts": `import { Light, code } from "./light.mjs";
export enum Bits { A = 1 << 0, B = 1 << 1 }
export type Tree<T> = { kind: "leaf"; value: T; light?: Light } | { kind: "node"; items: Tree<T>[] };
export const both = (bits: Bits): Bits => bits | Bits.B;
export const size = (tree: Tree<string>): number => (tree.kind === "leaf" ? code(tree.light ?? Light.Red) : tree.items.length);
console.log(size(JSON.parse('{"kind":"leaf","value":"v","light":1}')), size({ kind: "node", items: [] }), both(Bits.A));
`,
      },
      strictest,
    );
    expect(migrateOnce(dir).candidates.map(({ status }) => status)).toEqual(["sealed", "sealed", "sealed", "sealed"]);
    expect(tsc(dir, compiler).stdout).toBe("");
    expect(run(dir, process.execPath, ["out/main.js"]).stdout).toBe("2 0 3\n");
  },
);

test("a project on TypeScript 5 is not strict unless it says so", () => {
  const files = {
    "tsconfig.json": json({ compilerOptions: { target: "es2020", module: "commonjs" } }),
    "src/globals.d.ts": undefined,
    "src/main.ts": LIGHT,
  };
  const patchOn = (version) =>
    String(
      toPatch(
        plan({ cwd: createProject({ ...files, "package.json": json({ devDependencies: { typescript: version } }) }) }),
      ),
    );
  expect(patchOn("^5.0.4")).toContain("Light.toWire(light) + 1");
  expect(patchOn("^6.0.0")).toContain("light.value + 1");
});

test("a package whose TypeScript could not compile the result is left alone", () => {
  const keptOn = (typescript) => {
    const cwd = createProject({ "package.json": json({ devDependencies: { typescript } }), "src/main.ts": LIGHT });
    return reasonsOf(plan({ cwd }).report);
  };
  expect(keptOn("~4.8.4")).toEqual({ Light: ["old-compiler"] });
  expect(keptOn("^4.9.5")).toEqual({});
});

test.each([
  ["@app/", { baseUrl: "src", paths: { "@app/*": ["*"] } }],
  ["src/", { baseUrl: "." }],
])("a project whose imports never climb goes on with %s", (prefix, options) => {
  const dir = createProject(
    { "src/model/light.ts": LIGHT, "src/main.ts": `import { code } from "${prefix}model/light";\ncode(1);\n` },
    { ...options, ignoreDeprecations: "6.0" },
  );
  migrateOnce(dir);
  expect(readFiles(dir)["src/model/light.ts"]).toContain(`from "${prefix}sealed"`);
});

test("a file in two configs is edited once, and paths are followed", () => {
  const dir = createProject(
    {
      "tsconfig.test.json": json({ extends: "./tsconfig.json", include: ["src", "test"] }),
      "src/light.ts": LIGHT,
      "test/a.ts": 'import { code } from "@/light";\ncode(1);\n',
    },
    { paths: { "@/*": ["./src/*"] } },
  );
  migrateOnce(dir);
  expect(readFiles(dir)["test/a.ts"]).toBe('import { code, Light } from "@/light";\ncode(Light.Green);\n');
});

test.each([
  ["syntax-error", { "src/broken.ts": 'import { Light } from "./light";\nconst = ;' }],
  ["unseen-importer", { "src/a.svelte": '<script>export { Light } from "./light.js"</script>' }],
  ["unseen-importer", { "tools/a.js": 'const all = require("../src/light");' }],
  [
    "unseen-importer",
    {
      "src/c.ts":
        'import { Light } from "./light";\ndeclare const Component: any;\n@Component({ template: "{{ Light[0] }}" })\nexport class C { Light = Light; }',
    },
  ],
  ["generated", { "src/gen.ts": '// @generated\nimport { Light } from "./light";\nexport const a = Light.Red;' }],
  [
    "generated",
    { ".gitignore": "src/local.ts\n", "src/local.ts": 'import { Light } from "./light";\nexport const a = Light.Red;' },
  ],
])("an enum is kept as %s", (reason, files) => {
  const { report, changes } = plan({ cwd: commit(createProject({ "src/light.ts": LIGHT, ...files })) });
  expect([reasonsOf(report).Light, changes]).toEqual([[reason], []]);
});

test("a link that leads outside the root is never edited", () => {
  const [dir, outside] = [createProject({}), createProject({ "src/light.ts": LIGHT })];
  fs.symlinkSync(path.join(outside, "src/light.ts"), path.join(dir, "src/light.ts"));
  expect(plan({ cwd: dir }).changes).toEqual([]);
});

test("a missing dependency is named and gets plain values, and an old type error stops nothing", () => {
  const dir = createProject(
    `import { send } from "not-installed";\n${LIGHT}export const f = (light: Light) => send(light);\nexport const wrong: string = 1;\n`,
  );
  expect(migrateOnce(dir).warnings).toEqual(["Not installed, and treated as unknown code: not-installed."]);
  expect(readFiles(dir)["src/main.ts"]).toContain("send(light.value)");
});

test.each([
  ["UTF-8 with a mark", (text) => Buffer.from(`\uFEFF${text}`)],
  ["UTF-16 LE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16 BE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
])("a file in %s is migrated in that encoding, also by the patch", (_, encode) => {
  const source = `// Größe\n${LIGHT}`;
  const [plain, dir] = [createProject(source), commit(createProject({ "src/main.ts": encode(source) }))];
  migrateOnce(plain);
  expect(run(dir, "git", ["apply"], { input: toPatch(plan({ cwd: dir })) }).status).toBe(0);
  expect(fs.readFileSync(path.join(dir, "src/main.ts"))).toEqual(encode(readFiles(plain)["src/main.ts"]));
});

test("new code follows the file's quotes, indentation, semicolons and line ends", async () => {
  const { files } = await migrateAndCompare(
    "#!/usr/bin/env node\r\n'use strict'\r\n\r\nenum Way {\r\n\tUp = 'up',\r\n\tDown = 'down',\r\n}\r\nconst f = (way: Way) => way.length\r\nconsole.log(f(Way.Up))\r\n",
  );
  expect(files["src/main.ts"]).toMatch(
    /^#!.*\r\n'use strict'\r\n\r\nimport \{.*\} from '\.\/sealed\.js'\r\n[^]*\r\n\tUp: 'up',\r\n/,
  );
  for (const name of ["src/main.ts", "src/sealed.ts"])
    expect(files[name]).not.toMatch(/[^\r]\n|^ {2}|^(const|import) .*;\r$/m);
});
