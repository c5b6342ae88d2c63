// Where the compiler turns a typed value into `any` or `unknown` by itself: in a union, or by a guard.
import { ts } from "../../model/compiler.ts";
import { cached, isDefined } from "../../model/maps.ts";
import { type Call, findAll, isAccess, isBinary, isTested, outermost } from "../../model/syntax.ts";
import { isReferenceType, isUntyped, presentMembers } from "../../model/types.ts";
import { type Key, type Shape, type Value, bound } from "../graph/shape.ts";
import type { RuleContext } from "../rules/context.ts";
import { argumentsOf } from "../types/elements.ts";
import { objectMembers } from "../types/members.ts";
import { absorb } from "../types/untyped-unions.ts";

/** A result such as the `Promise<T | R>` of `catch`. `types` are the arguments of the callee's own type parameters. */
export function absorbResult(
  flow: RuleContext,
  node: Call,
  declaration: ts.SignatureDeclaration,
  callee: Shape,
  types: readonly ts.Type[],
): void {
  const unions = parameterUnions(flow, declaration);
  if (unions.length === 0 || isDiscarded(node)) return;
  const receiver =
    ts.isCallExpression(node) && isAccess(node.expression) ? flow.evaluate(node.expression.expression) : undefined;
  const typeOf = new Map<Key, ts.Type | undefined>([
    ...(receiver ? objectMembers(flow, receiver.type) : [])
      .flatMap((type) => argumentsOf(flow, { type, shape: callee }))
      .map(({ key, value }) => [key, value.type] as const),
    ...(declaration.typeParameters ?? []).map((one, index) => [flow.generics.keyOf(one), types[index]] as const),
  ]);
  for (const keys of unions) {
    const values = keys.map((key) => typeOf.get(key) && { type: typeOf.get(key)!, shape: bound(callee, key) });
    absorb(flow, values.filter(isDefined), node);
  }
}

const unionsByDeclaration = new WeakMap<ts.Node, Key[][]>();

/** The type parameters that stand side by side in a union of the declared result. */
function parameterUnions(flow: RuleContext, declaration: ts.SignatureDeclaration): Key[][] {
  const keysIn = (member: ts.TypeNode): Key[] => {
    const symbol = ts.isTypeReferenceNode(member) ? flow.checker.getSymbolAtLocation(member.typeName) : undefined;
    return (symbol?.declarations ?? [])
      .filter(ts.isTypeParameterDeclaration)
      .slice(0, 1)
      .map((one) => flow.generics.keyOf(one));
  };
  return cached(unionsByDeclaration, declaration, () =>
    (declaration.type ? findAll(declaration.type, ts.isUnionTypeNode) : [])
      .map((union) => union.types.flatMap(keysIn))
      .filter((keys) => keys.length > 1),
  );
}

/** `Array.isArray` makes `any[]` of a `readonly Row[]`, and `instanceof Map` makes `Map<any, any>` of a `ReadonlyMap`. */
export function absorbNarrowed(flow: RuleContext, read: ts.Expression, declared: Value): void {
  const name = ts.isPropertyAccessExpression(read) ? read.name : read;
  if (!ts.isIdentifier(name) || !isGuarded(flow, name) || isUntyped(declared.type)) return;
  const partsOf = (type: ts.Type): ts.Type[] =>
    presentMembers(type).flatMap((one) => (one.isIntersection() ? one.types : one));
  const known = partsOf(declared.type);
  const narrowed = flow.typeAt(read);
  for (const open of partsOf(narrowed).filter((one) => !known.includes(one) && isOpen(flow, one))) {
    const { checker } = flow;
    const escapeMatching = (value: Value): void => {
      for (const type of objectMembers(flow, value.type).filter((one) => !presentMembers(narrowed).includes(one))) {
        if (checker.isTypeAssignableTo(type, open) || checker.isTypeAssignableTo(open, type))
          flow.escapes.escape({ type, shape: { bindings: value.shape.bindings } }, { id: "unknown-code", node: read });
      }
    };
    escapeMatching(declared);
    flow.generics.watch(declared.shape, open, escapeMatching);
  }
}

function isOpen(flow: RuleContext, type: ts.Type): boolean {
  if (!isReferenceType(type)) return type.symbol?.name === "Function";
  return argumentsOf(flow, { type, shape: {} }).some(({ value }) => isUntyped(value.type));
}

const guardedNames = new WeakMap<ts.SourceFile, Map<string, boolean>>();

/** Asking for the narrowed type of every read would be slow. */
function isGuarded(flow: RuleContext, name: ts.Identifier): boolean {
  const file = name.getSourceFile();
  const isSubject = (one: ts.Identifier): boolean => {
    const subject = outermost(ts.isPropertyAccessExpression(one.parent) && one.parent.name === one ? one.parent : one);
    const { parent } = subject;
    return (
      ts.isTypeOfExpression(parent) ||
      isBinary(parent, ts.SyntaxKind.InstanceOfKeyword) ||
      (ts.isCallExpression(parent) && parent.arguments[0] === subject && isTested(parent))
    );
  };
  const known = cached(guardedNames, file, () => new Map<string, boolean>());
  return cached(known, name.text, () => flow.project.index.identifiersIn(file, name.text).some(isSubject));
}

function isDiscarded(node: ts.Node): boolean {
  const { parent } = outermost(node);
  return ts.isAwaitExpression(parent)
    ? isDiscarded(parent)
    : ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}
