import { Lie, absenceOf } from "../../flow/graph/graph.ts";
import type { SiteOf } from "../../flow/graph/sites.ts";
import { type Adt, caseWithValue } from "../../model/adt.ts";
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
import { asArgument, asOperand, parenthesized } from "../../text/precedence.ts";
import { accessPath } from "../../text/style.ts";
import type { Rewriter } from "../rewriter.ts";

function mayBeAbsent(rewriter: Rewriter, node: ts.Expression): boolean {
  const { shape, type } = rewriter.flow.values.get(node)!;
  return ((rewriter.solution.liesOf(shape.leaf!) | absenceOf(type)) & Lie.absent) !== 0;
}

/** A missing operand counted as 0, and has no methods. */
function present(rewriter: Rewriter, node: ts.Expression, adt: Adt): string | undefined {
  if (!mayBeAbsent(rewriter, node)) return undefined;
  const none = caseWithValue(adt, 0);
  const empty = rewriter.rootName(adt, "value", node) + (none ? accessPath(rewriter.style, none.path) : ".from(0)");
  return `${asOperand(node, rewriter.textOf(node))} ?? ${empty}`;
}

function call(rewriter: Rewriter, { node, operand, leaf }: SiteOf<"flags">, method: string): string {
  const guarded = present(rewriter, node.left, leaf.adt);
  // The left side of a chain is a call already, and so is one that was converted.
  const left = ts.isBinaryExpression(node.left)
    ? rewriter.textOf(node.left)
    : asOperand(node.left, rewriter.textOf(node.left));
  const receiver = guarded === undefined ? left : isAssignment(node) ? `(${guarded})` : parenthesized(node, guarded);
  return `${receiver}.${method}(${present(rewriter, operand, leaf.adt) ?? asArgument(operand, rewriter.textOf(operand))})`;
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
    rewriter.flow.candidates.memberAt(skipParentheses(expression))?.member.case.value ?? literalValue(expression);
  const mask = valueOf(operand);
  const anyOf = typeof mask === "number" && mask !== 0 && (mask & (mask - 1)) === 0 ? "has" : "hasAny";
  const whole = outermost(node);
  const { parent } = whole;
  if (isTested(node)) return rewriter.edit(whole, () => call(rewriter, site, anyOf));
  if (!isEquality(parent)) return;
  const other = parent.left === whole ? parent.right : parent.left;
  const isAll = isReference(operand) && other.getText() === operand.getText() && !mayBeAbsent(rewriter, operand);
  if (!isAll && valueOf(other) !== 0) return;
  const isNegated = equalitySense(parent) !== isAll;
  rewriter
    .editsOf(parent)
    .change(parent.getStart(), parent.end, () => (isNegated ? "!" : "") + call(rewriter, site, isAll ? "has" : anyOf));
}
