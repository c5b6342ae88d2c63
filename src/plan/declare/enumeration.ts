import { groupWith } from "../../group/group.ts";
import type { Adt, AdtCase, Group } from "../../model/adt.ts";
import { commentsAround, startWithComments, trailingComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { findAll, isExported, keyOf, topLevelStatementOf } from "../../model/syntax.ts";
import type { Module } from "../modules/module.ts";
import { hasTypeName, mentionedSymbol, staticKey } from "../rewrite/references.ts";
import { type Rewriter, isLocal, namespacesAround } from "../rewriter.ts";
import { accessPath, atIndent, braces, indentAt, indented, literal, propertyKey } from "../text/style.ts";
import { bridgeValue } from "./bridge.ts";
import { leaveBehind } from "./exports.ts";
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

export function declareEnumeration(rewriter: Rewriter, adt: Adt): void {
  const { statement, typeStatement, end = statement.end } = adt.roots[0];
  const edits = rewriter.editsOf(statement);
  const own = rewriter.ownModuleOf(adt);
  const declaration = declarationOf(rewriter, adt, own ?? rewriter.moduleOf(statement));
  const hoist = rewriter.decisions.hoists.get(adt) ?? (isLocal(statement) ? topLevelStatementOf(statement) : undefined);
  const isReplaced = !adt.list && adt.replaces.length === 0;
  const notesOf = (node: ts.Node | undefined): string[] => (node ? commentsAround(node).leading : []);
  const whole = (withNotes: boolean): string[] => [
    ...declaration.caseClass(),
    "",
    ...(withNotes && isReplaced ? notesOf(statement) : []),
    ...declaration.companion(),
    ...notesOf(typeStatement),
    ...declaration.types(),
  ];
  const remove = (node: ts.Node, until: number): void => edits.removeLines(startWithComments(node), until);
  const start = startWithComments(statement);
  const indent = indentAt(adt.file, start);

  for (const node of adt.replaces.slice(own || hoist ? 0 : 1))
    remove(node, trailingComments(node).at(-1)?.end ?? node.end);
  if (adt.list) rebuildList(rewriter, adt, adt.list);
  if (own || hoist) {
    if (own) own.edits.insert(0, () => `${whole(true).join("\n")}\n`);
    else edits.insert(startWithComments(hoist!), () => `${whole(true).join("\n")}\n\n`);
    if (own)
      leaveBehind(
        rewriter,
        adt,
        statement,
        [adt.roots[0].valueName, adt.roots[0].typeName],
        isReplaced ? { start, end } : undefined,
      );
    else if (isReplaced) remove(statement, end);
    if (typeStatement) remove(typeStatement, typeStatement.end);
  } else if (isReplaced) {
    // The class goes above the declaration's comment, and out of any namespace.
    const above = namespacesAround(statement)[0] ?? statement;
    edits.insert(startWithComments(above), () => `${declaration.caseClass().join("\n")}\n\n`);
    edits.change(statement.getStart(), end, () =>
      atIndent(indent, [...declaration.companion(), ...(typeStatement ? [] : declaration.types())]),
    );
    if (typeStatement) edits.edit(typeStatement, () => atIndent(indent, declaration.types()));
  } else {
    if (adt.list) edits.insert(start, () => `${atIndent(indent, whole(false))}\n\n${indent}`);
    else
      edits.change(start, trailingComments(statement).at(-1)?.end ?? statement.end, () =>
        atIndent(indent, whole(false)),
      );
    if (typeStatement) remove(typeStatement, typeStatement.end);
  }
  for (const subset of adt.subsets)
    rewriter.edit(subset.declaration.type, (inner) =>
      subsetType(rewriter, adt, subset.declaration, subset.cases, inner),
    );
}

function subsetType(
  rewriter: Rewriter,
  adt: Adt,
  alias: ts.TypeAliasDeclaration,
  cases: AdtCase[],
  original: () => string,
): string {
  const isNamed = cases.length === adt.cases.length || groupWith(adt.roots[0], cases) !== undefined;
  const name = (one: AdtCase): string =>
    hasTypeName(one)
      ? `${rewriter.rootName(adt, "type", alias)}.${one.path.join(".")}`
      : rewriter.typeFor(adt, [one], true, alias);
  const type = isNamed ? rewriter.typeFor(adt, cases, true, alias) : cases.map(name).join(" | ");
  // The comments of a literal union have moved to its cases. Those among an enum's members stay here.
  const comments = adt.isNominal ? (original().match(/\/\/.*|\/\*[^]*?\*\//g) ?? []) : [];
  return [...comments, type].join(`\n${rewriter.style.indent}`);
}

/** The list keeps its type, and takes its values from the cases. */
function rebuildList(rewriter: Rewriter, adt: Adt, list: ts.ArrayLiteralExpression): void {
  const statement = adt.roots[0].statement as ts.VariableStatement;
  const name = statement.declarationList.declarations[0]!.name as ts.Identifier;
  const uses = rewriter.project.referencesTo(rewriter.project.checker.getSymbolAtLocation(name)!);
  const isUnused =
    !isExported(statement) &&
    uses.every(
      (use) =>
        use === name ||
        ts.findAncestor(use, (node) => node === adt.roots[0].typeStatement || adt.impliedMentions.has(node)),
    );
  if (isUnused) return rewriter.editsOf(list).removeLines(statement.getStart(), statement.end);
  rewriter.edit(list, () => {
    const items = adt.cases.map(
      ({ path }) => `${rewriter.rootName(adt, "value", list)}${accessPath(rewriter.style, path)}.value`,
    );
    const inner = braces(rewriter.style, items, 40).replace(/^\{ ?| ?\}$/g, "");
    return atIndent(indentAt(adt.file, list.getStart()), [`[${inner}]`]);
  });
}

/** The namespace's body stays in place as a function body, whose parameter shadows the companion with its cases. */
function foldStatics(
  rewriter: Rewriter,
  adt: Adt,
  namespace: ts.ModuleDeclaration,
  casesName: string,
  exported: () => string,
): void {
  const edits = rewriter.editsOf(namespace);
  const body = namespace.body as ts.ModuleBlock;
  const name = adt.roots[0].valueName;
  const statements = body.statements.filter(isExported);
  const declared = statements.flatMap((one): readonly ts.NamedDeclaration[] =>
    ts.isVariableStatement(one) ? one.declarationList.declarations : ts.isFunctionDeclaration(one) ? [one] : [],
  );
  const names = [...new Set(declared.map((one) => keyOf(one.name)!))];
  for (const statement of statements)
    edits.change(
      statement.getStart(),
      statement.getStart() + /^export\s+/.exec(statement.getText())![0].length,
      () => "",
    );

  const usesCases = (): boolean =>
    findAll(
      ts.createSourceFile("body.ts", edits.textOf(body), ts.ScriptTarget.Latest),
      ts.isPropertyAccessExpression,
    ).some(({ expression }) => ts.isIdentifier(expression) && expression.text === name);
  edits.change(
    namespace.getStart(),
    body.getStart(),
    () =>
      `${exported()}const ${name} = ${rewriter.support("withStatics")}(${casesName}, (${usesCases() ? name : ""}) => `,
  );
  edits.change(body.end - 1, body.end, () => {
    const { style } = rewriter;
    const entries = names.map((one) => (staticKey(one) === one ? one : `${staticKey(one)}: ${one}`));
    const isOneLine = !body.getText().includes("\n");
    return `${isOneLine ? "\n" : ""}${indented(style, [`return ${braces(style, entries, 12)}${style.semicolon}`]).join("\n")}\n})${style.semicolon}`;
  });
}
