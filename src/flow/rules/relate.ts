import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import { isAssignment } from "../../model/syntax.ts";
import {
  hasFlag,
  hasSignatures,
  isClassInstance,
  isNamedType,
  isPrimitive,
  isReferenceType,
  isUntyped,
  presentMembers,
} from "../../model/types.ts";
import { isTrialAt } from "../answers/subjects.ts";
import { type Cause, type Junction, comesIn, goesOut } from "../graph/causes.ts";
import { isEnumeration } from "../graph/graph.ts";
import { PLAIN, type Shape, type Value, fingerprint, isBare } from "../graph/shape.ts";
import { abandon, unifyShapes } from "../types/combine.ts";
import { perRun } from "../types/context.ts";
import { argumentsOf, elementOf, itemOf, roleOf } from "../types/elements.ts";
import {
  apparent,
  emitterIn,
  isMapped,
  isOwnType,
  memberOf,
  objectMembers,
  throughConstraint,
} from "../types/members.ts";
import { asCarried, fromUntyped } from "./carried.ts";
import type { RuleContext } from "./context.ts";
import { relateMembers } from "./structure.ts";

const related = perRun(() => new Map<ts.Type, Map<ts.Type, Map<string, Junction>>>());

const relatedGenerics = perRun(() => new Map<ts.Symbol, Map<ts.Symbol, number>>());

const relatedUnions = perRun(() => new Map<ts.Type, Map<ts.Type, Junction>>());

/** Generic types can expand without end. Past this depth their arguments go wire. */
const DEEPEST = 8;
const MOST_INSTANTIATIONS = 12;

/** `source` becomes reachable as `target` with no place for a conversion, so all their slots must agree. */
export function relate(flow: RuleContext, source: Value, target: Value, node: ts.Node, depth = 0): void {
  const [from, to] = [source.shape, target.shape];
  if (depth === 0) typesMade(flow);
  if ([from.mode, to.mode].some((mode) => mode === "nothing" || mode === "pending")) return;
  if (to.mode === "tested")
    return abandon(
      flow,
      { leaf: isEnumeration(from.leaf) ? from.leaf : undefined, params: from.params },
      { id: "falsy-value", node },
    );
  if (to.mode === "foreign") {
    handOver(flow, source, target, node);
    // A class that is handed on is constructed with instances of others that were.
    const isClass = isClassInstance(source.type) && source.type.getConstructSignatures().length > 0;
    const carried = isClass ? undefined : asCarried(flow, target, node, "out");
    if (carried && (from.mode !== "foreign" || [source, target].some(({ type }) => namesOwnType(flow, type))))
      relate(flow, source, carried, node, depth);
    return;
  }
  if (from.mode === "foreign") {
    flow.escapes.escape(
      target,
      fromUntyped(flow, node, "unknown-code", depth > 0 && isUntyped(source.type)),
      "incoming",
    );
    const carried = asCarried(flow, source, node, "in");
    return carried && relate(flow, carried, target, node, depth);
  }
  if (isUntyped(target.type)) return flow.escapes.escape(source, goesOut(node));
  if (isUntyped(source.type))
    return flow.escapes.escape(target, fromUntyped(flow, node, "outside-data", depth > 0), "incoming");
  if (from.params && to.params && from.params.every((key) => to.params!.includes(key)) && !from.bindings) return;
  if (presentMembers(source.type).length === 0 || (presentMembers(target.type).length === 0 && !(from.leaf && to.leaf)))
    return;

  relateLeaves(flow, source, target, node);
  relateParameters(flow, source, target, node);
  const [sources, targets] = [objectMembers(flow, source.type), objectMembers(flow, target.type)];
  if (hasFlag(apparent(flow, target.type), ts.TypeFlags.NonPrimitive))
    return flow.escapes.escape(source, goesOut(node));
  if (hasFlag(apparent(flow, source.type), ts.TypeFlags.NonPrimitive))
    return flow.escapes.escape(target, comesIn(node, "outside-data"), "incoming");
  if (sources.length === 0 || targets.length === 0) return;

  const inner = (value: Value): Shape => ({
    bindings: throughConstraint(flow, value, node).bindings,
    mode: value.shape.mode,
  });
  const [sourceShape, targetShape] = [inner(source), inner(target)];
  const isWide = sources.length * targets.length > 1;
  const isSimple = isBare(sourceShape) && isBare(targetShape) && !(from.leaf && !to.leaf);
  const pairUp = (): void => {
    if (isWide && !flow.budgets.relating.spendAt(node, (sources.length * targets.length) / 16))
      return giveUp(flow, source, target, node);
    for (const type of sources) {
      const matches = matchesOf(flow, type, targets, node);
      if (!matches) return giveUp(flow, source, target, node);
      for (const match of matches) {
        if (from.leaf && !to.leaf) flow.hidden.hide(match, { type, shape: from });
        relateObjects(flow, { type, shape: sourceShape }, { type: match, shape: targetShape }, node, depth);
      }
    }
  };
  if (!isWide || !isSimple) return pairUp();
  const seen = cached(relatedUnions(flow), source.type, () => new Map<ts.Type, Junction>());
  flow.graph.sharing.join(seen, target.type, node, pairUp);
}

