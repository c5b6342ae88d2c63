// A key that is built in steps is more than its first literal says.
import { ts } from "../../../model/compiler.ts";
import { cached } from "../../../model/maps.ts";
import { accessedKey, isAccess, isWritten } from "../../../model/syntax.ts";
import { isPrimitive, presentMembers } from "../../../model/types.ts";
import { standardName } from "../../libraries/standard-names.ts";
import { type TypeContext, perRun } from "../../types/context.ts";

const CHANGES_LIST = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/;

const changed = perRun(() => new Map<ts.Node, boolean>());

/** Whether the object that a variable or a parameter holds is changed through it, or through a name that it is given. */
export function isChangedInside(flow: TypeContext, declaration: ts.Node): boolean {
  if (!ts.isVariableDeclaration(declaration) && !ts.isParameter(declaration) && !ts.isBindingElement(declaration))
    return false;
  return cached(changed(flow), declaration, () => {
    changed(flow).set(declaration, false);
    const symbol = flow.checker.getSymbolAtLocation(declaration.name);
    if (!symbol || !isObject(flow, declaration.name)) return false;
    return flow.project.index.referencesTo(symbol).some((use) => use !== declaration.name && changes(flow, use));
  });
}

function isObject({ checker }: TypeContext, node: ts.Node): boolean {
  return !presentMembers(checker.getTypeAtLocation(node)).every(isPrimitive);
}

function changes(flow: TypeContext, use: ts.Node): boolean {
  const { parent } = use;
  if (isAccess(parent) && parent.expression === use)
    return (
      isWritten(parent) ||
      CHANGES_LIST.test(accessedKey(parent) ?? "") ||
      (isObject(flow, parent) && changes(flow, parent))
    );
  if (ts.isVariableDeclaration(parent)) return isChangedInside(flow, parent);
  if (ts.isCallExpression(parent)) {
    const index = parent.arguments.findIndex((one) => one === use);
    const callee = index < 0 ? undefined : flow.checker.getResolvedSignature(parent)?.declaration;
    if (standardName(callee) === "Object.assign") return index === 0;
    const parameter = callee?.parameters[index];
    return parameter !== undefined && flow.project.isOwn(parameter) && isChangedInside(flow, parameter);
  }
  const isSame =
    ts.isParenthesizedExpression(parent) ||
    ts.isAssertionExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isPropertyAccessExpression(parent);
  return isSame && changes(flow, parent);
}
