// Which answers are left by what the project's own code can be seen to do with untyped values.
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import {
  bodyOf,
  contains,
  findAll,
  isAccess,
  isAssignment,
  isNullish,
  returnedBy,
  skipAssertions,
} from "../../model/syntax.ts";
import { isPrimitive, isUntyped, presentMembers, symbolAt } from "../../model/types.ts";
import { standardCallee } from "../libraries/standard-names.ts";
import { effectsOnParameter, effectsWhileUntyped, isOpen } from "./trail.ts";

/** `read`: it is looked at and passed to others. `moved`: it is kept or returned, and never looked at. */
type Fate = "read" | "moved" | "other";

const STORING = /^\.(push|unshift|splice|set|add)$/;
const MOST_CALLS = 4;

export function fateOf(project: Project, parameter: ts.ParameterDeclaration): Fate {
  if (!bodyOf(parameter.parent) || !ts.isIdentifier(parameter.name)) return "other";
  const effects = effectsOnParameter(project, parameter);
  if (effects.has("changes") || effects.has("compares")) return "other";
  return !effects.has("keeps") ? "read" : effects.size > 1 ? "other" : "moved";
}

/** Whether no code that is seen to get the value at a place, while it has no type, would meet a case inside it. */
export function mayBeCarried(project: Project, node: ts.Node): boolean {
  return !effectsWhileUntyped(project, node).has("inspects");
}

/** Whether a function returns what a library or a local gave it, and nothing that a parameter, a field or a module holds. */
export function mayReturnFresh(project: Project, owner: ts.SignatureDeclaration): boolean {
  return returnsUnheld(project, owner, () => false, new Set());
}

function returnsUnheld(
  project: Project,
  owner: ts.SignatureDeclaration,
  isArgumentUnheld: (index: number) => boolean,
  callers: ReadonlySet<ts.Node>,
): boolean {
  const { checker } = project;
  const verdicts = new Map<ts.Node, boolean>();
  function isUnheld(expression: ts.Expression): boolean {
    const node = skipAssertions(expression);
    if (ts.isAwaitExpression(node) || isAccess(node)) return isUnheld(node.expression);
    if (ts.isConditionalExpression(node)) return isUnheld(node.whenTrue) && isUnheld(node.whenFalse);
    if (ts.isBinaryExpression(node)) return isUnheld(node.left) && isUnheld(node.right);
    if (ts.isCallExpression(node)) return isResultUnheld(node);
    if (ts.isArrayLiteralExpression(node)) return node.elements.every(isPartUnheld);
    if (ts.isObjectLiteralExpression(node))
      return node.properties.every((one) =>
        ts.isPropertyAssignment(one)
          ? isPartUnheld(one.initializer)
          : !ts.isShorthandPropertyAssignment(one) || isPartUnheld(one.name),
      );
    if (!ts.isIdentifier(node) || isNullish(node)) return node.kind !== ts.SyntaxKind.ThisKeyword;
    const declaration = ts.findAncestor(
      symbolAt(checker, node)?.valueDeclaration,
      (one) => ts.isVariableDeclaration(one) || ts.isParameter(one),
    );
    if (!declaration || !contains(owner, declaration)) return false;
    if (verdicts.has(declaration)) return verdicts.get(declaration)!;
    verdicts.set(declaration, false);
    const isStored = findAll(owner, ts.isIdentifier).some(
      ({ text, parent }) =>
        text === node.text && (isAssignment(parent) || STORING.test(standardCallee(checker, parent))),
    );
    const verdict =
      !isStored &&
      (ts.isParameter(declaration)
        ? isArgumentUnheld(owner.parameters.indexOf(declaration))
        : declaration.initializer !== undefined && isUnheld(declaration.initializer));
    verdicts.set(declaration, verdict);
    return verdict;
  }
  function isPartUnheld(part: ts.Expression): boolean {
    const type = checker.getTypeAtLocation(part);
    return (!isUntyped(type) && presentMembers(type).every(isPrimitive)) || isUnheld(part);
  }
  function isResultUnheld(call: ts.CallExpression): boolean {
    const name = standardCallee(checker, call);
    const isGiven = (index: number): boolean => call.arguments[index] !== undefined && isUnheld(call.arguments[index]);
    if (/^(Object\.(assign|freeze)|Promise\.resolve)$/.test(name)) return isGiven(0);
    const callee = checker.getTypeAtLocation(call.expression).getNonNullableType().getCallSignatures()[0]?.declaration;
    if (!callee || !project.isOwn(callee) || !bodyOf(callee) || !ts.isFunctionLike(callee))
      return !/^\.(get|at|find|pop|shift)$/.test(name);
    // A retry returns what the other branches do.
    if (callee === owner || callers.has(callee) || callers.size >= MOST_CALLS) return true;
    return returnsUnheld(project, callee, isGiven, new Set([...callers, owner]));
  }
  const returned = returnedBy(owner);
  return returned.length > 0 && returned.every(isUnheld);
}

/** A type that a plain copy of anything fits, or one that needs no copy. */
export function isOpenOrPrimitive(type: ts.Type): boolean {
  return (
    isOpen(type) ||
    presentMembers(type).every(
      (one) => isPrimitive(one) && !(one.flags & (ts.TypeFlags.EnumLike | ts.TypeFlags.StringLiteral)),
    )
  );
}
