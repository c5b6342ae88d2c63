import { type Adt, type AdtCase, type Member, caseWithValue } from "../../../model/adt.ts";
import { ts } from "../../../model/compiler.ts";
import { literalValue } from "../../../model/syntax.ts";
import { symbolAt } from "../../../model/types.ts";
import { Cost } from "../../graph/costs.ts";
import { type Leaf, isEnumeration } from "../../graph/graph.ts";
import { PLAIN, type Shape, type Value } from "../../graph/shape.ts";
import { perRun } from "../../types/context.ts";
import type { WalkContext } from "../context.ts";

function constantLeaf(flow: WalkContext, node: ts.Expression, adt: Adt, member: Member, pull: number): Shape {
  const leaf: Leaf = { ...flow.graph.fresh(adt), isConstant: true };
  flow.graph.pull(leaf, pull);
  flow.sites.add({ kind: "member", node, leaf, member }, leaf);
  return { leaf };
}

const memberTypes = perRun(() => new Map<AdtCase, ts.Type>());

/** A member of an enum has one type everywhere, and a table may name it thousands of times. */
function noteMemberType(flow: WalkContext, node: ts.Expression, member: Member): void {
  const type = memberTypes(flow).get(member.case) ?? flow.typeAt(node);
  if (type.flags & ts.TypeFlags.EnumLiteral && !member.alias) memberTypes(flow).set(member.case, type);
  flow.knownTypes.set(node, type);
}

/** The shape of an expression that names a member or the old object. */
export function referenceShape(flow: WalkContext, node: ts.Expression): Shape | undefined {
  const found = flow.candidates.memberAt(node);
  if (found) {
    noteMemberType(flow, node, found.member);
    return constantLeaf(flow, node, found.adt, found.member, Cost.light);
  }
  const adt = flow.candidates.objectAt(node);
  if (adt) flow.sites.add({ kind: "object", node, adt });
  return adt && {};
}

/** A bare literal is a member only where a slot of the ADT expects it: an equal string elsewhere is another thing. */
export function literalShape(flow: WalkContext, node: ts.Expression, expected: Value | undefined): Shape {
  const leaf = expected?.shape.leaf;
  const value = literalValue(node);
  const found = isEnumeration(leaf) && value !== undefined ? caseWithValue(leaf.adt, value) : undefined;
  return leaf && found ? constantLeaf(flow, node, leaf.adt, { case: found }, -1) : PLAIN;
}

/** Whether `L.name` is a function or constant of a namespace that was merged into the enum. */
export function isStatic(flow: WalkContext, node: ts.PropertyAccessExpression): boolean {
  const adt = flow.candidates.objectAt(node.expression);
  return (
    adt?.statics !== undefined &&
    ((symbolAt(flow.checker, node)?.flags ?? 0) & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable)) !== 0
  );
}
