import { groupWith } from "../../group/group.ts";
import type { Adt, AdtCase, Group } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { isExported } from "../../model/syntax.ts";
import { accessPath, indented, literal, propertyKey } from "../../text/style.ts";
import type { Module } from "../modules/module.ts";
import { hasTypeName, mentionedSymbol } from "../rewrite/references.ts";
import type { Rewriter } from "../rewriter.ts";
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
  const className = home.declare(`${root.typeName}${isFlags ? "Flags" : "Case"}`.replace(/FlagsFlags$/, "FlagSet"));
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
    const { style } = rewriter;
    const end = style.semicolon;
    const kinds = [...new Set(adt.cases.map(({ value }) => typeof value))].join(" | ");
    const head = isFlags
      ? `${className} extends ${rewriter.support("Flags")}`
      : `${className}<N extends string, V extends ${kinds}> extends ${rewriter.support("Case")}<N, V>`;
    const fields = rewriter.fields.get(adt) ?? [];
    const parameters = [
      "ordinal: number",
      "name: N",
      "value: V",
      ...fields.map(({ name, type }) => `${name}: ${type}`),
    ];
    const assignments = [
      `super(ordinal, name, value)${end}`,
      ...fields.map(({ name }) => `this.${name} = ${name}${end}`),
    ];
    const declared = fields.flatMap(({ name, type, comments }) => [...comments, `readonly ${name}: ${type}${end}`]);
    const members =
      fields.length > 0
        ? [...declared, "", `constructor(${parameters.join(", ")}) {`, ...indented(style, assignments), "}"]
        : [];
    const isVisible = isPublic("value") || isPublic("type") || rewriter.project.optionsOf(adt.file).declaration;
    return [
      `class ${head} {`,
      ...indented(style, [`declare private readonly sealed: never${end}`, ...members]),
      "}",
      ...(isVisible ? [`export type { ${className} }${end}`] : []),
    ];
  }

  function caseLine(key: string, one: AdtCase): string[] {
    const { style } = rewriter;
    const fields = rewriter.fields.get(adt) ?? [];
    const value = rewriter.isBridged(adt)
      ? bridgeValue(rewriter, adt, one)
      : (one.spelling ?? literal(style, one.value));
    const args = [one.ordinal, literal(style, one.name), value, ...fields.map(({ values }) => values.get(one))];
    const comments = rewriter.isBridged(adt) ? { leading: [], trailing: [] } : one.comments;
    const trailing = [...comments.trailing, ...fields.flatMap(({ notes }) => notes.get(one) ?? [])];
    return commented(
      { leading: comments.leading, trailing },
      `${propertyKey(style, key)}: new ${className}(${args.join(", ")}),`,
    );
  }

  function companion(): string[] {
    const { style } = rewriter;
    const seal = rewriter.support(isFlags ? "sealFlags" : "seal");
    const open = ({ path }: Group): string => `${seal}(${literal(style, [root.typeName, ...path].join("."))}, {`;
    const hasNumbers = adt.cases.some(({ value }) => typeof value === "number");
    const close = hasNumbers && !adt.isNominal ? "}, { reverseMapping: false })" : "})";
    const aliases = adt.aliases.flatMap(({ key, position, name, target, comments }) =>
      commented(
        comments,
        `${propertyKey(style, key)}: ${rewriter.support("alias")}(${position}, ${literal(style, name)}, ${literal(style, target.name)}),`,
      ),
    );
    const body = [
      ...treeLines(style, root.tree, open, close, (child) => caseLine(child.key, child.case)),
      ...aliases,
      ...(rewriter.isBridged(adt) ? [] : adt.danglingComments),
    ];
    return [
      `${adt.statics ? "" : exported("value")}const ${casesName} = ${open(root.tree)}`,
      ...indented(style, body),
      close + style.semicolon,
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
      `${exported("type")}declare namespace ${root.typeName} {`,
      ...indented(style, [...inner, value]),
      "}",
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
