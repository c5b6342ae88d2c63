// Where a slot holds null or undefined although its type says otherwise.
import { isStrict } from "../../load/tsconfigs.ts";
import { ts } from "../../model/compiler.ts";
import { contains, isAccess, isBinary, isMemberName, isWritten, literalValue, walk } from "../../model/syntax.ts";
import { classSymbol } from "../../model/types.ts";
import { type Leaf, Lie, absenceOf, isEnumeration } from "../graph/graph.ts";
import type { Shape, Value } from "../graph/shape.ts";
import { isLanguageLibrary } from "../libraries/facts.ts";
import type { RuleContext } from "../rules/context.ts";
import { instanceShape } from "../types/annotations.ts";
import { memberOf, objectMembers } from "../types/members.ts";
import { mindsLies, taint } from "../types/tainting.ts";
import { isReadEarly } from "./early-reads.ts";

export type Holder = ts.VariableDeclaration | ts.ParameterDeclaration | ts.PropertyDeclaration;

/** A variable or a field can be read before it is set, where the compiler does not look. */
export function noteUnset(flow: RuleContext, node: Holder, shape: Shape): void {
  if (!mindsLies(shape) || isLanguageLibrary(node)) return;
  const isUnset = ts.isVariableDeclaration(node)
    ? isUnsetVariable(flow, node)
    : isUncheckedField(flow, node) || (isEnumeration(shape.leaf) && isReadEarly(flow, node));
  if (isUnset) taint(flow, shape, Lie.undefined);
  else if (shape.leaf && isAssignedLater(node)) {
    const assignsIt = (choice: ts.Node): boolean =>
      flow.project.index.identifiersIn(choice, node.name.getText()).some(isWritten);
    for (const choice of switchesWithoutDefault(node.parent.parent.parent).filter(assignsIt))
      noteGap(flow, choice, shape.leaf);
  }
}

/** No constructor has to set the fields that an interface adds to the class of its name. */
export function noteMergedFields(flow: RuleContext, node: ts.ClassLikeDeclaration): void {
  const symbol = classSymbol(flow.checker, node);
  if (!symbol.declarations?.some(ts.isInterfaceDeclaration)) return;
  const self = { type: flow.checker.getDeclaredTypeOfSymbol(symbol), shape: instanceShape(flow, symbol, node) };
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const isConstructed = ({ name, declarations }: ts.Symbol): boolean =>
    declarations?.some((one) => contains(node, one)) ||
    (base !== undefined && flow.checker.getTypeAtLocation(base).getProperty(name) !== undefined);
  for (const field of self.type.getProperties())
    if (!isConstructed(field)) taint(flow, memberOf(flow, self, field, node).shape, Lie.undefined);
}

function isAssignedLater(node: Holder): boolean {
  return ts.isVariableDeclaration(node) && !node.initializer && ts.isVariableStatement(node.parent.parent);
}

function isUnsetVariable(flow: RuleContext, node: ts.VariableDeclaration): boolean {
  const isHoisted = !(ts.getCombinedNodeFlags(node) & ts.NodeFlags.BlockScoped) && !ts.isCatchClause(node.parent);
  if (!isAssignedLater(node) && !isHoisted) return false;
  const owner = ts.findAncestor(node, ts.isFunctionLike);
  if (node.exclamationToken || (!owner && !node.initializer)) return true;
  return flow.project.index
    .identifiersIn(owner ?? node.getSourceFile(), node.name.getText())
    .some((use) => !isMemberName(use) && !isWritten(use) && ts.findAncestor(use, ts.isFunctionLike) !== owner);
}

function isUncheckedField(flow: RuleContext, node: Holder): boolean {
  if (!ts.isPropertyDeclaration(node) || node.initializer) return false;
  return (
    !isStrict(flow.project.optionsOf(node.getSourceFile()), "strictPropertyInitialization") ||
    node.exclamationToken !== undefined ||
    (ts.getCombinedModifierFlags(node) &
      (ts.ModifierFlags.Static | ts.ModifierFlags.Ambient | ts.ModifierFlags.Abstract)) !==
      0
  );
}

