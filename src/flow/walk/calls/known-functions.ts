import { partialMockOf } from "../../../discover/partial-mocks.ts";
import type { AdtCase } from "../../../model/adt.ts";
import { ts } from "../../../model/compiler.ts";
import { dottedName, isAccess, isConst, isNullish, isReference, skipParentheses } from "../../../model/syntax.ts";
import { symbolAt } from "../../../model/types.ts";
import { isOpenOrPrimitive } from "../../answers/fates.ts";
import { Cost } from "../../graph/costs.ts";
import { isEnumeration } from "../../graph/graph.ts";
import { FOREIGN, NOTHING, PLAIN, type Shape, type Value, holding } from "../../graph/shape.ts";
import { isLanguageLibrary } from "../../libraries/facts.ts";
import type { Fact } from "../../libraries/library.ts";
import { standardName } from "../../libraries/standard-names.ts";
import { noteHoles } from "../../lies/absence.ts";
import { noteLacking } from "../../lies/missing-values.ts";
import { handToUnknown, test, useAsWire } from "../../rules/connect.ts";
import { LOOKS_AT_TOP, READS } from "../../rules/inspection.ts";
import { isReader, isSink } from "../../rules/readers.ts";
import { exposeUnlisted } from "../../rules/unlisted.ts";
import type { WalkContext } from "../context.ts";
import { textShape } from "../expressions/operators.ts";
import { cloneAt, lend, serializeAt } from "../lending.ts";
import { queries, readsQuery, touchesQuery } from "../queries/queries.ts";
import { callUnknown } from "./calls.ts";
import { emits, listens } from "./emitters.ts";
import { keysBy, records, stores, wraps } from "./entities.ts";
import { isPairedMatcher, settleExpectation, spies, walkPartialMock } from "./expectations.ts";
import type { Handler, Invocation } from "./handler.ts";
import { delays, reduces, setsState, wrapsComponent } from "./hooks.ts";
import { METHODS } from "./known-methods.ts";
import { assignsObjects } from "./object-assign.ts";
import { combinator, settlesAll } from "./promise-combinators.ts";
import { addsValues, combines, combinesWith, merges, mergesWith, streamsFreshData } from "./streams.ts";

/** The shape of a call to a function that the table knows, or undefined for any other. */
export function knownCall(
  flow: WalkContext,
  node: Invocation,
  declaration: ts.Node | undefined,
  expected: Value | undefined,
): Shape | undefined {
  const args = node.arguments ?? [];
  const name = standardName(declaration);
  if (declaration && flow.project.isOwn(declaration) && !flow.vouched.has("sinks")) return undefined;
  const mock = ts.isCallExpression(node) && args.length === 2 ? partialMockOf(node) : undefined;
  if (mock) return walkPartialMock(flow, mock);
  if (isPairedMatcher(flow, node) || (flow.facts.has(declaration, "expects") && settleExpectation(flow, node)))
    return FOREIGN;
  const loads =
    isSink(flow, node) &&
    node.typeArguments &&
    (["fresh", "freshStream"] as const).some((fact) => flow.facts.has(declaration, fact));
  if (
    isReader(flow, node, declaration) &&
    !loads &&
    !(declaration && flow.project.isOwn(declaration) && !takesAnything(flow, declaration))
  ) {
    flow.evaluate(node.expression);
    for (const argument of args) lend(flow, argument, READS, dottedName(node.expression));
    return FOREIGN;
  }
  if (declaration && flow.project.isOwn(declaration)) return undefined;
  const handler = FACT_HANDLERS.find(([fact]) => flow.facts.has(declaration, fact))?.[1];
  if (handler && !args.some(ts.isSpreadElement)) return handler(flow, node, args, expected);
  if (name === "Object.create" && args.length === 1 && isNullish(args[0]!) && expected)
    return (noteLacking(flow, expected, undefined, node), NOTHING);
  if (
    (flow.facts.has(declaration, "clones") || flow.project.supportCallee(node) === "cloneSealed") &&
    args.length === 1 &&
    ts.isCallExpression(node)
  )
    return cloneAt(flow, node, args[0]!);
  if (!declaration || !isLanguageLibrary(declaration) || args.some(ts.isSpreadElement)) return undefined;
  if (
    /^(Reflect\.|Proxy\b|Object\.(define|create|[gs]etPrototypeOf|getOwnPropertyDescriptor))/.test(name) &&
    !/\.(has|ownKeys)$/.test(name)
  )
    return callUnknown(flow, node, flow.checker.getResolvedSignature(node));
  if (name === ".call" && looksAtReceiver(flow, node)) return looksAtTop(flow, node, args, expected);
  if (isAccess(node.expression) && METHODS.has(name)) return METHODS.get(name)!(flow, node, args, expected);
  const handle = FUNCTIONS.get(name);
  if (!handle || isTheLanguages(flow, node.expression)) return handle?.(flow, node, args, expected);
  // A subclass inherits the constructor of a collection, and is followed as the class that it is.
  return ts.isConstructSignatureDeclaration(declaration)
    ? undefined
    : callUnknown(flow, node, flow.checker.getResolvedSignature(node));
}

