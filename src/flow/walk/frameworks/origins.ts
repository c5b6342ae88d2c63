import type { Project } from "../../../load/project.ts";
import { ts } from "../../../model/compiler.ts";
import { isDefined } from "../../../model/maps.ts";
import { bodyOf, isAccess, isAssignment, outermost, returnedBy, skipAssertions } from "../../../model/syntax.ts";
import { symbolAt } from "../../../model/types.ts";

/** The nodes from which an expression or a declaration gets its value, or a part of it, one step back. */
export function originsOf(project: Project, node: ts.Node): readonly ts.Node[] {
  if (ts.isIdentifier(node) || isAccess(node)) {
    const declaration = symbolAt(project.checker, node)?.valueDeclaration;
    const own = declaration && project.isOwn(declaration) ? [declaration] : [];
    return isAccess(node) && (own.length === 0 || ts.isTypeElement(own[0]!)) ? [node.expression] : own;
  }
  if (ts.isParameter(node)) return [...writtenTo(project, node), ...givenFor(project, node)];
  if (ts.isVariableDeclaration(node) && ts.isForOfStatement(node.parent.parent)) return [node.parent.parent.expression];
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) return writtenTo(project, node);
  if (ts.isBindingElement(node)) return [node.parent.parent, node.initializer].filter(isDefined);
  if (ts.isPropertyAssignment(node)) return [node.initializer];
  if (ts.isShorthandPropertyAssignment(node)) return [node.name];
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node) || ts.isAwaitExpression(node)) return [node.expression];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isBinaryExpression(node)) return [node.left, node.right];
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
    const callee = project.checker.getResolvedSignature(node)?.declaration;
    return callee && bodyOf(callee) ? returnedBy(callee) : inputsOf(node);
  }
  return ts.isExpression(node) && skipAssertions(node) !== node ? [skipAssertions(node)] : [];
}

/** A library hands on what it is called on or with. A callback is called, not handed on. */
function inputsOf({ expression, arguments: given }: ts.CallExpression | ts.NewExpression): ts.Node[] {
  const data = (given ?? []).filter((one) => !ts.isFunctionLike(one));
  return isAccess(expression) ? [expression.expression, ...data] : data;
}

function referencesTo({ checker, index }: Project, declaration: ts.Node): ts.Node[] {
  const name = ts.getNameOfDeclaration(declaration as ts.Declaration);
  const symbol = name && ts.isIdentifier(name) ? symbolAt(checker, name) : undefined;
  return (symbol ? index.referencesTo(symbol) : []).map((use) =>
    ts.isPropertyAccessExpression(use.parent) && use.parent.name === use ? use.parent : use,
  );
}

/** What a variable starts with, is assigned, or is handed through a method such as `push`. */
function writtenTo(project: Project, declaration: ts.HasExpressionInitializer): ts.Node[] {
  const later = referencesTo(project, declaration).flatMap((use): readonly ts.Node[] => {
    const target = isAccess(use.parent) && use.parent.expression === use ? use.parent : use;
    const { parent } = target;
    if (isAssignment(parent) && parent.left === target) return [parent.right];
    const isAdding = ts.isPropertyAccessExpression(target) && /^(push|unshift|add|set)$/.test(target.name.text);
    return isAdding && ts.isCallExpression(parent) ? parent.arguments : [];
  });
  return [declaration.initializer, ...later].filter(isDefined);
}

function givenFor(project: Project, parameter: ts.ParameterDeclaration): ts.Node[] {
  const owner = parameter.parent;
  const index = owner.parameters.indexOf(parameter);
  const uses = referencesTo(project, ts.isConstructorDeclaration(owner) ? owner.parent : owner);
  return [outermost(owner), ...uses].flatMap((use) => {
    const call = use.parent;
    if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return [];
    if (call.expression !== use) return inputsOf(call).filter((one) => one !== use);
    return (call.arguments ?? []).filter(
      (one, at) => at === index || (at > index ? parameter.dotDotDotToken : ts.isSpreadElement(one)),
    );
  });
}
