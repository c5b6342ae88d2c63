import { ts } from "../../model/compiler.ts";
import { isBinary, isNullish, isSpelledOut, literalValue, skipAssertions } from "../../model/syntax.ts";
import { hasFlag, isPrimitive, isUntyped, presentMembers } from "../../model/types.ts";
import { isTrialAt } from "../answers/subjects.ts";
import { Cost } from "../graph/costs.ts";
import { type Leaf, Lie, isEnumeration } from "../graph/graph.ts";
import { FOREIGN, type Value, isBare, withoutLeaf } from "../graph/shape.ts";
import type { Passage, Tolerance } from "../graph/sites.ts";
import { standardCallee } from "../libraries/standard-names.ts";
import { objectMembers } from "../types/members.ts";
import { taint } from "../types/tainting.ts";
import { enter } from "./boundaries.ts";
import { asCarried } from "./carried.ts";
import type { RuleContext } from "./context.ts";
import { isFresh } from "./freshness.ts";
import { ruledOutAt } from "./presence.ts";
import { fitLibraryType, relate } from "./relate.ts";

/** Evaluates an expression for a position, and lets its value flow there. */
export function assign(flow: RuleContext, node: ts.Expression, position: Value): void {
  const isCarried = position.shape.mode === "foreign" && isSpelledOut(node) && flow.vouched.carriesAt(node, "out");
  // What a test gives to a mock comes back to the project's code, so its members stay as they are written.
  if (isCarried && isUntyped(position.type) && isTrialAt(flow.project, node)) return void flow.evaluate(node);
  const target = (isCarried && asCarried(flow, position, node, "out")) || position;
  // The parts of a literal are handed to unknown code one by one, which leaves nothing to look into.
  if (target.shape.mode === "foreign" && isSpelledOut(node) && !flow.values.has(node)) {
    flow.graph.force(flow.evaluate(node, target).shape.leaf, { id: "unknown-code", node });
    // A part of a literal has no type but its own.
    if (!ts.isPropertyAssignment(node.parent) && !ts.isArrayLiteralExpression(node.parent))
      fitLibraryType(flow, [], target, node);
    return;
  }
  connect(flow, node, flow.evaluate(node, target), target);
}

/** The value of `node` is copied to `target`. An enumeration can be converted on the way; all else is shared. */
export function connect(flow: RuleContext, node: ts.Expression, source: Value, position: Value): void {
  const target = withLibraryType(flow, node, source, position);
  const { mode } = target.shape;
  if (mode === "tested") return test(flow, node, source);
  // `null!` gets past the compiler.
  if (source.shape.mode === "nothing" && !isNullish(node) && isNullish(skipAssertions(node)))
    taint(flow, target.shape, Lie.absent);
  if (mode === "pending" || source.shape.mode === "nothing") return;
  const from = source.shape.leaf;
  if (mode === "nothing") {
    // An exhaustive `default` is still reached by an unknown value.
    if (from && target.type.flags & ts.TypeFlags.Never)
      flow.sites.add(
        {
          kind: "copy",
          node,
          from,
          sourceType: source.type,
          targetType: target.type,
          tolerance: "exact",
          widens: false,
          isFresh: false,
        },
        from,
      );
    return;
  }
  // Most values are no business of any ADT, and that shows without asking the checker about the source.
  const isSlotless = !from && !target.shape.leaf && !source.shape.params && !target.shape.params;
  if (
    isSlotless &&
    (isSurelyPrimitive(node)
      ? literalValue(node) !== undefined || !flow.candidates.enumTakenBy(target.type)
      : isPlainPrimitive(target.type))
  )
    return;

  if (convertElements(flow, node, source, target)) return;
  const passage = pass(flow, node, source, target);
  if (passage) {
    const widens = needsWidening(flow, passage, target);
    if (!target.inferred) flow.narrowing.tolerate(node, target.type);
    const fresh = !passage.from && isUntyped(source.type) && isFresh(flow, node);
    flow.sites.add(
      { kind: "copy", node, ...passage, tolerance: "exact", widens, isFresh: fresh },
      passage.from,
      passage.to,
    );
  }
  const [rest, restTarget] = [source, target].map((value) =>
    isEnumeration(value.shape.leaf) && passage ? withoutLeaf(value) : value,
  );
  if (!enter(flow, node, rest!, restTarget!)) relate(flow, rest!, restTarget!, node);
}

