// The project's generic functions, and the calls that give them their type arguments.
import { ts } from "../../../model/compiler.ts";
import { append, cached } from "../../../model/maps.ts";
import { bodyOf, isConst, isFunctionExpression } from "../../../model/syntax.ts";
import type { Key, Shape, Value } from "../../graph/shape.ts";
import { type TypeContext, perRun } from "../../types/context.ts";
import { isOnlyExtended, subclassUses } from "./bases.ts";

/** One call or `extends` clause, and what it gives for one type parameter. */
export interface Use {
  node: ts.CallExpression | ts.ExpressionWithTypeArguments;
  argument: Value;
}

const uses = perRun(() => new Map<Key, Use[]>());
const closed = perRun(() => new Set<Key>());
const indirect = perRun(() => new Map<Key, ts.Node[]>());
const growing = perRun(() => new Map<ts.Node, boolean>());

export function noteUse(
  flow: TypeContext,
  node: ts.CallExpression,
  { typeParameters }: ts.SignatureDeclaration,
  { bindings }: Shape,
  types: readonly ts.Type[] | undefined,
): void {
  typeParameters?.forEach((parameter, index) => {
    const key = flow.generics.keyOf(parameter);
    const argument = { type: types?.[index] ?? flow.checker.getUnknownType(), shape: bindings?.get(key) ?? {} };
    if (!types || closed(flow).has(key)) flow.generics.inspect({ params: [key] }, "deep", node);
    else cached(uses(flow), key, () => []).push({ node, argument });
  });
}

/** The function passes for another type, as a member of its module can. A call of that type supplies nothing. */
export function noteIndirectUse(flow: TypeContext, parameter: ts.TypeParameterDeclaration, node: ts.Node): void {
  const key = flow.generics.keyOf(parameter);
  if (closed(flow).has(key)) flow.generics.inspect({ params: [key] }, "deep", node);
  else append(indirect(flow), key, node);
}

/** The calls so far. One that comes later keeps the type parameter wire. */
export function takeUses(flow: TypeContext, parameter: ts.TypeParameterDeclaration): readonly Use[] {
  if (ts.isClassDeclaration(parameter.parent)) return subclassUses(flow, parameter.parent, parameter);
  const key = flow.generics.keyOf(parameter);
  closed(flow).add(key);
  for (const node of indirect(flow).get(key) ?? []) flow.generics.inspect({ params: [key] }, "deep", node);
  return uses(flow).get(key) ?? [];
}

/** The declaration of a type parameter whose function or class can be given a schema, as all its uses are plain. */
export function helperParameter(flow: TypeContext, key: Key): ts.TypeParameterDeclaration | undefined {
  const parameter = typeof key === "object" ? key.declarations?.find(ts.isTypeParameterDeclaration) : undefined;
  const helper = parameter?.parent;
  if (!helper) return undefined;
  const canGrow = (): boolean =>
    ts.isClassDeclaration(helper) ? isOnlyExtended(flow, helper, isHandedOn) : isOnlyCalled(flow, helper);
  return cached(growing(flow), helper, canGrow) ? parameter : undefined;
}

function isOnlyCalled(flow: TypeContext, helper: ts.Node): boolean {
  const { project, checker } = flow;
  if (!ts.isFunctionDeclaration(helper) && !(isFunctionExpression(helper) && !helper.name)) return false;
  const { parent, parameters } = helper;
  const name = isConst(parent) && !parent.type ? parent.name : helper.name;
  const symbol = name && checker.getSymbolAtLocation(name);
  if (!symbol || symbol.declarations?.length !== 1 || !bodyOf(helper) || !project.isOwn(helper)) return false;
  if (parameters.some((one) => one.dotDotDotToken || one.name.getText() === "this")) return false;
  if (project.index.identifiersIn(helper, "arguments").length > 0) return false;
  return project.index
    .referencesTo(symbol)
    .every((use) => use === name || isHandedOn(use) || isCalled(use) || isMocked(flow, use));
}

function isHandedOn({ parent }: ts.Identifier): boolean {
  return (
    ts.isImportSpecifier(parent) ||
    ts.isImportClause(parent) ||
    ts.isExportSpecifier(parent) ||
    (ts.isExportAssignment(parent) && !parent.isExportEquals)
  );
}

/** `vi.mocked(load)` and `expect(load)` call nothing. */
function isMocked({ checker, facts }: TypeContext, { parent }: ts.Identifier): boolean {
  const declaration = ts.isCallExpression(parent) ? checker.getResolvedSignature(parent)?.declaration : undefined;
  return facts.has(declaration, "retypes") || facts.has(declaration, "expects");
}

function isCalled(name: ts.Identifier): boolean {
  const callee = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  const call = callee.parent;
  return ts.isCallExpression(call) && call.expression === callee && !call.arguments.some(ts.isSpreadElement);
}