/** The members of a union that a value of one type may become. Undefined if finding them is past the budget. */
function matchesOf(
  flow: RuleContext,
  type: ts.Type,
  targets: readonly ts.Type[],
  node: ts.Node,
): readonly ts.Type[] | undefined {
  if (targets.includes(type)) return [type];
  if (targets.length === 1) return targets;
  let isAffordable = true;
  const fits = (from: ts.Type, to: ts.Type): boolean =>
    (isAffordable &&= flow.budgets.relating.spendAt(node, typesMade(flow))) &&
    flow.checker.isTypeAssignableTo(from, to);
  const fitting = targets.filter((one) => fits(type, one));
  // A cast, or a parameter compared both ways, goes from the wider type to the narrower one.
  const matches = fitting.length > 0 ? fitting : targets.filter((one) => fits(one, type));
  return !isAffordable ? undefined : matches.length > 0 ? matches : targets;
}

const typeCount = perRun(() => ({ last: 0 }));

/** How many types the checker has made since this was last asked. Making them is most of the work. */
function typesMade(flow: RuleContext): number {
  const count = typeCount(flow);
  const before = count.last;
  count.last = flow.project.program.getTypeCount();
  return count.last - before;
}

function giveUp(flow: RuleContext, source: Value, target: Value, node: ts.Node): void {
  for (const value of [source, target]) flow.escapes.escape(value, { id: "too-complex", node });
}

function handOver(flow: RuleContext, source: Value, target: Value, node: ts.Node): void {
  const cause = goesOut(node);
  // In `query = query.where(…)` a library's object only takes the place of another.
  const isReplaced = isAssignment(node.parent) && ts.isIdentifier(node.parent.left) && source.type === target.type;
  if (isReplaced && source.shape.mode === "foreign" && isClassInstance(source.type) && !isOwnType(flow, source.type))
    return;
  flow.escapes.escape(source, cause);
  const sources = objectMembers(flow, source.type);
  if (sources.some((one) => !isClassInstance(one))) fitLibraryType(flow, sources, target, node);
  // The platform calls those methods of a class instance that its own type lists.
  for (const type of sources.filter((one) => isClassInstance(one) && isOwnType(flow, one))) {
    for (const { name } of objectMembers(flow, target.type).flatMap((one) => one.getProperties())) {
      const method = type.getProperty(name);
      if (method?.declarations?.some((one) => flow.project.isOwn(one)))
        flow.escapes.escape(memberOf(flow, { type, shape: source.shape }, method, node), cause);
    }
  }
}

/** A library's computed type can turn out to be one of the project's, which a plain value has to fit. */
export function fitLibraryType(flow: RuleContext, sources: readonly ts.Type[], target: Value, node: ts.Node): void {
  for (const type of objectMembers(flow, target.type))
    if (!sources.includes(type) && (isOwnType(flow, type) || hasOwnFields(flow, type)))
      flow.escapes.escape({ type, shape: PLAIN }, goesOut(node), "data");
}

/** A library's mapped type keeps the declarations of the fields that it maps. */
export function hasOwnFields(flow: RuleContext, type: ts.Type): boolean {
  return (
    isMapped(type) &&
    type.getProperties().some(({ declarations = [] }) => declarations.some((one) => flow.project.isOwn(one)))
  );
}

