import { ts } from "../../../model/compiler.ts";
import {
  bodyOf,
  isAsync,
  isBinary,
  isGenerator,
  isMemberName,
  isNullish,
  keyOf,
  returnedBy,
} from "../../../model/syntax.ts";
import { classSymbol, isDeclaredAs, isUntyped, symbolAt } from "../../../model/types.ts";
import { Lie, absenceOf } from "../../graph/graph.ts";
import { LazyValue, NOTHING, PLAIN, type Shape, type Value, asInferred, holding } from "../../graph/shape.ts";
import { type Holder, noteUnset } from "../../lies/absence.ts";
import { connect, test } from "../../rules/connect.ts";
import { noteRest } from "../../rules/generic-members.ts";
import { instanceShape, settleShape, shapeOfType } from "../../types/annotations.ts";
import { perRun } from "../../types/context.ts";
import { shapeOfSymbol } from "../../types/declared.ts";
import { awaitedOf, elementOf, itemOf } from "../../types/elements.ts";
import { indexedBy, propertyOf } from "../../types/members.ts";
import { mindsLies, withLies } from "../../types/tainting.ts";
import type { WalkContext } from "../context.ts";
import { inferredShape, merge } from "../expressions/merge.ts";
import { visitContextOf } from "./statements.ts";

const inferredResults = perRun(() => new Map<ts.Node, Shape>());

export function shapeOfDeclaration(flow: WalkContext, node: ts.Node): Shape {
  if (ts.isGetAccessor(node)) return flow.resultShape(node);
  if (ts.isSetAccessor(node)) return node.parameters[0]?.type ? flow.shapeOfDeclaration(node.parameters[0]) : NOTHING;
  if (ts.isFunctionLike(node) || ts.isClassLike(node)) return flow.generics.captured(node);
  const isContextual = ts.isObjectLiteralElement(node) || (ts.isParameter(node) && !node.type);
  if (isContextual && !flow.shapes.has(node) && flow.project.isOwn(node)) visitContextOf(flow, node);
  if (ts.isObjectLiteralElement(node) || ts.isJsxAttribute(node))
    return flow.shapes.get(node) ?? settleShape(flow, flow.shapes, node, () => PLAIN);

  return settleShape(flow, flow.shapes, node, () => {
    if (ts.isBindingElement(node)) return ofBindingElement(flow, node);
    if (ts.isExportAssignment(node)) return fromInitializer(flow, node, node.expression);
    if (ts.isPropertySignature(node)) return node.type ? shapeOfType(flow, node.type) : PLAIN;
    if (!ts.isVariableDeclaration(node) && !ts.isParameter(node) && !ts.isPropertyDeclaration(node)) return PLAIN;
    const shape = node.type ? shapeOfType(flow, node.type) : ofUnannotated(flow, node);
    noteUnset(flow, node, shape);
    return shape;
  });
}

function ofUnannotated(flow: WalkContext, node: Holder): Shape {
  if (
    !flow.project.isOwn(node) ||
    flow.candidates.replaced.has(node.parent.parent) ||
    flow.candidates.replaced.has(node.parent)
  )
    return PLAIN;
  visitContextOf(flow, node.parent);
  const loop = ts.isVariableDeclaration(node) ? node.parent.parent : undefined;
  if (loop && ts.isForOfStatement(loop)) return loopValue(flow, loop).shape;
  if (ts.isVariableDeclaration(node) && !node.initializer) return ofUnassigned(flow, node);
  return node.initializer && !isNullish(node.initializer) ? fromInitializer(flow, node, node.initializer) : PLAIN;
}

/** `let x;` gets a slot, and the annotation that says so, if it only ever holds members of one enum. */
function ofUnassigned(flow: WalkContext, node: ts.VariableDeclaration): Shape {
  const { name } = node;
  if (
    !ts.isIdentifier(name) ||
    !ts.isVariableStatement(node.parent.parent) ||
    ts.isSourceFile(node.parent.parent.parent)
  )
    return PLAIN;
  const { checker } = flow;
  const scope = node.parent.parent.parent;
  const uses = flow.project.index.identifiersIn(scope, name.text).filter((use) => use !== name && !isMemberName(use));
  const typeAt = (use: ts.Identifier): ts.Type =>
    checker.getTypeAtLocation(
      isBinary(use.parent, ts.SyntaxKind.EqualsToken) && use.parent.left === use ? use.parent.right : use,
    );
  const adt = uses[0] && flow.candidates.enumOf(typeAt(uses[0]));
  if (!adt?.object || !uses.every((use) => flow.candidates.enumOf(typeAt(use)) === adt && !absenceOf(typeAt(use))))
    return PLAIN;
  const leaf = flow.graph.fresh(adt);
  flow.sites.add({ kind: "annotate", node, leaf, type: checker.getDeclaredTypeOfSymbol(adt.object) }, leaf);
  return { leaf };
}

export function loopValue(flow: WalkContext, loop: ts.ForOfStatement): Value {
  const element = elementOf(flow, flow.evaluate(loop.expression), loop.expression);
  return loop.awaitModifier ? awaitedOf(flow, element, loop.expression) : element;
}

