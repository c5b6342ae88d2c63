import { ts } from "../model/compiler.ts";
import { isFunctionExpression } from "../model/syntax.ts";
import { substitute } from "./combine.ts";
import { resultShape, shapeOfDeclaration } from "./declarations.ts";
import { itemOf } from "./elements.ts";
import type { Flow } from "./flow.ts";
import { handOverGuard } from "./guards.ts";
import { Inference } from "./inference.ts";
import { isKnown } from "./members.ts";
import { declaredThis } from "./receivers.ts";
import { relate } from "./relate.ts";
import { type Shape, type Value, FOREIGN, LazyValue, PLAIN, TESTED } from "./shape.ts";

export interface Callable {
  shape: Shape;
  signature: ts.Signature;
}

export function relateSignatures(flow: Flow, source: Callable, target: Callable, node: ts.Node, depth = 0): void {
  const [from, to] = instantiateFor(flow, source, target, node);
  const count = Math.max(source.signature.parameters.length, target.signature.parameters.length);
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

export function ownTypeParameters(flow: Flow, { declaration }: ts.Signature): readonly ts.TypeParameterDeclaration[] {
  return declaration && !ts.isJSDocSignature(declaration) && flow.project.isOwn(declaration)
    ? (declaration.typeParameters ?? [])
    : [];
}

/** Binds the source's own type parameters to what the target has in their place. */
function instantiateFor(flow: Flow, source: Callable, target: Callable, node: ts.Node): [Shape, Shape] {
  const own = ({ signature }: Callable): readonly ts.TypeParameterDeclaration[] => ownTypeParameters(flow, signature);
  const abstract = own(target)
    .map((parameter) => flow.generics.keyOf(parameter))
    .map((key) => [key, { params: [key] }] as const);
  const to =
    abstract.length > 0
      ? { ...target.shape, bindings: new Map([...(target.shape.bindings ?? []), ...abstract]) }
      : target.shape;
  if (own(source).length === 0) return [source.shape, to];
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

/** The parameter that receives the argument at `index`. */
export function parameterOf(
  flow: Flow,
  callee: Shape,
  signature: ts.Signature,
  index: number,
  node: ts.Node,
): Value | undefined {
  const { parameters } = signature;
  const last = parameters.at(-1)?.valueDeclaration;
  const hasRest = last
    ? ts.isParameter(last) && last.dotDotDotToken !== undefined
    : signature.declaration?.parameters.some((one) => ts.isParameter(one) && one.dotDotDotToken);
  const isRest = hasRest && index >= parameters.length - 1;
  const symbol = isRest ? parameters.at(-1) : parameters[index];
  if (!symbol) return undefined;
  const declaration = symbol.valueDeclaration;
  const isReadable =
    isKnown(flow, declaration) &&
    ts.isParameter(declaration) &&
    !(callee.mode === "foreign" && !flow.project.isOwn(declaration));
  const shape = isReadable ? substitute(flow, shapeOfDeclaration(flow, declaration), callee.bindings, node) : FOREIGN;
  const value = new LazyValue(shape, () => flow.checker.getTypeOfSymbol(symbol));
  if (!isRest) return value;
  if (shape.params) flow.generics.inspect(shape, "deep", node);
  return itemOf(flow, value, index - parameters.length + 1, node);
}

export function resultOf(flow: Flow, callee: Shape, signature: ts.Signature, node: ts.Node): Value {
  const { declaration } = signature;
  const typeOf = (): ts.Type => signature.getReturnType();
  if (!isKnown(flow, declaration) || ts.isJSDocSignature(declaration))
    return new LazyValue(declaration ? FOREIGN : PLAIN, typeOf);
  if (!flow.project.isOwn(declaration)) {
    if (callee.mode === "foreign") return new LazyValue(FOREIGN, typeOf);
    // The library's predicates return `unknown`, and it only tests that.
    if (ts.isFunctionTypeNode(declaration) && declaration.type.kind === ts.SyntaxKind.UnknownKeyword)
      return new LazyValue(TESTED, typeOf);
  }
  return new LazyValue(substitute(flow, resultShape(flow, declaration), callee.bindings, node), typeOf);
}
