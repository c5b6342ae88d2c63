// `expect(x).toEqual(y)` needs no conversion where both sides hold cases.
import type { PartialMock } from "../../../discover/partial-mocks.ts";
import { ts } from "../../../model/compiler.ts";
import { accessedKey, isAccess, isNullish, isReference, keyOf } from "../../../model/syntax.ts";
import { isPrimitive, isUntyped, presentMembers } from "../../../model/types.ts";
import { isEnumeration } from "../../graph/graph.ts";
import { FOREIGN, PLAIN, type Shape, type Value } from "../../graph/shape.ts";
import { unlessTested } from "../../rules/carried.ts";
import { assign, handToUnknown, test } from "../../rules/connect.ts";
import { LOOKS_AT_TOP } from "../../rules/inspection.ts";
import { matcherAfter } from "../../rules/readers.ts";
import { perRun } from "../../types/context.ts";
import { awaitedOf, roleOf } from "../../types/elements.ts";
import { isOwnType, objectMembers, propertyOf } from "../../types/members.ts";
import type { WalkContext } from "../context.ts";
import { lend } from "../lending.ts";
import { functionShape } from "../statements/functions.ts";
import type { Handler, Invocation } from "./handler.ts";

const paired = perRun(() => new Set<ts.Node>());

const PAIRING = /^to(Be|Equal|StrictEqual|Contain)$/;
const SHALLOW = /^to(HaveLength|Match|Be(InstanceOf|CloseTo|NaN|(Greater|Less)Than(OrEqual)?))$/;

/** Whether this is the matcher of an expectation whose two sides have been made to agree. */
export function isPairedMatcher(flow: WalkContext, node: Invocation): boolean {
  const isMatcher = isAccess(node.expression) && PAIRING.test(accessedKey(node.expression) ?? "");
  return isMatcher && (flow.evaluate(node.expression), paired(flow).has(node));
}

/** Sees to an expectation that needs no plain copy of its subject, and says whether this is one. */
export function settleExpectation(flow: WalkContext, node: Invocation): boolean {
  const first = matcherAfter(node);
  const awaits = first?.name.text === "resolves";
  const matcher = awaits ? matcherAfter(first) : first;
  const call = matcher?.parent;
  const [subject, other] = node.arguments ?? [];
  if (!matcher || !call || !ts.isCallExpression(call) || call.expression !== matcher) return false;
  if (!subject || other || ts.isSpreadElement(subject)) return false;
  const name = matcher.name.text;
  const [wanted, more] = call.arguments;
  const asksForAbsence = wanted ? PAIRING.test(name) && isNullish(wanted) : /^toBe(Defined|Undefined|Null)$/.test(name);
  if (asksForAbsence && name !== "toContain") flow.evaluate(subject);
  else if (/^toBe(Truthy|Falsy)$/.test(name) && !awaits) test(flow, subject);
  else if (SHALLOW.test(name) && !awaits) lend(flow, subject, LOOKS_AT_TOP, name);
  else if (wanted && !more && PAIRING.test(name) && pairSides(flow, name, subject, wanted, awaits))
    paired(flow).add(call);
  else if (wanted && !more && name === "toBe" && !awaits) {
    for (const side of [subject, wanted]) lend(flow, side, LOOKS_AT_TOP, name);
    paired(flow).add(call);
  } else return false;
  flow.evaluate(node.expression);
  return true;
}

/** Makes the two sides of an expectation agree, and says whether it could. */
function pairSides(
  flow: WalkContext,
  matcher: string,
  subject: ts.Expression,
  wanted: ts.Expression,
  awaits: boolean,
): boolean {
  if (ts.isSpreadElement(wanted) || ts.isObjectLiteralExpression(subject) || ts.isArrayLiteralExpression(subject))
    return false;
  const whole = awaits ? awaitedOf(flow, flow.evaluate(subject), subject) : flow.evaluate(subject);
  const given = matcher === "toContain" ? roleOf(flow, whole, "element") : whole;
  if (!given || given.shape.mode) return false;
  const isObject = ({ type, shape }: Value): boolean =>
    !shape.params && !isUntyped(type) && !presentMembers(type).some(isPrimitive) && !isEnumeration(shape.leaf);
  // An object is itself, whatever it holds.
  if (!matcher.endsWith("Equal") && isObject(given) && isReference(wanted) && isObject(flow.evaluate(wanted)))
    return true;
  if (!mirrors(flow, wanted, given.type)) return false;
  const { leaf } = given.shape;
  if (isEnumeration(leaf) && given === flow.evaluate(subject)) {
    const position = { type: given.type, shape: { leaf: flow.graph.fresh(leaf.adt) } };
    for (const side of [subject, wanted]) assign(flow, side, position);
  } else if (isEnumeration(leaf) || (matcher === "toEqual" && objectMembers(flow, given.type).length > 0))
    assign(flow, wanted, given);
  else return false;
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
  flow.escapes.escape(
    propertyOf(flow, owner, name.text, node),
    unlessTested(flow, { id: "unknown-code", node }, "out"),
  );
  return FOREIGN;
};

/** The real module goes from the runner back to the runner. What the factory replaces or reads is exposed already. */
export function walkPartialMock(flow: WalkContext, { factory, made, loaded }: PartialMock): Shape {
  if (loaded) flow.values.set(loaded, flow.valueAt(loaded, PLAIN));
  for (const node of [factory, made]) flow.values.set(node, flow.valueAt(node, PLAIN));
  flow.defer(factory);
  for (const part of made.properties) {
    const value = ts.isPropertyAssignment(part)
      ? part.initializer
      : ts.isShorthandPropertyAssignment(part) && part.name;
    if (value) handToUnknown(flow, value);
    else if (ts.isFunctionLike(part))
      flow.escapes.escape(flow.valueAt(part, functionShape(flow, part, flow.valueAt(part, FOREIGN))), {
        id: "unknown-code",
        node: part,
      });
  }
  return FOREIGN;
}
