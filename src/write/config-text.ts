// Adds to the config by splicing, so that its comments, layout and encoding stay.
import fs from "node:fs";
import { type Node, parseTree, stripComments } from "jsonc-parser";
import { CONFIG_FILE } from "../load/config.ts";
import { decode, encode, encodingOf } from "../load/encoding.ts";
import { isFile } from "../load/paths.ts";
import type { Change } from "./change.ts";

const WIDTH = 80;

export type Format = (path: string, text: string) => string;

/** The change that `edit` makes to the config in a folder, if it makes one. Only a new file is formatted. */
export function editConfig(folder: string, edit: (text: string) => string, format?: Format): Change | undefined {
  const path = `${folder}/${CONFIG_FILE}`;
  const before = isFile(path) ? fs.readFileSync(path) : undefined;
  const original = before ? decode(before) : "{}\n";
  const text = edit(original);
  if (text === original) return undefined;
  const after = before ? encode(text, encodingOf(before)) : encode(format?.(path, text) ?? text, "utf8");
  return { path, before, after };
}

/** Adds the entries that a list at the top level lacks. */
export function withEntries(text: string, key: string, entries: readonly string[]): string {
  const list = valueAt(rootOf(text), key);
  const added = entries.filter((entry) => !list?.children?.some(({ value }) => value === entry)).toSorted();
  if (added.length === 0) return text;
  return list
    ? appended(
        text,
        list,
        added.map((entry) => JSON.stringify(entry)),
        styleOf(text),
      )
    : withValue(text, [key], added);
}

/** Sets the value that the keys lead to, unless there is one. */
export function withValue(text: string, keys: readonly string[], value: unknown): string {
  let object = rootOf(text);
  for (const [index, key] of keys.entries()) {
    const inner = valueAt(object, key);
    if (inner) {
      object = inner;
      continue;
    }
    const nested = keys.slice(index + 1).reduceRight((inside, name) => ({ [name]: inside }), value);
    const style = styleOf(text);
    const head = `${JSON.stringify(key)}: `;
    const flat =
      head +
      (Array.isArray(nested) ? `[${nested.map((one) => JSON.stringify(one)).join(", ")}]` : JSON.stringify(nested));
    const fits = isOnOneLine(text, object) || (Array.isArray(nested) && style.step.length + flat.length < WIDTH);
    const lines = JSON.stringify(nested, null, style.step).split("\n");
    return appended(text, object, [fits ? flat : head + lines.join(style.eol + style.step.repeat(index + 1))], style);
  }
  return text;
}

function rootOf(text: string): Node {
  return parseTree(text, [], { allowTrailingComma: true })!;
}

/** Of two equal keys, the last counts. */
function valueAt(object: Node, key: string): Node | undefined {
  return object.children?.findLast(({ children }) => children?.[0]?.value === key)?.children?.[1];
}

function styleOf(text: string): { eol: string; step: string } {
  return { eol: text.includes("\r\n") ? "\r\n" : "\n", step: /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  " };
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
