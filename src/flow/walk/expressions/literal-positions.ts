// What the fields of an object literal and the items of an array literal have in common.
import { ts } from "../../../model/compiler.ts";
import { isAccess, isConstAssertion } from "../../../model/syntax.ts";
import { isUntyped } from "../../../model/types.ts";
import { isEnumeration } from "../../graph/graph.ts";
import { FOREIGN, LazyValue, type Shape, type Value, isPending } from "../../graph/shape.ts";
import { assign, connect } from "../../rules/connect.ts";
import type { WalkContext } from "../context.ts";
import { inferredShape } from "./merge.ts";

export function isUnknownCode(expected: Value | undefined): boolean {
  return expected !== undefined && (expected.shape.mode === "foreign" || isUntyped(expected.type));
}

/**
 * Whether a literal goes straight into a position of a written type, and is known by no other. Asking for its own type
 * would have the checker go through all that is in it, again for each literal around it.
 */
export function takesTypeOf(node: ts.Expression, expected: Value | undefined): expected is Value {
  if (!expected || expected.inferred || expected.shape.mode || expected.shape.params || expected.shape.leaf)
    return false;
  const { parent } = node;
  const isGiven =
    ts.isCallOrNewExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isJsxExpression(parent) ||
    (ts.isVariableDeclaration(parent) && parent.type !== undefined);
  return isGiven && !isPending(expected.shape) && !ts.findAncestor(node, isConstAssertion);
}

/** Lets an expression fill a position of a literal, and returns the position's shape. */
export function fill(
  flow: WalkContext,
  node: ts.Expression,
  typeOf: () => ts.Type,
  expected: Value | undefined,
): Shape {
  const isUsable =
    expected && !isPending(expected.shape) && expected.shape.mode !== "nothing" && expected.shape.mode !== "tested";
  if (isUsable) {
    assign(flow, node, expected);
    // Where only the context is wider, as `unknown` is, the literal's own type still has the value's slots.
    const own = flow.evaluate(node).shape;
    return expected.shape.leaf || isEnumeration(own.leaf) || own.mode === "nothing" ? expected.shape : own;
  }
  const source = flow.evaluate(node, expected);
  // A wire value gets a slot here too, so that the literal can later be shared with a sealed type.
  const adt =
    !source.shape.leaf && !source.shape.params && (ts.isIdentifier(node) || isAccess(node) || ts.isCallExpression(node))
      ? flow.candidates.enumOf(source.type)
      : undefined;
  const shape = adt ? { leaf: flow.graph.fresh(adt) } : inferredShape(flow, source, typeOf);
  if (source.shape.leaf || adt) connect(flow, node, source, new LazyValue(shape, typeOf, { isWidened: false }));
  return shape;
}

export function foreignPosition(expected: Value | undefined, typeOf: () => ts.Type): Value {
  return new LazyValue(FOREIGN, typeOf, expected?.inferred && { isWidened: false });
}
