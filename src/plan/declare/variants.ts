import { type Adt, type AdtCase, type Group, type Root, groupsOf, isGroup } from "../../model/adt.ts";
import { commentsAround, startWithComments, trailingComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { closure, groupBy } from "../../model/maps.ts";
import { findAll, isExported, outermost, skipTypeParentheses, topLevelStatementOf } from "../../model/syntax.ts";
import { membersOf } from "../../model/types.ts";
import { accessPath, braces, indentAt, indented, literal, propertyKey } from "../../text/style.ts";
import { canMove } from "../placement.ts";
import type { Rewriter } from "../rewriter.ts";
import { leaveBehind } from "./exports.ts";
import { plainVariantType } from "./plain-names.ts";
import type { Schemas } from "./schemas.ts";
import { commented, namespaceLines, treeLines } from "./tree.ts";

export function declareVariants(rewriter: Rewriter, schemas: Schemas, adt: Adt): void {
  const own = rewriter.ownModuleOf(adt);
  const hoist = rewriter.decisions.hoists.get(adt);
  const isMoved = (node: ts.Node): boolean => own !== undefined || hoist?.getSourceFile() === node.getSourceFile();
  const moved: (() => string)[] = [];
  const move = (node: ts.Node, text: () => string): void => {
    moved.push(() => [...commentsAround(node).leading, text()].join("\n"));
    if (!own || node !== adt.roots[0].statement) rewriter.editsOf(node).removeLines(startWithComments(node), node.end);
  };

  for (const [statement, cases] of groupBy(adt.cases, (one) => topLevelStatementOf(one.node))) {
    const edits = rewriter.editsOf(statement);
    const classes = cases.map((one) => classFor(rewriter, schemas, adt, one, own !== undefined));
    if (cases[0]!.variant!.declaration) {
      if (isMoved(statement)) move(statement, classes[0]!);
      else edits.edit(statement, classes[0]!);
    } else if (isMoved(statement)) moved.push(...classes);
    else edits.insert(startWithComments(statement), () => classes.map((text) => `${text()}\n\n`).join(""));
  }

  for (const root of adt.roots) {
    const alias = root.statement as ts.TypeAliasDeclaration;
    const edits = rewriter.editsOf(alias);
    const isPublic = (): boolean =>
      own !== undefined ||
      root.isExported ||
      rewriter.isExportNeeded({ origin: alias.getSourceFile().fileName, name: root.typeName });
    edits.change(alias.getStart(), alias.name.end, () => `${isPublic() ? "export " : ""}type ${root.typeName}`);
    const companion = (): string => companionLines(rewriter, adt, root, isPublic()).join("\n");
    if (isMoved(alias))
      move(
        alias,
        () =>
          `${edits.render(alias.getStart(), alias.name.end)}${edits.render(alias.name.end, alias.end)}\n${companion()}`,
      );
    else {
      const neighbours = [alias, ...root.cases.map((one) => topLevelStatementOf(one.node))].filter(
        (node) => node.parent === alias.parent,
      );
      const last = neighbours.reduce((a, b) => (b.end > a.end ? b : a));
      edits.insert(
        trailingComments(last).at(-1)?.end ?? last.end,
        () => `\n${last === alias ? "" : "\n"}${companion()}`,
      );
    }
  }

  const block = (): string => `${moved.map((text) => text()).join("\n\n")}\n`;
  if (own) {
    const { statement } = adt.roots[0];
    own.edits.insert(0, block);
    leaveBehind(
      rewriter,
      adt,
      statement,
      [...adt.cases.map((one) => one.variant!.className), ...adt.roots.map((root) => root.typeName)],
      { start: startWithComments(statement), end: statement.end },
    );
  } else if (hoist) rewriter.editsOf(hoist).insert(startWithComments(hoist), () => `${block()}\n`);
}

/** The type parameters of its union that an inline variant uses. */
function parametersOf(node: ts.Node): ts.TypeParameterDeclaration[] {
  const all = ts.findAncestor(node, ts.isTypeAliasDeclaration)?.typeParameters ?? [];
  const usedBy = (part: ts.Node): ts.TypeParameterDeclaration[] => {
    const names = new Set(findAll(part, ts.isTypeReferenceNode).map(({ typeName }) => typeName.getText()));
    return all.filter(({ name }) => names.has(name.text));
  };
  const used = closure(usedBy(node), (parameter) => (parameter.constraint ? usedBy(parameter.constraint) : []));
  return all.filter((parameter) => used.has(parameter));
}

function angled(items: readonly string[]): string {
  return items.length > 0 ? `<${items.join(", ")}>` : "";
}

/** Registers the edits inside a variant, and returns how to write its class. */
function classFor(rewriter: Rewriter, schemas: Schemas, adt: Adt, one: AdtCase, isPublic: boolean): () => string {
  const { node } = one;
  const { className, declaration, ownTag } = one.variant!;
  const edits = rewriter.editsOf(node);
  const statement = topLevelStatementOf(node);
  const parameters = declaration ? (declaration.typeParameters ?? []) : parametersOf(node);
  if (!declaration) edits.edit(outermost(node), () => className + angled(parameters.map(({ name }) => name.text)));
  const tagComments = commentsAround(ownTag!);
  edits.removeLines(startWithComments(ownTag!), trailingComments(ownTag!).at(-1)?.end ?? ownTag!.end);

  return () => {
    const exported =
      isPublic ||
      isExported(statement) ||
      rewriter.isExportNeeded({ origin: node.getSourceFile().fileName, name: className });
    const generics = angled(
      parameters.map((parameter) =>
        edits.render(parameter.getStart(), (declaration ? parameter : (parameter.constraint ?? parameter.name)).end),
      ),
    );
    const fields = fieldsType(rewriter, adt, node);
    const text = classText(
      rewriter,
      schemas,
      adt,
      one,
      `${exported ? "export " : ""}class ${className}${generics}`,
      fields,
      tagComments,
    );
    if (!declaration || declaration.name.text === className) return text;
    const target = className + angled(parameters.map(({ name }) => name.text));
    return `${text}\n${isExported(statement) ? "export " : ""}type ${declaration.name.text}${generics} = ${target}${rewriter.style.semicolon}`;
  };
}

/** The old type without its tag. */
function fieldsType(rewriter: Rewriter, adt: Adt, node: ts.Node): string {
  const edits = rewriter.editsOf(node);
  const file = node.getSourceFile();
  const body = (start: number, end: number): string => {
    const margin = indentAt(file, end - 1);
    const text = `{${edits.render(start + 1, end - 1)}}`.replace(/^\{[ \t]*(\r?\n)\s*\n/, "{$1");
    return /^\{\s*\}$/.test(text)
      ? ""
      : text
          .split(/\r?\n/)
          .map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line))
          .join("\n");
  };
  const other = (part: ts.TypeNode): string => {
    const hasTag = rewriter.project.checker.getTypeFromTypeNode(part).getProperty(adt.tag!) !== undefined;
    return hasTag ? `Omit<${edits.textOf(part)}, ${literal(rewriter.style, adt.tag!)}>` : edits.textOf(part);
  };
  if (ts.isInterfaceDeclaration(node)) {
    return [
      ...(node.heritageClauses?.flatMap((clause) => clause.types) ?? []).map(other),
      body(node.members.pos - 1, node.end),
    ]
      .filter(Boolean)
      .join(" & ");
  }
  const type = skipTypeParentheses(ts.isTypeAliasDeclaration(node) ? node.type : (node as ts.TypeNode));
  const parts: readonly ts.TypeNode[] = ts.isIntersectionTypeNode(type) ? type.types : [type];
  return parts
    .map((part) => (ts.isTypeLiteralNode(part) ? body(part.getStart(), part.end) : other(part)))
    .filter(Boolean)
    .join(" & ");
}

