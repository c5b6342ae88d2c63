import type { Adt, AdtCase } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { isNullishTypeNode, unionParts } from "../../model/syntax.ts";
import { isPrimitive, isUntyped, presentMembers, symbolAt } from "../../model/types.ts";
import { goesOut } from "../graph/causes.ts";
import { Cost } from "../graph/costs.ts";
import type { Leaf } from "../graph/graph.ts";
import {
  FOREIGN,
  type Key,
  LazyValue,
  NOTHING,
  PLAIN,
  type Shape,
  type Value,
  holding,
  isBare,
  withShape,
} from "../graph/shape.ts";
import { isLanguageLibrary } from "../libraries/facts.ts";
import { isStandardType } from "../libraries/standard-names.ts";
import { abandon, join, joinBindings, substitute } from "./combine.ts";
import {
  UTILITIES,
  asKey,
  ofComponent,
  ofConditional,
  ofIndexed,
  ofMapped,
  ofQuery,
  opaque,
} from "./computed-types.ts";
import { type TypeContext, perRun } from "./context.ts";
import { ofDeepType } from "./deep-types.ts";
import { keyFor } from "./generics.ts";
import { isKnown, isOpenConstraint, propertyOf } from "./members.ts";
import { slotOf } from "./slot-declarations.ts";

const instanceShapes = perRun(() => new Map<ts.Node, Shape>());

const { SyntaxKind: Kind } = ts;
const UNFINISHED: Shape = {};

export function valueOfType(flow: TypeContext, node: ts.TypeNode): Value {
  return new LazyValue(shapeOfType(flow, node), () => flow.checker.getTypeFromTypeNode(node));
}

/** Memoises a shape that may depend on itself. A recursive one cannot hold slots of its own, so they go wire. */
export function settleShape(flow: TypeContext, store: Map<ts.Node, Shape>, node: ts.Node, compute: () => Shape): Shape {
  const known = store.get(node);
  if (known === UNFINISHED) store.set(node, PLAIN);
  if (known) return known === UNFINISHED ? PLAIN : known;
  store.set(node, UNFINISHED);
  let shape = FOREIGN;
  flow.agenda.at(node, () => (shape = compute()));
  if (store.get(node) === PLAIN) abandon(flow, shape, { id: "type-operator", node });
  store.set(node, shape);
  return shape;
}

export function shapeOfType(flow: TypeContext, node: ts.TypeNode): Shape {
  return settleShape(flow, flow.shapes, node, () => {
    const implied = flow.candidates.impliedMentions.get(node);
    if (implied) return { leaf: mention(flow, node, implied, implied.cases) };
    return isNullishTypeNode(node) ? NOTHING : computeShape(flow, node);
  });
}

function computeShape(flow: TypeContext, node: ts.TypeNode): Shape {
  if (ts.isTypeReferenceNode(node)) return ofReference(flow, node, node.typeName);
  if (ts.isExpressionWithTypeArguments(node)) return ofReference(flow, node, node.expression);
  if (ts.isImportTypeNode(node))
    return node.qualifier && !node.isTypeOf ? ofReference(flow, node, node.qualifier) : PLAIN;
  if (
    ts.isParenthesizedTypeNode(node) ||
    ts.isOptionalTypeNode(node) ||
    ts.isRestTypeNode(node) ||
    ts.isNamedTupleMember(node)
  )
    return shapeOfType(flow, node.type);
  if (ts.isArrayTypeNode(node)) return holding("element", shapeOfType(flow, node.elementType));
  if (ts.isTupleTypeNode(node)) return ofTuple(flow, node);
  if (ts.isUnionTypeNode(node)) return ofUnion(flow, node);
  if (ts.isIntersectionTypeNode(node))
    return mixed(
      flow,
      node.types.map((part) => shapeOfType(flow, part)),
      node,
    );
  if (ts.isTypeLiteralNode(node) || ts.isFunctionTypeNode(node) || ts.isConstructorTypeNode(node))
    return flow.generics.captured(node);
  if (ts.isTypeOperatorNode(node))
    return node.operator === Kind.KeyOfKeyword ? asKey(flow, node.type) : shapeOfType(flow, node.type);
  if (ts.isTypeQueryNode(node)) return ofQuery(flow, node);
  if (ts.isIndexedAccessTypeNode(node)) return ofIndexed(flow, node);
  if (ts.isMappedTypeNode(node)) return ofMapped(flow, node);
  if (ts.isConditionalTypeNode(node)) return ofConditional(flow, node);
  if (ts.isThisTypeNode(node))
    return flow.generics.captured(
      ts.findAncestor(node, (one) => ts.isClassElement(one) || ts.isTypeElement(one)) ?? node,
    );
  if (ts.isTemplateLiteralTypeNode(node)) for (const span of node.templateSpans) asKey(flow, span.type);
  return PLAIN;
}

