import { groupWith } from "../../group/group.ts";
import type { Adt, AdtCase, Group } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { isExported } from "../../model/syntax.ts";
import { accessPath, indented, literal, propertyKey } from "../../text/style.ts";
import type { Module } from "../modules/module.ts";
import { hasTypeName, mentionedSymbol } from "../rewrite/references.ts";
import type { Rewriter } from "../rewriter.ts";
import { PURE, levelLines, nameLevels, namespaceBlock } from "./levels.ts";
import { outOfOrder, prefixOf } from "./members.ts";
import { bridgeValue } from "./plain-names.ts";
import { foldStatics } from "./statics.ts";
import { commented, namespaceLines, treeLines } from "./tree.ts";

/** The three parts of a declaration, as lines. */
export interface Declaration {
  caseClass(): string[];
  companion(): string[];
  types(): string[];
}

export function declarationOf(rewriter: Rewriter, adt: Adt, home: Module): Declaration {
  const [root] = adt.roots;
  const isFlags = adt.kind === "flags";
  const levels = nameLevels(home, adt, root);
  const casesName = adt.statics ? home.declare(`${root.valueName}Cases`) : root.valueName;
  const isPublic = (meaning: "value" | "type"): boolean => {
    const statement = meaning === "type" ? (root.typeStatement ?? root.statement) : root.statement;
    const wasPublic =
      adt.object || meaning === "type"
        ? isExported(statement) || (!root.typeStatement && root.isExported)
        : root.isExported;
    const isShared = root.typeName === root.valueName && root.isExported;
    return (
      wasPublic ||
      isShared ||
      home.source === undefined ||
      rewriter.isExportNeeded({ origin: adt.file.fileName, name: meaning === "type" ? root.typeName : root.valueName })
    );
  };
  const exported = (meaning: "value" | "type"): string => (isPublic(meaning) ? "export " : "");

  function caseClass(): string[] {
    const fields = (rewriter.fields.get(adt) ?? []).flatMap(({ name, type, comments }) => [
      ...comments,
      `abstract readonly ${name}: ${type}${rewriter.style.semicolon}`,
    ]);
    const isVisible =
      isPublic("value") || isPublic("type") || rewriter.project.optionsOf(adt.file).declaration === true;
    return levelLines(rewriter, levels, rewriter.support(isFlags ? "Flags" : "Case"), isVisible, fields);
  }

  function caseLine(key: string, one: AdtCase, prefix: string, spellsOrdinal: boolean): string[] {
    const { style } = rewriter;
    const fields = rewriter.fields.get(adt) ?? [];
    const value = rewriter.isBridged(adt)
      ? bridgeValue(rewriter, adt, one)
      : (one.spelling ?? literal(style, one.value));
    const more = [
      ...(one.name === prefix + key ? [] : [`name: ${literal(style, one.name)}`]),
      ...(spellsOrdinal ? [`ordinal: ${one.ordinal}`] : []),
      ...fields.map(({ name, values }) => `${name}: ${values.get(one)}`),
    ];
    const comments = rewriter.isBridged(adt) ? { leading: [], trailing: [] } : one.comments;
    const trailing = [...comments.trailing, ...fields.flatMap(({ notes }) => notes.get(one) ?? [])];

    return commented(
      { leading: comments.leading, trailing },
      `${propertyKey(style, key)}: ${more.length > 0 ? `{ value: ${value}, ${more.join(", ")} }` : value},`,
    );
  }

  function companion(): string[] {
    const { style } = rewriter;
    const classOf = (group: Group): string => levels.find((one) => one.group === group)!.name;
    const spelled = outOfOrder(root.tree);
    const prefixes = new Map([[root.tree, { own: "", whole: "" }]]);
    for (const { group, parent } of levels.slice(1)) {
      const above = prefixes.get(parent!.group)!.whole;
      const own = prefixOf(group, above);
      prefixes.set(group, { own, whole: above + own });
    }
    const hasNumbers = adt.cases.some(({ value }) => typeof value === "number");
    const aliases = adt.aliases.flatMap(({ key, position, name, target, comments }) =>
      commented(
        comments,
        `${propertyKey(style, key)}: { name: ${literal(style, name)}, sameAs: ${literal(style, target.name)}, position: ${position} },`,
      ),
    );
    const members = treeLines(
      style,
      root.tree,
      (group) => `${PURE}${rewriter.support("level")}(${classOf(group)}, {`,
      (group) => (prefixes.get(group)!.own ? `}, ${literal(style, prefixes.get(group)!.own)})` : "})"),
      (child, parent) => caseLine(child.key, child.case, prefixes.get(parent)!.whole, spelled.has(child.case)),
    );
    const seal = `${PURE}${rewriter.support(isFlags ? "sealFlags" : "seal")}`;
    return [
      `${adt.statics ? "" : exported("value")}const ${casesName} = ${seal}(${literal(style, root.typeName)}, ${classOf(root.tree)}, {`,
      ...indented(style, [...members, ...aliases, ...(rewriter.isBridged(adt) ? [] : adt.danglingComments)]),
      (hasNumbers && !adt.isNominal ? "}, { reverseMapping: false })" : "})") + style.semicolon,
    ];
  }

  function types(): string[] {
    const { style } = rewriter;
    const caseOf = (path: string[]): string =>
      `${rewriter.support("CaseOf")}<typeof ${casesName}${accessPath(style, path)}>`;
    const named = new Set(rewriter.isBridged(adt) ? [] : casesUsedAsTypes(rewriter, adt));
    const inner = namespaceLines(
      style,
      root.tree,
      ({ path }) => ` = ${caseOf(path)}`,
      named,
      ({ path }) => `typeof ${casesName}${accessPath(style, path)}`,
    );
    const value = `type Value = ${root.typeName}[${literal(style, "value")}]${style.semicolon}`;
    return [
      `${exported("type")}type ${root.typeName} = ${caseOf([])}${style.semicolon}`,
      ...namespaceBlock(rewriter, `${exported("type")}declare namespace ${root.typeName}`, [...inner, value]),
    ];
  }

  if (adt.statics) foldStatics(rewriter, adt, adt.statics, casesName, () => exported("value"));
  return { caseClass, companion, types };
}

function casesUsedAsTypes(rewriter: Rewriter, adt: Adt): AdtCase[] {
  const mentions = rewriter
    .mentionsOf(adt)
    .filter(({ node }) => (mentionedSymbol(rewriter, node)?.symbol?.flags ?? 0) & ts.SymbolFlags.EnumMember);
  const listed = adt.subsets.filter(({ cases }) => !groupWith(adt.roots[0], cases) && cases.length < adt.cases.length);
  return [...mentions, ...listed].flatMap(({ cases }) => cases).filter(hasTypeName);
}
