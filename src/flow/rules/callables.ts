import { ts } from "../../model/compiler.ts";
import { isFunctionExpression } from "../../model/syntax.ts";
import type { Shape } from "../graph/shape.ts";
import { declaredThis, ownTypeParameters, packOf, parameterOf, resultOf } from "../types/signatures.ts";
import type { RuleContext } from "./context.ts";
import { handOverGuard } from "./guard-claims.ts";
import { Inference } from "./inference.ts";
import { relate } from "./relate.ts";
import { noteIndirectUse } from "./revivers/helpers.ts";

export interface Callable {
  shape: Shape;
  signature: ts.Signature;
}

export function relateSignatures(
  flow: RuleContext,
  source: Callable,
  target: Callable,
  node: ts.Node,
  depth = 0,
): void {
  const [from, to] = instantiateFor(flow, source, target, node);
  const [sent, received] = [packOf(flow, to, target.signature, node), packOf(flow, from, source.signature, node)];
  const arePacks = sent && received && sent.index === received.index;
  if (arePacks) relate(flow, sent.value, received.value, node, depth + 1);
  const count = arePacks
    ? sent.index
    : Math.max(source.signature.parameters.length, target.signature.parameters.length);
  for (let index = 0; index < count; index++) {
    const [given, taken] = [
      parameterOf(flow, to, target.signature, index, node),
      parameterOf(flow, from, source.signature, index, node),
    ];
    if (given && taken) relate(flow, given, taken, node, depth + 1);
  }
  const [given, taken] = [
    declaredThis(flow, to, target.signature, node),
    declaredThis(flow, from, source.signature, node),
  ];
  if (given && taken) relate(flow, given, taken, node, depth + 1);
  else if (taken) flow.escapes.escape(taken, { id: "unknown-code", node }, "incoming");
  if (!ts.isFunctionLike(node) || isFunctionExpression(node)) handOverGuard(flow, from, source.signature, node);
  relate(
    flow,
    resultOf(flow, from, source.signature, node),
    resultOf(flow, to, target.signature, node),
    node,
    depth + 1,
  );
}

/** Binds the source's own type parameters to what the target has in their place. */
function instantiateFor(flow: RuleContext, source: Callable, target: Callable, node: ts.Node): [Shape, Shape] {
  const own = ({ signature }: Callable): readonly ts.TypeParameterDeclaration[] => ownTypeParameters(flow, signature);
  const abstract = own(target)
    .map((parameter) => flow.generics.keyOf(parameter))
    .map((key) => [key, { params: [key] }] as const);
  const to =
    abstract.length > 0
      ? { ...target.shape, bindings: new Map([...(target.shape.bindings ?? []), ...abstract]) }
      : target.shape;
  if (own(source).length === 0) return [source.shape, to];
  for (const parameter of own(source)) noteIndirectUse(flow, parameter, node);
  const inference = new Inference(flow, source.shape, own(source), node);
  source.signature.parameters.forEach((_, index) => {
    const [formal, given] = [
      parameterOf(flow, inference.formal(), source.signature, index, node),
      parameterOf(flow, to, target.signature, index, node),
    ];
    if (formal && given) inference.infer(formal, given);
  });
  inference.infer(
    resultOf(flow, inference.formal(), source.signature, node),
    resultOf(flow, to, target.signature, node),
  );
  return [inference.finish(), to];
}
