// Queries that have one key have one entry in the cache, so each may get what the other fetched.
import { ts } from "../../../model/compiler.ts";
import { goesOut } from "../../graph/causes.ts";
import { type Value, someInside } from "../../graph/shape.ts";
import type { RuleContext } from "../../rules/context.ts";
import { helperParameter, takeUses } from "../../rules/revivers/helpers.ts";
import { perRun } from "../../types/context.ts";
import { type QueryKey, type Term, isConstant, keysOf, mayBeEqual } from "./keys.ts";

export interface Query {
  node: ts.Node;
  /** The key, or the options whose member `keyName` it is. */
  key: ts.Expression | undefined;
  keyName?: string;
  data: Value;
}

/** A query as one chain of calls makes it: its data, and then the type argument at each call. */
interface Entry {
  query: Query;
  keys: QueryKey[];
  values: Value[];
}

const DEEPEST = 4;

const noted = perRun(() => [] as Query[]);

export function noteQuery(flow: RuleContext, query: Query): void {
  noted(flow).push(query);
}

export function settleQueries(flow: RuleContext): void {
  const entries = noted(flow).flatMap((query) => entriesOf(flow, query, [query.data], []));
  entries.forEach((entry, index) => {
    if (!flow.budgets.relating.spend(entries.length / 64))
      return flow.escapes.escape(entry.query.data, { id: "too-complex", node: entry.query.node });
    for (const other of entries.filter((_, at) => at !== index)) {
      const shared = entry.keys.filter((key) => other.keys.some((one) => mayBeEqual(key, one)));
      if (shared.length > 0) meet(flow, entry, other, shared.some(isConstant) && other.keys.every(isConstant));
    }
  });
}

/** A query in a generic hook is one for each call of the hook. */
function entriesOf(flow: RuleContext, query: Query, values: Value[], path: [ts.Node, ts.Expression][]): Entry[] {
  const params = new Set<ts.TypeParameterDeclaration | undefined>();
  someInside(values.at(-1)!.shape, (inner) => {
    for (const key of inner.params ?? []) params.add(helperParameter(flow, key));
    return false;
  });
  const [parameter] = params;
  if (parameter && params.size === 1 && path.length < DEEPEST)
    return takeUses(flow, parameter).flatMap(({ node, argument }) =>
      entriesOf(flow, query, [...values, argument], [...path, [parameter.parent, node]]),
    );
  // Otherwise the query may meet itself, with another type argument.
  if (params.size > 0) doubt(flow, values.at(-1)!, query.node);
  const calls = path.reduceRight<Term["calls"]>(
    (outer, [helper, node]) => new Map([[helper, { node, calls: outer }]]),
    new Map(),
  );
  const keys = query.key ? keysOf(flow, { node: query.key, calls }, query.keyName) : [{ items: [], isOpen: true }];
  return [{ query, keys, values }];
}

function meet(flow: RuleContext, entry: Entry, other: Entry, isCertain: boolean): void {
  const { node } = entry.query;
  const [own, theirs] = [entry.values.at(-1)!, other.values.at(-1)!];
  const isAlike =
    entry.values.length === other.values.length &&
    own.type === theirs.type &&
    entry.values.slice(0, -1).every(({ type }, index) => haveOneForm(flow, type, other.values[index]!.type));
  if (isAlike) flow.relate(own, theirs, node);
  else
    for (const value of entry.values.length > 1 && entry.query === other.query ? [own] : concrete(entry))
      if (isCertain) flow.escapes.escape(value, { id: "shared-container", node });
      else doubt(flow, value, node);
}

/** The slots of an entry, without those of the hook's other calls. */
function concrete({ values }: Entry): Value[] {
  return values.map((value) => (value === values.at(-1) ? value : { type: value.type, shape: {} }));
}

/** `Reply<T>` of one hook, and `Reply<T>` of another. */
function haveOneForm({ checker }: RuleContext, a: ts.Type, b: ts.Type): boolean {
  if (a === b || (a.isTypeParameter() && b.isTypeParameter())) return true;
  return (
    (a.aliasSymbol ?? a.symbol) === (b.aliasSymbol ?? b.symbol) && checker.typeToString(a) === checker.typeToString(b)
  );
}

/** Keys that the text cannot tell apart are for the user to vouch for. */
function doubt(flow: RuleContext, value: Value, node: ts.Node): void {
  if (!flow.vouched.carriesAt(node, "out")) flow.escapes.escape(value, goesOut(node));
}
