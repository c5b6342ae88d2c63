import { type AdtCase, newCase } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { caseNameFor, claimName } from "../model/names.ts";
import { literalValue } from "../model/syntax.ts";

/** A case for each literal, named after its value. Equal values share a name; different ones never do. */
export function casesFromLiterals(literals: readonly ts.Node[]): AdtCase[] {
  const taken = new Set<string>();
  const names = new Map<string | number, string>();
  return literals.flatMap((node) => {
    const value = literalValue(node);
    if (value === undefined) return [];
    const name = names.get(value) ?? claimName(caseNameFor(value), taken);
    names.set(value, name);
    return [newCase(name, value, node, { spelling: node.getText() })];
  });
}

/** One case for each value. A repeated value hands its comments to the first. */
export function withoutRepeats(members: readonly AdtCase[]): AdtCase[] {
  const byValue = new Map<unknown, AdtCase>();
  for (const member of members) {
    const first = byValue.get(member.value);
    if (first) first.comments.trailing.push(...member.comments.leading, ...member.comments.trailing);
    else byValue.set(member.value, Object.assign(member, { ordinal: byValue.size }));
  }
  return [...byValue.values()];
}
