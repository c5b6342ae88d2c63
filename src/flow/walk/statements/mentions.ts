import { ts } from "../../../model/compiler.ts";
import { isEnumeration } from "../../graph/graph.ts";
import { useAsWire } from "../../rules/connect.ts";
import { shapeOfType } from "../../types/annotations.ts";
import { abandon } from "../../types/combine.ts";
import type { WalkContext } from "../context.ts";
import { visitPredicate } from "../expressions/guards.ts";

/** Types are read on demand. This reads those around a mention that no value has led to. */
export function visitMention(flow: WalkContext, name: ts.Node): void {
  if (ts.findAncestor(name, (node) => flow.candidates.replaced.has(node))) return;
  const key = ts.findAncestor(name, (node) =>
    ts.isComputedPropertyName(node) ? true : ts.isExpression(node) ? false : "quit",
  );
  if (key && ts.isComputedPropertyName(key) && ts.isTypeElement(key.parent) && !flow.values.has(key.expression))
    useAsWire(flow, key.expression);

  const around: ts.TypeNode[] = [];
  const isName = (node: ts.Node): boolean =>
    node === name ||
    ts.isQualifiedName(node) ||
    (ts.isPropertyAccessExpression(node) && ts.findAncestor(node, ts.isHeritageClause) !== undefined);
  for (
    let node = name;
    isName(node) ||
    ts.isTypeNode(node) ||
    ts.isTypeElement(node) ||
    ts.isParameter(node) ||
    ts.isTypeParameterDeclaration(node);
    node = node.parent
  ) {
    if (ts.isTypeNode(node)) around.unshift(node);
    if (flow.candidates.impliedMentions.has(node)) around.length = 1;
  }
  const isAmbient = !flow.project.isOwn(name);
  for (const node of around) {
    const { parent } = node;
    if (ts.isTypePredicateNode(node) && ts.isFunctionLike(parent) && node.type && !flow.shapes.has(node.type))
      visitPredicate(flow, parent, node);
    const isAnnotation = "type" in parent && parent.type === node && !ts.isTypeNode(parent);
    const isResult = ts.isFunctionLike(parent) && parent.type === node;
    const wasRead = flow.shapes.has(node);
    if (isAnnotation && (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)))
      flow.shapeOfDeclaration(parent);
    const shape = shapeOfType(flow, node);
    const isLimit = ts.isTypeParameterDeclaration(parent) && parent.constraint === node;
    if (isAmbient) abandon(flow, shape, { id: "unknown-code", node });
    else if (isLimit ? isEnumeration(shape.leaf) : !wasRead && !isAnnotation && !isResult)
      abandon(flow, isLimit ? { leaf: shape.leaf } : shape, { id: "type-operator", node });
  }
}
