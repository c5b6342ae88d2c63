// Methods of the standard library whose types do not tell where a value goes.
import { ts } from "../../../model/compiler.ts";
import { isFunctionExpression, isNullish, literalValue, skipParentheses } from "../../../model/syntax.ts";
import { isUntyped } from "../../../model/types.ts";
import { absenceOf } from "../../graph/graph.ts";
import { FOREIGN, type Value, holding } from "../../graph/shape.ts";
import { reviveAt } from "../../rules/boundaries.ts";
import { assign } from "../../rules/connect.ts";
import { isFresh } from "../../rules/freshness.ts";
import { callThroughConstraint } from "../../rules/generic-members.ts";
import { inspectionOf } from "../../rules/inspection.ts";
import { relate } from "../../rules/relate.ts";
import { shapeOfType } from "../../types/annotations.ts";
import { elementOf } from "../../types/elements.ts";
import { packOf, parameterOf, resultOf } from "../../types/signatures.ts";
import type { WalkContext } from "../context.ts";
import { callKnown, callUnknown } from "./calls.ts";
import type { Handler, Invocation } from "./handler.ts";
import { giveReceiver } from "./receivers.ts";

function receiverNode(node: Invocation): ts.Expression {
  return (skipParentheses(node.expression) as ts.AccessExpression).expression;
}

function receiverOf(flow: WalkContext, node: Invocation): Value {
  return flow.evaluate(receiverNode(node));
}

const escapesReceiver: Handler = (flow, node, [self]) => {
  if (self) giveReceiver(flow, self, receiverNode(node));
  flow.escapes.escape(receiverOf(flow, node), { id: "unknown-code", node });
  return callUnknown(flow, node, flow.checker.getResolvedSignature(node));
};

/** A wrapper hands its own arguments on: `fn.apply(this, args)`. */
const appliesPack: Handler = (flow, node, args, expected) => {
  const [self, list] = args;
  const callee = receiverOf(flow, node);
  const [signature, ...overloads] = callee.type.getCallSignatures();
  const isSimple = signature && overloads.length === 0 && !signature.typeParameters;
  const pack = isSimple ? packOf(flow, callee.shape, signature, node) : undefined;
  if (!signature || !pack || pack.index > 0 || !self || !list) return escapesReceiver(flow, node, args, expected);
  giveReceiver(flow, self, receiverNode(node));
  relate(flow, flow.evaluate(list), pack.value, list);
  callThroughConstraint(flow, node, callee.shape, signature, flow.evaluate(list));
  return resultOf(flow, callee.shape, signature, node).shape;
};

/** `parsed.filter(isUser)` is a cast of the items that pass. */
const filtersFreshData: Handler = (flow, node, [guard, other]) => {
  const list = flow.typeAt(receiverNode(node));
  if (!guard || other || !ts.isIdentifier(guard) || !isUntyped(list.getNumberIndexType() ?? list)) return undefined;
  const declaration = flow.typeAt(guard).getCallSignatures()[0]?.declaration;
  const isGuard = declaration?.type && ts.isTypePredicateNode(declaration.type) && flow.project.isOwn(declaration);
  if (!isGuard || ts.isJSDocSignature(declaration) || !inspectionOf(flow, declaration, 0)) return undefined;
  if (!isFresh(flow, receiverNode(node))) return undefined;
  receiverOf(flow, node);
  return reviveAt(flow, node, flow.valueAt(node, holding("element", shapeOfType(flow, declaration.type.type!))));
};

/** With no handler `then` passes its value on, whatever type the handler or a type argument gave the result. */
const mayPassOn: Handler = (flow, node, [handler]) => {
  const isMissing = !handler || isNullish(handler);
  const isRetyped = isMissing ? node.typeArguments : !isFunctionExpression(handler) && absenceOf(flow.typeAt(handler));
  if (isRetyped) flow.escapes.escape(receiverOf(flow, node), { id: "unknown-code", node });
  return undefined;
};

const maySum: Handler = (flow, node, [, first]) => {
  if (!first || node.typeArguments || typeof literalValue(first) !== "number") return undefined;
  const { type, shape } = elementOf(flow, receiverOf(flow, node), node);
  const adt = flow.candidates.enumTakenBy(type);
  if (!adt || !(flow.typeAt(node).flags & ts.TypeFlags.Number)) return undefined;
  const leaf = shape.leaf ?? flow.graph.fresh(adt);
  if (!shape.leaf) flow.graph.force(leaf, { id: "mixed-type", node });
  flow.sites.add({ kind: "sum", node, leaf }, leaf);
  return undefined;
};

export const METHODS = new Map<string, Handler>([
  [".reduce", maySum],
  [".reduceRight", maySum],
  [".apply", appliesPack],
  [".filter", filtersFreshData],
  [".then", mayPassOn],
  [
    ".toLocaleString",
    (flow, node) => (
      flow.graph.force(receiverOf(flow, node).shape.bindings?.get("element")?.leaf, { id: "implicit-call", node }),
      undefined
    ),
  ],
  [
    ".bind",
    (flow, node, args, expected) => {
      const [self, ...given] = args;
      const callee = receiverOf(flow, node);
      const [signature, ...overloads] = callee.type.getCallSignatures();
      if (self) giveReceiver(flow, self, receiverNode(node));
      if (given.length === 0) return callee.shape;
      if (!signature?.declaration || !flow.project.isOwn(signature.declaration) || overloads.length > 0)
        return escapesReceiver(flow, node, args, expected);
      // The arguments that are bound here are known. The rest come from whoever calls the result.
      const rest = [resultOf(flow, callee.shape, signature, node)];
      for (let index = 0; index < Math.max(given.length, signature.parameters.length); index++) {
        const parameter = parameterOf(flow, callee.shape, signature, index, node);
        if (given[index])
          assign(flow, given[index]!, parameter ?? { type: flow.checker.getUnknownType(), shape: FOREIGN });
        else if (parameter) rest.push(parameter);
      }
      for (const value of rest) flow.escapes.escape(value, { id: "unknown-code", node }, "incoming");
      return FOREIGN;
    },
  ],
  [
    ".call",
    (flow, node, args, expected) => {
      const callee = receiverOf(flow, node);
      const [signature, ...overloads] = callee.type.getNonNullableType().getCallSignatures();
      const isSimple =
        signature?.declaration &&
        flow.project.isOwn(signature.declaration) &&
        overloads.length === 0 &&
        !signature.typeParameters;
      if (!isSimple || !args[0]) return escapesReceiver(flow, node, args, expected);
      giveReceiver(flow, args[0], receiverNode(node));
      return callKnown(flow, node, callee.shape, signature, args.slice(1), expected);
    },
  ],
  [
    ".flat",
    (flow, node, args) => {
      const outer = elementOf(flow, receiverOf(flow, node), node);
      return args.length === 0 && flow.checker.isArrayType(outer.type)
        ? holding("element", elementOf(flow, outer, node).shape)
        : undefined;
    },
  ],
]);
