import type { WireValue } from "./adt.ts";
import { ts } from "./compiler.ts";
import { closure } from "./maps.ts";
import { keyOf } from "./syntax.ts";

const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void | ts.TypeFlags.Never;

export function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** The members of a type, without null and undefined. */
export function presentMembers(type: ts.Type): ts.Type[] {
  if (!type.isUnion()) return type.flags & NULLISH ? [] : [type];
  return type.types.filter((member) => !(member.flags & NULLISH));
}

export function hasFlag(type: ts.Type, flags: ts.TypeFlags): boolean {
  return membersOf(type).some((member) => (member.flags & flags) !== 0);
}

export function isUntyped(type: ts.Type): boolean {
  return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

/** Whether a value can be called, with or without `new`. */
export function hasSignatures(type: ts.Type): boolean {
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}

export function isObjectType(type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some(isObjectType) && !type.types.some(isPrimitive);
  return (type.flags & ts.TypeFlags.Object) !== 0;
}

export function isPrimitive(type: ts.Type): boolean {
  const { StringLike, NumberLike, BooleanLike, BigIntLike, ESSymbolLike } = ts.TypeFlags;
  if (type.isIntersection()) return type.types.some(isPrimitive);
  return (type.flags & (StringLike | NumberLike | BooleanLike | BigIntLike | ESSymbolLike)) !== 0;
}

export function isReferenceType(type: ts.Type): type is ts.TypeReference {
  return (
    (type.flags & ts.TypeFlags.Object) !== 0 && ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference) !== 0
  );
}

export function isClassInstance(type: ts.Type): boolean {
  return type.isIntersection() ? type.types.some(isClassInstance) : isDeclaredAs(type, ts.SymbolFlags.Class);
}

export function isDeclaredAs(type: ts.Type, flags: ts.SymbolFlags): boolean {
  return ((type.symbol?.flags ?? 0) & flags) !== 0;
}

/** A class or an interface. */
export function isNamedType(type: ts.Type): boolean {
  return isDeclaredAs(type, ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
}

export function literalOf(checker: ts.TypeChecker, type: ts.Type): WireValue | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  return type.flags & ts.TypeFlags.BooleanLiteral ? checker.typeToString(type) === "true" : undefined;
}

/** The values of a type that is a union of literals, null and undefined aside. */
export function literalsOf(checker: ts.TypeChecker, type: ts.Type): WireValue[] | undefined {
  const values = presentMembers(type).map((member) => literalOf(checker, member));
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** The symbol that a name finally stands for: through imports, re-exports and `const { X } = await import()`. */
export function resolveSymbol(checker: ts.TypeChecker, symbol: ts.Symbol | undefined): ts.Symbol | undefined {
  if (!symbol) return undefined;
  if (symbol.flags & ts.SymbolFlags.Alias) return checker.getAliasedSymbol(symbol);
  const element = symbol.valueDeclaration;
  if (element && ts.isBindingElement(element) && ts.isObjectBindingPattern(element.parent) && !element.dotDotDotToken) {
    const source = checker.getTypeAtLocation(element.parent);
    const key = keyOf(element.propertyName ?? element.name);
    if (key && isDeclaredAs(source, ts.SymbolFlags.ValueModule)) {
      return resolveSymbol(checker, source.getProperty(key)) ?? symbol;
    }
  }
  return checker.getExportSymbolOfSymbol(symbol);
}

/** The symbol of a class or an interface. A class expression has no name, and a mixin's type has no symbol. */
export function classSymbol(
  checker: ts.TypeChecker,
  node: ts.ClassLikeDeclaration | ts.InterfaceDeclaration,
): ts.Symbol {
  const keyword = (): ts.Node => node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword)!;
  return checker.getSymbolAtLocation(node.name ?? keyword())!;
}

export function symbolAt(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const { parent } = node;
  const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === node;
  return resolveSymbol(
    checker,
    isShorthand ? checker.getShorthandAssignmentValueSymbol(parent) : checker.getSymbolAtLocation(node),
  );
}

/** A type and all that it extends, the nearest first. Each base has the type arguments that its heritage clause gives. */
export function lineageOf(type: ts.Type): ts.Type[] {
  const basesOf = (one: ts.Type): ts.Type[] => {
    const declared = isReferenceType(one) ? one.target : one;
    return declared.isClassOrInterface() ? (declared.getBaseTypes() ?? []) : [];
  };
  return [...closure([type], basesOf)];
}
