import { ts } from "../../../model/compiler.ts";
import { isAccess } from "../../../model/syntax.ts";
import { isReferenceType } from "../../../model/types.ts";
import { FOREIGN, PLAIN, holding } from "../../graph/shape.ts";
import { assign, handToUnknown } from "../../rules/connect.ts";
import { relate } from "../../rules/relate.ts";
import { abandon } from "../../types/combine.ts";
import { isKnown, propertyOf } from "../../types/members.ts";
import { abandonParameters, parameterOf, resultOf } from "../../types/signatures.ts";
import type { Handler } from "./handler.ts";

/** `useReducer(reduce, first, start?)`. Its types take the reducer apart in a way that flow does not follow. */
export const reduces: Handler = (flow, node, [reducer, first, start]) => {
  const [starter] = start ? flow.typeAt(start).getCallSignatures() : [];
  if (!reducer || !first || (start && (!starter || starter.typeParameters)) || node.typeArguments) return undefined;
  const result = flow.typeAt(node);
  const [signature, overload] = flow.typeAt(reducer).getCallSignatures();
  const dispatch = isReferenceType(result) ? flow.checker.getTypeArguments(result)[1] : undefined;
  const taken = dispatch?.getCallSignatures()[0]?.declaration?.parameters[0];
  const isWritten =
    signature?.declaration?.parameters.every((one) => ts.isParameter(one) && one.type) && !signature.typeParameters;
  if (!signature || overload || !isWritten || !taken || !ts.isParameter(taken)) return undefined;
  const [key] = flow.shapeOfDeclaration(taken).params ?? [];
  const { shape } = flow.evaluate(reducer);
  const [state, action] = [0, 1].map((index) => parameterOf(flow, shape, signature, index, node));
  if (key === undefined || !state || !action || shape.mode === "foreign") return undefined;
  relate(flow, resultOf(flow, shape, signature, node), state, node);
  const made = start && flow.evaluate(start).shape;
  if (made && starter) relate(flow, resultOf(flow, made, starter, node), state, node);
  const seed = made && starter ? parameterOf(flow, made, starter, 0, node) : state;
  if (seed) assign(flow, first, seed);
  else flow.evaluate(first);
  const sent = taken.dotDotDotToken ? holding(0, action.shape) : action.shape;
  return {
    bindings: new Map([
      [0, state.shape],
      [1, holding(key, sent)],
    ]),
  };
};

/** `memo(Component)`. The props of the result have the declarations, and so the slots, of the component's own. */
export const wrapsComponent: Handler = (flow, node, [component, comparer]) => {
  const [signature] = component && !node.typeArguments ? flow.typeAt(component).getCallSignatures() : [];
  if (!component || !signature || signature.typeParameters || !isKnown(flow, signature.declaration)) return undefined;
  const { shape } = flow.evaluate(component);
  const props = parameterOf(flow, shape, signature, 0, node);
  const cause = { id: "unknown-code", node } as const;
  for (const lost of [props?.shape ?? PLAIN, resultOf(flow, shape, signature, node).shape]) abandon(flow, lost, cause);
  const compare = comparer && flow.evaluate(comparer);
  for (const one of compare?.type.getCallSignatures() ?? []) {
    for (const taken of [0, 1].map((index) => parameterOf(flow, compare!.shape, one, index, node)))
      if (props && taken) relate(flow, props, taken, node);
  }
  return shape.mode === "foreign" ? FOREIGN : PLAIN;
};

/** `debounce(save)`. What the two functions take and return has the same types, and so the same fields. */
export const delays: Handler = (flow, node, [callback, ...rest]) => {
  const [signature, overload] = callback && !node.typeArguments ? flow.typeAt(callback).getCallSignatures() : [];
  if (!callback || !signature || overload || signature.typeParameters || signature.thisParameter) return undefined;
  const given = flow.evaluate(callback);
  if (given.shape.mode || given.shape.params || !isKnown(flow, signature.declaration)) return undefined;
  abandonParameters(flow, given, node);
  abandon(flow, resultOf(flow, given.shape, signature, node).shape, { id: "type-operator", node });
  for (const option of rest) handToUnknown(flow, option);
  return PLAIN;
};

/** `this.setState(update)`. The update, or what it returns, is merged into a plain copy of the state. */
export const setsState: Handler = (flow, node, [update, done]) => {
  if (!update || !isAccess(node.expression)) return undefined;
  const component = flow.evaluate(node.expression.expression);
  const [state, props] = ["state", "props"].map((name) => propertyOf(flow, component, name, node));
  if (!state || !props || component.shape.mode) return undefined;
  flow.graph.force(state.shape.leaf, { id: "plain-object", node });
  if (done) handToUnknown(flow, done);
  const [signature] = flow.typeAt(update).getCallSignatures();
  if (!signature) return (assign(flow, update, state), PLAIN);
  const { shape } = flow.evaluate(update);
  [state, props].forEach((given, index) => {
    const taken = parameterOf(flow, shape, signature, index, node);
    if (taken) relate(flow, given, taken, node);
  });
  relate(flow, resultOf(flow, shape, signature, node), state, node);
  return PLAIN;
};
