// What a function gets as its `this`.
import { ts } from "../../../model/compiler.ts";
import { isAccess, skipParentheses, usesOwnThis } from "../../../model/syntax.ts";
import { isEnumeration } from "../../graph/graph.ts";
import { isLanguageLibrary } from "../../libraries/facts.ts";
import { relate } from "../../rules/relate.ts";
import { declaredThis } from "../../types/signatures.ts";
import type { WalkContext } from "../context.ts";

/** `self` becomes the `this` of `callee`, as by `call`, `bind` or a `thisArg`. */
export function giveReceiver(flow: WalkContext, self: ts.Expression, callee: ts.Expression): void {
  const [given, called] = [flow.evaluate(self), flow.evaluate(callee)];
  const method = skipParentheses(callee);
  for (const signature of called.type.getNonNullableType().getCallSignatures()) {
    const { declaration } = signature;
    // `Array.prototype.includes.call(list, x)` is typed for a list of `any`.
    if (declaration && isCollectionMethod(declaration) && !isOwnReceiver(method, self))
      for (const value of [given, called]) flow.escapes.escape(value, { id: "unknown-code", node: self });
    if (!declaration || !flow.project.isOwn(declaration)) {
      // `toString.call(x)` tells a primitive from an object.
      if (isEnumeration(given.shape.leaf)) flow.graph.force(given.shape.leaf, { id: "unknown-code", node: self });
      flow.generics.inspect(given.shape, "top", self);
      continue;
    }
    const declared = declaredThis(flow, called.shape, signature, self);
    if (declared) relate(flow, given, declared, self);
    else if (isAccess(method) && (ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration)))
      relate(flow, given, flow.evaluate(method.expression), self);
    else if (usesOwnThis(declaration)) flow.escapes.escape(given, { id: "unknown-code", node: self });
  }
}

function isCollectionMethod(declaration: ts.Node): boolean {
  const { parent } = declaration;
  return isLanguageLibrary(declaration) && ts.isInterfaceDeclaration(parent) && parent.typeParameters !== undefined;
}

/** `list.push.bind(list)` */
function isOwnReceiver(method: ts.Expression, self: ts.Expression): boolean {
  return isAccess(method) && method.expression.getText() === self.getText();
}
