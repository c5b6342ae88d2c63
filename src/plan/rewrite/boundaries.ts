import { absenceOf } from "../../flow/graph/graph.ts";
import { type Layout, leavesOf } from "../../flow/graph/layout.ts";
import type { SiteOf } from "../../flow/graph/sites.ts";
import { ts } from "../../model/compiler.ts";
import { asArgument, asOperand } from "../../text/precedence.ts";
import { atIndent, indentAt } from "../../text/style.ts";
import type { Schemas } from "../declare/schemas.ts";
import type { Rewriter } from "../rewriter.ts";

export function holdsSealed(rewriter: Pick<Rewriter, "isSealed">, layout: Layout): boolean {
  return leavesOf(layout).some((leaf) => rewriter.isSealed(leaf));
}

export function rewriteInbound(
  rewriter: Rewriter,
  schemas: Schemas,
  { node, layout, isPromise }: SiteOf<"inbound">,
): void {
  if (!holdsSealed(rewriter, layout)) return;
  const indent = indentAt(node.getSourceFile(), node.getStart());
  const isNamed = schemas.hasName(layout) && !absenceOf(layout.type);
  const { leaf } = layout;
  const root =
    leaf && rewriter.isSealed(leaf)
      ? leaf.adt.roots.find(({ typeSymbol }) => typeSymbol === layout.type.aliasSymbol)
      : undefined;
  const isWholeUnion = root !== undefined && !layout.type.aliasTypeArguments && !absenceOf(layout.type);
  function convert(argument: string): string {
    const schema = atIndent(indent, [schemas.forBoundary(layout, node)]);
    if (isWholeUnion) return `${schema}.${rewriter.options.strictBoundaries ? "parse" : "from"}(${argument})`;
    return isNamed
      ? `${schema}(${argument})`
      : `${rewriter.support(rewriter.options.strictBoundaries ? "reviveStrictly" : "revive", node)}(${argument}, ${schema})`;
  }
  rewriter.edit(node, (inner) => {
    if (!isPromise) return convert(asArgument(node, inner()));
    return `${asOperand(node, inner())}.then(${isNamed ? schemas.forBoundary(layout, node) : `(json) => ${convert("json")}`})`;
  });

  // The reviver returns the type that the cast asked for.
  const { parent } = node;
  if (
    (isNamed || isWholeUnion) &&
    !isPromise &&
    ts.isAssertionExpression(parent) &&
    rewriter.project.checker.getTypeAtLocation(parent) === layout.type
  ) {
    rewriter.editsOf(node).edit(parent, () => rewriter.textOf(node));
  }
}

export function rewriteOutbound(rewriter: Rewriter, { node, layout }: SiteOf<"outbound">): void {
  if (!holdsSealed(rewriter, layout)) return;
  const { leaf } = layout;
  const cases = leaf && rewriter.isSealed(leaf) ? rewriter.flow.candidates.casesIn(leaf.adt, layout.type) : undefined;
  const root = leaf && cases && rewriter.rootFor(leaf.adt, cases);
  rewriter.edit(node, (inner) => {
    const convert =
      leaf && root && cases.every((one) => root.cases.includes(one))
        ? `${rewriter.rootName(leaf.adt, "value", node, root)}.toWire`
        : rewriter.support("toPlain", node);
    return `${convert}(${asArgument(node, inner())})`;
  });
}

export function rewriteClone(rewriter: Rewriter, { node, layout }: SiteOf<"clone">): void {
  if (holdsSealed(rewriter, layout) && !rewriter.project.supportCallee(node))
    rewriter.edit(node.expression, () => rewriter.support("cloneSealed", node));
}
