// Adds entries to the config by splicing, so that its comments and layout stay.
import fs from "node:fs";
import { type Node, parseTree, stripComments } from "jsonc-parser";
import { CONFIG_FILE } from "../load/config.ts";
import { decode, encode, encodingOf } from "../load/encoding.ts";
import { isFile } from "../load/paths.ts";
import { ANSWER_KEYS, type Answers } from "../model/answers.ts";
import type { Change } from "./change.ts";

const WIDTH = 80;

/** The change that adds the answers which the config lacks, if there are any. */
export function configChange(folder: string, answers: Answers): Change | undefined {
  const path = `${folder}/${CONFIG_FILE}`;
  const before = isFile(path) ? fs.readFileSync(path) : undefined;
  const original = before ? decode(before) : "{}\n";
  const text = ANSWER_KEYS.reduce((sofar, key) => withEntries(sofar, key, answers[key] ?? []), original);
  return text === original ? undefined : { path, before, after: encode(text, before ? encodingOf(before) : "utf8") };
}

function withEntries(text: string, key: string, entries: readonly string[]): string {
  const root = parseTree(text, [], { allowTrailingComma: true })!;
  // Of two equal keys, the last counts.
  const list = root.children?.findLast(({ children }) => children?.[0]?.value === key)?.children?.[1];
  const items = entries
    .filter((entry) => !list?.children?.some(({ value }) => value === entry))
    .toSorted()
    .map((entry) => JSON.stringify(entry));
  if (items.length === 0) return text;
  const style = { eol: text.includes("\r\n") ? "\r\n" : "\n", step: /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  " };
  if (list) return appended(text, list, items, style);
  const flat = `"${key}": [${items.join(", ")}]`;
  const lines = items.map((item) => style.eol + style.step.repeat(2) + item).join(",");
  const fits = style.step.length + flat.length < WIDTH || isOnOneLine(text, root);
  return appended(text, root, [fits ? flat : `"${key}": [${lines}${style.eol}${style.step}]`], style);
}

function isOnOneLine(text: string, { offset, length, children = [] }: Node): boolean {
  return children.length > 0 && !text.slice(offset, offset + length).includes("\n");
}

function appended(
  text: string,
  container: Node,
  items: readonly string[],
  { eol, step }: { eol: string; step: string },
): string {
  const indentAt = (offset: number): string => /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1))![0];
  const last = container.children?.at(-1);
  const close = container.offset + container.length - 1;
  const end = last ? last.offset + last.length : container.offset + 1;
  const tail = text.slice(end, close);
  if (isOnOneLine(text, container)) return `${text.slice(0, end)}, ${items.join(", ")}${text.slice(end)}`;
  if (!last && tail.trim() === "" && container.type === "array" && items.length === 1)
    return text.slice(0, end) + items[0] + text.slice(close);
  const hasComma = stripComments(tail).includes(",");
  const outer = indentAt(container.offset);
  const isOnOwnLine = last !== undefined && text.lastIndexOf("\n", last.offset) > container.offset;
  const added = items.map((item) => eol + (isOnOwnLine ? indentAt(last.offset) : outer + step) + item).join(",");
  const kept = tail.trimEnd();
  const closing = tail.includes("\n", kept.length) ? tail.slice(kept.length) : eol + outer;
  return (
    text.slice(0, end) +
    (last && !hasComma ? "," : "") +
    kept +
    added +
    (hasComma ? "," : "") +
    closing +
    text.slice(close)
  );
}
