import { ts } from "../../../model/compiler.ts";
import { hasModifier, isFunctionExpression, walk } from "../../../model/syntax.ts";
import { classSymbol, isUntyped } from "../../../model/types.ts";
import { PLAIN } from "../../graph/shape.ts";
import { noteMergedFields } from "../../lies/absence.ts";
import { assign, handToUnknown, test, useAsWire } from "../../rules/connect.ts";
import { relate } from "../../rules/relate.ts";
import { relateMembers } from "../../rules/structure.ts";
import { followThrown } from "../../rules/thrown.ts";
import { exposeUnlisted, readsByKey } from "../../rules/unlisted.ts";
import { instanceShape, valueOfType } from "../../types/annotations.ts";
import { unifyShapes } from "../../types/combine.ts";
import { perRun } from "../../types/context.ts";
import { shapeOfSymbol, valueOfDeclaration } from "../../types/declared.ts";
import { memberOf, objectMembers } from "../../types/members.ts";
import type { WalkContext } from "../context.ts";
import { visitSwitch } from "../expressions/comparisons.ts";
import { destructure } from "../expressions/operators.ts";
import { loopValue } from "./declarations.ts";
import { visitDecorators } from "./decorators.ts";
import { visitFunction, visitReturn } from "./functions.ts";

const visitedBindings = perRun(() => new Set<ts.Node>());

const visited = perRun(() => new Set<ts.Node>());

