import path from "node:path";
import { type Tally, emptyTally } from "../decide/tally.ts";
import { findSealed } from "../discover/sealed.ts";
import type { Outcome } from "../engine.ts";
import { unmatchedEntries } from "../flow/answers/unmatched.ts";
import type { Blocker } from "../flow/graph/explanation.ts";
import { leavesOf } from "../flow/graph/layout.ts";
import { slotOf } from "../flow/types/slot-declarations.ts";
import { isFile } from "../load/paths.ts";
import { type Adt, type Group, type Root, isGroup, isKept, nameOf } from "../model/adt.ts";
import { mergeAnswers } from "../model/answers.ts";
import { ts } from "../model/compiler.ts";
import { cached, groupBy, isDefined } from "../model/maps.ts";
import type { Options } from "../model/options.ts";
import { KEPT, WIRE } from "../model/reasons.ts";
import { dottedName, findAll, keyOf } from "../model/syntax.ts";
import { symbolAt } from "../model/types.ts";
import type { Run } from "../run.ts";
import { groupBlockers, locate, questionOf, slotName } from "./causes.ts";
import type { Boundary, Candidate, Directory, Location, Report, SlotCause, TreeNode, Why, WireSlot } from "./report.ts";

export function buildReport(outcome: Run, options: Options): Report {
  const { original, adts, texts } = outcome;
  const analysed = new Set(outcome.flow.adts);
  const isElsewhere = (adt: Adt): boolean =>
    !(original.repository.isInPaths?.(adt.file.fileName) ?? true) && !analysed.has(adt) && !options.only?.length;

  const candidates = adts
    .filter((adt) => !isElsewhere(adt))
    .flatMap((adt) => adt.roots.map((root) => candidateOf(outcome, adt, root)));
  return {
    version: 1,
    candidates: candidates.toSorted(byLocation),
    boundaries: boundariesOf(outcome, options).toSorted(byLocation),
    directories: directoriesOf(outcome),
    methods: [...outcome.decisions.methods].map(([node, staysBecause]) => ({
      name: keyOf(node.name) ?? "",
      location: locate(original, node),
      staysBecause,
    })),
    files: [...texts]
      .map(([fileName, text]): Report["files"][number] => ({
        path: original.nameOf({ fileName }),
        change: text === undefined ? "deleted" : isFile(fileName) ? "edited" : "created",
      }))
      .toSorted((a, b) => (a.path < b.path ? -1 : 1)),
    warnings: warningsOf(outcome),
    questions: outcome.questions.map((question) => questionOf(original, question)),
    assumed: outcome.assumed.map((question) => questionOf(original, question)),
    forecast: figuresOf(outcome.forecast),
  };
}

export function warningsOf({ original, answers }: Run): string[] {
  const unmatched = unmatchedEntries(original, mergeAnswers(original.repository.config, answers));
  return [...original.repository.warnings, ...original.warnings(), ...unmatched];
}

function figuresOf({ tallies, isEstimate }: Run["forecast"]): Report["forecast"] {
  const sum = (figure: "sealed" | "conversions"): number => tallies.reduce((total, tally) => total + tally[figure], 0);
  return { sealed: sum("sealed"), conversions: sum("conversions"), ...(isEstimate && { isEstimate }) };
}

function byLocation({ location: a }: { location: Location }, { location: b }: { location: Location }): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

function treeOf({ children }: Group): TreeNode[] {
  return children.map((child) =>
    isGroup(child)
      ? { key: child.key, evidence: child.evidence, children: treeOf(child) }
      : { key: child.key, name: child.case.name, value: child.case.value },
  );
}

/** Slots that are merged have the same blockers, and large models have thousands. */
const causesByBlockers = new WeakMap<readonly Blocker[], SlotCause[]>();

function wireSlotOf(outcome: Outcome, { site, blockers, explanation }: Tally["slots"][number]): WireSlot[] {
  const { original } = outcome;
  const [first] = blockers();
  if (!first) return [];
  const causes = cached(causesByBlockers, blockers(), () =>
    groupBlockers(outcome, blockers()).map((group) => ({
      ...group.cause,
      count: new Set(group.blockers.map(({ node }) => node)).size,
    })),
  );
  return [
    {
      name: slotName(site.node),
      location: locate(original, site.node),
      cause: { id: first.id, location: locate(original, first.node), ...WIRE[first.id] },
      path: explanation()
        .sharedOnWay(site.leaf, first)
        .map((node) => locate(original, node)),
      causes,
    },
  ];
}

export function statusOf({ original, decisions }: Outcome, adt: Adt, root: Root): Why["candidates"][number] {
  return {
    name: root.originalName,
    location: locate(original, root.statement),
    status: isKept(adt) ? "kept" : decisions.bridges.has(adt) ? "bridged" : "sealed",
    reasons: adt.reasons.map(({ id, place, detail }) => ({
      id,
      location: locate(original, place),
      message: KEPT[id].message + (detail ? ` (${detail})` : ""),
      remedy: KEPT[id].remedy,
    })),
  };
}

