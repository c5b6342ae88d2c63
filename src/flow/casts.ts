import { ts } from "../model/compiler.ts";
import { cached, isNewPair } from "../model/maps.ts";
import type { WireId } from "../model/reasons.ts";
import {
  accessedKey,
  isAccess,
  isConstAssertion,
  isWritten,
  outermost,
  skipAssertions,
  skipParentheses,
} from "../model/syntax.ts";
import { isClassInstance, isUntyped } from "../model/types.ts";
import { mindsAbsence, withLies } from "./absence.ts";
import { valueOfType } from "./annotations.ts";
import { claimField, giveUpBehind } from "./claims.ts";
import { connect, useAsWire } from "./connect.ts";
import { isOwnType } from "./escape.ts";
import { evaluate, handToUnknown } from "./expressions.ts";
import type { Flow } from "./flow.ts";
import { Lie, absenceOf } from "./graph.ts";
import { memberOf, objectMembers, propertyOf } from "./members.ts";
import { noteCastElements, noteLacking } from "./missing-values.ts";
import { exposeStatics, noteAttached, readsMember } from "./prototypes.ts";
import { relate } from "./relate.ts";
import { FOREIGN, type Shape, type Value, isBare, withoutLeaf } from "./shape.ts";

export function castShape(flow: Flow, node: ts.AssertionExpression, expected: Value | undefined): Shape {
  if (isConstAssertion(node)) {
    const { shape } = evaluate(flow, node.expression, expected);
    if (shape.leaf) flow.addSite({ kind: "const-assertion", node, leaf: shape.leaf }, shape.leaf);
    return shape;
  }
  const { type, expression: written } = node as ts.AssertionExpression;
  const target = valueOfType(flow, type);
  flow.generics.claim(target.shape);
  // `(this.level as Level) = next` only gets past `readonly`, and has no place for a conversion.
  if (isWritten(node)) return (relate(flow, evaluate(flow, written), target, node), target.shape);
  // `x as never` fits any position, so it hides as much as `any` does.
  if (type.kind === ts.SyntaxKind.NeverKeyword && expected?.shape.mode !== "nothing") {
    handToUnknown(flow, written);
    if (expected) flow.escapes.escape(expected, { id: "outside-data", node }, "incoming");
    return FOREIGN;
  }
  // In `x as unknown as T` nothing ever holds the `unknown`.
  const inner = skipParentheses(written);
  const isDouble =
    ts.isAssertionExpression(inner) &&
    /^(any|unknown)$/.test(inner.type.getText()) &&
    !target.shape.leaf &&
    objectMembers(flow, target.type).length > 0 &&
    !target.shape.params;
  const expression = isDouble ? inner.expression : written;
  const source = evaluate(flow, expression, target);
  const { parent } = outermost(node);

  // `(x as any).name` reaches that one member and no other.
  const isOpened = isUntyped(target.type) && isAccess(parent) && parent.expression === outermost(node);
  const key = isOpened ? accessedKey(parent) : undefined;
  if (isOpened && key === undefined && !isWritten(parent))
    flow.escapes.escape(source, { id: "unknown-code", node }, "indexed");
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
      flow.finishers.push(() => relate(flow, source, argument, node)),
    );
  if (!isUntyped(source.type))
    narrowObject(flow, source, target, node, ts.isObjectLiteralExpression(skipAssertions(expression)));
  return mindsAbsence(target.shape) ? withLies(flow, target.shape, absenceOf(source.type)) : target.shape;
}

/** Untyped code reads one member, of the value or of whatever may be behind its type. */
export function exposeMember(flow: Flow, value: Value, key: string, node: ts.Node): void {
  const exposed = cached(flow.exposedMembers, key, () => new Set<Value | ts.Type>());
  const isNew = ({ type, shape }: Value): boolean =>
    !isBare(shape) || (!exposed.has(type) && Boolean(exposed.add(type)));
  const expose = (holder: Value, id: WireId): void => {
    if (!isNew(holder)) return;
    flow.finishers.push(() => {
      const visit = (owner: Value): void => flow.escapes.escape(propertyOf(flow, owner, key, node), { id, node });
      visit(holder);
      for (const type of objectMembers(flow, holder.type))
        flow.hidden.search(type, { id: `exposed ${key}`, visit, giveUp: (one) => giveUpBehind(flow, one, node) });
    });
  };
  expose(value, "unknown-code");
  flow.generics.watch(value.shape, `member ${key}`, (argument) => expose(argument, "inspected-generic"));
}

/** A cast or a guard claims fields that the source's type does not show. Whoever filled them must agree. */
export function narrowObject(flow: Flow, source: Value, target: Value, node: ts.Node, isLiteral = false): void {
  if (isBare(withoutLeaf(target).shape) && !isLiteral && !isNewPair(flow.narrowed, source.type, target.type)) return;
  const sources = objectMembers(flow, source.type);
  if (sources.every((type) => objectMembers(flow, target.type).includes(type))) return;
  for (const type of objectMembers(flow, target.type).filter((one) => !sources.includes(one))) {
    const claimed = withoutLeaf({ type, shape: target.shape });
    for (const base of basesOf(flow, type, sources)) {
      const extra = type.getProperties().filter(({ name }) => !base.getProperty(name));
      if (
        extra.length === 0 ||
        !extra.some((symbol) => symbol.valueDeclaration && flow.project.isOwn(symbol.valueDeclaration))
      )
        continue;
      flow.finishers.push(() => {
        for (const symbol of extra) flow.graph.taint(memberOf(flow, claimed, symbol, node).shape.leaf, Lie.undefined);
        if (isLiteral) return;
        flow.hidden.hide(base, claimed);
        flow.downcasts.push([base, claimed, node]);
        if (!isOwnType(flow, base) && !isClassInstance(type))
          flow.escapes.escape(claimed, { id: "outside-data", node }, "incoming");
        for (const field of extra)
          claimField(flow, base, field.name, memberOf(flow, claimed, field, node), node, isClassInstance(type));
      });
    }
  }
}

/** A member of a union with tags is narrowed only to what has its tag. */
function basesOf({ checker }: Flow, claimed: ts.Type, sources: ts.Type[]): ts.Type[] {
  const fitting = sources.length > 1 ? sources.filter((base) => checker.isTypeAssignableTo(claimed, base)) : [];
  return fitting.length > 0 ? fitting : sources;
}

export function satisfiesShape(flow: Flow, node: ts.SatisfiesExpression, expected: Value | undefined): Shape {
  const target = valueOfType(flow, node.type);
  const source = evaluate(flow, node.expression, isUntyped(target.type) ? expected : target);
  if (!isUntyped(target.type)) relate(flow, source, target, node);
  return source.shape;
}