export function visitStatement(flow: WalkContext, node: ts.Node): void {
  if (visited(flow).has(node)) return;
  visited(flow).add(node);
  if (ts.isEnumDeclaration(node)) return visitEnum(flow, node);
  if (flow.candidates.replaced.has(node) || hasModifier(node, ts.SyntaxKind.DeclareKeyword)) return;

  if (ts.isExpressionStatement(node)) flow.evaluate(node.expression);
  else if (ts.isVariableDeclaration(node)) visitBinding(flow, node);
  else if (ts.isReturnStatement(node)) {
    const owner = ts.findAncestor(node, ts.isFunctionLike);
    if (owner && node.expression) visitReturn(flow, owner, node.expression);
  } else if (ts.isThrowStatement(node)) {
    if (!followThrown(flow, node)) handToUnknown(flow, node.expression);
  } else if (ts.isClassDeclaration(node)) visitClass(flow, node);
  else if (ts.isInterfaceDeclaration(node)) visitHeritage(flow, node);
  else if (ts.isFunctionLike(node)) visitFunction(flow, node);
  else if (ts.isExportAssignment(node)) {
    if (
      !flow.candidates.objectAt(node.expression) &&
      !flow.candidates.types.has(flow.checker.getSymbolAtLocation(node.expression)!)
    )
      flow.shapeOfDeclaration(node);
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
function visitHead(flow: WalkContext, node: ts.Node): void {
  if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) test(flow, node.expression);
  else if (ts.isSwitchStatement(node)) visitSwitch(flow, node);
  else if (ts.isForInStatement(node)) {
    const object = useAsWire(flow, node.expression);
    if (readsByKey(node)) exposeUnlisted(flow, object, node);
    if (ts.isExpression(node.initializer))
      flow.graph.force(flow.evaluate(node.initializer).shape.leaf, { id: "free-text", node });
  } else if (ts.isForOfStatement(node)) {
    useAsWire(flow, node.expression, "throws");
    if (ts.isExpression(node.initializer)) destructure(flow, node.initializer, loopValue(flow, node));
  } else if (ts.isForStatement(node)) {
    if (node.condition) test(flow, node.condition);
    for (const part of [node.initializer, node.incrementor]) if (part && ts.isExpression(part)) flow.evaluate(part);
  }
}

/** A member of an expression takes its slots from the expression's context, so that is walked first. */
export function visitContextOf(flow: WalkContext, node: ts.Node): void {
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
  flow: WalkContext,
  node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.PropertyDeclaration | ts.BindingElement,
): void {
  if (visitedBindings(flow).has(node)) return;
  visitedBindings(flow).add(node);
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
    flow.shapeOfDeclaration(node).params &&
    ts.isAssertionExpression(initializer) &&
    initializer.expression.kind === ts.SyntaxKind.ThisKeyword;
  if (isStandIn) flow.evaluate(initializer.expression);
  else if (initializer && isInferred) {
    flow.shapeOfDeclaration(node);
    flow.evaluate(initializer);
  } else if (initializer) {
    assign(
      flow,
      initializer,
      !ts.isBindingElement(node) && node.type
        ? { type: valueOfType(flow, node.type).type, shape: flow.shapeOfDeclaration(node) }
        : valueOfDeclaration(flow, node),
    );
  }
  for (const element of isPattern ? name.elements : []) {
    if (ts.isOmittedExpression(element)) continue;
    if (element.propertyName && ts.isComputedPropertyName(element.propertyName))
      useAsWire(flow, element.propertyName.expression);
    flow.shapeOfDeclaration(element);
    visitBinding(flow, element);
  }
}

export function visitClass(flow: WalkContext, node: ts.ClassLikeDeclaration): void {
  visitDecorators(flow, node);
  visitHeritage(flow, node);
  noteMergedFields(flow, node);
  for (const member of node.members) {
    visitDecorators(flow, member);
    if (member.name && ts.isComputedPropertyName(member.name)) useAsWire(flow, member.name.expression);
    if (ts.isPropertyDeclaration(member)) visitBinding(flow, member);
    else if (ts.isClassStaticBlockDeclaration(member)) flow.defer(member.body);
    else if (ts.isFunctionLike(member)) flow.defer(member);
    if (ts.isSetAccessor(member)) pairAccessors(flow, member);
  }
}

export function pairAccessors(flow: WalkContext, setter: ts.SetAccessorDeclaration): void {
  const getter = flow.checker.getSymbolAtLocation(setter.name)?.declarations?.find(ts.isGetAccessor);
  const [parameter] = setter.parameters;
  if (!getter || !parameter) return;
  if (!parameter.type && !flow.shapes.has(parameter)) flow.shapes.set(parameter, flow.shapeOfDeclaration(getter));
  unifyShapes(flow, flow.shapeOfDeclaration(getter), flow.shapeOfDeclaration(parameter), setter);
}

/** An override, and an implementation of an interface, share their slots with what they stand in for. */
function visitHeritage(flow: WalkContext, node: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): void {
  for (const clause of node.heritageClauses ?? []) {
    for (const base of clause.types) {
      if (ts.isClassLike(node) && clause.token === ts.SyntaxKind.ExtendsKeyword) flow.evaluate(base.expression);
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

function relateStatics(flow: WalkContext, node: ts.ClassLikeDeclaration, base: ts.ExpressionWithTypeArguments): void {
  for (const member of node.members.filter((one) => hasModifier(one, ts.SyntaxKind.StaticKeyword))) {
    const symbol = member.name && flow.checker.getSymbolAtLocation(member.name);
    const owner = flow.evaluate(base.expression);
    const inherited = symbol && owner.type.getProperty(symbol.name);
    if (symbol && inherited)
      relate(flow, flow.valueAt(member, shapeOfSymbol(flow, symbol)), memberOf(flow, owner, inherited, member), member);
  }
}

/** An enum's initialisers must stay constants, so they are no place for a rewrite. */
function visitEnum(flow: WalkContext, node: ts.EnumDeclaration): void {
  walk(node, (inner) => {
    const adt = flow.candidates.memberAt(inner)?.adt;
    if (adt && adt.roots[0].statement !== node) flow.constantUses.push({ adt, node: inner });
  });
  for (const { initializer } of node.members) {
    const isConstant = !initializer || flow.checker.getConstantValue(initializer.parent as ts.EnumMember) !== undefined;
    if (!isConstant) useAsWire(flow, initializer);
  }
}
