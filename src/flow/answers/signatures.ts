// What the declarations of a library say of the values that go through it.
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { argumentNodes, findAll, hasModifier, isAccess, keyOf } from "../../model/syntax.ts";
import { isUntyped, symbolAt } from "../../model/types.ts";
import type { Way } from "../graph/causes.ts";
import { isLanguageLibrary } from "../libraries/facts.ts";
import type { Doubt } from "./doubts.ts";

/** How many named types deep a signature is read. */
const MOST_TYPES = 2;

function mentionsOf(node: ts.Node | undefined, { name }: ts.TypeParameterDeclaration): ts.Node[] {
  return node ? findAll(node, ts.isTypeReferenceNode).filter(({ typeName }) => keyOf(typeName) === name.text) : [];
}

export function mentions(node: ts.Node | undefined, parameter: ts.TypeParameterDeclaration): boolean {
  return mentionsOf(node, parameter).length > 0;
}

/** Whether values of a type parameter go in through a declaration. What a callback is called with comes out. */
export function takes(checker: ts.TypeChecker, declaration: ts.Node, parameter: ts.TypeParameterDeclaration): boolean {
  return flipsOf(checker, declaration, parameter, 0).has(true);
}

/** For each use of a type parameter, whether an odd number of parameters lies between it and `root`. */
function flipsOf(
  checker: ts.TypeChecker,
  root: ts.Node,
  parameter: ts.TypeParameterDeclaration,
  depth: number,
): Set<boolean> {
  const flipsAt = (node: ts.Node): boolean[] => {
    const { parent } = node;
    const named =
      ts.isTypeReferenceNode(parent) && depth < MOST_TYPES
        ? symbolAt(checker, parent.typeName)?.declarations?.[0]
        : undefined;
    const isSpelt =
      named && (ts.isInterfaceDeclaration(named) || ts.isTypeAliasDeclaration(named)) && !isLanguageLibrary(named);
    const inner =
      isSpelt && named.typeParameters?.[(parent as ts.TypeReferenceNode).typeArguments!.indexOf(node as ts.TypeNode)];
    return inner ? [...flipsOf(checker, named, inner, depth + 1)] : [ts.isParameter(node)];
  };
  const found = new Set<boolean>();
  for (const mention of mentionsOf(root, parameter)) {
    let flips = [false];
    for (let at = mention; at !== root.parent; at = at.parent)
      flips = [...new Set(flipsAt(at).flatMap((flip) => flips.map((one) => one !== flip)))];
    for (const flip of flips) found.add(flip);
    if (found.size > 1) break;
  }
  return found;
}

/** A generic component that is given no value of its type parameters makes those that it shows to its callbacks. */
export function makesOwnData(checker: ts.TypeChecker, declaration: ts.Node | undefined): boolean {
  if (!declaration || !ts.isFunctionLike(declaration) || !declaration.parameters[0]) return false;
  const flips = (declaration.typeParameters ?? []).flatMap((one) => [
    ...flipsOf(checker, declaration.parameters[0]!, one, 0),
  ]);
  return flips.length > 0 && !flips.includes(true);
}

export function isKey({ constraint }: ts.TypeParameterDeclaration): boolean {
  return constraint !== undefined && ts.isTypeOperatorNode(constraint);
}

/** A class that its user makes, and has no way to give a value to, makes those that it returns. */
export function givesOnly(checker: ts.TypeChecker, holder: ts.Node): boolean {
  if (!ts.isClassDeclaration(holder) || holder.heritageClauses) return false;
  const isWritable = (member: ts.Node): boolean =>
    ts.isPropertyDeclaration(member) && !hasModifier(member, ts.SyntaxKind.ReadonlyKeyword);
  const isMadeElsewhere = (member: ts.Node): boolean =>
    hasModifier(member, ts.SyntaxKind.StaticKeyword) ||
    (ts.isConstructorDeclaration(member) && member.modifiers !== undefined);
  return !holder.members.some(
    (member) =>
      isMadeElsewhere(member) ||
      holder.typeParameters?.some((one) => (isWritable(member) ? mentions(member, one) : takes(checker, member, one))),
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

/** Whether a place reads what a library passes to a callback as `any`, which may be of the library's own making. */
function isUntypedArgument(checker: ts.TypeChecker, place: ts.Node): boolean {
  let node = place;
  while (isAccess(node) || ts.isAssertionExpression(node) || ts.isParenthesizedExpression(node)) node = node.expression;
  const declaration = ts.isIdentifier(node) ? symbolAt(checker, node)?.valueDeclaration : undefined;
  const parameter =
    declaration && ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  return (
    parameter !== undefined &&
    ts.isParameter(parameter) &&
    !parameter.type &&
    isUntyped(checker.getTypeAtLocation(parameter))
  );
}

/** A carrier whose type argument is `any` or `unknown` hands the value on to code that has no types for it. */
export function losesType(
  { checker }: Project,
  { use, declaration, subjects }: Doubt,
  node: ts.Node,
  way: Way,
): boolean {
  if (way === "in" && !subjects[0]!.isOwn && isUntypedArgument(checker, node)) return true;
  if (use.kind !== "call" || subjects[0]!.isOwn || !declaration || !ts.isFunctionLike(declaration)) return false;
  const isVariable = (type: ts.TypeNode | undefined): boolean =>
    type !== undefined && checker.getTypeFromTypeNode(type).isTypeParameter();
  const argument = argumentNodes(use.call)[use.argument ?? -1];
  if (!argument) return way === "in" && isVariable(declaration.type) && isUntyped(checker.getTypeAtLocation(use.call));
  const parameter = checker.getResolvedSignature(use.call)?.parameters[use.argument!];
  return (
    parameter !== undefined &&
    isVariable(declaration.parameters[use.argument!]?.type) &&
    isUntyped(checker.getTypeOfSymbol(parameter))
  );
}
