// enum Light { Red, Green }
import { declarationsOf, declaredSymbol } from "../src/discover/scopes.ts";
import type { SourceForm } from "../src/discover/source-form.ts";
import type { Project } from "../src/load/project.ts";
import { type Adt, type AdtCase, memberNamed, newAdt, newCase, newRoot, splitAliases } from "../src/model/adt.ts";
import { commentsInside, distributeComments } from "../src/model/comments.ts";
import { ts } from "../src/model/compiler.ts";
import { keep } from "../src/model/reasons.ts";
import { hasModifier, isExported, keyOf, literalValue } from "../src/model/syntax.ts";
import { classifyBits } from "./enums/bits.ts";

export const enums: SourceForm = {
  id: "enums",
  discover: (project) =>
    declarationsOf(project)
      .filter(ts.isEnumDeclaration)
      .filter((node) => declaredSymbol(project, node.name).declarations?.find(ts.isEnumDeclaration) === node)
      .map((node) => describe(project, node)),
};

function describe(project: Project, node: ts.EnumDeclaration): Adt {
  const symbol = declaredSymbol(project, node.name);
  const members = node.members.map((member) => caseOf(project, member));
  const known = members.filter((member) => member !== undefined);
  const danglingComments = distributeComments(commentsInside(node), known);
  const { cases, aliases } = splitAliases(known);
  const options = project.optionsOf(node.getSourceFile());
  const isInlined =
    hasModifier(node, ts.SyntaxKind.ConstKeyword) && !options.isolatedModules && !options.verbatimModuleSyntax;

  const adt = newAdt({
    form: enums.id,
    kind: "enumeration",
    file: node.getSourceFile(),
    roots: [
      newRoot(node.name.text, {
        statement: node,
        isExported: isExported(node),
        cases,
        typeSymbol: symbol,
        valueSymbol: symbol,
      }),
    ],
    cases,
    aliases,
    danglingComments,
    object: symbol,
    types: new Map([[symbol, cases]]),
    isNominal: true,
    existedAtRunTime: !isInlined,
  });
  for (const member of symbol.exports?.values() ?? []) {
    const found = member.flags & ts.SymbolFlags.EnumMember ? memberNamed(adt, member.name) : undefined;
    if (found) adt.types.set(member, [found.case]);
  }
  const computed = node.members.find((_, index) => !members[index]);
  if (computed) keep(adt, "computed-member", computed);
  foldNamespace(adt, node, symbol);
  classifyBits(project, adt, symbol);
  return adt;
}

function caseOf(project: Project, member: ts.EnumMember): AdtCase | undefined {
  const value = project.checker.getConstantValue(member);
  const name = keyOf(ts.isComputedPropertyName(member.name) ? member.name.expression : member.name);
  if (value === undefined || name === undefined || name === "__proto__") return undefined;
  if (typeof value === "number" && (!Number.isFinite(value) || Object.is(value, -0))) return undefined;
  const isSpelled = member.initializer && literalValue(member.initializer) !== undefined;
  return newCase(name, value, member, { spelling: isSpelled ? member.initializer?.getText() : undefined });
}

function foldNamespace(adt: Adt, node: ts.EnumDeclaration, symbol: ts.Symbol): void {
  const [other, ...more] = symbol.declarations?.filter((declaration) => declaration !== node) ?? [];
  if (!other) return;
  const siblings: readonly ts.Node[] = ts.isSourceFile(node.parent) ? node.parent.statements : [];
  const between = siblings.slice(siblings.indexOf(node) + 1, siblings.indexOf(other));
  const isNext = siblings.indexOf(other) > siblings.indexOf(node) && between.every(isHoisted);
  const body = ts.isModuleDeclaration(other) ? other.body : undefined;
  const canFold =
    body &&
    ts.isModuleBlock(body) &&
    body.statements.every(isFoldable) &&
    !hasModifier(other, ts.SyntaxKind.DeclareKeyword);
  if (more.length === 0 && isNext && canFold && ts.isModuleDeclaration(other)) adt.statics = other;
  else keep(adt, "merged-declaration", other);
}

function isHoisted(node: ts.Node): boolean {
  return ts.isFunctionDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

function isFoldable(statement: ts.Statement): boolean {
  if (ts.isModuleDeclaration(statement) || ts.isImportEqualsDeclaration(statement) || ts.isEnumDeclaration(statement))
    return false;
  if (!isExported(statement) || ts.isFunctionDeclaration(statement)) return true;
  if (!ts.isVariableStatement(statement)) return false;
  const { flags, declarations } = statement.declarationList;
  return (flags & ts.NodeFlags.Const) !== 0 && declarations.every((declaration) => ts.isIdentifier(declaration.name));
}
