// Streams that are made of others. Their types take tuples apart in a way that flow does not follow.
import { ts } from "../../../model/compiler.ts";
import { isDefined } from "../../../model/maps.ts";
import { dottedName, isSpelledOut, keyOf } from "../../../model/syntax.ts";
import { isReferenceType, isUntyped, presentMembers } from "../../../model/types.ts";
import { PLAIN, type Shape, type Value, holding, isPending } from "../../graph/shape.ts";
import { prepareSupplies } from "../../rules/revivers/supplies.ts";
import { cross } from "../../rules/revivers/crossing.ts";
import { assign, handToUnknown } from "../../rules/connect.ts";
import { READS } from "../../rules/inspection.ts";
import { partsOf } from "../../rules/other-code.ts";
import { isSink } from "../../rules/readers.ts";
import { valueOfType } from "../../types/annotations.ts";
import { abandon, join } from "../../types/combine.ts";
import { argumentsOf, roleOf } from "../../types/elements.ts";
import { objectMembers } from "../../types/members.ts";
import { absorb } from "../../types/untyped-unions.ts";
import type { WalkContext } from "../context.ts";
import { lend } from "../lending.ts";
import type { Handler, Invocation } from "./handler.ts";

/** What a stream, a promise or an array yields. */
function yieldedBy(flow: WalkContext, { type, shape }: Value): Value | undefined {
  const [only, other] = objectMembers(flow, type);
  if (!only || other || shape.params) return undefined;
  const source = { type: only, shape };
  return roleOf(flow, source, "held") ?? roleOf(flow, source, "awaited") ?? roleOf(flow, source, "element");
}

/** Undefined if one of the nodes is something else, such as a scheduler or a projection. */
function yieldedByAll(flow: WalkContext, nodes: readonly ts.Expression[]): Value[] | undefined {
  const values = nodes.map((node) => (ts.isSpreadElement(node) ? undefined : yieldedBy(flow, flow.evaluate(node))));
  return values.every(isDefined) ? values : undefined;
}

function tupleOf(shapes: readonly Shape[]): Shape {
  return { bindings: new Map(shapes.entries()) };
}

function anyOf(flow: WalkContext, values: readonly Value[], node: ts.Node): Shape {
  absorb(flow, values, node);
  const present = values.filter(({ type }) => presentMembers(type).length > 0).map(({ shape }) => shape);
  return join(flow, present, node);
}

/** `combineLatest([a, b])`, `forkJoin({ a, b })` and `zip(list)`: the result has the form of the argument. */
export const combines: Handler = (flow, node, args) => {
  const [first, second] = args;
  if (!first || node.typeArguments) return undefined;
  if (!second && ts.isObjectLiteralExpression(first)) {
    const values = isSpelledOut(first) ? yieldedByAll(flow, partsOf(first)) : undefined;
    if (!values || first.properties.some(({ name }) => keyOf(name) === undefined)) return undefined;
    // The fields of the result have no declarations of their own, and so no slots.
    for (const { shape } of values) abandon(flow, shape, { id: "type-operator", node });
    return holding("held", holding("entry", PLAIN));
  }
  const listed = !second && ts.isArrayLiteralExpression(first) ? first.elements : second && args;
  if (listed) {
    const values = yieldedByAll(flow, listed);
    return values && holding("held", tupleOf(values.map(({ shape }) => shape)));
  }
  const source = roleOf(flow, flow.evaluate(first), "element");
  const value = source && yieldedBy(flow, source);
  return value && holding("held", holding("element", value.shape));
};

/** `merge(a, b)` and `from(list)` */
export const merges: Handler = (flow, node, args) => {
  const values = node.typeArguments ? undefined : yieldedByAll(flow, args);
  return values && holding("held", anyOf(flow, values, node));
};

/** An operator whose `output` is worked out from its arguments, and from what the pipe gives it. */
function operator(
  output: (flow: WalkContext, node: Invocation, input: Value, result: ts.Type) => Shape | undefined,
): Handler {
  return (flow, node, _args, expected) => {
    const [input, result] = node.typeArguments ? [] : argumentsOf(flow, flow.valueAt(node, PLAIN));
    if (!input || !result) return undefined;
    const given = expected?.shape.bindings?.get(input.key);
    const shape = given && !isPending(given) ? given : PLAIN;
    const made = output(flow, node, { type: input.value.type, shape }, result.value.type);
    return (
      made && {
        bindings: new Map([
          [input.key, shape],
          [result.key, made],
        ]),
      }
    );
  };
}

/** `withLatestFrom(other)` */
export const combinesWith: Handler = operator((flow, node, input) => {
  const values = yieldedByAll(flow, node.arguments ?? []);
  return values && tupleOf([input, ...values].map(({ shape }) => shape));
});

/** `mergeWith(other)` */
export const mergesWith: Handler = operator((flow, node, input) => {
  const values = yieldedByAll(flow, node.arguments ?? []);
  return values && anyOf(flow, [input, ...values], node);
});

/** `startWith(value)`, for a value that the stream could have yielded itself, or a missing one. */
export const addsValues: Handler = operator((flow, node, input, result) => {
  const fits = presentMembers(result).every((type) => flow.checker.isTypeAssignableTo(type, input.type));
  if (!fits || isUntyped(result) || isUntyped(input.type)) return undefined;
  for (const value of node.arguments ?? []) assign(flow, value, { type: result, shape: input.shape });
  return input.shape;
});

/** `http.get<User[]>(url)`: each reply is revived once, in the observable's pipe. */
export const streamsFreshData: Handler = (flow, node, args) => {
  const [written, other] = node.typeArguments ?? [];
  const reply = written && !other ? valueOfType(flow, written) : undefined;
  const result = flow.typeAt(node);
  if (!reply || !isReferenceType(result) || flow.checker.getTypeArguments(result)[0] !== reply.type) return undefined;
  flow.evaluate(node.expression);
  const onlyReads = isSink(flow, node);
  for (const argument of args) {
    if (onlyReads) lend(flow, argument, READS, dottedName(node.expression));
    else handToUnknown(flow, argument);
  }
  flow.agenda.later(() => {
    prepareSupplies(flow, reply.shape, node);
    const layout = flow.layouts.of(reply, "in", node);
    cross(flow, layout);
    flow.sites.add({ kind: "inbound", node, layout, wrapper: "stream", via: dottedName(node.expression) });
  });
  return holding("held", reply.shape);
};
