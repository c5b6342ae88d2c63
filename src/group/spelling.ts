import type { AdtCase } from "../model/adt.ts";
import { groupBy } from "../model/maps.ts";
import { isIdentifierName, pascalCase, wordsOf } from "../model/names.ts";
import type { Proposal } from "./proposals.ts";

/** Words that only modify what follows. They name no group: `NotFound` and `NotModified` are not two kinds of `Not`. */
const MODIFIERS = new Set(
  `a an the not no non un is are was has have can cannot should must will to of in on off at by for from with without and or if as
   too very more less most least all any some only already after before over under up down out pre post re sub semi multi
   min max first last next previous prev new old good bad invalid unknown unexpected unsupported missing use get set
   left right top bottom upper lower high low big small long short half full double single extra other default
   start end begin open close opening closing light dark soft hard inner outer internal external
   past one two three four five six seven eight nine ten`.split(/\s+/),
);

/** A word that ties what follows to what came before, as in `MoveTo` and `FillAndStroke`. */
const CONNECTIVE =
  /^(to|and|or|of|in|on|off|at|by|for|from|with|without|as|if|into|onto|up|down|out|than|then|per|via|is|are|was|has|the|a|an)$/i;

/** The words of a case's name that the groups above it have not used up. */
export type Remainders = Map<AdtCase, string[]>;

export interface PrefixProposal extends Proposal {
  length: number;
}

/** Groups by the first remaining word, and the words after it that all members share. */
export function proposeFromPrefixes(cases: readonly AdtCase[], remainders: Remainders): PrefixProposal[] {
  const words = (one: AdtCase): string[] => remainders.get(one) ?? [];
  const named = cases.filter((one) => isIdentifierName(one.name));
  return [...groupBy(named, (one) => words(one)[0]?.toLowerCase())].flatMap(([first, members]) => {
    if (!first || members.length < 2 || members.length === cases.length) return [];
    const head = words(members[0]!);
    const shared = head.findIndex((word, index) => members.some((one) => words(one)[index] !== word));
    const sharedCount = shared < 0 ? head.length : shared;
    const isModifier = (word: string): boolean =>
      MODIFIERS.has(word.toLowerCase()) || /...(ent|al|ive|ous|ful|ct|ri)ly$/i.test(word);
    // A word alone is a level. One that needs the next to mean anything, as in `InTag`, is left to the members.
    if (isModifier(first) || first.length < 2 || /^\d/.test(first) || sharedCount === 0) return [];
    const length = sharedCount > 1 && !head.slice(0, sharedCount).some(isModifier) ? sharedCount : 1;
    // A number belongs with its unit, as in `Every5Minutes`.
    if (/\d$/.test(head[length - 1]!)) return [];
    const rests = members.map((one) => pascalCase(words(one).slice(length)));
    if (
      members.some(
        (one) =>
          CONNECTIVE.test(words(one)[length] ?? "") && !isDirection(members.map((other) => words(other)[length] ?? "")),
      )
    )
      return [];
    // Without `Numpad1`, a group `Numpad` would not be what it says.
    if (named.some((one) => !members.includes(one) && words(one)[0]?.toLowerCase().replace(/\d+$/, "") === first))
      return [];
    // `Color` beside `ColorBurn` is a sibling, not a parent; and `Digit1` cannot become `Digit.1`.
    if (!rests.every(isIdentifierName) || new Set(rests).size < rests.length) return [];
    const name = pascalCase(head.slice(0, length));
    return [
      { name, cases: members, length, evidence: { kind: "prefix" as const, detail: head.slice(0, length).join(" ") } },
    ];
  });
}

/** `Up` beside `Down` is a member in its own right. */
function isDirection(words: readonly string[]): boolean {
  const lower = words.map((word) => word.toLowerCase()).filter((word) => CONNECTIVE.test(word));
  return ["down,up", "in,out", "off,on"].includes([...new Set(lower)].toSorted().join());
}

const SECTION = /^(?:\/\/|\/\*(?!\*))[\s=*#-]*(?:region\s+)?([\p{L}\p{N} /-]+?)[\s:.=*-]*(?:\*\/)?$/u;

/** Short comments that head runs of members. One such comment alone is more likely about its member. */
export function proposeFromSections(cases: readonly AdtCase[], owner: string): Proposal[] {
  const sections: Proposal[] = [];
  const stem = (word: string): string => word.toLowerCase().replace(/e?s$|e$/, "");
  const ownerWords = wordsOf(owner).map(stem);
  for (const one of cases) {
    const [comment] = one.comments.leading.filter((text) => !text.startsWith("/**"));
    const words = wordsOf(comment?.match(SECTION)?.[1] ?? "");
    if (comment && (words.length === 0 || words.length > 3 || /^(todo|fixme|note|deprecated)$/i.test(words[0]!)))
      return [];
    if (comment) {
      const isGeneric =
        words.length > 1 &&
        (ownerWords.includes(stem(words.at(-1)!)) || /^(operators|codes|types|values|constants)$/i.test(words.at(-1)!));
      sections.push({
        name: pascalCase(isGeneric ? words.slice(0, -1) : words),
        cases: [],
        evidence: { kind: "comment", detail: comment },
      });
    }
    sections.at(-1)?.cases.push(one);
  }
  const runs = sections.filter((section) => section.cases.length > 1 && isIdentifierName(section.name));
  return runs.length > 1 && runs.length * 2 > sections.length ? runs : [];
}
