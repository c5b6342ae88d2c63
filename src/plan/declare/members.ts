// A member's line says only what its place in the tree does not.
import { type AdtCase, type Child, type Group, isGroup } from "../../model/adt.ts";
import { groupBy } from "../../model/maps.ts";

/** The text that the names of a group's members have before their keys, beyond `above`. The most members decide. */
export function prefixOf(group: Group, above: string): string {
  const guesses = group.children.flatMap((child) => {
    const { name } = isGroup(child) ? child.cases[0]! : child.case;
    if (isGroup(child)) return name.startsWith(above + group.key) ? [group.key] : [];
    return name.startsWith(above) && name.endsWith(child.key)
      ? [name.slice(above.length, name.length - child.key.length)]
      : [];
  });
  return [...groupBy(guesses, (guess) => guess)].toSorted((a, b) => b[1].length - a[1].length)[0]?.[0] ?? "";
}

/** The fewest cases that have to spell out their ordinal, so that the rest follow in order. */
export function outOfOrder(tree: Group): Set<AdtCase> {
  // An object lists the keys that are integers first.
  const isIndex = ({ key }: Group | Child): boolean => /^(0|[1-9]\d*)$/.test(key);
  const flat = ({ children }: Group): AdtCase[] =>
    [
      ...children.filter(isIndex).toSorted((a, b) => Number(a.key) - Number(b.key)),
      ...children.filter((one) => !isIndex(one)),
    ].flatMap((child) => (isGroup(child) ? flat(child) : [child.case]));
  const cases = flat(tree);
  const ends: AdtCase[] = [];
  const before = new Map<AdtCase, AdtCase | undefined>();
  for (const one of cases) {
    const length = ends.findLastIndex((end) => end.ordinal < one.ordinal) + 1;
    before.set(one, ends[length - 1]);
    ends[length] = one;
  }
  const others = new Set(cases);
  for (let one = ends.at(-1); one; one = before.get(one)) others.delete(one);
  return others;
}
