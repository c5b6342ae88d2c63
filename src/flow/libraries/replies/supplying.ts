// Follows an interceptor's answer backwards, to see whether it was made for this request alone.
import { ts } from "../../../model/compiler.ts";
import { accessedKey, isAccess, isAssignment, keyOf, returnedBy, skipAssertions } from "../../../model/syntax.ts";
import { hasSignatures, symbolAt } from "../../../model/types.ts";
import { standardName } from "../standard-names.ts";
import { type Trail, functionAt, holdsNoObject, once, usesOfName } from "./trail.ts";

export function returnsUnshared(trail: Trail, callee: ts.Node, areArgumentsUnshared = true): boolean {
  const owner = functionAt(trail, callee);
  if (!owner) {
    const type = trail.project.checker.getTypeAtLocation(callee);
    const results = type.getCallSignatures().map((one) => one.getReturnType());
    return (results.length > 0 ? results : [type]).every((one) => holdsNoObject(trail, one));
  }
  // What was found for arguments that nothing else holds does not go for others.
  if (!areArgumentsUnshared && trail.entered.get(owner) && returnedBy(owner).some((one) => trail.unshared.has(one)))
    return false;
  trail.entered.set(owner, areArgumentsUnshared);
  return returnedBy(owner).every((one) => isUnshared(trail, one));
}

/** Whether a value came with this request or was made for it, so that no other has it. */
export function isUnshared(trail: Trail, node: ts.Node): boolean {
  return once(trail.unshared, node, true, () => {
    const all = (nodes: readonly ts.Node[]): boolean => nodes.every((one) => isUnshared(trail, one));
    if (ts.isExpression(node) && skipAssertions(node) !== node) return all([skipAssertions(node)]);
    if (ts.isObjectLiteralExpression(node)) return all(node.properties.filter((one) => !isAboutReply(trail, one)));
    if (ts.isSpreadAssignment(node) || ts.isSpreadElement(node)) return all([node.expression]);
    if (ts.isPropertyAssignment(node)) return all([node.initializer]);
    if (ts.isShorthandPropertyAssignment(node)) return all([node.name]);
    if (ts.isFunctionLike(node) || holdsNoObject(trail, trail.project.checker.getTypeAtLocation(node)))
      return !ts.isArrayLiteralExpression(node) || all(node.elements);
    if (ts.isIdentifier(node))
      return isVariableUnshared(trail, symbolAt(trail.project.checker, node)?.valueDeclaration);
    if (isAccess(node) || ts.isAwaitExpression(node)) return all([node.expression]);
    if (ts.isArrayLiteralExpression(node)) return all(node.elements);
    if (ts.isConditionalExpression(node)) return all([node.whenTrue, node.whenFalse]);
    if (ts.isBinaryExpression(node)) return all([node.left, node.right]);
    return (ts.isCallExpression(node) || ts.isNewExpression(node)) && isResultUnshared(trail, node);
  });
}

function isAboutReply({ project, facts }: Trail, property: ts.ObjectLiteralElementLike): boolean {
  const { checker } = project;
  const expected = ts.isObjectLiteralExpression(property.parent)
    ? checker.getContextualType(property.parent)
    : undefined;
  const member = expected && checker.getAwaitedType(expected)?.getProperty(keyOf(property.name) ?? "");
  return facts.has(member?.declarations?.[0], "describesReply");
}

function isVariableUnshared(trail: Trail, declaration: ts.Declaration | undefined): boolean {
  if (!declaration || !trail.project.isOwn(declaration)) return declaration !== undefined;
  const areArgumentsUnshared = trail.entered.get(ts.findAncestor(declaration.parent, ts.isFunctionLike) ?? declaration);
  if (areArgumentsUnshared === undefined) return false;
  const holder = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  if (ts.isParameter(holder)) return areArgumentsUnshared;
  if (!ts.isVariableDeclaration(holder)) return false;
  const loop = holder.parent.parent;
  const later = usesOfName(trail, holder.name).flatMap((use) =>
    isAssignment(use.parent) && use.parent.left === use ? use.parent.right : [],
  );
  const first = ts.isForOfStatement(loop) ? loop.expression : holder.initializer;
  return [...(first ? [first] : []), ...later].every((one) => isUnshared(trail, one));
}

function isResultUnshared(trail: Trail, call: ts.CallExpression | ts.NewExpression): boolean {
  const { project, facts } = trail;
  const given = call.arguments ?? [];
  if (functionAt(trail, call.expression))
    return returnsUnshared(
      trail,
      call.expression,
      given.every((one) => isUnshared(trail, one)),
    );
  const callee = project.checker.getResolvedSignature(call)?.declaration;
  const name = standardName(callee);
  const isNew = (["fresh", "freshStream", "forwards"] as const).some((fact) => facts.has(callee, fact));
  if (isNew || name === "Promise.reject") return true;
  if (name === "Promise" && given[0]) return resolvesUnshared(trail, given[0]);
  const source = isUnshared(trail, isAccess(call.expression) ? call.expression.expression : call.expression);
  if (isAccess(call.expression) && accessedKey(call.expression) === "pipe")
    return given.reduce(
      (before, operator) => ts.isCallExpression(operator) && isStepUnshared(trail, operator, before),
      source,
    );
  return isStepUnshared(trail, call, source);
}

/** What a library makes of a source and of its arguments. `then` and `switchMap` put their callback's result in its place. */
function isStepUnshared(trail: Trail, call: ts.CallExpression | ts.NewExpression, source: boolean): boolean {
  const { project, facts } = trail;
  const { checker } = project;
  const callee = checker.getResolvedSignature(call)?.declaration;
  if (callee && project.isOwn(callee)) return false;
  if (checker.getTypeAtLocation(call).symbol?.declarations?.some((one) => facts.has(one, "passesOn"))) return source;
  const replaces = standardName(callee) === ".then" || facts.has(callee, "replacesValues");
  const isCallback = (one: ts.Node): boolean => hasSignatures(checker.getTypeAtLocation(one));
  const given = call.arguments ?? [];
  const inputs = given.every((one) => isCallback(one) || isUnshared(trail, one));
  return (source || replaces) && inputs && given.filter(isCallback).every((one) => returnsUnshared(trail, one, source));
}

/** `new Promise((resolve) => ...)`, as when a request waits for a token and is then sent again. */
function resolvesUnshared(trail: Trail, executor: ts.Node): boolean {
  const owner = functionAt(trail, executor);
  const resolve = owner?.parameters[0]?.name;
  if (!owner || !resolve) return owner !== undefined;
  trail.entered.set(owner, true);
  return usesOfName(trail, resolve).every(
    ({ parent }) => ts.isCallExpression(parent) && parent.arguments.every((one) => isUnshared(trail, one)),
  );
}
