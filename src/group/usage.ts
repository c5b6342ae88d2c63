import { symbolsOf } from "../discover/obstacles.ts";
import type { Project } from "../load/project.ts";
import { type Adt, type AdtCase, type Root, caseWithValue, memberNamed } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { isDefined } from "../model/maps.ts";
import { pascalCase, wordsOf } from "../model/names.ts";
import {
  accessedKey,
  bodyOf,
  dottedName,
  equalitySense,
  isAccess,
  isBinary,
  isConst,
  keyOf,
  literalValue,
  operandsOf,
  returnedBy,
  skipAssertions,
} from "../model/syntax.ts";
import { symbolAt } from "../model/types.ts";
import type { Proposal } from "./proposals.ts";

const { SyntaxKind: Kind } = ts;
/** Words in the name of a list that say nothing about its members. */
const CONTAINER_WORDS = /^(all|list|set|values|array|members)$/i;

/** A sample, an order or what is allowed says how a list is used, not what its members are. */
const ABOUT_USE = new Set(
  `default order sorted sample samples example examples queue input inputs test data some items sequence steps path
  history initial expected valid known allowed available accepted options choices excluded ignored only`.split(/\s+/),
);

/** A longer name is a sentence about the members, and no name for a level. */
const MOST_WORDS = 4;

/** Groups that the code names: sub-unions, then predicates, then constant arrays. */
export function proposeFromUsage(project: Project, adt: Adt, root: Root): Proposal[] {
  const subUnions = adt.subsets.map(({ declaration, cases }): Proposal => {
    const name = declaration.name.text;
    return { name: withoutOwner(wordsOf(name), root), cases, evidence: { kind: "sub-union", detail: `type ${name}` } };
  });
  const names = symbolsOf(adt).flatMap((symbol) => project.index.referencesTo(symbol));
  const users = [...names, ...adt.impliedMentions];
  const functions = new Set(users.map((name) => ts.findAncestor(name, ts.isFunctionLike)).filter(isDefined));
  const constants = new Set(users.map((name) => ts.findAncestor(name, isConst)).filter(isDefined));
  const predicates = [...functions].flatMap((one) => fromPredicate(project, adt, root, one) ?? []);
  const lists = [...constants].flatMap((one) => fromArray(project, adt, root, one) ?? []);
  return [...subUnions, ...[...predicates, ...lists].filter(({ name }) => wordsOf(name).length <= MOST_WORDS)];
}

/** `ClientErrorCode` names the group `ClientError` of `Code`. */
function withoutOwner(words: string[], root: Root): string {
  const stem = (word: string): string => word.toLowerCase().replace(/(e?s|e)$/, "");
  const owner = new Set(wordsOf(root.originalName).map(stem));
  const rest = [...words];
  while (rest.length > 1 && owner.has(stem(rest.at(-1)!)) && (rest.length === words.length || owner.size > 1))
    rest.pop();
  while (rest.length > 1 && owner.has(stem(rest[0]!)) && rest.length > words.length - owner.size) rest.shift();
  return pascalCase(rest.length > 1 && /^an?$/i.test(rest[0]!) ? rest.slice(1) : rest);
}

function caseOf(project: Project, adt: Adt, expression: ts.Expression): AdtCase | undefined {
  const node = skipAssertions(expression);
  const value = literalValue(node);
  if (value !== undefined) return adt.isNominal ? undefined : caseWithValue(adt, value);
  if (adt.kind === "variants") {
    const type = project.checker.getTypeAtLocation(node);
    return type.isStringLiteral() || type.isNumberLiteral() ? caseWithValue(adt, type.value) : undefined;
  }
  if (isAccess(node) && adt.object && symbolAt(project.checker, node.expression) === adt.object)
    return memberNamed(adt, accessedKey(node) ?? "")?.case;
  const symbol = symbolAt(project.checker, node);
  return symbol && adt.constants.get(symbol)?.case;
}

function casesIn(project: Project, adt: Adt, expressions: readonly ts.Expression[]): AdtCase[] | undefined {
  const cases = expressions.map((expression) => caseOf(project, adt, expression));
  return cases.every(isDefined) ? cases : undefined;
}

function fromArray(project: Project, adt: Adt, root: Root, constant: ts.VariableDeclaration): Proposal | undefined {
  let value = constant.initializer && skipAssertions(constant.initializer);
  if (value && ts.isNewExpression(value) && dottedName(value.expression) === "Set") value = value.arguments?.[0];
  const name = keyOf(constant.name);
  const isModuleLevel = ts.isSourceFile(constant.parent.parent.parent);
  if (!value || !name || !isModuleLevel || !ts.isArrayLiteralExpression(value)) return undefined;
  const cases = casesIn(project, adt, value.elements);
  const words = wordsOf(name).filter((word) => !CONTAINER_WORDS.test(word));
  const isAboutUse = words.some((word) => ABOUT_USE.has(word.toLowerCase()));
  const group = withoutOwner(words, root);
  const isOnlyOwner = wordsOf(root.originalName).some(
    (word) => group.toLowerCase().startsWith(word.toLowerCase()) && group.length <= word.length + 2,
  );
  // A list with a longer name is one for a single purpose.
  const isConstantName = (name === name.toUpperCase() || words.length > 1) && wordsOf(group).length <= 2;
  if (!cases || new Set(cases).size < cases.length || isAboutUse || isOnlyOwner || !isConstantName || !group)
    return undefined;
  return { name: group, cases, evidence: { kind: "array", detail: `const ${name}` } };
}

