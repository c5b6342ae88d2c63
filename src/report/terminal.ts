import type { Colors } from "picocolors/types.js";
import { count, printable } from "./escape.ts";
import { type Candidate, type Reason, type Report, type TreeNode, describeAction, formatLocation } from "./report.ts";

/** A long run of plain cases says little, so it is cut. `--json` has them all. */
const MOST_CASES_SHOWN = 12;

export function reasonLines(reason: Reason<string>, colors: Colors, indent: string): string[] {
  const { id, location, message, remedy } = reason;
  return [
    `${indent}${colors.yellow(id)} ${printable(formatLocation(location))}: ${(id === "tests-failed" ? message.split("\n") : [message]).map(printable).join(`\n${indent}  `)}.`,
    `${indent}${colors.dim(remedy)}`,
  ];
}

export function headline({ name, form, status, location, slots, conversions }: Candidate, colors: Colors): string {
  const figures =
    status === "kept" ? "" : `: ${slots.sealed} of ${count(slots.total, "slot")}, ${count(conversions, "conversion")}`;
  const mark = (status === "kept" ? colors.yellow : colors.green)(status.padEnd(7));
  return `${mark} ${colors.bold(printable(name))} ${colors.dim(`(${form}, ${printable(formatLocation(location))})`)}${figures}`;
}

function treeLines(nodes: readonly TreeNode[], colors: Colors, indent: string): string[] {
  const leaves = nodes.filter((node) => !("children" in node));
  const cut = new Set(leaves.length > MOST_CASES_SHOWN + 1 ? leaves.slice(MOST_CASES_SHOWN) : []);
  const shown = nodes.filter((node) => !cut.has(node));
  const lines = shown.flatMap((node, index) => {
    const isLast = index === shown.length - 1 && cut.size === 0;
    const start = `${indent}${isLast ? "└─" : "├─"} ${printable(node.key)}`;
    if (!("children" in node)) return [`${start} ${colors.dim(`= ${printable(JSON.stringify(node.value))}`)}`];
    const evidence = node.evidence ? colors.dim(` (${node.evidence.kind}: ${printable(node.evidence.detail)})`) : "";
    return [start + evidence, ...treeLines(node.children, colors, indent + (isLast ? "   " : "│  "))];
  });
  return cut.size > 0 ? [...lines, `${indent}└─ ${colors.dim(`and ${cut.size} more`)}`] : lines;
}

export function totals({ candidates, files }: Report, verb: string): string {
  const sealed = candidates.filter(({ status }) => status !== "kept");
  const slots = sealed.reduce((sum, candidate) => sum + candidate.slots.sealed, 0);
  const kept = `${candidates.length - sealed.length} kept`;
  return files.length === 0
    ? `Nothing to migrate; ${kept}.`
    : `${count(sealed.length, "ADT")} with ${count(slots, "sealed slot")}, ${kept}; ${count(files.length, "file")} ${verb}.`;
}

export function warningLines(warnings: readonly string[], colors: Colors): string[] {
  return warnings.map((warning) => `${colors.yellow("warning:")} ${printable(warning)}`);
}

/** Each candidate's tree and what blocks it, the boundaries, and the progress of each directory. */
export function scanLines(report: Report, colors: Colors, inquiry: readonly string[]): string[] {
  const candidates = report.candidates.flatMap((candidate) => [
    headline(candidate, colors),
    ...candidate.reasons.flatMap((reason) => reasonLines(reason, colors, "  ")),
    ...(candidate.status === "kept" ? [] : treeLines(candidate.tree, colors, "  ")),
    ...candidate.rejectedGroups.map(
      ({ name, evidence }) =>
        `  not applied: ${printable(`${name} (${evidence.kind}: ${evidence.detail})`)} crosses a stronger group`,
    ),
    ...candidate.wireSlots.flatMap(({ name, location, cause, path, causes }) => [
      `  wire: ${printable(`${name} (${formatLocation(location)})`)}`,
      ...path.map((place) => `    shared at ${printable(formatLocation(place))}`),
      ...reasonLines(cause, colors, "    "),
      ...(causes.length > 1 ? [`    ${printable(`\`sealify why ${name}\` shows all ${causes.length} causes.`)}`] : []),
    ]),
    "",
  ]);
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [colors.bold(title), ...lines.map((line) => `  ${printable(line)}`), ""] : [];
  const boundaries = report.boundaries.map(
    ({ location, direction, via, action, adts }) =>
      `${direction.padEnd(4)} ${formatLocation(location)} ${via}: ${describeAction(action)} (${adts.join(", ")})`,
  );
  const directories = report.directories.map(
    ({ path, sealed, remaining }) =>
      `${`${Math.floor((100 * sealed) / Math.max(1, sealed + remaining))}%`.padStart(4)} ${path}: ${sealed} sealed, ${remaining} to go`,
  );
  return [
    ...candidates,
    ...section("Boundaries", boundaries),
    ...section(
      "Methods",
      report.methods.map(
        ({ name, location, staysBecause }) =>
          `${name} (${formatLocation(location)}) ${staysBecause ? `stays a function: ${staysBecause}` : "becomes a method"}`,
      ),
    ),
    ...section("Directories", directories),
    ...inquiry,
    colors.bold(totals(report, "would change")),
  ];
}
