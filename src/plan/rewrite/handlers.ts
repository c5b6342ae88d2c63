import type * as Babel from "@babel/parser";
import { createRequire } from "node:module";
import type * as Recast from "recast";
import type { Style } from "../../text/style.ts";

const require = createRequire(import.meta.url);

/**
 * Turns `return value` or `throw value` into an arrow function. recast moves the subtree as it was written, with its
 * comments, gives it the parentheses and indentation of its new place, and leaves the inside of templates alone.
 */
export function handlerFor(
  statement: string,
  parameter: string | undefined,
  style: Style,
  margin: string,
  isJsx: boolean,
): string {
  // Only `--match` needs these two, and they are slow to load.
  const recast: typeof Recast = require("recast");
  const babel: typeof Babel = require("@babel/parser");
  const { builders, namedTypes } = recast.types;
  const options: Recast.Options = {
    useTabs: style.indent === "\t",
    tabWidth: style.indent === "\t" ? 4 : style.indent.length,
    lineTerminator: "\n",
    arrowParensAlways: true,
    wrapColumn: Infinity,
  };
  const parse = (source: string): unknown =>
    babel.parse(source, {
      plugins: isJsx ? ["typescript", "jsx"] : ["typescript"],
      tokens: true,
      errorRecovery: true,
      allowReturnOutsideFunction: true,
      allowSuperOutsideMethod: true,
      sourceType: "module",
    });

  const file: Recast.types.namedTypes.File = recast.parse(margin + statement, { ...options, parser: { parse } });
  const [original] = file.program.body;
  const returned = namedTypes.ReturnStatement.check(original) ? original.argument : undefined;
  const body = returned ?? builders.blockStatement([original!]);
  return recast.print(
    builders.arrowFunctionExpression(parameter ? [builders.identifier(parameter)] : [], body),
    options,
  ).code;
}
