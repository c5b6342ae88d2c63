import { ts } from "../../model/compiler.ts";

const { SyntaxKind: Kind } = ts;

/** The declaration whose annotation is this node, seen through unions and arrays. */
export function slotOf(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  const isWrapper =
    ts.isUnionTypeNode(parent) ||
    ts.isArrayTypeNode(parent) ||
    ts.isParenthesizedTypeNode(parent) ||
    ts.isTypeReferenceNode(parent) ||
    ts.isTupleTypeNode(parent) ||
    ts.isNamedTupleMember(parent) ||
    ts.isOptionalTypeNode(parent);
  if (isWrapper || (ts.isTypeOperatorNode(parent) && parent.operator === Kind.ReadonlyKeyword)) return slotOf(parent);
  const isDeclaration =
    ts.isVariableDeclaration(parent) ||
    ts.isParameter(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isPropertySignature(parent) ||
    ts.isFunctionLike(parent);
  return isDeclaration && parent.type === node ? parent : undefined;
}
