import type { Adt, AdtCase } from "../../model/adt.ts";
import { commentsAround, commentsInside, startWithComments, trailingComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { closure, isDefined } from "../../model/maps.ts";
import { findAll, isExported, keyOf, outermost, skipTypeParentheses, topLevelStatementOf } from "../../model/syntax.ts";
import { hasFlag, membersOf } from "../../model/types.ts";
import { type Style, accessPath, braces, indentAt, literal, propertyKey } from "../../text/style.ts";
import { canMove } from "../homes.ts";
import type { Rewriter } from "../rewriter.ts";
import { PURE, classWith } from "./levels.ts";
import { plainVariantType } from "./plain-names.ts";
import type { Schemas } from "./schemas.ts";
import type { VariantLevels } from "./variant-levels.ts";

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

export function angled(items: readonly string[]): string {
  return items.length > 0 ? `<${items.join(", ")}>` : "";
}

/** Registers the edits inside a variant, and returns how to write its class. */
export function classFor(
  rewriter: Rewriter,
  schemas: Schemas,
  adt: Adt,
  one: AdtCase,
  levels: VariantLevels,
  isPublic: boolean,
): () => string {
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
      `${exported ? "export " : ""}class ${className}${generics} extends ${PURE}${levels.baseOf(one)}`,
      fields,
      tagComments,
    );
    if (!declaration || declaration.name.text === className) return text;
    const target = className + angled(parameters.map(({ name }) => name.text));
    // An alias of a class may not say `in` or `out`.
    const plain = angled(parameters.map(({ name, end }) => edits.render(name.getStart(), end)));
    return `${text}\n${isExported(statement) ? "export " : ""}type ${declaration.name.text}${plain} = ${target}${rewriter.style.semicolon}`;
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
  const typeText = (): string =>
    rewriter.isBridged(adt) ? tags.map((value) => literal(style, value)).join(" | ") : rewriter.textOf(tagType);
  const allFields = hasSeveral ? [`{ ${key}: ${typeText()} }`, fields].filter(Boolean).join(" & ") : fields;
  const tag = hasSeveral
    ? `[${tags.map((value) => `${literal(style, value)}`).join(", ")}]`
    : tagValue(rewriter, adt, one, typeText);
  const notes = [...tagComments.leading, ...tagComments.trailing];
  const simple = hasSeveral || rewriter.isBridged(adt) ? undefined : simpleFields(style, one);
  if (simple)
    return classWith(
      rewriter,
      `${head}.of(${tag}${simple.length > 0 ? `, ${braces(style, simple, head.length + tag.length - 8)}` : ""})`,
      notes,
      one,
    );
  const schema = schemas.forPayload(rewriter.flow.payloads.get(one)!, adt.tag!, 45);
  const payload = schema
    ? [`static readonly payload = (): ${rewriter.support("Payload")} => (${schema})${style.semicolon}`]
    : [];
  const isNominal =
    hasSeveral && hasFlag(rewriter.project.checker.getTypeFromTypeNode(tagType), ts.TypeFlags.EnumLiteral);
  const typed = isNominal ? `${tag} as (${typeText()})[]` : tag;
  return classWith(rewriter, `${head}.of(${typed})${allFields ? `<${allFields}>` : ""}`, [...notes, ...payload], one);
}

/** The fields as a schema, if that says all that their declaration did. */
function simpleFields(style: Style, { node, variant }: AdtCase): string[] | undefined {
  const body = ts.isTypeAliasDeclaration(node) ? skipTypeParentheses(node.type) : node;
  const isAlone = ts.isTypeLiteralNode(body) || (ts.isInterfaceDeclaration(body) && !body.heritageClauses);
  if (!isAlone || commentsInside(body).length > 0) return undefined;
  const entries = body.members
    .filter((member) => member !== variant!.ownTag)
    .map((member) => {
      const key = keyOf(member.name);
      const type =
        ts.isPropertySignature(member) && !member.modifiers && !member.questionToken
          ? member.type?.getText()
          : undefined;
      const isSimple =
        key !== undefined && type !== undefined && /^((string|number)(\[\])?|boolean|bigint)$/.test(type);
      return isSimple ? `${propertyKey(style, key)}: ${literal(style, type)}` : undefined;
    });
  return entries.every(isDefined) ? entries : undefined;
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
      ? `() => ${rewriter.rootName(found.adt, "value")}${accessPath(style, found.member.case.path)}.value`
      : plain;
  }
  const isAtHand =
    ts.isTypeReferenceNode(tagType) &&
    ts.isQualifiedName(tagType.typeName) &&
    type.symbol.valueDeclaration?.getSourceFile() === current.source &&
    !current.source?.isDeclarationFile;
  return isAtHand ? `() => ${tagType.getText()}` : `${plain} as ${typeText()}`;
}
