// The calls of a query library. Its types compute their options in ways that flow does not follow.
import { ts } from "../../../model/compiler.ts";
import { isAsync, isFunctionExpression, keyOf, returnedBy } from "../../../model/syntax.ts";
import { isUntyped, symbolAt } from "../../../model/types.ts";
import { comesIn } from "../../graph/causes.ts";
import { FOREIGN, type Key, PENDING, PLAIN, type Shape, type Value, holding, someInside } from "../../graph/shape.ts";
import { versionOf } from "../../libraries/facts.ts";
import { reviveAt } from "../../rules/boundaries.ts";
import { assign, handToUnknown } from "../../rules/connect.ts";
import { isFresh } from "../../rules/freshness.ts";
import { relate } from "../../rules/relate.ts";
import { valueOfType } from "../../types/annotations.ts";
import { type TypeContext, perRun } from "../../types/context.ts";
import { awaitedOf, isThenable } from "../../types/elements.ts";
import { objectMembers } from "../../types/members.ts";
import { parameterOf, resultOf } from "../../types/signatures.ts";
import type { Handler, Invocation } from "../calls/handler.ts";
import type { WalkContext } from "../context.ts";
import { noteQuery } from "./cache.ts";
import { findVariants } from "./variants.ts";

type Options = Map<string, ts.Expression>;

const TESTED_VERSION = 5;

const persisters = perRun((flow) => flow.facts.usesOf("persistsCache"));

/** Whether code may reach the cache other than by a key, or may compare replies in a way of its own. */
const isCacheShown = perRun(
  (flow) =>
    persisters(flow).length > 0 ||
    flow.facts.usesOf("showsCache").length > 0 ||
    flow.facts
      .usesOf("sharesStructure")
      .some(({ parent }) => !ts.isPropertyAssignment(parent) || !isSupport(flow, parent.initializer)),
);

function isSupport({ checker, project }: TypeContext, node: ts.Expression): boolean {
  const declaration = symbolAt(checker, node)?.valueDeclaration;
  return declaration !== undefined && project.supportFiles.includes(declaration.getSourceFile());
}

function isFollowed(flow: WalkContext, node: Invocation): boolean {
  const declaration = flow.checker.getResolvedSignature(node)?.declaration;
  return declaration !== undefined && versionOf(declaration)[0] === TESTED_VERSION && !isCacheShown(flow);
}

function typeArgumentsOf({ checker }: WalkContext, node: Invocation): readonly ts.Type[] {
  const signature = checker.getResolvedSignature(node);
  return (signature && checker.getTypeArgumentsForResolvedSignature(signature)) ?? [];
}

/** `useQuery({ queryKey, queryFn })` and its like. */
export const queries: Handler = (flow, node, args, expected) => {
  const [literal, ...rest] = args;
  const options =
    literal && ts.isObjectLiteralExpression(literal) && isFollowed(flow, node) && optionsOf(flow, literal);
  const [fetched, , shown] = typeArgumentsOf(flow, node);
  if (!options || !fetched || !shown) return touchesQuery(flow, node, args, expected);
  flow.evaluate(node.expression);
  const [writtenData, writtenError, writtenResult, ...others] = (node.typeArguments ?? []).map((one) =>
    valueOfType(flow, one),
  );
  for (const value of [writtenError, ...others]) if (value) flow.escapes.escape(value, comesIn(node));
  const data = fetch(flow, options.get("queryFn")!, writtenData, fetched);
  const selector = options.get("select");
  const result = selector ? select(flow, selector, data, writtenResult ?? writtenData, shown) : data;
  if (writtenResult && !selector) relate(flow, data, writtenResult, node);
  for (const [name, value] of options) {
    if (name === "initialData" || name === "placeholderData") seed(flow, value, data);
    else if (!/^(queryFn|select|structuralSharing)$/.test(name)) handToUnknown(flow, value);
  }
  for (const other of rest) handToUnknown(flow, other);
  noteQuery(flow, { node, key: literal, keyName: "queryKey", data });
  if (!options.has("structuralSharing")) {
    const leaves = flow.sites.addGrowing({ kind: "sharing", node: literal, leaves: [] });
    for (const value of new Set([data, result])) findVariants(flow, value, node, (leaf) => leaves.push(leaf));
  }
  return wrapped(flow, flow.typeAt(node), result.shape);
};

