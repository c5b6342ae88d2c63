// What is left of a doubt where the user vouches that the code only hands values on.
import { ts } from "../../model/compiler.ts";
import type { WireId } from "../../model/reasons.ts";
import { hasSignatures, isUntyped } from "../../model/types.ts";
import { isTrialAt } from "../answers/subjects.ts";
import { type Cause, type Relay, type Way, comesIn } from "../graph/causes.ts";
import { PLAIN, type Value, withShape } from "../graph/shape.ts";
import { abandon } from "../types/combine.ts";
import { type TypeContext, perRun } from "../types/context.ts";
import { argumentsOf } from "../types/elements.ts";
import { canonical } from "../types/hidden.ts";
import { isOwnType, memberOf, objectMembers } from "../types/members.ts";
import { parameterOf, resultOf } from "../types/signatures.ts";
import type { RuleContext } from "./context.ts";

/** The fields of a carried value keep their slots, through their declarations. Flow cannot follow any other slot of it. */
export function keepUnfollowed(flow: RuleContext, value: Value, { id, node, way }: Cause): void {
  // A mock takes and gives anything, and where it has types, relating those has seen to the rest.
  if (isTrialAt(flow.project, node)) return;
  const cause: Cause = { id, node };
  abandon(flow, value.shape, cause);
  for (const signature of objectMembers(flow, value.type).flatMap((type) => type.getCallSignatures())) {
    if (!signature.declaration || !flow.project.isOwn(signature.declaration)) continue;
    const parameters = signature.parameters.map((_, index) => parameterOf(flow, value.shape, signature, index, node));
    for (const one of [...parameters, resultOf(flow, value.shape, signature, node)])
      abandon(flow, one?.shape ?? PLAIN, cause);
  }
  if (way === "out" && isOwnDoubt(flow, node, way)) keepNamed(flow, value, cause);
}

function isOwnDoubt({ vouched }: RuleContext, node: ts.Node, way: Way): boolean {
  return vouched.doubts.at(node, way).subjects[0]!.isOwn;
}

const searched = perRun(() => new Map<ts.Type, Relay>());

/** The project's untyped code has been seen to read some names, whatever the user says of it. */
function keepNamed(flow: RuleContext, { type: whole, shape }: Value, cause: Cause): void {
  for (const type of objectMembers(flow, whole).filter((one) => !hasSignatures(one))) {
    const owner = { type, shape: { bindings: shape.bindings } };
    for (const { value } of argumentsOf(flow, owner)) keepNamed(flow, value, cause);
    if (!isOwnType(flow, type)) continue;
    const search = (relay: Relay): void => {
      for (const symbol of type.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Method))) {
        const member = memberOf(flow, owner, symbol, cause.node);
        flow.escapes.untypedCalls.whenNamed(symbol.name, false, () => abandon(flow, member.shape, relay));
        flow.agenda.later(() => keepNamed(flow, member, relay));
      }
    };
    flow.graph.sharing.relay(searched(flow), canonical(type), cause, search, type);
  }
}

/** In a test, what untyped code does shows when the test runs. Anywhere else the cause is firm. */
export function unlessTested({ project }: TypeContext, cause: Cause, way: Way): Cause {
  return isTrialAt(project, cause.node) ? { ...cause, way } : cause;
}

/** A library's position at a vouched place: it holds what its type says, and nothing there is a case but in a field. */
export function asCarried(flow: RuleContext, value: Value, node: ts.Node, way: Way): Value | undefined {
  return flow.vouched.carriesAt(node, way) && !isUntyped(value.type) ? withShape(value, PLAIN) : undefined;
}

/** Untyped data that a library passes to a callback is of its own making, although it carries other values. */
export function fromUntyped(flow: RuleContext, node: ts.Node, id: WireId, isNested: boolean): Cause {
  const isMade =
    isNested && flow.vouched.carriesAt(node, "in") && !isOwnDoubt(flow, node, "in") && !isTrialAt(flow.project, node);
  return isMade ? { id, node } : comesIn(node, id);
}