/** A function that ends in an exhaustive switch returns undefined for an unknown value. */
export function noteFallingOff(flow: RuleContext, body: ts.Block, result: Value): void {
  const { leaf } = result.shape;
  if (!leaf || absenceOf(result.type)) return;
  for (const choice of switchesWithoutDefault(body)) noteGap(flow, choice, leaf);
}

function switchesWithoutDefault(scope: ts.Node): ts.SwitchStatement[] {
  const found: ts.SwitchStatement[] = [];
  walk(scope, (node) => {
    if (ts.isSwitchStatement(node) && !node.caseBlock.clauses.some(ts.isDefaultClause)) found.push(node);
    return !ts.isFunctionLike(node) && !ts.isExpression(node);
  });
  return found;
}

function noteGap(flow: RuleContext, { expression }: ts.SwitchStatement, unset: Leaf): void {
  flow.agenda.later(() => {
    const subject =
      flow.evaluate(expression).shape.leaf ??
      (isAccess(expression) ? flow.evaluate(expression.expression).shape.leaf : undefined);
    if (subject) flow.graph.gaps.push([subject, unset]);
    else flow.graph.taint(unset, Lie.undefined);
  });
}

/** `{ ...defaults, ...options }`: an optional field that is set to undefined overwrites the default. */
export function noteOverwritten(flow: RuleContext, literal: Value, spread: Value, node: ts.Node): void {
  for (const type of objectMembers(flow, spread.type)) {
    for (const field of type.getProperties()) {
      const result = mayHoldUndefined(flow, field, node) ? literal.type.getProperty(field.name) : undefined;
      if (result && !(result.flags & ts.SymbolFlags.Optional))
        flow.agenda.later(() =>
          taint(flow, memberOf(flow, { type, shape: spread.shape }, field, node).shape, Lie.undefined),
        );
    }
  }
}

function mayHoldUndefined(flow: RuleContext, field: ts.Symbol, node: ts.Node): boolean {
  return (
    (field.flags & ts.SymbolFlags.Optional) !== 0 &&
    !flow.project.optionsOf(node.getSourceFile()).exactOptionalPropertyTypes
  );
}

/** `list.length = 3` leaves holes, and a write through `Partial<T>` can clear a field that `T` requires. */
export function noteCleared(flow: RuleContext, node: ts.BinaryExpression, source: Value, target: Value): void {
  const { left, right } = node;
  if (!ts.isPropertyAccessExpression(left)) return;
  if (left.name.text === "length") {
    const isShorter = literalValue(right) === 0 || isBinary(right, ts.SyntaxKind.MinusToken);
    if (!isShorter) taint(flow, flow.evaluate(left.expression).shape.bindings?.get("element"), Lie.undefined);
  } else if (target.shape.leaf && absenceOf(source.type)) {
    const declaration = flow.checker.getSymbolAtLocation(left)?.declarations?.[0];
    const admitted = declaration ? absenceOf(flow.checker.getTypeAtLocation(declaration)) : Lie.none;
    taint(flow, target.shape, absenceOf(source.type) & ~admitted);
  }
}

/** `new Array(3)` has holes until it is filled. */
export function noteHoles(
  flow: RuleContext,
  node: ts.CallExpression | ts.NewExpression,
  array: Shape | undefined,
): void {
  const { parent } = node;
  if (!array?.bindings?.has("element") || node.arguments?.length !== 1) return;
  const fill = ts.isPropertyAccessExpression(parent) && parent.name.text === "fill" ? parent.parent : undefined;
  const isFilled = fill && ts.isCallExpression(fill) && fill.arguments.length === 1;
  if (!isFilled && flow.typeAt(node.expression).symbol?.name === "ArrayConstructor")
    taint(flow, array.bindings?.get("element"), Lie.undefined);
}
