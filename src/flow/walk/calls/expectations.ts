// `expect(x).toEqual(y)` needs no conversion where both sides hold cases.
import { ts } from "../../../model/compiler.ts";
import { accessedKey, isAccess, keyOf } from "../../../model/syntax.ts";
import { isPrimitive, isUntyped, presentMembers } from "../../../model/types.ts";
import { isEnumeration } from "../../graph/graph.ts";
import { FOREIGN } from "../../graph/shape.ts";
import { assign } from "../../rules/connect.ts";
import { matcherAfter } from "../../rules/readers.ts";
import { perRun } from "../../types/context.ts";
import { isOwnType, objectMembers, propertyOf } from "../../types/members.ts";
import type { WalkContext } from "../context.ts";
import type { Handler, Invocation } from "./handler.ts";

const paired = perRun(() => new Set<ts.Node>());

/** Whether this is the matcher of an expectation whose two sides have been made to agree. */
export function isPairedMatcher(flow: WalkContext, node: Invocation): boolean {
  const expectation =
    isAccess(node.expression) && /^to(Be|Equal|StrictEqual)$/.test(accessedKey(node.expression) ?? "");
  return expectation && (flow.evaluate(node.expression), paired(flow).has(node));
}

/** Makes the two sides of an expectation agree, and says whether it could. */
export function pairSides(flow: WalkContext, node: Invocation): boolean {
  const matcher = matcherAfter(node);
  const call = matcher?.parent;
  const [subject, other] = node.arguments ?? [];
  const [wanted, more] = call && ts.isCallExpression(call) && call.expression === matcher ? call.arguments : [];
  if (!matcher || !subject || other || !wanted || more || !/^to(Be|Equal|StrictEqual)$/.test(matcher.name.text))
    return false;
  if (ts.isSpreadElement(subject) || ts.isObjectLiteralExpression(subject) || ts.isArrayLiteralExpression(subject))
    return false;
  const given = flow.evaluate(subject);
  const { leaf, mode } = given.shape;
  if (mode || !mirrors(flow, wanted, given.type)) return false;
  if (isEnumeration(leaf)) {
    const position = { type: given.type, shape: { leaf: flow.graph.fresh(leaf.adt) } };
    for (const side of [subject, wanted]) assign(flow, side, position);
  } else if (matcher.name.text === "toEqual" && objectMembers(flow, given.type).length > 0) assign(flow, wanted, given);
  else return false;
  flow.evaluate(node.expression);
  paired(flow).add(matcher.parent);
  return true;
}

/** Whether an expression is a value of the type that spells out no field beyond it, and holds no matcher. */
function mirrors(flow: WalkContext, node: ts.Expression, type: ts.Type): boolean {
  const own = flow.typeAt(node);
  const types = objectMembers(flow, type).filter((one) => flow.checker.isTypeAssignableTo(own, one));
  if (isUntyped(type) || isUntyped(own) || ts.isSpreadElement(node)) return false;
  if (ts.isArrayLiteralExpression(node))
    return types.some(
      (one) =>
        flow.checker.isArrayType(one) && node.elements.every((item) => mirrors(flow, item, one.getNumberIndexType()!)),
    );
  if (!ts.isObjectLiteralExpression(node))
    return presentMembers(own).every(isPrimitive) && flow.checker.isTypeAssignableTo(own, type);
  return objectMembers(flow, type).some(
    (one) =>
      isOwnType(flow, one) &&
      node.properties.every((property) => {
        const field = one.getProperty(keyOf(property.name) ?? "");
        const value = ts.isPropertyAssignment(property)
          ? property.initializer
          : ts.isShorthandPropertyAssignment(property)
            ? property.name
            : undefined;
        return field !== undefined && value !== undefined && mirrors(flow, value, flow.checker.getTypeOfSymbol(field));
      }),
  );
}

/** What the spy is given and hands back in the member's place is unknown. The rest of the object is not touched. */
export const spies: Handler = (flow, node, [object, name, accessor]) => {
  if (!object || !name || accessor || !ts.isStringLiteralLike(name)) return undefined;
  const owner = flow.evaluate(object);
  if (owner.shape.leaf || owner.shape.mode || !owner.type.getProperty(name.text)) return undefined;
  flow.escapes.escape(propertyOf(flow, owner, name.text, node), { id: "unknown-code", node });
  return FOREIGN;
};
