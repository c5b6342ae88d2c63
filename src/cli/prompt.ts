import { createInterface } from "node:readline";
import type { Colors } from "picocolors/types.js";
import { type Answers, answersTo, mergeAnswers } from "../model/answers.ts";
import { SealifyError } from "../model/errors.ts";
import { questionLines } from "../report/questions.ts";
import type { Question } from "../report/report.ts";

const INTERRUPTED = "Interrupted. Nothing was changed.";
const HELP = "y: yes, n: no, s: skip, a: yes to all that are left, q: skip all that are left";

export function demandTerminal(): void {
  if (!process.stdin.isTTY || !process.stderr.isTTY)
    throw new SealifyError(
      "--ask needs a terminal. `sealify scan` lists the questions, and --assume takes the suggested answers.",
    );
}

/** Puts the questions one by one. A no is an answer too: it is stored, and ends the question. */
export async function ask(
  questions: readonly Question[],
  colors: Colors,
): Promise<{ confirmed: Question[]; answers: Answers }> {
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  const lines = reader[Symbol.asyncIterator]();
  reader.on("SIGINT", () => reader.close());
  async function choose(): Promise<string> {
    for (;;) {
      reader.setPrompt("        [y/n/s/a/q] ");
      reader.prompt();
      const { done, value } = await lines.next();
      if (done) {
        process.stderr.write("\n");
        throw new SealifyError(INTERRUPTED);
      }
      const [choice] = /^(y(es)?|no?|s(kip)?|a(ll)?|q(uit)?)$/i.exec(value.trim()) ?? [];
      if (choice) return choice[0]!.toLowerCase();
      process.stderr.write(`        ${HELP}\n`);
    }
  }
  const confirmed: Question[] = [];
  const opaque: string[] = [];
  try {
    if (questions.length > 0) process.stderr.write(`${colors.dim(HELP)}\n`);
    let choice = "";
    for (const [index, question] of questions.entries()) {
      if (choice !== "a" && choice !== "q") {
        const mark = colors.cyan(`${index + 1}/${questions.length}`.padEnd(7));
        process.stderr.write(`${questionLines(question, colors, mark).join("\n")}\n`);
        choice = await choose();
      }
      if (choice === "y" || choice === "a") confirmed.push(question);
      else if (choice === "n") opaque.push(question.subject);
    }
  } finally {
    reader.close();
  }
  return { confirmed, answers: mergeAnswers(answersTo(confirmed), { opaque }) };
}
