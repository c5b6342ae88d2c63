import { isStandardLibrary } from "../../../load/programs.ts";
import { ts } from "../../../model/compiler.ts";
import { bodyOf, isConst, isReference, keyOf, unionParts } from "../../../model/syntax.ts";
import { hasFlag, isUntyped, presentMembers, symbolAt } from "../../../model/types.ts";
import { isEnumeration } from "../../graph/graph.ts";
import { type Value, withoutLeaf } from "../../graph/shape.ts";
import type { Passage } from "../../graph/sites.ts";
import { isLanguageLibrary } from "../../libraries/facts.ts";
import { connect, pass, test } from "../../rules/connect.ts";
import { calleeOf } from "../../rules/decorator-effects.ts";
import { usesOf } from "../../rules/freshness.ts";
import { inspectionOf } from "../../rules/inspection.ts";
import { isFinal } from "../../rules/overrides.ts";
import { relate } from "../../rules/relate.ts";
import { elementOf } from "../../types/elements.ts";
import { parameterOf, resultOf } from "../../types/signatures.ts";
import type { WalkContext } from "../context.ts";
import { forEachPart, lend } from "../lending.ts";

/** A parameter that only becomes the `this` of the callback before it. Only a known library's name for it says so. */
export function isContext(flow: WalkContext, parameter: ts.Symbol | undefined): boolean {
  const declaration = parameter?.valueDeclaration;
  if (!declaration || !ts.isParameter(declaration)) return false;
  if (parameter.name === "context") return flow.facts.has(declaration.parent, "listens");
  return /^thisArgs?$/.test(parameter.name) && isStandardLibrary(declaration.getSourceFile());
}

function predicateAt(declaration: ts.Node | undefined, index: number): ts.TypePredicateNode | undefined {
  if (!declaration || !ts.isFunctionLike(declaration) || !declaration.type || !ts.isTypePredicateNode(declaration.type))
    return undefined;
  return keyOf(declaration.parameters[index]?.name) === keyOf(declaration.type.parameterName)
    ? declaration.type
    : undefined;
}

export function isAsserted(declaration: ts.Node | undefined, index: number): boolean {
  const predicate = predicateAt(declaration, index);
  return predicate !== undefined && predicate.type === undefined;
}

/** Returns how many positions the argument fills. */
export function spread(
  flow: WalkContext,
  argument: ts.SpreadElement,
  parameterAt: (offset: number) => Value | undefined,
): number {
  const source = flow.evaluate(argument.expression);
  const items = flow.checker.isTupleType(source.type)
    ? flow.checker.getTypeArguments(source.type as ts.TypeReference).length
    : 1;
  for (let index = 0; index < items; index++) {
    const parameter = parameterAt(index);
    const item =
      items > 1 && source.shape.bindings?.has(index)
        ? {
            type: flow.checker.getTypeArguments(source.type as ts.TypeReference)[index]!,
            shape: source.shape.bindings.get(index)!,
          }
        : elementOf(flow, source, argument);
    if (parameter) relate(flow, item, parameter, argument);
  }
  flow.generics.inspect(source.shape, "deep", argument);
  return items;
}

export function giveArgument(
  flow: WalkContext,
  argument: ts.Expression,
  parameter: Value,
  declaration: ts.SignatureDeclaration | undefined,
  index: number,
): void {
  if (isAsserted(declaration, index)) return test(flow, argument);
  if (isCompared(flow, declaration?.parameters[index])) {
    if (ts.isArrayLiteralExpression(argument)) forEachPart(flow, argument, (part) => flow.evaluate(part));
    else flow.evaluate(argument);
    return;
  }
  const inspection =
    declaration && flow.project.isOwn(declaration) && takesAnything(parameter)
      ? inspectionOf(flow, declaration, index)
      : undefined;
  if (inspection) {
    lend(flow, argument, inspection, keyOf(ts.getNameOfDeclaration(declaration)) ?? "a function");
    // A class fits no index signature.
    if (parameter.type.getNonNullableType().getStringIndexType() && !inspection.isDeep)
      flow.graph.force(flow.evaluate(argument).shape.leaf, { id: "plain-object", node: argument });
    return;
  }
  const value = flow.evaluate(argument, parameter);
  // A guard narrows its argument only if that is passed as it is.
  if (predicateAt(declaration, index) && isReference(argument) && (value.shape.leaf || parameter.shape.leaf))
    return relate(flow, value, parameter, argument);
  if (!(declaration && isLanguageLibrary(declaration) && adapt(flow, argument, value, parameter)))
    connect(flow, argument, value, parameter);
}

