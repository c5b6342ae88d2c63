// The imports of a file, by its syntax alone.
import { ts } from "../model/compiler.ts";
import { tooDeep } from "../model/limits.ts";
import { isDefined } from "../model/maps.ts";
import { dottedName, findAll, keyOf, outermost, walk } from "../model/syntax.ts";
import { holdsNoText, readText } from "./paths.ts";

export const SCRIPT_FILE = /\.(vue|svelte|astro|mdx|[cm]?[jt]sx?|html|marko|riot)$/;
const SCRIPT_BLOCKS = /(?<=<script\b(?:"[^"]*"|'[^']*'|[^"'>])*>)[^]*?(?=<\/script\s*>)/gi;
const FRONT_MATTER = /(?<=^\s*---)[^]*?(?=\n---)/g;
const MODULE_PARAGRAPHS = /^(?:import|export)\s[^]*?(?=\r?\n\s*\n|(?![^]))/gm;
const LAZY_IMPORTS = /\bimport\s*\(\s*(["'`])[^"'`\n]+\1\s*\)/g;
const LOADER = /^(require|(jest|vi)\.(requireActual|requireMock|importActual|importMock|mock|doMock))$/;

export interface ScriptImport {
  specifier: string;
  /** The exports that it takes, each with what binds it. Undefined for all. */
  names: [name: string, binder: ts.Node][] | undefined;
  /** Its positions are those in the file. */
  node: ts.Node;
}

export function importsOf(fileName: string): ScriptImport[] {
  const text = holdsNoText(fileName) ? "" : (readText(fileName) ?? "");
  if (!/import|export|require/.test(text)) return [];
  const kind = /\.([cm]?js|[jt]sx|mdx)$/.test(fileName) ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
  const how = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const found: ScriptImport[] = [];
  try {
    walk(ts.createSourceFile(fileName, codeIn(fileName, text), how, true, kind), (node) => {
      const one = importAt(node);
      if (one) found.push(one);
    });
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(fileName) : error;
  }
  return found;
}

export function importAt(node: ts.Node): ScriptImport | undefined {
  const specifier = specifierOf(node);
  return specifier && ts.isStringLiteralLike(specifier)
    ? { specifier: specifier.text, names: namesTaken(node), node }
    : undefined;
}

/** The members that a file is seen to read of a module that it takes as a whole. */
export function membersRead(node: ts.Node): string[] {
  const { parent } = outermost(ts.isAwaitExpression(node.parent) ? node.parent : node);
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text === "then" ? [] : [parent.name.text];
  const binder = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : parent;
  const name = binder && "name" in binder ? keyOf(binder.name as ts.Node) : undefined;
  const reads = name === undefined ? [] : findAll(node.getSourceFile(), ts.isPropertyAccessExpression);
  return reads.filter(({ expression }) => keyOf(expression) === name).map((read) => read.name.text);
}

/** The text with all that is markup blanked out. */
function codeIn(fileName: string, text: string): string {
  if (/\.[cm]?[jt]sx?$/.test(fileName)) return text;
  const patterns = [
    LAZY_IMPORTS,
    SCRIPT_BLOCKS,
    ...(fileName.endsWith(".astro") ? [FRONT_MATTER] : /\.(mdx|marko)$/.test(fileName) ? [MODULE_PARAGRAPHS] : []),
  ];
  const code = text.replace(/[^\r\n]/g, " ").split("");
  for (const { 0: piece, index } of patterns.flatMap((pattern) => [...text.matchAll(pattern)])) {
    if (code[index - 1] === " ") code[index - 1] = ";";
    for (let at = 0; at < piece.length; at++) code[index + at] = piece[at]!;
  }
  return code.join("");
}

function specifierOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node)) return ts.isLiteralTypeNode(node.argument) ? node.argument.literal : undefined;
  if (!ts.isCallExpression(node)) return undefined;
  const loads = node.expression.kind === ts.SyntaxKind.ImportKeyword || LOADER.test(dottedName(node.expression));
  return loads ? node.arguments[0] : undefined;
}

function namesTaken(node: ts.Node): ScriptImport["names"] {
  const listed = (elements: readonly (ts.ImportOrExportSpecifier | ts.BindingElement)[]): ScriptImport["names"] => {
    const names = elements.map((one) =>
      ts.isBindingElement(one) && one.dotDotDotToken ? undefined : keyOf(one.propertyName ?? one.name),
    );
    return names.every(isDefined) ? names.map((name, index) => [name, elements[index]!]) : undefined;
  };
  if (ts.isExportDeclaration(node))
    return node.exportClause && ts.isNamedExports(node.exportClause) ? listed(node.exportClause.elements) : undefined;
  const { parent } = ts.isAwaitExpression(node.parent) ? node.parent : node;
  if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)) return listed(parent.name.elements);
  if (!ts.isImportDeclaration(node)) return undefined;
  const { importClause } = node;
  const bindings = importClause?.namedBindings;
  const named = !bindings ? [] : ts.isNamedImports(bindings) ? listed(bindings.elements) : undefined;
  return named && (importClause?.name ? [["default", importClause], ...named] : named);
}
