import { questionFor } from "../ask/wording.ts";
import type { Tally } from "../decide/tally.ts";
import { type Blocker, passedOnWay } from "../flow/graph/explanation.ts";
import { absolute } from "../load/paths.ts";
import type { Project } from "../load/project.ts";
import type { Adt } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { SealifyError } from "../model/errors.ts";
import { groupBy } from "../model/maps.ts";
import { suggestion } from "../model/suggest.ts";
import { byPlace, keyOf } from "../model/syntax.ts";
import type { Run } from "../run.ts";
import { statusOf, warningsOf } from "./build.ts";
import { groupBlockers, locate, placesOf, slotName } from "./causes.ts";
import type { TracedCause, Why } from "./report.ts";

type AnnotatedSlot = Tally["slots"][number];

/** Every cause of the slots that `target` names: a slot, an ADT or `file:line`. */
export function explain(run: Run, target: string, cwd: string): Why {
  const { original, adts, tallies } = run;
  const all = [...tallies.values()].flatMap(({ slots }) => slots).toSorted((a, b) => byPlace(a.site.node, b.site.node));
  const [, file, line] = /^(.+\.[cm]?tsx?):(\d+)(?::\d+)?$/.exec(target) ?? [];
  const isAt = (node: ts.Node): boolean => {
    const place = locate(original, node);
    return (
      place.line === Number(line) &&
      [cwd, original.repository.root].some((base) => absolute(base, file!) === node.getSourceFile().fileName)
    );
  };
  const isNamed = (adt: Adt): boolean =>
    adt.roots.some(({ originalName, statement }) =>
      file ? isAt(statement) : [originalName, `${original.nameOf(adt.file)}#${originalName}`].includes(target),
    );
  const named = adts.filter(isNamed);
  const isMeant = ({ site }: AnnotatedSlot): boolean =>
    named.includes(site.leaf.adt) ||
    (file
      ? isAt(site.node)
      : `.${slotName(site.node)}`.replace(/\(\)$/, "").endsWith(`.${target.replace(/\(\)$/, "")}`));
  const meant = all.filter(isMeant);
  // The name of a type, a class or a function stands for the slots in it.
  const isInside = ({ site }: AnnotatedSlot): boolean => slotName(site.node).startsWith(`${target}.`);
  const declared = meant.length + named.length > 0 ? meant : all.filter(isInside);
  // A line that declares no slot may be one that keeps some wire.
  const blockersAt = ({ blockers }: AnnotatedSlot): readonly Blocker[] =>
    file && declared.length === 0 ? blockers("all").filter(({ node }) => isAt(node)) : blockers("all");
  const slots =
    declared.length > 0 || !file || named.length > 0 ? declared : all.filter((slot) => blockersAt(slot).length > 0);
  if (slots.length + named.length === 0) {
    const known = [...all.map(({ site }) => slotName(site.node)), ...adts.map((adt) => adt.roots[0].originalName)];
    throw new SealifyError(
      file
        ? `${target} declares no slot or candidate, and keeps no slot wire.`
        : `There is no slot or candidate named ${target}.${suggestion(target, known)}`,
    );
  }
  return {
    version: 1,
    candidates: [...new Set([...named, ...slots.map(({ site }) => site.leaf.adt)])].map((adt) =>
      statusOf(run, adt, adt.roots[0]),
    ),
    slots: slots.map(({ site, isSealed }) => ({
      name: slotName(site.node),
      location: locate(original, site.node),
      isSealed,
    })),
    causes: trace(run, slots, blockersAt),
    warnings: warningsOf(run),
  };
}

function trace(
  run: Run,
  slots: readonly AnnotatedSlot[],
  blockersAt: (slot: AnnotatedSlot) => readonly Blocker[],
): TracedCause[] {
  const { original } = run;
  const found = slots.flatMap((slot) => groupBlockers(run, blockersAt(slot)).map((group) => ({ slot, group })));
  const causes = [...groupBy(found, ({ group }) => group.key).values()].map((same): TracedCause => {
    const { slot, group } = same[0]!;
    const first = group.blockers[0]!;
    const inside = passedOnWay(first).flatMap((passed) => nameOfPassed(original, passed) ?? []);
    return {
      ...group.cause,
      ...(group.proposal && { question: questionFor(group.proposal) }),
      places: placesOf(original, new Set(same.flatMap((one) => one.group.blockers.map(({ node }) => node)))),
      slots: same.map((one) => slotName(one.slot.site.node)),
      way: {
        shared: slot
          .explanation()
          .sharedOnWay(slot.site.leaf, first)
          .map((node) => locate(original, node)),
        inside: [...new Set(inside)],
      },
    };
  });
  const isAsked = ({ answer }: TracedCause): number => Number(answer !== undefined);
  return causes.toSorted((a, b) => b.slots.length - a.slots.length || isAsked(a) - isAsked(b));
}

/** Only what the project names says anything to its reader. */
function nameOfPassed(project: Project, passed: ts.Type | ts.Node): string | undefined {
  const declaration = "kind" in passed ? passed : (passed.aliasSymbol ?? passed.symbol)?.declarations?.[0];
  const name =
    declaration && project.isOwn(declaration)
      ? keyOf(ts.getNameOfDeclaration(declaration as ts.Declaration))
      : undefined;
  const owner =
    name && ts.isTypeParameterDeclaration(declaration!)
      ? keyOf(ts.getNameOfDeclaration(declaration.parent as ts.Declaration))
      : undefined;
  return owner ? `${owner}<${name}>` : name;
}