function candidateOf(outcome: Outcome, adt: Adt, root: Root): Candidate {
  const { tallies } = outcome;
  const tally = tallies.get(adt) ?? emptyTally();
  const slots = tally.slots.filter(
    ({ site }) => adt.roots.find(({ cases }) => site.cases.every((one) => cases.includes(one))) === root,
  );
  const wire = slots.flatMap((slot) => wireSlotOf(outcome, slot));
  const { name, ...status } = statusOf(outcome, adt, root);
  return {
    name,
    form: adt.form,
    kind: adt.kind,
    ...status,
    tree: treeOf(root.tree),
    rejectedGroups: root.rejected,
    slots: { sealed: slots.length - wire.length, total: slots.length },
    conversions: root === adt.roots[0] ? tally.conversions : 0,
    wireSlots: wire.toSorted(byLocation),
  };
}

function boundariesOf({ original, flow, decisions, tallies, solution }: Outcome, options: Options): Boundary[] {
  const crossed = flow.sites.all.flatMap((site): Boundary[] => {
    const isCopy = site.kind === "copy" && site.isFresh;
    const leaves = "layout" in site ? leavesOf(site.layout) : isCopy ? [site.to].filter(isDefined) : [];
    const held = leaves.filter(({ adt }) => decisions.adts.has(adt));
    if (held.length === 0) return [];
    const sealed = held.filter((leaf) => solution.isSealed(leaf));
    const revives = options.strictBoundaries ? "validate" : "revive";
    const how: Pick<Boundary, "direction" | "via" | "action"> =
      site.kind === "inbound" ? { direction: "in", via: site.via, action: revives }
      : site.kind === "outbound" ? { direction: "out", via: site.via, action: "plain-copy" }
      : site.kind === "clone" ? { direction: "both", via: "structuredClone", action: "clone" }
      : site.kind === "serialize" ? { direction: "out", via: "JSON.stringify", action: "to-json" }
      : { direction: "in", via: viaOf(site.node), action: revives }; // prettier-ignore
    const adts = [...new Set((sealed.length > 0 ? sealed : held).map(({ adt }) => nameOf(adt)))];
    return [
      { location: locate(original, site.node), ...how, action: sealed.length > 0 ? how.action : "stays-wire", adts },
    ];
  });

  const causes = [...tallies]
    .filter(([adt]) => decisions.adts.has(adt))
    .flatMap(([adt, { slots }]) =>
      slots
        .flatMap(({ blockers }) => blockers().slice(0, 1))
        .flatMap((cause) => (cause.id === "outside-data" || cause.id === "unknown-code" ? [{ adt, cause }] : [])),
    );
  const blocked = [...groupBy(causes, ({ cause }) => cause.node)].map(([node, same]): Boundary => {
    const direction = same[0]!.cause.id === "outside-data" ? "in" : "both";
    return {
      location: locate(original, node),
      direction,
      via: viaOf(node),
      action: "stays-wire",
      adts: [...new Set(same.map(({ adt }) => nameOf(adt)))],
    };
  });
  return [...crossed, ...blocked];
}

function viaOf(node: ts.Node): string {
  const call = ts.findAncestor(node, (one) => (ts.isStatement(one) ? "quit" : ts.isCallOrNewExpression(one)));
  return call && ts.isCallOrNewExpression(call) ? dottedName(call.expression) : "an untyped value";
}

function directoriesOf({ original, decisions, tallies, texts }: Outcome): Directory[] {
  const directories = new Map<string, Directory>();
  const at = (node: ts.Node): Directory => {
    const folder = path.posix.dirname(original.nameOf(node.getSourceFile()));
    return cached(directories, folder, () => ({ path: folder, sealed: 0, remaining: 0 }));
  };
  const planned = [...tallies]
    .filter(([adt]) => decisions.adts.has(adt))
    .flatMap(([, { slots }]) => slots.filter(({ isSealed }) => isSealed));
  for (const { site } of planned) if (texts.has(site.node.getSourceFile().fileName)) at(site.node).remaining++;

  for (const { name, declaration } of findSealed(original)) {
    const type = findAll(declaration.getSourceFile(), ts.isTypeAliasDeclaration).find(
      (alias) => alias.name.text === name,
    )?.name;
    const symbol = type && symbolAt(original.checker, type);
    for (const use of symbol ? original.index.referencesTo(symbol) : []) {
      if (!ts.isTypeReferenceNode(use.parent) || !slotOf(use.parent)) continue;
      at(use).sealed++;
      // A bridged slot is planned again, but is no work that is left.
      if (original.bridgeFiles.includes(declaration.getSourceFile()) && texts.has(use.getSourceFile().fileName))
        at(use).remaining = Math.max(0, at(use).remaining - 1);
    }
  }
  return [...directories.values()].toSorted((a, b) => (a.path < b.path ? -1 : 1));
}
