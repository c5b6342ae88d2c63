import { casesFromLiterals } from "../../src/discover/cases.ts";
import { declaredSymbol } from "../../src/discover/scopes.ts";
import type { Project } from "../../src/load/project.ts";
import { type Adt, type AdtCase, newAdt, newCase, newRoot, splitAliases } from "../../src/model/adt.ts";
import { commentsInside, distributeComments } from "../../src/model/comments.ts";
import { ts } from "../../src/model/compiler.ts";
import {
  accessedKey,
  dottedName,
  hasModifier,
  isAccess,
  isConst,
  isConstAssertion,
  isExported,
  keyOf,
  literalValue,
  skipAssertions,
  skipParentheses,
} from "../../src/model/syntax.ts";
import { adoptDerivedTypes } from "./derived-types.ts";
import { findFamilies } from "./string-flow.ts";

/** `const Role = { Admin: "admin" } as const`, or frozen. */
export function fromObject(project: Project, statement: ts.Statement): Adt | undefined {
  const { name, literal } = constantLiteral(statement) ?? {};
  if (!name || !literal || !ts.isObjectLiteralExpression(literal)) return undefined;
  const members = literal.properties.map((property) =>
    ts.isPropertyAssignment(property) ? memberOf(property) : undefined,
  );
  return fromMembers(project, statement, name, members);
}

/** `class Role { static readonly Admin = "admin" }`, which is never constructed. */
export function fromClass(project: Project, statement: ts.Statement): Adt | undefined {
  if (!ts.isClassDeclaration(statement) || !statement.name || statement.heritageClauses || ts.getDecorators(statement))
    return undefined;
  if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) return undefined;
  const isIdleConstructor = (member: ts.Node): boolean =>
    ts.isConstructorDeclaration(member) && member.parameters.length === 0 && !member.body?.statements.length;
  const members = statement.members
    .filter((member) => !isIdleConstructor(member))
    .map((member) => {
      const flags = ts.getCombinedModifierFlags(member) & ~ts.ModifierFlags.Public;
      const isConstant =
        ts.isPropertyDeclaration(member) && flags === (ts.ModifierFlags.Static | ts.ModifierFlags.Readonly);
      return isConstant && (!member.type || member.type.kind === ts.SyntaxKind.StringKeyword)
        ? memberOf(member)
        : undefined;
    });
  const { name } = statement;
  const isUsedAsClass = (): boolean =>
    project.index
      .referencesTo(declaredSymbol(project, name))
      .some(
        ({ parent }) =>
          ts.isNewExpression(parent) ||
          ts.isTypeReferenceNode(parent) ||
          ts.isExpressionWithTypeArguments(parent) ||
          ts.isBinaryExpression(parent) ||
          ts.isTypeOfExpression(parent) ||
          (ts.isPropertyAccessExpression(parent) && /^(name|prototype|length)$/.test(parent.name.text)),
      );
  return members.length > 1 && members.every(Boolean) && !isUsedAsClass()
    ? fromMembers(project, statement, name, members)
    : undefined;
}

/** `const ORDERS = ["asc", "desc"] as const`, with a type derived from it. */
export function fromList(project: Project, statement: ts.Statement): Adt | undefined {
  const { name, literal } = constantLiteral(statement) ?? {};
  if (!name || !literal || !ts.isArrayLiteralExpression(literal)) return undefined;
  const { cases } = splitAliases(casesFromLiterals(literal.elements));
  if (cases.length < 2 || cases.length !== literal.elements.length) return undefined;
  const danglingComments = distributeComments(commentsInside(literal), cases);
  const root = newRoot(name.text, { statement, isExported: isExported(statement), cases });
  const adt = newAdt({
    form: "constants",
    kind: "enumeration",
    file: statement.getSourceFile(),
    roots: [root],
    cases,
    danglingComments,
    list: literal,
  });
  adoptDerivedTypes(project, adt, [declaredSymbol(project, name)]);
  return root.typeStatement ? adt : undefined;
}

function constantLiteral(statement: ts.Statement): { name: ts.Identifier; literal: ts.Expression } | undefined {
  const [declaration, ...others] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  if (
    !declaration?.initializer ||
    others.length > 0 ||
    declaration.type ||
    !ts.isIdentifier(declaration.name) ||
    !isConst(declaration)
  )
    return undefined;
  let value = skipParentheses(declaration.initializer);
  if (ts.isSatisfiesExpression(value)) value = skipParentheses(value.expression);
  const inner = skipAssertions(value);
  const frozen =
    ts.isCallExpression(inner) && dottedName(inner.expression) === "Object.freeze" ? inner.arguments[0] : undefined;
  return frozen || isConstAssertion(value)
    ? { name: declaration.name, literal: skipAssertions(frozen ?? value) }
    : undefined;
}

function memberOf(node: ts.PropertyAssignment | ts.PropertyDeclaration): AdtCase | undefined {
  const name = keyOf(node.name);
  const literal = node.initializer && skipAssertions(node.initializer);
  const value = literal && literalValue(literal);
  const isPlainKey = name !== undefined && name !== "__proto__" && !/^\d+$/.test(name);
  return isPlainKey && value !== undefined ? newCase(name, value, node, { spelling: literal?.getText() }) : undefined;
}

function fromMembers(
  project: Project,
  statement: ts.Statement,
  name: ts.Identifier,
  members: (AdtCase | undefined)[],
): Adt | undefined {
  if (members.length < 2 || !members.every((member) => member !== undefined)) return undefined;
  const symbol = declaredSymbol(project, name);
  const danglingComments = distributeComments(commentsInside(statement), members);
  const { cases, aliases } = splitAliases(members);
  const root = newRoot(name.text, { statement, isExported: isExported(statement), cases, valueSymbol: symbol });
  const file = statement.getSourceFile();
  const adt = newAdt({
    form: "constants",
    kind: "enumeration",
    file,
    roots: [root],
    cases,
    aliases,
    danglingComments,
    object: symbol,
    existedAtRunTime: true,
  });
  if (adoptDerivedTypes(project, adt, [symbol])) return adt;

  // With no type of its own, it is an enumeration only if its members meet in slots that are compared with them.
  const reads = project.index
    .referencesTo(symbol)
    .map((one) =>
      ts.isPropertyAccessExpression(one.parent) && one.parent.name === one ? one.parent.parent : one.parent,
    );
  const accesses = reads.filter(isAccess);
  const uses = new Map(
    members.map((member) => [member, accesses.filter((access) => accessedKey(access) === member.name)]),
  );
  const [family] = findFamilies(project, uses).filter((one) => one.members.length * 2 >= members.length);
  if (!family) return undefined;
  return Object.assign(adt, { impliedMentions: family.mentions });
}