function relateLeaves(flow: RuleContext, source: Value, target: Value, node: ts.Node): void {
  const to = target.shape.leaf;
  const from = source.shape.leaf ?? (to && !isEnumeration(to) ? throughConstraint(flow, source, node).leaf : undefined);
  const cause: Cause = { id: "shared-container", node };
  if (from && to) return flow.graph.unify(from, to, cause);
  // A variant is still an object with the same fields, so a wider object type can hold it.
  if (from && (isEnumeration(from) || objectMembers(flow, target.type).length === 0)) flow.graph.force(from, cause);
  if (!to) return;
  const isWrapped =
    target.shape.bindings &&
    objectMembers(flow, source.type).some(
      (type) =>
        argumentsOf(flow, { type, shape: source.shape }).some(({ key }) => typeof key === "string") ||
        (type.getCallSignatures().length > 0 &&
          objectMembers(flow, target.type).some((one) => one.getCallSignatures().length > 0)),
    );
  if (isWrapped && !presentMembers(source.type).some(isPrimitive)) return;
  // A fixture that is cast to a variant serves as one, unless the test shows otherwise.
  const isFixture = ts.isAssertionExpression(node.parent) && isTrialAt(flow.project, node);
  flow.graph.force(
    to,
    isEnumeration(to) ? cause : isFixture ? comesIn(node, "plain-object") : { id: "plain-object", node },
  );
  const isNumeric = to.adt.isNominal && to.adt.cases.some(({ value }) => typeof value === "number");
  if (isNumeric && hasFlag(source.type, ts.TypeFlags.Number) && !ts.isAssertionExpression(node.parent))
    to.slot.root.isWidened = true;
}

function relateParameters(flow: RuleContext, source: Value, target: Value, node: ts.Node): void {
  const only = (one: Shape, other: Shape): Shape => ({
    params: one.params?.filter((key) => !other.params?.includes(key)),
  });
  const lost = only(source.shape, target.shape);
  if (lost.params?.length) {
    // `Object.values` takes a `{}`.
    const showsAll = objectMembers(flow, target.type).some(
      (type) => type.getProperties().length === 0 && !hasSignatures(type),
    );
    flow.generics.inspect(lost, showsAll ? "deep" : "top", node);
    for (const type of presentMembers(target.type)) flow.hidden.hide(type, source);
  }
  if (!target.shape.isMixed && !target.shape.bindings)
    flow.generics.inspect(only(target.shape, source.shape), "top", node);
}

function relateObjects(flow: RuleContext, source: Value, target: Value, node: ts.Node, depth: number): void {
  const isSimple = isBare(source.shape) && isBare(target.shape);
  if (source.type === target.type && isSimple) return;
  const partners = cached(related(flow), source.type, () => new Map<ts.Type, Map<string, Junction>>());
  const seen = cached(partners, target.type, () => new Map<string, Junction>());
  const id = isSimple ? "" : `${fingerprint(source.shape)}>${fingerprint(target.shape)}`;
  flow.graph.sharing.join(seen, id, node, () => relateNewPair(flow, source, target, node, depth));
}

function relateNewPair(flow: RuleContext, source: Value, target: Value, node: ts.Node, depth: number): void {
  const [from, to] = [source.type, target.type];
  if (!flow.budgets.relating.spendAt(node, 1 + typesMade(flow))) return giveUp(flow, source, target, node);
  if (depth > DEEPEST && isInstantiated(from) && isInstantiated(to)) {
    for (const { shape } of [source, target]) abandon(flow, shape, { id: "type-operator", node });
    return;
  }

  const next = (a: Value | undefined, b: Value | undefined): void => a && b && relate(flow, a, b, node, depth + 1);
  if (flow.checker.isTupleType(to))
    return argumentsOf(flow, target).forEach(({ value }, index) => next(itemOf(flow, source, index, node), value));
  if (isReferenceType(from) && isReferenceType(to) && from.target === to.target && from.target.typeParameters) {
    const given = argumentsOf(flow, source);
    return argumentsOf(flow, target).forEach(({ value }, index) => next(given[index]?.value, value));
  }
  if (from === to) return unifyShapes(flow, source.shape, target.shape, node);
  const element = roleOf(flow, target, "element");
  if (element && flow.checker.isTupleType(from))
    return argumentsOf(flow, source).forEach(({ value }) => next(value, element));
  if (element) return next(elementOf(flow, source, node), element);
  const roles = argumentsOf(flow, target).filter(({ key }) => typeof key === "string" && roleOf(flow, source, key));
  if (roles.length > 0) return roles.forEach(({ key, value }) => next(roleOf(flow, source, key), value));
  if (roleOf(flow, target, "held") && isClassInstance(from))
    return [source, target].forEach((one) => flow.escapes.escape(one, { id: "shared-container", node }));
  const [emitted, heard] = to.getProperty("emit") ? [from, to].map((type) => eventsOf(flow, type)) : [];
  if (emitted && heard && emitted !== heard) next({ type: emitted, shape: PLAIN }, { type: heard, shape: PLAIN });
  if (isWellKnownPair(flow, from, to)) return relateArguments(flow, source, target, node);
  relateMembers(flow, source, target, node, depth);
}