/** `client.getQueryData<T>(key)` */
export const readsQuery: Handler = (flow, node, args, expected) => {
  const [key] = args;
  const [written, other] = node.typeArguments ?? [];
  if (!key || !written || other || !isFollowed(flow, node)) return touchesQuery(flow, node, args, expected);
  flow.evaluate(node.expression);
  handToUnknown(flow, key);
  const data = valueOfType(flow, written);
  noteQuery(flow, { node, key, data });
  return data.shape;
};

/** A call that goes the way of unknown code. Whatever the user answers, what is known of the library still holds. */
export const touchesQuery: Handler = (flow, node, [first]) => {
  const written = node.typeArguments?.[0];
  const type = typeArgumentsOf(flow, node)[0] ?? flow.checker.getUnknownType();
  const data = written ? valueOfType(flow, written) : { type, shape: PLAIN };
  const isKey = first !== undefined && flow.checker.isArrayLikeType(flow.typeAt(first));
  const hasKey = isKey || (first !== undefined && flow.typeAt(first).getProperty("queryKey") !== undefined);
  const key = hasKey ? first : undefined;
  if (!isCacheShown(flow))
    noteQuery(flow, { node, key, keyName: isKey ? undefined : "queryKey", data: { type, shape: FOREIGN } });
  for (const persister of persisters(flow).slice(0, 1))
    flow.escapes.escape(data, { id: "unknown-code", node: persister });
  findVariants(flow, data, node, (leaf) => flow.graph.force(leaf, { id: "unknown-code", node }));
  return undefined;
};

/** The options by their names, if all are written out and each is of a form that can be followed. */
function optionsOf(flow: WalkContext, { properties }: ts.ObjectLiteralExpression): Options | undefined {
  const options: Options = new Map();
  for (const one of properties) {
    const name = keyOf(one.name);
    const value = ts.isPropertyAssignment(one) ? one.initializer : ts.isShorthandPropertyAssignment(one) && one.name;
    if (name === undefined || !value || name === "queryHash" || name === "queryKeyHashFn") return undefined;
    const [signature, overload] = signaturesOf(flow, value);
    if (/^(queryFn|select)$/.test(name) && (!signature || overload || signature.typeParameters)) return undefined;
    const isSeed = name === "initialData" || name === "placeholderData";
    if (isSeed && signature && !keepsPrevious(flow, value) && (overload || signature.parameters.length > 0))
      return undefined;
    options.set(name, value);
  }
  return options.has("queryFn") ? options : undefined;
}

function signaturesOf(flow: WalkContext, node: ts.Expression): ts.Signature[] {
  return objectMembers(flow, flow.typeAt(node)).flatMap((type) => type.getCallSignatures());
}

function keepsPrevious(flow: WalkContext, node: ts.Expression): boolean {
  return flow.facts.has(symbolAt(flow.checker, node)?.valueDeclaration, "keepsPrevious");
}

/** The position of a callback, whose first parameter and result are type parameters of the library's. */
function positionOf(flow: WalkContext, node: ts.Expression, taken: Shape | undefined, given: Shape): Value {
  const type = flow.checker.getContextualType(node) ?? flow.checker.getUnknownType();
  const declaration = objectMembers(flow, type).flatMap((one) => one.getCallSignatures())[0]?.declaration;
  if (!declaration || !ts.isFunctionTypeNode(declaration) || !flow.facts.isPackageCarrier(declaration))
    return { type, shape: FOREIGN };
  const bindings = new Map<Key, Shape>();
  for (const key of flow.resultShape(declaration).params ?? []) bindings.set(key, given);
  if (taken)
    for (const key of flow.shapeOfDeclaration(declaration.parameters[0]!).params ?? []) bindings.set(key, taken);
  return { type, shape: { bindings } };
}

