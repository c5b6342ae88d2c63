// The ways in which code reaches the members of an instance that no type lists.
import { ts } from "../../model/compiler.ts";
import { accessedKey, contains, isAccess, outermost, skipAssertions } from "../../model/syntax.ts";
import { hasFlag, isUntyped, literalsOf, presentMembers } from "../../model/types.ts";
import type { RuleContext } from "../rules/context.ts";
import { calleeOf } from "../rules/decorator-effects.ts";
import { usesOf } from "../rules/freshness.ts";
import { handOut } from "../rules/other-code.ts";

/** `target[name](…)` on an untyped value may call any method. */
export function noteDispatch(flow: RuleContext, node: ts.ElementAccessExpression): void {
  if (!isInvoked(flow, node) || !mayBeAnyInstance(flow.typeAt(skipAssertions(node.expression)))) return;
  const key = flow.typeAt(skipAssertions(node.argumentExpression));
  if (hasFlag(key, ts.TypeFlags.NumberLike | ts.TypeFlags.ESSymbolLike) && !hasFlag(key, ts.TypeFlags.StringLike))
    return;
  const names = literalsOf(flow.checker, key);
  if (names) for (const name of names) flow.escapes.untypedCalls.noteName(String(name));
  else flow.escapes.untypedCalls.noteAnyName();
}

/** A function that is called through an index signature or an `in` test has no declaration there either. */
export function noteUndeclaredCall(flow: RuleContext, node: ts.AccessExpression, owner: ts.Type, key: string): void {
  if (isInvoked(flow, node, false) && !owner.getNonNullableType().getProperty(key)?.declarations?.length)
    flow.escapes.untypedCalls.noteName(key);
}

/** A function that calls itself with `value[key]` walks the whole value, and `private` does not stop it. */
export function noteRecursion(flow: RuleContext, node: ts.ElementAccessExpression): void {
  const { parent } = outermost(node);
  const owner = skipAssertions(node.expression);
  if (!ts.isCallExpression(parent) || !mayBeAnyInstance(flow.typeAt(owner))) return;
  const callee = calleeOf(flow, parent);
  if (callee && contains(callee, node)) handOut(flow, owner, { id: "unknown-code", node: owner }, "fields");
}

function isInvoked(flow: RuleContext, read: ts.Node, followsVariable = true): boolean {
  const node = outermost(read);
  const { parent } = node;
  if (ts.isAssertionExpression(parent) || ts.isNonNullExpression(parent))
    return isInvoked(flow, parent, followsVariable);
  if (ts.isCallExpression(parent)) return parent.expression === node;
  if (isAccess(parent)) return parent.expression === node && /^(call|apply|bind)$/.test(accessedKey(parent) ?? "");
  const isHeld = followsVariable && ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name);
  return isHeld && usesOf(flow, parent).some((use) => isInvoked(flow, use, false));
}

function mayBeAnyInstance(type: ts.Type): boolean {
  return presentMembers(type).some((one) => {
    const isThis = one.isTypeParameter() && one.symbol.flags & ts.SymbolFlags.Class;
    const entry = one.getStringIndexType();
    return (
      isUntyped(entry ?? one) ||
      (!isThis && (one.flags & (ts.TypeFlags.NonPrimitive | ts.TypeFlags.TypeParameter)) !== 0)
    );
  });
}
