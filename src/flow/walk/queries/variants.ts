import { ts } from "../../../model/compiler.ts";
import { cached } from "../../../model/maps.ts";
import { hasSignatures, isClassInstance } from "../../../model/types.ts";
import { type Leaf, isEnumeration } from "../../graph/graph.ts";
import { type Value, fingerprint } from "../../graph/shape.ts";
import type { RuleContext } from "../../rules/context.ts";
import { argumentsOf } from "../../types/elements.ts";
import { entryOf, isKnown, memberOf, objectMembers } from "../../types/members.ts";

/** A generic type can expand without end. */
const MOST_FORMS = 40;

/** Finds each variant that the plain objects and arrays of a value may lead to, now or later. */
export function findVariants(flow: RuleContext, whole: Value, node: ts.Node, found: (leaf: Leaf) => void): void {
  const seen = new Map<ts.Type, Set<string>>();
  const forms = new Map<ts.Symbol | undefined, number>();
  const later = (value: Value): void => flow.agenda.later(() => visit(value));
  const watched = new Set<ts.Type>();

  function lookBehind(type: ts.Type): void {
    if (watched.has(type)) return;
    watched.add(type);
    flow.hidden.watch(type, { origin: later, source: lookBehind });
  }

  function visit(value: Value): void {
    const { leaf, bindings } = value.shape;
    if (leaf && !isEnumeration(leaf)) found(leaf);
    flow.generics.watch(value.shape, seen, later);
    for (const type of objectMembers(flow, value.type)) {
      const known = cached(seen, type, () => new Set<string>());
      const id = fingerprint({ bindings });
      if (known.has(id) || hasSignatures(type) || isClassInstance(type)) continue;
      known.add(id);
      lookBehind(type);
      const owner = { type, shape: { bindings } };
      const isList = flow.checker.isArrayType(type) || flow.checker.isTupleType(type);
      const count = forms.set(type.symbol, (forms.get(type.symbol) ?? 0) + 1).get(type.symbol)!;
      if ((!isList && type.symbol && count > MOST_FORMS) || !flow.budgets.layouts.spend(1 / 8))
        flow.escapes.escape(owner, { id: "too-complex", node });
      else if (isList) for (const argument of argumentsOf(flow, owner)) later(argument.value);
      else fieldsOf(flow, owner, node).forEach(later);
    }
  }
  later(whole);
}

/** A field of a library's type holds no case. */
function fieldsOf(flow: RuleContext, owner: Value, node: ts.Node): Value[] {
  const fields = owner.type
    .getProperties()
    .filter(
      ({ flags, declarations = [] }) =>
        !(flags & ts.SymbolFlags.Method) && declarations.every((one) => isKnown(flow, one)),
    )
    .map((symbol) => memberOf(flow, owner, symbol, node));
  const entry = entryOf(flow, owner, node);
  return entry ? [...fields, entry] : fields;
}
