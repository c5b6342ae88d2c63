// What the declarations of a library say of the values that go through it.
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { argumentNodes, findAll, hasModifier, keyOf } from "../../model/syntax.ts";
import { isUntyped } from "../../model/types.ts";
import type { Way } from "../graph/causes.ts";
import type { Doubt } from "./doubts.ts";

function mentionsOf(node: ts.Node | undefined, { name }: ts.TypeParameterDeclaration): ts.Node[] {
  return node ? findAll(node, ts.isTypeReferenceNode).filter(({ typeName }) => keyOf(typeName) === name.text) : [];
}

export function mentions(node: ts.Node | undefined, parameter: ts.TypeParameterDeclaration): boolean {
  return mentionsOf(node, parameter).length > 0;
}

/** Whether values of a type parameter go in through a declaration. What a callback is called with comes out. */
export function takes(declaration: ts.Node, parameter: ts.TypeParameterDeclaration): boolean {
  return mentionsOf(declaration, parameter).some((mention) => {
    let goesIn = false;
    for (let at = mention; at !== declaration.parent; at = at.parent) if (ts.isParameter(at)) goesIn = !goesIn;
    return goesIn;
  });
}

export function isKey({ constraint }: ts.TypeParameterDeclaration): boolean {
  return constraint !== undefined && ts.isTypeOperatorNode(constraint);
}

/** A class that its user makes, and has no way to give a value to, makes those that it returns. */
export function givesOnly(holder: ts.Node): boolean {
  if (!ts.isClassDeclaration(holder) || holder.heritageClauses) return false;
  const isWritable = (member: ts.Node): boolean =>
    ts.isPropertyDeclaration(member) && !hasModifier(member, ts.SyntaxKind.ReadonlyKeyword);
  const isMadeElsewhere = (member: ts.Node): boolean =>
    hasModifier(member, ts.SyntaxKind.StaticKeyword) ||
    (ts.isConstructorDeclaration(member) && member.modifiers !== undefined);
  return !holder.members.some(
    (member) =>
      isMadeElsewhere(member) ||
      holder.typeParameters?.some((one) => (isWritable(member) ? mentions(member, one) : takes(member, one))),
  );
}

/** `T[K]` as a result is a look inside. */
export function readsFields({ type, typeParameters }: ts.SignatureDeclaration): boolean {
  return (
    type !== undefined &&
    ts.isIndexedAccessTypeNode(type) &&
    (typeParameters ?? []).some((one) => mentions(type.objectType, one))
  );
}

/** A carrier whose type argument is `any` or `unknown` hands the value on to code that has no types for it. */
export function losesType({ checker }: Project, { use, declaration, subjects }: Doubt, way: Way): boolean {
  if (use.kind !== "call" || subjects[0]!.isOwn || !declaration || !ts.isFunctionLike(declaration)) return false;
  const isVariable = (node: ts.TypeNode | undefined): boolean =>
    node !== undefined && checker.getTypeFromTypeNode(node).isTypeParameter();
  const argument = argumentNodes(use.call)[use.argument ?? -1];
  if (!argument) return way === "in" && isVariable(declaration.type) && isUntyped(checker.getTypeAtLocation(use.call));
  const parameter = checker.getResolvedSignature(use.call)?.parameters[use.argument!];
  return (
    parameter !== undefined &&
    isVariable(declaration.parameters[use.argument!]?.type) &&
    isUntyped(checker.getTypeOfSymbol(parameter))
  );
}
