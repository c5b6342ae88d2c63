import { declaredSymbol } from "../../discover/scopes.ts";
import type { Leaf } from "../../flow/graph/graph.ts";
import { groupWith } from "../../group/group.ts";
import { type Adt, type AdtCase, type Group, type Root, caseWithValue, groupsOf } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { isDefined } from "../../model/maps.ts";
import {
  equalitySense,
  isBinary,
  isConst,
  isExported,
  isReference,
  literalValue,
  operandsOf,
  outermost,
  skipAssertions,
  skipParentheses,
  walk,
} from "../../model/syntax.ts";
import { literalOf, symbolAt } from "../../model/types.ts";
import { accessPath } from "../../text/style.ts";
import { staysInHost } from "../homes.ts";
import type { Rewriter } from "../rewriter.ts";

const { SyntaxKind: Kind } = ts;

export interface Subject {
  node: ts.Expression;
  leaf: Leaf;
}

/** The sealed value that an expression tells the case of: an enumeration itself, or a variant by its tag. */
export function subjectOf(rewriter: Rewriter, expression: ts.Expression): Subject | undefined {
  const node = skipParentheses(expression);
  const owner = ts.isPropertyAccessExpression(node) ? rewriter.flow.values.get(node.expression)?.shape.leaf : undefined;
  const isTag = ts.isPropertyAccessExpression(node) && owner?.adt.tag === node.name.text;
  const leaf = isTag ? owner : rewriter.flow.values.get(node)?.shape.leaf;
  const isUsable =
    leaf &&
    rewriter.isSealed(leaf) &&
    !leaf.isConstant &&
    !rewriter.isBridged(leaf.adt) &&
    leaf.adt.kind === (isTag ? "variants" : "enumeration");
  return isUsable ? { node: isTag ? node.expression : node, leaf } : undefined;
}

/** The case that a constant expression selects. */
export function caseAt(rewriter: Rewriter, adt: Adt, expression: ts.Expression): AdtCase | undefined {
  const node = skipParentheses(expression);
  const found = rewriter.flow.candidates.memberAt(node);
  if (found?.adt === adt) return found.member.case;
  const { checker } = rewriter.project;
  const value =
    literalValue(node) ?? (adt.kind === "variants" ? literalOf(checker, checker.getTypeAtLocation(node)) : undefined);
  const one = value === undefined ? undefined : caseWithValue(adt, value);
  return (one?.variant?.tags.length ?? 1) === 1 ? one : undefined;
}

/** `x === L.A`, either way round. */
export function caseTest(
  rewriter: Rewriter,
  expression: ts.Expression,
  sense: boolean,
): { subject: Subject; case: AdtCase } | undefined {
  const node = skipParentheses(expression);
  if (!isBinary(node, Kind.EqualsEqualsEqualsToken, Kind.ExclamationEqualsEqualsToken) || equalitySense(node) !== sense)
    return undefined;
  for (const [side, other] of [
    [node.left, node.right],
    [node.right, node.left],
  ] as const) {
    const subject = subjectOf(rewriter, side);
    const one = subject && isReference(subject.node) ? caseAt(rewriter, subject.leaf.adt, other) : undefined;
    if (subject && one) return { subject, case: one };
  }
  return undefined;
}

function findGroup(
  { project, decisions }: Rewriter,
  adt: Adt,
  cases: readonly AdtCase[],
): { root: Root; group: Group } | undefined {
  if (staysInHost(project, decisions, adt)) return undefined;
  return adt.roots.flatMap((root) => [groupWith(root, cases)].filter(isDefined).map((group) => ({ root, group })))[0];
}

function isCall(rewriter: Rewriter, adt: Adt, { root, group }: { root: Root; group: Group }, subject: ts.Node): string {
  return `${rewriter.rootName(adt, "value", subject, root)}${accessPath(rewriter.style, group.path)}.is(${subject.getText()})`;
}