function fromPredicate(project: Project, adt: Adt, root: Root, node: ts.SignatureDeclaration): Proposal | undefined {
  const name = keyOf(node.name ?? (ts.isVariableDeclaration(node.parent) ? node.parent.name : undefined));
  const [verb, ...words] = wordsOf(name ?? "");
  const [parameter, ...others] = node.parameters;
  const body = bodyOf(node);
  if (
    verb !== "is" ||
    words.length === 0 ||
    /^(valid|known|not)$/i.test(words[0]!) ||
    !parameter ||
    others.length > 0 ||
    !body
  )
    return undefined;
  if (ts.isBlock(body) && body.statements.length > 2) return undefined;

  const subject = parameter.name.getText() + (adt.tag ? `.${adt.tag}` : "");
  const isSubject = (one: ts.Expression): boolean => skipAssertions(one).getText() === subject;
  const [first] = ts.isBlock(body) ? body.statements : [];
  const [returned, ...more] = returnedBy(node);
  const isOneReturn = returned && more.length === 0 && (!first || ts.isReturnStatement(first));
  const cases =
    first && ts.isSwitchStatement(first) && isSubject(first.expression)
      ? fromSwitch(project, adt, first)
      : isOneReturn
        ? fromTest(project, adt, returned, isSubject)
        : undefined;
  return (
    cases && {
      name: withoutOwner(words, root),
      cases: [...new Set(cases)],
      evidence: { kind: "predicate", detail: `${name}()` },
    }
  );
}

function fromSwitch(project: Project, adt: Adt, { caseBlock }: ts.SwitchStatement): AdtCase[] | undefined {
  const labels: ts.Expression[] = [];
  let pending: ts.CaseOrDefaultClause[] = [];
  for (const clause of caseBlock.clauses) {
    pending.push(clause);
    const [statement] = clause.statements;
    if (!statement) continue;
    const result = ts.isReturnStatement(statement) ? statement.expression?.kind : undefined;
    if (result === Kind.TrueKeyword && pending.every(ts.isCaseClause))
      labels.push(...pending.map((one) => one.expression));
    else if (result !== Kind.FalseKeyword) return undefined;
    pending = [];
  }
  return casesIn(project, adt, labels);
}

function fromTest(
  project: Project,
  adt: Adt,
  test: ts.Expression,
  isSubject: (node: ts.Expression) => boolean,
): AdtCase[] | undefined {
  const node = skipAssertions(test);
  if (isBinary(node, Kind.BarBarToken, Kind.AmpersandAmpersandToken)) {
    const parts = operandsOf(node, node.operatorToken.kind).map((part) => fromTest(project, adt, part, isSubject));
    if (!parts.every(isDefined)) return undefined;
    return node.operatorToken.kind === Kind.BarBarToken
      ? parts.flat()
      : adt.cases.filter((one) => parts.every((part) => part.includes(one)));
  }
  if (
    ts.isCallExpression(node) &&
    ts.isPropertyAccessExpression(node.expression) &&
    node.expression.name.text === "includes"
  ) {
    const list = skipAssertions(node.expression.expression);
    return ts.isArrayLiteralExpression(list) && node.arguments.every(isSubject)
      ? casesIn(project, adt, list.elements)
      : undefined;
  }
  if (!ts.isBinaryExpression(node) || isSubject(node.left) === isSubject(node.right)) return undefined;
  const other = isSubject(node.left) ? node.right : node.left;
  if (equalitySense(node)) return casesIn(project, adt, [other]);

  const bound = caseOf(project, adt, other)?.value ?? literalValue(other);
  const holds = ORDERINGS.get(node.operatorToken.kind);
  if (typeof bound !== "number" || !holds) return undefined;
  return adt.cases.filter(
    ({ value }) => typeof value === "number" && (other === node.right ? holds(value, bound) : holds(bound, value)),
  );
}

const ORDERINGS = new Map<ts.SyntaxKind, (a: number, b: number) => boolean>([
  [Kind.LessThanToken, (a, b) => a < b],
  [Kind.LessThanEqualsToken, (a, b) => a <= b],
  [Kind.GreaterThanToken, (a, b) => a > b],
  [Kind.GreaterThanEqualsToken, (a, b) => a >= b],
]);
