// Two object types that are related member by member.
import { ts } from "../../model/compiler.ts";
import { isUntypedKeyword } from "../../model/syntax.ts";
import {
  isClassInstance,
  isDeclaredAs,
  isNamedType,
  isReferenceType,
  isUntyped,
  lineageOf,
} from "../../model/types.ts";
import { goesOut } from "../graph/causes.ts";
import { Lie } from "../graph/graph.ts";
import { PLAIN, type Shape, type Value, isBare } from "../graph/shape.ts";
import { unifyShapes } from "../types/combine.ts";
import { argumentsOf } from "../types/elements.ts";
import { entryOf, isKnown, isOwnType, memberOf } from "../types/members.ts";
import { isLoneSetter, taint } from "../types/tainting.ts";
import { relateSignatures } from "./callables.ts";
import { claimField, noteDowncast } from "./claims.ts";
import type { RuleContext } from "./context.ts";
import { relate } from "./relate.ts";
import { exposeUnlisted } from "./unlisted.ts";

export function relateMembers(flow: RuleContext, source: Value, target: Value, node: ts.Node, depth = 0): void {
  const [from, to] = [source.type, target.type];
  const signatures = [ts.SignatureKind.Call, ts.SignatureKind.Construct].map((kind) =>
    [from, to].map((type) => flow.checker.getSignaturesOfType(type, kind)),
  );
  const properties = to.getProperties();
  const entry = entryOf(flow, target, node);
  const isCallable = signatures.some(([, wanted]) => wanted!.length > 0);
  const isAnything =
    (properties.length === 0 && !entry && !isCallable) ||
    (isNamedLibraryType(flow, to) && /^(Object|(Callable|Newable)?Function)$/.test(to.symbol.name));
  // As a `Function` a class cannot be constructed. It is there for `instanceof`, unless it goes on from there.
  const isClass =
    from.symbol?.valueDeclaration !== undefined &&
    ts.isClassLike(from.symbol.valueDeclaration) &&
    from.getConstructSignatures().length > 0;
  if (isAnything && isClass && to.symbol?.name === "Function")
    return flow.hidden.hide(to, { type: from, shape: source.shape });
  if (isAnything) return flow.escapes.escape(source, goesOut(node));
  const isCarrier = (type: ts.Type): boolean => flow.facts.isPackageCarrier(type.symbol?.declarations?.[0]);
  const isOpaque = (type: ts.Type): boolean => isNamedLibraryType(flow, type) && !isCarrier(type);
  if (isOpaque(from) && isOpaque(to) && isBare(source.shape) && isBare(target.shape)) return;

  // Members of two unions meet that can never be one object, such as a class of the project and a `Uint8Array`.
  if (isOpaque(to) && isOwnType(flow, from) && isClassInstance(from) && !covers(from, to) && !covers(to, from)) return;

  flow.hidden.hide(to, source);
  const isInherited = isClassInstance(from) && inherits(from, to);
  if (
    isInherited &&
    isBare(source.shape) &&
    isBare(target.shape) &&
    argumentsOf(flow, target).length === 0 &&
    !ts.isHeritageClause(node.parent)
  )
    return;
  if (isInherited) relateInheritedArguments(flow, from, target, node, depth);
  const missing: ts.Symbol[] = [];
  for (const wanted of properties) {
    const given =
      flow.checker.getPropertyOfType(from, wanted.name) ??
      from.getProperties().find((one) => one.escapedName === wanted.escapedName);
    if (!given) {
      const loose = entryOf(flow, source, node);
      if (loose) relate(flow, loose, memberOf(flow, target, wanted, node), node, depth + 1);
      else if (wanted.valueDeclaration && flow.project.isOwn(wanted.valueDeclaration)) missing.push(wanted);
      continue;
    }
    if (given.flags & ~wanted.flags & ts.SymbolFlags.Optional || (isLoneSetter(given) && !isLoneSetter(wanted)))
      taint(flow, memberOf(flow, target, wanted, node).shape, Lie.undefined);
    const declaration = wanted.valueDeclaration;
    const isShared = declaration !== undefined && given.valueDeclaration === declaration;
    const isMethod = (wanted.flags & ts.SymbolFlags.Method) !== 0;
    if (given === wanted && isBare(source.shape) && isBare(target.shape)) continue;
    if (isShared && isMethod && !flow.project.isOwn(declaration)) continue;
    if (isCarrier(to) && (isShared || flow.facts.has(declaration, "unknown")) && !isKnown(flow, declaration)) continue;
    if (isShared && isCarrier(to) && ts.isHeritageClause(node.parent)) continue;
    if (isMethod && (isShared || isInherited) && !ts.isHeritageClause(node.parent))
      unifyShared(flow, source.shape, target.shape, node);
    else if (!(isShared && ts.isHeritageClause(node.parent)))
      relate(flow, memberOf(flow, source, given, node), memberOf(flow, target, wanted, node), node, depth + 1);
  }
  // Deep inside a cast, members of unions meet that have nothing to do with each other.
  const isGuess = depth > 0 && ts.isAssertionExpression(node.parent);
  // An optional field that the source does not list may still be there, behind its type.
  if (missing.length > 0)
    flow.agenda.later(() => {
      for (const field of missing)
        claimField(flow, from, field.name, memberOf(flow, target, field, node), node, isClassInstance(to));
      const isMeant = !isGuess || covers(to, from) || isForced(node);
      if (!isMeant || isDeclaredAs(from, ts.SymbolFlags.ObjectLiteral)) return;
      for (const field of missing) noteDowncast(flow, from, memberOf(flow, target, field, node), node);
    });
  if (entry) {
    const loose = entryOf(flow, source, node);
    const extra =
      loose && isReferenceType(from) ? [] : from.getProperties().filter(({ name }) => !to.getProperty(name));
    for (const value of [...(loose ? [loose] : []), ...extra.map((symbol) => memberOf(flow, source, symbol, node))])
      relate(flow, value, entry, node, depth + 1);
    // Only the type of a literal passes for a dictionary by itself.
    if (
      !loose &&
      !isGuess &&
      extra.length > 0 &&
      isDeclaredAs(from, ts.SymbolFlags.TypeLiteral | ts.SymbolFlags.ObjectLiteral)
    )
      exposeUnlisted(flow, source, node, entry);
  }
  for (const [given, wanted] of signatures) {
    for (const one of given!)
      for (const other of wanted!)
        relateSignatures(
          flow,
          { shape: source.shape, signature: one },
          { shape: target.shape, signature: other },
          node,
          depth,
        );
  }
}

