import { ts } from "../model/compiler.ts";
import { isAccess, isAssignment, isBinary } from "../model/syntax.ts";

/** Parentheses that cannot join the line above in code without semicolons. */
export function parenthesized(node: ts.Node, text: string): string {
  const statement = ts.findAncestor(node, (one) =>
    one.getStart() !== node.getStart() ? "quit" : ts.isExpressionStatement(one),
  );
  const isInList = statement !== undefined && "statements" in statement.parent;
  const previous = isInList ? node.getSourceFile().text[statement.pos - 1] : ";";
  return `${previous === undefined || ";{:".includes(previous) ? "" : ";"}(${text})`;
}

/** The text of `node`, ready for a dot after it. */
export function asOperand(node: ts.Node, text: string): string {
  const isTight =
    ts.isIdentifier(node) ||
    isAccess(node) ||
    ts.isCallExpression(node) ||
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isStringLiteralLike(node) ||
    ts.isNumericLiteral(node) ||
    (ts.isPrefixUnaryExpression(node) && ts.isNumericLiteral(node.operand)) ||
    node.kind === ts.SyntaxKind.ThisKeyword;
  return isTight || (ts.isNewExpression(node) && node.arguments) ? text : parenthesized(node, text);
}

/** The text of `node` as an argument. */
export function asArgument(node: ts.Node, text: string): string {
  if (isBinary(node, ts.SyntaxKind.CommaToken)) return `(${text})`;
  const isPlainGroup =
    ts.isParenthesizedExpression(node) &&
    !isBinary(node.expression, ts.SyntaxKind.CommaToken) &&
    text.startsWith("(") &&
    text.endsWith(")") &&
    !text.includes("\n");
  return isPlainGroup && closesAtEnd(text) ? text.slice(1, -1) : text;
}

function closesAtEnd(text: string): boolean {
  let depth = 0;
  return text
    .slice(0, -1)
    .split("")
    .every((symbol) => (depth += symbol === "(" ? 1 : symbol === ")" ? -1 : 0) > 0);
}

/** Puts an expression of low precedence, such as a cast or a condition, in the place of `node`. */
export function inPlaceOf(node: ts.Node, text: string): string {
  const { parent } = node;
  const isOperand =
    (ts.isBinaryExpression(parent) && !isAssignment(parent)) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isAwaitExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isAssertionExpression(parent) ||
    ts.isSatisfiesExpression(parent);
  const isHead =
    ((isAccess(parent) || ts.isCallOrNewExpression(parent)) && parent.expression === node) ||
    (ts.isConditionalExpression(parent) && parent.condition === node);
  return isOperand || isHead ? parenthesized(node, text) : text;
}

/** `text as Type`, where `text` stands for `node`. */
export function cast(node: ts.Node, text: string, type: string, isWrapped = false): string {
  const isLoose =
    !isWrapped && (ts.isBinaryExpression(node) || ts.isConditionalExpression(node) || ts.isYieldExpression(node));
  return inPlaceOf(node, `${isLoose ? `(${text})` : text} as ${type}`);
}
