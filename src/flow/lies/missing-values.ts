// Expressions that may yield nothing, although the compiler takes a value for certain.
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import {
  contains,
  findAll,
  isAssignment,
  isEquality,
  isTested,
  isWritten,
  outermost,
  skipAssertions,
} from "../../model/syntax.ts";
import { symbolAt } from "../../model/types.ts";
import { Lie, absenceOf } from "../graph/graph.ts";
import type { Shape, Value } from "../graph/shape.ts";
import { standardCallee } from "../libraries/standard-names.ts";
import type { RuleContext } from "../rules/context.ts";
import { roleOf } from "../types/elements.ts";
import { memberOf, objectMembers } from "../types/members.ts";
import { mindsLies, taint, withLies } from "../types/tainting.ts";

/** `rows[0]?.level` and `rows[0] && rows[0].level` expect an absence that their types may not admit. */
export function withShortCircuit(flow: RuleContext, shape: Shape, node: ts.Expression, lies: number): Shape {
  if (!mindsLies(shape)) return shape;
  return absenceOf(flow.typeAt(node)) ? shape : withLies(flow, shape, lies);
}

/** An object of the type `given`, or an empty one, passes for `claimed`, as in `rows[0] ?? {}`. */
export function noteLacking(flow: RuleContext, claimed: Value, given: ts.Type | undefined, node: ts.Node): void {
  const [type, other] = objectMembers(flow, claimed.type);
  for (const field of type && !other ? type.getProperties() : []) {
    if (field.flags & (ts.SymbolFlags.Optional | ts.SymbolFlags.Method) || given?.getProperty(field.name)) continue;
    flow.agenda.later(() =>
      taint(flow, memberOf(flow, { type: type!, shape: claimed.shape }, field, node).shape, Lie.undefined),
    );
  }
}

/** `maybes as Level[]`. After a `filter` the cast only says what the compiler cannot see. */
export function noteCastElements(flow: RuleContext, source: Value, target: Value, written: ts.Expression): void {
  // A list that passes for a tuple may be too short.
  if (flow.checker.isTupleType(target.type) && flow.checker.isArrayType(source.type))
    for (const item of target.shape.bindings?.values() ?? []) taint(flow, item, Lie.undefined);
  const element = target.shape.bindings?.get("element");
  const inner = skipAssertions(written);
  if (!element || standardCallee(flow.checker, inner) === ".filter") return;
  const [given, claimed] = [source, target].map((value) => roleOf(flow, value, "element")?.type);
  if (given && claimed) taint(flow, element, absenceOf(given) & ~absenceOf(claimed));
}

/** The compiler trusts a test of `this.level` across a call or an `await`, during which it may be cleared. */
export function staleAbsence(flow: RuleContext, read: ts.Expression, declared: ts.Type, actual: ts.Type): number {
  const name = ts.isPropertyAccessExpression(read) ? read.name : read;
  const ruledOut = absenceOf(declared) & ~absenceOf(actual);
  if (!ruledOut || !ts.isMemberName(name)) return Lie.none;
  const owner = ts.findAncestor(read, ts.isFunctionLike) ?? read.getSourceFile();
  const mentions = ts.isIdentifier(name)
    ? flow.project.index.identifiersIn(owner, name.text)
    : privateUses(owner, name.text);
  const check = mentions.map(referenceAt).findLast((one) => one.end <= read.pos && isCheck(one));
  if (!check) return Lie.none;
  const isBetween = (node: ts.Node): boolean => check.end <= node.pos && node.end <= read.pos;
  const mayRunOthers = (node: ts.Node): boolean =>
    !ts.isCallExpression(node) || flow.project.isOwn(flow.checker.getResolvedSignature(node)?.declaration ?? owner);
  const isInterrupted = pausesIn(owner).some((node) => isBetween(node) && !isLeft(node, read) && mayRunOthers(node));
  return isInterrupted && isClearedElsewhere(flow, name, owner) ? ruledOut : Lie.none;
}

function referenceAt(name: ts.MemberName): ts.Node {
  return ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
}

function privateUses(scope: ts.Node, text: string): ts.PrivateIdentifier[] {
  return findAll(scope, ts.isPrivateIdentifier).filter((one) => one.text === text);
}

function isCheck(reference: ts.Node): boolean {
  return isTested(reference) || isWritten(reference) || isEquality(outermost(reference).parent);
}

const pauses = new WeakMap<ts.Node, ts.Node[]>();

function pausesIn(owner: ts.Node): ts.Node[] {
  const isPause = (node: ts.Node): node is ts.Node =>
    ts.isCallExpression(node) || ts.isAwaitExpression(node) || ts.isYieldExpression(node);
  return cached(pauses, owner, () => findAll(owner, isPause));
}

/** Whether `node` is in a block that ends by leaving, so that `read` never comes after it. */
function isLeft(node: ts.Node, read: ts.Node): boolean {
  const leaves = (one: ts.Node | undefined): boolean =>
    one !== undefined && (ts.isReturnStatement(one) || ts.isThrowStatement(one));
  return (
    ts.findAncestor(node, (one) =>
      contains(one, read) ? "quit" : leaves(ts.isBlock(one) ? one.statements.at(-1) : one),
    ) !== undefined
  );
}

function isClearedElsewhere(flow: RuleContext, name: ts.MemberName, owner: ts.Node): boolean {
  const declaration = symbolAt(flow.checker, name)?.valueDeclaration;
  const all = ts.isIdentifier(name)
    ? flow.project.index.identifiersNamed(name.text)
    : privateUses(name.getSourceFile(), name.text);
  return all.some((one: ts.MemberName) => {
    const reference = referenceAt(one);
    if (!isWritten(reference) || ts.findAncestor(one, ts.isFunctionLike) === owner) return false;
    const { parent } = outermost(reference);
    const clears = !isAssignment(parent) || absenceOf(flow.checker.getTypeAtLocation(parent.right));
    return clears && symbolAt(flow.checker, one)?.valueDeclaration === declaration;
  });
}
