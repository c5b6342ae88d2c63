import { ts } from "../model/compiler.ts";
import { hasModifier, isConst, isFunctionExpression, walk } from "../model/syntax.ts";
import { classSymbol, isUntyped } from "../model/types.ts";
import { noteMergedFields } from "./absence.ts";
import { instanceShape, valueOfType } from "./annotations.ts";
import { abandon, unifyShapes } from "./combine.ts";
import { visitSwitch } from "./comparisons.ts";
import { assign, test, useAsWire } from "./connect.ts";
import { loopValue, shapeOfDeclaration, shapeOfSymbol, valueOfDeclaration } from "./declarations.ts";
import { isOwnType } from "./escape.ts";
import { evaluate, handToUnknown } from "./expressions.ts";
import type { Flow } from "./flow.ts";
import { visitFunction, visitReturn } from "./functions.ts";
import { memberOf, objectMembers } from "./members.ts";
import { destructure } from "./operators.ts";
import { memberAt, objectAt } from "./references.ts";
import { relate } from "./relate.ts";
import { FOREIGN, PLAIN } from "./shape.ts";
import { relateMembers } from "./structure.ts";
import { exposeUnlisted, readsByKey } from "./unlisted.ts";

export function visitStatement(flow: Flow, node: ts.Node): void {
  if (flow.visited.has(node)) return;
  flow.visited.add(node);
  if (ts.isEnumDeclaration(node)) return visitEnum(flow, node);
  if (flow.replaced.has(node) || hasModifier(node, ts.SyntaxKind.DeclareKeyword)) return;

  if (ts.isExpressionStatement(node)) evaluate(flow, node.expression);
  else if (ts.isVariableDeclaration(node)) visitBinding(flow, node);
  else if (ts.isReturnStatement(node)) {
    const owner = ts.findAncestor(node, ts.isFunctionLike);
    if (owner && node.expression) visitReturn(flow, owner, node.expression);
  } else if (ts.isThrowStatement(node)) handToUnknown(flow, node.expression);
  else if (ts.isClassDeclaration(node)) visitClass(flow, node);
  else if (ts.isInterfaceDeclaration(node)) visitHeritage(flow, node);
  else if (ts.isFunctionLike(node)) visitFunction(flow, node);
  else if (ts.isExportAssignment(node)) {
    if (!objectAt(flow, node.expression) && !flow.types.has(flow.checker.getSymbolAtLocation(node.expression)!))
      shapeOfDeclaration(flow, node);
  } else if (
    !ts.isImportDeclaration(node) &&
    !ts.isExportDeclaration(node) &&
    !ts.isTypeAliasDeclaration(node) &&
    !ts.isImportEqualsDeclaration(node)
  ) {
    visitHead(flow, node);
    ts.forEachChild(node, (child) => void (ts.isExpression(child) || ts.isToken(child) || visitStatement(flow, child)));
  }
}

/** The expressions in the head of a compound statement. */
function visitHead(flow: Flow, node: ts.Node): void {
  if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) test(flow, node.expression);
  else if (ts.isSwitchStatement(node)) visitSwitch(flow, node);
  else if (ts.isForInStatement(node)) {
    const object = useAsWire(flow, node.expression);
    if (readsByKey(node)) exposeUnlisted(flow, object, node);
    if (ts.isExpression(node.initializer))
      flow.graph.force(evaluate(flow, node.initializer).shape.leaf, { id: "free-text", node });
  } else if (ts.isForOfStatement(node)) {
    useAsWire(flow, node.expression, "throws");
    if (ts.isExpression(node.initializer)) destructure(flow, node.initializer, loopValue(flow, node));
  } else if (ts.isForStatement(node)) {
    if (node.condition) test(flow, node.condition);
    for (const part of [node.initializer, node.incrementor]) if (part && ts.isExpression(part)) evaluate(flow, part);
  }
}

