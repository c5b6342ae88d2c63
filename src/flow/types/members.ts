import { isKept } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { cached, isDefined } from "../../model/maps.ts";
import { keep } from "../../model/reasons.ts";
import { findAll, isAccess, isUntypedKeyword } from "../../model/syntax.ts";
import {
  isObjectType,
  isPrimitive,
  isReferenceType,
  isUntyped,
  lineageOf,
  literalsOf,
  presentMembers,
} from "../../model/types.ts";
import { comesIn, goesOut } from "../graph/causes.ts";
import {
  type Bindings,
  FOREIGN,
  type Key,
  LazyValue,
  PLAIN,
  type Shape,
  type Value,
  bound,
  holdsForeign,
} from "../graph/shape.ts";
import { isLanguageLibrary } from "../libraries/facts.ts";
import { shapeOfType } from "./annotations.ts";
import { join, substitute } from "./combine.ts";
import type { TypeContext } from "./context.ts";
import { absorb, absorbItems } from "./untyped-unions.ts";

/** Whether flow can read a declaration's slots off its text. */
export function isKnown(flow: TypeContext, declaration: ts.Node | undefined): declaration is ts.Node {
  return (
    declaration !== undefined &&
    declaration.pos >= 0 &&
    (flow.project.isOwn(declaration) || flow.facts.carries(declaration))
  );
}

/** A type that has members: a type parameter stands for its constraint. */
export function apparent(flow: TypeContext, type: ts.Type): ts.Type {
  return isGeneric(type) ? (flow.checker.getBaseConstraintOfType(type) ?? flow.checker.getUnknownType()) : type;
}

const genericUnions = new WeakMap<ts.Type, boolean>();

function isGeneric(type: ts.Type): boolean {
  if (!type.isUnionOrIntersection()) return (type.flags & ts.TypeFlags.Instantiable) !== 0;
  return cached(genericUnions, type, () => type.types.some(isGeneric));
}

const objectsOfUnions = new WeakMap<ts.Type, readonly ts.Type[]>();

export function objectMembers(flow: TypeContext, type: ts.Type): readonly ts.Type[] {
  if (!type.isUnion()) return presentMembers(apparent(flow, type)).filter(isObjectType);
  return cached(objectsOfUnions, type, () => [...new Set(type.types.flatMap((member) => objectMembers(flow, member)))]);
}

/** A value that unknown code made or holds. What it contains is plain from now on. */
export function foreignValue(flow: TypeContext, type: ts.Type, node: ts.Node): Value {
  const value = { type, shape: FOREIGN };
  const isLibraryFunction = ({ declaration }: ts.Signature): boolean =>
    !isKnown(flow, declaration) || isLanguageLibrary(declaration);
  if (!type.getCallSignatures().some(isLibraryFunction)) flow.escapes.escape(value, comesIn(node), "incoming");
  return value;
}

/** A tuple has a slot for each position. Its array methods see them as one. */
function arrayBindings(flow: TypeContext, { bindings }: Shape, node: ts.Node): Bindings | undefined {
  if (!bindings?.has(0)) return bindings;
  const items = [...bindings].filter(([key]) => typeof key === "number" || key === "element").map(([, shape]) => shape);
  return new Map([...bindings, ["element", join(flow, items, node)]]);
}