export function classText(
  rewriter: Rewriter,
  schemas: Schemas,
  adt: Adt,
  one: AdtCase,
  head: string,
  fields: string,
  tagComments = { leading: [] as string[], trailing: [] as string[] },
): string {
  const { style } = rewriter;
  const { tags, tagType } = one.variant!;
  const key = propertyKey(style, adt.tag!);
  const hasSeveral = tags.length > 1;
  const args = [adt.tag!, ...(hasSeveral ? tags : [])].map((value) => literal(style, value));
  const typeText = (): string =>
    rewriter.isBridged(adt) ? tags.map((value) => literal(style, value)).join(" | ") : rewriter.textOf(tagType);
  const allFields = hasSeveral ? [`{ ${key}: ${typeText()} }`, fields].filter(Boolean).join(" & ") : fields;
  const tag = hasSeveral
    ? [...tagComments.leading, ...tagComments.trailing]
    : commented(tagComments, `readonly ${key} = ${tagValue(rewriter, adt, one, typeText)}${style.semicolon}`);
  const schema = schemas.forPayload(rewriter.flow.payloads.get(one)!, adt.tag!, 45);
  const payload = schema
    ? [`static readonly payload = (): ${rewriter.support("Payload")} => (${schema})${style.semicolon}`]
    : [];
  const base = `${rewriter.support("variant")}(${args.join(", ")})${allFields ? `<${allFields}>` : ""}`;
  return [`${head} extends ${base} {`, ...indented(style, [...tag, ...payload]), "}"].join("\n");
}

