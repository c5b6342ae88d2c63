import { ts } from "../model/compiler.ts";
import { isTypeOnly } from "../model/imports.ts";

/** An import that a file gains. */
export interface Addition {
  local: string;
  imported: string;
  isValue: boolean;
  specifier: string;
  /** The file that the specifier leads to. */
  target: string;
  isLast?: boolean;
}

export function spell({ imported, local, isValue }: Addition, marksTypes: boolean): string {
  return `${marksTypes && !isValue ? "type " : ""}${imported === local ? local : `${imported} as ${local}`}`;
}

/** The import with some names dropped and some added, in its own layout. Undefined if no name is left. */
export function rewriteClause(
  node: ts.ImportDeclaration,
  dropped: ReadonlySet<string>,
  joining: readonly Addition[],
): string | undefined {
  const { text } = node.getSourceFile();
  const clause = node.importClause;
  const bindings = clause?.namedBindings;
  const named = bindings && ts.isNamedImports(bindings) ? bindings : undefined;
  const isTypes = isTypeOnly(node) && !joining.some((one) => one.isValue);
  const marksOld = isTypeOnly(node) && !isTypes;

  const waiting = new Map(joining.map((one) => [one.local, one]));
  const items = (named?.elements ?? []).flatMap((element) => {
    const name = element.name.text;
    const again = waiting.get(name);
    waiting.delete(name);
    const trivia = text.slice(element.pos, element.getStart());
    if (!again && dropped.has(name)) return trivia.includes("/") ? [{ name, trivia, text: "" }] : [];
    return [{ name, trivia, text: again ? spell(again, !isTypes) : (marksOld ? "type " : "") + element.getText() }];
  });
  const isSorted = items.every(
    (item, index) => index === 0 || items[index - 1]!.name.toLowerCase() <= item.name.toLowerCase(),
  );
  const gap =
    /\r?\n[ \t]*$/.exec(named?.elements[0] ? text.slice(named.elements.pos, named.elements[0].getStart()) : "")?.[0] ??
    " ";
  for (const addition of waiting.values()) {
    const index = isSorted
      ? items.findIndex((item) => item.name.toLowerCase() > addition.local.toLowerCase() && !item.trivia.includes("/"))
      : -1;
    items.splice(index < 0 ? items.length : index, 0, {
      name: addition.local,
      trivia: gap,
      text: spell(addition, !isTypes),
    });
  }

  const parts: string[] = [];
  if (clause?.name && !dropped.has(clause.name.text)) parts.push(clause.name.text);
  if (bindings && ts.isNamespaceImport(bindings) && !dropped.has(bindings.name.text)) parts.push(bindings.getText());
  const last = items.findLast((item) => item.text);
  if (last) {
    const pad = named?.elements.length && !/^\{\s/.test(named.getText()) ? "" : " ";
    const tail = named?.elements.length ? text.slice(named.elements.at(-1)!.end, named.end) : " }";
    const listed = items.map(
      (item, index) =>
        (gap === " " && !item.trivia.includes("/") ? (index === 0 ? pad : " ") : item.trivia) +
        item.text +
        (item.text && item !== last ? "," : ""),
    );
    parts.push(`{${listed.join("")}${tail}`);
  }
  const rest = text.slice(node.moduleSpecifier.getStart(), node.end);
  return parts.length > 0 ? `import ${isTypes ? "type " : ""}${parts.join(", ")} from ${rest}` : undefined;
}
