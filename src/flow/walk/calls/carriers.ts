// Where a carrier's types do not tell all that it does with its contents.
import { ts } from "../../../model/compiler.ts";
import { type Call, isAccess } from "../../../model/syntax.ts";
import { hasFlag, hasSignatures, isPrimitive, isUntyped, literalOf, presentMembers } from "../../../model/types.ts";
import { comesIn } from "../../graph/causes.ts";
import { Lie, absenceOf, isEnumeration } from "../../graph/graph.ts";
import { type Shape, type Value, holdsForeign, isBare } from "../../graph/shape.ts";
import { exposeMember } from "../../rules/claims.ts";
import { abandon } from "../../types/combine.ts";
import { entryOf, objectMembers } from "../../types/members.ts";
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

/** `sortBy(rows, "level.length")`: text that stands for a callback is a path into each item of `list`. */
export function noteShorthand(flow: WalkContext, argument: ts.Expression, parameter: Value, list: ts.Expression): void {
  const withItems = (type: ts.Type): ts.Type[] =>
    presentMembers(type).flatMap((one) => (isPrimitive(one) ? one : presentMembers(one.getNumberIndexType() ?? one)));
  const taken = withItems(parameter.type);
  const takesPath = hasFlag(parameter.type, ts.TypeFlags.ESSymbol) && taken.some(hasSignatures);
  const given = ts.isArrayLiteralExpression(argument) ? argument.elements : [argument];
  const paths =
    takesPath && argument !== list ? given.flatMap((one) => withItems(flow.typeAt(one))).filter(isPrimitive) : [];
  if (paths.length === 0) return;
  const cause = { id: "unknown-code", node: argument } as const;
  const whole = flow.evaluate(list);
  for (const type of objectMembers(flow, whole.type)) {
    const item = entryOf(flow, { type, shape: whole.shape }, argument);
    if (!item) return flow.escapes.escape(whole, cause);
    if (isEnumeration(item.shape.leaf)) flow.graph.force(item.shape.leaf, cause);
    flow.generics.inspect(item.shape, "top", argument);
    for (const path of paths.map((one) => literalOf(flow.checker, one))) {
      const [head = "", ...deeper] = String(path).split(/[.[]/);
      if (path === undefined || head === "") flow.escapes.escape(item, cause);
      else if (deeper.length > 0) exposeMember(flow, item, head, argument);
    }
  }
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
  abandon(flow, callee, { id: "unknown-code", node });
  for (const value of [...inputsOf(flow, node, args), result]) flow.escapes.escape(value, comesIn(node));
}

/** A call's receiver and its arguments. */
export function inputsOf(flow: WalkContext, node: Call, args: readonly ts.Expression[]): Value[] {
  const receiver =
    !ts.isTaggedTemplateExpression(node) && isAccess(node.expression) ? [node.expression.expression] : [];
  return [...receiver, ...args].map((input) => flow.evaluate(ts.isSpreadElement(input) ? input.expression : input));
}
