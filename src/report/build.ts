import path from "node:path";
import { emptyTally } from "../decide/tally.ts";
import { findSealed } from "../discover/sealed.ts";
import type { Outcome } from "../engine.ts";
import { leavesOf } from "../flow/graph/layout.ts";
import { slotOf } from "../flow/types/slot-declarations.ts";
import { isFile } from "../load/paths.ts";
import type { Project } from "../load/project.ts";
import { type Adt, type Group, type Root, isGroup, isKept, nameOf } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { cached, groupBy, isDefined } from "../model/maps.ts";
import type { Options } from "../model/options.ts";
import { KEPT, type Place, WIRE } from "../model/reasons.ts";
import { dottedName, findAll, keyOf } from "../model/syntax.ts";
import { symbolAt } from "../model/types.ts";
import type { Boundary, Candidate, Directory, Location, Report, TreeNode } from "./report.ts";

export function buildReport(outcome: Outcome, options: Options): Report {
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
    warnings: [...original.repository.warnings, ...original.warnings()],
  };
}

function byLocation({ location: a }: { location: Location }, { location: b }: { location: Location }): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

export function locate(project: Project, place: Place): Location {
  if (!("kind" in place)) return { file: project.nameOf(place), line: place.line, column: place.column };
  const file = place.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(place.getStart(file));
  return { file: project.nameOf(file), line: line + 1, column: character + 1 };
}

function treeOf({ children }: Group): TreeNode[] {
  return children.map((child) =>
    isGroup(child)
      ? { key: child.key, evidence: child.evidence, children: treeOf(child) }
      : { key: child.key, name: child.case.name, value: child.case.value },
  );
}

/** `f.x` for a parameter, `f()` for a result and `Type.x` for a property. */
function slotName(mention: ts.Node): string {
  const slot = slotOf(mention);
  const names: string[] = [];
  for (let node = slot; node; node = node.parent) {
    const name = "name" in node ? keyOf(node.name as ts.Node | undefined) : undefined;
    if (name !== undefined && !ts.isPropertyAccessExpression(node)) names.unshift(name);
  }
  return names.join(".") + (slot && ts.isFunctionLike(slot) ? "()" : "");
}

function candidateOf({ original, decisions, tallies }: Outcome, adt: Adt, root: Root): Candidate {
  const tally = tallies.get(adt) ?? emptyTally();
  const slots = tally.slots.filter(
    ({ site }) => adt.roots.find(({ cases }) => site.cases.every((one) => cases.includes(one))) === root,
  );
  const wire = slots.flatMap(({ site, blockers, explanation }) =>
    blockers()
      .slice(0, 1)
      .flatMap((cause) =>
        cause
          ? [
              {
                name: slotName(site.node),
                location: locate(original, site.node),
                cause: { id: cause.id, location: locate(original, cause.node), ...WIRE[cause.id] },
                path: explanation()
                  .sharedOnWay(site.leaf, cause)
                  .map((node) => locate(original, node)),
              },
            ]
          : [],
      ),
  );
  return {
    name: root.originalName,
    form: adt.form,
    kind: adt.kind,
    location: locate(original, root.statement),
    status: isKept(adt) ? "kept" : decisions.bridges.has(adt) ? "bridged" : "sealed",
    reasons: adt.reasons.map(({ id, place, detail }) => ({
      id,
      location: locate(original, place),
      message: KEPT[id].message + (detail ? ` (${detail})` : ""),
      remedy: KEPT[id].remedy,
    })),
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
