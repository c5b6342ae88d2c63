// Variables, properties and elements, as expressions.
import { isStrict } from "../../../load/tsconfigs.ts";
import { ts } from "../../../model/compiler.ts";
import { accessedKey, isAccess, isReference, isWritten } from "../../../model/syntax.ts";
import {
  hasFlag,
  isDeclaredAs,
  isObjectType,
  isUntyped,
  literalsOf,
  membersOf,
  presentMembers,
  resolveSymbol,
} from "../../../model/types.ts";
import { Lie, absenceOf, isEnumeration } from "../../graph/graph.ts";
import { FOREIGN, PLAIN, type Shape, type Value, withoutLeaf } from "../../graph/shape.ts";
import { absorbNarrowed } from "../../lies/absorption.ts";
import { noteDispatch, noteRecursion, noteUndeclaredCall } from "../../lies/dispatch.ts";
import { staleAbsence } from "../../lies/missing-values.ts";
import { noteWrite } from "../../lies/retagging.ts";
import { reviveAt } from "../../rules/boundaries.ts";
import { exposeMember } from "../../rules/claims.ts";
import { useAsWire } from "../../rules/connect.ts";
import { isFresh } from "../../rules/freshness.ts";
import { ruledOutAt } from "../../rules/presence.ts";
import { isCaughtInstance } from "../../rules/thrown.ts";
import { shapeOfSymbol } from "../../types/declared.ts";
import { apparent, indexedBy, objectMembers, propertyOf } from "../../types/members.ts";
import { isLoneSetter, mindsAbsence, withLies, withUncheckedNull } from "../../types/tainting.ts";
import type { WalkContext } from "../context.ts";
import { isStatic, referenceShape } from "./references.ts";

export function nameShape(flow: WalkContext, node: ts.Identifier): Shape {
  const reference = flow.candidates.referenced.has(node) ? referenceShape(flow, node) : undefined;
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
}

export function accessShape(flow: WalkContext, node: ts.AccessExpression): Shape {
  const reference = referenceShape(flow, node);
  if (reference) return reference;
  if (ts.isPropertyAccessExpression(node) && isStatic(flow, node)) {
    flow.sites.add({ kind: "object", node: node.expression, adt: flow.candidates.objectAt(node.expression)! });
    return shapeOfSymbol(flow, resolveSymbol(flow.checker, flow.checker.getSymbolAtLocation(node))!);
  }
  const key = accessedKey(node);
  if (ts.isElementAccessExpression(node) && flow.candidates.objectAt(node.expression)?.isNominal && lookUp(flow, node))
    return PLAIN;

  const given = flow.evaluate(node.expression);
  if (isWritten(node)) noteWrite(flow, node);
  if (ts.isElementAccessExpression(node)) lookUpIndirectly(flow, node, given.type.getNonNullableType());
  const owner = asOwner(flow, node, given);
  if (key === "constructor") flow.graph.force(owner.shape.leaf, { id: "implicit-call", node });
  if (key === undefined) {
    if (ts.isElementAccessExpression(node)) for (const note of [noteDispatch, noteRecursion]) note(flow, node);
    const index = ts.isElementAccessExpression(node) ? useAsKey(flow, node, owner) : owner;
    return isUntyped(owner.type) ? FOREIGN : withLies(flow, indexedBy(flow, owner, index.type, node), Lie.undefined);
  }
  if (isUntyped(owner.type)) {
    flow.escapes.untypedCalls.noteName(key);
    return FOREIGN;
  }
  noteUndeclaredCall(flow, node, apparent(flow, owner.type), key);
  if (key === "data" && isFresh(flow, node) && objectMembers(flow, flow.checker.getTypeAtLocation(node)).length > 0)
    return reviveAt(flow, node, flow.valueAt(node, PLAIN));

  const symbol =
    ts.isPropertyAccessExpression(node) &&
    (ts.isPrivateIdentifier(node.name) || isDeclaredAs(owner.type, ts.SymbolFlags.ValueModule))
      ? resolveSymbol(flow.checker, flow.checker.getSymbolAtLocation(node))
      : undefined;
  if (symbol && !key.startsWith("#")) return shapeOfSymbol(flow, symbol);
  const property = propertyOf(flow, owner, symbol ? String(symbol.escapedName) : key, node);
  // Behind a type error that is ignored, the member may well be there.
  if (
    property.shape === PLAIN &&
    property.type.flags & ts.TypeFlags.Any &&
    !apparent(flow, owner.type).getNonNullableType().getProperty(key)
  )
    exposeMember(flow, owner, key, node);
  const { shape } = property;
  const mayLack =
    ts.isElementAccessExpression(node) || (mindsAbsence(shape) && !isReadable(flow, node, owner.type, key));
  return read(flow, node, withLies(flow, shape, mayLack ? Lie.undefined : Lie.none), () => property.type);
}