/** The property `symbol` of an owner of one object type. */
export function memberOf(flow: TypeContext, owner: Value, symbol: ts.Symbol, node: ts.Node): Value {
  const typeOf = (): ts.Type => flow.checker.getTypeOfSymbol(symbol);
  const { mode, bindings } = owner.shape;
  const declarations = symbol.declarations ?? [];
  if (flow.facts.hasSameKeys(owner.type)) return new LazyValue(FOREIGN, typeOf);
  // Reached through its module and not by name, the old object cannot be told from the companion that replaces it.
  const adt = flow.candidates.objects.get(
    symbol.flags & ts.SymbolFlags.Alias ? flow.checker.getAliasedSymbol(symbol) : symbol,
  );
  if (adt && !isKept(adt)) keep(adt, "used-as-object", node);
  if (declarations.length === 0 || (bindings?.has("entry") && isMapped(owner.type))) {
    const index = /^\d+$/.test(symbol.name) ? Number(symbol.name) : -1;
    const key: Key = bindings?.has(index) ? index : index >= 0 && bindings?.has("element") ? "element" : "entry";
    return new LazyValue(symbol.name === "length" && !bindings?.has("entry") ? PLAIN : bound(owner.shape, key), typeOf);
  }
  if (!declarations.every((declaration) => isKnown(flow, declaration))) {
    if (mode === "revived") return new LazyValue(owner.shape, typeOf);
    if (mayReachContents(flow, owner, declarations, node)) flow.escapes.escape(owner, goesOut(node));
    if (
      !declarations.some((declaration) => isKnown(flow, declaration)) ||
      declarations.some((one) => flow.project.isOwn(one))
    ) {
      for (const own of declarations.filter((one) => flow.project.isOwn(one)))
        flow.graph.force(flow.shapeOfDeclaration(own).leaf, { id: "unknown-code", node });
      return foreignValue(flow, typeOf(), node);
    }
  }
  const isStandard = flow.facts.carries(declarations[0]!);
  if (isStandard && (mode === "foreign" || mode === "revived" || mode === "pending"))
    return new LazyValue(owner.shape, typeOf);
  if (isStandard && bindings?.has(1)) absorbItems(flow, owner, node);
  const known = isStandard ? arrayBindings(flow, owner.shape, node) : bindings;
  if (
    symbol.flags & ts.SymbolFlags.Method &&
    declarations.every(ts.isFunctionLike) &&
    !ts.isObjectLiteralExpression(declarations[0]!.parent)
  )
    return new LazyValue({ bindings: known }, typeOf);
  const values = declarations.filter(
    (one) =>
      isKnown(flow, one) &&
      !ts.isModuleDeclaration(one) &&
      !ts.isInterfaceDeclaration(one) &&
      !ts.isTypeAliasDeclaration(one),
  );
  const shapes = values.map((one) => substitute(flow, flow.shapeOfDeclaration(one), known, node));
  if (flow.facts.isPackageCarrier(declarations[0]) && shapes.some(holdsForeign))
    flow.escapes.escape(owner, goesOut(node));
  if (values.length > 1 && isUntyped(typeOf())) {
    const each = values.map((one, index) => ({ type: flow.checker.getTypeAtLocation(one), shape: shapes[index]! }));
    absorb(flow, each, node);
  }
  return new LazyValue(shapes.length === 0 ? PLAIN : join(flow, shapes, node), typeOf);
}

/** A member of a carrier or an emitter, of which nothing is known, can get at all that it holds. */
function mayReachContents(
  { facts }: TypeContext,
  owner: Value,
  [declaration]: readonly ts.Node[],
  node: ts.Node,
): boolean {
  const isCalled = isAccess(node) && ts.isCallExpression(node.parent) && node.parent.expression === node;
  if (!facts.has(declaration, "emitter"))
    return facts.has(declaration, "unknown") || facts.isPackageCarrier(owner.type.symbol?.declarations?.[0]);
  return !(isCalled && (["emits", "listens", "records"] as const).some((fact) => facts.has(declaration, fact)));
}

export function isMapped(type: ts.Type): boolean {
  return (
    (type.flags & ts.TypeFlags.Object) !== 0 && ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0
  );
}

/** `unknown[]` or `Record<string, any>` shows generic code everything. A listed member shows only itself. */
export function isOpenConstraint(constraint: ts.TypeNode): boolean {
  const listsMembers = ts.isTypeLiteralNode(constraint) && constraint.members.every(ts.isPropertySignature);
  return !listsMembers && findAll(constraint, isUntypedKeyword).length > 0;
}

/** A value whose type is a type parameter has the members of its constraint. */
export function throughConstraint(flow: TypeContext, value: Value, node: ts.Node): Shape {
  const constraints = (value.shape.params ?? []).flatMap((key) =>
    typeof key === "object" ? (key.declarations?.find(ts.isTypeParameterDeclaration)?.constraint ?? []) : [],
  );
  if (constraints.length === 0) return value.shape;
  const shapes = constraints.map((constraint) => shapeOfType(flow, constraint));
  // Through an open constraint such as `unknown[]`, generic code can reach whatever the argument holds.
  if (constraints.some(isOpenConstraint)) flow.generics.inspect(value.shape, "deep", node);
  return {
    leaf: shapes[0]?.leaf,
    bindings: new Map([...shapes.flatMap((shape) => [...(shape.bindings ?? [])]), ...(value.shape.bindings ?? [])]),
  };
}