/** Identity holds of cases as it did of their values, so a list of dependencies takes either. */
export function isCompared(flow: WalkContext, parameter: ts.ParameterDeclaration | undefined): boolean {
  if (!parameter?.type) return false;
  const isOwn = flow.project.isOwn(parameter);
  if (!isOwn && !flow.facts.isPackageCarrier(parameter)) return false;
  const declarationOf = ({ typeName }: ts.TypeReferenceNode): ts.Node | undefined =>
    symbolAt(flow.checker, typeName)?.declarations?.[0];
  const isList = unionParts(parameter.type).some(
    (part) => ts.isTypeReferenceNode(part) && flow.facts.has(declarationOf(part), "compares"),
  );
  return isList && (!isOwn || isOnlyHandedOn(flow, parameter));
}

/** A hook of the project's that passes its list of dependencies to one of the library's. */
function isOnlyHandedOn(flow: WalkContext, parameter: ts.ParameterDeclaration): boolean {
  const isDependency = (use: ts.Node): boolean => {
    const list =
      ts.isSpreadElement(use.parent) && ts.isArrayLiteralExpression(use.parent.parent) ? use.parent.parent : use;
    const call = list.parent;
    const callee = ts.isCallExpression(call) ? calleeOf(flow, call) : undefined;
    const taker = callee?.parameters[(call as ts.CallExpression).arguments.indexOf(list as ts.Expression)];
    return taker !== undefined && ts.isParameter(taker) && !flow.project.isOwn(taker) && isCompared(flow, taker);
  };
  const { parent, name } = parameter;
  return (
    ts.isIdentifier(name) &&
    bodyOf(parent) !== undefined &&
    isFinal(flow, parent) &&
    usesOf(flow, parameter).every(isDependency)
  );
}

/** `unknown`, `object` and `Record<string, unknown>` say nothing of what a value holds. */
function takesAnything({ shape, type }: Value): boolean {
  if (shape.params || shape.leaf) return false;
  if (isUntyped(type)) return true;
  const [only, other] = presentMembers(type);
  if (!only || other) return false;
  const entry = only.flags & ts.TypeFlags.Object ? only.getStringIndexType() : undefined;
  return entry ? isUntyped(entry) && only.getProperties().length === 0 : hasFlag(only, ts.TypeFlags.NonPrimitive);
}

/** `xs.map(describe)`: the library keeps no hold on the callback, so a small adapter can convert for it. */
function adapt(flow: WalkContext, node: ts.Expression, callback: Value, parameter: Value): boolean {
  const [own, ...overloads] = ts.isIdentifier(node) ? callback.type.getCallSignatures() : [];
  const [wanted] = own ? parameter.type.getNonNullableType().getCallSignatures() : [];
  const declaration = own?.declaration;
  if (
    !own ||
    !wanted ||
    overloads.length > 0 ||
    !declaration ||
    !flow.project.isOwn(declaration) ||
    own.typeParameters ||
    ts.isJSDocSignature(declaration)
  )
    return false;
  // A type does not say how many arguments the function behind it reads.
  const holder = symbolAt(flow.checker, node)?.valueDeclaration;
  const body = holder && isConst(holder) ? holder.initializer : holder;
  if (!body || !bodyOf(body) || flow.project.index.identifiersIn(body, "arguments").length > 0) return false;
  if (ts.isFunctionLike(body) && body.parameters.length > declaration.parameters.length) return false;
  if (
    declaration.parameters.some((one) => one.dotDotDotToken || keyOf(one.name) === "this") ||
    (declaration.type && ts.isTypePredicateNode(declaration.type))
  )
    return false;

  function link(from: Value | undefined, to: Value | undefined): Passage | undefined {
    if (!from || !to) return undefined;
    const canConvert =
      to.shape.mode !== "nothing" &&
      to.shape.mode !== "pending" &&
      (isEnumeration(from.shape.leaf) || isEnumeration(to.shape.leaf));
    const passage = canConvert ? pass(flow, node, from, to) : undefined;
    relate(flow, passage ? withoutLeaf(from) : from, passage ? withoutLeaf(to) : to, node);
    return passage ?? { sourceType: from.type };
  }
  const parameters = declaration.parameters.flatMap(({ name }, index) => {
    const passage = link(
      parameterOf(flow, parameter.shape, wanted, index, node),
      parameterOf(flow, callback.shape, own, index, node),
    );
    return passage ? [{ ...passage, name: keyOf(name) ?? "item" }] : [];
  });
  const result = link(resultOf(flow, callback.shape, own, node), resultOf(flow, parameter.shape, wanted, node));
  flow.sites.add(
    { kind: "adapter", node, parameters, result },
    ...[...parameters, result].flatMap((passage) => [passage?.from, passage?.to]),
  );
  return true;
}
