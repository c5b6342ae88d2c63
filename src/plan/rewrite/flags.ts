import { memberAt } from "../../flow/references.ts";
import type { SiteOf } from "../../flow/sites.ts";
import { ts } from "../../model/compiler.ts";
import {
  equalitySense,
  isAssignment,
  isEquality,
  isReference,
  isTested,
  literalValue,
  outermost,
  skipParentheses,
} from "../../model/syntax.ts";
import type { Rewriter } from "../rewriter.ts";
import { asArgument, asOperand } from "../text/precedence.ts";

function call(rewriter: Rewriter, { node, operand }: SiteOf<"flags">, method: string): string {
  const isChained =
    ts.isBinaryExpression(node.left) && rewriter.isSealed(rewriter.flow.values.get(node.left)?.shape.leaf);
  const left = rewriter.textOf(node.left);
  const isWrapped = left !== node.left.getText() && /^[\w$.]+\.from\(.*\)$/s.test(left);
  return `${isChained || isWrapped ? left : asOperand(node.left, left)}.${method}(${asArgument(operand, rewriter.textOf(operand))})`;
}

export function rewriteFlags(rewriter: Rewriter, site: SiteOf<"flags">): void {
  const { node, leaf, method } = site;
  if (!rewriter.isSealed(leaf)) return;
  rewriter.edit(
    node,
    () => (isAssignment(node) ? `${rewriter.textOf(node.left)} = ` : "") + call(rewriter, site, method),
  );
  if (ts.isParenthesizedExpression(node.parent) && !isAssignment(node))
    rewriter.edit(node.parent, () => rewriter.textOf(node));
}

/** `a & B` as a condition, `(a & B) !== 0` and `(a & b) === b` ask whether flags are set. */
export function rewriteFlagTest(rewriter: Rewriter, site: SiteOf<"flags">): void {
  const { node, leaf, method, operand } = site;
  if (!rewriter.isSealed(leaf) || method !== "intersect" || isAssignment(node)) return;
  const valueOf = (expression: ts.Expression): unknown =>
    memberAt(rewriter.flow, skipParentheses(expression))?.member.case.value ?? literalValue(expression);
  const mask = valueOf(operand);
  const anyOf = typeof mask === "number" && mask !== 0 && (mask & (mask - 1)) === 0 ? "has" : "hasAny";
  const whole = outermost(node);
  const { parent } = whole;
  if (isTested(node)) return rewriter.edit(whole, () => call(rewriter, site, anyOf));
  if (!isEquality(parent)) return;
  const other = parent.left === whole ? parent.right : parent.left;
  const isAll = isReference(operand) && other.getText() === operand.getText();
  if (!isAll && valueOf(other) !== 0) return;
  const isNegated = equalitySense(parent) !== isAll;
  rewriter
    .editsOf(parent)
    .change(parent.getStart(), parent.end, () => (isNegated ? "!" : "") + call(rewriter, site, isAll ? "has" : anyOf));
}
