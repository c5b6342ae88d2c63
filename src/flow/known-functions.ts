import { ts } from "../model/compiler.ts";
import { dottedName, isAccess, isNullish, skipParentheses } from "../model/syntax.ts";
import { isUntyped } from "../model/types.ts";
import { noteHoles } from "./absence.ts";
import { shapeOfType } from "./annotations.ts";
import { type Inspection, cloneAt, lend, READS, reviveAt, serializeAt } from "./boundaries.ts";
import { callKnown, callUnknown } from "./calls.ts";
import { awaitedShape, join, joinBindings } from "./combine.ts";
import { assign, test, useAsWire } from "./connect.ts";
import { argumentsOf, elementOf } from "./elements.ts";
import { evaluate } from "./expressions.ts";
import type { Flow } from "./flow.ts";
import { isFresh } from "./freshness.ts";
import { mixIntoGenerics } from "./generic-members.ts";
import { isLanguageLibrary } from "./generics.ts";
import { isEnumeration } from "./graph.ts";
import { inspectionOf } from "./inspection.ts";
import { objectMembers } from "./members.ts";
import { noteLacking } from "./missing-values.ts";
import { textShape } from "./operators.ts";
import { noteMerged } from "./overwrites.ts";
import { isReader } from "./readers.ts";
import { giveReceiver } from "./receivers.ts";
import { noteAssign } from "./retagging.ts";
import { type Shape, type Value, FOREIGN, LazyValue, NOTHING, PLAIN, holding } from "./shape.ts";
import { parameterOf, resultOf } from "./signatures.ts";
import { relateMembers } from "./structure.ts";
import { exposeUnlisted } from "./unlisted.ts";

export type Call = ts.CallExpression | ts.NewExpression;
type Handler = (
  flow: Flow,
  node: Call,
  args: readonly ts.Expression[],
  expected: Value | undefined,
) => Shape | undefined;

/** The shape of a call to a function that the table knows, or undefined for any other. */
export function knownCall(
  flow: Flow,
  node: Call,
  declaration: ts.Node | undefined,
  expected: Value | undefined,
): Shape | undefined {
  const args = node.arguments ?? [];
  const name = dottedName(node.expression);
  const { sinks } = flow.project.repository.config;
  if (declaration && flow.project.isOwn(declaration) && !sinks) return undefined;
  if (
    isReader(flow, node, declaration) &&
    !(declaration && flow.project.isOwn(declaration) && !takesAnything(declaration))
  ) {
    evaluate(flow, node.expression);
    for (const argument of args) lend(flow, argument, READS, name);
    return FOREIGN;
  }
  if (declaration && flow.project.isOwn(declaration)) return undefined;
  if (name === "Object.create" && args.length === 1 && isNullish(args[0]!) && expected)
    return (noteLacking(flow, expected, undefined, node), NOTHING);
  if (
    (name === "structuredClone" || (name === "cloneSealed" && flow.project.supportCallee(node))) &&
    args.length === 1 &&
    ts.isCallExpression(node)
  )
    return cloneAt(flow, node, args[0]!);
  if (!declaration || !isLanguageLibrary(declaration) || args.some(ts.isSpreadElement)) return undefined;
  if (
    /^(Reflect\.|Proxy$|Object\.(define|create|[gs]etPrototypeOf|getOwnPropertyDescriptor))/.test(name) &&
    !/\.(has|ownKeys)$/.test(name)
  )
    return callUnknown(flow, node, flow.checker.getResolvedSignature(node));
  const method = isAccess(node.expression) ? name.slice(name.lastIndexOf(".")) : "";
  return (FUNCTIONS.get(name) ?? METHODS.get(method))?.(flow, node, args, expected);
}

function takesAnything(declaration: ts.Node): boolean {
  return (
    ts.isFunctionLike(declaration) &&
    declaration.parameters.every(({ type }) => !type || /^(any|unknown|string|object)(\[\])?$/.test(type.getText()))
  );
}

