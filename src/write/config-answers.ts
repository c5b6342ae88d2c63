import { ANSWER_KEYS, type Answers } from "../model/answers.ts";
import type { Change } from "./change.ts";
import { type Format, editConfig, withEntries } from "./config-text.ts";

/** The change that adds the answers which the config lacks, if there are any. */
export function configChange(folder: string, answers: Answers, format?: Format): Change | undefined {
  return editConfig(
    folder,
    (text) => ANSWER_KEYS.reduce((sofar, key) => withEntries(sofar, key, answers[key] ?? []), text),
    format,
  );
}
