import { ts } from "../../model/compiler.ts";
import { cached, isDefined } from "../../model/maps.ts";
import { isAccess, isConst, isWritten, keyOf } from "../../model/syntax.ts";
import { classSymbol } from "../../model/types.ts";
import type { RuleContext } from "./context.ts";

const finals = new WeakMap<ts.Node, boolean>();

/** Whether the body that is written is the one that runs. */
export function isFinal(flow: RuleContext, owner: ts.SignatureDeclaration | ts.JSDocSignature): boolean {
  if (ts.isFunctionDeclaration(owner) || isConst(owner.parent)) return true;
  const member = ts.isMethodDeclaration(owner) ? owner : owner.parent;
  const name = isMember(member) ? member.name : undefined;
  if (!name || !ts.isMemberName(name)) return false;
  // Whatever can stand in for the object has all of its members.
  const replaces = ({ parent }: ts.Identifier): boolean => {
    if (isAccess(parent)) return isWritten(parent);
    if (parent === member || !isMember(parent)) return false;
    const others = namesBeside(flow, parent);
    return namesBeside(flow, member).every((one) => others.includes(one));
  };
  return cached(finals, member, () => !flow.project.index.identifiersNamed(name.text).some(replaces));
}

function isMember(node: ts.Node): node is ts.ClassElement | ts.ObjectLiteralElement {
  return ts.isClassElement(node) || ts.isObjectLiteralElement(node);
}

function namesBeside({ checker }: RuleContext, member: ts.Node): string[] {
  const { parent } = member;
  if (ts.isObjectLiteralExpression(parent)) {
    const keys = parent.properties.map(({ name }) => keyOf(name));
    if (keys.every(isDefined)) return keys;
  }
  const symbol = ts.isClassLike(parent) ? classSymbol(checker, parent) : undefined;
  const isStatic = (ts.getCombinedModifierFlags(member as ts.Declaration) & ts.ModifierFlags.Static) !== 0;
  const type = !symbol
    ? checker.getTypeAtLocation(parent)
    : isStatic
      ? checker.getTypeOfSymbol(symbol)
      : checker.getDeclaredTypeOfSymbol(symbol);
  return type
    .getProperties()
    .filter(({ flags }) => !(flags & ts.SymbolFlags.Optional))
    .map(({ name }) => name);
}
