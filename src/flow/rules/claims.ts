// A field that is read or written through a type which does not list it.
import { ts } from "../../model/compiler.ts";
import { cached, isNewPair } from "../../model/maps.ts";
import type { WireId } from "../../model/reasons.ts";
import { isClassInstance, isPrimitive, presentMembers } from "../../model/types.ts";
import { isTrialAt } from "../answers/subjects.ts";
import type { Cause, Relay } from "../graph/causes.ts";
import { Lie } from "../graph/graph.ts";
import { type Value, extentOf, isBare, withoutLeaf } from "../graph/shape.ts";
import { perRun } from "../types/context.ts";
import { type Search, canonical } from "../types/hidden.ts";
import { entryOf, isOwnType, memberOf, objectMembers, propertyOf } from "../types/members.ts";
import { unlessTested } from "./carried.ts";
import type { RuleContext } from "./context.ts";
import { whenContested } from "./idle-claims.ts";
import { relate } from "./relate.ts";

const exposedMembers = perRun(() => new Map<string, Map<Value | ts.Type, Relay>>());

const narrowed = perRun(() => new Map<ts.Type, Set<ts.Type>>());

interface Claim extends Search {
  value: Value;
}

/** To relate a field that has type arguments is far more work than to follow a link between types. */
const STEPS_PER_GENERIC = 16;
const MOST_CHARGED = 200;

const typeIds = new WeakMap<ts.Type, number>();
let nextTypeId = 0;

/**
 * The objects that may be behind `base` fill `field` from declarations of their own, which must agree with `value`.
 * Claims of one type that meet are related to each other, and only the first goes on. An instance is no instance of
 * another class, so a claim `ofClass` passes over those.
 */
export function claimField(
  flow: RuleContext,
  base: ts.Type,
  field: string,
  value: Value,
  node: ts.Node,
  ofClass = false,
): void {
  const isPlain = isBare(value.shape) && presentMembers(value.type).every(isPrimitive);
  const claim: Claim = {
    id: `${isPlain ? "plain" : cached(typeIds, value.type, () => nextTypeId++)} ${ofClass} ${field}`,
    field,
    value,
    visit(origin) {
      const given = origin.type.getProperty(field);
      if (!given?.valueDeclaration || (ofClass && isClassInstance(origin.type))) return;
      const member = memberOf(flow, origin, given, node);
      if (flow.hidden.budget.spend(STEPS_PER_GENERIC * (extentOf(member.shape, MOST_CHARGED) - 1)))
        relate(flow, member, value, node);
      else for (const one of [member, value]) flow.escapes.escape(one, { id: "too-complex", node });
    },
    meet: (earlier: Claim) => isPlain || relate(flow, earlier.value, value, node),
    giveUp(type) {
      flow.escapes.escape(value, { id: "too-complex", node });
      giveUpBehind(flow, type, node);
    },
  };
  whenContested(flow, field, value, () => flow.hidden.search(base, claim));
}

export function giveUpBehind(flow: RuleContext, type: ts.Type, node: ts.Node): void {
  flow.hidden.search(type, {
    id: "given up",
    visit: (origin) => flow.escapes.escape(origin, { id: "too-complex", node }),
  });
}

/** An object of the type `copy` is made from the fields of `source`. */
export function carryFields(flow: RuleContext, copy: ts.Type, source: Value): void {
  for (const type of objectMembers(flow, source.type)) flow.hidden.carry(copy, { type, shape: source.shape });
}

