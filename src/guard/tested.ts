import { createHash } from "node:crypto";
import { CONFIG_FILE } from "../load/config.ts";
import { type Answers, answersTo, mergeAnswers } from "../model/answers.ts";
import { SealifyError } from "../model/errors.ts";
import { count } from "../report/escape.ts";
import type { Question } from "../report/report.ts";
import type { Plan } from "../write/apply.ts";
import { writeOnTrial } from "../write/transaction.ts";
import { findGuilty } from "./bisect.ts";
import { type TestRun, runTests } from "./command.ts";

export interface Testing {
  command: string;
  seconds: number | undefined;
  /** Plans with exactly these answers, and without some candidates, each with what the tests said of it. */
  plan(withheld: Record<string, string>, answers: Answers): Promise<Plan>;
  tell(message: string): void;
}

/** What one attempt leaves out of the whole run. */
interface Cut {
  withheld: Record<string, string>;
  /** Answers that are not taken, and those that are known to be wrong. */
  untaken: readonly Question[];
  withdrawn: readonly Question[];
}

const MOST_PARTNERS = 3;

/** Writes as much of a migration as the user's tests pass with, and returns the plan of that. */
export async function applyTested(whole: Plan, testing: Testing): Promise<Plan> {
  if (whole.changes.length === 0) return whole;
  const trials = new Trials(whole, testing);
  const { assumed } = whole.report;
  const why = await trials.run({ withheld: {}, untaken: [], withdrawn: [] }, true);
  if (why === undefined) return whole;
  await trials.demandStillGreen();

  // An answer is to blame only for what the run does not do without it, so the ADTs are first tried with none.
  const bare = assumed.length > 0 ? await trials.plan({ withheld: {}, untaken: assumed, withdrawn: [] }) : whole;
  const ids = bare.report.candidates
    .filter(({ status }) => status !== "kept")
    .map(({ name, location }) => `${location.file}#${name}`);
  const guilty = await findGuilty(ids, (leftOut, known: ReadonlyMap<string, string>) => {
    const withheld = Object.fromEntries([...known, ...leftOut.map((id) => [id, ""])]);
    return trials.run({ withheld, untaken: assumed, withdrawn: [] }, leftOut.length === 0 && assumed.length === 0);
  });
  // Tests cannot tell apart answers that are only needed together. The last is blamed: the one that gains the least, and
  // of equals a carrier, as a clone has the same signature.
  const suspects = assumed.toSorted(
    (a, b) => b.slots.length - a.slots.length || Number(a.answer === "carriers") - Number(b.answer === "carriers"),
  );
  const withheld = Object.fromEntries(guilty);
  if (assumed.length > 0)
    await findGuilty(suspects, (untaken, known: ReadonlyMap<Question, string>) =>
      trials.run({ withheld, untaken, withdrawn: [...known.keys()] }, untaken.length === 0),
    );
  if (!trials.written) throw unstable(testing.command);
  return trials.written;
}

/** Runs the tests on parts of a migration. Equal changes are tested once. */
class Trials {
  written: Plan | undefined;
  private readonly whole: Plan;
  private readonly testing: Testing;
  private readonly plans = new Map<string, Plan>();
  private readonly results = new Map<string, string | undefined>();

  constructor(whole: Plan, testing: Testing) {
    this.whole = whole;
    this.testing = testing;
  }

  async plan({ withheld, untaken, withdrawn }: Cut): Promise<Plan> {
    const { whole } = this;
    if (Object.keys(withheld).length + untaken.length + withdrawn.length === 0) return whole;
    // An answer that has no slot left changes no code, so no test could speak for it.
    const lost = new Set(withdrawn.flatMap(({ slots }) => slots));
    const isIdle = ({ slots }: Question): boolean => slots.length > 0 && slots.every((slot) => lost.has(slot));
    const taken = whole.report.assumed.filter(
      (one) => !untaken.includes(one) && !withdrawn.includes(one) && !isIdle(one),
    );
    const answers = mergeAnswers(answersTo(taken), { opaque: withdrawn.map(({ subject }) => subject) });
    const key = JSON.stringify([withheld, answers]);
    const planned = this.plans.get(key) ?? (await this.testing.plan(withheld, answers));
    this.plans.set(key, planned);
    const warnings = withdrawn.map((one) => withdrawal(one, whole.report.assumed));
    return {
      ...planned,
      report: { ...planned.report, assumed: taken, warnings: [...planned.report.warnings, ...warnings] },
    };
  }

  /** Returns why the tests fail, if they do. With `isFinal`, changes that pass stay. */
  async run(cut: Cut, isFinal: boolean): Promise<string | undefined> {
    const { command, seconds, tell } = this.testing;
    const planned = await this.plan(cut);
    const code = planned.changes.filter(({ path }) => path !== `${planned.configFolder}/${CONFIG_FILE}`);
    const key = code
      .reduce(
        (hash, { path, after }) => hash.update(`${path}\0${after?.length}\0`).update(after ?? ""),
        createHash("sha256"),
      )
      .digest("hex");
    const isKnown = code.length === 0 || this.results.has(key);
    if (isKnown && (!isFinal || this.results.get(key) !== undefined)) return this.results.get(key);

    const migrated = planned.report.candidates.filter(({ status }) => status !== "kept").length;
    const answers =
      this.whole.report.assumed.length > 0 ? ` and ${count(planned.report.assumed.length, "answer")}` : "";
    if (!isKnown) tell(`Testing with ${count(migrated, "ADT")}${answers}.`);
    const trial = writeOnTrial(planned.root, planned.changes);
    let run: TestRun | undefined;
    try {
      run = isKnown ? { passed: true, output: "" } : await runTests(command, seconds);
      if (!run.passed && (await runTests(command, seconds)).passed) throw unstable(command);
    } finally {
      if (run?.passed && isFinal) {
        trial.keep();
        this.written = planned;
      } else
        for (const file of trial.undo()) tell(`A file was changed during the tests. That version is saved as ${file}.`);
    }
    this.results.set(key, run.passed ? undefined : run.output);
    return this.results.get(key);
  }

  /** Nothing is to blame for a failure that the untouched code has too. */
  async demandStillGreen(): Promise<void> {
    const { command, seconds, tell } = this.testing;
    tell("Testing the untouched code again.");
    const { passed, output } = await runTests(command, seconds);
    if (passed) return;
    for (const line of output.split("\n")) tell(line);
    throw unstable(command);
  }
}

function withdrawal(blamed: Question, assumed: readonly Question[]): string {
  const { subject, answer, slots } = blamed;
  const partners = assumed.filter(
    (one) => one !== blamed && slots.length > 0 && slots.every((slot) => one.slots.includes(slot)),
  );
  const named = partners
    .slice(0, MOST_PARTNERS)
    .map((one) => one.subject)
    .join(", ");
  const more = partners.length > MOST_PARTNERS ? ` and ${partners.length - MOST_PARTNERS} more` : "";
  const doubt = partners.length > 0 ? ` The same slots need ${named}${more}, so the wrong answer may be there.` : "";
  return `The tests fail with ${subject} under \`${answer}\`, so it is listed as \`opaque\`.${doubt}`;
}

function unstable(command: string): SealifyError {
  return new SealifyError(
    `\`${command}\` both passed and failed on the same code, so it cannot judge a migration. Nothing was changed.`,
  );
}
