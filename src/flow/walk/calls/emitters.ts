// A typed emitter: the name of an event picks its payload from a map, which `emit` and the listeners share.
import { ts } from "../../../model/compiler.ts";
import { isAccess, isFunctionExpression, skipParentheses } from "../../../model/syntax.ts";
import { isReferenceType, literalsOf } from "../../../model/types.ts";
import { PLAIN, type Value } from "../../graph/shape.ts";
import { assign, handToUnknown, useAsWire } from "../../rules/connect.ts";
import { calleeOf } from "../../rules/decorator-effects.ts";
import { relate } from "../../rules/relate.ts";
import { itemOf } from "../../types/elements.ts";
import { emitterIn, isOwnType, objectMembers, propertyOf } from "../../types/members.ts";
import { parameterOf } from "../../types/signatures.ts";
import type { WalkContext } from "../context.ts";
import type { Handler, Invocation } from "./handler.ts";
import { giveReceiver } from "./receivers.ts";

export const emits: Handler = (flow, node, [name, ...given]) => {
  const payload = name && payloadOf(flow, node, name);
  if (!payload) return undefined;
  given.forEach((argument, index) => {
    const position = payload(index);
    if (position) assign(flow, argument, position);
    else handToUnknown(flow, argument);
  });
  const [key] = literalsOf(flow.checker, flow.typeAt(name)) ?? [];
  const thrown =
    key === "error" && flow.facts.has(calleeOf(flow, node as ts.CallExpression), "throwsError") && payload(0);
  if (thrown) flow.escapes.escape(thrown, { id: "unknown-code", node });
  return PLAIN;
};

export const listens: Handler = (flow, node, [name, listener, context, ...rest]) => {
  const payload = name && payloadOf(flow, node, name);
  if (!payload) return undefined;
  if (!listener) return PLAIN;
  const written = skipParentheses(listener);
  if (isFunctionExpression(written))
    written.parameters.forEach((parameter, index) => {
      if (!parameter.type && !parameter.dotDotDotToken) flow.shapes.set(parameter, payload(index)?.shape ?? PLAIN);
    });
  const { type, shape } = flow.evaluate(listener);
  const signatures = type.getNonNullableType().getCallSignatures();
  for (let index = 0; index < MOST_ARGUMENTS; index++) {
    const given = payload(index);
    if (!given) break;
    if (signatures.length === 0 || shape.mode === "foreign")
      flow.escapes.escape(given, { id: "unknown-code", node: listener });
    for (const signature of signatures) {
      const taken = parameterOf(flow, shape, signature, index, listener);
      if (taken) relate(flow, given, taken, listener);
    }
  }
  if (context) giveReceiver(flow, context, listener);
  for (const other of rest) handToUnknown(flow, other);
  return PLAIN;
};

/** A rest parameter has a position for every index, all alike. */
const MOST_ARGUMENTS = 16;

/** The positions of an event's arguments. Where those cannot be told, the whole map stays plain. */
function payloadOf(
  flow: WalkContext,
  node: Invocation,
  name: ts.Expression,
): ((index: number) => Value | undefined) | undefined {
  if (!isAccess(node.expression)) return undefined;
  const receiver = flow.evaluate(node.expression.expression);
  const [type, other] = objectMembers(flow, receiver.type);
  const emitter = type && !other ? emitterIn(flow, type) : undefined;
  const [map] = emitter ? flow.checker.getTypeArguments(emitter) : [];
  const [key, second] = literalsOf(flow.checker, flow.typeAt(name)) ?? [];
  if (!emitter || !map) return undefined;
  if (key === undefined || second !== undefined || !map.getProperty(String(key)) || !isOwnType(flow, map)) {
    flow.escapes.escape({ type: map, shape: PLAIN }, { id: "unknown-code", node });
    return undefined;
  }
  useAsWire(flow, name);
  const entry = propertyOf(flow, { type: map, shape: PLAIN }, String(key), node);
  if (flow.facts.has(emitter.symbol.declarations?.[0], "onePayload"))
    return (index) => (index === 0 ? entry : undefined);
  const [signature] = entry.type.getCallSignatures();
  if (signature) return (index) => parameterOf(flow, entry.shape, signature, index, node);
  const length =
    flow.checker.isTupleType(entry.type) && isReferenceType(entry.type)
      ? flow.checker.getTypeArguments(entry.type).length
      : Infinity;
  return (index) => (index < length ? itemOf(flow, entry, index, node) : undefined);
}
