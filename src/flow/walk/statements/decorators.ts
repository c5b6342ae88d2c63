import { ts } from "../../../model/compiler.ts";
import { isDefined } from "../../../model/maps.ts";
import { keyOf } from "../../../model/syntax.ts";
import { classSymbol, isPrimitive, presentMembers } from "../../../model/types.ts";
import { goesOut } from "../../graph/causes.ts";
import { Cost } from "../../graph/costs.ts";
import { Lie, isEnumeration } from "../../graph/graph.ts";
import { PLAIN, type Value } from "../../graph/shape.ts";
import { noteColumn } from "../../lies/columns.ts";
import { exposeMember } from "../../rules/claims.ts";
import { handToUnknown } from "../../rules/connect.ts";
import { calleeOf, effectOf } from "../../rules/decorator-effects.ts";
import { abandon } from "../../types/combine.ts";
import { resultOf } from "../../types/signatures.ts";
import type { WalkContext } from "../context.ts";

/** A decorator gets hold of what it decorates, unless its body or a fact shows that it leaves that alone. */
export function visitDecorators(flow: WalkContext, node: ts.Node): void {
  for (const decorator of (ts.canHaveDecorators(node) && ts.getDecorators(node)) || []) {
    const { expression } = decorator;
    const cause = { id: "implicit-call", node: decorator } as const;
    if (ts.isCallExpression(expression) && mapsColumn(flow, expression, node)) continue;
    flow.evaluate(expression);
    const self = (): Value => {
      const owner = ts.findAncestor(node, ts.isClassLike)!;
      return { type: flow.checker.getDeclaredTypeOfSymbol(classSymbol(flow.checker, owner)), shape: PLAIN };
    };
    const effect = effectOf(flow, expression);
    for (const name of effect?.names ?? []) exposeMember(flow, self(), name, decorator);
    if (effect?.seesResult && ts.isMethodDeclaration(node)) {
      const signature = flow.checker.getSignatureFromDeclaration(node)!;
      flow.escapes.escape(resultOf(flow, flow.generics.captured(node), signature, node), cause);
    }
    if (effect && (!effect.seesResult || ts.isMethodDeclaration(node))) continue;
    if (ts.isClassLike(node)) flow.escapes.escape(self(), goesOut(decorator, cause.id), "all");
    else if (ts.isParameter(node) && ts.isConstructorDeclaration(node.parent))
      abandon(flow, flow.shapeOfDeclaration(node), cause);
    else flow.escapes.escape(flow.valueAt(node, flow.shapeOfDeclaration(node)), cause);
  }
}

/** A column can hold cases if it can be given a mapping. The result says whether that was looked into. */
function mapsColumn(flow: WalkContext, call: ts.CallExpression, member: ts.Node): boolean {
  if (!ts.isPropertyDeclaration(member)) return false;
  const callee = calleeOf(flow, call);
  if (!callee || !flow.facts.has(callee, "maps")) return false;
  const { leaf } = flow.shapeOfDeclaration(member);
  if (!isEnumeration(leaf)) return false;
  for (const argument of call.arguments) handToUnknown(flow, argument);
  flow.graph.taint(leaf, Lie.any | Lie.text);
  const options = call.arguments.find(ts.isObjectLiteralExpression);
  const keys = options?.properties.map(({ name }) => keyOf(name)) ?? [];
  const isSpelledOut =
    keys.every(isDefined) &&
    call.arguments.every((one) => one === options || presentMembers(flow.typeAt(one)).every(isPrimitive));
  const isUniform = new Set(leaf.adt.cases.map(({ value }) => typeof value)).size === 1;
  if (keys.includes("transformer")) flow.graph.force(leaf, { id: "mapped-column", node: call });
  else if (!isSpelledOut || !isUniform || keys.includes("primary") || keys.includes("array"))
    flow.graph.force(leaf, { id: "implicit-call", node: call });
  else flow.sites.add({ kind: "column", node: call, leaf }, leaf);
  flow.graph.pull(leaf, -Cost.light);
  noteColumn(flow, { leaf, member, call, callee });
  return true;
}