function eventsOf(flow: RuleContext, type: ts.Type): ts.Type | undefined {
  const emitter = emitterIn(flow, type);
  return emitter && flow.checker.getTypeArguments(emitter)[0];
}

function isWellKnownPair(flow: RuleContext, from: ts.Type, to: ts.Type): boolean {
  const [a, b] = [from, to].map((type) => type.aliasSymbol ?? type.symbol);
  const isGeneric = (type: ts.Type): boolean => typeArgumentsOf(flow, type).length > 0;
  if (
    !a ||
    !b ||
    [a, b].some((one) => flow.facts.isPackageCarrier(one.declarations?.[0])) ||
    !(isGeneric(from) || isGeneric(to))
  )
    return false;
  const counts = cached(relatedGenerics(flow), a, () => new Map<ts.Symbol, number>());
  return counts.set(b, (counts.get(b) ?? 0) + 1).get(b)! > MOST_INSTANTIATIONS;
}

function typeArgumentsOf(flow: RuleContext, type: ts.Type): readonly ts.Type[] {
  return (
    type.aliasTypeArguments ??
    (isReferenceType(type) ? flow.checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0) : [])
  );
}

/** Whether a type of the project's is in it, among its type arguments, its parts or its parameters. */
function namesOwnType(flow: RuleContext, type: ts.Type, depth = 0): boolean {
  if (isPrimitive(type)) return false;
  if (type.isTypeParameter() ? depth > 0 && isOwnType(flow, type) : isOwnType(flow, type) || depth > DEEPEST)
    return true;
  const signatures = type.aliasTypeArguments
    ? []
    : type.getCallSignatures().filter(({ typeParameters }) => !typeParameters);
  const inner = [
    ...(type.isUnionOrIntersection() && !type.aliasTypeArguments ? type.types : typeArgumentsOf(flow, type)),
    ...(isNamedType(type) ? [] : signatures).flatMap((one) => [
      one.getReturnType(),
      ...one.parameters.map((given) => flow.checker.getTypeOfSymbol(given)),
    ]),
  ];
  return cached(
    ownNamers,
    type,
    () => (ownNamers.set(type, false), inner.some((one) => namesOwnType(flow, one, depth + 1))),
  );
}

const ownNamers = new WeakMap<ts.Type, boolean>();

/** The declarations of two generic types agree by now. What differs between instantiations goes wire. */
function relateArguments(flow: RuleContext, source: Value, target: Value, node: ts.Node): void {
  const cause: Cause = { id: "type-operator", node };
  flow.hidden.hide(target.type, source);
  for (const [one, other] of [
    [source, target],
    [target, source],
  ] as const) {
    abandon(flow, one.shape, cause);
    const shared = typeArgumentsOf(flow, other.type);
    const isLibrarys = !flow.project.isOwn((other.type.aliasSymbol ?? other.type.symbol).declarations?.[0] ?? node);
    for (const type of typeArgumentsOf(flow, one.type))
      if (!shared.includes(type))
        flow.escapes.escape({ type, shape: PLAIN }, isLibrarys ? goesOut(node, cause.id) : cause, "data");
  }
}

export function isInstantiated(type: ts.Type): boolean {
  return (
    type.isIntersection() ||
    ((type as ts.ObjectType).objectFlags & (ts.ObjectFlags.Instantiated | ts.ObjectFlags.Reference)) !== 0
  );
}
