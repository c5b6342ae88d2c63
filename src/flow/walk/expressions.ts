import { ts } from "../../model/compiler.ts";
import { isAsync, literalValue, outermost } from "../../model/syntax.ts";
import { classSymbol } from "../../model/types.ts";
import { Lie, absenceOf, isEnumeration } from "../graph/graph.ts";
import { FOREIGN, LazyValue, NOTHING, PLAIN, type Shape, type Value } from "../graph/shape.ts";
import { withShortCircuit } from "../lies/missing-values.ts";
import { assign, handToUnknown, test, useAsWire } from "../rules/connect.ts";
import { relate } from "../rules/relate.ts";
import { instanceShape } from "../types/annotations.ts";
import { shapeOfSymbol } from "../types/declared.ts";
import { awaitedOf, elementOf, isThenable } from "../types/elements.ts";
import { mindsLies, withLies, withUncheckedNull } from "../types/tainting.ts";
import { callShape } from "./calls/calls.ts";
import { jsxShape } from "./calls/jsx.ts";
import type { WalkContext } from "./context.ts";
import { arrayShape } from "./expressions/array-literals.ts";
import { castShape, instantiatedShape, satisfiesShape } from "./expressions/casts.ts";
import { merge } from "./expressions/merge.ts";
import { objectShape } from "./expressions/object-literals.ts";
import { binaryShape, textShape, unaryShape } from "./expressions/operators.ts";
import { accessShape, nameShape } from "./expressions/reads.ts";
import { literalShape } from "./expressions/references.ts";
import { functionShape } from "./statements/functions.ts";
import { visitClass } from "./statements/statements.ts";

const { SyntaxKind: Kind } = ts;

type Form<N extends ts.Node> = (flow: WalkContext, node: N, expected: Value | undefined) => Shape;
const forms = new Map<ts.SyntaxKind, Form<never>>();
function form<N extends ts.Node>(kinds: N["kind"][], shapeOf: Form<N>): void {
  for (const kind of kinds) forms.set(kind, shapeOf);
}

/** The value of an expression, worked out once. `expected` is the position that it is written for. */
export function evaluate(flow: WalkContext, node: ts.Expression, expected?: Value): Value {
  const known = flow.values.get(node);
  if (known) return known;
  // An expression that leads back to itself is plain on the way.
  const plain = flow.valueAt(node, PLAIN);
  flow.values.set(node, plain);
  const shapeOf = (forms.get(node.kind) ?? unknownForm) as Form<ts.Node>;
  const given = shapeOf(flow, node, expected?.shape.mode === "pending" ? undefined : expected);
  const shape = ts.isOptionalChain(node) ? withShortCircuit(flow, given, node, Lie.undefined) : given;
  const value = shape === PLAIN ? plain : flow.valueAt(node, shape);
  flow.values.set(node, value);
  return value;
}

/** An unknown form gets the wire value of everything in it. */
function unknownForm(flow: WalkContext, node: ts.Node): Shape {
  ts.forEachChild(node, (child) => {
    if (ts.isExpression(child) && !ts.isIdentifier(child)) handToUnknown(flow, child);
  });
  return PLAIN;
}