/** Comparisons with exactly the members of a group, and an `includes` over them, become `Group.is(x)`. */
export function rewriteGroupTests(rewriter: Rewriter): void {
  const grouped = new Set(
    [...rewriter.decisions.adts].filter((adt) => adt.roots.some((root) => groupsOf(root.tree).length > 0)),
  );
  const files = new Set(
    rewriter.flow.sites.all.flatMap((site) =>
      (site.kind === "mention" || site.kind === "member") && grouped.has(site.leaf.adt)
        ? [site.node.getSourceFile()]
        : [],
    ),
  );
  const removed = new Set<ts.Node>();
  for (const file of files) {
    walk(file, (node) => {
      if (
        isBinary(node, Kind.BarBarToken, Kind.AmpersandAmpersandToken) &&
        !isBinary(outermost(node).parent, node.operatorToken.kind)
      )
        rewriteChain(rewriter, node);
      else if (ts.isCallExpression(node)) rewriteIncludes(rewriter, node, removed);
    });
  }
}

function rewriteChain(rewriter: Rewriter, chain: ts.BinaryExpression): void {
  const sense = chain.operatorToken.kind === Kind.BarBarToken;
  const operands = operandsOf(chain, chain.operatorToken.kind);
  const tests = operands.map((operand) => caseTest(rewriter, operand, sense));
  for (let start = 0, end = 1; start < tests.length; start = end++) {
    const first = tests[start];
    if (!first) continue;
    while (tests[end]?.subject.node.getText() === first.subject.node.getText()) end++;
    const { adt } = first.subject.leaf;
    const found = findGroup(
      rewriter,
      adt,
      tests
        .slice(start, end)
        .filter(isDefined)
        .map((test) => test.case),
    );
    const [from, to] = [operands[start]!.getStart(), operands[end - 1]!.end];
    const text = chain.getSourceFile().text.slice(from, to);
    const isBalanced = text.split("(").length === text.split(")").length;
    if (!found || end - start < 2 || !isBalanced || /\/[/*]/.test(text) || !rewriter.decisions.canEdit(adt, chain))
      continue;
    rewriter
      .editsOf(chain)
      .change(from, to, () => (sense ? "" : "!") + isCall(rewriter, adt, found, first.subject.node));
  }
}

interface Membership {
  subject: Subject;
  list: ts.Expression;
}

function membership(rewriter: Rewriter, node: ts.Node): Membership | undefined {
  if (
    !ts.isCallExpression(node) ||
    !ts.isPropertyAccessExpression(node.expression) ||
    !/^(includes|has)$/.test(node.expression.name.text)
  )
    return undefined;
  const subject = node.arguments.length === 1 ? subjectOf(rewriter, node.arguments[0]!) : undefined;
  return subject && isReference(subject.node) && rewriter.decisions.canEdit(subject.leaf.adt, node)
    ? { subject, list: skipAssertions(node.expression.expression) }
    : undefined;
}

function rewriteIncludes(rewriter: Rewriter, call: ts.CallExpression, removed: Set<ts.Node>): void {
  const { subject, list } = membership(rewriter, call) ?? {};
  if (!subject || !list) return;
  const { project } = rewriter;
  const constant = ts.isIdentifier(list) ? symbolAt(project.checker, list)?.valueDeclaration : undefined;
  let items = constant && isConst(constant) && constant.initializer ? skipAssertions(constant.initializer) : list;
  if (ts.isNewExpression(items) && items.expression.getText() === "Set" && items.arguments?.[0])
    items = items.arguments[0];
  if (!ts.isArrayLiteralExpression(items) || /\/[/*]/.test(items.getText())) return;
  const { adt } = subject.leaf;
  const cases = items.elements.map((element) => caseAt(rewriter, adt, element));
  const found = cases.every(isDefined) ? findGroup(rewriter, adt, cases) : undefined;
  if (!found) return;

  if (constant && isConst(constant) && ts.isIdentifier(constant.name)) {
    // A list that is used in any other way might also be changed.
    const uses = project.index
      .referencesTo(declaredSymbol(project, constant.name))
      .filter((use) => use !== constant.name && !ts.isImportSpecifier(use.parent));
    const statement = constant.parent.parent;
    const isReadonly = /\breadonly\b|Readonly|as const/.test(constant.getText());
    const isOnlyAsked = uses.every((use) => membership(rewriter, use.parent.parent));
    if (!isOnlyAsked && !isReadonly) return;
    if (
      isOnlyAsked &&
      !isExported(statement) &&
      ts.isVariableStatement(statement) &&
      statement.declarationList.declarations.length === 1 &&
      !removed.has(statement)
    ) {
      removed.add(statement);
      rewriter.editsOf(statement).removeLines(statement.getStart(), statement.end);
    }
  }
  rewriter.edit(call, () => isCall(rewriter, adt, found, subject.node));
}