const LOOKS_AT_TOP: Inspection = { names: new Set(), isDeep: false, seesPrototype: false };

const looksAtTop: Handler = (flow, _node, args) => {
  for (const argument of args) lend(flow, argument, LOOKS_AT_TOP, "");
  return PLAIN;
};
const listsKeys: Handler = (flow, node, args, expected) => {
  const shape = looksAtTop(flow, node, args, expected);
  if (args[0] && ts.isAssertionExpression(node.parent)) exposeUnlisted(flow, evaluate(flow, args[0]), node);
  return shape;
};
/** `new Map()` and `new Array(n)` are typed as holding `any`, and hold nothing. */
const startsEmpty: Handler = (flow, node, args, expected) => {
  if (
    !expected ||
    node.typeArguments ||
    args.length > 1 ||
    !/<any(, any)?>|any\[\]/.test(flow.checker.typeToString(flow.checker.getTypeAtLocation(node)))
  )
    return undefined;
  if (args[0] && !(useAsWire(flow, args[0]).type.flags & ts.TypeFlags.NumberLike)) return undefined;
  noteHoles(flow, node, expected.shape);
  return { bindings: new Map((["key", "value", "element"] as const).map((key) => [key, NOTHING])) };
};
const passesThrough: Handler = (flow, _node, [value], expected) => value && evaluate(flow, value, expected).shape;

/** The result is typed `Readonly<T>`, which is no longer a variant's class. */
const freezes: Handler = (flow, node, args, expected) => {
  const shape = passesThrough(flow, node, args, expected);
  if (!isEnumeration(shape?.leaf) && !ts.isExpressionStatement(node.parent))
    flow.graph.force(shape?.leaf, { id: "type-operator", node });
  return shape;
};

/** `Promise.all`, and `race` or `any`, which settle to one of the items. */
function combinator(keepsAll: boolean): Handler {
  return (flow, node, [promises]) => {
    if (!promises) return undefined;
    const source = evaluate(flow, promises);
    const result = flow.checker.getAwaitedType(flow.typeAt(node));
    // One untyped runner, such as a timeout, makes the winner untyped.
    if (!keepsAll && result && isUntyped(result)) flow.escapes.escape(source, { id: "unknown-code", node });
    const positions = [...(source.shape.bindings ?? [])].filter(([key]) => typeof key === "number");
    const items = (positions.length > 0 ? positions : [["element", elementOf(flow, source, node).shape] as const]).map(
      ([key, shape]) => [key, awaitedShape(flow, shape, node)] as const,
    );
    return holding(
      "awaited",
      keepsAll
        ? { bindings: new Map(items) }
        : join(
            flow,
            items.map(([, shape]) => shape),
            node,
          ),
    );
  };
}

const settlesAll: Handler = (flow, node, args, expected) => {
  const results = flow.checker.getAwaitedType(flow.typeAt(node))?.getNumberIndexType();
  const [key] = (results ? objectMembers(flow, results) : []).flatMap((type) =>
    argumentsOf(flow, { type, shape: PLAIN }),
  );
  const all = key && combinator(true)(flow, node, args, expected)?.bindings?.get("awaited")?.bindings;
  return all && holding("awaited", { bindings: new Map([...all].map(([at, shape]) => [at, holding(key.key, shape)])) });
};