export function propertyOf(flow: TypeContext, owner: Value, name: string, node: ts.Node): Value {
  const shape = throughConstraint(flow, owner, node);
  const types = objectMembers(flow, owner.type);
  const values = types.flatMap((type) => {
    // A private name or a symbol is known by its escaped name.
    const symbol =
      flow.checker.getPropertyOfType(type, name) ??
      (/^__[#@]/.test(name) ? type.getProperties().find(({ escapedName }) => escapedName === name) : undefined);
    return (symbol ? memberOf(flow, { type, shape }, symbol, node) : entryOf(flow, { type, shape }, node)) ?? [];
  });
  const [first] = values;
  if (!first)
    return {
      type: flow.checker.getAnyType(),
      shape: isUntyped(owner.type) || shape.mode === "foreign" ? FOREIGN : PLAIN,
    };
  if (values.length === 1) return first;
  absorb(flow, values, node);

  const joined = join(
    flow,
    values.map((value) => value.shape),
    node,
  );
  // An object as a tag does not narrow its parent.
  if (joined.leaf?.adt.kind !== "variants" && joined.leaf && values.some((value) => value.type !== first.type))
    flow.graph.force(joined.leaf, { id: "union-tag", node });
  const whole = (): ts.Symbol | undefined =>
    flow.checker.getPropertyOfType(apparent(flow, owner.type).getNonNullableType(), name);
  return new LazyValue(joined, () => (whole() ? flow.checker.getTypeOfSymbol(whole()!) : first.type));
}

/** What the index signature of one object type holds. */
export function entryOf(flow: TypeContext, owner: Value, node: ts.Node): Value | undefined {
  const [info] = flow.checker.getIndexInfosOfType(owner.type);
  if (!info) return undefined;
  const { declaration, type } = info;
  if (isUntyped(type)) absorbItems(flow, owner, node);
  if (!declaration)
    return {
      type,
      shape: owner.shape.bindings?.has(0)
        ? bound({ bindings: arrayBindings(flow, owner.shape, node) }, "element")
        : bound(owner.shape, "entry"),
    };
  const { mode } = owner.shape;
  if (mode === "revived" || (isLanguageLibrary(declaration) && (mode === "foreign" || mode === "pending")))
    return { type, shape: owner.shape };
  if (!isKnown(flow, declaration)) return foreignValue(flow, type, node);
  return {
    type,
    shape: substitute(flow, shapeOfType(flow, declaration.type), arrayBindings(flow, owner.shape, node), node),
  };
}

/** What `owner[key]` reads, where only the key's type is known. */
export function indexedBy(flow: TypeContext, owner: Value, key: ts.Type, node: ts.Node): Shape {
  const names = literalsOf(flow.checker, apparent(flow, key));
  if (names?.length && !owner.shape.params) {
    const members = names.map((name) => propertyOf(flow, owner, String(name), node));
    absorb(flow, members, node);
    return join(
      flow,
      members.map((member) => member.shape),
      node,
    );
  }
  if (owner.shape.params && flow.exposeKeyed(owner, key, node)) return FOREIGN;
  if (key.flags & ts.TypeFlags.UniqueESSymbol)
    return propertyOf(flow, owner, String((key as ts.UniqueESSymbolType).escapedName), node).shape;
  const shape = throughConstraint(flow, owner, node);
  // A key that may be any text also reaches the members that are listed beside an index signature.
  const hasListed = (type: ts.Type): boolean =>
    type.getStringIndexType() !== undefined && type.getProperties().length > 0;
  for (const type of objectMembers(flow, owner.type).filter(hasListed)) {
    const entry = entryOf(flow, { type, shape }, node)!;
    for (const symbol of type.getProperties()) flow.relate(memberOf(flow, { type, shape }, symbol, node), entry, node);
  }
  const entries = objectMembers(flow, owner.type).map(
    (type) =>
      entryOf(flow, { type, shape }, node) ??
      (shape.bindings?.has("entry") ? { shape: bound(shape, "entry") } : undefined),
  );
  if (entries.length > 0 && entries.every(isDefined) && !owner.shape.params)
    return join(
      flow,
      entries.map((entry) => entry.shape),
      node,
    );
  if (presentMembers(apparent(flow, owner.type)).every(isPrimitive)) return PLAIN;
  flow.escapes.escape(owner, { id: "unknown-code", node }, "indexed");
  return FOREIGN;
}

export function isOwnType(flow: TypeContext, type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some((part) => isOwnType(flow, part));
  const declarations = type.symbol?.declarations ?? [];
  return declarations.length > 0 && declarations.every((declaration) => flow.project.isOwn(declaration));
}

/** The library's emitter that a type is or extends. */
export function emitterIn(flow: TypeContext, type: ts.Type): ts.TypeReference | undefined {
  const isEmitter = ({ symbol }: ts.Type): boolean =>
    symbol?.declarations?.some((one) => flow.facts.has(one, "emitter")) ?? false;
  return lineageOf(type).filter(isReferenceType).find(isEmitter);
}
