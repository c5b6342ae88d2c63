import { ts } from "../../model/compiler.ts";
import { FOREIGN, LazyValue, PLAIN, type Shape, TESTED, type Value } from "../graph/shape.ts";
import { isLanguageLibrary } from "../libraries/facts.ts";
import { abandon, substitute } from "./combine.ts";
import type { TypeContext } from "./context.ts";
import { itemOf } from "./elements.ts";
import { isKnown, isOpenConstraint, objectMembers } from "./members.ts";

export function ownTypeParameters(
  flow: TypeContext,
  { declaration }: ts.Signature,
): readonly ts.TypeParameterDeclaration[] {
  return declaration && !ts.isJSDocSignature(declaration) && flow.project.isOwn(declaration)
    ? (declaration.typeParameters ?? [])
    : [];
}

/** The parameter that receives the argument at `index`. */
export function parameterOf(
  flow: TypeContext,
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
  const shape = isReadable ? substitute(flow, flow.shapeOfDeclaration(declaration), callee.bindings, node) : FOREIGN;
  const value = new LazyValue(shape, () => flow.checker.getTypeOfSymbol(symbol));
  if (!isRest) return value;
  if (shape.params) flow.generics.inspect(shape, "deep", node);
  return itemOf(flow, value, index - parameters.length + 1, node);
}

/** A rest parameter whose type is still a type parameter, as in `(...args: A)`. It is handed on whole. */
export function packOf(
  flow: TypeContext,
  callee: Shape,
  { parameters }: ts.Signature,
  node: ts.Node,
): { index: number; value: Value } | undefined {
  const symbol = parameters.at(-1);
  const declaration = symbol?.valueDeclaration;
  if (!symbol || !declaration || !ts.isParameter(declaration) || !declaration.dotDotDotToken) return undefined;
  if (!flow.project.isOwn(declaration)) return undefined;
  // A function that is of a type parameter takes its `Parameters`, which have the shape of the function.
  const isOpen = callee.params && parameters.length === 1 && declaration.type && isOpenConstraint(declaration.type);
  const shape = isOpen
    ? { params: callee.params }
    : substitute(flow, flow.shapeOfDeclaration(declaration), callee.bindings, node);
  if (shape.params?.length !== 1 || shape.bindings || shape.isMixed) return undefined;
  return { index: parameters.length - 1, value: new LazyValue(shape, () => flow.checker.getTypeOfSymbol(symbol)) };
}

/** A function is called through a type that has no slots for its parameters. */
export function abandonParameters(flow: TypeContext, { type, shape }: Value, node: ts.Node): void {
  for (const signature of objectMembers(flow, type).flatMap((one) => one.getCallSignatures())) {
    const isPlain = signature.parameters.length === signature.declaration?.parameters.length;
    if (signature.typeParameters || !isPlain) flow.escapes.escape({ type, shape }, { id: "type-operator", node });
    signature.parameters.forEach((_, index) =>
      abandon(flow, parameterOf(flow, shape, signature, index, node)?.shape ?? PLAIN, { id: "type-operator", node }),
    );
  }
}

/** The parameters from `start` on, as a pack that takes them would hold them. */
export function packedShape(
  flow: TypeContext,
  callee: Shape,
  signature: ts.Signature,
  start: number,
  node: ts.Node,
): Shape {
  const pack = packOf(flow, callee, signature, node);
  if (pack) return pack.index === start ? pack.value.shape : PLAIN;
  const last = signature.parameters.at(-1)?.valueDeclaration;
  if (!last || !ts.isParameter(last)) return PLAIN;
  if (last.dotDotDotToken) {
    const isAligned = signature.parameters.length - 1 === start && flow.project.isOwn(last);
    return isAligned ? substitute(flow, flow.shapeOfDeclaration(last), callee.bindings, node) : PLAIN;
  }
  const shapes = signature.parameters
    .slice(start)
    .map((_, index): [number, Shape] => [index, parameterOf(flow, callee, signature, start + index, node)!.shape]);
  return { bindings: new Map(shapes) };
}

export function resultOf(flow: TypeContext, callee: Shape, signature: ts.Signature, node: ts.Node): Value {
  const { declaration } = signature;
  const typeOf = (): ts.Type => signature.getReturnType();
  if (!isKnown(flow, declaration) || ts.isJSDocSignature(declaration))
    return new LazyValue(declaration ? FOREIGN : PLAIN, typeOf);
  if (!flow.project.isOwn(declaration)) {
    if (callee.mode === "foreign") return new LazyValue(FOREIGN, typeOf);
    // The library's predicates return `unknown`, and it only tests that.
    if (
      isLanguageLibrary(declaration) &&
      ts.isFunctionTypeNode(declaration) &&
      declaration.type.kind === ts.SyntaxKind.UnknownKeyword
    )
      return new LazyValue(TESTED, typeOf);
  }
  return new LazyValue(substitute(flow, flow.resultShape(declaration), callee.bindings, node), typeOf);
}

/** The `this` parameter of one of the project's signatures. */
export function declaredThis(
  flow: TypeContext,
  callee: Shape,
  signature: ts.Signature,
  node: ts.Node,
): Value | undefined {
  const { thisParameter } = signature;
  const declaration = thisParameter?.valueDeclaration;
  if (!thisParameter || !declaration || !flow.project.isOwn(declaration)) return undefined;
  const shape = substitute(flow, flow.shapeOfDeclaration(declaration), callee.bindings, node);
  return new LazyValue(shape, () => flow.checker.getTypeOfSymbol(thisParameter));
}
