// Libraries that are handed classes, and an ORM that reaches a field only through the field's mapping.
import { ts } from "../../../model/compiler.ts";
import { isDefined } from "../../../model/maps.ts";
import { isAccess, isSpelledOut, keyOf, returnedBy } from "../../../model/syntax.ts";
import { hasSignatures, isPrimitive, lineageOf, presentMembers, symbolAt } from "../../../model/types.ts";
import { isEnumeration } from "../../graph/graph.ts";
import { FOREIGN, PLAIN, type Value } from "../../graph/shape.ts";
import { versionOf } from "../../libraries/facts.ts";
import { mapsEveryOperand } from "../../libraries/typeorm.ts";
import { noteLoaded, noteRefill } from "../../lies/columns.ts";
import { assign, handToUnknown } from "../../rules/connect.ts";
import { handOut } from "../../rules/other-code.ts";
import { hasOwnFields, relate } from "../../rules/relate.ts";
import { shapeOfType } from "../../types/annotations.ts";
import { abandon } from "../../types/combine.ts";
import { argumentsOf, elementOf } from "../../types/elements.ts";
import { foreignValue, isOwnType, objectMembers } from "../../types/members.ts";
import { parameterOf } from "../../types/signatures.ts";
import type { WalkContext } from "../context.ts";
import { forEachPart } from "../lending.ts";
import type { Handler, Invocation } from "./handler.ts";

/** The classes among the arguments, also in options and behind `() => Class`, stay the project's own. */
export const records: Handler = (flow, node, args) => {
  flow.evaluate(node.expression);
  for (const argument of args) record(flow, argument);
  for (const argument of node.typeArguments ?? [])
    abandon(flow, shapeOfType(flow, argument), { id: "unknown-code", node });
  const isChained = isAccess(node.expression) && flow.typeAt(node) === flow.evaluate(node.expression.expression).type;
  if (isChained) return flow.evaluate((node.expression as ts.AccessExpression).expression).shape;
  const isOwnResult = args.some((argument) => isClass(flow, argument)) || (args.length === 0 && node.typeArguments);
  return isOwnResult ? PLAIN : foreignValue(flow, flow.typeAt(node), node).shape;
};

/** The target is a key. What is stored under it may go anywhere. */
export const keysBy: Handler = (flow, node, args) => {
  const position = flow.checker.getResolvedSignature(node)?.parameters.findIndex(({ name }) => name === "target");
  args.forEach((argument, index) => {
    const { leaf } = index === position ? flow.evaluate(argument).shape : (handToUnknown(flow, argument), PLAIN);
    if (isEnumeration(leaf)) flow.graph.force(leaf, { id: "unknown-code", node });
  });
  return FOREIGN;
};

function isClass(flow: WalkContext, node: ts.Expression): boolean {
  const declaration = ts.isIdentifier(node) ? symbolAt(flow.checker, node)?.valueDeclaration : undefined;
  return declaration !== undefined && ts.isClassDeclaration(declaration) && flow.project.isOwn(declaration);
}

export function record(flow: WalkContext, node: ts.Expression): void {
  // A provider puts another object in the place of a class's instances.
  const isProvider =
    ts.isObjectLiteralExpression(node) && node.properties.some(({ name }) => keyOf(name) === "provide");
  if (isProvider) {
    handToUnknown(flow, node);
    handOut(flow, node);
  } else if (isClass(flow, node)) flow.evaluate(node);
  else if (ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node))
    forEachPart(flow, node, (part) => record(flow, part));
  else if (ts.isArrowFunction(node) && returnedBy(node).every((one) => isClass(flow, one) || isAccess(one)))
    flow.evaluate(node);
  else handToUnknown(flow, node);
}

/** The types of an ORM map the entity's own fields, and so lead to their slots. */
export const stores: Handler = (flow, node, args) => {
  const signature = flow.checker.getResolvedSignature(node);
  noteLoaded(flow, node);
  if (!signature || node.typeArguments) {
    noteRows(flow, node, args, undefined);
    return undefined;
  }
  flow.evaluate(node.expression);
  const entity = entityOf(flow, node, args);
  args.forEach((argument, index) => {
    const type = parameterOf(flow, FOREIGN, signature, index, node)?.type;
    // `save<T extends DeepPartial<Entity>>(row: T)` infers the argument's own type, which says nothing of the entity.
    const isInferred = entity && type && isTypedByItself(signature.declaration?.parameters[index]);
    if (!isInferred) store(flow, argument, type);
    else if (!type.getNumberIndexType()) assign(flow, argument, entity);
    else if (ts.isArrayLiteralExpression(argument) && isSpelledOut(argument))
      forEachPart(flow, argument, (row) => assign(flow, row, entity));
    else relate(flow, elementOf(flow, flow.evaluate(argument), argument), entity, argument);
  });
  noteRows(flow, node, args, entity?.type);
  return PLAIN;
};

