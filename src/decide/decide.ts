import type { Bridge } from "../bridge/format.ts";
import type { Analysis } from "../flow/analysis.ts";
import type { Leaf, Slot } from "../flow/graph/graph.ts";
import { leavesOf } from "../flow/graph/layout.ts";
import type { Site } from "../flow/graph/sites.ts";
import { type Premises, Solution } from "../flow/graph/solve.ts";
import type { IsAnswered } from "../flow/graph/standing.ts";
import { isNeighbour } from "../load/entrances.ts";
import { type Adt, isKept } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import type { Options } from "../model/options.ts";
import { keep } from "../model/reasons.ts";
import { topLevelStatementOf } from "../model/syntax.ts";
import { symbolAt } from "../model/types.ts";
import type { Decisions } from "./decisions.ts";
import { pathBeside } from "./module-paths.ts";
import type { Scope } from "./scope.ts";
import { type Tally, emptyTally, tallies } from "./tally.ts";
import { judge, unworthySlots } from "./worth.ts";

/** Keeps the candidates that no annotation names, before any time is spent on their flow. */
export function keepUnannotated(scope: Scope, adts: readonly Adt[], options: Options): void {
  const isAnnotation = (name: ts.Node): boolean =>
    ts.findAncestor(name, (node) =>
      ts.isTypeNode(node) ? true : ts.isIdentifier(node) || ts.isQualifiedName(node) ? false : "quit",
    ) !== undefined;
  for (const adt of adts) {
    const names = scope.namesOf(adt);
    if (!options.only?.length && !names.some(isAnnotation))
      keep(adt, "mostly-wire", adt.roots[0].statement, "it has no annotated slots");
    if (!isKept(adt) && !names.some((name) => scope.isInPaths(adt, name)))
      keep(adt, "outside-paths", adt.roots[0].statement);
  }
}

/** Decides which ADTs are migrated, which get a bridge, and with that every slot. */
export class Decider {
  readonly decisions: Decisions;
  readonly tallies: Map<Adt, Tally>;
  private readonly flow: Analysis;
  private readonly scope: Scope;
  private readonly isAnswered: IsAnswered;
  private readonly given = new Set<Adt>();
  private readonly annotated = new Set<Slot>();
  private solved: { solution: Solution; barred: number } | undefined;

  constructor(
    flow: Analysis,
    scope: Scope,
    bridges: ReadonlyMap<Adt, Bridge>,
    options: Options,
    isAnswered = flow.vouched.carriesAt,
  ) {
    this.isAnswered = isAnswered;
    this.flow = flow;
    this.scope = scope;
    this.decisions = {
      adts: new Set(flow.adts),
      bridges: new Map(),
      barred: [],
      homes: new Map(),
      hoists: new Map(),
      localRevivers: new Set(),
      exports: new Set(),
      methods: new Map(),
      plainFiles: new Set(),
      guarded: new Set(),
      canEdit: (adt, node) => scope.canEverEdit(adt, node) && scope.isInPaths(adt, node),
    };

    // Whether an ADT is worth migrating is judged by a whole-project run, so that every directory agrees.
    this.restrict((leaf, site) => !scope.canEverEdit(leaf.adt, site.node));
    const isEager = Boolean(options.eager || options.only?.length);
    if (!isEager)
      for (const unworthy of unworthySlots(flow, this.solveWith({ isWeighed: true })))
        this.decisions.barred.push(unworthy);
    this.tallies = tallies(flow, this.solution);
    for (const adt of options.only?.length ? [] : flow.adts)
      if (!bridges.has(adt)) judge(flow, adt, this.tallies.get(adt) ?? emptyTally(), isEager);
    if (flow.project.repository.isInPaths || bridges.size > 0) this.narrowToScope(bridges);
    this.settle();
  }

  /** The state of every slot, given what has been decided so far. */
  get solution(): Solution {
    const barred = this.decisions.barred.length;
    if (this.solved?.barred !== barred) this.solved = { solution: this.solveWith(), barred };
    return this.solved.solution;
  }

  /** The same under other premises. */
  solveWith(changed: Partial<Premises> = {}): Solution {
    const { flow, decisions, annotated, isAnswered } = this;
    return new Solution(flow.constraints, {
      isAnswered,
      barred: decisions.barred,
      annotated,
      ...changed,
    });
  }

