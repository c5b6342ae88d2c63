import { ts } from "./compiler.ts";
import { compareText } from "./maps.ts";

/** Visits `root` and all below it in source order, without recursion. Return false to skip a node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const stack: ts.Node[] = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    ts.forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) stack.push(child);
  }
}

export function findAll<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  walk(root, (node) => void (test(node) && found.push(node)));
  return found;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (node.modifiers?.some((modifier) => modifier.kind === kind) ?? false);
}

export function isExported(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.ExportKeyword);
}

export function isAmbient(node: ts.Node): boolean {
  const isDeclared = (one: ts.Node): boolean => hasModifier(one, ts.SyntaxKind.DeclareKeyword);
  return node.getSourceFile().isDeclarationFile || ts.findAncestor(node, isDeclared) !== undefined;
}

export function isConst(declaration: ts.Node): declaration is ts.VariableDeclaration {
  return ts.isVariableDeclaration(declaration) && (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
}

export function skipParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? skipParentheses(node.expression) : node;
}

export function skipTypeParentheses(node: ts.TypeNode): ts.TypeNode {
  return ts.isParenthesizedTypeNode(node) ? skipTypeParentheses(node.type) : node;
}

/** The expression that is left when the types are erased. */
export function skipAssertions(node: ts.Expression): ts.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node);
  return isWrapper ? skipAssertions(node.expression) : node;
}

/** The node with the parentheses around it. */
export function outermost(node: ts.Node): ts.Node {
  const { parent } = node;
  return ts.isParenthesizedExpression(parent) || ts.isParenthesizedTypeNode(parent) ? outermost(parent) : node;
}

export function isConstAssertion(node: ts.Node): node is ts.AssertionExpression {
  return ts.isAssertionExpression(node) && ts.isConstTypeReference(node.type);
}

export function isFunctionExpression(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** `x`, `this.x`, `x.y.z`: reading it twice is the same as reading it once. */
export function isReference(node: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node) || ts.isNonNullExpression(node)) return isReference(node.expression);
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

export function isNullish(node: ts.Expression): boolean {
  const inner = skipParentheses(node);
  return (
    inner.kind === ts.SyntaxKind.NullKeyword ||
    ts.isVoidExpression(inner) ||
    (ts.isIdentifier(inner) && inner.text === "undefined")
  );
}

export function isUntypedKeyword(node: ts.Node): node is ts.KeywordTypeNode {
  return node.kind === ts.SyntaxKind.AnyKeyword || node.kind === ts.SyntaxKind.UnknownKeyword;
}

export function isNullishTypeNode(node: ts.TypeNode): boolean {
  const { UndefinedKeyword, VoidKeyword, NeverKeyword, NullKeyword } = ts.SyntaxKind;
  if (ts.isLiteralTypeNode(node)) return node.literal.kind === NullKeyword;
  return node.kind === UndefinedKeyword || node.kind === VoidKeyword || node.kind === NeverKeyword;
}

export function literalValue(node: ts.Node): string | number | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  const isNegated = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken;
  return isNegated && ts.isNumericLiteral(node.operand) ? -Number(node.operand.text) : undefined;
}

/** The text of a property name, unless it is computed. */
export function keyOf(name: ts.Node | undefined): string | undefined {
  return name && (ts.isMemberName(name) || ts.isStringLiteralLike(name) || ts.isNumericLiteral(name))
    ? name.text
    : undefined;
}

export function accessedKey(node: ts.AccessExpression): string | undefined {
  return ts.isPropertyAccessExpression(node) ? node.name.text : literalValue(node.argumentExpression)?.toString();
}

export function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isUpdate(node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

export function isWritten(node: ts.Node): boolean {
  const outer = outermost(node);
  const { parent } = outer;
  if (ts.isAssertionExpression(parent) || ts.isNonNullExpression(parent)) return isWritten(parent);
  return (isAssignment(parent) && parent.left === outer) || isUpdate(parent) || ts.isDeleteExpression(parent);
}

/** Whether an equality operator affirms (`===`) or denies (`!==`); undefined for any other node. */
export function equalitySense(node: ts.Node): boolean | undefined {
  if (!ts.isBinaryExpression(node)) return undefined;
  const { kind } = node.operatorToken;
  if (kind === ts.SyntaxKind.EqualsEqualsEqualsToken || kind === ts.SyntaxKind.EqualsEqualsToken) return true;
  return kind === ts.SyntaxKind.ExclamationEqualsEqualsToken || kind === ts.SyntaxKind.ExclamationEqualsToken
    ? false
    : undefined;
}

export function isEquality(node: ts.Node): node is ts.BinaryExpression {
  return equalitySense(node) !== undefined;
}

export function isBinary(node: ts.Node, ...operators: ts.SyntaxKind[]): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && operators.includes(node.operatorToken.kind);
}

