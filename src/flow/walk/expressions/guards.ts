// A type guard is a cast: it claims a type for a value that is already there.
import { ts } from "../../../model/compiler.ts";
import { hasFlag, isUntyped } from "../../../model/types.ts";
import type { Shape, Value } from "../../graph/shape.ts";
import { exposeMember, narrowObject } from "../../rules/claims.ts";
import { useAsWire } from "../../rules/connect.ts";
import { claimOutside, openClaim } from "../../rules/guard-claims.ts";
import { relate } from "../../rules/relate.ts";
import { valueOfType } from "../../types/annotations.ts";
import { abandon } from "../../types/combine.ts";
import { valueOfDeclaration } from "../../types/declared.ts";
import { apparent, objectMembers } from "../../types/members.ts";
import type { WalkContext } from "../context.ts";

/** `x is T` says what the parameter holds, so both are one slot. */
export function visitPredicate(
  flow: WalkContext,
  owner: ts.SignatureDeclaration,
  predicate: ts.TypePredicateNode,
): void {
  if (!predicate.type) return;
  const claimed = valueOfType(flow, predicate.type);
  const parameter = owner.parameters.find(({ name }) => name.getText() === predicate.parameterName.getText());
  const subject = parameter && valueOfDeclaration(flow, parameter);
  if (!subject || isUntyped(subject.type)) return abandon(flow, claimed.shape, { id: "outside-data", node: predicate });
  if (isAnyObject(flow, subject)) return claimOutside(flow, claimed, predicate);
  // What a guard claims has to fit its parameter, and a plain type fits no class.
  if (subject.shape.leaf?.adt.kind === "variants" && !claimed.shape.leaf && !claimed.shape.params)
    flow.graph.force(subject.shape.leaf, { id: "plain-object", node: predicate });
  if (claimed.shape.leaf || subject.shape.leaf || claimed.shape.bindings) relate(flow, subject, claimed, predicate);
  narrowObject(flow, subject, claimed, predicate);
}

function isAnyObject(flow: WalkContext, { type }: Value): boolean {
  return hasFlag(apparent(flow, type), ts.TypeFlags.NonPrimitive);
}

/** An untyped argument is seen to where it is read. A typed one is narrowed here. */
export function visitGuardCall(
  flow: WalkContext,
  callee: Shape,
  signature: ts.Signature,
  args: readonly ts.Expression[],
): void {
  const { claimed, index = -1 } = openClaim(flow, callee, signature) ?? {};
  const argument = args[index];
  if (!claimed || !argument || ts.isSpreadElement(argument)) return;
  const subject = flow.evaluate(argument);
  if (isAnyObject(flow, subject)) claimOutside(flow, claimed, argument);
  else if (!isUntyped(subject.type)) narrowObject(flow, subject, claimed, argument);
}

/** `"level" in x` makes a member readable that the type of `x` does not list. */
export function visitIn(flow: WalkContext, node: ts.BinaryExpression): void {
  useAsWire(flow, node.left);
  const owner = useAsWire(flow, node.right);
  const key = ts.isStringLiteralLike(node.left) ? node.left.text : undefined;
  // A variant inherits `with`.
  if (key === undefined || key === "with") flow.graph.force(owner.shape.leaf, { id: "implicit-call", node });
  else if (!objectMembers(flow, owner.type).some((type) => type.getProperty(key))) exposeMember(flow, owner, key, node);
}
