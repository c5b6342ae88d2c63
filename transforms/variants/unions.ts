import type { Project } from "../../src/load/project.ts";
import { ts } from "../../src/model/compiler.ts";
import { unionParts } from "../../src/model/syntax.ts";
import { isClassInstance, isObjectType, literalsOf, membersOf, symbolAt } from "../../src/model/types.ts";

/** The declaration of a named variant, or the type node of an inline one. */
export type MemberNode = ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.TypeNode;

export interface Union {
  alias: ts.TypeAliasDeclaration;
  members: MemberNode[];
  nested: ts.TypeAliasDeclaration[];
  /** The properties that tell every member apart. */
  tags: string[];
}

export function typeOfMember({ checker }: Project, node: MemberNode): ts.Type {
  return ts.isTypeNode(node) ? checker.getTypeFromTypeNode(node) : checker.getTypeAtLocation(node.name);
}

export function readUnion(project: Project, alias: ts.TypeAliasDeclaration): Union | undefined {
  const members = new Set<MemberNode>();
  const nested = new Set<ts.TypeAliasDeclaration>();
  function add(part: ts.TypeNode): boolean {
    if (ts.isTypeLiteralNode(part) || ts.isIntersectionTypeNode(part)) return Boolean(members.add(part));
    if (!ts.isTypeReferenceNode(part)) return false;
    const declarations = symbolAt(project.checker, part.typeName)?.declarations ?? [];
    const target = declarations.find((one) => ts.isInterfaceDeclaration(one) || ts.isTypeAliasDeclaration(one));
    if (!target || target === alias || !project.isOwn(target)) return false;
    if (ts.isInterfaceDeclaration(target) || unionParts(target.type).length === 1) return Boolean(members.add(target));
    return nested.has(target) || (Boolean(nested.add(target)) && unionParts(target.type).every(add));
  }
  if (!unionParts(alias.type).every(add) || members.size < 2) return undefined;

  const types = [...members].map((member) => typeOfMember(project, member));
  if (types.some((type) => !isObjectType(type) || isClassInstance(type))) return undefined;
  const valuesOf = (name: string): (unknown[] | undefined)[] => types.map((type) => tagValues(project, type, name));
  const tags = types[0]!
    .getProperties()
    .map(({ name }) => name)
    .filter((name) => {
      const values = valuesOf(name);
      return values.every((some) => some?.length) && new Set(values.flat()).size === values.flat().length;
    });
  return tags.length > 0 ? { alias, members: [...members], nested: [...nested], tags } : undefined;
}

export function tagValues(
  { checker }: Project,
  type: ts.Type,
  name: string,
): (string | number | boolean)[] | undefined {
  const property = type.getProperty(name);
  if (!property || property.flags & ts.SymbolFlags.Optional || !tagSignature(property)) return undefined;
  const tagType = checker.getTypeOfSymbol(property);
  const values = literalsOf(checker, tagType);
  return values?.length === membersOf(tagType).length ? values : undefined;
}

/** In `Base & { kind: "a" }` the tag has two signatures, and the last is the narrow one. */
export function tagSignature(property: ts.Symbol | undefined): ts.PropertySignature | undefined {
  return property?.declarations?.filter(ts.isPropertySignature).findLast((signature) => signature.type);
}
