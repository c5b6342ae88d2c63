import { isStrict } from "../load/tsconfigs.ts";
import { ts } from "../model/compiler.ts";
import { accessedKey, isAccess, isReference, isWritten, literalValue, outermost } from "../model/syntax.ts";
import { hasFlag, isUntyped, literalsOf, membersOf, resolveSymbol } from "../model/types.ts";
import { instanceShape } from "./annotations.ts";
import { reviveAt } from "./boundaries.ts";
import { callShape } from "./calls.ts";
import { castShape, satisfiesShape } from "./casts.ts";
import { assign, test, useAsWire } from "./connect.ts";
import { resultShape, shapeOfSymbol } from "./declarations.ts";
import type { Flow } from "./flow.ts";
import { isFresh } from "./freshness.ts";
import { functionShape } from "./functions.ts";
import { absenceOf, Lie, isEnumeration } from "./graph.ts";
import { jsxShape } from "./jsx.ts";
import { arrayShape, objectShape } from "./literals.ts";
import { awaitedOf, elementOf, indexedBy, objectMembers, propertyOf } from "./members.ts";
import { merge } from "./merge.ts";
import { binaryShape, textShape, unaryShape } from "./operators.ts";
import { isStatic, literalShape, objectAt, referenceShape } from "./references.ts";
import { relate } from "./relate.ts";
import { type Shape, type Value, FOREIGN, LazyValue, NOTHING, PLAIN, withLies } from "./shape.ts";
import { visitClass } from "./statements.ts";
const { SyntaxKind: Kind } = ts;

type Form<N extends ts.Node> = (flow: Flow, node: N, expected: Value | undefined) => Shape;
const forms = new Map<ts.SyntaxKind, Form<never>>();
function form<N extends ts.Node>(kinds: N["kind"][], shapeOf: Form<N>): void {
  for (const kind of kinds) forms.set(kind, shapeOf);
}

/** The value of an expression, worked out once. `expected` is the position that it is written for. */
export function evaluate(flow: Flow, node: ts.Expression, expected?: Value): Value {
  const known = flow.values.get(node);
  if (known) return known;
  // An expression that leads back to itself is plain on the way.
  const plain = flow.valueAt(node, PLAIN);
  flow.values.set(node, plain);
  const shapeOf = (forms.get(node.kind) ?? unknownForm) as Form<ts.Node>;
  const shape = shapeOf(flow, node, expected?.shape.mode === "pending" ? undefined : expected);
  const value = shape === PLAIN ? plain : flow.valueAt(node, shape);
  flow.values.set(node, value);
  return value;
}

/** An unknown form gets the wire value of everything in it. */
function unknownForm(flow: Flow, node: ts.Node): Shape {
  ts.forEachChild(node, (child) => {
    if (ts.isExpression(child) && !ts.isIdentifier(child)) handToUnknown(flow, child);
  });
  return PLAIN;
}

export function handToUnknown(flow: Flow, node: ts.Expression): void {
  assign(flow, node, { type: flow.checker.getUnknownType(), shape: FOREIGN });
}

form<ts.NullLiteral>([Kind.NullKeyword], () => NOTHING);
form<ts.OmittedExpression>([Kind.OmittedExpression], () => NOTHING);
form<ts.VoidExpression>([Kind.VoidExpression], (flow, node) => (evaluate(flow, node.expression), NOTHING));
form<ts.DeleteExpression>(
  [Kind.DeleteExpression],
  (flow, node) => (flow.graph.taint(evaluate(flow, node.expression).shape.leaf, Lie.undefined), PLAIN),
);
form<ts.StringLiteralLike | ts.NumericLiteral>(
  [Kind.StringLiteral, Kind.NoSubstitutionTemplateLiteral, Kind.NumericLiteral],
  (...all) => literalShape(...all),
);
form<ts.ParenthesizedExpression>(
  [Kind.ParenthesizedExpression],
  (flow, node, expected) => evaluate(flow, node.expression, expected).shape,
);
form<ts.NonNullExpression>([Kind.NonNullExpression], (flow, node, expected) => {
  const inner = evaluate(flow, node.expression, expected);
  return inner.shape.leaf ? withLies(inner.shape, absenceOf(inner.type)) : inner.shape;
});
form<ts.AssertionExpression>([Kind.AsExpression, Kind.TypeAssertionExpression], (...all) => castShape(...all));
form<ts.SatisfiesExpression>([Kind.SatisfiesExpression], (...all) => satisfiesShape(...all));
form<ts.AwaitExpression>([Kind.AwaitExpression], (flow, node, expected) => {
  const promised =
    expected &&
    new LazyValue({ bindings: new Map([["awaited", expected.shape]]) }, () =>
      flow.checker.getTypeAtLocation(node.expression),
    );
  return awaitedOf(
    flow,
    evaluate(flow, node.expression, ts.isCallOrNewExpression(node.expression) ? promised : undefined),
    node,
  ).shape;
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
    if (isEnumeration(evaluate(flow, expression).shape.leaf) && isComputedType()) useAsWire(flow, expression);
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
form<ts.ExpressionWithTypeArguments>(
  [Kind.ExpressionWithTypeArguments],
  (flow, node) => (handToUnknown(flow, node.expression), FOREIGN),
);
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
    ? instanceShape(flow, flow.checker.getTypeAtLocation(owner.parent).symbol, owner.parent)
    : flow.generics.captured(owner);
});
form<ts.YieldExpression>([Kind.YieldExpression], (flow, node) => {
  const owner = ts.findAncestor(node, ts.isFunctionLike);
  if (!owner || !node.expression) return PLAIN;
  const whole = flow.checker.getSignatureFromDeclaration(owner)!.getReturnType();
  const element = elementOf(flow, { type: whole, shape: resultShape(flow, owner) }, node);
  if (node.asteriskToken) relate(flow, elementOf(flow, evaluate(flow, node.expression), node), element, node);
  else
    assign(
      flow,
      node.expression,
      owner.type ? element : { ...element, type: element.type, shape: PLAIN, inferred: { isWidened: false } },
    );
  return FOREIGN;
});

