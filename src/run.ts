import { type OpenQuestion, estimate, inquire, suggestedAnswers } from "./ask/inquiry.ts";
import type { Tally } from "./decide/tally.ts";
import type { SourceForm } from "./discover/source-form.ts";
import { type Outcome, type Study, study } from "./engine.ts";
import type { Project } from "./load/project.ts";
import { type Answers, mergeAnswers } from "./model/answers.ts";
import type { Options } from "./model/options.ts";

/** A run with its questions. */
export interface Run extends Outcome {
  /** The answers that it adds to the config. */
  answers: Answers;
  assumed: OpenQuestion[];
  questions: OpenQuestion[];
  /** The ADTs that the same run would migrate with all suggested answers taken. */
  forecast: { tallies: Tally[]; isEstimate: boolean };
}

/** In a larger project, a run that takes no answer does not walk it again only to say what they would gain. */
const MOST_CHARACTERS_TO_TRY = 500_000;

/** Takes the suggested answers that the options allow, migrates under them, and finds the questions that are left. */
export function run(project: Project, forms: readonly SourceForm[], options: Options, verifies: boolean): Run {
  let answers = mergeAnswers(options.answers);
  const tryWith = (more: Answers): Study => {
    const onProgress: Options["onProgress"] = (step, files) => step === "flow" && options.onProgress?.("ask", files);
    return study(project, forms, { ...options, answers: mergeAnswers(answers, more), onProgress });
  };
  const base = study(project, forms, options);
  const taken = options.assume ? inquire(base, tryWith, options.assume === "tests") : { questions: [], best: base };
  answers = mergeAnswers(answers, suggestedAnswers(taken.questions));
  const outcome = taken.best.finish(verifies, options.onProgress);
  const done = { ...outcome, answers, assumed: taken.questions };
  const forecastOf = ({ decisions, tallies }: Outcome): Run["forecast"] => ({
    tallies: [...decisions.adts].flatMap((adt) => tallies.get(adt) ?? []),
    isEstimate: false,
  });
  if (options.assume === true || options.questions === false)
    return { ...done, questions: [], forecast: forecastOf(outcome) };
  if (verifies && project.characters > MOST_CHARACTERS_TO_TRY) {
    const { questions, tallies } = estimate(taken.best);
    return { ...done, questions, forecast: questions.length > 0 ? { tallies, isEstimate: true } : forecastOf(outcome) };
  }
  const { questions, best } = inquire(taken.best, tryWith);
  return { ...done, questions, forecast: forecastOf(best === taken.best ? outcome : best.finish(false)) };
}
