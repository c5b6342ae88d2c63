// What the project's own code can be seen to do with untyped values, leaving aside the functions that it calls.
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import {
  accessedKey,
  bodyOf,
  contains,
  findAll,
  isAccess,
  isAssignment,
  isEquality,
  isNullish,
  isWritten,
  returnedBy,
  skipAssertions,
} from "../../model/syntax.ts";
import { hasFlag, isPrimitive, isUntyped, presentMembers, symbolAt } from "../../model/types.ts";
import { standardCallee } from "../libraries/standard-names.ts";

/** `read`: it is looked at and passed to others. `moved`: it is kept or returned, and never looked at. */
type Fate = "read" | "moved" | "other";

const STORING = /^\.(push|unshift|splice|set|add)$/;

export function fateOf({ checker, index }: Project, parameter: ts.ParameterDeclaration): Fate {
  if (!bodyOf(parameter.parent) || !ts.isIdentifier(parameter.name)) return "other";
  const seen = new Set<"looks" | "keeps" | "changes">();
  const holders = new Set<ts.Identifier>([parameter.name]);
  function follow(node: ts.Node, isInside: boolean): void {
    const { parent } = node;
    if (isAccess(parent) && parent.expression === node) {
      seen.add(isWritten(parent) ? "changes" : "looks");
      if (!presentMembers(checker.getTypeAtLocation(parent)).every(isPrimitive)) follow(parent, true);
    } else if (ts.isVariableDeclaration(parent)) {
      if (ts.isIdentifier(parent.name)) holders.add(parent.name);
      else seen.add("looks");
    } else if (ts.isCallOrNewExpression(parent)) {
      const name = standardCallee(checker, parent);
      if (parent.expression === node)
        seen.add(STORING.test(`.${isAccess(node) ? accessedKey(node) : ""}`) ? "changes" : "looks");
      else
        seen.add(
          STORING.test(name)
            ? "keeps"
            : name === "Object.assign" && parent.arguments?.[0] === node
              ? "changes"
              : "looks",
        );
    } else if (
      ts.isReturnStatement(parent) ||
      ts.isArrowFunction(parent) ||
      ts.isThrowStatement(parent) ||
      isAssignment(parent)
    ) {
      if (!isInside) seen.add("keeps");
    } else if (isEquality(parent) || ts.isTemplateSpan(parent) || ts.isTypeOfExpression(parent)) seen.add("looks");
    else if (ts.isExpression(parent) || ts.isObjectLiteralElement(parent)) follow(parent, isInside);
  }
  for (const holder of holders) {
    const symbol = checker.getSymbolAtLocation(holder);
    for (const use of index.identifiersIn(parameter.parent, holder.text))
      if (use !== holder && symbolAt(checker, use) === symbol) follow(use, false);
  }
  if (seen.has("changes")) return "other";
  return !seen.has("keeps") ? "read" : seen.has("looks") ? "other" : "moved";
}

/** Whether a function returns what a call or a local gave it, and nothing that a parameter, a field or a module holds. */
export function mayReturnFresh({ checker }: Project, owner: ts.SignatureDeclaration): boolean {
  const visited = new Set<ts.Node>();
  function isUnheld(expression: ts.Expression): boolean {
    const node = skipAssertions(expression);
    if (ts.isAwaitExpression(node) || isAccess(node)) return isUnheld(node.expression);
    if (ts.isConditionalExpression(node)) return isUnheld(node.whenTrue) && isUnheld(node.whenFalse);
    if (ts.isBinaryExpression(node)) return isUnheld(node.left) && isUnheld(node.right);
    if (ts.isCallExpression(node)) return !/^\.(get|at|find|pop|shift)$/.test(standardCallee(checker, node));
    if (!ts.isIdentifier(node) || isNullish(node)) return node.kind !== ts.SyntaxKind.ThisKeyword;
    const declaration = ts.findAncestor(
      symbolAt(checker, node)?.valueDeclaration,
      (one) => ts.isVariableDeclaration(one) || ts.isParameter(one),
    );
    if (
      !declaration ||
      !ts.isVariableDeclaration(declaration) ||
      !contains(owner, declaration) ||
      visited.has(declaration)
    )
      return false;
    visited.add(declaration);
    const isStored = findAll(owner, ts.isIdentifier).some(
      ({ text, parent }) =>
        text === node.text && (isAssignment(parent) || STORING.test(standardCallee(checker, parent))),
    );
    return !isStored && declaration.initializer !== undefined && isUnheld(declaration.initializer);
  }
  const returned = returnedBy(owner);
  return returned.length > 0 && returned.every((one) => (visited.clear(), isUnheld(one)));
}

/** A type that a plain copy of anything fits, or one that needs no copy. */
export function isOpenOrPrimitive(type: ts.Type): boolean {
  const entry = type.getNonNullableType().getStringIndexType() ?? type.getNonNullableType().getNumberIndexType();
  if (isUntyped(type) || hasFlag(type, ts.TypeFlags.NonPrimitive) || (entry && isUntyped(entry))) return true;
  return presentMembers(type).every(
    (one) => isPrimitive(one) && !(one.flags & (ts.TypeFlags.EnumLike | ts.TypeFlags.StringLiteral)),
  );
}
