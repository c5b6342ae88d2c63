import type { SiteOf } from "../../flow/graph/sites.ts";
import { ts } from "../../model/compiler.ts";
import { keyOf, outermost } from "../../model/syntax.ts";
import { asOperand } from "../../text/precedence.ts";
import type { Rewriter } from "../rewriter.ts";

/** An object literal becomes `new Circle({...})`, or `circle.with({...})` where it starts as a copy. */
export function rewriteConstruction(rewriter: Rewriter, { node, leaf, case: one, copies }: SiteOf<"construct">): void {
  if (!rewriter.isSealed(leaf)) return;
  const edits = rewriter.editsOf(node);
  const [first, second] = node.properties;
  const { text } = node.getSourceFile();
  const isCopy = copies !== undefined && rewriter.isSealed(rewriter.flow.values.get(copies.expression)?.shape.leaf);
  const isSimple =
    first &&
    ts.isPropertyAssignment(first) &&
    !ts.isCallExpression(first.initializer) &&
    !ts.isConditionalExpression(first.initializer);
  const hasComment =
    /\/[/*]/.test(text.slice(first?.getStart(), second?.getStart() ?? node.end).replace(first?.getText() ?? "", "")) ||
    (first && /\/[/*]/.test(text.slice(first.pos, first.getStart())));
  // The class puts its tag first. Anywhere else the tag stays in the literal, and so keeps its place.
  const dropsFirst =
    isCopy ||
    (isSimple &&
      !rewriter.isBridged(leaf.adt) &&
      !hasComment &&
      keyOf(first.name) === leaf.adt.tag &&
      one?.variant?.tags.length === 1 &&
      !node.properties.some(ts.isSpreadAssignment));
  const fields = (inner: () => string): string => {
    if (!dropsFirst || !first) return inner();
    const between = text
      .slice(first.end, second?.getStart() ?? node.end - 1)
      .replace(/^\s*,\s*/, "")
      .trimStart();
    if (!second && !between) return isCopy ? "{}" : "";
    return (
      edits.render(node.getStart(), first.getStart()) +
      between +
      edits.render(second?.getStart() ?? node.end - 1, node.end)
    );
  };
  edits.edit(node, (inner) => {
    if (isCopy) return `${asOperand(copies.expression, rewriter.textOf(copies.expression))}.with(${fields(inner)})`;
    return `new ${rewriter.className(leaf.adt, one!, "value", node)}(${fields(inner)})`;
  });
  // The parentheses around an arrow's object have done their job.
  const whole = outermost(node);
  if (whole === node.parent && ts.isArrowFunction(whole.parent) && whole.getText() === `(${node.getText()})`)
    edits.edit(whole, () => edits.textOf(node));
}
