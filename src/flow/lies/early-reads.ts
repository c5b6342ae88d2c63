import { ts } from "../../model/compiler.ts";
import { closure } from "../../model/maps.ts";
import { accessedKey, bodyOf, isAccess, isBinary, isFunctionExpression, keyOf, walk } from "../../model/syntax.ts";
import { symbolAt } from "../../model/types.ts";
import type { RuleContext } from "../rules/context.ts";

const { SyntaxKind: Kind } = ts;

/** Whether construction may read a field before it sets it: through a method, a base class or a function given `this`. */
export function isReadEarly(flow: RuleContext, field: ts.PropertyDeclaration | ts.ParameterDeclaration): boolean {
  const isField = ts.isPropertyDeclaration(field) || ts.isParameterPropertyDeclaration(field, field.parent);
  const [name, owner] = [keyOf(field.name), ts.findAncestor(field, ts.isClassLike)];
  if (!isField || name === undefined || !owner) return false;

  const lineage = lineageOf(flow, owner);
  const inherited = lineage.slice(1).flatMap((base) => [...initializersOf(base), ...constructorSteps(base)]);
  const isRelated = (other: ts.Node): boolean =>
    ts.isClassLike(other) && (lineage.includes(other) || lineageOf(flow, other).includes(owner));

  let isRead = false;
  closure<ts.Node>([...inherited, ...stepsBefore(field, name, owner)], (step) => {
    const called: ts.Node[] = [];
    walk(step, (node) => {
      isRead ||= isAccess(node) && accessedKey(node) === name && !isAssigned(node);
      if (node.kind === Kind.ThisKeyword || node.kind === Kind.SuperKeyword)
        called.push(...bodiesReachedBy(flow, node, isRelated));
      return !isRead;
    });
    return called;
  });
  return isRead;
}

/** The class and its bases, as far as they are the project's. */
function lineageOf(flow: RuleContext, start: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  return [
    ...closure([start], ({ heritageClauses }) => {
      const base = heritageClauses?.find(({ token }) => token === Kind.ExtendsKeyword)?.types[0];
      const declaration = base && symbolAt(flow.checker, base.expression)?.valueDeclaration;
      return declaration && ts.isClassLike(declaration) && flow.project.isOwn(declaration) ? [declaration] : [];
    }),
  ];
}

/** A function in a field does not run until something calls it. */
function initializersOf({ members }: ts.ClassLikeDeclaration): ts.Expression[] {
  return members
    .filter(ts.isPropertyDeclaration)
    .flatMap(({ initializer }) => (initializer && !isFunctionExpression(initializer) ? [initializer] : []));
}

function constructorSteps({ members }: ts.ClassLikeDeclaration): readonly ts.Statement[] {
  return members.filter(ts.isConstructorDeclaration).find(({ body }) => body)?.body?.statements ?? [];
}

function stepsBefore(
  field: ts.PropertyDeclaration | ts.ParameterDeclaration,
  name: string,
  owner: ts.ClassLikeDeclaration,
): ts.Node[] {
  const initializers = initializersOf(owner);
  if (ts.isParameter(field)) return initializers;
  if (field.initializer) return initializers.filter(({ end }) => end <= field.end);
  const steps = constructorSteps(owner);
  const setting = steps.findIndex(
    (step) =>
      ts.isExpressionStatement(step) &&
      isBinary(step.expression, Kind.EqualsToken) &&
      step.expression.left.getText() === `this.${name}`,
  );
  return [...initializers, ...(setting < 0 ? steps : steps.slice(0, setting + 1))];
}

function isAssigned(node: ts.Node): boolean {
  return isBinary(node.parent, Kind.EqualsToken) && node.parent.left === node;
}

/** What runs because of one `this`: the member that is used on it, or the function that is handed it. */
function bodiesReachedBy(flow: RuleContext, self: ts.Node, isRelated: (owner: ts.Node) => boolean): ts.Node[] {
  const { parent } = self;
  if (ts.isCallOrNewExpression(parent) && parent.expression !== self) {
    const callee = flow.checker.getResolvedSignature(parent)?.declaration;
    const body = callee && bodyOf(callee);
    return body ? [body] : [];
  }
  if (!ts.isPropertyAccessExpression(parent)) return [];
  const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
  const members = ts.isPrivateIdentifier(parent.name)
    ? (flow.checker.getSymbolAtLocation(parent)?.declarations ?? [])
    : flow.project.index
        .identifiersNamed(parent.name.text)
        .map((name) => name.parent)
        .filter((member) => ts.isClassElement(member) && isRelated(member.parent));
  return members
    .filter((member) => isCalled || ts.isAccessor(member))
    .flatMap((member) => bodyOf(ts.isPropertyDeclaration(member) ? (member.initializer ?? member) : member) ?? []);
}
