import { type Adt, type Member, caseWithValue, memberNamed } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { accessedKey, isAccess, literalValue, skipParentheses } from "../model/syntax.ts";
import { symbolAt } from "../model/types.ts";
import type { Flow } from "./flow.ts";
import { type Leaf, isEnumeration } from "./graph.ts";
import { type Shape, type Value, PLAIN } from "./shape.ts";
import { CONVERSION } from "./solve.ts";

function lastName(node: ts.Node): ts.Identifier | undefined {
  const name = ts.isPropertyAccessExpression(node) ? node.name : ts.isQualifiedName(node) ? node.right : node;
  return ts.isIdentifier(name) ? name : undefined;
}

/** The ADT whose old object a name stands for. */
export function objectAt(flow: Flow, node: ts.Node): Adt | undefined {
  const name = lastName(node);
  const symbol = name && flow.referenced.get(name);
  return symbol && flow.objects.get(symbol);
}

/** The member that `L.Red`, `L["Red"]` or a loose constant names. */
export function memberAt(flow: Flow, node: ts.Node): { adt: Adt; member: Member } | undefined {
  const name = lastName(node);
  const symbol = name && flow.referenced.get(name);
  const constant = symbol && flow.constants.get(symbol);
  if (constant) return constant;
  const [owner, key] = isAccess(node)
    ? [skipParentheses(node.expression), accessedKey(node)]
    : ts.isQualifiedName(node)
      ? [node.left, node.right.text]
      : [];
  const adt = owner && objectAt(flow, owner);
  const member = adt && key !== undefined ? memberNamed(adt, key) : undefined;
  return adt && member && { adt, member };
}

function constantLeaf(flow: Flow, node: ts.Expression, adt: Adt, member: Member, pull: number): Shape {
  const leaf: Leaf = { ...flow.graph.fresh(adt), isConstant: true };
  flow.graph.pull(leaf, pull);
  flow.addSite({ kind: "member", node, leaf, member }, leaf);
  return { leaf };
}

/** The shape of an expression that names a member or the old object. */
export function referenceShape(flow: Flow, node: ts.Expression): Shape | undefined {
  const found = memberAt(flow, node);
  if (found) return constantLeaf(flow, node, found.adt, found.member, CONVERSION);
  const adt = objectAt(flow, node);
  if (adt) flow.addSite({ kind: "object", node, adt });
  return adt && {};
}

/** A bare literal is a member only where a slot of the ADT expects it: an equal string elsewhere is another thing. */
export function literalShape(flow: Flow, node: ts.Expression, expected: Value | undefined): Shape {
  const leaf = expected?.shape.leaf;
  const value = literalValue(node);
  const found = isEnumeration(leaf) && value !== undefined ? caseWithValue(leaf.adt, value) : undefined;
  return leaf && found ? constantLeaf(flow, node, leaf.adt, { case: found }, -1) : PLAIN;
}

/** Whether `L.name` is a function or constant of a namespace that was merged into the enum. */
export function isStatic(flow: Flow, node: ts.PropertyAccessExpression): boolean {
  const adt = objectAt(flow, node.expression);
  return (
    adt?.statics !== undefined &&
    ((symbolAt(flow.checker, node)?.flags ?? 0) & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable)) !== 0
  );
}
