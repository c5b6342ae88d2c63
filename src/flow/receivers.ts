// What a function gets as its `this`.
import { ts } from "../model/compiler.ts";
import { bodyOf, isAccess, skipParentheses, walk } from "../model/syntax.ts";
import { substitute } from "./combine.ts";
import { shapeOfDeclaration } from "./declarations.ts";
import { evaluate } from "./expressions.ts";
import type { Flow } from "./flow.ts";
import { isLanguageLibrary } from "./generics.ts";
import { isEnumeration } from "./graph.ts";
import { relate } from "./relate.ts";
import { type Shape, type Value, LazyValue } from "./shape.ts";

/** The `this` parameter of one of the project's signatures. */
export function declaredThis(flow: Flow, callee: Shape, signature: ts.Signature, node: ts.Node): Value | undefined {
  const { thisParameter } = signature;
  const declaration = thisParameter?.valueDeclaration;
  if (!thisParameter || !declaration || !flow.project.isOwn(declaration)) return undefined;
  const shape = substitute(flow, shapeOfDeclaration(flow, declaration), callee.bindings, node);
  return new LazyValue(shape, () => flow.checker.getTypeOfSymbol(thisParameter));
}

/** `self` becomes the `this` of `callee`, as by `call`, `bind` or a `thisArg`. */
export function giveReceiver(flow: Flow, self: ts.Expression, callee: ts.Expression): void {
  const [given, called] = [evaluate(flow, self), evaluate(flow, callee)];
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
      relate(flow, given, evaluate(flow, method.expression), self);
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

export function usesOwnThis(declaration: ts.Node): boolean {
  const body = ts.isArrowFunction(declaration) ? undefined : bodyOf(declaration);
  let uses = false;
  if (body)
    walk(body, (node) => {
      uses ||= node.kind === ts.SyntaxKind.ThisKeyword;
      return !ts.isClassLike(node) && (!ts.isFunctionLike(node) || ts.isArrowFunction(node));
    });
  return uses;
}
