import type { Decisions } from "../decide/decisions.ts";
import { pathBeside } from "../decide/module-paths.ts";
import { isEnumeration } from "../flow/graph/graph.ts";
import { leavesOf } from "../flow/graph/layout.ts";
import { clashesInBarrel } from "../load/barrels.ts";
import type { Project } from "../load/project.ts";
import type { Adt } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { isLocal, namespacesAround } from "../model/namespaces.ts";
import { keep } from "../model/reasons.ts";
import { topLevelStatementOf } from "../model/syntax.ts";
import { canMove, declaringNodes } from "./homes.ts";
import type { Linker } from "./modules/linker.ts";
import type { LoadGraph } from "./modules/load-graph.ts";
import type { Module } from "./modules/module.ts";
import type { Rewriter } from "./rewriter.ts";

/** Moves what an attempt found to be out of reach at load. The result says whether another attempt is needed. */
export function place(rewriter: Rewriter, graph: LoadGraph, linker: Linker): boolean {
  const { decisions, project } = rewriter;
  const before = sizeOf(decisions);
  const moved = new Set<Adt>();
  let hasUnsealed = false;
  for (const { binding, from } of linker.unsafe) {
    const adt = [...decisions.adts].find((one) => one === binding.owner);
    if (!adt) {
      if (binding.owner) decisions.localRevivers.add(binding.owner);
    } else if (canMove(adt) && !decisions.homes.has(adt) && !decisions.bridges.has(adt)) moved.add(adt);
    else if (decisions.homes.has(adt) && isAmongMoved(decisions, graph, from.path, binding.home)) continue;
    else if (unsealFields(rewriter, adt, from)) hasUnsealed = true;
    else {
      keep(adt, "load-order", from.source ?? adt.roots[0].statement);
      decisions.adts.delete(adt);
    }
  }

  for (const adt of moved) decisions.homes.set(adt, pathBeside(project, adt, "", decisions.homes.values()));

  for (const adt of decisions.adts) {
    const hoist =
      decisions.homes.has(adt) || decisions.bridges.has(adt) || decisions.hoists.has(adt)
        ? undefined
        : firstEarlyUser(rewriter, graph, adt);
    if (hoist && namespacesAround(adt.roots[0].statement).length === 0) decisions.hoists.set(adt, hoist);
    else if (hoist) {
      keep(adt, "load-order", hoist);
      decisions.adts.delete(adt);
    }
  }
  addExports(rewriter, linker);
  keepHidden(rewriter);
  return hasUnsealed || sizeOf(decisions) !== before;
}

function keepHidden({ decisions, modules }: Rewriter): void {
  for (const [{ name, owner }, node] of [...modules.values()].flatMap((module) => [...module.hidden])) {
    const adt = [...decisions.adts].find((one) => one === owner);
    if (!adt) continue;
    keep(adt, "name-taken", node, `a local ${name} hides it here`);
    decisions.adts.delete(adt);
  }
}

function addExports({ decisions, project }: Rewriter, linker: Linker): void {
  const needed = [...linker.imported].filter(([key]) => !isExportedAlready(project, key));
  for (const [key, { origin, home, name, owner }] of needed) {
    const clashes = home === origin && clashesInBarrel(project, origin, name);
    const adt = clashes && [...decisions.adts].find((one) => one === owner);
    if (!adt) decisions.exports.add(key);
    else {
      keep(adt, "name-taken", adt.roots[0].statement, `${name} would have to be exported, and a barrel has that name`);
      decisions.adts.delete(adt);
    }
  }
}

/** A variant names the ADTs of its sealed fields at run time. The result says whether `module` had such a field. */
function unsealFields(rewriter: Rewriter, adt: Adt, module: Module): boolean {
  const { flow } = rewriter;
  const fields = [...flow.payloads]
    .filter(([{ node }]) => node.getSourceFile() === (module.source ?? module.movedFrom))
    .flatMap(([{ node }, layout]) => leavesOf(layout).map((leaf) => ({ node, leaf })))
    .filter(({ leaf }) => leaf.adt === adt && isEnumeration(leaf) && rewriter.isSealed(leaf));
  for (const { node, leaf } of fields) rewriter.decisions.barred.push([leaf, { id: "unloadable-field", node }]);
  return fields.length > 0;
}

/** Generated modules use each other only inside functions, so a cycle among them alone is harmless. */
function isAmongMoved(decisions: Decisions, graph: LoadGraph, from: string, home: string): boolean {
  const homes = new Set(decisions.homes.values());
  return homes.has(from) && [...graph.loadedBy(home)].every((file) => homes.has(file) || graph.isQuiet(file));
}

function sizeOf({ adts, homes, hoists, localRevivers, exports }: Decisions): string {
  return [adts, homes, hoists, localRevivers, exports].map(({ size }) => size).join();
}

function isExportedAlready({ checker, program }: Project, key: string): boolean {
  const at = key.lastIndexOf("#");
  const source = program.getSourceFile(key.slice(0, at));
  const module = source && checker.getSymbolAtLocation(source);
  return !module || checker.tryGetMemberInModuleExports(key.slice(at + 1), module) !== undefined;
}

/** A type was nothing at run time, so code above it may use it at load. This is the first statement that might. */
function firstEarlyUser(rewriter: Rewriter, graph: LoadGraph, adt: Adt): ts.Node | undefined {
  const wants = [...(rewriter.modules.get(adt.file.fileName)?.wants.values() ?? [])].filter(
    ({ binding, isValue }) => isValue && binding.owner === adt,
  );
  const own = declaringNodes(adt).filter((node) => node.parent === adt.file);
  const uses = wants
    .flatMap((want) => want.uses)
    .filter(
      (use) =>
        use.getSourceFile() === adt.file &&
        (isLocal(adt.roots[0].statement) || !own.includes(topLevelStatementOf(use))),
    );
  if (uses.length === 0 || adt.statics) return undefined;

  const runsAtLoad = (use: ts.Node): boolean =>
    wants.some((want) => want.described.includes(use)) ||
    !ts.findAncestor(
      use,
      (node) =>
        ts.isFunctionLike(node) ||
        (ts.isPropertyDeclaration(node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static)),
    );
  const direct = new Set(uses.filter(runsAtLoad).map(topLevelStatementOf));
  // Code above a value could not use it, unless a literal there now stands for one of its cases.
  const mayBeCalled = !adt.existedAtRunTime || isLocal(adt.roots[0].statement) || !adt.isNominal;
  const last = Math.max(...own.map((node) => node.pos));
  const callable = uses.some(
    (use) =>
      !runsAtLoad(use) && (topLevelStatementOf(use).pos < last || ts.isFunctionDeclaration(topLevelStatementOf(use))),
  );
  return adt.file.statements.find(
    (statement) =>
      statement.pos < last &&
      !own.includes(statement) &&
      (direct.has(statement) || (mayBeCalled && callable && !graph.isInertStatement(statement))),
  );
}
