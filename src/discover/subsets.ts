import type { Project } from "../load/project.ts";
import type { Adt, AdtCase } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { unionParts } from "../model/syntax.ts";
import { symbolAt } from "../model/types.ts";
import { declarationsOf, declaredSymbol } from "./scopes.ts";

/** Adds the aliases that only join an enumeration's own type names: `type Success = Code.Ok | Code.Created`. */
export function findSubsets(project: Project, adts: readonly Adt[]): void {
  const owners = new Map<ts.Symbol, Adt>();
  for (const adt of adts) if (adt.kind !== "variants") for (const symbol of adt.types.keys()) owners.set(symbol, adt);
  if (owners.size === 0) return;

  const aliases = declarationsOf(project)
    .filter(ts.isTypeAliasDeclaration)
    .filter((alias) => !alias.typeParameters && project.isOwn(alias));
  const unions = aliases.filter(
    (alias) => unionParts(alias.type).length > 1 && unionParts(alias.type).every(ts.isTypeReferenceNode),
  );
  function adopt(alias: ts.TypeAliasDeclaration): boolean {
    const own = declaredSymbol(project, alias.name);
    const symbols = unionParts(alias.type)
      .filter(ts.isTypeReferenceNode)
      .map((part) => symbolAt(project.checker, part.typeName));
    const adt = symbols[0] && owners.get(symbols[0]);
    if (
      !adt ||
      owners.has(own) ||
      project.obstacleOf(alias.getSourceFile()) ||
      !symbols.every((symbol) => symbol && owners.get(symbol) === adt)
    )
      return false;
    const cases: AdtCase[] = [...new Set(symbols.flatMap((symbol) => adt.types.get(symbol!) ?? []))];
    adt.subsets.push({ declaration: alias, cases });
    adt.types.set(own, cases);
    owners.set(own, adt);
    return true;
  }
  while (unions.filter(adopt).length > 0);
}
