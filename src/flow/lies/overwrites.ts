// A computed key or a spread can set a field that the compiler still types by what came before it.
import { ts } from "../../model/compiler.ts";
import { isNewPair } from "../../model/maps.ts";
import { keyOf } from "../../model/syntax.ts";
import { hasFlag, isDeclaredAs, isUntyped, literalsOf } from "../../model/types.ts";
import { LazyValue, PLAIN, type Value } from "../graph/shape.ts";
import { claimField, noteDowncast } from "../rules/claims.ts";
import type { RuleContext } from "../rules/context.ts";
import { relate } from "../rules/relate.ts";
import { perRun } from "../types/context.ts";
import { apparent, entryOf, memberOf, objectMembers } from "../types/members.ts";

const overwritten = perRun(() => new Map<ts.Type, Set<ts.Node>>());

type Field = [name: string, value: Value, declaration: ts.Node | undefined];

/** `{ ...form, [name]: value }` and `{ ...defaults, ...options }` */
export function noteOverwrites(flow: RuleContext, literal: ts.ObjectLiteralExpression): void {
  const { properties } = literal;
  const fieldsBefore = (index: number): Field[] => properties.slice(0, index).flatMap((one) => fieldsIn(flow, one));
  properties.forEach((property, index) => {
    if (index === 0) return;
    if (ts.isSpreadAssignment(property))
      flow.agenda.later(() => spreadOver(flow, fieldsBefore(index), flow.evaluate(property.expression), property));
    else if (ts.isPropertyAssignment(property) && ts.isComputedPropertyName(property.name)) {
      const key = apparent(flow, flow.evaluate(property.name.expression).type);
      const names = literalsOf(flow.checker, key)?.map(String);
      const isKnown = names?.length === 1 || key.flags & ts.TypeFlags.ESSymbolLike;
      const mayName = (name: string): boolean =>
        names?.includes(name) ?? (!(key.flags & ts.TypeFlags.NumberLike) || /^\d+$/.test(name));
      if (!isKnown)
        flow.agenda.later(() => {
          for (const [name, field] of fieldsBefore(index))
            if (mayName(name)) relate(flow, valueOf(flow, property), field, property);
        });
    }
  });
}

/** `Object.assign({}, ...sources)` */
export function noteMerged(flow: RuleContext, sources: readonly Value[], node: ts.Node): void {
  sources.forEach((source, index) => {
    const before = (): Field[] => sources.slice(0, index).flatMap((one) => fieldsOf(flow, one, node));
    flow.agenda.later(() => spreadOver(flow, before(), source, node));
  });
}

function valueOf(flow: RuleContext, property: ts.PropertyAssignment | ts.ShorthandPropertyAssignment): Value {
  const written = ts.isPropertyAssignment(property) ? property.initializer : property.name;
  return new LazyValue(flow.shapes.get(property) ?? PLAIN, () => flow.typeAt(written));
}

function fieldsIn(flow: RuleContext, property: ts.ObjectLiteralElementLike): Field[] {
  if (ts.isSpreadAssignment(property)) return fieldsOf(flow, flow.evaluate(property.expression), property);
  const name = keyOf(property.name);
  const isData = ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property);
  return isData && name !== undefined ? [[name, valueOf(flow, property), property]] : [];
}

function fieldsOf(flow: RuleContext, { type, shape }: Value, node: ts.Node): Field[] {
  // The members of a union have most of their fields from one declaration.
  const seen = new Map<ts.Node | ts.Symbol, Set<ts.Type>>();
  const isNew = (symbol: ts.Symbol): boolean =>
    isNewPair(seen, symbol.declarations?.[0] ?? symbol, flow.checker.getTypeOfSymbol(symbol));
  return objectMembers(flow, type).flatMap((one) =>
    one
      .getProperties()
      .filter((symbol) => !(symbol.flags & ts.SymbolFlags.Method) && isNew(symbol))
      .map((symbol): Field => [
        symbol.name,
        memberOf(flow, { type: one, shape }, symbol, node),
        symbol.declarations?.[0],
      ]),
  );
}

function spreadOver(flow: RuleContext, fields: readonly Field[], source: Value, node: ts.Node): void {
  if (fields.length === 0) return;
  const fill = (value: Value, isListed: boolean): void => {
    const pairs = fields.length * objectMembers(flow, value.type).length;
    if (!flow.budgets.relating.spend(pairs / 8)) {
      for (const one of [value, ...fields.map(([, field]) => field)])
        flow.escapes.escape(one, { id: "too-complex", node });
      return;
    }
    if (isUntyped(value.type) || hasFlag(value.type, ts.TypeFlags.NonPrimitive))
      for (const [, field] of fields) flow.escapes.escape(field, { id: "outside-data", node }, "incoming");
    for (const type of value.shape.params ? [] : objectMembers(flow, value.type))
      fillFrom(flow, fields, { type, shape: value.shape }, isListed, node);
  };
  fill(source, true);
  flow.generics.watch(source.shape, node, (argument) => flow.agenda.later(() => fill(argument, false)));
}

/** `isListed`: the compiler has seen the fields that the source's type lists. */
function fillFrom(flow: RuleContext, fields: readonly Field[], source: Value, isListed: boolean, node: ts.Node): void {
  const entry = entryOf(flow, source, node);
  const isExact = isDeclaredAs(source.type, ts.SymbolFlags.ObjectLiteral);

  for (const [name, field, declaration] of fields) {
    const listed = source.type.getProperty(name);
    if (listed && !isListed) relate(flow, memberOf(flow, source, listed, node), field, node);
    if (listed) continue;
    if (entry) relate(flow, entry, field, node);
    // Large unions are spread over each other again and again.
    if (declaration && !isNewPair(overwritten(flow), source.type, declaration)) continue;
    if (!isExact) noteDowncast(flow, source.type, field, node);
    claimField(flow, source.type, name, field, node);
  }
}
