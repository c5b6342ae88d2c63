import { ts } from "../../model/compiler.ts";
import { append, cached, closure } from "../../model/maps.ts";
import { isClassInstance, isDeclaredAs, isReferenceType } from "../../model/types.ts";
import type { Budget } from "../graph/budget.ts";
import { type Value, fingerprint, isBare } from "../graph/shape.ts";

/** A question about all the objects that may be behind a type, now and later. */
export interface Search {
  /** A type is searched once for each id. */
  id: string;
  /** Only objects that list this field matter, and the search ends at them. */
  field?: string;
  /** `through` is the type that `origin` passes for. */
  visit(origin: Value, through: ts.Type): void;
  /** The search has come to a type where `earlier`, of the same id, has been. */
  meet?(earlier: Search): void;
  /** What stands for the search once the budget is spent. A search that has one id for all its uses needs none. */
  giveUp?: (type: ts.Type) => void;
}

interface Watcher {
  origin(value: Value): void;
  source(type: ts.Type): void;
}

interface View {
  type: ts.Type;
  origins: Map<string | ts.Type, Value>;
  originsByField: Map<string, Value[]> | undefined;
  names: Set<string> | undefined;
  /** The types that this one is a copy of. */
  sources: Set<View>;
  /** The views of its origins and sources, once something is behind those. */
  below: Set<View>;
  /** The views that wait for that. */
  above: Set<View> | undefined;
  searches: Map<string, Search>;
  searchesByField: Map<string | undefined, Search[]>;
  watchers: Watcher[];
}

/** Which objects may be behind a narrower type. Their other members go wherever a value of that type goes. */
export class Hidden {
  private readonly views = new Map<ts.Type, View>();
  private readonly originTypes = new Set<ts.Type>();
  private readonly newOrigins: ts.Type[] = [];
  private readonly later: (work: () => void) => void;
  readonly budget: Budget;

  constructor(later: (work: () => void) => void, budget: Budget) {
    this.later = later;
    this.budget = budget;
  }

  /** A value of `type` may really be `value`. */
  hide(type: ts.Type, value: Value): void {
    const view = this.viewOf(type);
    const id = isBare(value.shape) ? value.type : `${fingerprint(value.shape)}${value.type.symbol?.name}`;
    if (view.origins.has(id)) return;
    view.origins.set(id, value);
    if (!this.originTypes.has(value.type)) this.newOrigins.push(value.type);
    this.originTypes.add(value.type);
    if (view.originsByField) indexFields(view.originsByField, value);
    for (const watcher of view.watchers) this.later(() => watcher.origin(value));
    const fields = view.searches.size > 0 ? [undefined, ...value.type.getProperties().map(({ name }) => name)] : [];
    for (const name of fields) {
      const searches = view.searchesByField.get(name) ?? [];
      if (!this.budget.spend(searches.length * STEPS_PER_VISIT)) this.endSearches(view, name);
      for (const search of view.searchesByField.get(name) ?? []) this.later(() => search.visit(value, view.type));
    }
    this.link(view, this.viewOf(value.type));
  }

  /** An object of the type `copy` has all the fields of one of `source`, also those that `source` does not list. */
  carry(copy: ts.Type, source: Value): void {
    // The type of a copy leaves out what a class keeps private.
    if (isClassInstance(source.type))
      this.hide(copy, { type: source.type, shape: { bindings: source.shape.bindings } });
    this.addSource(this.viewOf(copy), this.viewOf(source.type));
  }

  /** The types that have come to be behind another since this was last asked. */
  takeNewOrigins(): ts.Type[] {
    return this.newOrigins.splice(0);
  }

  search(type: ts.Type, search: Search): void {
    this.later(() => this.send(this.viewOf(type), search));
  }

  /** Shows the objects right behind the type, now and later, and the types that it is a copy of. */
  watch(type: ts.Type, watcher: Watcher): void {
    const view = this.viewOf(type);
    view.watchers.push(watcher);
    for (const origin of view.origins.values()) watcher.origin(origin);
    for (const source of view.sources) watcher.source(source.type);
  }

  /** The objects behind a type that have more than it shows, or undefined if there are more than `most` to look at. */
  behind(type: ts.Type, most: number): Value[] | undefined {
    const found: Value[] = [];
    const views = new Set([this.viewOf(type)]);
    for (const view of views) {
      if (!this.budget.spend(1 + view.below.size) || views.size > most * most) return undefined;
      for (const origin of view.origins.values()) if (found.push(origin) > most) return undefined;
      for (const other of view.below) views.add(other);
    }
    return found;
  }

