import { type Adt, caseWithValue } from "../../../model/adt.ts";
import { ts } from "../../../model/compiler.ts";
import { isDefined } from "../../../model/maps.ts";
import {
  equalitySense,
  findAll,
  isAccess,
  isAssignment,
  isReference,
  isSpelledOut,
  isUpdate,
  keyOf,
} from "../../../model/syntax.ts";
import { hasFlag, isDeclaredAs, isPrimitive, literalsOf, membersOf, presentMembers } from "../../../model/types.ts";
import { type Leaf, Lie } from "../../graph/graph.ts";
import { PLAIN, type Value } from "../../graph/shape.ts";
import { noteDowncast } from "../../rules/claims.ts";
import { partsOf } from "../../rules/other-code.ts";
import { relate } from "../../rules/relate.ts";
import { objectMembers } from "../../types/members.ts";
import type { WalkContext } from "../context.ts";

function unionsTaggedLike(flow: WalkContext, literal: Value, names: ReadonlySet<string | undefined>): Adt[] {
  const tags = [...names].filter(isDefined).filter((name) => flow.candidates.variantTags.has(name));
  return tags.flatMap((name) => {
    const field = presentMembers(literal.type)[0]?.getProperty(name);
    const [value] = (field && literalsOf(flow.checker, flow.checker.getTypeOfSymbol(field))) ?? [];
    return value === undefined
      ? []
      : (flow.candidates.variantsByTag.get(value) ?? []).filter((adt) => adt.tag === name);
  });
}

