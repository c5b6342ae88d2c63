// An ORM copies a key from one table to another without the mapping of either column.
import { ts } from "../../model/compiler.ts";
import { isDefined } from "../../model/maps.ts";
import { keyOf } from "../../model/syntax.ts";
import { classSymbol, lineageOf, presentMembers } from "../../model/types.ts";
import type { RuleContext } from "../rules/context.ts";
import { type TypeContext, perRun } from "../types/context.ts";

interface Key {
  node: ts.Node;
  /** Undefined for names that are computed, and so may be any. */
  names: string[] | undefined;
  /** The class that has the foreign key. A referenced column may be in any. */
  owner?: ts.ClassLikeDeclaration | undefined;
}

/** The texts that an expression may have, or undefined if its type does not list them. */
export function textsOf({ checker }: TypeContext, node: ts.Expression): string[] | undefined {
  const members = presentMembers(checker.getTypeAtLocation(node));
  return members.every((one) => one.isStringLiteral()) ? members.map(({ value }) => value) : undefined;
}

/** What an object literal's member is set to. */
export function valueOf(member: ts.Node): ts.Expression | undefined {
  if (ts.isPropertyAssignment(member)) return member.initializer;
  return ts.isShorthandPropertyAssignment(member) ? member.name : undefined;
}

/** Naming strategies differ in case and separators. */
const bare = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

const keys = perRun((flow): Key[] => [
  ...referencedColumns(flow),
  ...flow.facts.usesOf("joins").flatMap((use) => namedKeys(flow, use)),
  ...flow.facts.usesOf("relates").flatMap((use) => defaultKeys(flow, use)),
]);

/** The options of a join may be built anywhere, so this goes by the option's key. */
function referencedColumns(flow: TypeContext): Key[] {
  const { index } = flow.project;
  return [...index.identifiersNamed("referencedColumnName"), ...index.quotedNames("referencedColumnName")]
    .map(({ parent }) => valueOf(parent))
    .filter(isDefined)
    .map((node) => ({ node, names: textsOf(flow, node) }));
}

function decoratedBy(use: ts.Node): ts.PropertyDeclaration | undefined {
  const member = ts.findAncestor(use, ts.isDecorator)?.parent;
  return member && ts.isPropertyDeclaration(member) ? member : undefined;
}

function namedKeys(flow: TypeContext, use: ts.Node): Key[] {
  const namesIn = (node: ts.Expression): (string[] | undefined)[] => {
    if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(namesIn);
    if (!ts.isObjectLiteralExpression(node) || node.properties.some(ts.isSpreadAssignment)) return [undefined];
    return node.properties
      .filter(({ name }) => keyOf(name) === "name")
      .map((one) => valueOf(one) && textsOf(flow, valueOf(one)!));
  };
  const given = ts.findAncestor(use, ts.isCallExpression)?.arguments ?? [];
  return given.flatMap(namesIn).map((names) => ({ node: use, names, owner: decoratedBy(use)?.parent }));
}

/** Without a name, a foreign key is called after its relation and the field that it refers to. */
function defaultKeys({ checker }: TypeContext, use: ts.Node): Key[] {
  const member = decoratedBy(use);
  if (!member) return [];
  const type = checker.getTypeAtLocation(member);
  const fields = presentMembers(checker.getAwaitedType(type) ?? type).flatMap((one) => one.getProperties());
  return [{ node: use, names: fields.map(({ name }) => `${keyOf(member.name)}${name}`), owner: member.parent }];
}

/** The place that makes a column a foreign key, or the target of one. `stored` is what its `name` option may be. */
export function keyUseOf(
  flow: RuleContext,
  column: ts.PropertyDeclaration,
  stored: string[] | undefined,
): ts.Node | undefined {
  const { checker } = flow;
  const extendsOrIs = (one: ts.ClassLikeDeclaration, base: ts.ClassLikeDeclaration): boolean =>
    lineageOf(checker.getDeclaredTypeOfSymbol(classSymbol(checker, one))).some(
      ({ symbol }) => symbol === classSymbol(checker, base),
    );
  const field = keyOf(column.name) ?? "";
  const spellings = [field, ...(stored ?? [])].map(bare);
  return keys(flow).find(({ names, owner }) => {
    const isNamed = !names || (owner && !stored) || names.some((name) => spellings.includes(bare(name)));
    return isNamed && (!owner || extendsOrIs(owner, column.parent) || extendsOrIs(column.parent, owner));
  })?.node;
}