  /** The types themselves, and those that one of them may be behind. */
  passedFor(types: readonly ts.Type[]): Set<ts.Type> {
    const above = new Map<ts.Type, ts.Type[]>();
    for (const { type, origins, sources } of this.views.values())
      for (const one of [...origins.values(), ...sources]) append(above, canonical(one.type), type);
    return closure(types.map(canonical), (type) => above.get(type) ?? []);
  }

  private send(start: View, search: Search): void {
    const { id, field } = search;
    const pending = [start];
    for (let view = pending.pop(); view; view = pending.pop()) {
      const earlier = view.searches.get(id);
      if (earlier) {
        if (earlier !== search) search.meet?.(earlier);
        continue;
      }
      const origins = field === undefined ? [...view.origins.values()] : (this.originsByField(view).get(field) ?? []);
      if (search.giveUp && !this.budget.spend(origins.length * STEPS_PER_VISIT + view.below.size))
        return search.giveUp(start.type);
      view.searches.set(id, search);
      append(view.searchesByField, field, search);
      for (const origin of origins) search.visit(origin, view.type);
      for (const other of view.below) if (goesOn(search, other)) pending.push(other);
    }
  }

  /** Past the budget, a search that can give up waits for no more objects. */
  private endSearches(view: View, field: string | undefined): void {
    const searches = view.searchesByField.get(field);
    if (!searches) return;
    view.searchesByField.set(
      field,
      searches.filter(({ giveUp }) => !giveUp),
    );
    for (const { giveUp } of searches) if (giveUp) this.later(() => giveUp(view.type));
  }

  private addSource(view: View, source: View): void {
    if (view.sources.has(source)) return;
    view.sources.add(source);
    for (const watcher of view.watchers) this.later(() => watcher.source(source.type));
    this.link(view, source);
  }

  private link(view: View, other: View): void {
    const waiting = view.above ?? [];
    view.above = undefined;
    for (const above of waiting) this.connect(above, view);
    if (other.above) other.above.add(view);
    else this.connect(view, other);
  }

  private connect(view: View, other: View): void {
    if (view === other || view.below.has(other)) return;
    view.below.add(other);
    for (const search of view.searches.values()) if (goesOn(search, other)) this.later(() => this.send(other, search));
  }

  private originsByField(view: View): Map<string, Value[]> {
    if (view.originsByField) return view.originsByField;
    const index = (view.originsByField = new Map<string, Value[]>());
    for (const origin of view.origins.values()) indexFields(index, origin);
    return index;
  }

  private viewOf(given: ts.Type): View {
    const type = canonical(given);
    const known = this.views.get(type);
    if (known) return known;
    const view: View = {
      type,
      origins: new Map(),
      originsByField: undefined,
      names: undefined,
      sources: new Set(),
      below: new Set(),
      above: new Set(),
      searches: new Map(),
      searchesByField: new Map(),
      watchers: [],
    };
    this.views.set(type, view);
    // `{ ...row, id }` is typed `T & { id }`, and has all that is behind the `T`.
    for (const part of type.isIntersection() ? type.types.filter((one) => one.isTypeParameter()) : [])
      this.addSource(view, this.viewOf(part));
    return view;
  }
}

/** To look at an object is far more work than to follow a link between types. */
const STEPS_PER_VISIT = 8;

function goesOn({ field }: Search, other: View): boolean {
  if (field === undefined) return true;
  return !(other.names ??= new Set(other.type.getProperties().map(({ name }) => name))).has(field);
}

function indexFields(index: Map<string, Value[]>, origin: Value): void {
  for (const { name } of origin.type.getProperties()) append(index, name, origin);
}

const literalTypes = new WeakMap<ts.Symbol, ts.Type>();

/** One type for all instantiations of a generic one, and for a literal or a rest before and after it is widened. */
export function canonical(type: ts.Type): ts.Type {
  if (isReferenceType(type)) return type.target;
  const isRest = type.symbol !== undefined && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.ObjectRestType;
  return isRest || isDeclaredAs(type, ts.SymbolFlags.ObjectLiteral)
    ? cached(literalTypes, type.symbol, () => type)
    : type;
}
