// Follows a reply forwards, to see whether anything but its reader ends up with it.
import { ts } from "../../../model/compiler.ts";
import {
  accessedKey,
  isAccess,
  isAssignment,
  isBinary,
  isTested,
  keyOf,
  outermost,
  skipAssertions,
} from "../../../model/syntax.ts";
import { hasSignatures, presentMembers, symbolAt } from "../../../model/types.ts";
import { standardName } from "../standard-names.ts";
import { isUnshared } from "./supplying.ts";
import { type Trail, functionAt, holdsNoObject, once, usesOfName } from "./trail.ts";

const { SyntaxKind: Kind } = ts;

/** Whether a function may keep the reply that it is given. */
export function keepsArgument(trail: Trail, callee: ts.Node, index = 0): boolean {
  const owner = functionAt(trail, callee);
  if (!owner) {
    const type = trail.project.checker.getTypeAtLocation(callee);
    return !holdsNoObject(trail, type) && !trail.facts.has(type.getCallSignatures()[0]?.declaration, "reads");
  }
  trail.entered.set(owner, true);
  const parameter = owner.parameters[index] ?? owner.parameters.find(({ dotDotDotToken }) => dotDotDotToken);
  return parameter !== undefined && isNameKept(trail, parameter.name);
}

function isNameKept(trail: Trail, name: ts.BindingName): boolean {
  if (ts.isIdentifier(name))
    return once(trail.kept, name, false, () => usesOfName(trail, name).some((use) => isKept(trail, use)));
  const owner = trail.project.checker.getTypeAtLocation(name);
  return name.elements.some(
    (one) =>
      ts.isBindingElement(one) &&
      !isAboutReply(trail, owner.getProperty(keyOf(one.propertyName ?? one.name) ?? "")) &&
      isNameKept(trail, one.name),
  );
}

function isAboutReply({ facts }: Trail, member: ts.Symbol | undefined): boolean {
  return facts.has(member?.declarations?.[0], "describesReply");
}

/** Whether an expression's value, which holds a reply or a part of its data, may be kept. */
export function isKept(trail: Trail, node: ts.Node): boolean {
  return once(trail.kept, node, false, () => {
    const { checker } = trail.project;
    const expected = ts.isExpression(node) ? checker.getContextualType(node) : undefined;
    const types = [
      checker.getTypeAtLocation(node),
      ...(expected && !(expected.flags & ts.TypeFlags.Void) ? [expected] : []),
    ];
    return !types.some((type) => holdsNoObject(trail, type)) && !isTested(node) && isKeptByParent(trail, node);
  });
}

function isKeptByParent(trail: Trail, node: ts.Node): boolean {
  const { parent } = node;
  if (isAccess(parent)) return parent.expression === node && isPartKept(trail, parent);
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent))
    return parent.expression !== node && isKeptByCallee(trail, parent, node);
  if (ts.isVariableDeclaration(parent)) return isNameKept(trail, parent.name);
  if (ts.isForOfStatement(parent))
    return (
      !ts.isVariableDeclarationList(parent.initializer) || isNameKept(trail, parent.initializer.declarations[0]!.name)
    );
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent))
    return isResultKept(trail, ts.findAncestor(parent, ts.isFunctionLike)!);
  if (isAssignment(parent))
    return parent.left === node
      ? !isUnshared(trail, parent.right)
      : isStored(trail, parent.left) || isKept(trail, parent);
  if (ts.isObjectLiteralElement(parent)) return isKept(trail, parent.parent);
  if (isBinary(parent, Kind.AmpersandAmpersandToken) && parent.left === node) return false;
  return ts.isExpression(parent) && isKept(trail, parent);
}

function isPartKept(trail: Trail, access: ts.AccessExpression): boolean {
  const { parent } = access;
  if (isAboutReply(trail, symbolAt(trail.project.checker, access))) return false;
  if (!ts.isCallExpression(parent) || parent.expression !== access) return isKept(trail, access);
  return isKeptByMethod(trail, parent, accessedKey(access));
}

