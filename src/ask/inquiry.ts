// Finds the questions that gain a slot, by trying their suggested answers.
import type { Tally } from "../decide/tally.ts";
import type { Analysis } from "../flow/analysis.ts";
import { idOf } from "../flow/answers/subjects.ts";
import { type Proposal, proposer } from "../flow/answers/suggestions.ts";
import type { Way } from "../flow/graph/causes.ts";
import type { Blocker } from "../flow/graph/explanation.ts";
import type { IsAnswered } from "../flow/graph/standing.ts";
import type { Adt } from "../model/adt.ts";
import { type Answers, answersTo } from "../model/answers.ts";
import { ts } from "../model/compiler.ts";
import { cached, compareText } from "../model/maps.ts";
import { isTestFile } from "../model/test-files.ts";

/** What an inquiry needs of a project that has been walked under one set of answers. */
export interface Trial {
  flow: Analysis;
  tallies: ReadonlyMap<Adt, Tally>;
  migrated(isAnswered?: IsAnswered): Tally[];
}

export interface OpenQuestion extends Proposal {
  places: Set<ts.Node>;
  /** The annotations that it keeps wire, by their place. */
  slots: Map<string, ts.Node>;
}

export interface Inquiry<T> {
  /** Those that gain the most come first. */
  questions: OpenQuestion[];
  /** The project under their answers. */
  best: T;
}

/** An answer lets the walk see further, where it may find the next question. */
const MOST_ROUNDS = 4;

/**
 * A solution says at once which slots the answers could free. An answer also adds copies and revivers, which only a walk
 * finds, so `tryWith` has the last word.
 */
export function inquire<T extends Trial>(base: T, tryWith: (answers: Answers) => T, onlyTests = false): Inquiry<T> {
  const asked = new Map<string, OpenQuestion>();
  const tryAll = (questions: readonly OpenQuestion[]): T => tryWith(suggestedAnswers(questions));
  let best = base;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const known = asked.size;
    addQuestions(best, asked, onlyTests);
    if (asked.size === known) break;
    best = tryAll([...asked.values()]);
  }

  const [before, after] = [sealedIn(base.migrated()), sealedIn(best.migrated())];
  if (after.size <= before.size) return { questions: [], best: base };
  let questions = [...asked.values()];
  for (const { slots } of questions) for (const key of slots.keys()) if (!after.has(key)) slots.delete(key);
  const gaining = questions.filter(({ slots }) => slots.size > 0);
  const leaner = gaining.length < questions.length ? tryAll(gaining) : undefined;
  if (leaner && sealedIn(leaner.migrated()).size >= after.size) [best, questions] = [leaner, gaining];
  return { questions: ranked(questions), best };
}

/** The questions by a solution alone, and how the ADTs would fare but for the copies and revivers that answers add. */
export function estimate(base: Trial): { questions: OpenQuestion[]; tallies: Tally[] } {
  const asked = new Map<string, OpenQuestion>();
  const [tallies, hoped] = [base.migrated(), addQuestions(base, asked, false)];
  const gains = asked.size > 0 && sealedIn(hoped).size > sealedIn(tallies).size;
  return gains ? { questions: ranked([...asked.values()]), tallies: hoped } : { questions: [], tallies };
}

export function suggestedAnswers(questions: readonly Proposal[]): Answers {
  return answersTo(questions.map(({ subject, answer }) => ({ subject: idOf(subject), answer })));
}

function ranked(questions: readonly OpenQuestion[]): OpenQuestion[] {
  return questions.toSorted((a, b) => b.slots.size - a.slots.size || compareText(nameOfProposal(a), nameOfProposal(b)));
}

/** Adds the questions about the slots that could be freed, and returns the tallies with all of those answered. */
function addQuestions(
  { flow, tallies, migrated }: Trial,
  asked: Map<string, OpenQuestion>,
  onlyTests: boolean,
): Tally[] {
  const { project, vouched } = flow;
  const wire = [...tallies.values()].flatMap(({ slots }) => slots).filter(({ isSealed }) => !isSealed);
  const suggested = proposer(project, vouched);
  const isInProgram = ({ node }: Blocker): boolean => !isTestFile(project.nameOf(node.getSourceFile()));
  const needUser = new Set(
    (onlyTests ? wire.flatMap(({ blockers }) => blockers().filter(isInProgram)) : []).flatMap(({ node, way }) => {
      const proposal = way && suggested(node, way);
      return proposal ? nameOfProposal(proposal) : [];
    }),
  );
  const proposalFor = (node: ts.Node, way: Way): Proposal | undefined => {
    const proposal = suggested(node, way);
    return proposal && !needUser.has(nameOfProposal(proposal)) ? proposal : undefined;
  };
  const freed = migrated((node, way) => vouched.carriesAt(node, way) || proposalFor(node, way) !== undefined);
  const hoped = sealedIn(freed);
  for (const { site, blockers } of wire.filter((one) => hoped.has(placeKey(one.site.node)))) {
    for (const { node, way } of blockers()) {
      const proposal = way && proposalFor(node, way);
      if (!proposal) continue;
      const question = cached(asked, nameOfProposal(proposal), () => ({
        ...proposal,
        places: new Set(),
        slots: new Map(),
      }));
      question.places.add(node);
      question.slots.set(placeKey(site.node), site.node);
    }
  }
  return freed;
}

function nameOfProposal({ subject, answer }: Proposal): string {
  return `${idOf(subject)} ${answer}`;
}

/** Each trial discovers its own ADTs, so a slot is known by where it stands. */
function placeKey(node: ts.Node): string {
  return `${node.getSourceFile().fileName}:${node.pos}:${node.end}`;
}

function sealedIn(tallies: readonly Tally[]): Set<string> {
  return new Set(
    tallies.flatMap(({ slots }) => slots.filter(({ isSealed }) => isSealed).map(({ site }) => placeKey(site.node))),
  );
}
