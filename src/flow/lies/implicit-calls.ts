// Members that the runtime calls or reads by itself. What it passes to them and takes from them is plain.
import { ts } from "../../model/compiler.ts";
import { dottedName, hasModifier, isAccess, isAssignment } from "../../model/syntax.ts";
import type { Value } from "../graph/shape.ts";
import type { RuleContext } from "../rules/context.ts";
import { valueOfDeclaration } from "../types/declared.ts";
import { objectMembers } from "../types/members.ts";
import { parameterOf, resultOf } from "../types/signatures.ts";

/** `toJSON` is passed its key, and `toPrimitive` a hint. */
const MEMBERS = {
  toString: "called",
  valueOf: "called",
  toJSON: "passed text",
  toPrimitive: "passed text",
  toStringTag: "read",
} as const;

export function noteImplicitUses(flow: RuleContext): void {
  const { index } = flow.project;
  for (const [text, use] of Object.entries(MEMBERS)) {
    for (const name of [...index.identifiersNamed(text), ...index.quotedNames(text)]) {
      const isSymbol = isAccess(name.parent) && dottedName(name.parent) === `Symbol.${text}`;
      const member = memberNamedBy(flow, isSymbol ? name.parent : name);
      if (!member) continue;
      for (const { shape } of use === "read" ? [member] : exchangedWith(flow, member, use === "passed text", name)) {
        flow.graph.force(shape.leaf, { id: "implicit-call", node: name });
        flow.generics.inspect(shape, "top", name);
      }
    }
  }
}

/** The member that is declared or assigned under a name. */
function memberNamedBy(flow: RuleContext, name: ts.Node): Value | undefined {
  const { parent } = name;
  if (ts.isComputedPropertyName(parent)) return memberNamedBy(flow, parent);
  if (isAccess(parent)) {
    const store = parent.parent;
    return isAssignment(store) && store.left === parent && parent.expression !== name
      ? flow.evaluate(store.right)
      : undefined;
  }
  const isMember =
    ts.isClassElement(parent) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isParameterPropertyDeclaration(parent, parent.parent) ||
    (ts.isFunctionDeclaration(parent) &&
      ts.isModuleBlock(parent.parent) &&
      hasModifier(parent, ts.SyntaxKind.ExportKeyword));
  return isMember && parent.name === name ? valueOfDeclaration(flow, parent) : undefined;
}

function exchangedWith(flow: RuleContext, { type, shape }: Value, isPassedText: boolean, node: ts.Node): Value[] {
  return objectMembers(flow, type)
    .flatMap((one) => one.getCallSignatures())
    .flatMap((signature) => {
      const argument = isPassedText ? parameterOf(flow, shape, signature, 0, node) : undefined;
      return [resultOf(flow, shape, signature, node), ...(argument ? [argument] : [])];
    });
}