/** A spread copies before the fields after it are worked out, and `with` copies afterwards. */
function mayChange(field: ts.Node, source: ts.Expression): boolean {
  const changes = (node: ts.Node): node is ts.Node =>
    isAssignment(node) ||
    isUpdate(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    (ts.isCallExpression(node) && node.arguments.some((argument) => argument.getText() === source.getText()));
  return findAll(field, changes).length > 0;
}

/** `with` returns the type that it is called on, where a spread may change a type argument. */
function keepsType({ checker }: WalkContext, source: ts.Type, made: ts.Type, wanted?: readonly ts.Type[]): boolean {
  const fits = (type: ts.Type, others: readonly ts.Type[]): boolean =>
    presentMembers(type).every((member) => others.some((other) => checker.isTypeAssignableTo(member, other)));
  return fits(made, presentMembers(source)) && (!wanted || fits(source, wanted));
}

/** Whether a test for one tag leads to the node. Ruling out the other tags still lets an unknown one through. */
function isSelected(node: ts.Node): boolean {
  const isBranch = (one: ts.Node): boolean => {
    const { parent } = one;
    if (!parent) return false;
    if (ts.isIfStatement(parent)) return parent.thenStatement === one && equalitySense(parent.expression) === true;
    return ts.isConditionalExpression(parent) && parent.whenTrue === one && equalitySense(parent.condition) === true;
  };
  return ts.findAncestor(node, (one) => ts.isCaseClause(one) || isBranch(one)) !== undefined;
}

/** A class sets its own tag, where the literal would have taken over an unknown one. `with` keeps it. */
function keepUnknownTag(flow: WalkContext, node: ts.ObjectLiteralExpression, leaf: Leaf, canCopy: boolean): void {
  const giver = node.properties.findLast((one) => ts.isSpreadAssignment(one) || keyOf(one.name) === leaf.adt.tag);
  const value = giver && ts.isPropertyAssignment(giver) ? giver.initializer : undefined;
  const source = giver && ts.isSpreadAssignment(giver) ? giver : value && isAccess(value) ? value : undefined;
  const from = source && flow.values.get(source.expression)?.shape.leaf;
  if (!from) return;
  const cause = { id: "plain-object", node } as const;
  flow.graph.forceIf((lies) => (lies.liesOf(from) & Lie.unknown) !== 0, leaf, cause, canCopy ? from : undefined);
}

/** In `{ kind: "coin", ...place }` the spread may bring a tag that its type does not list, and a class would ignore it. */
function keepOverwrittenTag(flow: WalkContext, node: ts.ObjectLiteralExpression, leaf: Leaf): void {
  const tag = leaf.adt.tag!;
  for (const property of node.properties.toReversed()) {
    const cause = { id: "plain-object", node: property } as const;
    const keepPlain = (): void => flow.graph.force(leaf, cause);
    const { name } = property;
    if (keyOf(name) === tag) return;
    if (name && ts.isComputedPropertyName(name)) {
      const key = flow.typeAt(name.expression);
      const keys = literalsOf(flow.checker, key);
      if (keys?.length === 1 && keys[0] === tag) return;
      if (keys?.includes(tag) ?? !hasFlag(key, ts.TypeFlags.ESSymbolLike)) keepPlain();
    }
    if (!ts.isSpreadAssignment(property)) continue;
    const source = flow.evaluate(property.expression);
    const unlisted = objectMembers(flow, source.type).filter((type) => !type.getProperty(tag));
    if (unlisted.length === 0 && membersOf(source.type).every((type) => type.getProperty(tag))) return;
    for (const type of unlisted) {
      if (source.shape.params || type.getStringIndexType()) keepPlain();
      if (!isDeclaredAs(type, ts.SymbolFlags.ObjectLiteral))
        noteDowncast(flow, type, { type: flow.checker.getUnknownType(), shape: { leaf } }, property);
      flow.hidden.search(type, { id: `tag of ${leaf.slot.id}`, field: tag, visit: keepPlain, giveUp: keepPlain });
    }
  }
}

/** `{ type: isNew ? "add" : "edit", id }` is of no one class. If it shares no object, it can be revived as data is. */
export function isDataOfEither(flow: WalkContext, node: ts.ObjectLiteralExpression, expected: Value): boolean {
  const adt = expected.shape.leaf?.adt;
  if (
    adt?.kind !== "variants" ||
    expected.shape.bindings ||
    !node.properties.some(({ name }) => keyOf(name) === adt.tag)
  )
    return false;
  const sharesNothing = (part: ts.Expression): boolean =>
    ts.isObjectLiteralExpression(part) || ts.isArrayLiteralExpression(part)
      ? isSpelledOut(part) && partsOf(part).every(sharesNothing)
      : presentMembers(flow.typeAt(part)).every((type) => isPrimitive(type) || type.flags & ts.TypeFlags.Unknown);
  const tag = flow.typeAt(node).getProperty(adt.tag!);
  const tags = tag && literalsOf(flow.checker, flow.checker.getTypeOfSymbol(tag));
  const cases = new Set(tags?.map((value) => caseWithValue(adt, value)));
  return cases.size > 1 && !cases.has(undefined) && sharesNothing(node);
}

/** An object literal can become `new Circle({...})` where it is known which variant it is. */
export function construct(
  flow: WalkContext,
  node: ts.ObjectLiteralExpression,
  own: Value,
  expected: Value | undefined,
): Leaf | undefined {
  const wanted = expected?.shape.leaf?.adt;
  const names = new Set(node.properties.map((property) => keyOf(property.name)));
  const [first, ...rest] = node.properties;
  const source = first && ts.isSpreadAssignment(first) ? flow.evaluate(first.expression) : undefined;
  // Without a context, it gets a slot of its own, which stays wire unless the object reaches a sealed one.
  const likely = expected ? [wanted] : [source?.shape.leaf?.adt, ...unionsTaggedLike(flow, own, names)];
  const adts = [...new Set(likely)].filter(isDefined).filter((adt) => adt.kind === "variants");
  if (adts.length === 0) return undefined;
  const { type } = own;
  const usesThis = findAll(
    node,
    (one): one is ts.Node =>
      one.kind === ts.SyntaxKind.ThisKeyword &&
      ts.findAncestor(one, (outer) => ts.isFunctionLike(outer) && !ts.isArrowFunction(outer))?.parent === node,
  );
  if (
    node.properties.some((property) => ts.isAccessor(property) || keyOf(property.name) === "__proto__") ||
    usesThis.length > 0
  )
    return undefined;

  for (const adt of adts) {
    const cases = flow.candidates.casesIn(adt, type);
    const only = cases && new Set(cases).size === 1 ? cases[0] : undefined;
    const variant = only?.variant?.type;
    const contextual = expected ? objectMembers(flow, expected.type) : variant ? [variant] : [];
    const isComplete = presentMembers(type).every((member) =>
      contextual.some((one) => flow.checker.isTypeAssignableTo(member, one)),
    );
    const hasExtra = presentMembers(type).some(
      (member) =>
        !contextual.some(
          (one) =>
            [...names].every((name) => name === undefined || one.getProperty(name)) &&
            flow.checker.isTypeAssignableTo(member, one),
        ),
    );
    if (!cases || !isComplete || hasExtra) continue;

    const canCopy =
      source?.shape.leaf?.adt === adt &&
      !names.has(adt.tag) &&
      !rest.some(ts.isSpreadAssignment) &&
      !rest.some((property) => mayChange(property, (first as ts.SpreadAssignment).expression)) &&
      source.type === source.type.getNonNullableType() &&
      presentMembers(source.type).every((member) => !member.getProperty("with")) &&
      keepsType(flow, source.type, type, expected && contextual);
    if (!only && !(canCopy && isReference((first as ts.SpreadAssignment).expression))) continue;

    const leaf = flow.graph.fresh(adt);
    flow.graph.pull(leaf, -1);
    if (canCopy && !only) flow.graph.unify(leaf, source.shape.leaf!, { id: "shared-container", node });
    keepOverwrittenTag(flow, node, leaf);
    if (only && !isSelected(node)) keepUnknownTag(flow, node, leaf, canCopy);
    if (!expected && variant)
      flow.agenda.later(() => relate(flow, { type, shape: PLAIN }, { type: variant, shape: PLAIN }, node));
    flow.sites.add(
      { kind: "construct", node, leaf, case: only, copies: canCopy ? (first as ts.SpreadAssignment) : undefined },
      leaf,
    );
    return leaf;
  }
  return undefined;
}