/** A member of an expression takes its slots from the expression's context, so that is walked first. */
export function visitContextOf(flow: Flow, node: ts.Node): void {
  const isExpressionPart = (one: ts.Node): boolean =>
    isFunctionExpression(one) || ts.isObjectLiteralExpression(one) || ts.isClassExpression(one);
  const expression = ts.findAncestor(node, isExpressionPart);
  if (!expression || flow.values.has(expression)) return;
  const holder = ts.findAncestor(
    expression.parent,
    (one) =>
      ts.isStatement(one) || ts.isVariableDeclaration(one) || ts.isPropertyDeclaration(one) || ts.isFunctionLike(one),
  );
  if (!holder) return;
  visitContextOf(flow, holder);
  if (ts.isPropertyDeclaration(holder)) visitBinding(flow, holder);
  else visitStatement(flow, holder);
}

export function visitBinding(
  flow: Flow,
  node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.PropertyDeclaration | ts.BindingElement,
): void {
  if (flow.bound.has(node)) return;
  flow.bound.add(node);
  const { initializer, name } = node;
  const isInferred =
    !ts.isBindingElement(node) &&
    !node.type &&
    !(ts.isParameter(node) && flow.shapes.has(node) && !(initializer && flow.values.has(initializer)));
  const isPattern = ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name);
  // `context: T = this as any` is used only where the caller gives no `T`.
  const isStandIn =
    initializer &&
    ts.isParameter(node) &&
    node.type &&
    shapeOfDeclaration(flow, node).params &&
    ts.isAssertionExpression(initializer) &&
    initializer.expression.kind === ts.SyntaxKind.ThisKeyword;
  if (isStandIn) evaluate(flow, initializer.expression);
  else if (isTypedComponent(flow, node)) evaluate(flow, initializer!);
  else if (initializer && isInferred) {
    shapeOfDeclaration(flow, node);
    evaluate(flow, initializer);
  } else if (initializer) {
    assign(
      flow,
      initializer,
      !ts.isBindingElement(node) && node.type
        ? { type: valueOfType(flow, node.type).type, shape: shapeOfDeclaration(flow, node) }
        : valueOfDeclaration(flow, node),
    );
  }
  for (const element of isPattern ? name.elements : []) {
    if (ts.isOmittedExpression(element)) continue;
    if (element.propertyName && ts.isComputedPropertyName(element.propertyName))
      useAsWire(flow, element.propertyName.expression);
    shapeOfDeclaration(flow, element);
    visitBinding(flow, element);
  }
}

/**
 * `const Badge: FC<Props> = (props) => <b />` only borrows a type from a library. The library gets hold of the props
 * if it is handed `Badge`, and that is seen where it happens.
 */
function isTypedComponent(flow: Flow, node: ts.Node): boolean {
  if (
    !isConst(node) ||
    !node.type ||
    !node.initializer ||
    !isFunctionExpression(node.initializer) ||
    node.initializer.type
  )
    return false;
  const isComponentType =
    ts.isTypeReferenceNode(node.type) && /(^|\.)(V?FC|(Function)?Component)$/.test(node.type.typeName.getText());
  if (!isComponentType || isOwnType(flow, valueOfType(flow, node.type).type)) return false;
  flow.expectedResults.set(node.initializer, { type: flow.checker.getUnknownType(), shape: FOREIGN });
  return true;
}

export function visitClass(flow: Flow, node: ts.ClassLikeDeclaration): void {
  visitDecorators(flow, node);
  visitHeritage(flow, node);
  noteMergedFields(flow, node);
  for (const member of node.members) {
    visitDecorators(flow, member);
    if (member.name && ts.isComputedPropertyName(member.name)) useAsWire(flow, member.name.expression);
    if (ts.isPropertyDeclaration(member)) visitBinding(flow, member);
    else if (ts.isClassStaticBlockDeclaration(member)) flow.bodies.push(member.body);
    else if (ts.isFunctionLike(member)) flow.bodies.push(member);
    if (ts.isSetAccessor(member)) pairAccessors(flow, member);
  }
}

