// Where a carrier's types do not tell all that it does with its contents.
import { ts } from "../../../model/compiler.ts";
import { type Call, isAccess } from "../../../model/syntax.ts";
import { isPrimitive, isUntyped, presentMembers } from "../../../model/types.ts";
import { Lie, absenceOf } from "../../graph/graph.ts";
import { type Shape, type Value, holdsForeign, isBare } from "../../graph/shape.ts";
import { abandon } from "../../types/combine.ts";
import { taint } from "../../types/tainting.ts";
import type { WalkContext } from "../context.ts";

/** Whether a carrier hands its contents to an argument, or compares them with it, in a way that its types do not show. */
export function isBeyondTypes(flow: WalkContext, argument: ts.Expression, parameter: Value): boolean {
  const type = flow.typeAt(argument);
  if (holdsForeign(parameter.shape)) return !isPrimitive(type);
  const isUntypedSlot = isUntyped(parameter.type) && isBare(parameter.shape);
  if (isUntypedSlot) return ts.isObjectLiteralExpression(argument) || type.getCallSignatures().length > 0;
  const holdsAnything = (one: ts.Type): boolean =>
    flow.checker.isTupleType(one) && flow.checker.getTypeArguments(one as ts.TypeReference).some(isUntyped);
  return flow.checker.isTupleType(type) && presentMembers(parameter.type).some(holdsAnything);
}

/** `emit(value?: T)` hands on a missing value as a `T`. */
export function noteOmitted(
  flow: WalkContext,
  { parameters }: ts.SignatureDeclaration,
  args: readonly ts.Expression[],
  parameterAt: (index: number) => Value | undefined,
): void {
  parameters.forEach(({ questionToken }, index) => {
    const argument = args[index];
    if (questionToken && (!argument || absenceOf(flow.typeAt(argument))))
      taint(flow, parameterAt(index)?.shape, Lie.undefined);
  });
}

/** This overload takes its values apart by types that flow does not follow. */
export function giveUpOnCarrier(
  flow: WalkContext,
  node: Call,
  args: readonly ts.Expression[],
  callee: Shape,
  result: Value,
): void {
  const cause = { id: "unknown-code", node } as const;
  abandon(flow, callee, cause);
  for (const value of [...inputsOf(flow, node, args), result]) flow.escapes.escape(value, cause);
}

/** A call's receiver and its arguments. */
export function inputsOf(flow: WalkContext, node: Call, args: readonly ts.Expression[]): Value[] {
  const receiver =
    !ts.isTaggedTemplateExpression(node) && isAccess(node.expression) ? [node.expression.expression] : [];
  return [...receiver, ...args].map((input) => flow.evaluate(ts.isSpreadElement(input) ? input.expression : input));
}
