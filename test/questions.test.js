import fs from "node:fs";
import path from "node:path";
import { Project } from "ts-morph";
import { describe, expect, test } from "vitest";
import { SealifyError, apply, plan, renderMarkdown, scan, toPatch } from "../dist/src/api.js";
import { command } from "./support/command.js";
import { USES_MODEL, answersIn, installed, threeDoubts, wireIn, withDepot } from "./support/depot.js";
import { execute } from "./support/execute.js";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";
import { REPOSITORY, commit, createProject, git, readFiles, run } from "./support/project.js";

cleanUpAfterEach();

const CONFIG = "sealify.config.json";
const THREE = ["carriers depot#Shelf", "sinks depot#audit", "sources depot#load"];
const ANSWERS = { sinks: ["depot#audit"], carriers: ["depot#Shelf"], sources: ["depot#load"] };
const configured = (config) => ({ [CONFIG]: JSON.stringify(config) });

describe("questions", () => {
  test("a default run asks, guesses nothing, and forecasts what --assume seals", () => {
    const cwd = createProject(threeDoubts());
    const { report, changes } = plan({ cwd });
    expect(answersIn(report.questions)).toEqual(THREE);
    expect(report.questions.find(({ answer }) => answer === "sinks")).toEqual({
      subject: "depot#audit",
      answer: "sinks",
      question: "Does `audit` of depot only read its arguments, without keeping or changing them?",
      places: [expect.objectContaining({ file: "src/audits.ts", line: 3 })],
      slots: ["Parcel.stage"],
    });
    expect(wireIn(report)).toEqual(["Parcel.stage"]);
    expect(report.candidates[0].wireSlots[0].causes.map(({ subject }) => subject).toSorted()).toEqual([
      "depot#Shelf",
      "depot#audit",
      "depot#load",
    ]);
    expect(changes.filter((change) => change.path.endsWith(CONFIG))).toEqual([]);
    expect(renderMarkdown(report)).toContain("of depot only read its arguments");

    const assumed = plan({ cwd, assume: true }).report;
    expect([answersIn(assumed.assumed), assumed.questions, wireIn(assumed)]).toEqual([THREE, [], []]);
    const [{ slots, conversions }] = assumed.candidates;
    expect(report.forecast).toEqual({ sealed: slots.sealed, conversions });
    expect(renderMarkdown(assumed)).toContain("## Assumed");
  });

  test("scan, migrate and init print them", async () => {
    const cwd = createProject(threeDoubts());
    for (const args of [["scan"], ["migrate", "--dry-run"], ["init"]]) {
      const { stdout, stderr } = await command(cwd, ...args);
      expect(stdout + stderr).toMatch(/asks +Does `audit` of depot[^]*A yes to 3 questions would seal 4 slots/);
    }
    expect(JSON.parse(readFiles(cwd)[CONFIG])).toMatchObject({ sinks: [], carriers: [], sources: [], opaque: [] });
  });

  test("one that gains nothing is not asked", () => {
    const cwd = createProject(threeDoubts(configured({ opaque: ["depot#load"] })));
    const report = scan({ cwd, assume: true });
    expect([report.questions, report.assumed, wireIn(report)]).toEqual([[], [], ["Parcel.stage"]]);
  });
});