export function pairAccessors(flow: Flow, setter: ts.SetAccessorDeclaration): void {
  const getter = flow.checker.getSymbolAtLocation(setter.name)?.declarations?.find(ts.isGetAccessor);
  const [parameter] = setter.parameters;
  if (!getter || !parameter) return;
  if (!parameter.type && !flow.shapes.has(parameter)) flow.shapes.set(parameter, shapeOfDeclaration(flow, getter));
  unifyShapes(flow, shapeOfDeclaration(flow, getter), shapeOfDeclaration(flow, parameter), setter);
}

/** An override, and an implementation of an interface, share their slots with what they stand in for. */
function visitHeritage(flow: Flow, node: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): void {
  for (const clause of node.heritageClauses ?? []) {
    for (const base of clause.types) {
      if (ts.isClassLike(node) && clause.token === ts.SyntaxKind.ExtendsKeyword) evaluate(flow, base.expression);
      const symbol = classSymbol(flow.checker, node);
      const source = { type: flow.checker.getDeclaredTypeOfSymbol(symbol), shape: instanceShape(flow, symbol, node) };
      const written = valueOfType(flow, base);
      // A class can extend any expression, such as a parameter or a mixin's result.
      const isComputed = ts.isClassLike(node) && isUntyped(written.type) && source.type.isClassOrInterface();
      const target = isComputed ? { type: source.type.getBaseTypes()?.[0] ?? written.type, shape: PLAIN } : written;
      if (isUntyped(target.type)) flow.escapes.escape(source, { id: "unknown-code", node: base }, "indexed");
      for (const type of objectMembers(flow, target.type)) {
        if (type.getProperties().length > 0) relateMembers(flow, source, { type, shape: target.shape }, base);
      }
      if (ts.isClassLike(node) && clause.token === ts.SyntaxKind.ExtendsKeyword) relateStatics(flow, node, base);
    }
  }
}

function relateStatics(flow: Flow, node: ts.ClassLikeDeclaration, base: ts.ExpressionWithTypeArguments): void {
  for (const member of node.members.filter((one) => hasModifier(one, ts.SyntaxKind.StaticKeyword))) {
    const symbol = member.name && flow.checker.getSymbolAtLocation(member.name);
    const owner = evaluate(flow, base.expression);
    const inherited = symbol && owner.type.getProperty(symbol.name);
    if (symbol && inherited)
      relate(flow, flow.valueAt(member, shapeOfSymbol(flow, symbol)), memberOf(flow, owner, inherited, member), member);
  }
}

/** A decorator is unknown code that gets hold of what it decorates. */
export function visitDecorators(flow: Flow, node: ts.Node): void {
  for (const decorator of (ts.canHaveDecorators(node) && ts.getDecorators(node)) || []) {
    evaluate(flow, decorator.expression);
    const cause = { id: "implicit-call", node: decorator } as const;
    if (ts.isClassLike(node)) {
      const type = flow.checker.getDeclaredTypeOfSymbol(classSymbol(flow.checker, node));
      flow.escapes.escape({ type, shape: PLAIN }, cause);
    } else if (ts.isParameter(node) && ts.isConstructorDeclaration(node.parent))
      abandon(flow, shapeOfDeclaration(flow, node), cause);
    else flow.escapes.escape(flow.valueAt(node, shapeOfDeclaration(flow, node)), cause);
  }
}

/** An enum's initialisers must stay constants, so they are no place for a rewrite. */
function visitEnum(flow: Flow, node: ts.EnumDeclaration): void {
  walk(node, (inner) => {
    const adt = memberAt(flow, inner)?.adt;
    if (adt && adt.roots[0].statement !== node) flow.constantUses.push({ adt, node: inner });
  });
  for (const { initializer } of node.members) {
    const isConstant = !initializer || flow.checker.getConstantValue(initializer.parent as ts.EnumMember) !== undefined;
    if (!isConstant) useAsWire(flow, initializer);
  }
}
