// Most claims are of a field that is alike wherever it is declared. No search could find anything, so they wait.
import type { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import { isPrimitive, presentMembers } from "../../model/types.ts";
import { type Value, isBare } from "../graph/shape.ts";
import { perRun } from "../types/context.ts";
import { isKnown } from "../types/members.ts";
import type { RuleContext } from "./context.ts";

interface Field {
  /** The declarations of this name in objects that pass for another type, until they have been looked at. */
  unread: ts.Symbol[];
  holdsSlot: boolean;
  objectTypes: Set<ts.Type>;
  waiting: [claimed: Value, search: () => void][];
}

const fields = perRun(() => new Map<string, Field>());

function fieldNamed(flow: RuleContext, name: string): Field {
  return cached(fields(flow), name, () => ({ unread: [], holdsSlot: false, objectTypes: new Set(), waiting: [] }));
}

/** Starts `search` once some object has a field of that name which may disagree with `claimed`. */
export function whenContested(flow: RuleContext, name: string, claimed: Value, search: () => void): void {
  if (isBare(claimed.shape)) fieldNamed(flow, name).waiting.push([claimed, search]);
  else search();
}

/** Whether any claim had to be woken. */
export function wakeClaims(flow: RuleContext): boolean {
  for (const type of flow.hidden.takeNewOrigins())
    for (const symbol of type.getProperties())
      if (symbol.valueDeclaration) fieldNamed(flow, symbol.name).unread.push(symbol);
  let hasWoken = false;
  for (const field of fields(flow).values()) {
    if (field.waiting.length === 0) continue;
    for (const symbol of field.unread.splice(0))
      flow.agenda.at(symbol.valueDeclaration, () => read(flow, field, symbol));
    field.waiting = field.waiting.filter(([claimed, search]) => {
      if (!isContested(field, claimed)) return true;
      search();
      hasWoken = true;
      return false;
    });
  }
  return hasWoken;
}

function read(flow: RuleContext, field: Field, symbol: ts.Symbol): void {
  field.holdsSlot ||= (symbol.declarations ?? []).some(
    (one) => isKnown(flow, one) && !isBare(flow.shapeOfDeclaration(one)),
  );
  if (!field.holdsSlot) for (const type of objectsIn(flow.checker.getTypeOfSymbol(symbol))) field.objectTypes.add(type);
}

function isContested({ holdsSlot, objectTypes }: Field, claimed: Value): boolean {
  const own = objectsIn(claimed.type);
  return holdsSlot || (own.length > 0 && [...objectTypes].some((type) => !own.includes(type)));
}

function objectsIn(type: ts.Type): ts.Type[] {
  return presentMembers(type).filter((one) => !isPrimitive(one));
}