/** A member of a case is one of its plain value. Only `toString()` is the same on both. */
function asOwner(flow: WalkContext, node: ts.AccessExpression, given: Value): Value {
  const { leaf, params } = given.shape;
  if (!isEnumeration(leaf)) return given;
  const { parent } = node;
  const isCalled = ts.isCallExpression(parent) && parent.expression === node && parent.arguments.length === 0;
  if (isCalled && accessedKey(node) === "toString" && leaf.adt.kind !== "flags" && !params) return withoutLeaf(given);
  return useAsWire(flow, node.expression, node.questionDotToken ? "loose" : "throws", given);
}

/** An entry of an index signature may be missing. */
function isReadable(flow: WalkContext, node: ts.Node, owner: ts.Type, key: string): boolean {
  const member = apparent(flow, owner).getNonNullableType().getProperty(key);
  return member !== undefined && (!isLoneSetter(member) || isWritten(node));
}

/** `table[x]` is narrowed by an earlier test of it, and `table[x.value]` is not. */
function useAsKey(flow: WalkContext, node: ts.ElementAccessExpression, owner: Value): Value {
  const key = flow.evaluate(node.argumentExpression);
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
      flow.sites.add({ kind: "narrowed-entry", node, leaf });
  }
  return useAsWire(flow, node.argumentExpression, "exact", key);
}

/** `L[x]`: the reverse mapping, or a lookup by a name that is not known here. */
function lookUp(flow: WalkContext, node: ts.ElementAccessExpression): boolean {
  const adt = flow.candidates.objectAt(node.expression)!;
  const key = flow.evaluate(node.argumentExpression);
  if (!isNumeric(flow, key.type)) return false;
  const own = key.shape.leaf?.adt === adt ? key.shape.leaf : undefined;
  if (own) flow.graph.pull(own, 1);
  else useAsWire(flow, node.argumentExpression, "loose", key);
  flow.sites.add({ kind: "lookup", node, adt, key: own, keyType: apparent(flow, key.type) }, own);
  return true;
}

/** The reverse mapping of an enum's object that a variable or a property holds. */
function lookUpIndirectly(flow: WalkContext, node: ts.ElementAccessExpression, owner: ts.Type): void {
  const adt = isObjectType(owner) ? flow.candidates.objects.get(owner.symbol) : undefined;
  if (adt?.isNominal && owner.getNumberIndexType() && isNumeric(flow, flow.evaluate(node.argumentExpression).type))
    flow.sites.add({ kind: "indirect-lookup", node: node.expression, adt });
}

function isNumeric(flow: WalkContext, key: ts.Type): boolean {
  const type = apparent(flow, key);
  const isNumber = (one: ts.Type): boolean => flow.checker.isTypeAssignableTo(one, flow.checker.getNumberType());
  return isUntyped(key) || hasFlag(type, ts.TypeFlags.Never) || presentMembers(type).some(isNumber);
}

/** Narrowing one of these, if it can happen at all, changes no slot. */
function cannotNarrow(type: ts.Type): boolean {
  return (
    isDeclaredAs(type, ts.SymbolFlags.Method | ts.SymbolFlags.Function) || (type.flags & ts.TypeFlags.Boolean) !== 0
  );
}

/** A read of a variable or a property, which control flow may have narrowed. */
function read(flow: WalkContext, node: ts.Expression, shape: Shape, declaredType: () => ts.Type): Shape {
  if (isWritten(node)) return shape;
  const declared = declaredType();
  if (cannotNarrow(declared) && !ts.isOptionalChain(node)) flow.knownTypes.set(node, declared);
  if (isEnumeration(shape.leaf)) {
    const actual = flow.checker.getTypeAtLocation(node);
    flow.knownTypes.set(node, actual);
    flow.narrowing.note(node, declared, actual);
    const own = withUncheckedNull(
      flow,
      { ...shape, leaf: { ...shape.leaf, isConstant: false, ruledOut: ruledOutAt(flow, node) } },
      node,
    );
    return withLies(flow, own, staleAbsence(flow, node, declared, actual));
  }
  if (!cannotNarrow(declared)) absorbNarrowed(flow, node, { type: declared, shape });
  if (shape.leaf || shape.params || shape.bindings || !isUntyped(declared) || isEvolving(flow, node)) return shape;
  // A type guard is a cast: it claims a type for a value that nothing has revived.
  const narrowed = flow.valueAt(node, PLAIN);
  if (isUntyped(narrowed.type) || objectMembers(flow, narrowed.type).length === 0) return shape;
  if (isCaughtInstance(flow, node)) return shape;
  if (isFresh(flow, node) && !isAccess(node.parent)) return reviveAt(flow, node, narrowed);
  flow.escapes.escape(narrowed, { id: "outside-data", node }, "incoming");
  return shape;
}

/** `let x;` and `const xs = []` take their type from what is assigned, so they are plain but hide nothing. */
export function isEvolving(flow: WalkContext, node: ts.Expression): boolean {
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