function mention(flow: TypeContext, node: ts.TypeNode, adt: Adt, cases: AdtCase[]): Leaf {
  const leaf = flow.graph.fresh(adt);
  const slot = slotOf(node);
  const isField = slot !== undefined && (ts.isPropertySignature(slot) || ts.isPropertyDeclaration(slot));
  const isTag = isField && adt.kind !== "variants" && cases.length === 1 && unionParts(slot.type!).includes(node);
  const { parent } = node;
  const isKey =
    ts.isTypeReferenceNode(parent) &&
    parent.typeArguments?.[0] === node &&
    isStandardType(flow.checker, parent, "Record");
  const owner = ts.findAncestor(parent, (one) => !ts.isUnionTypeNode(one) && !ts.isParenthesizedTypeNode(one))!;
  leaf.slot.isAnnotated = !ts.isAssertionExpression(owner);
  flow.graph.pull(leaf, leaf.slot.isAnnotated ? Cost.light + (slot && !isKey ? Cost.gain : 0) : 1);
  if (isTag) flow.graph.force(leaf, { id: "union-tag", node });
  flow.sites.add({ kind: "mention", node, leaf, cases, isSlot: slot !== undefined && !isTag && !isKey }, leaf);
  return leaf;
}

/** A variant that its own union lists is part of the declaration, not a use. */
function isListed(flow: TypeContext, node: ts.Node, adt: Adt): boolean {
  const alias = ts.findAncestor(node.parent, (one) => !ts.isUnionTypeNode(one) && !ts.isParenthesizedTypeNode(one));
  return (
    alias !== undefined &&
    ts.isTypeAliasDeclaration(alias) &&
    flow.candidates.types.get(symbolAt(flow.checker, alias.name)!)?.adt === adt
  );
}

function ofReference(flow: TypeContext, node: ts.NodeWithTypeArguments, name: ts.Node): Shape {
  const symbol = symbolAt(flow.checker, name);
  const given = node.typeArguments ?? [];
  const declaration = symbol?.declarations?.find(
    (one) => ts.isClassLike(one) || ts.isInterfaceDeclaration(one) || ts.isTypeAliasDeclaration(one),
  );
  if (symbol && symbol.flags & ts.SymbolFlags.TypeParameter) return { params: [keyFor(symbol)] };
  const { adt, cases } = (symbol && flow.candidates.types.get(symbol)) ?? {};
  if (adt && cases && adt.kind !== "variants") return { leaf: mention(flow, node, adt, cases) };
  if (!symbol || !declaration) return given.length > 0 ? opaque(flow, node, given) : PLAIN;

  const isStandard = isLanguageLibrary(declaration);
  const utility = isStandard && ts.isTypeAliasDeclaration(declaration) ? UTILITIES[symbol.name] : undefined;
  if (utility && given[0]) return utility(flow, node, given[0], given[1]);
  if (given[0] && flow.facts.has(declaration, "sameAsArgument"))
    return mixed(flow, [shapeOfType(flow, given[0])], node);
  if (flow.facts.has(declaration, "sameKeys")) return PLAIN;
  const props = given[0] && flow.facts.has(declaration, "propsOf") && ofComponent(flow, node, given[0]);
  if (props) return props;
  if (given[0] && flow.facts.has(declaration, "unwraps")) {
    const { params } = shapeOfType(flow, given[0]);
    if (params && !flow.project.isOwn(node)) return { params, unwrapped: params };
  }
  if (!isKnown(flow, declaration)) return ofLibraryType(flow, node, declaration);
  const deep = ts.isTypeAliasDeclaration(declaration) ? ofDeepType(flow, node, declaration) : undefined;
  if (deep) return deep;
  if (isStandard && ts.isTypeAliasDeclaration(declaration) && given.length > 0 && !ts.isUnionTypeNode(declaration.type))
    return opaque(flow, node, given);

  const shape = substitute(
    flow,
    instanceShape(flow, symbol, declaration),
    bindArguments(flow, declaration, given, node),
    node,
  );
  if (!adt || !cases || isListed(flow, node, adt)) return shape;
  const leaf = mention(flow, node, adt, cases);
  if (ts.isExpressionWithTypeArguments(node)) flow.graph.force(leaf, { id: "type-operator", node });
  return { leaf, bindings: shape.bindings };
}