/** A part of a literal that goes to a library has its own type. A number there may still be meant for an enum. */
function withLibraryType(flow: RuleContext, node: ts.Expression, source: Value, target: Value): Value {
  if (
    !flow.candidates.hasNumericEnums ||
    target.shape.mode !== "foreign" ||
    source.shape.leaf ||
    ts.isLiteralExpression(node) ||
    ts.isFunctionLike(node) ||
    ts.isTemplateExpression(node) ||
    ts.isJsxElement(node) ||
    isSpelledOut(node)
  )
    return target;
  if (ts.isCallOrNewExpression(node.parent) || !hasFlag(source.type, ts.TypeFlags.Number)) return target;
  const type = flow.checker.getContextualType(node);
  return type && flow.candidates.enumTakenBy(type) ? { type, shape: target.shape } : target;
}

/** An array of plain values that nothing else holds, such as that of `Object.keys`, can be converted as a whole. */
function convertElements(flow: RuleContext, node: ts.Expression, source: Value, target: Value): boolean {
  const leaf = target.shape.bindings?.get("element")?.leaf;
  const name = isEnumeration(leaf) && isBare(source.shape) ? standardCallee(flow.checker, node) : "";
  if (!leaf || !/^(Object\.(keys|values)|\.(map|filter|slice|split))$/.test(name)) return false;
  const [elementType, wanted] = [source, target].map(({ type }) =>
    flow.checker.isArrayType(type.getNonNullableType()) ? type.getNonNullableType().getNumberIndexType() : undefined,
  );
  if (ts.isOptionalChain(node) || !elementType || !wanted) return false;
  if (
    !presentMembers(elementType).every(isPrimitive) ||
    flow.candidates.casesIn(leaf.adt, wanted)?.length !== leaf.adt.cases.length
  )
    return false;
  // A wire array would need a cast for the numbers that the enum took.
  if (hasFlag(elementType, ts.TypeFlags.Number) && !ts.isAssertionExpression(node.parent)) return false;
  flow.graph.pull(leaf, -Cost.heavy);
  const holdsOnlyText = name === "Object.keys" || name === ".split";
  flow.graph.taint(leaf, holdsOnlyText ? Lie.unknown | Lie.text : Lie.any);
  flow.sites.add({ kind: "elements", node, leaf, elementType }, leaf);
  return true;
}

function isPlainPrimitive(type: ts.Type): boolean {
  return presentMembers(type).every((member) => isPrimitive(member) && !(member.flags & ts.TypeFlags.EnumLike));
}

function isSurelyPrimitive(node: ts.Expression): boolean {
  const inner = skipAssertions(node);
  return (
    literalValue(inner) !== undefined ||
    ts.isTemplateExpression(inner) ||
    ts.isPrefixUnaryExpression(inner) ||
    (ts.isBinaryExpression(inner) && ARITHMETIC.has(inner.operatorToken.kind))
  );
}

const { SyntaxKind: Kind } = ts;
const ARITHMETIC = new Set([
  Kind.PlusToken,
  Kind.MinusToken,
  Kind.AsteriskToken,
  Kind.SlashToken,
  Kind.PercentToken,
  Kind.BarToken,
  Kind.AmpersandToken,
  Kind.CaretToken,
  Kind.LessThanLessThanToken,
  Kind.GreaterThanGreaterThanToken,
  Kind.GreaterThanGreaterThanGreaterThanToken,
]);

