import { ts } from "./compiler.ts";
import { bodyOf } from "./syntax.ts";

/** The strings that open a file or a function, such as `"use client"`. */
export function directivesOf(node: ts.Node): string[] {
  const body = ts.isSourceFile(node) ? node : bodyOf(node);
  const found: string[] = [];
  for (const statement of body && "statements" in body ? body.statements : []) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) break;
    found.push(statement.expression.text);
  }
  return found;
}

export function isClientFile(file: ts.SourceFile): boolean {
  return directivesOf(file).includes("use client");
}

/** A server action or a cached function, or a file of them. What goes in and comes out is serialised. */
export function isRemote(node: ts.Node): boolean {
  return directivesOf(node).some((text) => /^use (server$|cache\b)/.test(text));
}
