// What a decorator does with what it decorates, read off its body.
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import {
  accessedKey,
  bodyOf,
  contains,
  findAll,
  isAccess,
  isAssignment,
  isConst,
  isEquality,
  isFunctionExpression,
  isTested,
  isWritten,
  keyOf,
  outermost,
  returnedBy,
  skipAssertions,
} from "../../model/syntax.ts";
import { isPrimitive, presentMembers, symbolAt } from "../../model/types.ts";
import { standardName } from "../libraries/standard-names.ts";
import { perRun } from "../types/context.ts";
import type { RuleContext } from "./context.ts";
import { usesOf } from "./freshness.ts";

export interface Effect {
  /** The members that it reads or sets by name. */
  names: Set<string>;
  /** It wraps a method, hands the arguments on untouched, and may look at or replace the result. */
  seesResult: boolean;
}

/** The `if`s of a factory's options that one use of it does not set. */
type IsDead = (node: ts.Node) => boolean;

/** Sealing a member changes its `design:type`, which a decorator could read. */
export const readsTypeMetadata = perRun(({ project }) =>
  project.files.some(({ text }) => /["'`]design:\w+["'`]/.test(text)),
);
const effects = perRun(() => new Map<ts.Node, Map<string, Effect | undefined>>());

export function calleeOf(flow: RuleContext, call: ts.CallExpression): ts.Signature["declaration"] {
  const [only, other] = flow.checker.getTypeAtLocation(call.expression).getCallSignatures();
  return (
    other && only?.declaration && flow.project.isOwn(only.declaration) ? flow.checker.getResolvedSignature(call) : only
  )?.declaration;
}

/** Undefined if the decorator may do anything. */
export function effectOf(flow: RuleContext, expression: ts.Expression): Effect | undefined {
  const node = skipAssertions(expression);
  const effect: Effect = { names: new Set(), seesResult: false };
  if (!ts.isCallExpression(node)) {
    const body = isFunctionExpression(node)
      ? node
      : flow.checker.getTypeAtLocation(node).getCallSignatures()[0]?.declaration;
    return body && leavesAlone(flow, body, effect, () => false) ? effect : undefined;
  }
  const factory = calleeOf(flow, node);
  if (flow.facts.has(factory, "records")) return effect;
  if (!factory || !bodyOf(factory) || !flow.project.isOwn(factory)) return undefined;
  const given = node.arguments.map((one) =>
    ts.isObjectLiteralExpression(one) ? one.properties.map(({ name }) => keyOf(name)) : [undefined],
  );
  const known = cached(effects(flow), factory, () => new Map<string, Effect | undefined>());
  const id = JSON.stringify(given);
  return cached(known, id, () => {
    known.set(id, undefined);
    const isUnset = (test: ts.Expression): boolean => {
      if (!ts.isPropertyAccessExpression(test)) return false;
      const holder = symbolAt(flow.checker, test.expression)?.valueDeclaration;
      if (
        !holder ||
        !ts.isParameter(holder) ||
        holder.parent !== factory ||
        holder.initializer ||
        usesOf(flow, holder).some((use) => !isAccess(use.parent) || isWritten(use.parent))
      )
        return false;
      return (given[holder.parent.parameters.indexOf(holder)] ?? []).every(
        (key) => key !== undefined && key !== test.name.text,
      );
    };
    const isDead: IsDead = (inner) =>
      ts.findAncestor(
        inner,
        (one) =>
          one.parent &&
          ts.isIfStatement(one.parent) &&
          one.parent.thenStatement === one &&
          isUnset(one.parent.expression),
      ) !== undefined;
    const isHarmless = (made: ts.Expression): boolean => {
      if (isFunctionExpression(made)) return leavesAlone(flow, made, effect, isDead);
      const inner = effectOf(flow, made);
      for (const name of inner?.names ?? []) effect.names.add(name);
      return inner !== undefined && !inner.seesResult;
    };
    return returnedBy(factory).map(skipAssertions).every(isHarmless) ? effect : undefined;
  });
}

function leavesAlone(
  flow: RuleContext,
  decorator: ts.SignatureDeclaration | ts.JSDocSignature,
  effect: Effect,
  isDead: IsDead,
): boolean {
  if (ts.isJSDocSignature(decorator) || !bodyOf(decorator) || !flow.project.isOwn(decorator) || readsTypeMetadata(flow))
    return false;
  if (decorator.parameters.some((one) => one.dotDotDotToken || !ts.isIdentifier(one.name))) return false;
  const [target, key, descriptor] = decorator.parameters;
  const isGiven = (node: ts.Expression): boolean =>
    [target, descriptor].some((one) => one?.name.getText() === skipAssertions(node).getText());
  const isNothing = (node: ts.Expression): boolean => presentMembers(flow.checker.getTypeAtLocation(node)).length === 0;
  const isKeyUse = (use: ts.Identifier): boolean =>
    presentMembers(flow.checker.getTypeAtLocation(use)).every(isPrimitive) ||
    (isAccess(use.parent) && /^(name|kind|metadata|static)$/.test(accessedKey(use.parent) ?? ""));
  return (
    returnedBy(decorator).every((one) => isGiven(one) || isNothing(one)) &&
    (!target || usesOf(flow, target).every((use) => isOnlyNamed(flow, use, effect))) &&
    (!key || usesOf(flow, key).every(isKeyUse)) &&
    (!descriptor ||
      flow.checker.getTypeAtLocation(descriptor).flags === ts.TypeFlags.Number ||
      usesOf(flow, descriptor).every((use) => onlyWraps(flow, use, effect, isDead)))
  );
}

/** A use of the class or its prototype that reaches no member but by a name that is written here. */
function isOnlyNamed(flow: RuleContext, use: ts.Node, effect: Effect): boolean {
  const node = outermost(use);
  const { parent } = node;
  if (ts.isAssertionExpression(parent)) return isOnlyNamed(flow, parent, effect);
  if (isTested(node) || ts.isTypeOfExpression(parent) || ts.isReturnStatement(parent) || isEquality(parent))
    return true;
  if (isConst(parent))
    return ts.isIdentifier(parent.name) && usesOf(flow, parent).every((one) => isOnlyNamed(flow, one, effect));
  if (isAccess(parent) && parent.expression === node) {
    const key = accessedKey(parent);
    if (key === "constructor" || key === "prototype") return isOnlyNamed(flow, parent, effect);
    if (key !== undefined && key !== "name") effect.names.add(key);
    return key !== undefined;
  }
  if (!ts.isCallExpression(parent) || parent.expression === node) return false;
  const callee = calleeOf(flow, parent);
  const isKey = /^\.(get|set|has)$/.test(standardName(callee));
  return flow.facts.has(callee, "keysBy") || (isKey && parent.arguments[0] === node);
}

/** `const original = descriptor.value; descriptor.value = function (...args) { return original.apply(this, args) }` */
function onlyWraps(flow: RuleContext, use: ts.Identifier, effect: Effect, isDead: IsDead): boolean {
  const access = use.parent;
  if (ts.isReturnStatement(access)) return true;
  if (!isAccess(access) || accessedKey(access) !== "value") return false;
  const holder = ts.findAncestor(
    access.parent,
    (one) => !ts.isAssertionExpression(one) && !ts.isNonNullExpression(one),
  )!;
  const isForwarding = (node: ts.Node): node is ts.CallExpression =>
    ts.isCallExpression(node) &&
    /^\w+\.(apply\(this,\w+\)|call\(this,\.\.\.\w+\))$/.test(node.getText().replace(/\s/g, ""));
  if (isConst(holder)) return usesOf(flow, holder).every(({ parent }) => isForwarding(parent.parent));
  const wrapper = isAssignment(holder) && holder.left === access ? skipAssertions(holder.right) : undefined;
  if (!wrapper || !ts.isFunctionExpression(wrapper)) return false;
  const [rest, other] = wrapper.parameters.filter(({ name }) => keyOf(name) !== "this");
  if (!rest?.dotDotDotToken || other) return false;
  const isHandedOn = (node: ts.Node): boolean =>
    isDead(node) || isForwarding(ts.isSpreadElement(node.parent) ? node.parent.parent : node.parent);
  const calls = findAll(wrapper, isForwarding);
  const returned = returnedBy(wrapper).map((one) => (ts.isAwaitExpression(one) ? one.expression : one));
  effect.seesResult ||= calls.length !== returned.length || !returned.every(isForwarding);
  return (
    calls.every((call) => usesOf(flow, rest).some((one) => contains(call, one))) &&
    usesOf(flow, rest).every(isHandedOn) &&
    findAll(wrapper.body, (node): node is ts.Node => node.kind === ts.SyntaxKind.ThisKeyword).every(isHandedOn)
  );
}
