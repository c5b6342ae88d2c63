// Which ADTs have to leave the file that declared them, and what that file goes on exporting.
import type { Decisions } from "../decide/decisions.ts";
import { pathBeside } from "../decide/module-paths.ts";
import { exportsOf } from "../discover/exports.ts";
import { hostOf } from "../discover/frameworks/hosts.ts";
import { isPublished } from "../load/packages.ts";
import type { Project } from "../load/project.ts";
import type { Adt } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { namespacesAround } from "../model/namespaces.ts";
import type { Options } from "../model/options.ts";
import { keep } from "../model/reasons.ts";
import { topLevelStatementOf } from "../model/syntax.ts";

export function declaringNodes(adt: Adt): ts.Node[] {
  return [
    ...adt.roots.map((root) => root.statement),
    ...adt.cases.filter((one) => one.variant).map((one) => one.node),
  ].map(topLevelStatementOf);
}

/** Whether the ADT can be given a module of its own. */
export function canMove(adt: Adt): boolean {
  if (adt.cases.some(({ variant }) => variant?.declaration && variant.declaration.name.text !== variant.className))
    return false;
  return (
    !adt.statics &&
    namespacesAround(adt.roots[0].statement).length === 0 &&
    declaringNodes(adt).every((node) => node.parent === adt.file)
  );
}

/** An ADT leaves a file that a framework treats in a way of its own. A bridge stands apart already. */
export function leaveHosts(project: Project, decisions: Decisions): void {
  for (const adt of decisions.adts) {
    if (decisions.homes.has(adt) || decisions.bridges.has(adt)) continue;
    const hosted = declaringNodes(adt).find((node) => hostOf(project, node.getSourceFile()));
    if (!hosted) continue;
    if (canMove(adt)) decisions.homes.set(adt, pathBeside(project, adt, "", decisions.homes.values()));
    else if (!survivesRefresh(project, adt)) keep(adt, "framework-file", hosted);
  }
}

/** A variant is told by its tag, whichever run of its file made it. A file that exports an enum was no boundary of a refresh. */
function survivesRefresh(project: Project, adt: Adt): boolean {
  const { Enum, ConstEnum } = ts.SymbolFlags;
  const isOpen = (file: ts.SourceFile): boolean =>
    hostOf(project, file) === "refreshed" &&
    exportsOf(project, project.checker.getSymbolAtLocation(file)).some(
      ({ flags }) => flags & Enum && !(flags & ConstEnum),
    );
  const files = declaringNodes(adt).map((node) => node.getSourceFile());
  return adt.kind === "variants" && files.every((file) => !hostOf(project, file) || isOpen(file));
}

/** Whether state may hold variants of an earlier run of their file, which `is` would not know. */
export function staysInHost(project: Project, decisions: Decisions, adt: Adt): boolean {
  return !decisions.homes.has(adt) && declaringNodes(adt).some((node) => hostOf(project, node.getSourceFile()));
}

/** Whether the file that an ADT leaves exports it only as a type. What it exported as a value stays one. */
export function leavesOnlyTypes(project: Project, options: Options, adt: Adt): boolean {
  const host = hostOf(project, adt.file);
  const owner = project.repository.packageOf(adt.file.fileName);
  // The users of a package have no other way to the companion.
  if (!host || (host === "refreshed" && options.public && owner && isPublished(owner))) return false;
  return !exportsOf(project, project.checker.getSymbolAtLocation(adt.file)).some(
    (symbol) => symbol.flags & ts.SymbolFlags.Value && (symbol === adt.object || adt.constants.has(symbol)),
  );
}