describe("answers", () => {
  const sinks = withDepot(
    `import look, { Journal, audit as note, logger } from "depot";
import * as depot from "depot";
import { peek } from "bare";
import glance from "@scope/bare";
import { Sender } from "./api";
console.log(look(parcel), note("a", parcel), depot.audit("b", parcel), logger.info(parcel));
console.log(new Journal().write(parcel), peek(parcel), glance(parcel), new Sender().send(parcel));
show(parcel);
`,
    {
      ...installed("bare", undefined, "exports.peek = (value) => typeof value.stage;"),
      ...installed(
        "@scope/bare",
        undefined,
        "exports.__esModule = true; exports.default = (value) => typeof value.stage;",
      ),
      "src/bare.d.ts": 'declare module "bare";\ndeclare module "@scope/bare";\n',
      "src/api.ts":
        'import { audit } from "depot";\nexport class Sender { send(body: any) { return audit("sent", body); } }\n',
    },
  );

  test("go by the declaration, however it is imported, and stay good once they have sealed their slots", async () => {
    const { report, dir } = await migrateAndCompare(sinks, { runs: [{ assume: true }] });
    expect(report.assumed.map(({ subject }) => subject).toSorted()).toEqual([
      "@scope/bare#default",
      "bare#peek",
      "depot#Journal.write",
      "depot#audit",
      "depot#logger.info",
      "depot#trace",
      "src/api.ts#Sender.send",
    ]);
    expect([wireIn(report), report.warnings, scan({ cwd: dir }).warnings]).toEqual([[], [], []]);
  });

  test("take wildcards and spellings, and `opaque` takes a declaration out of those", () => {
    const others = ["bare#*", "@scope/*#*", "src/api.ts#Sender"];
    const outcome = (config) => {
      const report = scan({ cwd: createProject({ ...sinks, ...configured(config) }), eager: true });
      return [wireIn(report), report.questions, report.warnings];
    };
    const spelt = ["logger.*", "look", "note", "audit", "depot#Journal", ...others];
    expect(outcome({ sinks: ["depot#*", ...others] })).toEqual([[], [], []]);
    expect(outcome({ sinks: spelt })).toEqual([[], [], []]);
    expect(outcome({ sinks: ["depot#*", ...others], opaque: ["depot#trace"] })).toEqual([["Parcel.stage"], [], []]);
    expect(outcome({ sinks: spelt, opaque: ["depot#logger.info"] })).toEqual([["Parcel.stage"], [], []]);
    expect(outcome({ opaque: ["logger.*"] })).toEqual([["Parcel.stage"], [], []]);
  });

  test("a wildcard under `carriers` keeps the program as it was", async () => {
    const main = `import { Shelf, keep } from "depot";
const shelf = new Shelf<Parcel>();
shelf.put(keep(parcel));
show(shelf.take());
console.log(label(keep(parcel.stage)));
`;
    const { report } = await migrateAndCompare(withDepot(main, configured({ carriers: ["depot#*"] })));
    expect(wireIn(report)).toEqual([]);
  });

  test("an entry that matches nothing gets a warning", () => {
    const config = {
      sinks: ["depot#audti", "loger.*", "nowhere#f"],
      sources: ["src/loads.ts#gone"],
      carriers: ["Shelf"],
    };
    expect(scan({ cwd: createProject(threeDoubts(configured(config))) }).warnings).toEqual([
      'sealify.config.json:1:11: sinks: "depot#audti" matches nothing. Did you mean "depot#audit"?',
      expect.stringContaining('"loger.*" matches nothing'),
      expect.stringContaining('"nowhere#f" matches nothing'),
      expect.stringContaining('"src/loads.ts#gone" matches nothing'),
    ]);
  });
});

