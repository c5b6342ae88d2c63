import { ts } from "../../model/compiler.ts";
import { type Call, isAccess, isWritten } from "../../model/syntax.ts";
import { isUntyped } from "../../model/types.ts";
import { namesWith } from "../libraries/facts.ts";
import { perRun } from "../types/context.ts";
import type { RuleContext } from "./context.ts";

/** What follows `expect(x)` where it is compared deeply. */
const DEEP_MATCHER =
  /^(toEqual|toStrictEqual|toMatchObject|toHaveProperty|toContainEqual|toMatch(Inline|File)?Snapshot|eql|deep)$/;

export function isSink(flow: RuleContext, node: Call): boolean {
  return !ts.isTaggedTemplateExpression(node) && flow.vouched.calls("sinks", node);
}

/** Whether a call only reads its arguments and keeps no hold on them, so that a plain copy serves as well. */
export function isReader(
  flow: RuleContext,
  node: ts.CallExpression | ts.NewExpression,
  declaration: ts.Node | undefined,
): boolean {
  const [first] = node.arguments ?? [];
  if (isSink(flow, node) || (first && flow.facts.has(declaration, "reads"))) return true;
  if (first && flow.facts.has(declaration, "readsUntyped")) {
    const type = flow.checker.getContextualType(first);
    return type !== undefined && isUntyped(type) && !replacesMembers(flow);
  }
  if (
    !flow.facts.has(declaration, "expects") ||
    !declaration ||
    (!ts.isCallSignatureDeclaration(declaration) && !ts.isFunctionTypeNode(declaration))
  )
    return false;
  return DEEP_MATCHER.test(matcherAfter(node)?.name.text ?? "");
}

/** Middleware may put a function of its own in such a member's place. */
const replacesMembers = perRun(({ project }) =>
  namesWith("readsUntyped").some((name) =>
    project.index.identifiersNamed(name).some(({ parent }) => isAccess(parent) && isWritten(parent)),
  ),
);

/** The `toEqual` of `expect(x).not.toEqual(y)`. */
export function matcherAfter(expectation: ts.Node): ts.PropertyAccessExpression | undefined {
  const { parent } = expectation;
  if (!ts.isPropertyAccessExpression(parent)) return undefined;
  return /^(not|to)$/.test(parent.name.text) ? matcherAfter(parent) : parent;
}
