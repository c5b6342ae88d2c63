import { groupWith } from "../../group/group.ts";
import type { Adt, AdtCase, Group } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { isExported } from "../../model/syntax.ts";
import { accessPath, commaAfter, indented, literal, propertyKey } from "../../text/style.ts";
import type { Module } from "../modules/module.ts";
import { hasTypeName, mentionedSymbol } from "../rewrite/references.ts";
import type { Rewriter } from "../rewriter.ts";
import { PURE, excuse, levelLines, nameLevels, namespaceBlock } from "./levels.ts";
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
  const isShared = root.typeName === root.valueName;
  const isPublic = (meaning: "value" | "type"): boolean => {
    const statement = meaning === "type" ? (root.typeStatement ?? root.statement) : root.statement;
    const wasPublic =
      adt.object || meaning === "type"
        ? isExported(statement) || (!root.typeStatement && root.isExported)
        : root.isExported;
    return (
      wasPublic ||
      (isShared && root.isExported) ||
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

  function caseLine(key: string, one: AdtCase, prefix: string, spellsOrdinal: boolean, comma: string): string[] {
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
      `${propertyKey(style, key)}: ${more.length > 0 ? `{ value: ${value}, ${more.join(", ")} }` : value}${comma}`,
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
    const aliases = adt.aliases.flatMap(({ key, position, name, target, comments }, index) =>
      commented(
        comments,
        `${propertyKey(style, key)}: { name: ${literal(style, name)}, sameAs: ${literal(style, target.name)}, position: ${position} }${commaAfter(style, index, adt.aliases)}`,
      ),
    );
    const members = treeLines(
      style,
      root.tree,
      (group) => `${PURE}${rewriter.support("level")}(${classOf(group)}, {`,
      (group) => (prefixes.get(group)!.own ? `}, ${literal(style, prefixes.get(group)!.own)})` : "})"),
      (child, parent, comma) =>
        caseLine(child.key, child.case, prefixes.get(parent)!.whole, spelled.has(child.case), comma),
      aliases.length > 0,
    );
    const seal = `${PURE}${rewriter.support(isFlags ? "sealFlags" : "seal")}`;
    return [
      ...excuse(rewriter, !adt.statics && isShared && isPublic("value") && "reexport"),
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
      ...excuse(rewriter, isShared && !(root.typeStatement && adt.object) && "redeclaration"),
      `${exported("type")}type ${root.typeName} = ${caseOf([])}${style.semicolon}`,
      ...namespaceBlock(rewriter, root, isPublic("type"), [...inner, value]),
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
