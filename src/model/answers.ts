/** What the user can vouch for, each a key of the config. `opaque` vouches for nothing, and ends the question. */
export const ANSWER_KEYS = ["sinks", "carriers", "sources", "opaque"] as const;

export type AnswerKey = (typeof ANSWER_KEYS)[number];
export type Suggestion = Exclude<AnswerKey, "opaque">;

/** The subjects under each key, such as `depot#audit`. */
export type Answers = { readonly [K in AnswerKey]?: readonly string[] };

export function mergeAnswers(...all: (Answers | undefined)[]): Answers {
  return Object.fromEntries(ANSWER_KEYS.map((key) => [key, [...new Set(all.flatMap((one) => one?.[key] ?? []))]]));
}

export function answersTo(questions: readonly { subject: string; answer: AnswerKey }[]): Answers {
  return mergeAnswers(...questions.map(({ subject, answer }) => ({ [answer]: [subject] })));
}