/** `x as unknown as T` joins types that need have nothing in common. */
function isForced({ parent }: ts.Node): boolean {
  return ts.isAssertionExpression(parent) && isUntypedKeyword(parent.type);
}

/**
 * A subclass of `Store<any>` passes for any `Store`, and so does another by a cast. Its methods still hand out what its
 * own type argument describes.
 */
function relateInheritedArguments(flow: RuleContext, from: ts.Type, target: Value, node: ts.Node, depth: number): void {
  if (!isOwnType(flow, target.type) || ts.isHeritageClause(node.parent)) return;
  const argumentsIn = (type: ts.Type): readonly ts.Type[] =>
    isReferenceType(type) && isOwnType(flow, type) ? flow.checker.getTypeArguments(type) : [];
  const lineage = lineageOf(from);
  const untyped = lineage.flatMap(argumentsIn).find(isUntyped);
  if (!untyped && !ts.isAssertionExpression(node.parent)) return;
  const given = lineage.filter(({ symbol }) => symbol === target.type.symbol).flatMap(argumentsIn);
  argumentsOf(flow, target).forEach(({ value }, index) => {
    const type = untyped ?? given[index];
    if (type && value.type !== given[index]) relate(flow, { type, shape: PLAIN }, value, node, depth + 1);
  });
}

/** Whether a type has all the members that another one requires. */
function covers(type: ts.Type, other: ts.Type): boolean {
  return other
    .getProperties()
    .every(({ name, flags }) => flags & ts.SymbolFlags.Optional || name.startsWith("__") || type.getProperty(name));
}

function isNamedLibraryType(flow: RuleContext, type: ts.Type): boolean {
  return isNamedType(type) && !isOwnType(flow, type);
}

/** A method that both sides have from one declaration, or by overriding, differs only in its type arguments. */
function unifyShared(flow: RuleContext, source: Shape, target: Shape, node: ts.Node): void {
  for (const [key, shape] of target.bindings ?? []) unifyShapes(flow, source.bindings?.get(key) ?? {}, shape, node);
}

function inherits(type: ts.Type, base: ts.Type): boolean {
  return lineageOf(type).some((one) => one !== type && one.symbol === base.symbol);
}
