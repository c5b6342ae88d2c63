import picomatch from "picomatch";
import { ts } from "../../model/compiler.ts";
import { dottedName } from "../../model/syntax.ts";
import type { RuleContext } from "./context.ts";

const DEEP_MATCHER =
  /^(toEqual|toStrictEqual|toMatchObject|toHaveProperty|toContainEqual|toMatch(Inline|File)?Snapshot|toHaveLength|toBe(Defined|Undefined|Null|Truthy|Falsy)|eql|deep)$/;

/** Functions that only read their arguments and keep no hold on them, so that a plain copy serves as well. */
const READERS = [
  /(^|\.)console\.\w+$/,
  /(^|\.)postMessage$/,
  /(^|\.)(log|logger)\.(trace|debug|info|log|warn|error|fatal)$/i,
  /^(URLSearchParams|Headers|Response\.json)$/,
  /(^|\.)(deep(Strict)?Equal|notDeep(Strict)?Equal|isDeepStrictEqual|isEqual)$/,
  /^(util\.)?(inspect|format)$/,
  /\.(toEqual|toStrictEqual|toMatchObject|toContainEqual|toHaveBeenCalledWith|eql)$/,
];

export function isListed(names: readonly string[] | undefined, callee: string): boolean {
  return (
    names !== undefined &&
    names.length > 0 &&
    picomatch.isMatch(
      callee,
      names.flatMap((name) => [name, `*.${name}`]),
      { dot: true },
    )
  );
}

/** Whether a call to code outside the project only reads its arguments. */
export function isReader(
  flow: RuleContext,
  node: ts.CallExpression | ts.NewExpression,
  declaration: ts.Node | undefined,
): boolean {
  const name = dottedName(node.expression);
  if (isListed(flow.project.repository.config.sinks, name)) return true;
  if (declaration && flow.project.isOwn(declaration)) return false;
  const owner = declaration && ts.isInterfaceDeclaration(declaration.parent) ? declaration.parent.name.text : "";
  if (/^IDB(ObjectStore|Cursor)$/.test(owner) || /^(Console|MessagePort)$/.test(owner))
    return /\.(put|add|update|postMessage)$/.test(name) || owner === "Console";
  if (name !== "expect") return READERS.some((pattern) => pattern.test(name));
  // `toBe` and its like compare identity, which a copy would lose.
  let matcher: ts.Node = node;
  while (ts.isPropertyAccessExpression(matcher.parent) && /^(not|to)$/.test(matcher.parent.name.text))
    matcher = matcher.parent;
  return ts.isPropertyAccessExpression(matcher.parent) && DEEP_MATCHER.test(matcher.parent.name.text);
}
