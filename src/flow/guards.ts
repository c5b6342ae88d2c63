// A type guard is a cast: it claims a type for a value that is already there.
import { ts } from "../model/compiler.ts";
import { hasFlag, isUntyped } from "../model/types.ts";
import { shapeOfType, valueOfType } from "./annotations.ts";
import { exposeMember, narrowObject } from "./casts.ts";
import { abandon, substitute } from "./combine.ts";
import { useAsWire } from "./connect.ts";
import { shapeOfSymbol, valueOfDeclaration } from "./declarations.ts";
import { evaluate } from "./expressions.ts";
import type { Flow } from "./flow.ts";
import { apparent, objectMembers } from "./members.ts";
import { relate } from "./relate.ts";
import type { Shape, Value } from "./shape.ts";

/** `x is T` says what the parameter holds, so both are one slot. */
export function visitPredicate(flow: Flow, owner: ts.SignatureDeclaration, predicate: ts.TypePredicateNode): void {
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

function isAnyObject(flow: Flow, { type }: Value): boolean {
  return hasFlag(apparent(flow, type), ts.TypeFlags.NonPrimitive);
}

function claimOutside(flow: Flow, claimed: Value, node: ts.Node): void {
  flow.escapes.escape(claimed, { id: "outside-data", node }, "incoming");
}

/** What one of the project's guards claims, where its own parameter says nothing of the value or the claim is generic. */
function openClaim(flow: Flow, callee: Shape, signature: ts.Signature): { claimed: Value; index: number } | undefined {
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

/** An untyped argument is seen to where it is read. A typed one is narrowed here. */
export function visitGuardCall(
  flow: Flow,
  callee: Shape,
  signature: ts.Signature,
  args: readonly ts.Expression[],
): void {
  const { claimed, index = -1 } = openClaim(flow, callee, signature) ?? {};
  const argument = args[index];
  if (!claimed || !argument || ts.isSpreadElement(argument)) return;
  const subject = evaluate(flow, argument);
  if (isAnyObject(flow, subject)) claimOutside(flow, claimed, argument);
  else if (!isUntyped(subject.type)) narrowObject(flow, subject, claimed, argument);
}

/** `values.filter(isUser)`: whoever is handed the guard narrows with it, and no read shows that. */
export function handOverGuard(flow: Flow, callee: Shape, signature: ts.Signature, node: ts.Node): void {
  const { claimed } = openClaim(flow, callee, signature) ?? {};
  if (claimed && !claimed.shape.params) claimOutside(flow, claimed, node);
}

/** `"level" in x` makes a member readable that the type of `x` does not list. */
export function visitIn(flow: Flow, node: ts.BinaryExpression): void {
  useAsWire(flow, node.left);
  const owner = useAsWire(flow, node.right);
  const key = ts.isStringLiteralLike(node.left) ? node.left.text : undefined;
  // A variant inherits `with`.
  if (key === undefined || key === "with") flow.graph.force(owner.shape.leaf, { id: "implicit-call", node });
  else if (!objectMembers(flow, owner.type).some((type) => type.getProperty(key))) exposeMember(flow, owner, key, node);
}
