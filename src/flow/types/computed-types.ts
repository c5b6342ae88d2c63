// Types that are computed from other types.
import { ts } from "../../model/compiler.ts";
import { isDefined } from "../../model/maps.ts";
import { findAll, keyOf, literalValue, skipTypeParentheses } from "../../model/syntax.ts";
import { symbolAt } from "../../model/types.ts";
import { type Cause, goesOut } from "../graph/causes.ts";
import { FOREIGN, PLAIN, type Shape, type Value, holding } from "../graph/shape.ts";
import { isStandardType } from "../libraries/standard-names.ts";
import { mixed, shapeOfType, valueOfType } from "./annotations.ts";
import { abandon, awaitedShape, join } from "./combine.ts";
import type { TypeContext } from "./context.ts";
import { shapeOfSymbol } from "./declared.ts";
import { elementOf } from "./elements.ts";
import { indexedBy, isKnown, propertyOf } from "./members.ts";
import { abandonParameters, parameterOf, resultOf } from "./signatures.ts";
import { abandonMembers, isTypeMap, namesOwnMembers } from "./type-maps.ts";

const { SyntaxKind: Kind } = ts;

export function asKey(flow: TypeContext, node: ts.TypeNode): Shape {
  const shape = shapeOfType(flow, node);
  flow.graph.force(shape.leaf, { id: "type-operator", node });
  flow.generics.inspect(shape, "top", node);
  return PLAIN;
}

/** A type that is computed in a way that flow does not follow. It is treated as unknown code. */
export function opaque(flow: TypeContext, node: ts.Node, operands: readonly ts.TypeNode[]): Shape {
  if (flow.facts.carries(node)) return FOREIGN;
  const cause: Cause = { id: "type-operator", node };
  const named = ts.isTypeReferenceNode(node) ? symbolAt(flow.checker, node.typeName)?.declarations?.[0] : undefined;
  const isLibrarys = named !== undefined && !isKnown(flow, named);
  for (const operand of operands) {
    const value = valueOfType(flow, operand);
    abandon(flow, value.shape, cause);
    flow.agenda.later(() => flow.escapes.escape(value, isLibrarys ? goesOut(node, cause.id) : cause, "surface"));
  }
  return FOREIGN;
}

/** Unless it takes a type apart with `infer`, a condition only picks one of its branches. */
export function ofConditional(flow: TypeContext, node: ts.ConditionalTypeNode): Shape {
  const { checkType, extendsType, trueType, falseType } = node;
  if (flow.facts.carries(node) || findAll(extendsType, ts.isInferTypeNode).length > 0)
    return opaque(flow, node, [checkType, extendsType, trueType, falseType]);
  for (const operand of [checkType, extendsType])
    abandon(flow, shapeOfType(flow, operand), { id: "type-operator", node });
  return mixed(flow, [shapeOfType(flow, trueType), shapeOfType(flow, falseType)], node);
}

export function ofQuery(flow: TypeContext, node: ts.TypeQueryNode): Shape {
  const found = flow.candidates.memberAt(node.exprName);
  if (found) {
    const leaf = flow.graph.fresh(found.adt);
    flow.graph.force(leaf, { id: "type-operator", node });
    flow.sites.add({ kind: "member-type", node, leaf, member: found.member });
    return { leaf };
  }
  const adt = flow.candidates.objectAt(node.exprName);
  if (adt) flow.sites.add({ kind: "object", node: node.exprName, adt });
  const symbol = adt ? undefined : symbolAt(flow.checker, node.exprName);
  // A function of the project may stand in for a library's generic one, and look at what that only hands on.
  const isLibraryGeneric = (one: ts.Declaration): boolean =>
    !flow.project.isOwn(one) && Boolean(node.typeArguments ?? (ts.isFunctionLike(one) && one.typeParameters));
  if (symbol?.declarations?.some(isLibraryGeneric)) return FOREIGN;
  return symbol ? shapeOfSymbol(flow, symbol) : PLAIN;
}

/** The props of one of the project's function components. */
export function ofComponent(flow: TypeContext, node: ts.Node, written: ts.TypeNode): Shape | undefined {
  const { type, shape } = valueOfType(flow, written);
  const [signature, overload] = type.isUnion() || shape.mode || shape.params ? [] : type.getCallSignatures();
  if (!signature || overload || signature.typeParameters || !isKnown(flow, signature.declaration)) return undefined;
  return mixed(flow, [parameterOf(flow, shape, signature, 0, node)?.shape ?? PLAIN], node);
}

