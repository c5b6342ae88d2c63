import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { apply, plan, recover } from "../dist/src/api.js";
import { writeOnTrial } from "../dist/src/write/transaction.js";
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

test.each(["with hashes", "of release 0.1"])("recover keeps later edits, by a journal %s", async (format) => {
  const dir = createProject({ ...FILES, "src/light.ts.sealify-original": "from another time" });
  const before = readFiles(dir);
  writeOnTrial(dir, plan({ cwd: dir }).changes);
  const journal = `${dir}/.sealify-journal.json`;
  if (format === "of release 0.1") {
    const { mtimeMs } = fs.statSync(journal);
    fs.writeFileSync(journal, fs.readFileSync(journal, "utf8").replace(/,"written":"\w+"/g, ""));
    fs.utimesSync(journal, new Date(mtimeMs - 1), new Date(mtimeMs - 1));
  }
  const mine = { "src/light.ts": "// my light", "src/sealed.ts": "// my support" };
  writeFiles(dir, mine);
  for (const name of Object.keys(mine)) fs.utimesSync(`${dir}/${name}`, new Date(), new Date(Date.now() + 1000));
  expect(await command(dir, "recover")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/src\/light\.ts: .* src\/light\.ts\.sealify-original-2\.\n +src\/sealed\.ts: /),
  });
  expect(readFiles(dir)).toEqual({ ...before, ...mine, "src/light.ts.sealify-original-2": FILES["src/light.ts"] });
});

test("each edit during a trial is saved, and a stray backup is not overwritten", () => {
  const dir = createProject(FILES);
  const [before, { changes }] = [readFiles(dir), plan({ cwd: dir })];
  for (const text of ["first", "second"]) {
    const trial = writeOnTrial(dir, changes);
    writeFiles(dir, { "src/main.ts": text });
    trial.undo();
  }
  expect(readFiles(dir)).toEqual({
    ...before,
    "src/main.ts.sealify-edited": "first",
    "src/main.ts.sealify-edited-2": "second",
  });
  writeFiles(dir, { "src/main.ts.sealify-old": "stray" });
  expect(() => writeOnTrial(dir, changes)).toThrow("src/main.ts.sealify-old is left from an earlier run");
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