function ofLibraryType(flow: TypeContext, node: ts.NodeWithTypeArguments, declaration: ts.Declaration): Shape {
  const given = node.typeArguments ?? [];
  // A carrier that names such a type hands its contents to it.
  if (flow.facts.isPackageCarrier(node)) return given.some((one) => !isBare(shapeOfType(flow, one))) ? FOREIGN : PLAIN;
  if (given.length === 0) return PLAIN;
  // `ComponentProps<"div">` is computed from nothing of the project's.
  if (
    given.every((one) => ts.isLiteralTypeNode(one) || (ts.isTypeQueryNode(one) && shapeOfType(flow, one) === FOREIGN))
  )
    return PLAIN;
  if (ts.isTypeAliasDeclaration(declaration) && !isObjectAlias(flow, node)) return opaque(flow, node, given);
  // An emitter or a base class hands out the members of its type argument, without that type ever being read.
  const isEmitter = ["emit", "addEventListener"].some((name) =>
    flow.checker.getTypeFromTypeNode(node).getProperty(name),
  );
  for (const argument of given) {
    const cause = goesOut(argument);
    const value = valueOfType(flow, argument);
    // An answer for this type has it read as a carrier, so that it never comes here. Any other answer leaves this as it is.
    abandon(flow, value.shape, flow.vouched.carriesAt(argument, "out") ? { id: cause.id, node: argument } : cause);
    if (flow.facts.has(declaration, "emitter")) flow.generics.inspect(value.shape, "deep", argument);
    else if (isEmitter || ts.isExpressionWithTypeArguments(node)) flow.escapes.escape(value, cause, "surface");
  }
  return PLAIN;
}

/** A library's alias for an interface, such as `FC<Props>`, computes nothing from its arguments. */
function isObjectAlias(flow: TypeContext, node: ts.TypeNode): boolean {
  return (
    ((flow.checker.getTypeFromTypeNode(node).symbol?.flags ?? 0) &
      (ts.SymbolFlags.Interface | ts.SymbolFlags.Class)) !==
    0
  );
}

type Generic = ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

function bindArguments(
  flow: TypeContext,
  declaration: Generic,
  given: readonly ts.TypeNode[],
  node: ts.Node,
): Map<Key, Shape> {
  const bindings = new Map<Key, Shape>();
  declaration.typeParameters?.forEach((parameter, index) => {
    const argument = given[index] ?? parameter.default;
    if (!argument) return;
    const written = valueOfType(flow, argument);
    const value = given[index] ? written : withShape(written, substitute(flow, written.shape, bindings, node));
    bindings.set(flow.generics.keyOf(parameter), value.shape);
    instantiateVouched(flow, parameter, value, node);
    if (flow.project.isOwn(parameter)) instantiate(flow, parameter, value, bindings, node);
    else if (parameter.constraint && !flow.facts.isPackageCarrier(node))
      flow.graph.force(value.shape.leaf, { id: "type-operator", node });
  });
  return bindings;
}

/** Records a type argument. Generic code sees it through its constraint, so the two must agree. */
export function instantiate(
  flow: TypeContext,
  parameter: ts.TypeParameterDeclaration,
  value: Value,
  bindings: Map<Key, Shape>,
  node: ts.Node,
): void {
  flow.generics.instantiate(flow.generics.keyOf(parameter), value);
  const { constraint } = parameter;
  if (!constraint) return;
  flow.agenda.later(() => {
    const limit = valueOfType(flow, constraint);
    const isOpen =
      limit.type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive) ||
      /^\{\s*\}/.test(constraint.getText()) ||
      isOpenConstraint(constraint);
    if (limit.shape.mode === "foreign") flow.escapes.escape(value, { id: "type-operator", node }, "incoming");
    else if (!isOpen) flow.relate(value, withShape(limit, substitute(flow, limit.shape, bindings, node)), node);
    else if (value.shape.leaf?.adt.kind !== "variants" && !isUntyped(limit.type))
      flow.graph.force(value.shape.leaf, { id: "inspected-generic", node });
  });
}