  /** Makes the slots of newly kept ADTs wire, which may cost others theirs. */
  settle(): Solution {
    const { flow, decisions } = this;
    for (let count = -1; count !== decisions.adts.size;) {
      count = decisions.adts.size;
      for (const { adt, node } of flow.constantUses) {
        const user = ts.findAncestor(node, ts.isEnumDeclaration);
        if (
          !decisions.bridges.has(adt) &&
          ![...decisions.adts].some((one) => one.roots[0].statement === user && !decisions.bridges.has(one))
        )
          keep(adt, "needed-as-constant", node);
      }
      for (const adt of decisions.adts) if (isKept(adt)) decisions.adts.delete(adt);
    }
    const dropped = new Set(flow.adts.filter((adt) => !decisions.adts.has(adt) && !this.given.has(adt)));
    for (const adt of dropped) {
      this.given.add(adt);
      decisions.bridges.delete(adt);
    }
    const before = this.solution;
    for (const [leader, follower, cause] of before.implications)
      if (dropped.has(leader.adt) && !before.isForced(leader)) decisions.barred.push([follower, cause]);
    for (const [adt, tally] of tallies(flow, this.solution)) if (decisions.adts.has(adt)) this.tallies.set(adt, tally);
    return this.solution;
  }

  private leavesAt(site: Site): readonly Leaf[] {
    return "layout" in site ? (site.kind === "serialize" ? [] : leavesOf(site.layout)) : this.flow.sites.leavesAt(site);
  }

  private restrict(isBarred: (leaf: Leaf, site: Site) => boolean): void {
    for (const site of this.flow.sites.all) {
      for (const leaf of this.leavesAt(site))
        if (isBarred(leaf, site)) this.decisions.barred.push([leaf, { id: "not-editable", node: site.node }]);
    }
    this.solved = undefined;
  }

  private narrowToScope(existing: ReadonlyMap<Adt, Bridge>): void {
    const { flow, scope, decisions } = this;
    const { project } = flow;
    const reachesOutside = new Set(
      flow.sites.all.flatMap((site) =>
        this.leavesAt(site)
          .filter((leaf) => this.solution.isSealed(leaf) && !scope.isInPaths(leaf.adt, site.node))
          .map((leaf) => leaf.adt),
      ),
    );
    for (const adt of flow.adts.filter((one) => !isKept(one))) {
      const bridge = existing.get(adt);
      const outside = scope.namesOf(adt).find((name) => !scope.isInPaths(adt, name));
      if (!outside && !bridge?.mustStay && !(reachesOutside.has(adt) && scope.canBridge(adt))) continue;
      if (!scope.canBridge(adt))
        keep(
          adt,
          "outside-paths",
          outside ?? adt.roots[0].statement,
          "it can only be migrated together with all its users",
        );
      else
        decisions.bridges.set(adt, {
          path:
            bridge?.path ??
            pathBeside(
              project,
              adt,
              ".sealed",
              [...decisions.bridges.values()].map(({ path }) => path),
            ),
          isNew: !bridge || bridge.isRewritten,
          users: new Set(),
        });
    }

    // A bridge's classes take their fields from the old declarations, and code outside the paths fills those.
    const oldDeclarations = new Set(
      [...decisions.bridges.keys()]
        .flatMap(({ cases }) => cases.filter((one) => one.variant))
        .map(({ node }) => topLevelStatementOf(node)),
    );
    this.restrict(({ adt }, site) => {
      if (!scope.isInPaths(adt, site.node) || oldDeclarations.has(topLevelStatementOf(site.node))) return true;
      if (!decisions.bridges.has(adt)) return false;
      const symbol =
        site.kind === "mention" && ts.isTypeReferenceNode(site.node)
          ? symbolAt(project.checker, site.node.typeName)
          : undefined;
      const isSubset = adt.subsets.some(({ declaration }) => symbol?.declarations?.includes(declaration));
      // A later run will read a new annotation as it reads any other.
      if (site.kind === "annotate") this.annotated.add(site.leaf.slot.root);
      if (site.kind === "copy" && site.widens && site.to && ts.isArrayLiteralExpression(site.node.parent))
        this.annotated.add(site.to.slot.root);
      return (
        "layout" in site ||
        site.kind === "elements" ||
        site.kind === "values" ||
        site.kind === "deep-type" ||
        site.kind === "column" ||
        site.kind === "sharing" ||
        isSubset ||
        (!isNeighbour(project, site.node.getSourceFile(), adt.file.fileName) && !scope.isInPaths(adt, adt.file))
      );
    });
    for (const site of flow.sites.all) {
      for (const leaf of flow.sites.leavesAt(site))
        if (this.solution.isSealed(leaf)) decisions.bridges.get(leaf.adt)?.users.add(site.node.getSourceFile());
    }
    const scoped = tallies(flow, this.solution);
    for (const adt of decisions.bridges.keys()) {
      if (!existing.has(adt) && !scoped.get(adt)?.sealed) keep(adt, "outside-paths", adt.roots[0].statement);
    }
  }
}