form<ts.Identifier>([Kind.Identifier], (flow, node) => {
  const reference = flow.referenced.has(node) ? referenceShape(flow, node) : undefined;
  if (reference) return reference;
  const { checker } = flow;
  const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
  const symbol = resolveSymbol(
    checker,
    isShorthand ? checker.getShorthandAssignmentValueSymbol(node.parent) : checker.getSymbolAtLocation(node),
  );
  if (!symbol) return FOREIGN;
  if (node.text === "arguments" && !symbol.valueDeclaration) {
    const owner = ts.findAncestor(node, (one) => ts.isFunctionLike(one) && !ts.isArrowFunction(one));
    if (owner && ts.isFunctionLike(owner))
      for (const parameter of owner.parameters)
        flow.escapes.escape(
          flow.valueAt(parameter, shapeOfSymbol(flow, checker.getSymbolAtLocation(parameter.name) ?? symbol)),
          { id: "unknown-code", node },
        );
  }
  const shape = shapeOfSymbol(flow, symbol);
  if (symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Class))
    flow.knownTypes.set(node, checker.getTypeOfSymbol(symbol));
  return symbol.flags & ts.SymbolFlags.Variable
    ? read(flow, node, shape, () => checker.getTypeOfSymbol(symbol))
    : shape;
});

form<ts.AccessExpression>([Kind.PropertyAccessExpression, Kind.ElementAccessExpression], (flow, node) => {
  const reference = referenceShape(flow, node);
  if (reference) return reference;
  if (ts.isPropertyAccessExpression(node) && isStatic(flow, node)) {
    flow.addSite({ kind: "object", node: node.expression, adt: objectAt(flow, node.expression)! });
    return shapeOfSymbol(flow, resolveSymbol(flow.checker, flow.checker.getSymbolAtLocation(node))!);
  }
  const key = accessedKey(node);
  if (ts.isElementAccessExpression(node) && objectAt(flow, node.expression)?.isNominal && lookUp(flow, node))
    return PLAIN;

  const given = evaluate(flow, node.expression);
  const owner = isEnumeration(given.shape.leaf)
    ? useAsWire(flow, node.expression, node.questionDotToken ? "loose" : "throws", given)
    : given;
  if (key === "constructor") flow.graph.force(owner.shape.leaf, { id: "implicit-call", node });
  if (key === undefined) {
    const index = ts.isElementAccessExpression(node) ? useAsKey(flow, node, owner) : owner;
    return isUntyped(owner.type) ? FOREIGN : withLies(indexedBy(flow, owner, index.type, node), Lie.undefined);
  }
  if (isUntyped(owner.type)) {
    flow.escapes.noteUntypedName(key);
    return FOREIGN;
  }
  if (key === "data" && isFresh(flow, node) && objectMembers(flow, flow.checker.getTypeAtLocation(node)).length > 0)
    return reviveAt(flow, node, flow.valueAt(node, PLAIN));

  const symbol =
    ts.isPropertyAccessExpression(node) &&
    (ts.isPrivateIdentifier(node.name) || (owner.type.symbol?.flags ?? 0) & ts.SymbolFlags.ValueModule)
      ? resolveSymbol(flow.checker, flow.checker.getSymbolAtLocation(node))
      : undefined;
  if (symbol && !key.startsWith("#")) return shapeOfSymbol(flow, symbol);
  const property = propertyOf(flow, owner, symbol ? String(symbol.escapedName) : key, node);
  const isItem =
    ts.isElementAccessExpression(node) ||
    (isEnumeration(property.shape.leaf) && !owner.type.getNonNullableType().getProperty(key));
  return read(flow, node, withLies(property.shape, isItem ? Lie.undefined : Lie.none), () => property.type);
});

