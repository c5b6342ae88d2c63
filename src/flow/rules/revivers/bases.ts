// The project's generic base classes, and the subclasses that give them their type arguments.
import { ts } from "../../../model/compiler.ts";
import { hasModifier, usesOwnThis } from "../../../model/syntax.ts";
import { valueOfType } from "../../types/annotations.ts";
import type { TypeContext } from "../../types/context.ts";
import type { Value } from "../../graph/shape.ts";

/** Whether a class can gain a protected method: it is only ever extended, and no plain object can pass for it. */
export function isOnlyExtended(
  flow: TypeContext,
  base: ts.ClassDeclaration,
  isHandedOn: (use: ts.Identifier) => boolean,
): boolean {
  const symbol = base.name && flow.checker.getSymbolAtLocation(base.name);
  if (!symbol || symbol.declarations?.length !== 1 || !flow.project.isOwn(base)) return false;
  const isHidden = (member: ts.Declaration): boolean =>
    (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0 &&
    !hasModifier(member, ts.SyntaxKind.StaticKeyword);
  const members = base.members.flatMap((one): readonly ts.Declaration[] =>
    ts.isConstructorDeclaration(one) ? one.parameters : [one],
  );
  // A static member may make an instance of the class itself.
  const isMade = base.members.some((one) => hasModifier(one, ts.SyntaxKind.StaticKeyword) && usesOwnThis(one));
  const isHarmless = (use: ts.Identifier): boolean =>
    use === base.name || isHandedOn(use) || ts.isTypeReferenceNode(use.parent) || clauseAt(use) !== undefined;
  return members.some(isHidden) && !isMade && flow.project.index.referencesTo(symbol).every(isHarmless);
}

/** What each subclass gives for a type parameter of its base. */
export function subclassUses(
  flow: TypeContext,
  base: ts.ClassDeclaration,
  parameter: ts.TypeParameterDeclaration,
): { node: ts.ExpressionWithTypeArguments; argument: Value }[] {
  const index = base.typeParameters!.indexOf(parameter);
  const clauses = flow.project.index
    .referencesTo(flow.checker.getSymbolAtLocation(base.name!)!)
    .flatMap((use) => clauseAt(use) ?? []);
  return clauses.flatMap((node) => {
    const written = node.typeArguments?.[index] ?? parameter.default;
    return written ? { node, argument: valueOfType(flow, written) } : [];
  });
}

function clauseAt({ parent }: ts.Identifier): ts.ExpressionWithTypeArguments | undefined {
  if (!ts.isExpressionWithTypeArguments(parent) || !ts.isHeritageClause(parent.parent)) return undefined;
  const { token, parent: subclass } = parent.parent;
  return token === ts.SyntaxKind.ExtendsKeyword && ts.isClassDeclaration(subclass) ? parent : undefined;
}

/** Whether code at a place has an instance of the class as `this`, and counts on that already. */
export function hasInstanceAt(base: ts.ClassDeclaration, node: ts.Node): boolean {
  if (ts.isHeritageClause(node.parent)) return node.parent.parent === base;
  const member = ts.findAncestor(
    node,
    (one) => ts.isClassElement(one) || (ts.isFunctionLike(one) && !ts.isArrowFunction(one)),
  );
  if (member?.parent !== base || hasModifier(member, ts.SyntaxKind.StaticKeyword)) return false;
  return ts.isPropertyDeclaration(member) || (ts.isMethodDeclaration(member) && usesOwnThis(member));
}
