import path from "node:path";
import { z } from "zod";
import { relative } from "../load/paths.ts";
import { BRIDGE_MARK } from "../load/project.ts";
import type { Adt, WireValue } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { isAccess, isExported, keyOf, literalValue, skipAssertions } from "../model/syntax.ts";

/** What a bridge says of the declaration that it stands beside. */
const Header = z.object({
  form: z.string(),
  name: z.string(),
  origin: z.string(),
  /** The old type of a slot, and the name to import for it. */
  type: z.string(),
  typeImport: z.string().optional(),
  object: z.string().optional(),
  constants: z.record(z.string(), z.string()).optional(),
});
export type Header = z.infer<typeof Header>;

export interface BridgedCase {
  /** The original name of a member, or the name of a variant's class. */
  name: string;
  path: string[];
  /** The value as the bridge spells it. An alias has none. */
  spelling?: string;
  value?: WireValue;
}

export interface Bridge {
  path: string;
  header: Header;
  origin: string;
  file: ts.SourceFile;
  cases: BridgedCase[];
  /** Someone added code to it, which a regenerated declaration would lose. */
  isEdited: boolean;
  /** Files that use the bridge and that this run leaves as they are. */
  frozen: Set<string>;
  mustStay: boolean;
  /** It no longer matches the old declaration, and is written anew. */
  isRewritten: boolean;
}

export function bridgeHeader(adt: Adt, bridgePath: string): string {
  const [root] = adt.roots;
  const object = adt.object?.valueDeclaration && keyOf(ts.getNameOfDeclaration(adt.object.valueDeclaration));
  const isText = [...adt.impliedMentions].some((node) => node.kind === ts.SyntaxKind.StringKeyword);
  const isNamed = root.typeSymbol !== undefined && isExported(root.typeStatement ?? root.statement);
  const header: Header = {
    form: adt.form,
    name: root.originalName,
    origin: relative(path.posix.dirname(bridgePath), adt.file.fileName),
    type: isNamed ? root.originalName : object && !isText ? `(typeof ${object})[keyof typeof ${object}]` : "string",
    typeImport: isNamed ? root.originalName : isText ? undefined : object,
    object,
    constants:
      adt.constants.size > 0
        ? Object.fromEntries(
            [...adt.constants].map(([symbol, member]) => [(member.alias ?? member.case).name, symbol.name]),
          )
        : undefined,
  };
  const json = JSON.stringify(header).replace(/[\u2028\u2029]/g, (symbol) => `\\u${symbol.charCodeAt(0).toString(16)}`);
  return `// sealify bridge, format 2: ${json}\n// A run over the whole project moves this into the place of the old declaration, and deletes this file.\n`;
}

export function readBridge(file: ts.SourceFile): Bridge | undefined {
  const line = file.text.split(/\r?\n/).find((one) => BRIDGE_MARK.test(one));
  let header: Header;
  try {
    header = Header.parse(JSON.parse(line?.replace(BRIDGE_MARK, "") ?? ""));
  } catch {
    return undefined;
  }
  const companions = file.statements.filter(ts.isVariableStatement).flatMap((one) => one.declarationList.declarations);
  const isGenerated = (statement: ts.Statement): boolean => {
    if (ts.isClassDeclaration(statement))
      return statement.members.every(
        (member) => ts.isPropertyDeclaration(member) && (header.form === "variants" || keyOf(member.name) === "sealed"),
      );
    if (ts.isVariableStatement(statement)) return /=\s*(\/\* @__PURE__ \*\/\s*)?seal\w*\(/.test(statement.getText());
    return (
      !ts.isFunctionDeclaration(statement) &&
      !ts.isInterfaceDeclaration(statement) &&
      !ts.isExpressionStatement(statement)
    );
  };
  return {
    path: file.fileName,
    header,
    origin: path.posix.join(path.posix.dirname(file.fileName), header.origin),
    file,
    cases:
      header.form === "variants"
        ? file.statements
            .filter(ts.isClassDeclaration)
            .map(variantOf)
            .filter(({ value }) => value !== undefined)
        : (membersIn(companions[0]?.initializer, [], "") ?? casesOf(companions[0]?.initializer, [])),
    isEdited: !file.statements.every(isGenerated),
    frozen: new Set(),
    mustStay: false,
    isRewritten: false,
  };
}

/** A class has its tags as the argument of `of`. In format 1 it has a property, or several among those of `variant`. */
function variantOf({ name, members, heritageClauses }: ts.ClassDeclaration): BridgedCase {
  const base = heritageClauses?.[0]?.types[0]?.expression;
  const [key, firstTag] = base && ts.isCallExpression(base) ? base.arguments : [];
  const field = members.filter(ts.isPropertyDeclaration).find((one) => key && keyOf(one.name) === literalValue(key));
  const isLevelled = base && ts.isCallExpression(base) && isAccess(base.expression);
  const written = isLevelled
    ? key && (ts.isArrayLiteralExpression(key) ? key.elements[0] : key)
    : (firstTag ?? field?.initializer);
  const tag = written && skipAssertions(written);
  const isBoolean = tag?.kind === ts.SyntaxKind.TrueKeyword || tag?.kind === ts.SyntaxKind.FalseKeyword;
  return { name: name?.text ?? "", path: [], value: isBoolean ? tag.getText() === "true" : tag && literalValue(tag) };
}

/** The members of `seal(name, Class, {...})` or `level(Class, {...}, prefix)`. Undefined for a call of format 1. */
function membersIn(call: ts.Expression | undefined, at: string[], above: string): BridgedCase[] | undefined {
  const args = call && ts.isCallExpression(call) ? call.arguments : [];
  const index = args.findIndex(ts.isIdentifier);
  const [members, prefix] = args.slice(index + 1);
  if (index < 0 || !members || !ts.isObjectLiteralExpression(members)) return undefined;
  const start = above + String((prefix && literalValue(prefix)) ?? "");
  return members.properties.filter(ts.isPropertyAssignment).flatMap(({ name, initializer }): BridgedCase[] => {
    const path = [...at, keyOf(name) ?? ""];
    if (ts.isCallExpression(initializer)) return membersIn(initializer, path, start) ?? [];
    const spelled = ts.isObjectLiteralExpression(initializer)
      ? initializer.properties.filter(ts.isPropertyAssignment)
      : undefined;
    const field = (key: string): ts.Expression | undefined =>
      spelled?.find((one) => keyOf(one.name) === key)?.initializer;
    const [named, value] = [field("name"), spelled ? field("value") : initializer];
    return [
      { name: String((named && literalValue(named)) ?? start + path.at(-1)), path, ...(value && spellingOf(value)) },
    ];
  });
}

function spellingOf(written: ts.Expression): Pick<BridgedCase, "spelling" | "value"> {
  const value = skipAssertions(written);
  return { spelling: value.getText(), value: literalValue(value) };
}

/** Format 1 spells each case as `new LightCase(0, "Red", 0)`. */
function casesOf(node: ts.Expression | undefined, at: string[]): BridgedCase[] {
  const [, second, third] =
    node && ts.isCallOrNewExpression(node) && !isAccess(node.expression) ? (node.arguments ?? []) : [];
  if (second && ts.isObjectLiteralExpression(second)) {
    return second.properties.flatMap((one) =>
      casesOf(ts.isPropertyAssignment(one) ? one.initializer : (one.name as ts.Identifier), [
        ...at,
        keyOf(one.name) ?? "",
      ]),
    );
  }
  if (!node || !second || !third || !ts.isStringLiteralLike(second)) return [];
  return [{ name: second.text, path: at, ...(ts.isNewExpression(node) && spellingOf(third)) }];
}
