import { ts } from "../../../model/compiler.ts";
import {
  accessedKey,
  isAccess,
  isConstAssertion,
  isUntypedKeyword,
  isWritten,
  outermost,
  skipAssertions,
  skipParentheses,
} from "../../../model/syntax.ts";
import { isUntyped } from "../../../model/types.ts";
import { absenceOf } from "../../graph/graph.ts";
import { FOREIGN, type Shape, type Value } from "../../graph/shape.ts";
import { noteCastElements, noteLacking } from "../../lies/missing-values.ts";
import { exposeStatics, noteAttached, readsMember } from "../../lies/prototypes.ts";
import { unlessTested } from "../../rules/carried.ts";
import { exposeMember, narrowObject } from "../../rules/claims.ts";
import { connect, handToUnknown, useAsWire } from "../../rules/connect.ts";
import { relate } from "../../rules/relate.ts";
import { valueOfType } from "../../types/annotations.ts";
import { objectMembers } from "../../types/members.ts";
import { mindsAbsence, withLies } from "../../types/tainting.ts";
import type { WalkContext } from "../context.ts";

export function castShape(flow: WalkContext, node: ts.AssertionExpression, expected: Value | undefined): Shape {
  if (isConstAssertion(node)) {
    const { shape } = flow.evaluate(node.expression, expected);
    if (shape.leaf) flow.sites.add({ kind: "const-assertion", node, leaf: shape.leaf }, shape.leaf);
    return shape;
  }
  const { type, expression: written } = node as ts.AssertionExpression;
  const target = valueOfType(flow, type);
  flow.generics.claim(target.shape);
  // `(this.level as Level) = next` only gets past `readonly`, and has no place for a conversion.
  if (isWritten(node)) return (relate(flow, flow.evaluate(written), target, node), target.shape);
  // `x as never` fits any position, so it hides as much as `any` does.
  if (type.kind === ts.SyntaxKind.NeverKeyword && expected?.shape.mode !== "nothing") {
    handToUnknown(flow, written);
    if (expected) flow.escapes.escape(expected, unlessTested(flow, { id: "outside-data", node }, "in"), "incoming");
    return FOREIGN;
  }
  // In `x as unknown as T` nothing ever holds the `unknown`.
  const inner = skipParentheses(written);
  const isDouble =
    ts.isAssertionExpression(inner) &&
    isUntypedKeyword(inner.type) &&
    !target.shape.leaf &&
    objectMembers(flow, target.type).length > 0 &&
    !target.shape.params;
  const expression = isDouble ? inner.expression : written;
  const source = flow.evaluate(expression, target);
  const { parent } = outermost(node);

  // `(x as any).name` reaches that one member and no other.
  const isOpened = isUntyped(target.type) && isAccess(parent) && parent.expression === outermost(node);
  const key = isOpened ? accessedKey(parent) : undefined;
  if (isOpened && key === undefined && !isWritten(parent))
    flow.escapes.escape(source, unlessTested(flow, { id: "unknown-code", node }, "out"), "indexed");
  if (key !== undefined && key !== "constructor" && objectMembers(flow, source.type).length > 0) {
    useAsWire(flow, expression, "exact", source);
    exposeMember(flow, source, key, node);
    if (readsMember(expression, "constructor")) exposeStatics(flow, key, node);
    noteAttached(flow, source, parent);
    return FOREIGN;
  }
  connect(flow, expression, source, target);
  noteCastElements(flow, source, target, expression);
  if (ts.isObjectLiteralExpression(skipAssertions(expression)) && target.shape.bindings?.has("entry"))
    noteLacking(flow, target, source.type, node);
  if (target.shape.params && !source.shape.params && objectMembers(flow, source.type).length > 0)
    flow.generics.watch(target.shape, node, (argument) =>
      flow.agenda.later(() => relate(flow, source, argument, node)),
    );
  if (!isUntyped(source.type))
    narrowObject(flow, source, target, node, ts.isObjectLiteralExpression(skipAssertions(expression)));
  return mindsAbsence(target.shape) ? withLies(flow, target.shape, absenceOf(source.type)) : target.shape;
}

/** `load<User>` as a value is unknown code, which may make a `User` or take one. */
export function instantiatedShape(flow: WalkContext, node: ts.ExpressionWithTypeArguments): Shape {
  handToUnknown(flow, node.expression);
  for (const argument of ts.isHeritageClause(node.parent) ? [] : (node.typeArguments ?? []))
    flow.escapes.escape(valueOfType(flow, argument), { id: "unknown-code", node });
  return FOREIGN;
}

export function satisfiesShape(flow: WalkContext, node: ts.SatisfiesExpression, expected: Value | undefined): Shape {
  const target = valueOfType(flow, node.type);
  const source = flow.evaluate(node.expression, isUntyped(target.type) ? expected : target);
  if (!isUntyped(target.type)) relate(flow, source, target, node);
  return source.shape;
}
