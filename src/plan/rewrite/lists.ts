import { ts } from "../../model/compiler.ts";
import { indentAt } from "../../text/style.ts";
import type { Rewriter } from "../rewriter.ts";

/** Adds items to a list, on lines of their own if its last one is. */
export function append(rewriter: Rewriter, owner: ts.Node, list: ts.NodeArray<ts.Node>, items: () => string[]): void {
  const file = owner.getSourceFile();
  const last = list.at(-1);
  const isBroken = last && file.text.slice(last.pos, last.getStart()).includes("\n");
  const gap = isBroken ? `\n${indentAt(file, last.getStart())}` : " ";
  const edits = rewriter.editsOf(owner);
  // After a trailing comma, a comment on that line stays with its item.
  const comment = list.hasTrailingComma ? ts.getTrailingCommentRanges(file.text, list.end)?.at(-1) : undefined;
  if (!last) edits.insert(list.pos, () => items().join(", "));
  else if (list.hasTrailingComma && (isBroken || !comment))
    edits.insert(comment?.end ?? list.end, () => `${gap}${items().join(`,${gap}`)},`);
  else edits.insert(last.end, () => `,${gap}${items().join(`,${gap}`)}`);
}
