import { type AdtCase, type Child, type Comments, type Group, isGroup } from "../../model/adt.ts";
import { type Style, commaAfter, indented, propertyKey } from "../../text/style.ts";

/** One line of an object, with the comments that belong to it. */
export function commented({ leading, trailing }: Comments, line: string): string[] {
  // Only the last comment on a line can be a `//` one.
  const isLine = (comment: string, index: number): boolean => comment.startsWith("//") && index < trailing.length - 1;
  return [
    ...leading,
    ...trailing.filter(isLine),
    [line, ...trailing.filter((comment, index) => !isLine(comment, index))].join(" "),
  ];
}

/** The lines inside a companion's braces. `open` starts a group, and `leaf` gives the lines of a case. */
export function treeLines(
  style: Style,
  group: Group,
  open: (group: Group) => string,
  close: (group: Group) => string,
  leaf: (child: Child, parent: Group, comma: string) => string[],
  goesOn = false,
): string[] {
  return group.children.flatMap((child, position) => {
    const comma = goesOn ? "," : commaAfter(style, position, group.children);
    if (!isGroup(child)) return leaf(child, group, comma);
    const heading = child.evidence?.kind === "comment" ? [child.evidence.detail] : [];
    const inner = treeLines(style, child, open, close, leaf);
    const at = heading[0] === undefined ? -1 : inner.findIndex((line) => line.trim() === heading[0]);
    return [
      ...(at < 0 ? [] : heading),
      `${propertyKey(style, child.key)}: ${open(child)}`,
      ...indented(
        style,
        inner.filter((_, index) => index !== at),
      ),
      close(child) + comma,
    ];
  });
}

/** The types in a companion's namespace: one for each group, and for each case in `named`. */
export function namespaceLines(
  style: Style,
  group: Group,
  groupType: (group: Group) => string,
  named: ReadonlySet<AdtCase>,
  caseType: (one: AdtCase) => string,
): string[] {
  return group.children.flatMap((child) => {
    if (!isGroup(child))
      return named.has(child.case) ? [`type ${child.key} = ${caseType(child.case)}${style.semicolon}`] : [];
    const inner = namespaceLines(style, child, groupType, named, caseType);
    return [
      `type ${child.key}${groupType(child)}${style.semicolon}`,
      ...(inner.length > 0 ? [`namespace ${child.key} {`, ...indented(style, inner), "}"] : []),
    ];
  });
}
