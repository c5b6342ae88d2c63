import { ts } from "../../model/compiler.ts";
import { isUntyped } from "../../model/types.ts";
import type { Shape, Value } from "../graph/shape.ts";
import { shapeOfType } from "../types/annotations.ts";
import { substitute } from "../types/combine.ts";
import { shapeOfSymbol } from "../types/declared.ts";
import type { RuleContext } from "./context.ts";

export function claimOutside(flow: RuleContext, claimed: Value, node: ts.Node): void {
  flow.escapes.escape(claimed, { id: "outside-data", node }, "incoming");
}

/** What one of the project's guards claims, where its own parameter says nothing of the value or the claim is generic. */
export function openClaim(
  flow: RuleContext,
  callee: Shape,
  signature: ts.Signature,
): { claimed: Value; index: number } | undefined {
  const { declaration } = signature;
  const written = declaration?.type;
  if (!written || !ts.isTypePredicateNode(written) || !written.type || !flow.project.isOwn(written)) return undefined;
  const { type, parameterIndex: index } = flow.checker.getTypePredicateOfSignature(signature) ?? {};
  const parameter = index === undefined ? undefined : signature.parameters[index];
  if (!type || !parameter || index === undefined) return undefined;
  const shape = shapeOfType(flow, written.type);
  if (!shape.params && !isUntyped(flow.checker.getTypeOfSymbol(parameter))) return undefined;
  // `x is T` of a `T | undefined` only rules out what is missing.
  const subject = shapeOfSymbol(flow, parameter);
  if (shape.params?.every((key) => subject.params?.includes(key)) && !shape.isMixed && !subject.isMixed)
    return undefined;
  return { claimed: { type, shape: substitute(flow, shape, callee.bindings, written) }, index };
}

/** `values.filter(isUser)`: whoever is handed the guard narrows with it, and no read shows that. */
export function handOverGuard(flow: RuleContext, callee: Shape, signature: ts.Signature, node: ts.Node): void {
  const { claimed } = openClaim(flow, callee, signature) ?? {};
  if (claimed && !claimed.shape.params) claimOutside(flow, claimed, node);
}
