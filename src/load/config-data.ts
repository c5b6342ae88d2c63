// What another tool's config says, read without running it.
import { createRequire } from "node:module";
import path from "node:path";
import { parse } from "jsonc-parser";
import type * as Yaml from "yaml";
import { ts } from "../model/compiler.ts";
import { isDefined } from "../model/maps.ts";
import { dottedName, findAll, keyOf, skipAssertions } from "../model/syntax.ts";
import { readText } from "./paths.ts";

const DEEPEST = 30;

/** The data of a JSON or YAML file, or a script's object literals. It is undefined if the file is broken. */
export function dataIn(file: string): unknown {
  const text = readText(file) ?? "";
  try {
    if (/\.[cm]?[jt]s$/.test(file)) return literalsIn(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
    if (text.trimStart().startsWith("{")) return parse(text);
    const yaml: typeof Yaml = createRequire(import.meta.url)("yaml");
    return yaml.parseAllDocuments(text).map((document) => document.toJS());
  } catch {
    return undefined;
  }
}

/** The values of a key, at any depth. */
export function valuesAt(data: unknown, key: string): unknown[] {
  const seen = new Set([data]);
  const found: unknown[] = [];
  for (const one of seen) {
    for (const [name, value] of entriesOf(one)) {
      if (name === key) found.push(value);
      seen.add(value);
    }
  }
  return found;
}

export function entriesOf(data: unknown): [string, unknown][] {
  return typeof data === "object" && data !== null ? Object.entries(data) : [];
}

function literalsIn(file: ts.SourceFile): unknown[] {
  const constants = new Map(findAll(file, ts.isVariableDeclaration).map((one) => [keyOf(one.name), one.initializer]));
  const known = new Map<ts.Node, unknown>();

  function valueOf(given: ts.Expression | undefined, depth: number): unknown {
    if (!given || depth > DEEPEST) return undefined;
    if (!known.has(given)) known.set(given, undefined).set(given, evaluate(skipAssertions(given), depth + 1));
    return known.get(given);
  }

  function evaluate(node: ts.Expression, depth: number): unknown {
    const inner = (one: ts.Expression | undefined): unknown => valueOf(one, depth);
    if (ts.isStringLiteralLike(node)) return node.text;
    if (/^(__dirname|import\.meta\.dirname|process\.cwd\(\))$/.test(node.getText())) return ".";
    if (ts.isIdentifier(node)) return inner(constants.get(node.text));
    if (ts.isArrayLiteralExpression(node)) return node.elements.map(inner);
    if (ts.isTemplateExpression(node))
      return joined(
        [node.head.text, ...node.templateSpans.flatMap((span) => [inner(span.expression), span.literal.text])],
        "",
      );
    if (ts.isCallExpression(node) && /(^|\.)(join|resolve)$/.test(dottedName(node.expression))) {
      const whole = joined(node.arguments.map(inner), "/");
      return whole && path.posix.normalize(whole);
    }
    if (!ts.isObjectLiteralExpression(node)) return undefined;
    const entries = node.properties.map((one): [unknown, unknown] | undefined => {
      if (ts.isShorthandPropertyAssignment(one)) return [one.name.text, inner(one.name)];
      if (!ts.isPropertyAssignment(one)) return undefined;
      return [
        ts.isComputedPropertyName(one.name) ? inner(one.name.expression) : keyOf(one.name),
        inner(one.initializer),
      ];
    });
    return Object.fromEntries(entries.filter(isDefined));
  }
  return findAll(file, ts.isObjectLiteralExpression).map((literal) => valueOf(literal, 0));
}

function joined(parts: unknown[], separator: string): string | undefined {
  return parts.every((part) => typeof part === "string") ? parts.join(separator) : undefined;
}
