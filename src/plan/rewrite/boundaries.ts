import { absenceOf } from "../../flow/graph/graph.ts";
import { type Layout, leavesOf } from "../../flow/graph/layout.ts";
import type { SiteOf } from "../../flow/graph/sites.ts";
import { ts } from "../../model/compiler.ts";
import { keyOf } from "../../model/syntax.ts";
import { asArgument, asOperand } from "../../text/precedence.ts";
import { atIndent, indentAt } from "../../text/style.ts";
import type { Schemas } from "../declare/schemas.ts";
import type { Rewriter } from "../rewriter.ts";
import { append } from "./lists.ts";

export function holdsSealed(rewriter: Pick<Rewriter, "isSealed">, layout: Layout): boolean {
  return leavesOf(layout).some((leaf) => rewriter.isSealed(leaf));
}

export function rewriteInbound(
  rewriter: Rewriter,
  schemas: Schemas,
  { node, layout, wrapper }: SiteOf<"inbound">,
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
    if (!wrapper) return convert(asArgument(node, inner()));
    const callback = isNamed ? schemas.forBoundary(layout, node) : `(json) => ${convert("json")}`;
    const method =
      wrapper === "promise" ? `then(${callback})` : `pipe(${rewriter.fromPackage("rxjs", "map", node)}(${callback}))`;
    return `${asOperand(node, inner())}.${method}`;
  });
  // The reviver returns the type that the cast asked for.
  const { parent } = node;
  if (
    (isNamed || isWholeUnion) &&
    !wrapper &&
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

/** Has a query compare variants as it did the plain objects. */
export function rewriteSharing(rewriter: Rewriter, { node, leaves }: SiteOf<"sharing">): void {
  if (leaves.some((leaf) => rewriter.isSealed(leaf)))
    append(rewriter, node, node.properties, () => [`structuralSharing: ${rewriter.support("shareEqual", node)}`]);
}

/** Gives a column the mapping between its cases and its stored values. */
export function rewriteColumn(rewriter: Rewriter, { node, leaf }: SiteOf<"column">): void {
  if (!rewriter.isSealed(leaf)) return;
  const { adt } = leaf;
  const file = node.getSourceFile();
  const options = node.arguments.find(ts.isObjectLiteralExpression);
  const hasType =
    node.arguments.some((one) => one !== options) || options?.properties.some(({ name }) => keyOf(name) === "type");
  // A decorator runs at load, when a later declaration, or one in a cycle, is not there yet.
  const isReady =
    adt.file === file
      ? adt.roots[0].statement.pos < node.pos
      : !rewriter.graph.loadedBy(adt.file.fileName).has(file.fileName);
  const entries = (): string[] => {
    const companion = rewriter.rootName(adt, "value", node);
    const convert = (name: string): string =>
      isReady ? `${companion}.${name}` : `(value) => ${companion}.${name}(value)`;
    // The compiler's metadata named the column's type, and would now say `Object`.
    const type = hasType ? [] : [`type: ${typeof adt.cases[0]!.value === "number" ? "Number" : "String"}`];
    return [...type, `transformer: { from: ${convert("from")}, to: ${convert("toWire")} }`];
  };
  const edits = rewriter.editsOf(node);
  const last = options?.properties.at(-1);
  if (!options)
    edits.insert(
      node.arguments.at(-1)?.end ?? node.end - 1,
      () => `${node.arguments.length > 0 ? ", " : ""}{ ${entries().join(", ")} }`,
    );
  else if (!last) edits.edit(options, () => `{ ${entries().join(", ")} }`);
  else {
    const gap = file.text.slice(last.pos, last.getStart()).includes("\n")
      ? `\n${indentAt(file, last.getStart())}`
      : " ";
    edits.insert(last.end, () =>
      entries()
        .map((entry) => `,${gap}${entry}`)
        .join(""),
    );
  }
}