form<ts.NullLiteral>([Kind.NullKeyword], () => NOTHING);
form<ts.OmittedExpression>([Kind.OmittedExpression], () => NOTHING);
form<ts.VoidExpression>([Kind.VoidExpression], (flow, node) => (flow.evaluate(node.expression), NOTHING));
form<ts.DeleteExpression>(
  [Kind.DeleteExpression],
  (flow, node) => (flow.graph.taint(flow.evaluate(node.expression).shape.leaf, Lie.undefined), PLAIN),
);
form<ts.StringLiteralLike | ts.NumericLiteral>(
  [Kind.StringLiteral, Kind.NoSubstitutionTemplateLiteral, Kind.NumericLiteral],
  (...all) => literalShape(...all),
);
form<ts.ParenthesizedExpression>([Kind.ParenthesizedExpression], (flow, node, expected) => {
  const { shape } = flow.evaluate(node.expression, expected);
  const known = flow.knownTypes.get(node.expression);
  if (known) flow.knownTypes.set(node, known);
  return shape;
});
form<ts.NonNullExpression>([Kind.NonNullExpression], (flow, node, expected) => {
  const inner = flow.evaluate(node.expression, expected);
  return mindsLies(inner.shape) ? withLies(flow, inner.shape, absenceOf(inner.type)) : inner.shape;
});
form<ts.AssertionExpression>([Kind.AsExpression, Kind.TypeAssertionExpression], (...all) => castShape(...all));
form<ts.SatisfiesExpression>([Kind.SatisfiesExpression], (...all) => satisfiesShape(...all));
form<ts.AwaitExpression>([Kind.AwaitExpression], (flow, node, expected) => {
  const promised =
    expected &&
    new LazyValue({ bindings: new Map([["awaited", expected.shape]]) }, () =>
      flow.checker.getTypeAtLocation(node.expression),
    );
  const promise = flow.evaluate(node.expression, ts.isCallOrNewExpression(node.expression) ? promised : undefined);
  const { shape } = awaitedOf(flow, promise, node);
  return shape.leaf ? withUncheckedNull(flow, shape, node) : shape;
});
form<ts.ConditionalExpression>([Kind.ConditionalExpression], (flow, node, expected) => {
  test(flow, node.condition);
  return merge(flow, [node.whenTrue, node.whenFalse], () => flow.checker.getTypeAtLocation(node), expected, {
    at: node,
  }).shape;
});
form<ts.TypeOfExpression>([Kind.TypeOfExpression], (flow, node) => {
  // Compared with "string" or "number", null and undefined are alike, and `x?.value` still narrows `x`.
  const { parent } = outermost(node);
  const isPrimitiveTest =
    ts.isBinaryExpression(parent) &&
    [parent.left, parent.right].some((side) => /^(string|number)$/.test(String(literalValue(side))));
  useAsWire(flow, node.expression, isPrimitiveTest ? "loose" : "exact");
  return PLAIN;
});
form<ts.TemplateExpression>([Kind.TemplateExpression], (flow, node) => {
  const isComputedType = (): boolean => !(flow.checker.getTypeAtLocation(node).flags & ts.TypeFlags.String);
  for (const { expression } of node.templateSpans) {
    if (isEnumeration(flow.evaluate(expression).shape.leaf) && isComputedType()) useAsWire(flow, expression);
    else textShape(flow, expression);
  }
  return PLAIN;
});
form<ts.PrefixUnaryExpression | ts.PostfixUnaryExpression>(
  [Kind.PrefixUnaryExpression, Kind.PostfixUnaryExpression],
  (...all) => unaryShape(...all),
);
form<ts.BinaryExpression>([Kind.BinaryExpression], (...all) => binaryShape(...all));
form<ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression>(
  [Kind.CallExpression, Kind.NewExpression, Kind.TaggedTemplateExpression],
  (...all) => callShape(...all),
);
form<ts.ObjectLiteralExpression>([Kind.ObjectLiteralExpression], (...all) => objectShape(...all));
form<ts.ArrayLiteralExpression>([Kind.ArrayLiteralExpression], (...all) => arrayShape(...all));
form<ts.ArrowFunction | ts.FunctionExpression>([Kind.ArrowFunction, Kind.FunctionExpression], (...all) =>
  functionShape(...all),
);
form<ts.ClassExpression>(
  [Kind.ClassExpression],
  (flow, node) => (visitClass(flow, node), flow.generics.captured(node)),
);
form<ts.JsxElement | ts.JsxSelfClosingElement | ts.JsxFragment>(
  [Kind.JsxElement, Kind.JsxSelfClosingElement, Kind.JsxFragment],
  (flow, node) => jsxShape(flow, node),
);
form<ts.ExpressionWithTypeArguments>([Kind.ExpressionWithTypeArguments], (flow, node) => instantiatedShape(flow, node));
form<ts.ThisExpression | ts.SuperExpression>([Kind.ThisKeyword, Kind.SuperKeyword], (flow, node) => {
  const owner = ts.findAncestor(
    node,
    (one) => (ts.isFunctionLike(one) && !ts.isArrowFunction(one)) || ts.isClassElement(one),
  );
  const declared =
    owner && ts.isFunctionLike(owner) && owner.parameters[0]?.name.getText() === "this"
      ? flow.checker.getSymbolAtLocation(node)
      : undefined;
  if (declared) return shapeOfSymbol(flow, declared);
  if (!owner) return PLAIN;
  return ts.isClassLike(owner.parent)
    ? instanceShape(flow, classSymbol(flow.checker, owner.parent), owner.parent)
    : flow.generics.captured(owner);
});
form<ts.YieldExpression>([Kind.YieldExpression], (flow, node) => {
  const owner = ts.findAncestor(node, ts.isFunctionLike);
  if (!owner || !node.expression) return PLAIN;
  const whole = flow.checker.getSignatureFromDeclaration(owner)!.getReturnType();
  const element = elementOf(flow, { type: whole, shape: flow.resultShape(owner) }, node);
  if (node.asteriskToken) relate(flow, elementOf(flow, flow.evaluate(node.expression), node), element, node);
  else if (isAsync(owner) && isThenable(flow, flow.checker.getTypeAtLocation(node.expression)))
    relate(flow, awaitedOf(flow, flow.evaluate(node.expression), node), element, node);
  else
    assign(
      flow,
      node.expression,
      owner.type ? element : { type: element.type, shape: PLAIN, inferred: { isWidened: false } },
    );
  return FOREIGN;
});
form<ts.Identifier>([Kind.Identifier], (flow, node) => nameShape(flow, node));
form<ts.AccessExpression>([Kind.PropertyAccessExpression, Kind.ElementAccessExpression], (flow, node) =>
  accessShape(flow, node),
);
