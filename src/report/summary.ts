import type { Colors } from "picocolors/types.js";
import { groupBy } from "../model/maps.ts";
import { capitalize } from "../model/names.ts";
import { KEPT, type KeptId } from "../model/reasons.ts";
import { count, printable } from "./escape.ts";
import { inquiryLines } from "./questions.ts";
import { type Candidate, type Report, formatLocation } from "./report.ts";
import { headline, reasonLines, totals } from "./terminal.ts";

const MOST_MIGRATED = 8;
const MOST_REASONS = 6;
const MOST_BLOCKERS = 5;
const NAMES_WIDTH = 160;
/** These are never folded away. */
const FAULTS: readonly KeptId[] = ["verification-failed", "internal-error", "tests-failed"];

/** What a run sealed and what it kept, on one screen. `isVerbose` lists every candidate instead. */
export function summaryLines(report: Report, colors: Colors, isDryRun: boolean, isVerbose = false): string[] {
  const total = colors.bold(totals(report, isDryRun ? "would change" : "changed"));
  const sealed = report.candidates.filter(({ status }) => status !== "kept");
  const kept = report.candidates.filter(({ status }) => status === "kept");
  const inFull = (candidate: Candidate): string[] => [
    headline(candidate, colors),
    ...candidate.reasons.flatMap((reason) => reasonLines(reason, colors, "        ")),
  ];
  if (isVerbose)
    return [
      ...[...sealed, ...kept].flatMap(inFull),
      ...blockerLines(report, colors),
      ...inquiryLines(report, colors, true),
      total,
    ];
  const isFault = ({ reasons }: Candidate): boolean => reasons.some(({ id }) => FAULTS.includes(id));
  const largest = sealed.toSorted((a, b) => b.slots.sealed - a.slots.sealed);
  const groups = [
    ...groupBy(
      kept.filter((one) => !isFault(one)),
      ({ reasons }) => reasons[0]!.id,
    ).values(),
  ].toSorted((a, b) => b.length - a.length);
  const rest = groups.slice(MOST_REASONS).flat();
  return [
    ...largest.slice(0, MOST_MIGRATED).map((candidate) => headline(candidate, colors)),
    ...(largest.length > MOST_MIGRATED ? [`${colors.green("sealed ")} ${namesIn(largest.slice(MOST_MIGRATED))}`] : []),
    ...groups.slice(0, MOST_REASONS).flatMap((same) => groupLines(same, colors)),
    ...(rest.length > 0
      ? [`${colors.yellow("kept   ")} for other reasons, which --verbose lists: ${namesIn(rest)}`]
      : []),
    ...kept.filter(isFault).flatMap(inFull),
    ...blockerLines(report, colors),
    ...inquiryLines(report, colors, false),
    total,
  ];
}

function groupLines(same: readonly Candidate[], colors: Colors): string[] {
  const { id, location, message, remedy } = same[0]!.reasons[0]!;
  const why = same.length === 1 ? `${formatLocation(location)}: ${message}` : capitalize(KEPT[id].message);
  return [
    `${colors.yellow("kept   ")} ${colors.yellow(id)}: ${namesIn(same)}`,
    `        ${colors.dim(printable(`${why}. ${remedy}`))}`,
  ];
}

function namesIn(candidates: readonly Candidate[]): string {
  let width = 0;
  const names = candidates
    .map(({ name }) => printable(name))
    .filter((name, index) => (width += name.length + 2) < NAMES_WIDTH || index === 0);
  return names.join(", ") + (names.length < candidates.length ? ` and ${candidates.length - names.length} more` : "");
}

function blockerLines({ candidates }: Report, colors: Colors): string[] {
  const causes = candidates
    .flatMap(({ wireSlots }) => wireSlots.flatMap(({ causes: all }) => all))
    .filter(({ id, answer }) => !answer && id !== "not-worth" && id !== "union-tag");
  const worst = [...groupBy(causes, ({ location }) => formatLocation(location))]
    .toSorted((a, b) => b[1].length - a[1].length)
    .slice(0, MOST_BLOCKERS);
  return worst.flatMap(([place, same]) => {
    const { id, message, remedy } = same[0]!;
    return [
      `${colors.yellow("blocks ")} ${count(same.length, "slot")}: ${printable(place)} (${id})`,
      `        ${colors.dim(`${capitalize(message)}. ${remedy}`)}`,
    ];
  });
}