/** Links the enumerations at the top of two values, and says what a conversion between them would need to know. */
export function pass(flow: RuleContext, node: ts.Expression, source: Value, target: Value): Passage | undefined {
  const { graph } = flow;
  const isObject = (value: Value): boolean =>
    objectMembers(flow, value.type).length > 0 && !presentMembers(value.type).some(isPrimitive);
  const from = isEnumeration(source.shape.leaf) && !isObject(source) ? source.shape.leaf : undefined;
  let to: Leaf | undefined = isEnumeration(target.shape.leaf) ? target.shape.leaf : undefined;
  if (!to && !from && hasFlag(source.type, ts.TypeFlags.Number)) to = wireLeaf(flow, target.type, node);
  if (!from && (!to || objectMembers(flow, source.type).length > 0)) return undefined;
  if (!from && presentMembers(source.type).length === 0) return { sourceType: source.type };

  const isText =
    hasFlag(target.type, ts.TypeFlags.String) && !ts.isAssertionExpression(node.parent) && to?.adt.isNominal === false;
  if (from && to && from.adt === to.adt) {
    if (from.isConstant) graph.unify(from, to, { id: "shared-container", node });
    else graph.copies.push([from, to, droppedAt(node)]);
    if (isText && !from.isConstant) graph.implications.push([from, to, { id: "free-text", node }]);
  } else {
    if (from?.isConstant) graph.force(from, { id: "mixed-type", node });
    else if (from) graph.pull(from, -Cost.light);
    if (to) {
      graph.pull(to, -Cost.heavy);
      const isListed =
        !isUntyped(source.type) &&
        literalValue(node) !== undefined &&
        flow.candidates.casesIn(to.adt, source.type) !== undefined;
      graph.taint(
        to,
        isListed
          ? Lie.none
          : Lie.any & ~droppedAt(node) & ~(isSurelyPrimitive(node) ? Lie.absent : ruledOutAt(flow, node)),
      );
      if (isUntyped(source.type)) graph.taint(to, Lie.text);
      if (isText) graph.force(to, { id: "free-text", node });
      // A conversion would hide a type error that is there on purpose.
      const isError =
        !ts.isAssertionExpression(node.parent) &&
        !target.inferred &&
        !presentMembers(source.type).every((type) => flow.checker.isTypeAssignableTo(type, target.type));
      if (isError) graph.force(to, { id: "shared-container", node });
    }
  }
  return { from, to, sourceType: source.type, targetType: target.type };
}

/** A position that has an enum's type but no slot of its own, such as a library's type argument. */
function wireLeaf(flow: RuleContext, type: ts.Type, node: ts.Node): Leaf | undefined {
  const adt = flow.candidates.enumTakenBy(type);
  const leaf = adt && flow.graph.fresh(adt);
  flow.graph.force(leaf, { id: "unknown-code", node });
  return leaf;
}

/** A member's type widened to its enum, and a case's does not. The first value at an inferred position says so. */
function needsWidening(flow: RuleContext, { from, sourceType }: Passage, target: Value): boolean {
  if (!from || !target.inferred || target.inferred.isWidened || isUntyped(target.type) || from.adt.kind === "flags")
    return false;
  const given = flow.candidates.casesIn(from.adt, sourceType);
  const isText = from.adt.constants.size > 0 && hasFlag(target.type, ts.TypeFlags.String);
  const wanted = isText
    ? Infinity
    : (flow.candidates.casesIn(from.adt, target.type, presentMembers(target.type).filter(isPrimitive))?.length ?? 0);
  if (!given || given.length === 0 || given.length >= wanted || wanted < from.adt.cases.length) return false;
  return (target.inferred.isWidened = true);
}

/** A use that needs the primitive. */
export function useAsWire(
  flow: RuleContext,
  node: ts.Expression,
  tolerance: Tolerance = "exact",
  value: Value = flow.evaluate(node),
): Value {
  const from = value.shape.leaf;
  flow.generics.inspect(value.shape, "top", node);
  if (!isEnumeration(from)) return value;
  if (from.isConstant) flow.graph.force(from, { id: "mixed-type", node });
  else flow.graph.pull(from, -Cost.light);
  flow.sites.add({ kind: "copy", node, from, sourceType: value.type, tolerance, widens: false, isFresh: false }, from);
  return withoutLeaf(value);
}

/** A use that asks only whether the value is truthy. */
export function test(flow: RuleContext, node: ts.Expression, value: Value = flow.evaluate(node)): void {
  const { leaf } = value.shape;
  flow.generics.inspect(value.shape, "top", node);
  if (!isEnumeration(leaf)) return;
  flow.narrowing.tolerate(node);
  flow.graph.tests.push(leaf);
  flow.sites.add({ kind: "test", node, leaf, type: value.type }, leaf);
}

/** What `node` cannot hand on: the left side of `??` or `||` gives way when it is missing. */
export function droppedAt(node: ts.Node): number {
  const { parent } = node;
  const givesWay = isBinary(parent, Kind.QuestionQuestionToken, Kind.BarBarToken) && parent.left === node;
  return givesWay ? Lie.absent : Lie.none;
}

export function handToUnknown(flow: RuleContext, node: ts.Expression): void {
  assign(flow, node, { type: flow.checker.getUnknownType(), shape: FOREIGN });
}