/** Whatever the user says of a library, the fields that its constraint lists have the types that it gives them. */
export function instantiateVouched(
  flow: TypeContext,
  parameter: ts.TypeParameterDeclaration,
  value: Value,
  node: ts.Node,
): void {
  if (!flow.vouched.isInCarrier(parameter)) return;
  flow.generics.instantiate(flow.generics.keyOf(parameter), value);
  const limit = parameter.constraint && flow.checker.getTypeFromTypeNode(parameter.constraint);
  const isPlainField = (field: ts.Symbol): boolean =>
    value.type.getProperty(field.name) !== undefined &&
    presentMembers(flow.checker.getTypeOfSymbol(field)).some(isPrimitive);
  for (const { name } of limit?.getProperties().filter(isPlainField) ?? [])
    flow.agenda.later(() => abandon(flow, propertyOf(flow, value, name, node).shape, { id: "unknown-code", node }));
}

/** The shape of a named type in terms of its own type parameters, with what it inherits. */
export function instanceShape(flow: TypeContext, symbol: ts.Symbol, declaration: Generic): Shape {
  if (ts.isTypeAliasDeclaration(declaration)) return shapeOfType(flow, declaration.type);
  return settleShape(flow, instanceShapes(flow), declaration, () => {
    const own = (declaration.typeParameters ?? [])
      .map((parameter) => flow.generics.keyOf(parameter))
      .map((key): [Key, Shape] => [key, { params: [key] }]);
    const parts =
      flow.project.isOwn(declaration) || flow.facts.isPackageCarrier(declaration)
        ? (symbol.declarations ?? []).filter((one) => ts.isClassLike(one) || ts.isInterfaceDeclaration(one))
        : [];
    const bases = parts.flatMap((part) =>
      (part.heritageClauses ?? [])
        .filter((clause) => clause.token === Kind.ExtendsKeyword)
        .flatMap((clause) => clause.types),
    );
    const inherited = bases.flatMap((base) => [...(shapeOfType(flow, base).bindings ?? [])]);
    const all = [...(flow.generics.captured(declaration).bindings ?? []), ...inherited, ...own];
    return all.length > 0 ? { bindings: new Map(all) } : PLAIN;
  });
}

function ofUnion(flow: TypeContext, node: ts.UnionTypeNode): Shape {
  const shapes = node.types.map((part) => shapeOfType(flow, part));
  if (!flow.facts.carries(node)) return join(flow, shapes, node);
  if (!isLanguageLibrary(node) && shapes.some(({ mode }) => mode === "foreign")) return FOREIGN;
  // The library's `T | PromiseLike<T>` and `T | ConcatArray<T>` take a case as it is.
  const params = shapes.flatMap((shape) => shape.params ?? []);
  const present = shapes.filter((shape) => shape.mode !== "nothing");
  return present.length === 1
    ? present[0]!
    : {
        params: params.length > 0 ? params : undefined,
        unwrapped: shapes.flatMap((shape) => shape.unwrapped ?? []),
        bindings: joinBindings(flow, shapes, node),
      };
}

/** Keeps what is inside the shapes, but no leaf at the top. */
export function mixed(flow: TypeContext, shapes: Shape[], node: ts.Node): Shape {
  return join(flow, [...shapes, { isMixed: true }], node);
}

function ofTuple(flow: TypeContext, node: ts.TupleTypeNode): Shape {
  const shapes = node.elements.map((element) => shapeOfType(flow, element));
  const isRest = (element: ts.TypeNode): boolean =>
    ts.isRestTypeNode(element) || (ts.isNamedTupleMember(element) && element.dotDotDotToken !== undefined);
  if (!node.elements.some(isRest)) return { bindings: new Map(shapes.map((shape, index) => [index, shape])) };
  if (shapes.some((shape, index) => isRest(node.elements[index]!) && !shape.bindings?.has("element")))
    return opaque(flow, node, node.elements);
  return holding(
    "element",
    join(
      flow,
      shapes.map((shape, index) => (isRest(node.elements[index]!) ? shape.bindings!.get("element")! : shape)),
      node,
    ),
  );
}
