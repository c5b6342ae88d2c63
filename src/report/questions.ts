// Questions and causes, for a terminal.
import type { Colors } from "picocolors/types.js";
import { count, printable } from "./escape.ts";
import { type Question, type Report, type TracedCause, type Why, formatLocation } from "./report.ts";
import { reasonLines } from "./terminal.ts";

const MOST_QUESTIONS = 5;
const MOST_CAUSES = 6;
const MOST_PLACES = 3;
const MOST_NAMES = 4;

function some(names: readonly string[], most: number): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

export function questionLines(
  { subject, answer, question, places, slots }: Question,
  colors: Colors,
  mark: string,
): string[] {
  const where = some(places.map(formatLocation), 1);
  return [
    `${mark} ${printable(question)}`,
    `        ${colors.dim(printable(`${count(slots.length, "slot")}; ${answer}: ${subject}; at ${where}`))}`,
  ];
}

/** What a run has assumed, what it asks, and what the answers would gain. */
export function inquiryLines(
  { questions, assumed, forecast, candidates }: Report,
  colors: Colors,
  isVerbose: boolean,
): string[] {
  const section = (all: readonly Question[], mark: string): string[] => {
    const shown = isVerbose ? all : all.slice(0, MOST_QUESTIONS);
    const rest = all.length > shown.length ? [`${mark} ${all.length - shown.length} more, which --verbose lists.`] : [];
    return [...shown.flatMap((question) => questionLines(question, colors, mark)), ...rest];
  };
  const sealed = candidates.reduce((sum, { status, slots }) => sum + (status === "kept" ? 0 : slots.sealed), 0);
  const gain = `${forecast.isEstimate ? "about " : ""}${count(forecast.sealed, "slot")} in place of ${sealed}, with ${count(forecast.conversions, "conversion")}`;
  return [
    ...section(assumed, colors.cyan("assumed")),
    ...section(questions, colors.cyan("asks   ")),
    ...(questions.length > 0
      ? [
          `A yes to ${count(questions.length, "question")} would seal ${gain}. \`migrate --ask\` puts them one by one, and \`migrate --assume\` says yes to all.`,
        ]
      : []),
  ];
}

export function whyLines({ candidates, slots, causes }: Why, colors: Colors, showsAll: boolean): string[] {
  const limit = (most: number): number => (showsAll ? Infinity : most);
  const listed = (mark: string, wanted: boolean): string[] => {
    const names = slots
      .filter(({ isSealed }) => isSealed === wanted)
      .map(({ name, location }) => `${name} (${formatLocation(location)})`);
    return names.length > 0 ? [`${mark} ${printable(some(names, limit(MOST_NAMES)))}`] : [];
  };
  const kept = candidates.filter(({ status }) => status === "kept");
  const shown = causes.slice(0, limit(MOST_CAUSES));
  return [
    ...kept
      .slice(0, limit(MOST_NAMES))
      .flatMap(({ name, reasons }) => [
        `${colors.yellow("kept   ")} ${colors.bold(printable(name))}`,
        ...reasons.flatMap((reason) => reasonLines(reason, colors, "        ")),
      ]),
    ...listed(colors.yellow("wire   "), false),
    ...listed(colors.green(kept.length > 0 ? "free   " : "sealed "), true),
    ...shown.flatMap((cause) => ["", ...causeLines(cause, colors, slots.length > 1, limit(MOST_PLACES))]),
    ...(causes.length > shown.length
      ? ["", `${count(causes.length - shown.length, "more cause")}, which --all lists.`]
      : []),
  ];
}

function causeLines(cause: TracedCause, colors: Colors, countsSlots: boolean, mostPlaces: number): string[] {
  const { id, subject, message, question, remedy, location, places, slots, way } = cause;
  const steps = [
    slots[0]!,
    ...(way.shared.length > 0 ? [`shared at ${some(way.shared.map(formatLocation), mostPlaces)}`] : []),
    ...way.inside.map((name) => `in ${name}`),
    formatLocation(location),
  ];
  const others = places.map(formatLocation).filter((place) => place !== formatLocation(location));
  return [
    `${colors.bold(printable(subject ?? id))}${countsSlots ? ` keeps ${count(slots.length, "slot")} wire` : ""}: ${message}`,
    `  ${printable(steps.join(" → ") + (others.length > 0 ? `; also ${some(others, mostPlaces)}` : ""))}`,
    `  ${colors.dim(printable(question ? `${question} ${remedy}` : remedy))}`,
  ];
}