/** The operands of `a op b op c`, left to right. */
export function operandsOf(node: ts.Expression, operator: ts.SyntaxKind): ts.Expression[] {
  const operands: ts.Expression[] = [];
  let rest = node;
  for (let inner = skipParentheses(rest); isBinary(inner, operator); inner = skipParentheses(rest)) {
    operands.push(inner.right);
    rest = inner.left;
  }
  return [rest, ...operands.toReversed()];
}

/** Whether only the truthiness of the expression matters. */
export function isTested(node: ts.Node): boolean {
  const outer = outermost(node);
  const { parent } = outer;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)) return true;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition === outer;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  if (!isBinary(parent, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken)) return false;
  return isTested(parent) || ts.isExpressionStatement(outermost(parent).parent);
}

/** Whether a value goes no further if it is truthy, as the left side of `&&`. */
export function isGuard(node: ts.Node): boolean {
  const whole = outermost(node);
  const { parent } = whole;
  if (!isBinary(parent, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken)) return false;
  return (
    (parent.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken && parent.left === whole) || isGuard(parent)
  );
}

export function bodyOf(node: ts.Node): ts.ConciseBody | undefined {
  return ts.isFunctionLike(node) && "body" in node ? node.body : undefined;
}

/** What a function returns, not counting the functions inside it. */
export function returnedBy(owner: ts.Node): ts.Expression[] {
  const body = bodyOf(owner);
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const returned: ts.Expression[] = [];
  walk(body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) returned.push(node.expression);
    return !ts.isFunctionLike(node) && !ts.isExpressionStatement(node) && !ts.isVariableStatement(node);
  });
  return returned;
}

export function topLevelStatementOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node, (one) => one.parent !== undefined && ts.isSourceFile(one.parent)) ?? node;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** Orders nodes by their file, and then by where they stand. */
export function byPlace(a: ts.Node, b: ts.Node): number {
  return compareText(a.getSourceFile().fileName, b.getSourceFile().fileName) || a.pos - b.pos || a.end - b.end;
}

export function unionParts(node: ts.TypeNode): ts.TypeNode[] {
  const inner = skipTypeParentheses(node);
  return ts.isUnionTypeNode(inner) ? inner.types.flatMap(unionParts) : [inner];
}

/** The dotted name of a callee, such as `JSON.parse`, with `()` for anything that is no name. */
export function dottedName(node: ts.Expression): string {
  const inner = skipAssertions(node);
  if (ts.isPropertyAccessExpression(inner)) return `${dottedName(inner.expression)}.${inner.name.text}`;
  return ts.isIdentifier(inner) ? inner.text : inner.kind === ts.SyntaxKind.ThisKeyword ? "this" : "()";
}

/** An identifier that names a member, and so is no variable or type in scope. */
export function isMemberName(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return parent.right === node;
  if (ts.isBindingElement(parent) || ts.isImportSpecifier(parent)) return parent.propertyName === node;
  const hasMembers =
    ts.isPropertyAccessExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent) ||
    ts.isEnumMember(parent) ||
    ts.isJsxAttribute(parent);
  return hasMembers && parent.name === node;
}

export function usesOwnThis(declaration: ts.Node): boolean {
  const body = ts.isArrowFunction(declaration) ? undefined : bodyOf(declaration);
  let uses = false;
  if (body)
    walk(body, (node) => {
      uses ||= node.kind === ts.SyntaxKind.ThisKeyword;
      return !ts.isClassLike(node) && (!ts.isFunctionLike(node) || ts.isArrowFunction(node));
    });
  return uses;
}

export function isAsync(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AsyncKeyword);
}

export function isGenerator(node: ts.Node): boolean {
  return "asteriskToken" in node && node.asteriskToken !== undefined;
}

export type Call = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

export function argumentNodes(node: Call): readonly ts.Expression[] {
  if (!ts.isTaggedTemplateExpression(node)) return node.arguments ?? [];
  return ts.isTemplateExpression(node.template) ? node.template.templateSpans.map((span) => span.expression) : [];
}

/** An array or an object that is nothing but the values that it lists. */
export function isSpelledOut(node: ts.Node): boolean {
  if (ts.isArrayLiteralExpression(node)) return !node.elements.some(ts.isSpreadElement);
  return (
    ts.isObjectLiteralExpression(node) &&
    node.properties.every((one) => ts.isPropertyAssignment(one) || ts.isShorthandPropertyAssignment(one))
  );
}
