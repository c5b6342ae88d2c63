// A field that is read or written through a type which does not list it.
import { ts } from "../model/compiler.ts";
import { cached } from "../model/maps.ts";
import { isClassInstance, isPrimitive, presentMembers } from "../model/types.ts";
import type { Flow } from "./flow.ts";
import type { Search } from "./hidden.ts";
import { memberOf, objectMembers } from "./members.ts";
import { relate } from "./relate.ts";
import { type Value, isBare } from "./shape.ts";

interface Claim extends Search {
  value: Value;
}

const typeIds = new WeakMap<ts.Type, number>();
let nextTypeId = 0;

/**
 * The objects that may be behind `base` fill `field` from declarations of their own, which must agree with `value`.
 * Claims of one type that meet are related to each other, and only the first goes on. An instance is no instance of
 * another class, so a claim `ofClass` passes over those.
 */
export function claimField(
  flow: Flow,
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
      if (given?.valueDeclaration && !(ofClass && isClassInstance(origin.type)))
        relate(flow, memberOf(flow, origin, given, node), value, node);
    },
    meet: (earlier: Claim) => isPlain || relate(flow, earlier.value, value, node),
    giveUp(type) {
      flow.escapes.escape(value, { id: "too-complex", node });
      giveUpBehind(flow, type, node);
    },
  };
  flow.hidden.search(base, claim);
}

export function giveUpBehind(flow: Flow, type: ts.Type, node: ts.Node): void {
  flow.hidden.search(type, {
    id: "given up",
    visit: (origin) => flow.escapes.escape(origin, { id: "too-complex", node }),
  });
}

/** An object of the type `copy` is made from the fields of `source`. */
export function carryFields(flow: Flow, copy: ts.Type, source: Value): void {
  for (const type of objectMembers(flow, source.type)) flow.hidden.carry(copy, { type, shape: source.shape });
}
