import type { Exposure } from "../discover/exports.ts";
import { symbolsOf } from "../discover/obstacles.ts";
import type { Project } from "../load/project.ts";
import type { Adt } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import type { Progress } from "../model/options.ts";
import { shapeOfType } from "./annotations.ts";
import { abandon } from "./combine.ts";
import { useAsWire } from "./connect.ts";
import { shapeOfDeclaration } from "./declarations.ts";
import { contain, keepReached } from "./faults.ts";
import { Flow } from "./flow.ts";
import { isEnumeration } from "./graph.ts";
import { visitPredicate } from "./guards.ts";
import { noteImplicitUses } from "./implicit-calls.ts";
import { PLAIN } from "./shape.ts";
import { visitStatement } from "./statements.ts";

/** Walks the project once, for all candidates together, and records what constrains each slot. */
export function analyse(
  project: Project,
  adts: readonly Adt[],
  exposures: readonly Exposure[],
  onProgress?: (files: Progress) => void,
): Flow {
  const flow = new Flow(project, adts);
  if (adts.length === 0) return flow;
  const files = project.files.filter((one) => !one.isDeclarationFile);
  files.forEach((file, done) => {
    onProgress?.({ done, total: files.length });
    for (const statement of file.statements) {
      at(flow, statement, () => visitStatement(flow, statement));
      walkBodies(flow);
    }
  });
  noteImplicitUses(flow);
  for (const adt of adts) {
    for (const node of [
      ...symbolsOf(adt).flatMap((symbol) => project.index.referencesTo(symbol)),
      ...adt.impliedMentions,
    ])
      at(flow, node, () => visitMention(flow, node));
    for (const one of adt.cases) {
      if (one.variant)
        at(flow, one.node, () =>
          flow.payloads.set(one, flow.layouts.of({ type: one.variant!.type, shape: PLAIN }, "describe", one.node)),
        );
    }
  }
  for (const { symbol } of exposures) {
    flow.exposed.add(symbol);
    const node = symbol.declarations?.[0];
    const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    if (alias && project.isOwn(alias) && !flow.replaced.has(alias)) shapeOfType(flow, alias.type);
    if (node) at(flow, node, () => flow.escapes.escapeSymbol(symbol, { id: "published", node }));
  }
  finish(flow);
  for (const [from, to, node] of flow.downcasts)
    if (flow.entered.has(from) || flow.escapes.isFilledOutside(from))
      flow.escapes.escape(to, { id: "outside-data", node }, "incoming");
  finish(flow);
  keepReached(flow);
  return flow;
}

function at(flow: Flow, node: ts.Node | undefined, work: () => void): void {
  flow.current = node;
  contain(flow, node, work);
}

function walkBodies(flow: Flow): void {
  for (const body of flow.bodies) at(flow, body, () => visitStatement(flow, body));
  flow.bodies.length = 0;
}

function finish(flow: Flow): void {
  do {
    for (const [node, work] of flow.pending) at(flow, node, work);
    flow.pending.length = 0;
    walkBodies(flow);
  } while (flow.escapes.drain() || flow.pending.length > 0);
}

/** Types are read on demand. This reads those around a mention that no value has led to. */
function visitMention(flow: Flow, name: ts.Node): void {
  if (ts.findAncestor(name, (node) => flow.replaced.has(node))) return;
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
    if (flow.impliedMentions.has(node)) around.length = 1;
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
      shapeOfDeclaration(flow, parent);
    const shape = shapeOfType(flow, node);
    const isLimit = ts.isTypeParameterDeclaration(parent) && parent.constraint === node;
    if (isAmbient) abandon(flow, shape, { id: "unknown-code", node });
    else if (isLimit ? isEnumeration(shape.leaf) : !wasRead && !isAnnotation && !isResult)
      abandon(flow, isLimit ? { leaf: shape.leaf } : shape, { id: "type-operator", node });
  }
}
