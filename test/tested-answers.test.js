// `--test` and `--ask`, which settle questions by running the tests and by asking.
import fs from "node:fs";
import path from "node:path";
import { PassThrough } from "node:stream";
import { afterEach, describe, expect, test, vi } from "vitest";
import { command } from "./support/command.js";
import { USES_MODEL, installed, threeDoubts, withDepot } from "./support/depot.js";
import { cleanUpAfterEach } from "./support/migrate.js";
import { createProject, readFiles } from "./support/project.js";

cleanUpAfterEach();

const CONFIG = "sealify.config.json";
const configOf = (dir) => JSON.parse(readFiles(dir)[CONFIG]);

/** A test command that counts its runs, and fails while the config's `carriers` has one of `wrong`. */
function judge(wrong) {
  return {
    "node_modules/judge.cjs": `const fs = require("node:fs");
fs.appendFileSync("node_modules/runs", "x");
const { carriers = [] } = fs.existsSync("${CONFIG}") ? JSON.parse(fs.readFileSync("${CONFIG}", "utf8")) : {};
process.exit(carriers.some((one) => ${JSON.stringify(wrong)}.includes(one)) ? 1 : 0);
`,
  };
}
const JUDGE = `"${process.execPath}" node_modules/judge.cjs`;
const runsIn = (dir) => fs.readFileSync(path.join(dir, "node_modules/runs"), "utf8").length;

describe("--test", () => {
  test("withdraws one wrong answer of many in few runs, and drops no ADT", async () => {
    const ids = Array.from({ length: 32 }, (_, index) => index);
    const types = ids.map((id) => `export declare function pass${id}<T>(value: T): T;\n`).join("");
    const uses = ids.map(
      (id) => `interface Box${id} { stage: Stage }
const box${id}: Box${id} = { stage: Stage.Sent };
label(relay.pass${id}(box${id}).stage);
`,
    );
    const dir = createProject(
      withDepot(`import * as relay from "relay";\n${uses.join("")}`, {
        ...installed("relay", types, ""),
        ...judge(["relay#pass21"]),
      }),
    );
    const { status, stderr } = await command(dir, "migrate", "--assume", "--test", JUDGE);
    expect(status).toBe(0);
    expect(stderr).toContain("The tests fail with relay#pass21 under `carriers`");
    expect(stderr).not.toContain("Nothing but the compiler");
    expect([configOf(dir).opaque, configOf(dir).carriers.length]).toEqual([["relay#pass21"], 31]);
    expect(readFiles(dir)["src/main.ts"].match(/stage: Stage\.Value/g)).toHaveLength(1);
    // A failure is run twice, and six more runs stand around the search.
    expect(runsIn(dir)).toBeLessThanOrEqual(2 * Math.log2(ids.length) + 6);

    const files = readFiles(dir);
    await command(dir, "migrate", "--assume", "--test", JUDGE);
    expect(readFiles(dir)).toEqual(files);
  });

  test("keeps no answer that was only needed together with the wrong one", async () => {
    const dir = createProject(threeDoubts(judge(["depot#Shelf"])));
    const { stderr } = await command(dir, "migrate", "--assume", "--test", JUDGE);
    expect(configOf(dir)).toEqual({ opaque: ["depot#Shelf"] });
    expect(stderr).toContain("The same slots need depot#audit, depot#load");
  });

  test("takes by itself the answers whose places are all in tests", async () => {
    const spec = `${USES_MODEL}import { audit } from "depot";\naudit("seen", parcel);\n`;
    const main = `import { logger } from "depot";
interface Crate { stage: Stage }
const crate: Crate = { stage: Stage.Lost };
console.log(label(crate.stage), logger.info(crate));
show(parcel);
`;
    const dir = createProject(withDepot(main, { "src/parcel.test.ts": spec, ...judge([]) }));
    const { stderr } = await command(dir, "migrate", "--test", JUDGE);
    expect(configOf(dir)).toEqual({ sinks: ["depot#audit"] });
    expect(stderr).toMatch(/asks +Does `logger.info`/);
  });
});

describe("--ask", () => {
  const { isTTY } = process.stderr;
  afterEach(() => void (process.stderr.isTTY = isTTY));

  /** Runs on a terminal at which `keys` are typed, and then nothing more. */
  function asked(dir, keys, ...args) {
    const input = Object.assign(new PassThrough(), { isTTY: true });
    vi.spyOn(process, "stdin", "get").mockReturnValue(input.end(keys));
    process.stderr.isTTY = true;
    return command(dir, "migrate", "--ask", ...args);
  }

  test("needs a terminal", async () => {
    const { status, stderr } = await command(createProject(threeDoubts()), "migrate", "--ask");
    expect([status, stderr]).toEqual([2, expect.stringContaining("--ask needs a terminal")]);
  });

  test("stores a yes and a no, and nothing for a skip", async () => {
    const dir = createProject(threeDoubts());
    expect((await asked(dir, "what\ry\rn\rs\r")).status).toBe(0);
    expect(configOf(dir)).toEqual({ carriers: ["depot#Shelf"], opaque: ["depot#audit"] });
  });

  test("a yes to all is --assume", async () => {
    const [dir, other] = [createProject(threeDoubts()), createProject(threeDoubts())];
    await command(other, "migrate", "--assume");
    await asked(dir, "a\r");
    expect(readFiles(dir)).toEqual(readFiles(other));
  });

  test.each([
    ["Ctrl-C", "y\r\u0003"],
    ["the end of input", "y\r"],
  ])("writes nothing after %s", async (_, keys) => {
    const dir = createProject(threeDoubts());
    const files = readFiles(dir);
    const { status, stderr } = await asked(dir, keys);
    expect([status, stderr, readFiles(dir)]).toEqual([2, expect.stringContaining("Nothing was changed"), files]);
  });
});
