import type { Analysis } from "../../flow/analysis.ts";
import { type Leaf, Lie, absenceOf } from "../../flow/graph/graph.ts";
import type { SiteOf } from "../../flow/graph/sites.ts";
import { ts } from "../../model/compiler.ts";
import { findAll, isAssignment, isBinary, isReference } from "../../model/syntax.ts";
import { isUntyped } from "../../model/types.ts";
import { inPlaceOf, parenthesized } from "../../text/precedence.ts";
import type { Rewriter } from "../rewriter.ts";
import { isCounter, switchOnCounter } from "./counters.ts";

function hidesFalsiness(rewriter: Rewriter, leaf: Leaf): boolean {
  return rewriter.isSealed(leaf) && rewriter.solution.mayBeFalsy(leaf);
}

export function rewriteTest(rewriter: Rewriter, { node, leaf, type }: SiteOf<"test">): void {
  if (hidesFalsiness(rewriter, leaf))
    rewriter.edit(node, (inner) => rewriter.unwrap(node, inner(), leaf, type, "loose"));
}

/** `a || b` with a sealed result. With a wire one, `a` is unwrapped as any copy is. */
export function rewriteOr(rewriter: Rewriter, { node, leaf, type }: SiteOf<"or">): void {
  if (!hidesFalsiness(rewriter, leaf) || !rewriter.isSealed(rewriter.flow.values.get(node)?.shape.leaf)) return;
  const edits = rewriter.editsOf(node);
  edits.change(node.getStart(), node.end, () => {
    const left = rewriter.textOf(node.left);
    const gaps = node.getSourceFile().text.slice(node.left.end, node.right.getStart()).replace("||", ":");
    return inPlaceOf(
      node,
      `${rewriter.unwrap(node.left, left, leaf, type, "loose")} ? ${left}${gaps}${rewriter.textOf(node.right)}`,
    );
  });
}

export function rewriteAnd(rewriter: Rewriter, { node, leaf, type }: SiteOf<"and">): void {
  if (!hidesFalsiness(rewriter, leaf)) return;
  // `toWire` would keep a null too, but would not narrow the reference for the right side.
  const mustNarrow =
    absenceOf(type) !== Lie.none &&
    ((rewriter.solution.liesOf(leaf) | absenceOf(type)) & Lie.null) !== 0 &&
    isReference(node);
  rewriter.edit(node, (inner) =>
    mustNarrow
      ? parenthesized(node, `${inner()} && ${inner()}.value`)
      : rewriter.unwrap(node, inner(), leaf, type, "exact"),
  );
}

export function rewriteComparison(rewriter: Rewriter, { node, left, right }: SiteOf<"compare">): void {
  const { flow, decisions } = rewriter;
  const sides = [
    { side: node.left, leaf: left },
    { side: node.right, leaf: right },
  ].map((one) => ({ ...one, type: flow.values.get(one.side)!.type }));
  const sealed = sides.filter(({ leaf }) => rewriter.isSealed(leaf));
  const isLoose = isBinary(node, ts.SyntaxKind.EqualsEqualsToken, ts.SyntaxKind.ExclamationEqualsToken);
  if (sealed.length === 1 || (isLoose && sealed.some(({ leaf }) => rewriter.solution.liesOf(leaf) & Lie.unknown))) {
    const mayBothLack = sides.every(
      ({ leaf, type }) => (rewriter.solution.liesOf(leaf) | absenceOf(type)) & Lie.absent,
    );
    for (const { side, leaf, type } of sealed)
      rewriter.edit(side, (inner) =>
        rewriter.unwrap(side, inner(), leaf, type, mayBothLack && !isLoose ? "exact" : "loose"),
      );
    return;
  }
  const isKnownCase = ({ leaf, type }: (typeof sides)[number]): boolean =>
    flow.candidates.casesIn(leaf.adt, type)?.length === 1 &&
    rewriter.solution.liesOf(leaf) === Lie.none &&
    !absenceOf(type);
  const narrows = sealed.some(
    (one, index) =>
      !one.leaf.isConstant &&
      (flow.narrowing.isReliedOn(one.side) || (decisions.guarded.has(left.adt) && isInInferredGuard(flow, node))) &&
      !(one.type.flags & ts.TypeFlags.Never) &&
      isKnownCase(sealed[1 - index]!),
  );
  if (!narrows || left.adt.kind === "flags") return;
  for (const { side, leaf, type } of sealed)
    rewriter.edit(side, (inner) => rewriter.read(side, inner(), leaf, type, "name"));
}

function isInInferredGuard({ project: { checker } }: Analysis, node: ts.Node): boolean {
  const owner = ts.findAncestor(node, ts.isFunctionLike);
  const signature = owner && !owner.type ? checker.getSignatureFromDeclaration(owner) : undefined;
  return signature !== undefined && checker.getTypePredicateOfSignature(signature) !== undefined;
}

/** A switch works on identity. Only one on the name is known to be exhaustive, and narrows its `default`. */
export function rewriteSwitch(rewriter: Rewriter, { node, leaf }: SiteOf<"switch">): void {
  if (!rewriter.isSealed(leaf) && !isCounter(rewriter, leaf, node)) return;
  const { flow } = rewriter;
  const subject = node.expression;
  const { clauses } = node.caseBlock;
  const possible = flow.candidates.casesIn(leaf.adt, flow.values.get(subject)!.type) ?? leaf.adt.cases;
  const isExhaustive =
    !clauses.some(ts.isDefaultClause) && clauses.length >= possible.length && countsOnAnArm(flow, node);
  if (!rewriter.isSealed(leaf)) return switchOnCounter(rewriter, node, leaf.adt, isExhaustive);
  const isGuard = rewriter.decisions.guarded.has(leaf.adt);
  if (!isExhaustive && !isGuard && !flow.narrowing.isReliedOn(subject)) return;
  rewriter.edit(subject, (inner) =>
    rewriter.read(subject, inner(), leaf, rewriter.flow.values.get(subject)!.type, "name"),
  );
  for (const { expression } of node.caseBlock.clauses.filter(ts.isCaseClause))
    rewriter.edit(expression, (inner) => `${inner()}.name`);
}

/** Whether the compiler needs to know that some arm runs: they all leave, or they set what would be missing. */
function countsOnAnArm({ project: { checker } }: Analysis, node: ts.SwitchStatement): boolean {
  const goesOn = node.caseBlock.clauses.some(({ statements }) => {
    const last = statements.at(-1);
    const end = last && ts.isBlock(last) ? last.statements.at(-1) : last;
    return end !== undefined && ts.isBreakStatement(end) && !end.label;
  });
  const mayBeUnset = ({ left }: ts.BinaryExpression): boolean => {
    const declaration = checker.getSymbolAtLocation(left)?.valueDeclaration;
    if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return true;
    const type = checker.getTypeAtLocation(declaration);
    return isUntyped(type) || (type.isUnion() && !(type.flags & ts.TypeFlags.Boolean));
  };
  return !goesOn || findAll(node.caseBlock, isAssignment).some(mayBeUnset);
}

/** The test that ruled out a missing entry is still there, but the compiler no longer connects the two. */
export function rewriteNarrowedEntry(rewriter: Rewriter, { node, leaf }: SiteOf<"narrowed-entry">): void {
  const isRewritten = rewriter.isSealed(leaf) || (leaf.isConstant && rewriter.isActive(leaf.adt, node));
  const isAsserted = ts.isNonNullExpression(node.parent) || ts.isAssertionExpression(node.parent);
  if (isRewritten && !isAsserted) rewriter.edit(node, (inner) => `${inner()}!`);
}
