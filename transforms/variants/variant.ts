import type { NewNames } from "../../src/load/barrels.ts";
import type { Project } from "../../src/load/project.ts";
import { type Adt, type AdtCase, newCase } from "../../src/model/adt.ts";
import { ts } from "../../src/model/compiler.ts";
import { caseNameFor, claimName, isIdentifierName, pascalCase, uniqueName, wordsOf } from "../../src/model/names.ts";
import {
  contains,
  hasModifier,
  isAmbient,
  isExported,
  skipTypeParentheses,
  topLevelStatementOf,
} from "../../src/model/syntax.ts";
import { membersOf } from "../../src/model/types.ts";
import { type MemberNode, tagSignature, tagValues, typeOfMember } from "./unions.ts";

export function describeVariant(project: Project, node: MemberNode, tag: string, ordinal: number): AdtCase {
  const type = typeOfMember(project, node);
  const tags = tagValues(project, type, tag)!;
  const signature = tagSignature(type.getProperty(tag))!;
  const declaration = ts.isTypeNode(node) ? undefined : node;
  const name = declaration?.name.text ?? nameFromTags(project, signature, tag, tags);
  const variant = {
    className: name,
    tags,
    declaration,
    ownTag: contains(node, signature) ? signature : undefined,
    tagType: signature.type!,
    type,
  };
  return newCase(name, tags[0]!, node, { ordinal, variant });
}

function nameFromTags(
  { checker }: Project,
  signature: ts.PropertySignature,
  tag: string,
  tags: (string | number | boolean)[],
): string {
  const members = membersOf(checker.getTypeAtLocation(signature));
  const names = tags.map((value, index) => {
    if (typeof value === "boolean") return `${value ? "" : "Not"}${caseNameFor(tag.replace(/^is(?=[A-Z])/, ""))}`;
    const member = members[index];
    const named = member && member.flags & ts.TypeFlags.EnumLiteral ? pascalCase(wordsOf(member.symbol.name)) : "";
    return isIdentifierName(named) ? named : caseNameFor(value);
  });
  return names.slice(0, 3).join("Or");
}

/** An inline variant is named after its tag, or after its union too where that name is in use or in `classes`. */
export function nameClasses(project: Project, adt: Adt, classes: NewNames): void {
  const keys = new Set(adt.cases.filter((one) => one.variant?.declaration).map((one) => one.name));
  for (const one of adt.cases) {
    const { variant } = one;
    // An interface may share its name with a constant or a factory function, and a class may not.
    const hasNamesake =
      variant?.declaration && project.checker.resolveName(one.name, one.node, ts.SymbolFlags.Value, true) !== undefined;
    if (!variant || (variant.declaration && !hasNamesake)) continue;
    const file = one.node.getSourceFile();
    const isTaken = (name: string): boolean =>
      classes.isTaken(file.fileName, name) ||
      project.index.namesIn(file).has(name) ||
      project.index.identifiersNamed(name).some(({ parent }) => isExported(parent)) ||
      project.checker.resolveName(name, undefined, ts.SymbolFlags.Value, false) !== undefined;
    const union = adt.roots.find((root) => root.cases.includes(one))!.originalName;
    if (!variant.declaration) one.name = claimName(one.name, keys);
    one.path = [one.name];
    variant.className = isTaken(one.name) ? uniqueName(one.name + union, isTaken) : one.name;
    classes.claim(file.fileName, variant.className);
  }
}

export function whyUnsupported(project: Project, { node, variant }: AdtCase): string | undefined {
  const statement = variant?.declaration ?? ts.findAncestor(node, ts.isTypeAliasDeclaration);
  if (!variant || !statement) return undefined;
  if (
    topLevelStatementOf(node) !== statement ||
    isAmbient(node) ||
    hasModifier(statement, ts.SyntaxKind.DefaultKeyword)
  )
    return "it is not a named declaration at module level";
  const namesakes =
    (variant.declaration && project.checker.getSymbolAtLocation(variant.declaration.name)?.declarations) ?? [];
  if (namesakes.some((other) => other !== node && !ts.isVariableDeclaration(other) && !ts.isFunctionDeclaration(other)))
    return "another declaration shares its name";
  const { type } = variant;
  if (
    type.getCallSignatures().length +
      type.getConstructSignatures().length +
      project.checker.getIndexInfosOfType(type).length >
    0
  )
    return "it has a call or index signature";
  if (type.getProperties().some(({ name }) => name === "constructor" || name === "__proto__"))
    return "a class cannot have one of its fields";
  const body = ts.isTypeAliasDeclaration(node) ? skipTypeParentheses(node.type) : node;
  const isPlainBody = ts.isInterfaceDeclaration(body) || ts.isTypeLiteralNode(body) || ts.isIntersectionTypeNode(body);
  if (!isPlainBody || !variant.ownTag) return "it inherits its tag";
  const usesThis =
    /\bthis\b/.test(node.getText()) &&
    project.checker
      .getPropertiesOfType(type)
      .some((property) => property.declarations?.some((one) => /\bthis\b(?!:)/.test(one.getText())));
  return usesThis ? "it uses the `this` type" : undefined;
}