/** Untyped code reads one member, of the value or of whatever may be behind its type. */
export function exposeMember(flow: RuleContext, value: Value, key: string, node: ts.Node): void {
  // What a test does may be vouched for, so the program's own reads must not count on it.
  const kind = isTrialAt(flow.project, node) ? " in a test" : "";
  const exposed = cached(exposedMembers(flow), key + kind, () => new Map<Value | ts.Type, Relay>());
  function search(holder: Value, cause: Cause): void {
    const visit = (owner: Value): void => flow.escapes.escape(propertyOf(flow, owner, key, node), cause);
    visit(holder);
    const visitEntry = (owner: Value): void => {
      const entry = entryOf(flow, owner, node);
      if (entry) flow.escapes.escape(entry, cause);
    };
    const giveUp = (type: ts.Type): void => giveUpBehind(flow, type, node);
    for (const type of objectMembers(flow, holder.type)) {
      flow.hidden.search(type, { id: `exposed ${key}${kind}`, field: key, visit, giveUp });
      flow.hidden.search(type, { id: `entries${kind}`, visit: visitEntry });
    }
  }
  const expose = (holder: Value, id: WireId): void =>
    flow.graph.sharing.relay(
      exposed,
      isBare(holder.shape) ? holder.type : holder,
      unlessTested(flow, { id, node }, "out"),
      (relay) => flow.agenda.later(() => search(holder, relay)),
    );
  expose(value, "unknown-code");
  flow.generics.watch(value.shape, `member ${key}${kind}`, (argument) => expose(argument, "inspected-generic"));
}

/** A cast or a guard claims fields that the source's type does not show. Whoever filled them must agree. */
export function narrowObject(flow: RuleContext, source: Value, target: Value, node: ts.Node, isLiteral = false): void {
  if (isBare(withoutLeaf(target).shape) && !isLiteral && !isNewPair(narrowed(flow), source.type, target.type)) return;
  const sources = objectMembers(flow, source.type);
  if (sources.every((type) => objectMembers(flow, target.type).includes(type))) return;
  for (const type of objectMembers(flow, target.type).filter((one) => !sources.includes(one))) {
    const claimed = withoutLeaf({ type, shape: target.shape });
    for (const base of basesOf(flow, type, sources)) {
      const extra = type.getProperties().filter(({ name }) => !base.getProperty(name));
      if (
        extra.length === 0 ||
        !extra.some((symbol) => symbol.valueDeclaration && flow.project.isOwn(symbol.valueDeclaration))
      )
        continue;
      flow.agenda.later(() => {
        for (const symbol of extra) flow.graph.taint(memberOf(flow, claimed, symbol, node).shape.leaf, Lie.undefined);
        if (isLiteral) return;
        flow.hidden.hide(base, claimed);
        noteDowncast(flow, base, claimed, node);
        if (!isOwnType(flow, base) && !isClassInstance(type))
          flow.escapes.escape(claimed, unlessTested(flow, { id: "outside-data", node }, "in"), "incoming");
        for (const field of extra)
          claimField(flow, base, field.name, memberOf(flow, claimed, field, node), node, isClassInstance(type));
      });
    }
  }
}

/** A member of a union with tags is narrowed only to what has its tag. */
function basesOf({ checker }: RuleContext, claimed: ts.Type, sources: readonly ts.Type[]): readonly ts.Type[] {
  const fitting = sources.length > 1 ? sources.filter((base) => checker.isTypeAssignableTo(claimed, base)) : [];
  return fitting.length > 0 ? fitting : sources;
}

const downcasts = perRun((): [from: ts.Type, to: Value, node: ts.Node][] => []);

/** `claimed` is read through `base`, which does not list it. Outside data may have filled it. */
export function noteDowncast(flow: RuleContext, base: ts.Type, claimed: Value, node: ts.Node): void {
  downcasts(flow).push([base, claimed, node]);
}

/** Which types outside data fills is known only at the end. */
export function settleDowncasts(flow: RuleContext): void {
  const filled = flow.hidden.passedFor([...flow.layouts.entered, ...flow.escapes.filledOutside()]);
  for (const [from, to, node] of downcasts(flow))
    if (filled.has(canonical(from)) && !isClassInstance(from))
      flow.escapes.escape(to, unlessTested(flow, { id: "outside-data", node }, "in"), "incoming");
}
