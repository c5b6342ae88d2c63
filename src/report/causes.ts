import type { OpenQuestion } from "../ask/inquiry.ts";
import { questionFor } from "../ask/wording.ts";
import type { Outcome } from "../engine.ts";
import { idOf } from "../flow/answers/subjects.ts";
import { type Proposal, proposer } from "../flow/answers/suggestions.ts";
import type { Blocker } from "../flow/graph/explanation.ts";
import { slotOf } from "../flow/types/slot-declarations.ts";
import type { Project } from "../load/project.ts";
import { ts } from "../model/compiler.ts";
import { cached } from "../model/maps.ts";
import { type Place, WIRE } from "../model/reasons.ts";
import { byPlace, keyOf } from "../model/syntax.ts";
import { type Location, type Question, type SlotCause, formatLocation } from "./report.ts";

/** The blockers that have one subject and answer, or one reason. */
export interface CauseGroup {
  key: string;
  cause: Omit<SlotCause, "count">;
  proposal: Proposal | undefined;
  blockers: Blocker[];
}

export function groupBlockers({ original, flow }: Outcome, blockers: readonly Blocker[]): CauseGroup[] {
  const suggested = proposer(flow.project, flow.vouched);
  const groups = new Map<string, CauseGroup>();
  for (const blocker of blockers) {
    const { id, node, way } = blocker;
    const proposal = way && suggested(node, way);
    const named = way && (proposal?.subject ?? flow.vouched.doubts.at(node, way).subjects[0]!);
    const subject = named && idOf(named);
    const key = subject === undefined ? id : `${subject} ${proposal?.answer}`;
    const cause = (): CauseGroup["cause"] => ({
      id,
      location: locate(original, node),
      message: WIRE[id].message,
      remedy: proposal
        ? `If that is so, list "${subject}" under \`${proposal.answer}\` in the config.`
        : WIRE[id].remedy,
      ...(subject !== undefined && { subject }),
      ...(proposal && { answer: proposal.answer }),
    });
    cached(groups, key, () => ({ key, cause: cause(), proposal, blockers: [] })).blockers.push(blocker);
  }
  return [...groups.values()].toSorted((a, b) => Number(a.proposal !== undefined) - Number(b.proposal !== undefined));
}

export function placesOf(project: Project, nodes: Iterable<ts.Node>): Location[] {
  const places = [...nodes].toSorted(byPlace).map((node) => locate(project, node));
  return [...new Map(places.map((place) => [formatLocation(place), place])).values()];
}

export function questionOf(project: Project, question: OpenQuestion): Question {
  return {
    subject: idOf(question.subject),
    answer: question.answer,
    question: questionFor(question),
    places: placesOf(project, question.places),
    slots: [...question.slots.values()].toSorted(byPlace).map(slotName),
  };
}

export function locate(project: Project, place: Place): Location {
  if (!("kind" in place)) return { file: project.nameOf(place), line: place.line, column: place.column };
  const file = place.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(place.getStart(file));
  return { file: project.nameOf(file), line: line + 1, column: character + 1 };
}

/** `f.x` for a parameter, `f()` for a result and `Type.x` for a property. */
export function slotName(mention: ts.Node): string {
  const slot = slotOf(mention);
  const names: string[] = [];
  for (let node = slot; node; node = node.parent) {
    const name = "name" in node ? keyOf(node.name as ts.Node | undefined) : undefined;
    if (name !== undefined && !ts.isPropertyAccessExpression(node)) names.unshift(name);
  }
  return names.join(".") + (slot && ts.isFunctionLike(slot) ? "()" : "");
}
