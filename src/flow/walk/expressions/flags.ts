import { ts } from "../../../model/compiler.ts";
import { isAssignment, isReference, skipParentheses } from "../../../model/syntax.ts";
import { Cost } from "../../graph/costs.ts";
import { Lie } from "../../graph/graph.ts";
import type { Shape } from "../../graph/shape.ts";
import { connect } from "../../rules/connect.ts";
import type { WalkContext } from "../context.ts";

const { SyntaxKind: Kind } = ts;
const UNIONS = [Kind.BarToken, Kind.BarEqualsToken];
const INTERSECTIONS = [Kind.AmpersandToken, Kind.AmpersandEqualsToken];

/** `a | b`, `a & b` and `a & ~b`, and their assignments, where both are sets of the same flags. */
export function flagsShape(flow: WalkContext, node: ts.BinaryExpression): Shape | undefined {
  const { kind } = node.operatorToken;
  if (!UNIONS.includes(kind) && !INTERSECTIONS.includes(kind)) return undefined;
  const left = flow.evaluate(node.left);
  const first = left.shape.leaf;
  if (first?.adt.kind !== "flags" || (isAssignment(node) && !isReference(node.left))) return undefined;

  const written = skipParentheses(node.right);
  const isNegated =
    INTERSECTIONS.includes(kind) && ts.isPrefixUnaryExpression(written) && written.operator === Kind.TildeToken;
  const operand = isNegated ? written.operand : node.right;
  const right = flow.evaluate(operand);
  const second = right.shape.leaf;
  if (second?.adt !== first.adt) return undefined;

  const leaf = isAssignment(node) ? first : flow.graph.fresh(first.adt);
  const whole = { type: flow.checker.getNumberType(), shape: { leaf } };
  if (leaf !== first) connect(flow, node.left, left, whole);
  connect(flow, operand, right, whole);
  flow.graph.pull(leaf, Cost.light / 2);
  flow.sites.add(
    {
      kind: "flags",
      node,
      leaf,
      operand,
      method: UNIONS.includes(kind) ? "with" : isNegated ? "without" : "intersect",
    },
    leaf,
  );
  return { leaf: { adt: leaf.adt, slot: leaf.slot, ruledOut: Lie.absent } };
}