/** A declaration with no annotation gets a slot of its own, so that a conversion can go before it or after it. */
function fromInitializer(flow: WalkContext, node: ts.Node, initializer: ts.Expression): Shape {
  const source = flow.evaluate(initializer);
  const typeOf = (): ts.Type => flow.checker.getTypeAtLocation(ts.isExportAssignment(node) ? initializer : node);
  const isPattern =
    "name" in node &&
    node.name !== undefined &&
    !ts.isMemberName(node.name as ts.Node) &&
    (ts.isVariableDeclaration(node) || ts.isParameter(node));
  if (isPattern && !source.shape.leaf) return source.shape;
  const target = new LazyValue(
    isPattern
      ? { ...source.shape, leaf: source.shape.leaf?.adt.kind === "variants" ? source.shape.leaf : undefined }
      : inferredShape(flow, source, typeOf),
    isPattern ? () => source.type : typeOf,
  );
  const { leaf } = target.shape;
  const canAnnotate = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node);
  const isWider =
    leaf &&
    leaf.adt.kind !== "variants" &&
    target.type !== source.type &&
    flow.candidates.casesIn(leaf.adt, target.type)?.length !== flow.candidates.casesIn(leaf.adt, source.type)?.length;
  if (leaf && isWider && canAnnotate) flow.sites.add({ kind: "annotate", node, leaf, type: target.type }, leaf);
  if (source.shape.leaf)
    connect(flow, initializer, source, asInferred(target, { isWidened: Boolean(isWider && canAnnotate) }));
  return target.shape.mode === "nothing" ? PLAIN : target.shape;
}

function ofBindingElement(flow: WalkContext, element: ts.BindingElement): Shape {
  const pattern = element.parent;
  const owner = pattern.parent;
  const initializer = ts.isVariableDeclaration(owner) && !owner.type ? owner.initializer : undefined;
  const shape = flow.shapeOfDeclaration(owner);
  const source = new LazyValue(shape, () =>
    initializer ? flow.evaluate(initializer).type : flow.checker.getTypeAtLocation(pattern),
  );
  if (shape.leaf?.adt.kind !== "variants") flow.graph.force(shape.leaf, { id: "type-operator", node: pattern });

  if (ts.isArrayBindingPattern(pattern)) {
    if (element.dotDotDotToken) return holding("element", elementOf(flow, source, element).shape);
    const isTuple = flow.checker.isTupleType(source.type);
    return withLies(
      flow,
      itemOf(flow, source, pattern.elements.indexOf(element), element).shape,
      isTuple ? Lie.none : Lie.undefined,
    );
  }
  if (element.dotDotDotToken) {
    noteRest(flow, source, flow.checker.getTypeAtLocation(element.name), element);
    return { ...shape, leaf: undefined };
  }
  const name = element.propertyName ?? element.name;
  if (ts.isComputedPropertyName(name)) return indexedBy(flow, source, flow.evaluate(name.expression).type, element);
  const key = keyOf(name) ?? "";
  if (key === "constructor") flow.graph.force(shape.leaf, { id: "implicit-call", node: element });
  if (source.type.flags & ts.TypeFlags.Any) flow.escapes.untypedCalls.noteName(key);
  const exported = isDeclaredAs(source.type, ts.SymbolFlags.ValueModule)
    ? symbolAt(flow.checker, element.name)
    : undefined;
  if (exported && exported.valueDeclaration !== element) return shapeOfSymbol(flow, exported);
  const property = propertyOf(flow, source, key, element);
  if (element.initializer && isUntyped(flow.checker.getTypeAtLocation(element.name)))
    flow.escapes.escape(property, { id: "unknown-code", node: element });
  const member = property.shape;
  const isEntry = mindsLies(member) && !element.initializer && !source.type.getProperty(key);
  return member.mode === "nothing" ? PLAIN : withLies(flow, member, isEntry ? Lie.undefined : Lie.none);
}

export function resultShape(flow: WalkContext, node: ts.SignatureDeclaration): Shape {
  if (node.type) return shapeOfType(flow, node.type);
  if (ts.isConstructorDeclaration(node))
    return instanceShape(flow, classSymbol(flow.checker, node.parent), node.parent);
  if (!bodyOf(node) || isGenerator(node)) return PLAIN;
  visitContextOf(flow, node);
  return settleShape(flow, inferredResults(flow), node, () => {
    const expected = flow.expectedResults.get(node);
    const whole = (): ts.Type => flow.checker.getSignatureFromDeclaration(node)!.getReturnType();
    const typeOf = (): ts.Type => (isAsync(node) ? (flow.checker.getAwaitedType(whole()) ?? whole()) : whole());
    const returned = returnedBy(node);
    if (expected?.shape.mode === "tested" && returned.length > 1 && !isAsync(node)) {
      for (const one of returned) test(flow, one);
      return PLAIN;
    }
    const inner =
      returned.length === 0
        ? NOTHING
        : merge(flow, returned, typeOf, expected && isAsync(node) ? awaitedOf(flow, expected, node) : expected, {
            at: node,
            awaits: isAsync(node),
            widens: true,
          }).shape;
    return isAsync(node) ? holding("awaited", inner) : inner;
  });
}
