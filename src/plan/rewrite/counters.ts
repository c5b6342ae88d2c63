// A slot that is counted with is declared as a `number`. A use that relied on its being the enum says so with a cast.
import type { Leaf } from "../../flow/graph/graph.ts";
import type { SiteOf } from "../../flow/graph/sites.ts";
import type { Adt } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { findAll } from "../../model/syntax.ts";
import { hasFlag } from "../../model/types.ts";
import { cast } from "../../text/precedence.ts";
import type { Rewriter } from "../rewriter.ts";

export function isCounter(rewriter: Rewriter, leaf: Leaf, node: ts.Node): boolean {
  const { adt, slot } = leaf;
  const isPlain = !rewriter.isSealed(leaf) && !rewriter.isBridged(adt) && rewriter.isActive(adt, node);
  return isPlain && slot.root.isWidened && adt.kind !== "flags" && !leaf.isConstant;
}

/** A `number` is no key of a table and no `never`, and a position with no slot would infer it and pass it on. */
export function counterNeedsCast(rewriter: Rewriter, site: SiteOf<"copy">): boolean {
  const { node, from, to, sourceType, targetType } = site;
  const { parent } = node;
  if (to || !from || !isCounter(rewriter, from, node) || ts.isAssertionExpression(parent)) return false;
  if (ts.isSwitchStatement(parent)) return !parent.caseBlock.clauses.some(ts.isDefaultClause);
  if (!ts.isElementAccessExpression(parent) || parent.argumentExpression !== node)
    return targetType !== undefined && hasFlag(targetType, ts.TypeFlags.EnumLike | ts.TypeFlags.Never);
  const table = rewriter.project.checker.getTypeAtLocation(parent.expression).getNonNullableType();
  const isOpen = table.flags & ts.TypeFlags.Any || table.getNumberIndexType() || table.getStringIndexType();
  return !isOpen && hasFlag(sourceType, ts.TypeFlags.EnumLike);
}

export function castCounter(rewriter: Rewriter, node: ts.Expression, adt: Adt, wanted?: ts.Type): void {
  const given = rewriter.project.checker.getTypeAtLocation(node);
  const absent =
    (hasFlag(given, ts.TypeFlags.Null) ? " | null" : "") +
    (hasFlag(given, ts.TypeFlags.Undefined) ? " | undefined" : "");
  const type = (): string =>
    wanted && hasFlag(wanted, ts.TypeFlags.Never) ? "never" : rewriter.typeFor(adt, adt.cases, false, node) + absent;
  rewriter.edit(node, (inner) => cast(node, inner(), type(), false));
}

/** No list of arms exhausts a `number`. */
export function switchOnCounter(rewriter: Rewriter, node: ts.SwitchStatement, adt: Adt, isExhaustive: boolean): void {
  if (isExhaustive) return castCounter(rewriter, node.expression, adt);
  const rest = node.caseBlock.clauses.find(ts.isDefaultClause);
  for (const { expression, type } of rest ? findAll(rest, ts.isSatisfiesExpression) : [])
    if (expression.getText() === node.expression.getText())
      castCounter(rewriter, expression, adt, rewriter.project.checker.getTypeFromTypeNode(type));
}
