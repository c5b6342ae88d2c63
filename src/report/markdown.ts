import { count, markdownText, mermaidText } from "./escape.ts";
import { type Candidate, type Question, type Report, type TreeNode, describeAction, formatLocation } from "./report.ts";

/** GitHub does not draw a diagram with hundreds of edges. */
const MOST_CASES_DRAWN = 20;

function diagram({ name, tree }: Candidate): string[] {
  let nodes = 0;
  function edges(parent: string, children: readonly TreeNode[]): string[] {
    const cut = children.filter((child) => !("children" in child)).slice(MOST_CASES_DRAWN);
    const lines = children
      .filter((child) => !cut.includes(child))
      .flatMap((child) => {
        const id = `n${++nodes}`;
        const label = `"${mermaidText(child.key)}"`;
        return "children" in child
          ? [`  ${parent} --> ${id}[${label}]`, ...edges(id, child.children)]
          : [`  ${parent} --> ${id}(${label})`];
      });
    return cut.length > 0 ? [...lines, `  ${parent} -.-> n${++nodes}("${cut.length} more")`] : lines;
  }
  return ["```mermaid", "graph LR", `  n0["${mermaidText(name)}"]`, ...edges("n0", tree), "```"];
}

function table(title: string, header: string[], rows: string[][]): string[] {
  const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  return rows.length > 0
    ? [
        `## ${title}`,
        "",
        row(header),
        row(header.map(() => "---")),
        ...rows.map((cells) => row(cells.map(markdownText))),
        "",
      ]
    : [];
}

/** The description of a pull request. */
export function renderMarkdown({ candidates, boundaries, files, questions, assumed, forecast }: Report): string {
  const asked = (title: string, all: readonly Question[]): string[] =>
    table(
      title,
      ["Question", "Subject", "Answer", "Slots", "First place"],
      all.map(({ question, subject, answer, slots, places }) => [
        question,
        subject,
        answer,
        String(slots.length),
        formatLocation(places[0]!),
      ]),
    );
  const sealed = candidates.filter(({ status }) => status !== "kept");
  const trees = sealed.flatMap((candidate) => [
    `## ${markdownText(candidate.name)}`,
    "",
    `${candidate.slots.sealed} of ${count(candidate.slots.total, "slot")} sealed${candidate.status === "bridged" ? ", beside the old declaration" : ""}. Declared at ${markdownText(formatLocation(candidate.location))}.`,
    "",
    ...diagram(candidate),
    "",
  ]);
  const crossings = boundaries.map(({ location, direction, via, action, adts }) => [
    formatLocation(location),
    direction,
    via,
    describeAction(action),
    adts.join(", "),
  ]);
  const kept = candidates.flatMap(({ name, reasons }) =>
    reasons.map(({ id, location, message, remedy }) => [name, id, formatLocation(location), message, remedy]),
  );
  return [
    "# sealify migration",
    "",
    `${count(sealed.length, "ADT")} sealed, ${candidates.length - sealed.length} kept, ${count(files.length, "file")} changed.`,
    "",
    ...asked("Assumed to be so", assumed),
    ...asked("Questions", questions),
    ...(questions.length > 0
      ? [
          `With a yes to all, a run would seal ${forecast.isEstimate ? "about " : ""}${count(forecast.sealed, "slot")} with ${count(forecast.conversions, "conversion")}.`,
          "",
        ]
      : []),
    ...trees,
    ...table("Boundaries", ["Place", "Direction", "Through", "What happens", "ADTs"], crossings),
    ...table("Kept", ["Candidate", "Reason", "Place", "Why", "Remedy"], kept),
    ...table(
      "Wire slots",
      ["Candidate", "Slot", "Reason", "Because of", "Causes"],
      candidates.flatMap(({ name, wireSlots }) =>
        wireSlots.map((slot) => [
          name,
          slot.name,
          slot.cause.id,
          formatLocation(slot.cause.location),
          String(slot.causes.length),
        ]),
      ),
    ),
  ].join("\n");
}
