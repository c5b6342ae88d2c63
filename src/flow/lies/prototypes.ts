// Members that are reached, or added, past the declaration of their class.
import { ts } from "../../model/compiler.ts";
import { accessedKey, hasModifier, isAccess, isAssignment, skipParentheses, usesOwnThis } from "../../model/syntax.ts";
import type { Value } from "../graph/shape.ts";
import { isLanguageLibrary } from "../libraries/facts.ts";
import type { RuleContext } from "../rules/context.ts";
import { valueOfDeclaration } from "../types/declared.ts";

export function readsMember(node: ts.Expression, key: string): boolean {
  const inner = skipParentheses(node);
  return isAccess(inner) && accessedKey(inner) === key;
}

/** `(this.constructor as any).key` is a static member of whichever subclass runs. */
export function exposeStatics(flow: RuleContext, key: string, node: ts.Node): void {
  for (const { parent } of flow.project.index.identifiersNamed(key)) {
    if (ts.isClassElement(parent) && hasModifier(parent, ts.SyntaxKind.StaticKeyword))
      flow.escapes.escape(valueOfDeclaration(flow, parent), { id: "unknown-code", node });
  }
}

/** After `(owner as any).key = function () {}` the function has an untyped hold of its owner. */
export function noteAttached(flow: RuleContext, owner: Value, access: ts.Node): void {
  const store = access.parent;
  if (!isAssignment(store) || store.left !== access) return;
  const signatures = flow.typeAt(store.right).getCallSignatures();
  if (signatures.some(({ declaration }) => declaration && usesOwnThis(declaration)))
    flow.escapes.escape(owner, { id: "unknown-code", node: access });
}

/** A method that was added to a standard collection may look at its items. Escapes the receiver, and says whether it did. */
export function escapesToAddedMethod(flow: RuleContext, callee: ts.Expression, declaration: ts.Node): boolean {
  const { parent } = declaration;
  if (!parent || !isAccess(callee) || !ts.isInterfaceDeclaration(parent) || !parent.typeParameters) return false;
  if (
    isLanguageLibrary(parent) ||
    !flow.checker.getSymbolAtLocation(parent.name)?.declarations?.some(isLanguageLibrary)
  )
    return false;
  flow.escapes.escape(flow.evaluate(callee.expression), { id: "unknown-code", node: callee });
  return true;
}
