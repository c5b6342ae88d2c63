// What reaches code that cannot be read, also through the project's own untyped variables, parameters and fields.
import { isStandardLibrary } from "../../load/programs.ts";
import { ts } from "../../model/compiler.ts";
import { append, cached } from "../../model/maps.ts";
import { isAccess, isAssignment, isConst, isSpelledOut, returnedBy, skipAssertions } from "../../model/syntax.ts";
import { isObjectType, isUntyped, presentMembers, symbolAt } from "../../model/types.ts";
import { type Cause, type Relay, goesOut } from "../graph/causes.ts";
import { isEnumeration } from "../graph/graph.ts";
import { perRun } from "../types/context.ts";
import type { Reach } from "../types/reach.ts";
import type { RuleContext } from "./context.ts";
import { calleeOf } from "./decorator-effects.ts";

const givenTo = perRun(() => new Map<ts.Node, ts.Expression[]>());
const leaked = perRun(() => new Map<ts.Node, Map<Reach, Relay>>());

/** Whether a call leads out of the project and the platform, which calls only the methods that its types list. */
export function isOtherCode(flow: RuleContext, callee: ts.Expression, declaration: ts.Node | undefined): boolean {
  if (declaration) return !flow.project.isOwn(declaration) && !isStandardLibrary(declaration.getSourceFile());
  let head = skipAssertions(callee);
  while (isAccess(head) || ts.isCallExpression(head)) head = skipAssertions(head.expression);
  const holder = ts.isIdentifier(head) ? symbolAt(flow.checker, head)?.valueDeclaration : head;
  return (
    !holder ||
    !flow.project.isOwn(holder) ||
    (isConst(holder) && holder.initializer?.getText().startsWith("require(") === true)
  );
}

/** Other code reads every field and calls every public method of whatever the expression leads to. */
export function handOut(
  flow: RuleContext,
  expression: ts.Expression,
  cause: Cause = goesOut(expression),
  reach: Reach = "all",
): void {
  const node = skipAssertions(
    ts.isSpreadElement(expression) || ts.isAwaitExpression(expression) ? expression.expression : expression,
  );
  if (ts.isLiteralExpression(node)) return;
  flow.agenda.later(() => {
    const value = flow.values.get(node);
    if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node))
      for (const part of partsOf(node)) handOut(flow, part, cause, reach);
    if (!value || isEnumeration(value.shape.leaf) || (isSpelledOut(node) && !value.shape.leaf)) return;
    flow.escapes.escape(value, cause, reach);
    if (hidesValues(value.type)) handOutSources(flow, node, cause, reach);
  });
}

/** An argument fills one of the project's parameters. */
export function noteArgument(flow: RuleContext, parameter: ts.ParameterDeclaration, argument: ts.Expression): void {
  for (const [reach, relay] of leaked(flow).get(parameter) ?? []) handOut(flow, argument, relay, reach);
  append(givenTo(flow), parameter, argument);
}

export function partsOf(literal: ts.ObjectLiteralExpression | ts.ArrayLiteralExpression): readonly ts.Expression[] {
  if (ts.isArrayLiteralExpression(literal)) return literal.elements;
  return literal.properties.flatMap((one) =>
    ts.isPropertyAssignment(one)
      ? one.initializer
      : ts.isShorthandPropertyAssignment(one)
        ? one.name
        : ts.isSpreadAssignment(one)
          ? one.expression
          : [],
  );
}

function hidesValues(type: ts.Type): boolean {
  const isOpen = (one: ts.Type | undefined): boolean =>
    one !== undefined && (isUntyped(one) || (one.flags & ts.TypeFlags.NonPrimitive) !== 0);
  return presentMembers(type).some(
    (one) =>
      isOpen(one) ||
      (isObjectType(one) &&
        (isOpen(one.getStringIndexType() ?? one.getNumberIndexType()) ||
          (/^__type$/.test(one.symbol?.name ?? "") && one.getProperties().length === 0))),
  );
}

/** Hands out whatever an untyped expression may have its value from. Each holder is followed once. */
function handOutSources(flow: RuleContext, node: ts.Expression, cause: Cause, reach: Reach): void {
  const handAll = (sources: readonly ts.Expression[], why = cause): void =>
    sources.forEach((source) => handOut(flow, source, why, reach));
  if (ts.isConditionalExpression(node)) return handAll([node.whenTrue, node.whenFalse]);
  if (ts.isBinaryExpression(node)) return handAll([node.left, node.right]);
  const isCall = ts.isCallExpression(node);
  const symbol = isCall ? undefined : symbolAt(flow.checker, node);
  const holder = isCall ? calleeOf(flow, node) : symbol?.valueDeclaration;
  if (!holder) return handAll(isAccess(node) ? [node.expression] : []);
  if (!flow.project.isOwn(holder)) return;
  const seen = cached(leaked(flow), holder, () => new Map<Reach, Relay>());
  flow.graph.sharing.relay(seen, reach, cause, (relay) => handAll(valuesOf(flow, holder, symbol), relay), holder);
}

function valuesOf(flow: RuleContext, holder: ts.Node, symbol: ts.Symbol | undefined): ts.Expression[] {
  const stores = (symbol ? flow.project.index.referencesTo(symbol) : []).flatMap((use) => {
    let target: ts.Node = ts.isPropertyAccessExpression(use.parent) && use.parent.name === use ? use.parent : use;
    if (isAccess(target.parent) && target.parent.expression === target) target = target.parent;
    return isAssignment(target.parent) && target.parent.left === target ? [target.parent.right] : [];
  });
  const initializer = ts.hasOnlyExpressionInitializer(holder as ts.Node)
    ? (holder as ts.HasExpressionInitializer).initializer
    : undefined;
  return [
    ...(givenTo(flow).get(holder) ?? []),
    ...returnedBy(holder),
    ...stores,
    ...(initializer ? [initializer] : []),
  ];
}