/** What the query function puts in the cache. */
function fetch(flow: WalkContext, node: ts.Expression, written: Value | undefined, type: ts.Type): Value {
  if (!written) return inferredFrom(flow, node, positionOf(flow, node, undefined, PENDING), type, true);
  const [returned, other] = isFunctionExpression(node) && !node.type ? returnedBy(node) : [];
  const made = returned && flow.typeAt(returned);
  const isParsed = made && !other && isUntyped(flow.checker.getAwaitedType(made) ?? made) && isFresh(flow, returned);
  // An untyped call may return a promise.
  const isPlain = isParsed && isUntyped(made) && isAsync(node) && ts.isAwaitExpression(returned);
  if (isPlain || (isParsed && isThenable(flow, made))) {
    flow.evaluate(node, positionOf(flow, node, undefined, PENDING));
    reviveAt(flow, returned, isPlain ? written : { type: made, shape: PLAIN }, written);
  } else assign(flow, node, positionOf(flow, node, undefined, written.shape));
  return written;
}

function select(flow: WalkContext, node: ts.Expression, data: Value, written: Value | undefined, type: ts.Type): Value {
  const position = positionOf(flow, node, data.shape, written?.shape ?? PENDING);
  if (!written) return inferredFrom(flow, node, position, type, false);
  assign(flow, node, position);
  return written;
}

/** The result of a callback, from which the compiler infers `type`. */
function inferredFrom(flow: WalkContext, node: ts.Expression, position: Value, type: ts.Type, awaits: boolean): Value {
  const callback = flow.evaluate(node, position);
  const [wanted] = objectMembers(flow, position.type).flatMap((one) => one.getCallSignatures());
  const signature = signaturesOf(flow, node)[0]!;
  const given = wanted && parameterOf(flow, position.shape, wanted, 0, node);
  const taken = parameterOf(flow, callback.shape, signature, 0, node);
  if (taken) relate(flow, given ?? { type: flow.checker.getUnknownType(), shape: FOREIGN }, taken, node);
  const returned = resultOf(flow, callback.shape, signature, node);
  const result = awaits ? awaitedOf(flow, returned, node) : returned;
  const isSame = result.type === type || (awaits && result.type === flow.checker.getAwaitedType(type));
  if (isSame && !result.shape.mode) return { type, shape: result.shape };
  // With no shape, nothing tells apart the calls of a generic hook that share a key.
  someInside(result.shape, (inner) => (flow.generics.inspect(inner, "deep", node), false));
  const plain = { type, shape: PLAIN };
  relate(flow, result, plain, node);
  return plain;
}

/** Data that stands in until a reply comes. */
function seed(flow: WalkContext, node: ts.Expression, data: Value): void {
  if (keepsPrevious(flow, node)) return;
  const [signature] = signaturesOf(flow, node);
  if (!signature) return assign(flow, node, data);
  const callback = flow.evaluate(node);
  relate(flow, resultOf(flow, callback.shape, signature, node), data, node);
  for (const type of objectMembers(flow, callback.type).filter((one) => one.getCallSignatures().length === 0))
    relate(flow, { type, shape: callback.shape }, data, node);
}

/** A promise of the data, or the state of the query, whose interfaces each take the data as their first type argument. */
function wrapped(flow: WalkContext, type: ts.Type, data: Shape): Shape {
  if (isThenable(flow, type)) return isVoid(flow, type) ? PLAIN : holding("awaited", data);
  const owners = objectMembers(flow, type)
    .flatMap((one) => one.getProperties())
    .flatMap(({ declarations = [] }) => declarations.map(({ parent }) => parent))
    .filter(ts.isInterfaceDeclaration);
  const parameters = owners.flatMap(({ typeParameters }) => typeParameters?.[0] ?? []);
  return { bindings: new Map(parameters.map((one) => [flow.generics.keyOf(one), data])) };
}

function isVoid({ checker }: WalkContext, promise: ts.Type): boolean {
  return ((checker.getAwaitedType(promise)?.flags ?? 0) & ts.TypeFlags.Void) !== 0;
}