/** A method of a promise, a stream or a list shows its contents to callbacks, and gives them back. */
function isKeptByMethod(trail: Trail, call: ts.CallExpression, name: string | undefined): boolean {
  const given = call.arguments.slice(0, name === "catch" ? 0 : name === "then" ? 1 : undefined);
  const keeps = (one: ts.Expression): boolean =>
    name === "pipe" ? isKeptByOperator(trail, one) : isKeptByObserver(trail, one);
  return given.some(keeps) || isKept(trail, call);
}

function isKeptByOperator(trail: Trail, operator: ts.Expression): boolean {
  if (!ts.isCallExpression(operator)) return true;
  const { project, facts } = trail;
  const callee = project.checker.getResolvedSignature(operator)?.declaration;
  if (!callee || project.isOwn(callee) || facts.has(callee, "sharesStream")) return true;
  return !facts.has(callee, "seesFailures") && operator.arguments.some((one) => isKeptByObserver(trail, one));
}

function isKeptByObserver(trail: Trail, observer: ts.Expression): boolean {
  const { checker } = trail.project;
  if (hasSignatures(checker.getTypeAtLocation(observer))) return keepsArgument(trail, observer);
  const expected = checker.getContextualType(observer);
  if (!expected || !presentMembers(expected).some((one) => one.getProperty("next"))) return false;
  const next = ts.isObjectLiteralExpression(observer) && observer.properties.find(({ name }) => keyOf(name) === "next");
  return !next || keepsArgument(trail, ts.isPropertyAssignment(next) ? next.initializer : next);
}

function isKeptByCallee(trail: Trail, call: ts.CallExpression | ts.NewExpression, argument: ts.Node): boolean {
  const { project, facts } = trail;
  const index = call.arguments?.findIndex((one) => one === argument) ?? 0;
  if (functionAt(trail, call.expression)) return keepsArgument(trail, call.expression, index) || isKept(trail, call);
  const callee = project.checker.getResolvedSignature(call)?.declaration;
  const name = standardName(callee);
  if (!callee || name.startsWith("Reflect.") || (/^Object\.(assign|define)/.test(name) && index > 0))
    return !callee || !ts.isObjectLiteralExpression(call.arguments![0]!) || isKept(trail, call);
  if (facts.has(callee, "reads") || facts.has(callee, "clones") || name === "Promise.reject") return false;
  const method = isAccess(call.expression) ? accessedKey(call.expression) : undefined;
  if (method === "pipe" && ts.isCallExpression(call)) return isKeptByMethod(trail, call, method);
  // A method of a container, such as `set` or `next`, puts its argument there.
  const isOfContainer =
    name === "" ? ts.isMethodDeclaration(callee) || ts.isMethodSignature(callee) : name.startsWith(".");
  const handsOn = facts.has(callee, "rewrapsReply") || (facts.carries(callee) && !isOfContainer);
  return !handsOn || isKept(trail, call);
}

/** A callback's result comes out of the call that takes it. The library hands that of an interceptor to one reader. */
function isResultKept(trail: Trail, owner: ts.SignatureDeclaration): boolean {
  const { parent } = outermost(owner);
  if (ts.isCallExpression(parent)) {
    const callee = trail.project.checker.getResolvedSignature(parent)?.declaration;
    return callee !== undefined && trail.facts.carries(callee) && isKept(trail, parent);
  }
  const name = ts.getNameOfDeclaration(owner);
  return (name ? usesOfName(trail, name) : []).some((use) => {
    const callee = ts.isPropertyAccessExpression(use.parent) && use.parent.name === use ? use.parent : use;
    return ts.isCallExpression(callee.parent) && callee.parent.expression === callee && isKept(trail, callee.parent);
  });
}

/** What is written to a variable of this request, or into an object that only it holds, goes where that goes. */
function isStored(trail: Trail, target: ts.Expression): boolean {
  let root = skipAssertions(target);
  while (isAccess(root)) root = skipAssertions(root.expression);
  const holder = ts.isIdentifier(root) ? symbolAt(trail.project.checker, root)?.valueDeclaration : undefined;
  const scope = holder && ts.findAncestor(holder, ts.isFunctionLike);
  const name = holder && ts.getNameOfDeclaration(holder);
  if (!scope || !trail.entered.has(scope) || !name || !ts.isIdentifier(name)) return true;
  return (root !== target && !isUnshared(trail, root)) || isNameKept(trail, name);
}
