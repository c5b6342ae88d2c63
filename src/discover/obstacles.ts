import { typescriptVersion } from "../load/packages.ts";
import type { Project } from "../load/project.ts";
import { type Adt, type Root, isKept } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { MAX_MEMBERS, OLDEST_TYPESCRIPT } from "../model/limits.ts";
import { isDefined } from "../model/maps.ts";
import { keep } from "../model/reasons.ts";
import { isAccess, isAmbient, isWritten } from "../model/syntax.ts";
import { resolveSymbol } from "../model/types.ts";

/** Records what stands in the way of replacing a declaration, whatever flows through it. */
export function checkDeclaration(project: Project, adt: Adt): void {
  const { statement } = adt.roots[0];
  if (isAmbient(statement)) keep(adt, "ambient", statement);
  if (adt.cases.length < 2 && !isKept(adt)) keep(adt, "too-few-cases", statement);
  if (adt.cases.length > MAX_MEMBERS) keep(adt, "too-many-cases", statement, `the limit is ${MAX_MEMBERS}`);
  if (!hasES2017(project)) keep(adt, "old-target", statement);

  for (const root of adt.roots) {
    if (root.isExported && project.optionsOf(adt.file).isolatedDeclarations)
      keep(adt, "isolated-declarations", root.statement);
    if (isNameTaken(project, adt, root)) keep(adt, "name-taken", root.statement, root.valueName);
  }

  const users = new Map<string, ts.Node>();
  for (const symbol of symbolsOf(adt)) {
    for (const name of project.index.referencesTo(symbol)) {
      const obstacle = project.obstacleOf(name.getSourceFile());
      if (obstacle?.id === "ambient" && !isAmbient(statement))
        keep(adt, "unseen-importer", name, "a `.d.ts` file is never rewritten, so make this one a `.ts` file");
      else if (obstacle) keep(adt, obstacle.id, name);
      if (symbol === adt.object && isMisused(name)) keep(adt, "used-as-object", name);
      users.set(project.repository.tsconfigOf(name.getSourceFile().fileName).folder, name);
    }
  }
  for (const [folder, name] of users) {
    const version = typescriptVersion(folder) ?? OLDEST_TYPESCRIPT;
    if (version < OLDEST_TYPESCRIPT) keep(adt, "old-compiler", name, `it has ${version.toFixed(1)}`);
  }
}

/** The symbols by which code can name the ADT or a part of it. Members of an object are reached through the object. */
export function symbolsOf(adt: Adt): ts.Symbol[] {
  const types = [...adt.types.keys()].filter((symbol) => !(symbol.flags & ts.SymbolFlags.EnumMember));
  return [...new Set([...types, adt.object, ...adt.constants.keys()].filter(isDefined))];
}

function hasES2017(project: Project): boolean {
  return project.program.getSourceFiles().some((file) => file.fileName.endsWith("/lib.es2017.object.d.ts"));
}

function isNameTaken(project: Project, adt: Adt, root: Root): boolean {
  const own = new Set(symbolsOf(adt));
  return [
    { name: root.valueName, meaning: ts.SymbolFlags.Value },
    { name: root.typeName, meaning: ts.SymbolFlags.Type | ts.SymbolFlags.Namespace },
  ].some(({ name, meaning }) => {
    const local = resolveSymbol(project.checker, project.checker.resolveName(name, root.statement, meaning, true));
    if (local && !own.has(local)) return true;
    if (local && meaning === ts.SymbolFlags.Value)
      return !adt.existedAtRunTime && !adt.object && (local.flags & ts.SymbolFlags.Value) !== 0;
    // A type may share its name with a global that its users call, such as `Text` or `Event`.
    const isGlobalUse = (use: ts.Identifier): boolean => {
      const symbol = project.checker.getSymbolAtLocation(use);
      return symbol !== undefined && symbol === project.checker.resolveName(name, undefined, meaning, false);
    };
    return !local && project.index.identifiersIn(adt.file, name).some(isGlobalUse);
  });
}

function isMisused(name: ts.Identifier): boolean {
  const reference = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  let outer: ts.Node = reference;
  while (ts.isParenthesizedExpression(outer.parent) || ts.isAssertionExpression(outer.parent)) outer = outer.parent;
  const { parent } = outer;
  if (isAccess(parent) && parent.expression === outer) return isWritten(parent);
  return (
    ts.isQualifiedName(parent) &&
    parent.left === outer &&
    ts.findAncestor(parent, ts.isImportEqualsDeclaration) !== undefined
  );
}
