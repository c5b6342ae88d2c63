import type { Project } from "../../../load/project.ts";
import { ts } from "../../../model/compiler.ts";
import { bodyOf } from "../../../model/syntax.ts";
import { isPrimitive, isReferenceType, presentMembers, symbolAt } from "../../../model/types.ts";
import type { Facts } from "../facts.ts";

/** What has been followed of the replies' way through interceptors. Each node is judged once. */
export interface Trail {
  project: Project;
  facts: Facts;
  /** The functions that run anew for each request, and whether nothing else holds their arguments. */
  entered: Map<ts.Node, boolean>;
  kept: Map<ts.Node, boolean>;
  unshared: Map<ts.Node, boolean>;
}

/** A question that leads back to itself adds nothing, so it gets the harmless answer meanwhile. */
export function once(answers: Map<ts.Node, boolean>, node: ts.Node, meanwhile: boolean, judge: () => boolean): boolean {
  if (!answers.has(node)) answers.set(node, meanwhile).set(node, judge());
  return answers.get(node)!;
}

/** The project's function that a node is or names. */
export function functionAt({ project: { checker } }: Trail, node: ts.Node): ts.SignatureDeclaration | undefined {
  const declaration = ts.isFunctionLike(node)
    ? node
    : checker.getTypeAtLocation(node).getCallSignatures()[0]?.declaration;
  if (declaration && !ts.isJSDocSignature(declaration) && bodyOf(declaration)) return declaration;
  // An annotation hides the function behind its type.
  const holder = symbolAt(checker, node)?.valueDeclaration;
  const value = holder && (ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder)) && holder.initializer;
  return value && ts.isFunctionLike(value) ? value : undefined;
}

/** A primitive, or a promise or a stream of nothing. */
export function holdsNoObject({ project: { checker } }: Trail, type: ts.Type): boolean {
  const isEmpty = (one: ts.Type): boolean =>
    isReferenceType(one) && checker.getTypeArguments(one).map(presentMembers)[0]?.length === 0;
  return presentMembers(type).every((one) => isPrimitive(one) || isEmpty(one));
}

export function usesOfName({ project }: Trail, name: ts.Node): ts.Node[] {
  if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)) return [];
  const symbol = symbolAt(project.checker, name);
  return (symbol ? project.index.referencesTo(symbol) : []).filter((use) => use !== name);
}