/** The rows come first, or right after the class or the name of their entity. */
function noteRows(
  flow: WalkContext,
  node: Invocation,
  args: readonly ts.Expression[],
  entity: ts.Type | undefined,
): void {
  const declaration = flow.checker.getResolvedSignature(node)?.declaration;
  const isMapped = flow.facts.has(declaration, "refills");
  if (!isMapped && !flow.facts.has(declaration, "refillsRaw")) return;
  const isTarget = (one: ts.Expression): boolean =>
    hasSignatures(flow.typeAt(one)) || presentMembers(flow.typeAt(one)).every(isPrimitive);
  const rows = args.find((one) => !isTarget(one));
  if (rows) noteRefill(flow, rows, entity, isMapped);
}

function isTypedByItself(parameter: ts.Node | undefined): boolean {
  if (!parameter || !ts.isParameter(parameter) || !parameter.type) return false;
  const { type, parent } = parameter;
  const name = (ts.isArrayTypeNode(type) ? type.elementType : type).getText();
  return parent.typeParameters?.some((one) => one.name.text === name && one.constraint) ?? false;
}

/** The class that a call names, or else the one that its repository is for. */
function entityOf(flow: WalkContext, node: Invocation, [first]: readonly ts.Expression[]): Value | undefined {
  const receiver = isAccess(node.expression) ? node.expression.expression : undefined;
  const named = [first, receiver].find((one) => one && isClass(flow, one));
  const type = named
    ? flow.checker.getDeclaredTypeOfSymbol(symbolAt(flow.checker, named)!)
    : receiver && entityIn(flow, flow.evaluate(receiver).type.getNonNullableType());
  return type && { type, shape: PLAIN };
}

function entityIn(flow: WalkContext, type: ts.Type): ts.Type | undefined {
  const repository = lineageOf(type).find((one) => !isOwnType(flow, one));
  return repository && argumentsOf(flow, { type: repository, shape: PLAIN })[0]?.value.type;
}

function store(flow: WalkContext, node: ts.Expression, type: ts.Type | undefined): void {
  const types = type ? objectMembers(flow, type) : [];
  const isEntity = (one: ts.Type): boolean =>
    flow.checker.isArrayType(one)
      ? objectMembers(flow, one.getNumberIndexType()!).some(isEntity)
      : isOwnType(flow, one) || hasOwnFields(flow, one);
  const where = types.map((one) => one.getProperty("where")).find(isDefined);
  if (isClass(flow, node)) flow.evaluate(node);
  else if (type && types.some(isEntity) && !presentMembers(flow.typeAt(node)).some(isPrimitive))
    assign(flow, node, { type, shape: PLAIN });
  else if (where && ts.isObjectLiteralExpression(node))
    forEachPart(flow, node, (part) => {
      const isCondition = ts.isObjectLiteralElement(part.parent) && keyOf(part.parent.name) === where.name;
      store(flow, part, isCondition ? flow.checker.getTypeOfSymbol(where) : undefined);
    });
  else handToUnknown(flow, node);
}

/** Whether a condition is written out inside the arguments of a search, so that nothing else can get it. */
function isInSearch(flow: WalkContext, condition: ts.Node): boolean {
  const { parent } = condition;
  if (ts.isCallExpression(parent)) {
    const declaration = flow.checker.getResolvedSignature(parent)?.declaration;
    return flow.facts.has(declaration, "wraps") ? isInSearch(flow, parent) : flow.facts.has(declaration, "finds");
  }
  const holders = [
    ts.isPropertyAssignment,
    ts.isObjectLiteralExpression,
    ts.isArrayLiteralExpression,
    ts.isConditionalExpression,
    ts.isParenthesizedExpression,
    ts.isSpreadAssignment,
  ];
  return holders.some((is) => is(parent)) && isInSearch(flow, parent);
}

/** `In([a, b])` stands where the field's value would. Its operands take the same way, or else are the stored values. */
export const wraps: Handler = (flow, node, [operand, ...rest], expected) => {
  const leaf = expected?.shape.leaf;
  if (!isEnumeration(leaf) || rest.length > 0 || node.typeArguments) return undefined;
  const items = !operand ? [] : ts.isArrayLiteralExpression(operand) ? operand.elements : [operand];
  const declaration = flow.checker.getResolvedSignature(node)?.declaration;
  if (!(declaration && mapsEveryOperand(versionOf(declaration))) && !isInSearch(flow, node)) {
    const isNested = (item: ts.Expression): boolean =>
      ts.isCallExpression(item) && flow.facts.has(flow.checker.getResolvedSignature(item)?.declaration, "wraps");
    for (const item of items)
      if (isNested(item)) flow.evaluate(item, expected);
      else handToUnknown(flow, ts.isSpreadElement(item) ? item.expression : item);
    return { leaf };
  }
  const position = { type: flow.checker.getUnknownType(), shape: { leaf } };
  for (const item of items) {
    const value = flow.evaluate(ts.isSpreadElement(item) ? item.expression : item, position);
    const inner = value.shape.leaf ?? value.shape.bindings?.get("element")?.leaf;
    if (inner) flow.graph.unify(inner, leaf, { id: "shared-container", node });
    else flow.graph.force(leaf, { id: "shared-container", node });
  }
  return { leaf };
};
