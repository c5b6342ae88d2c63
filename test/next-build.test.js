// A real build of a Next.js application, before and after. Installing it needs the npm registry.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { cleanUpAfterEach, migrateOnce, reasonsOf } from "./support/migrate.js";
import { REPOSITORY, createProject, readFiles, run } from "./support/project.js";

cleanUpAfterEach();

const PAGES = ["app/index", "app/hubs/north", "app/hubs/south", "app/order", "pages/old"];

/** What the build renders: the text of each page, and the reply of the route. */
function build(dir) {
  const { status, stdout, stderr } = run(dir, process.execPath, ["node_modules/next/dist/bin/next", "build"], {
    env: { NEXT_TELEMETRY_DISABLED: "1", NODE_ENV: "production" },
    timeout: 400_000,
  });
  expect(status, stdout + stderr).toBe(0);
  const read = (name) => fs.readFileSync(path.join(dir, ".next/server", name), "utf8");
  const textOf = (page) => /<main>.*<\/main>/s.exec(read(`${page}.html`))[0].replace(/(<[^>]*>)+/g, "|");
  const rendered = [...PAGES.map(textOf), read("app/health.body")];
  fs.rmSync(path.join(dir, ".next"), { recursive: true });
  return rendered;
}

test("a Next.js application builds and renders as before", { timeout: 1_500_000 }, () => {
  const dir = createProject({
    ...readFiles(path.join(REPOSITORY, "fixtures/next-app")),
    "src/globals.d.ts": undefined,
  });
  const flags = ["--ignore-scripts", "--no-package-lock", "--no-audit", "--no-fund", "--prefer-offline"];
  const { status, stderr } = run(dir, "npm", ["install", ...flags], { timeout: 600_000 });
  expect(status, stderr).toBe(0);
  const before = build(dir);
  expect(before[0]).toBe("|3|full|bay 4 in 1|Elm in 1|");

  const kept = reasonsOf(migrateOnce(dir));
  expect(build(dir)).toEqual(before);
  // Every slot of these two crosses to the client or comes from a cache.
  expect(kept).toEqual({ Stop: ["mostly-wire"], Quote: ["mostly-wire"] });
});
