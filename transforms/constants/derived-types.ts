import { declaredSymbol } from "../../src/discover/scopes.ts";
import type { Project } from "../../src/load/project.ts";
import type { Adt } from "../../src/model/adt.ts";
import { ts } from "../../src/model/compiler.ts";
import { isExported, outermost } from "../../src/model/syntax.ts";
import { literalsOf, membersOf } from "../../src/model/types.ts";

/**
 * Finds the types that are computed from the constants and come to exactly their values, such as
 * `(typeof Role)[keyof typeof Role]`. An alias beside the constants names the ADT; any other is a mention of it.
 */
export function adoptDerivedTypes(project: Project, adt: Adt, symbols: readonly ts.Symbol[]): boolean {
  const values = new Set<unknown>(adt.cases.map((one) => one.value));
  function isAllValues(node: ts.TypeNode): boolean {
    const type = project.checker.getTypeFromTypeNode(node);
    const found = literalsOf(project.checker, type);
    return (
      found?.length === values.size &&
      membersOf(type).length === values.size &&
      found.every((value) => values.has(value))
    );
  }
  const derived = new Set<ts.Node>();
  for (const name of symbols.flatMap((symbol) => project.index.referencesTo(symbol))) {
    const query = ts.findAncestor(name, ts.isTypeQueryNode);
    const isComputed = (node: ts.Node): boolean =>
      ts.isIndexedAccessTypeNode(node) || ts.isTypeReferenceNode(node) || ts.isUnionTypeNode(node);
    const node =
      query && ts.findAncestor(query, (one) => (!ts.isTypeNode(one) ? "quit" : isComputed(one) && isAllValues(one)));
    if (node) derived.add(node);
  }

  const [root] = adt.roots;
  for (const node of derived) {
    const { parent } = outermost(node);
    const isBeside =
      ts.isTypeAliasDeclaration(parent) && !parent.typeParameters && parent.parent === root.statement.parent;
    if (!isBeside || root.typeStatement) {
      adt.impliedMentions.add(node);
      continue;
    }
    const typeSymbol = declaredSymbol(project, parent.name);
    const name = parent.name.text;
    Object.assign(root, {
      typeStatement: parent,
      typeSymbol,
      typeName: name,
      originalName: name,
      valueName: adt.object ? root.valueName : name,
    });
    root.isExported ||= isExported(parent);
    adt.types.set(typeSymbol, adt.cases);
  }
  return derived.size > 0;
}