describe("--assume", () => {
  test("has the config in the dry run's patch, and says once that nothing has checked it", async () => {
    const cwd = commit(createProject(threeDoubts({ [CONFIG]: '\uFEFF{\r\n\t// Ours\r\n\t"sinks": [],\r\n}\r\n' })));
    const before = await execute(cwd);
    const patch = toPatch(plan({ cwd, assume: true }));
    const { stderr } = await command(cwd, "migrate", "--assume");
    expect(stderr.match(/Nothing but the compiler/g)).toHaveLength(1);
    expect(stderr.match(/^assumed /gm)).toHaveLength(3);
    const written = readFiles(cwd);
    git(cwd, "stash", "--include-untracked");
    expect(run(cwd, "git", ["apply"], { input: patch }).status).toBe(0);
    expect(readFiles(cwd)).toEqual(written);
    expect((await execute(cwd)).output).toEqual(before.output);
    expect((await command(cwd, "migrate", "--assume", "--allow-dirty")).stderr).not.toContain("Nothing but");
    expect(readFiles(cwd)).toEqual(written);
  });

  test("takes only the answers that gain a slot in its directory", async () => {
    const part = (name) => `${USES_MODEL.replace("./", "../")}import { keep } from "depot";
export interface ${name} { stage: Stage }
export const stageOf = (one: ${name}): Stage => one.stage;
`;
    const cwd = createProject(
      withDepot('import "./in/crate";\nimport "./out/sack";\nshow(parcel);\n', {
        "src/in/crate.ts": `${part("Crate")}console.log(label(stageOf(keep<Crate>({ stage: Stage.Sent }))));\n`,
        "src/out/sack.ts": `${part("Sack")}import { audit } from "depot";\nconst sack: Sack = { stage: Stage.Lost };\nconsole.log(audit("a", sack));\n`,
      }),
    );
    const [before, files] = [await execute(cwd), readFiles(cwd)];
    const planned = plan({ cwd, paths: ["src/in"], assume: true, eager: true });
    apply(planned);
    expect(answersIn(planned.report.assumed)).toEqual(["carriers depot#keep"]);
    expect(readFiles(cwd)["src/out/sack.ts"]).toBe(files["src/out/sack.ts"]);
    expect(await execute(cwd)).toMatchObject({ output: before.output, errors: [] });
    const rest = plan({ cwd, assume: true, eager: true });
    apply(rest);
    expect([answersIn(rest.report.assumed), wireIn(rest.report)]).toEqual([["sinks depot#audit"], []]);
    expect(await execute(cwd)).toMatchObject({ output: before.output, errors: [] });
  });
});

describe("other ways in", () => {
  test("the API takes answers, and refuses bad ones", () => {
    const cwd = createProject(threeDoubts());
    expect(plan({ cwd, answers: ANSWERS }).changes).toEqual(plan({ cwd, assume: true }).changes);
    for (const answers of [{ sink: ["a"] }, { sinks: [1] }, ["depot#audit"]])
      expect(() => plan({ cwd, answers })).toThrow(SealifyError);
  });

  test("a ts-morph project takes them, and gets no config", () => {
    const cwd = createProject(threeDoubts());
    const project = new Project({ tsConfigFilePath: path.join(cwd, "tsconfig.json") });
    const { report, changes } = plan(project, { cwd, assume: true });
    expect([answersIn(report.assumed), wireIn(report)]).toEqual([THREE, []]);
    expect(changes.filter((change) => change.path.endsWith(CONFIG))).toEqual([]);
  });

  test("jscodeshift takes them", () => {
    const cwd = createProject(threeDoubts());
    const { changes } = plan({ cwd, assume: true });
    const tool = path.join(REPOSITORY, "node_modules/jscodeshift/bin/jscodeshift.js");
    const transform = path.join(REPOSITORY, "transforms/all.cjs");
    const flags = ["--extensions=ts", "--run-in-band", "--sinks=depot#audit", "--assume=true"];
    expect(run(cwd, process.execPath, [tool, "-t", transform, "src", ...flags]).status).toBe(0);
    for (const change of changes)
      expect(fs.readFileSync(change.path, "utf8")).toBe(Buffer.from(change.after).toString());
  });
});

test("in a large project a run estimates its forecast, and scan still tries the answers", () => {
  const cwd = createProject(threeDoubts({ "src/notes.ts": `// ${"long ".repeat(110_000)}\nexport {};\n` }));
  const [planned, scanned] = [plan({ cwd }).report, scan({ cwd })];
  expect(answersIn(planned.questions)).toEqual(THREE);
  expect(planned.forecast).toMatchObject({ sealed: scanned.forecast.sealed, isEstimate: true });
  expect(scanned.forecast.isEstimate).toBeUndefined();
});
