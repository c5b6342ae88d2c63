import type { Project } from "../load/project.ts";
import type { Tsconfig } from "../load/tsconfigs.ts";
import type { WireValue } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { cached, groupBy, isDefined } from "../model/maps.ts";
import { isIdentifierName } from "../model/names.ts";
import { walk } from "../model/syntax.ts";

export interface Style {
  quote: string;
  indent: string;
  semicolon: string;
  /** What follows the last item of a list that has a line for each. */
  lastComma: string;
  eol: string;
  /** How relative imports end: not at all, or as the output (`.js`) or the source (`.ts`) does. */
  extension: "" | "js" | "ts";
}

const SAMPLED_FILES = 40;
const SAMPLED_NODES = 2000;
const observed = new WeakMap<ts.SourceFile, Partial<Style>>();

function commonest<T>(values: readonly (T | undefined)[]): T | undefined {
  return [...groupBy(values.filter(isDefined), (value) => value)].toSorted((a, b) => b[1].length - a[1].length)[0]?.[0];
}

function observe(project: Project, file: ts.SourceFile): Partial<Style> {
  return cached(observed, file, () => {
    const quotes: string[] = [];
    const semicolons: string[] = [];
    const lastCommas: string[] = [];
    let budget = SAMPLED_NODES;
    walk(file, (node) => {
      if (ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent) && !/['"]/.test(node.text))
        quotes.push(file.text[node.end - 1]!);
      const endsItself =
        ts.isVariableStatement(node) ||
        ts.isExpressionStatement(node) ||
        ts.isImportDeclaration(node) ||
        ts.isReturnStatement(node) ||
        ts.isTypeAliasDeclaration(node);
      if (endsItself) semicolons.push(file.text[node.end - 1] === ";" ? ";" : "");
      const items = ts.isObjectLiteralExpression(node) ? node.properties : ts.isEnumDeclaration(node) && node.members;
      if (items && items.length > 0 && file.text.slice(items.end, node.end).includes("\n"))
        lastCommas.push(items.hasTrailingComma ? "," : "");
      return budget-- > 0;
    });
    const indents = [...file.text.slice(0, 20_000).matchAll(/^([ \t]*)[^\s*/].*[{([]\r?\n([ \t]+)\S/gm)];
    const endings = project.index
      .specifiersIn(file)
      .filter(({ text }) => text.startsWith(".") && !/\.(json|css|svg|vue)$/.test(text));
    return {
      quote: commonest(quotes),
      semicolon: commonest(semicolons),
      lastComma: commonest(lastCommas),
      indent: commonest(indents.map(([, outer = "", inner = ""]) => inner.slice(outer.length) || undefined)),
      eol: commonest(file.text.slice(0, 20_000).match(/\r?\n/g) ?? []),
      extension: commonest(
        endings.map(({ text }): Style["extension"] =>
          /\.[cm]?jsx?$/.test(text) ? "js" : /\.[cm]?tsx?$/.test(text) ? "ts" : "",
        ),
      ),
    };
  });
}

const samples = new WeakMap<Project, Map<Tsconfig, ts.SourceFile[]>>();

function sampleOf(project: Project, config: Tsconfig): ts.SourceFile[] {
  return cached(
    cached(samples, project, () => new Map<Tsconfig, ts.SourceFile[]>()),
    config,
    () => {
      const peers = project.files.filter(
        (one) => !one.isDeclarationFile && project.repository.tsconfigOf(one.fileName) === config,
      );
      const step = Math.ceil(peers.length / SAMPLED_FILES);
      return peers.filter((_, index) => index % step === 0);
    },
  );
}

/** The file's own habits, then those of its project. */
export function styleOf(project: Project, path: string, file: ts.SourceFile | undefined): Style {
  const config = project.repository.tsconfigOf(path);
  function habit<K extends keyof Style>(key: K, fallback: Style[K]): Style[K] {
    const own = file && observe(project, file)[key];
    if (own !== undefined) return own;
    return commonest(sampleOf(project, config).map((one) => observe(project, one)[key])) ?? fallback;
  }
  const { module = ts.ModuleKind.ESNext } = config.options;
  const needsExtension = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const extension = habit("extension", needsExtension ? "js" : loadableExtension(project, path));
  const isEsm = needsExtension && (file?.impliedNodeFormat === ts.ModuleKind.ESNext || path.endsWith(".mts"));
  return {
    quote: habit("quote", '"'),
    indent: habit("indent", "  "),
    semicolon: habit("semicolon", ";"),
    lastComma: habit("lastComma", ","),
    eol: habit("eol", "\n"),
    extension: isEsm && !extension ? "js" : extension,
  };
}

/** With no import to copy from: Node loads an ES module only by its whole name. */
function loadableExtension(project: Project, fileName: string): Style["extension"] {
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions, noEmit, module } = project.optionsOf({
    fileName,
  });
  if (allowImportingTsExtensions || rewriteRelativeImportExtensions) return "ts";
  const isModule = project.repository.packageOf(fileName)?.manifest.type === "module";
  return isModule && !noEmit && module !== ts.ModuleKind.CommonJS ? "js" : "";
}

export function literal(style: Style, value: WireValue): string {
  if (typeof value !== "string") return String(value);
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replace(/[\u2028\u2029]/g, (symbol) => `\\u${symbol.charCodeAt(0).toString(16)}`);
  const inner =
    style.quote === '"'
      ? escaped
      : escaped.replace(/\\.|'/g, (piece) => (piece === '\\"' ? '"' : piece === "'" ? "\\'" : piece));
  return style.quote + inner + style.quote;
}

export function propertyKey(style: Style, key: string): string {
  return key === "__proto__" ? `[${literal(style, key)}]` : isIdentifierName(key) ? key : literal(style, key);
}

export function accessPath(style: Style, path: readonly string[]): string {
  return path.map((key) => (isIdentifierName(key) ? `.${key}` : `[${literal(style, key)}]`)).join("");
}

/** Indents every line of every item by one level. */
export function indented(style: Style, lines: readonly string[]): string[] {
  return lines.flatMap((line) => line.split(/\r?\n/)).map((line) => (line ? style.indent + line : line));
}

export function indentAt(file: ts.SourceFile, position: number): string {
  return /^[ \t]*/.exec(file.text.slice(file.text.lastIndexOf("\n", position - 1) + 1, position))?.[0] ?? "";
}

/** Joins lines that start where something at that indentation started. */
export function atIndent(indent: string, lines: readonly string[]): string {
  return lines
    .flatMap((line) => line.split(/\r?\n/))
    .map((line, index) => (index > 0 && line ? indent + line : line))
    .join("\n");
}

export function commaAfter(style: Style, index: number, items: readonly unknown[]): string {
  return index < items.length - 1 ? "," : style.lastComma;
}

export const LINE_WIDTH = 100;

/** `{ a, b }` on one line if it fits after `used` columns, or else one item a line. */
export function braces(style: Style, items: readonly string[], used: number): string {
  const line = `{ ${items.join(", ")} }`;
  if (items.length === 0) return "{}";
  if ((used + line.length <= LINE_WIDTH || items.length === 1) && !line.includes("\n")) return line;
  return [
    "{",
    ...indented(
      style,
      items.map((item, index) => item + commaAfter(style, index, items)),
    ),
    "}",
  ].join("\n");
}