/** Whether a callee is the language's function itself, perhaps through constants, and not merely typed like it. */
function isTheLanguages(flow: WalkContext, callee: ts.Expression, depth = 0): boolean {
  const node = skipParentheses(callee);
  if (isAccess(node) && !isReference(node.expression)) return false;
  const declaration = symbolAt(flow.checker, ts.isElementAccessExpression(node) ? node.expression : node)
    ?.declarations?.[0];
  if (!declaration || isLanguageLibrary(declaration)) return declaration !== undefined;
  const holder = ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  const value = isConst(holder) && !holder.type && depth < MOST_ALIASES ? holder.initializer : undefined;
  return value !== undefined && isTheLanguages(flow, value, depth + 1);
}

const MOST_ALIASES = 8;

/** `Object.prototype.hasOwnProperty.call(x, key)` and `toString.call(x)` */
function looksAtReceiver(flow: WalkContext, { expression }: Invocation): boolean {
  const method =
    isAccess(expression) && isReference(expression.expression) ? flow.typeAt(expression.expression) : undefined;
  const declaration = method?.getCallSignatures()[0]?.declaration;
  const owner = declaration?.parent;
  const isOfObject = owner !== undefined && ts.isInterfaceDeclaration(owner) && owner.name.text === "Object";
  return isOfObject && /^\.(hasOwnProperty|toString)$/.test(standardName(declaration));
}

const FACT_HANDLERS: [Fact, Handler][] = [
  ["reduces", reduces],
  ["setsState", setsState],
  ["wrapsComponent", wrapsComponent],
  ["combines", combines],
  ["merges", merges],
  ["combinesWith", combinesWith],
  ["mergesWith", mergesWith],
  ["addsValues", addsValues],
  ["delays", delays],
  ["queries", queries],
  ["readsQuery", readsQuery],
  ["touchesQuery", touchesQuery],
  ["emits", emits],
  ["listens", listens],
  ["records", records],
  ["keysBy", keysBy],
  ["spies", spies],
  ["stores", stores],
  ["wraps", wraps],
  ["freshStream", streamsFreshData],
];

function takesAnything({ checker }: WalkContext, declaration: ts.Node): boolean {
  return (
    ts.isFunctionLike(declaration) &&
    declaration.parameters.every((one) => isOpenOrPrimitive(checker.getTypeAtLocation(one)))
  );
}

const looksAtTop: Handler = (flow, _node, args) => {
  for (const argument of args) lend(flow, argument, LOOKS_AT_TOP, "");
  return PLAIN;
};
const listsKeys: Handler = (flow, node, args, expected) => {
  const shape = looksAtTop(flow, node, args, expected);
  if (args[0] && ts.isAssertionExpression(node.parent)) exposeUnlisted(flow, flow.evaluate(args[0]), node);
  return shape;
};
/** The values of the old object are the cases, unless it has a reverse mapping, second names or other members. */
const listsCases: Handler = (flow, node, [object]) => {
  const adt = object && !node.typeArguments ? flow.candidates.objectAt(object) : undefined;
  if (!object || adt?.kind !== "enumeration" || adt.aliases.length > 0 || adt.statics) return undefined;
  const isListed = ({ name, value }: AdtCase): boolean =>
    !/^\d+$/.test(name) && (typeof value === "string" || !adt.isNominal);
  if (!adt.cases.every(isListed)) return undefined;
  const leaf = flow.graph.fresh(adt);
  flow.graph.pull(leaf, Cost.light);
  flow.sites.add({ kind: "values", node, object, leaf }, leaf);
  return holding("element", { leaf });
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
const passesThrough: Handler = (flow, _node, [value], expected) => value && flow.evaluate(value, expected).shape;

/** The result is typed `Readonly<T>`, which is no longer a variant's class. */
const freezes: Handler = (flow, node, args, expected) => {
  const shape = passesThrough(flow, node, args, expected);
  if (!isEnumeration(shape?.leaf) && !ts.isExpressionStatement(node.parent))
    flow.graph.force(shape?.leaf, { id: "type-operator", node });
  return shape;
};

const FUNCTIONS = new Map<string, Handler>([
  ["Map", startsEmpty],
  ["WeakMap", startsEmpty],
  ["Array", startsEmpty],
  ["Array.isArray", looksAtTop],
  ["Object.keys", listsKeys],
  ["Object.values", listsCases],
  ["Object.hasOwn", looksAtTop],
  ["Object.isFrozen", looksAtTop],
  ["Object.getOwnPropertyNames", looksAtTop],
  ["Reflect.has", looksAtTop],
  ["Reflect.ownKeys", looksAtTop],
  ["Number", looksAtTop],
  ["Object.freeze", freezes],
  ["Object.seal", passesThrough],
  ["Object.assign", assignsObjects],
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
      if (replacer) handToUnknown(flow, replacer);
      for (const other of rest) useAsWire(flow, other);
      // A replacer sees each holder as `this`, with the cases still in it.
      if (replacer && !isNullish(replacer) && !ts.isArrayLiteralExpression(replacer))
        lend(flow, value, READS, "JSON.stringify");
      else serializeAt(flow, value);
      return PLAIN;
    },
  ],
]);
