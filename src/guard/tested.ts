import { SealifyError } from "../model/errors.ts";
import { count } from "../report/escape.ts";
import type { Plan } from "../write/apply.ts";
import { writeOnTrial } from "../write/transaction.ts";
import { findGuilty } from "./bisect.ts";
import { type TestRun, runTests } from "./command.ts";

export interface Testing {
  command: string;
  seconds: number | undefined;
  /** Plans without some candidates, each with what the tests said of it. */
  plan(withheld: Record<string, string>): Promise<Plan>;
  tell(message: string): void;
}

/** Writes as much of a migration as the user's tests pass with, and returns the plan of that. */
export async function applyTested(whole: Plan, { command, seconds, plan, tell }: Testing): Promise<Plan> {
  if (whole.changes.length === 0) return whole;
  const ids = whole.report.candidates
    .filter(({ status }) => status !== "kept")
    .map(({ name, location }) => `${location.file}#${name}`);
  let written: Plan | undefined;
  await findGuilty(ids, async (leftOut, guilty: ReadonlyMap<string, string>) => {
    const withheld = Object.fromEntries([...guilty, ...leftOut.map((id) => [id, ""])]);
    const planned = leftOut.length + guilty.size === 0 ? whole : await plan(withheld);
    tell(`Testing with ${ids.length - Object.keys(withheld).length} of ${count(ids.length, "ADT")} migrated.`);
    const trial = writeOnTrial(planned.root, planned.changes);
    let run: TestRun | undefined;
    try {
      run = planned.changes.length > 0 ? await runTests(command, seconds) : { passed: true, output: "" };
      if (!run.passed && (await runTests(command, seconds)).passed) throw unstable(command);
    } finally {
      if (run?.passed && leftOut.length === 0) {
        trial.keep();
        written = planned;
      } else
        for (const file of trial.undo()) tell(`A file was changed during the tests. That version is saved as ${file}.`);
    }
    if (!run.passed && leftOut.length === 0) await demandStillGreen(command, seconds, tell);
    return run.passed ? undefined : run.output;
  });
  if (!written) throw unstable(command);
  return written;
}

/** No ADT is to blame for a failure that the untouched code has too. */
async function demandStillGreen(command: string, seconds: number | undefined, tell: Testing["tell"]): Promise<void> {
  tell("Testing the untouched code again.");
  const { passed, output } = await runTests(command, seconds);
  if (passed) return;
  for (const line of output.split("\n")) tell(line);
  throw unstable(command);
}

function unstable(command: string): SealifyError {
  return new SealifyError(
    `\`${command}\` both passed and failed on the same code, so it cannot judge a migration. Nothing was changed.`,
  );
}
