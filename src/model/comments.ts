import type { Comments } from "./adt.ts";
import { ts } from "./compiler.ts";

function onOneLine(file: ts.SourceFile, start: number, end: number): boolean {
  return !file.text.slice(start, end).includes("\n");
}

/** A comment's text, without the indentation that its later lines have in the file. */
export function commentText(file: ts.SourceFile, { pos, end }: ts.TextRange): string {
  const indent = file.text.slice(file.text.lastIndexOf("\n", pos) + 1, pos).match(/^[ \t]*/)?.[0] ?? "";
  const lines = file.text.slice(pos, end).split(/\r?\n/);
  return lines
    .map((line, index) => (index > 0 && line.startsWith(indent) ? line.slice(indent.length) : line))
    .join("\n");
}

/** Every comment between the first and the last token of a node. */
export function commentsInside(node: ts.Node): ts.CommentRange[] {
  const file = node.getSourceFile();
  if (!/\/[/*]/.test(node.getText(file))) return [];
  const found = new Map<number, ts.CommentRange>();
  const start = node.getStart(file);
  function visit(child: ts.Node): void {
    if (ts.isJSDoc(child) || ts.isJsxText(child)) return;
    const ranges = [
      ...(ts.getTrailingCommentRanges(file.text, child.pos) ?? []),
      ...(ts.getLeadingCommentRanges(file.text, child.pos) ?? []),
    ];
    for (const range of ranges) if (range.pos >= start) found.set(range.pos, range);
    child.getChildren(file).forEach(visit);
  }
  visit(node);
  return [...found.values()].toSorted((a, b) => a.pos - b.pos);
}

export function trailingComments(node: ts.Node): ts.CommentRange[] {
  return ts.getTrailingCommentRanges(node.getSourceFile().text, node.end) ?? [];
}

const FILE_LEVEL_COMMENT =
  /^\/\/\/|@(license|preserve|file(overview)?|module|jsx\w*|vitest-environment|jest-environment)\b|copyright|SPDX-|eslint-disable(?!-next)|tslint:disable(?!-next)/i;

/** The comments right above a node, up to a blank line or a comment about the whole file. */
export function attachedComments(node: ts.Node): ts.CommentRange[] {
  const file = node.getSourceFile();
  const attached: ts.CommentRange[] = [];
  let next = node.getStart(file);
  for (const range of (ts.getLeadingCommentRanges(file.text, node.pos) ?? []).toReversed()) {
    if (
      /\n\s*\n/.test(file.text.slice(range.end, next)) ||
      FILE_LEVEL_COMMENT.test(file.text.slice(range.pos, range.end))
    )
      break;
    attached.unshift(range);
    next = range.pos;
  }
  return attached;
}

export function startWithComments(node: ts.Node): number {
  return attachedComments(node)[0]?.pos ?? node.getStart();
}

export function commentsAround(node: ts.Node): Comments {
  const text = (range: ts.CommentRange): string => commentText(node.getSourceFile(), range);
  return { leading: attachedComments(node).map(text), trailing: trailingComments(node).map(text) };
}

/** Hands each comment to the member that it is about, and returns those that are about none. */
export function distributeComments(
  ranges: ts.CommentRange[],
  members: { node: ts.Node; comments: Comments }[],
): string[] {
  const dangling: string[] = [];
  let next = 0;
  for (const range of ranges) {
    while (next < members.length && members[next]!.node.getStart() < range.pos) next++;
    const [before, after] = [members[next - 1], members[next]];
    const file = (before ?? after)?.node.getSourceFile();
    if (!file) break;
    const text = commentText(file, range);
    const introduces =
      after &&
      onOneLine(file, range.end, after.node.getStart()) &&
      /[,|]/.test(file.text.slice(before?.node.end, range.pos));
    if (before && !introduces && onOneLine(file, before.node.end, range.pos)) before.comments.trailing.push(text);
    else (after?.comments.leading ?? dangling).push(text);
  }
  return dangling;
}
