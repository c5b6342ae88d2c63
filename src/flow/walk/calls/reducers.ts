import { ts } from "../../../model/compiler.ts";
import { isReferenceType } from "../../../model/types.ts";
import { holding } from "../../graph/shape.ts";
import { assign } from "../../rules/connect.ts";
import { relate } from "../../rules/relate.ts";
import { parameterOf, resultOf } from "../../types/signatures.ts";
import type { Handler } from "./handler.ts";

/** `useReducer(reduce, first)`. Its types take the reducer apart in a way that flow does not follow. */
export const reduces: Handler = (flow, node, [reducer, first, ...rest]) => {
  if (!reducer || !first || rest.length > 0 || node.typeArguments) return undefined;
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
  assign(flow, first, state);
  const sent = taken.dotDotDotToken ? holding(0, action.shape) : action.shape;
  return {
    bindings: new Map([
      [0, state.shape],
      [1, holding(key, sent)],
    ]),
  };
};
