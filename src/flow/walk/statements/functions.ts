import { ts } from "../../../model/compiler.ts";
import { bodyOf, isAsync, isGenerator, keyOf, skipParentheses } from "../../../model/syntax.ts";
import { isUntyped } from "../../../model/types.ts";
import { absenceOf, isEnumeration } from "../../graph/graph.ts";
import { FOREIGN, LazyValue, PLAIN, type Shape, type Value, holding, isPending } from "../../graph/shape.ts";
import { noteFallingOff } from "../../lies/absence.ts";
import { enter } from "../../rules/boundaries.ts";
import { relateSignatures } from "../../rules/callables.ts";
import { assign, handToUnknown, test } from "../../rules/connect.ts";
import { relate } from "../../rules/relate.ts";
import { shapeOfType, valueOfType } from "../../types/annotations.ts";
import { abandon } from "../../types/combine.ts";
import { awaitedOf, isThenable } from "../../types/elements.ts";
import { objectMembers } from "../../types/members.ts";
import { ownTypeParameters, packOf, parameterOf, resultOf } from "../../types/signatures.ts";
import { taint } from "../../types/tainting.ts";
import type { WalkContext } from "../context.ts";
import { visitPredicate } from "../expressions/guards.ts";
import { visitDecorators } from "./decorators.ts";
import { visitBinding, visitStatement } from "./statements.ts";

/** Gives a function expression its context. Its body is walked later, once the call around it is understood. */
export function functionShape(flow: WalkContext, node: ts.FunctionLikeDeclaration, expected: Value | undefined): Shape {
  const isForeign = expected !== undefined && (expected.shape.mode === "foreign" || isUntyped(expected.type));
  const [signature] =
    expected && !isForeign ? objectMembers(flow, expected.type).flatMap((type) => type.getCallSignatures()) : [];
  if (expected && signature && signature.declaration !== node) {
    const parameters = node.parameters.filter((parameter) => keyOf(parameter.name) !== "this");
    const pack = packOf(flow, expected.shape, signature, node);
    parameters.forEach((parameter, index) => {
      if (parameter.dotDotDotToken && !parameter.type && index === pack?.index)
        flow.shapes.set(parameter, pack.value.shape);
      const given =
        parameter.type || flow.shapes.has(parameter)
          ? undefined
          : parameterOf(flow, expected.shape, signature, index, node)?.shape;
      if (given && !parameter.dotDotDotToken)
        flow.shapes.set(parameter, isPending(given) || given.mode === "nothing" ? PLAIN : given);
    });
    // Type parameters that come from the context have no name in the body, so nothing follows their values there.
    if (!node.typeParameters && parameters.some((parameter) => !parameter.type)) {
      const params = ownTypeParameters(flow, signature).map((parameter) => flow.generics.keyOf(parameter));
      flow.generics.inspect({ params }, "deep", node);
    }
    const result = resultOf(flow, expected.shape, signature, node);
    if (result.shape.mode !== "nothing") flow.expectedResults.set(node, result);
  }
  if (isForeign)
    flow.expectedResults.set(node, new LazyValue(FOREIGN, () => flow.checker.getUnknownType(), expected.inferred));
  flow.defer(node);
  return flow.generics.captured(node);
}

export function visitFunction(flow: WalkContext, node: ts.SignatureDeclaration): void {
  for (const parameter of node.parameters) {
    visitDecorators(flow, parameter);
    visitBinding(flow, parameter);
  }
  if (node.type && ts.isTypePredicateNode(node.type)) visitPredicate(flow, node, node.type);
  const body = bodyOf(node);
  if (!body) return;
  relateOverloads(flow, node);
  if (!node.type && !ts.isConstructorDeclaration(node)) {
    const expected = flow.expectedResults.get(node);
    const { leaf } = flow.resultShape(node);
    // Unknown code gets what is returned, so the conversion goes on each `return`.
    if (expected?.shape.mode === "foreign" || expected?.shape.mode === "tested")
      flow.graph.force(isEnumeration(leaf) ? leaf : undefined, { id: "unknown-code", node });
  }
  if (!ts.isBlock(body)) return visitReturn(flow, node, body);
  if (isGenerator(node)) abandonReturned(flow, node);
  else if (node.flags & ts.NodeFlags.HasImplicitReturn) noteFallingOff(flow, body, settledResult(flow, node));
  visitStatement(flow, body);
}

function settledResult(flow: WalkContext, node: ts.SignatureDeclaration): Value {
  const result = new LazyValue(flow.resultShape(node), () =>
    flow.checker.getSignatureFromDeclaration(node)!.getReturnType(),
  );
  return isAsync(node) ? awaitedOf(flow, result, node) : result;
}

/** Of a generator, flow follows only what it yields. */
function abandonReturned(flow: WalkContext, node: ts.SignatureDeclaration): void {
  for (const [key, shape] of flow.resultShape(node).bindings ?? [])
    if (key !== "element") abandon(flow, shape, { id: "unknown-code", node });
}

export function visitReturn(flow: WalkContext, owner: ts.SignatureDeclaration, returned: ts.Expression): void {
  if (isGenerator(owner)) return handToUnknown(flow, returned);
  if (ts.isConstructorDeclaration(owner))
    return assign(flow, returned, {
      type: flow.checker.getSignatureFromDeclaration(owner)!.getReturnType(),
      shape: flow.resultShape(owner),
    });
  if (!owner.type) return void (flow.resultShape(owner), flow.evaluate(returned));
  const declared = valueOfType(flow, owner.type);
  if (!isAsync(owner)) return assign(flow, returned, declared);
  const settled = awaitedOf(flow, declared, returned);
  if (!isThenable(flow, flow.checker.getTypeAtLocation(returned))) return assign(flow, returned, settled);
  const choice = skipParentheses(returned);
  if (ts.isConditionalExpression(choice)) {
    test(flow, choice.condition);
    return [choice.whenTrue, choice.whenFalse].forEach((branch) => visitReturn(flow, owner, branch));
  }
  const promise = flow.evaluate(returned, new LazyValue(holding("awaited", settled.shape), () => declared.type));
  if (!enter(flow, returned, promise, declared)) relate(flow, awaitedOf(flow, promise, returned), settled, returned);
}

function relateOverloads(flow: WalkContext, implementation: ts.SignatureDeclaration): void {
  const siblings = ts.isConstructorDeclaration(implementation)
    ? implementation.parent.members.filter(ts.isConstructorDeclaration)
    : ts.isFunctionDeclaration(implementation) || ts.isMethodDeclaration(implementation)
      ? ((implementation.name &&
          flow.checker.getSymbolAtLocation(implementation.name)?.declarations?.filter(ts.isFunctionLike)) ??
        [])
      : [];
  const shape = flow.generics.captured(implementation);
  for (const overload of siblings.filter((one) => one !== implementation)) {
    const [source, target] = [implementation, overload].map((one) => flow.checker.getSignatureFromDeclaration(one));
    if (source && target) {
      relateSignatures(flow, { shape, signature: source }, { shape, signature: target }, overload);
      const promised = resultOf(flow, shape, target, overload);
      if (promised.shape.leaf)
        taint(flow, promised.shape, absenceOf(source.getReturnType()) & ~absenceOf(promised.type));
    }
    if (overload.type && ts.isTypePredicateNode(overload.type) && overload.type.type)
      flow.graph.force(shapeOfType(flow, overload.type.type).leaf, { id: "type-operator", node: overload });
  }
}