export function ofIndexed(flow: TypeContext, node: ts.IndexedAccessTypeNode): Shape {
  const index = skipTypeParentheses(node.indexType);
  const object = valueOfType(flow, node.objectType);
  const key = ts.isLiteralTypeNode(index) ? literalValue(index.literal) : undefined;
  // A function of the project may stand in for a method of the standard library, and look at what that only hands on.
  const method = key === undefined ? undefined : object.type.getProperty(String(key))?.valueDeclaration;
  if (method && ts.isMethodSignature(method) && flow.facts.carries(method) && flow.project.isOwn(node)) {
    flow.escapes.escape(object, { id: "type-operator", node });
    return FOREIGN;
  }
  if (object.shape.params && isTypeMap(flow, node.objectType)) {
    flow.generics.project(object.shape, node, (map) => flow.agenda.later(() => abandonMembers(flow, map, node)));
    return (asKey(flow, index), { params: object.shape.params });
  }
  if (object.shape.params) {
    if (flow.vouched.isInCarrier(node))
      flow.generics.project(object.shape, node, (map) => flow.agenda.later(() => abandonMembers(flow, map, node)));
    const isNamed = flow.project.isOwn(node) && flow.exposeKeyed(object, flow.checker.getTypeFromTypeNode(index), node);
    return isNamed ? (asKey(flow, index), FOREIGN) : opaque(flow, node, [node.objectType, index]);
  }
  if (key !== undefined) return propertyOf(flow, object, String(key), node).shape;
  if (namesOwnMembers(flow, object, index)) {
    asKey(flow, index);
    return indexedBy(flow, object, flow.checker.getTypeFromTypeNode(index), node);
  }
  return index.kind === Kind.NumberKeyword
    ? elementOf(flow, object, node).shape
    : opaque(flow, node, [node.objectType, index]);
}

export function ofMapped(flow: TypeContext, node: ts.MappedTypeNode): Shape {
  const { typeParameter, type, nameType } = node;
  const operands = [typeParameter.constraint, nameType].filter(isDefined);
  for (const operand of operands) asKey(flow, operand);
  if (!type) return PLAIN;
  const name = typeParameter.name.text;
  if (!nameType && ts.isIndexedAccessTypeNode(type) && type.indexType.getText() === name) {
    flow.shapes.set(type, PLAIN);
    return mixed(flow, [shapeOfType(flow, type.objectType)], node);
  }
  const picksMember = ({ parent }: ts.Identifier): boolean =>
    ts.isIndexedAccessTypeNode(parent.parent) &&
    parent.parent.indexType === parent &&
    (isTypeMap(flow, parent.parent.objectType) ||
      namesOwnMembers(flow, valueOfType(flow, parent.parent.objectType), parent.parent.indexType));
  const usesKey = findAll(type, ts.isIdentifier).some(
    (one) => one.text === name && !picksVariant(flow, one) && !picksMember(one),
  );
  return usesKey ? opaque(flow, node, [type]) : holding("entry", shapeOfType(flow, type));
}

/** In `(shape: Extract<Shape, { kind: K }>) => R`, every key leads to the one slot. */
function picksVariant(flow: TypeContext, key: ts.Identifier): boolean {
  const field = key.parent.parent;
  if (!ts.isPropertySignature(field)) return false;
  const use = field.parent.parent;
  if (!ts.isTypeReferenceNode(use) || !isStandardType(flow.checker, use, "Extract") || !ts.isParameter(use.parent))
    return false;
  const { adt } = shapeOfType(flow, use).leaf ?? {};
  return adt?.kind === "variants" && adt.tag === keyOf(field.name);
}

type Utility = (flow: TypeContext, node: ts.Node, first: ts.TypeNode, second: ts.TypeNode | undefined) => Shape;

const sameFields: Utility = (flow, node, first) => mixed(flow, [shapeOfType(flow, first)], node);
const unchanged: Utility = (flow, _node, first) => shapeOfType(flow, first);
const someCases: Utility = (flow, node, first, second) => {
  const [whole, part] = [shapeOfType(flow, first), second ? shapeOfType(flow, second) : PLAIN];
  const isKept =
    part.mode === "nothing" ||
    (whole.leaf?.adt.kind === "variants" && !part.leaf && second !== undefined && ts.isTypeLiteralNode(second));
  return isKept ? whole : join(flow, [whole, part], node);
};

export const UTILITIES: Record<string, Utility | undefined> = {
  Partial: sameFields,
  Required: sameFields,
  Readonly: sameFields,
  Pick: sameFields,
  Omit: sameFields,
  NonNullable: unchanged,
  NoInfer: unchanged,
  Extract: someCases,
  Exclude: someCases,
  Awaited: (flow, node, first) => awaitedShape(flow, shapeOfType(flow, first), node),
  Record: (flow, _node, first, second) => (
    asKey(flow, first),
    holding("entry", second ? shapeOfType(flow, second) : PLAIN)
  ),
  Parameters(flow, node, first) {
    const callee = valueOfType(flow, first);
    if (callee.shape.mode || callee.shape.isMixed) return opaque(flow, node, [first]);
    const abandonAll = (argument: Value): void => flow.agenda.later(() => abandonParameters(flow, argument, node));
    if (!callee.shape.params) return (abandonAll(callee), PLAIN);
    flow.generics.project(callee.shape, node, abandonAll);
    return { params: callee.shape.params };
  },
  ReturnType(flow, node, first) {
    const callee = valueOfType(flow, first);
    if (callee.shape.params && flow.facts.isPackageCarrier(node)) return mixed(flow, [callee.shape], node);
    const [signature, ...others] = callee.type.getCallSignatures();
    const isSimple = signature && others.length === 0 && !signature.typeParameters && !callee.shape.params;
    return isSimple ? resultOf(flow, callee.shape, signature, node).shape : opaque(flow, node, [first]);
  },
};
