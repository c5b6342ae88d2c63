import { closest, distance } from "fastest-levenshtein";

/** ` Did you mean "x"?`, or nothing when no known name is close. */
export function suggestion(typed: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const best = known.find((name) => name.toLowerCase() === typed.toLowerCase()) ?? closest(typed, known);
  const isClose = distance(typed.toLowerCase(), best.toLowerCase()) <= Math.max(2, typed.length / 3);
  return isClose ? ` Did you mean "${best}"?` : "";
}