/** An enum's member keeps its type. It is read from the enum where that is at hand, and cast elsewhere. */
function tagValue(rewriter: Rewriter, adt: Adt, one: AdtCase, typeText: () => string): string {
  const { project, flow, style, current } = rewriter;
  const { tagType } = one.variant!;
  const plain = literal(style, one.value);
  const [type] = membersOf(project.checker.getTypeFromTypeNode(tagType));
  if (!type || !(type.flags & ts.TypeFlags.EnumLiteral)) return plain;
  if (rewriter.isBridged(adt))
    return `${plain} as ${plainVariantType(rewriter, adt, one)}[${literal(style, adt.tag!)}]`;
  const found = ts.isTypeReferenceNode(tagType) ? flow.candidates.memberAt(tagType.typeName) : undefined;
  if (found && rewriter.isActive(found.adt, tagType)) {
    const home = found.adt.file.fileName;
    const canLoad = canMove(found.adt) || home === current.path || rewriter.graph.canImport(current.path, home);
    return canLoad
      ? `${rewriter.rootName(found.adt, "value")}${accessPath(style, found.member.case.path)}.value`
      : plain;
  }
  const isAtHand =
    ts.isTypeReferenceNode(tagType) &&
    ts.isQualifiedName(tagType.typeName) &&
    type.symbol.valueDeclaration?.getSourceFile() === current.source &&
    !current.source?.isDeclarationFile;
  return isAtHand ? tagType.getText() : `${plain} as ${typeText()}`;
}

export function companionLines(rewriter: Rewriter, adt: Adt, root: Root, isPublic: boolean): string[] {
  const { style } = rewriter;
  const exported = isPublic ? "export " : "";
  const alias = root.statement as ts.TypeAliasDeclaration;
  const open = ({ path }: Group): string =>
    `${rewriter.support("sealVariants")}(${literal(style, [root.typeName, ...path].join("."))}, {`;
  const entry = (key: string, one: AdtCase): string => {
    const name = rewriter.className(adt, one, "value", alias);
    return key === name ? name : `${propertyKey(style, key)}: ${name}`;
  };
  const head = `${exported}const ${root.valueName} = ${open(root.tree).slice(0, -1)}`;
  const flat = root.tree.children.flatMap((child) => (isGroup(child) ? [] : [entry(child.key, child.case)]));
  const tree =
    groupsOf(root.tree).length > 0
      ? [
          "{",
          ...indented(
            style,
            treeLines(style, root.tree, open, "})", (child) => [`${entry(child.key, child.case)},`]),
          ),
          "}",
        ].join("\n")
      : braces(style, flat, head.length + 2);

  const parameters = alias.typeParameters ?? [];
  const declared = angled(parameters.map((parameter) => rewriter.textOf(parameter)));
  const whole = root.typeName + angled(parameters.map(({ name }) => name.text));
  const groupType = ({ path }: Group): string => {
    const cases = `${rewriter.support("CaseOf")}<typeof ${root.valueName}${accessPath(style, path)}>`;
    return `${declared} = ${declared ? `Extract<${whole}, ${cases}>` : cases}`;
  };
  const types = [
    ...namespaceLines(style, root.tree, groupType, new Set(), () => ""),
    `type Value${declared} = ${rewriter.support("Data")}<${whole}>${style.semicolon}`,
  ];
  return [
    `${head}${tree})${style.semicolon}`,
    `${exported}declare namespace ${root.typeName} {`,
    ...indented(style, types),
    "}",
  ];
}