/** `table[x]` is narrowed by an earlier test of it, and `table[x.value]` is not. */
function useAsKey(flow: Flow, node: ts.ElementAccessExpression, owner: Value): Value {
  const key = evaluate(flow, node.argumentExpression);
  const { leaf } = key.shape;
  const names =
    isEnumeration(leaf) && !isWritten(node) && isReference(node.argumentExpression)
      ? literalsOf(flow.checker, key.type)
      : undefined;
  if (leaf && names?.length && !isUntyped(owner.type)) {
    const declared = new Set(names.flatMap((name) => membersOf(propertyOf(flow, owner, String(name), node).type)));
    const actual = flow.checker.getTypeAtLocation(node);
    const lost = [...declared].filter((type) => !flow.checker.isTypeAssignableTo(type, actual));
    const isUnchecked =
      flow.project.optionsOf(node.getSourceFile()).noUncheckedIndexedAccess &&
      names.some((name) => !owner.type.getNonNullableType().getProperty(String(name)));
    if (lost.some((type) => !absenceOf(type))) flow.graph.force(leaf, { id: "union-tag", node });
    else if ((lost.length > 0 || isUnchecked) && !absenceOf(actual))
      flow.addSite({ kind: "narrowed-entry", node, leaf });
  }
  return useAsWire(flow, node.argumentExpression, "exact", key);
}

/** `L[x]`: the reverse mapping, or a lookup by a name that is not known here. */
function lookUp(flow: Flow, node: ts.ElementAccessExpression): boolean {
  const adt = objectAt(flow, node.expression)!;
  const key = evaluate(flow, node.argumentExpression);
  const isNumeric = isUntyped(key.type) || hasFlag(key.type, ts.TypeFlags.NumberLike | ts.TypeFlags.Never);
  if (!isNumeric) return false;
  const own = key.shape.leaf?.adt === adt ? key.shape.leaf : undefined;
  if (own) flow.graph.pull(own, 1);
  else useAsWire(flow, node.argumentExpression, "loose", key);
  flow.addSite({ kind: "lookup", node, adt, key: own, keyType: key.type }, own);
  return true;
}

/** Narrowing one of these, if it can happen at all, changes no slot. */
function cannotNarrow(type: ts.Type): boolean {
  const isFunction = ((type.symbol?.flags ?? 0) & (ts.SymbolFlags.Method | ts.SymbolFlags.Function)) !== 0;
  return isFunction || (type.flags & ts.TypeFlags.Boolean) !== 0;
}

/** A read of a variable or a property, which control flow may have narrowed. */
function read(flow: Flow, node: ts.Expression, shape: Shape, declaredType: () => ts.Type): Shape {
  if (isWritten(node)) return shape;
  const declared = declaredType();
  if (cannotNarrow(declared) && !ts.isOptionalChain(node)) flow.knownTypes.set(node, declared);
  if (isEnumeration(shape.leaf)) {
    const actual = flow.checker.getTypeAtLocation(node);
    flow.knownTypes.set(node, actual);
    flow.narrowing.note(node, declared, actual);
    const checksNull = isStrict(flow.project.optionsOf(node.getSourceFile()), "strictNullChecks");
    return withLies({ ...shape, leaf: { ...shape.leaf, isConstant: false } }, checksNull ? Lie.none : Lie.absent);
  }
  if (shape.leaf || shape.params || shape.bindings || !isUntyped(declared) || isEvolving(flow, node)) return shape;
  // A type guard is a cast: it claims a type for a value that nothing has revived.
  const narrowed = flow.valueAt(node, PLAIN);
  if (isUntyped(narrowed.type) || objectMembers(flow, narrowed.type).length === 0) return shape;
  if (isFresh(flow, node) && !isAccess(node.parent)) return reviveAt(flow, node, narrowed);
  flow.escapes.escape(narrowed, { id: "outside-data", node }, "incoming");
  return shape;
}

/** `let x;` and `const xs = []` take their type from what is assigned, so they are plain but hide nothing. */
export function isEvolving(flow: Flow, node: ts.Expression): boolean {
  const declaration = ts.isIdentifier(node) ? flow.checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  if (
    !declaration ||
    !ts.isVariableDeclaration(declaration) ||
    declaration.type ||
    !ts.isVariableStatement(declaration.parent.parent)
  )
    return false;
  const canEvolve = isStrict(flow.project.optionsOf(node.getSourceFile()), "noImplicitAny");
  return canEvolve && /^(null|undefined|\[\s*\]|)$/.test(declaration.initializer?.getText() ?? "");
}
