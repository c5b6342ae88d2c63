import { declaredSymbol } from "../../src/discover/scopes.ts";
import type { Project } from "../../src/load/project.ts";
import { type Adt, type AdtCase, memberNamed, newAdt, newCase, newRoot, splitAliases } from "../../src/model/adt.ts";
import { commentText, commentsAround, commentsInside } from "../../src/model/comments.ts";
import { ts } from "../../src/model/compiler.ts";
import { groupBy } from "../../src/model/maps.ts";
import { caseNameFor, claimName, isIdentifierName, pascalCase, wordsOf } from "../../src/model/names.ts";
import { isAmbient, isConst, isExported, skipAssertions } from "../../src/model/syntax.ts";
import { adoptDerivedTypes } from "./derived-types.ts";
import { findFamilies } from "./string-flow.ts";

interface Constant {
  statement: ts.VariableStatement;
  name: ts.Identifier;
  words: string[];
  literal: ts.StringLiteralLike;
}

/** A message, a path or a URL is no member of an enumeration. */
const FREE_TEXT = /\s|^\.{0,2}\/|:\/\//;

/** `STATUS_OPEN`, `STATUS_CLOSED`: a shared first or last word proposes a family, and flow decides it. */
export function fromLooseConstants(project: Project, statements: readonly ts.Statement[]): Adt[] {
  const free = new Set(statements.flatMap((statement) => constantOf(statement) ?? []));
  return [0, -1].flatMap((end) => {
    const proposals = groupBy(
      free,
      ({ statement, words }) => `${statement.getSourceFile().fileName}\0${words.at(end)?.toLowerCase()}`,
    );
    return [...proposals.values()]
      .filter((proposal) => proposal.length > 1)
      .flatMap((proposal) => {
        const uses = new Map(proposal.map((constant) => [constant, usesOf(project, constant)]));
        const listed = listedInType(project, proposal);
        return (
          listed
            ? [{ members: listed, mentions: new Set<ts.Node>() }]
            : findFamilies(project, uses, (constant) => constant.literal.text)
        ).flatMap(({ members, mentions }) => {
          const family = withIdleSiblings(
            members,
            proposal,
            (constant) => free.has(constant) && uses.get(constant)?.length === 0,
            end,
          );
          for (const member of family) free.delete(member);
          return describe(project, family, mentions, end) ?? [];
        });
      });
  });
}

/** `type Role = typeof ROLE_ADMIN | typeof ROLE_GUEST` names a family outright. */
function listedInType(project: Project, proposal: Constant[]): Constant[] | undefined {
  const queries = proposal.flatMap((constant) =>
    project.index
      .referencesTo(declaredSymbol(project, constant.name))
      .filter(({ parent }) => ts.isTypeQueryNode(parent))
      .map(({ parent }) => ({ constant, union: parent.parent })),
  );
  const complete = [...groupBy(queries, ({ union }) => union)].filter(
    ([union, parts]) =>
      ts.isUnionTypeNode(union) && ts.isTypeAliasDeclaration(union.parent) && parts.length === union.types.length,
  );
  const [, widest] = complete.toSorted((a, b) => b[1].length - a[1].length)[0] ?? [];
  return widest && proposal.filter((one) => widest.some(({ constant }) => constant === one));
}

function constantOf(statement: ts.Statement): Constant | undefined {
  if (!ts.isVariableStatement(statement) || !ts.isSourceFile(statement.parent) || isAmbient(statement))
    return undefined;
  const [declaration, ...others] = statement.declarationList.declarations;
  if (!declaration?.initializer || others.length > 0 || !isConst(declaration) || !ts.isIdentifier(declaration.name))
    return undefined;
  if (declaration.type && declaration.type.kind !== ts.SyntaxKind.StringKeyword) return undefined;
  const literal = skipAssertions(declaration.initializer);
  const words = wordsOf(declaration.name.text);
  const isToken = ts.isStringLiteralLike(literal) && !FREE_TEXT.test(literal.text);
  return isToken && words.length > 1 ? { statement, name: declaration.name, words, literal } : undefined;
}

function usesOf(project: Project, { name }: Constant): ts.Expression[] {
  const isMention = ({ parent }: ts.Node): boolean =>
    ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent) || ts.isTypeQueryNode(parent);
  const uses = project.index
    .referencesTo(declaredSymbol(project, name))
    .filter((one) => one !== name && !isMention(one));
  return uses.map((one) => (ts.isPropertyAccessExpression(one.parent) && one.parent.name === one ? one.parent : one));
}

function sharedWords(members: readonly Constant[], end: number): string[] {
  const lists = members.map(({ words }) => (end === 0 ? words : words.toReversed()));
  const [first = []] = lists;
  const length = first.findIndex((word, index) =>
    lists.some((words) => words[index] !== word || index === words.length - 1),
  );
  const shared = first.slice(0, Math.max(1, length));
  return end === 0 ? shared : shared.toReversed();
}

function ownWords({ words }: Constant, shared: number, end: number): string[] {
  return end === 0 ? words.slice(shared) : words.slice(0, -shared);
}

/** An unused constant has no flow to judge it by. It joins if it is named after its value, as members are. */
function withIdleSiblings(
  members: Constant[],
  proposal: Constant[],
  isIdle: (constant: Constant) => boolean,
  end: number,
): Constant[] {
  const shared = sharedWords(members, end).length;
  const squeeze = (words: string[]): string => words.join("").toLowerCase();
  const isLikeMember = (one: Constant): boolean =>
    sharedWords([...members, one], end).length === shared &&
    squeeze(wordsOf(one.literal.text)).endsWith(squeeze(ownWords(one, shared, end)));
  return proposal.filter((one) => members.includes(one) || (isIdle(one) && isLikeMember(one)));
}

function describe(project: Project, family: Constant[], mentions: Set<ts.Node>, end: number): Adt | undefined {
  const shared = sharedWords(family, end);
  const taken = new Set<string>();
  const members = family.map((constant): AdtCase => {
    const { statement, literal } = constant;
    const wanted = pascalCase(ownWords(constant, shared.length, end));
    const comments = commentsAround(statement);
    comments.trailing.unshift(
      ...commentsInside(statement).map((range) => commentText(statement.getSourceFile(), range)),
    );
    return newCase(claimName(isIdentifierName(wanted) ? wanted : caseNameFor(wanted), taken), literal.text, statement, {
      spelling: literal.getText(),
      comments,
    });
  });
  const { cases, aliases } = splitAliases(members);
  const replaces = family.map(({ statement }) => statement);
  if (cases.length < 2 || !replaces[0]) return undefined;

  const root = newRoot(pascalCase(shared), { statement: replaces[0], isExported: replaces.some(isExported), cases });
  const file = replaces[0].getSourceFile();
  const adt = newAdt({
    form: "constants",
    kind: "enumeration",
    file,
    roots: [root],
    cases,
    aliases,
    replaces,
    impliedMentions: mentions,
    existedAtRunTime: true,
  });
  family.forEach(({ name }, index) =>
    adt.constants.set(declaredSymbol(project, name), memberNamed(adt, members[index]!.name)!),
  );
  adoptDerivedTypes(project, adt, [...adt.constants.keys()]);
  return adt;
}