const FUNCTIONS = new Map<string, Handler>([
  ["Map", startsEmpty],
  ["WeakMap", startsEmpty],
  ["Array", startsEmpty],
  ["Array.isArray", looksAtTop],
  ["Object.keys", listsKeys],
  ["Object.hasOwn", looksAtTop],
  ["Object.isFrozen", looksAtTop],
  ["Object.getOwnPropertyNames", looksAtTop],
  ["Object.prototype.hasOwnProperty.call", looksAtTop],
  ["Object.prototype.toString.call", looksAtTop],
  ["Reflect.has", looksAtTop],
  ["Reflect.ownKeys", looksAtTop],
  ["Number", looksAtTop],
  ["Object.freeze", freezes],
  ["Object.seal", passesThrough],
  ["Promise.all", combinator(true)],
  ["Promise.allSettled", settlesAll],
  ["Promise.race", combinator(false)],
  ["Promise.any", combinator(false)],
  ["String", (flow, node, [value]) => (value && ts.isCallExpression(node) ? textShape(flow, value) : undefined)],
  ["Boolean", (flow, _node, [value]) => value && (test(flow, value), PLAIN)],
  [
    "JSON.stringify",
    (flow, _node, [value, replacer, ...rest]) => {
      if (!value) return undefined;
      for (const other of replacer ? [replacer, ...rest] : []) useAsWire(flow, other);
      // A replacer sees each holder as `this`, with the cases still in it.
      if (replacer && !isNullish(replacer) && !ts.isArrayLiteralExpression(replacer))
        lend(flow, value, READS, "JSON.stringify");
      else serializeAt(flow, value);
      return PLAIN;
    },
  ],
  [
    "Object.assign",
    (flow, node, [first, ...sources], expected) => {
      if (!first) return undefined;
      const target = evaluate(flow, first);
      const isEmpty = ts.isObjectLiteralExpression(first) && first.properties.length === 0;
      const partial = new LazyValue({ bindings: target.shape.bindings }, () => target.type);
      const values = sources.map((source) =>
        evaluate(
          flow,
          source,
          isEmpty ? expected && new LazyValue({ bindings: expected.shape.bindings }, () => expected.type) : partial,
        ),
      );
      if (isEmpty && values.some(({ type }) => isUntyped(type)))
        for (const value of values) flow.escapes.escape(value, { id: "unknown-code", node });
      noteAssign(flow, target, values, node);
      if (isEmpty) noteMerged(flow, values, node);
      const copies = [...(isEmpty ? [] : [target.type]), flow.typeAt(node)].flatMap((type) =>
        objectMembers(flow, type),
      );
      for (const value of values) for (const type of copies) flow.escapes.carry(type, value);
      const isPatch = ({ shape }: Value): boolean =>
        shape.params?.every((key) => target.shape.params?.includes(key)) ?? false;
      for (const value of isEmpty ? [] : values.filter((one) => !isPatch(one))) {
        if (objectMembers(flow, value.type).length === 0 || objectMembers(flow, target.type).length === 0) {
          for (const one of [value, target]) flow.escapes.escape(one, { id: "unknown-code", node });
        }
        for (const from of objectMembers(flow, value.type)) {
          for (const to of objectMembers(flow, target.type))
            relateMembers(flow, { type: from, shape: value.shape }, { type: to, shape: target.shape }, node);
        }
      }
      if (isEmpty || target.shape.params) mixIntoGenerics(flow, isEmpty ? values : [target, ...values], [], node);
      else for (const value of values) flow.generics.inspect(value.shape, "deep", node);
      return {
        ...target.shape,
        mode: undefined,
        bindings: joinBindings(flow, [target.shape, ...values.map((value) => value.shape)], node),
      };
    },
  ],
]);

function receiverNode(node: Call): ts.Expression {
  return (skipParentheses(node.expression) as ts.AccessExpression).expression;
}

function receiverOf(flow: Flow, node: Call): Value {
  return evaluate(flow, receiverNode(node));
}

const escapesReceiver: Handler = (flow, node, [self]) => {
  if (self) giveReceiver(flow, self, receiverNode(node));
  flow.escapes.escape(receiverOf(flow, node), { id: "unknown-code", node });
  return callUnknown(flow, node, flow.checker.getResolvedSignature(node));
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

const METHODS = new Map<string, Handler>([
  [".apply", escapesReceiver],
  [".filter", filtersFreshData],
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
