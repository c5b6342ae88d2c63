// Where a value is there for certain, whatever its slot may hold at other times.
import { ts } from "../../model/compiler.ts";
import {
  contains,
  dottedName,
  equalitySense,
  isAssignment,
  isBinary,
  isConst,
  isEquality,
  isNullish,
  isReference,
  isWritten,
  literalValue,
  skipAssertions,
  skipParentheses,
  walk,
} from "../../model/syntax.ts";
import { symbolAt } from "../../model/types.ts";
import { Lie } from "../graph/graph.ts";
import { standardCallee } from "../libraries/standard-names.ts";
import type { RuleContext } from "./context.ts";

const { SyntaxKind: Kind } = ts;

/** The missing values that an expression cannot yield. */
export function ruledOutAt(flow: RuleContext, expression: ts.Expression): number {
  const node = skipAssertions(expression);
  if (ts.isCallExpression(node)) {
    const name = standardCallee(flow.checker, node);
    const makesValue = /^(String|Number|parseInt|\.(toString|to(Lower|Upper)Case|trim))$/.test(name);
    return makesValue && !ts.isOptionalChain(node) ? Lie.absent : Lie.none;
  }
  if (!isReference(node)) return Lie.none;
  const declaration = ts.isIdentifier(node) ? symbolAt(flow.checker, node)?.valueDeclaration : undefined;
  if (declaration && isConst(declaration) && ts.isForInStatement(declaration.parent.parent)) return Lie.absent;

  const text = spelling(node);
  let ruledOut: number = Lie.none;
  for (let inner: ts.Node = node; inner.parent && !ts.isClassLike(inner); inner = inner.parent) {
    if (ts.isFunctionLike(inner) && !(declaration && isConst(declaration) && !ts.isFunctionDeclaration(inner))) break;
    for (const [test, holds] of testsBefore(inner)) {
      const found = excludedBy(test, holds, text);
      if (found && staysTrue(flow, node, declaration, test)) ruledOut |= found;
    }
  }
  return ruledOut;
}

function spelling(node: ts.Expression): string {
  const inner = skipAssertions(node);
  return isReference(inner) ? dottedName(inner) : "";
}

/** The conditions that lead to a node within its parent, each with its outcome. */
export function testsBefore(node: ts.Node): [ts.Expression, boolean][] {
  const { parent } = node;
  if (ts.isIfStatement(parent))
    return node === parent.expression ? [] : [[parent.expression, node === parent.thenStatement]];
  if (ts.isConditionalExpression(parent))
    return node === parent.condition ? [] : [[parent.condition, node === parent.whenTrue]];
  if (isBinary(parent, Kind.AmpersandAmpersandToken, Kind.BarBarToken))
    return node === parent.right ? [[parent.left, parent.operatorToken.kind === Kind.AmpersandAmpersandToken]] : [];
  if (!ts.isBlock(parent)) return [];
  const leaves = (statement: ts.Statement | undefined): boolean =>
    statement !== undefined &&
    (ts.isBlock(statement)
      ? leaves(statement.statements.at(-1))
      : ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isContinueStatement(statement));
  return parent.statements.flatMap((one): [ts.Expression, boolean][] =>
    one.end <= node.pos && ts.isIfStatement(one) && leaves(one.thenStatement) ? [[one.expression, false]] : [],
  );
}

function excludedBy(condition: ts.Expression, holds: boolean, text: string): number {
  const test = skipParentheses(condition);
  if (ts.isPrefixUnaryExpression(test) && test.operator === Kind.ExclamationToken)
    return excludedBy(test.operand, !holds, text);
  if (isBinary(test, holds ? Kind.AmpersandAmpersandToken : Kind.BarBarToken))
    return excludedBy(test.left, holds, text) | excludedBy(test.right, holds, text);
  if (!isEquality(test)) return holds && spelling(test) === text ? Lie.absent : Lie.none;
  const isEqual = equalitySense(test) === holds;
  const { left, right } = test;
  if (ts.isTypeOfExpression(left))
    return isEqual && spelling(left.expression) === text && /^(string|number)$/.test(String(literalValue(right)))
      ? Lie.absent
      : Lie.none;
  if (spelling(left) !== text) return Lie.none;
  if (!isNullish(right)) return isEqual && literalValue(right) !== undefined ? Lie.absent : Lie.none;
  if (isEqual) return Lie.none;
  return isBinary(test, Kind.EqualsEqualsToken, Kind.ExclamationEqualsToken)
    ? Lie.absent
    : right.kind === Kind.NullKeyword
      ? Lie.null
      : Lie.undefined;
}

/** Whether nothing can change the reference between the test and the read. */
function staysTrue(
  flow: RuleContext,
  read: ts.Expression,
  declaration: ts.Declaration | undefined,
  test: ts.Node,
): boolean {
  if (declaration && isConst(declaration)) return true;
  const owner = ts.findAncestor(declaration ?? read, ts.isFunctionLike);
  if (!owner) return false;
  if (declaration) {
    const isLate = (use: ts.Node): boolean => use.pos >= test.pos || ts.findAncestor(use, ts.isFunctionLike) !== owner;
    return !flow.project.index.identifiersIn(owner, read.getText()).some((use) => isWritten(use) && isLate(use));
  }
  // Any call or store may change a property, and a loop may come round again.
  const scope = ts.findAncestor(read, (one) => contains(one, test))!;
  const loop = ts.findAncestor(read, (one) => (one === scope ? "quit" : ts.isIterationStatement(one, false)));
  const end = loop?.end ?? read.pos;
  let isChanged = false;
  walk(scope, (node) => {
    const mayChange =
      ts.isCallOrNewExpression(node) ||
      ts.isAwaitExpression(node) ||
      ts.isYieldExpression(node) ||
      isAssignment(node) ||
      ts.isDeleteExpression(node);
    isChanged ||= mayChange && node.pos >= test.pos && node.end <= end;
    return !isChanged && node.end > test.pos && node.pos < end;
  });
  return !isChanged;
}
