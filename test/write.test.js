import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { apply, plan, recover } from "../dist/src/api.js";
import { command } from "./support/command.js";
import { cleanUpAfterEach } from "./support/migrate.js";
import { BIN, createProject, readFiles, run, writeFiles } from "./support/project.js";

cleanUpAfterEach();
afterEach(() => vi.restoreAllMocks());

const FILES = {
  "src/light.ts": "export enum Light { Red, Green }\n",
  "src/main.ts": 'import { Light } from "./light";\nexport const f = (light: Light) => light + 1;\n',
};

test.each(["writeFileSync", "renameSync", "chmodSync"])(
  "a failure at each %s leaves the tree unchanged",
  (operation) => {
    const dir = createProject(FILES);
    const [before, planned, real] = [readFiles(dir), plan({ cwd: dir }), fs[operation]];
    let failures = 0;
    for (let hasFailed = true; hasFailed;) {
      let calls = 0;
      vi.spyOn(fs, operation).mockImplementation((...args) => {
        if (calls++ === failures) throw new Error("disk full");
        return real(...args);
      });
      try {
        apply(planned);
        hasFailed = false;
      } catch (error) {
        expect(error.message).toMatch(/^Cannot write .*disk full\. Nothing was changed\.$/);
        expect(readFiles(dir)).toEqual(before);
        failures++;
      }
    }
    expect(failures).toBeGreaterThan(1);
    expect(Object.keys(readFiles(dir))).toEqual([...Object.keys(before), "src/sealed.ts"].toSorted());
  },
);

/** Runs the command, which sends itself a signal after its fourth rename. */
function interrupted(dir, signal) {
  const hook = `import fs from "node:fs"; const real = fs.renameSync; let calls = 0;
    fs.renameSync = (...args) => { real(...args); if (++calls === 4) process.kill(process.pid, "${signal}"); };`;
  return run(dir, process.execPath, ["--import", `data:text/javascript,${encodeURIComponent(hook)}`, BIN, "migrate"]);
}

test("a run that was killed mid-write is noticed, and can be undone", async () => {
  const dir = createProject(FILES);
  const before = readFiles(dir);
  expect(interrupted(dir, "SIGKILL").signal).toBe("SIGKILL");
  expect(readFiles(dir)).not.toEqual(before);
  expect(await command(dir, "migrate")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("sealify recover"),
  });
  expect(recover({ cwd: dir })).toBe("restored");
  expect(readFiles(dir)).toEqual(before);
});

test("Ctrl-C during the write waits for it", () => {
  const [dir, other] = [createProject(FILES), createProject(FILES)];
  interrupted(dir, "SIGINT");
  apply(plan({ cwd: other }));
  expect(readFiles(dir)).toEqual(readFiles(other));
});

test("a file that changed since the plan is not overwritten", () => {
  const dir = createProject(FILES);
  const planned = plan({ cwd: dir });
  writeFiles(dir, { "src/main.ts": "// mine" });
  expect(() => apply(planned)).toThrow("src/main.ts changed while sealify was working");
  expect(readFiles(dir)["src/light.ts"]).toBe(FILES["src/light.ts"]);
});
