import { ts } from "../../../model/compiler.ts";
import {
  type Call,
  accessedKey,
  argumentNodes,
  dottedName,
  findAll,
  isAccess,
  isFunctionExpression,
  skipParentheses,
} from "../../../model/syntax.ts";
import { classSymbol, presentMembers } from "../../../model/types.ts";
import { comesIn, goesOut } from "../../graph/causes.ts";
import { isEnumeration } from "../../graph/graph.ts";
import {
  FOREIGN,
  LazyValue,
  PLAIN,
  REVIVED,
  type Shape,
  type Value,
  holding,
  holdsForeign,
} from "../../graph/shape.ts";
import { isLanguageLibrary } from "../../libraries/facts.ts";
import { noteHoles } from "../../lies/absence.ts";
import { absorbResult } from "../../lies/absorption.ts";
import { escapesToAddedMethod } from "../../lies/prototypes.ts";
import { reviveAt } from "../../rules/boundaries.ts";
import { assign, handToUnknown, test } from "../../rules/connect.ts";
import { isLoader } from "../../rules/freshness.ts";
import { callThroughConstraint } from "../../rules/generic-members.ts";
import { Inference } from "../../rules/inference.ts";
import { READS } from "../../rules/inspection.ts";
import { handOut, isOtherCode, noteArgument } from "../../rules/other-code.ts";
import { isSink } from "../../rules/readers.ts";
import { relate } from "../../rules/relate.ts";
import { noteUse } from "../../rules/revivers/helpers.ts";
import { instanceShape, valueOfType } from "../../types/annotations.ts";
import { abandon, substitute } from "../../types/combine.ts";
import { elementOf } from "../../types/elements.ts";
import { foreignValue, isKnown, objectMembers } from "../../types/members.ts";
import { declaredThis, packOf, parameterOf, resultOf } from "../../types/signatures.ts";
import { withUncheckedNull } from "../../types/tainting.ts";
import type { WalkContext } from "../context.ts";
import { visitGuardCall } from "../expressions/guards.ts";
import { assignToEvolving } from "../expressions/operators.ts";
import { isEvolving } from "../expressions/reads.ts";
import { lend, send } from "../lending.ts";
import { giveArgument, isAsserted, isCompared, isContext, spread } from "./arguments.ts";
import { giveUpOnCarrier, inputsOf, isBeyondTypes, noteOmitted, noteShorthand } from "./carriers.ts";
import { knownCall } from "./known-functions.ts";
import { giveReceiver } from "./receivers.ts";
import { widenInference } from "./widening.ts";

export function callShape(flow: WalkContext, node: Call, expected: Value | undefined): Shape {
  const target = ts.isTaggedTemplateExpression(node) ? node.tag : node.expression;
  if (target.kind === ts.SyntaxKind.ImportKeyword)
    return (callUnknown(flow, node, undefined, false), holding("awaited", PLAIN));
  const adds = ts.isPropertyAccessExpression(target) && /^(push|unshift)$/.test(target.name.text);
  if (adds && isEvolving(flow, target.expression)) {
    for (const argument of argumentNodes(node))
      assignToEvolving(flow, ts.isSpreadElement(argument) ? argument.expression : argument);
    return PLAIN;
  }
  const signature = onlySignature(flow, node, target) ?? flow.checker.getResolvedSignature(node);
  const declaration = signature?.declaration;
  const known = !ts.isTaggedTemplateExpression(node) && knownCall(flow, node, declaration, expected);
  if (known) return known;
  if (declaration && escapesToAddedMethod(flow, target, declaration)) return callUnknown(flow, node, signature);

  const written = flow.evaluate(target);
  // A library's helper takes nothing from the object that it hangs on.
  const isHelper =
    written.shape.mode === "foreign" &&
    flow.facts.isPackageCarrier(declaration) &&
    ts.isInterfaceDeclaration(declaration!.parent) &&
    !declaration!.parent.typeParameters;
  const callee = isHelper ? { type: written.type, shape: PLAIN } : written;
  const created = ts.isNewExpression(node) ? classOf(flow, callee) : undefined;
  const isReadable =
    signature &&
    isKnown(flow, declaration) &&
    !ts.isJSDocSignature(declaration) &&
    !(callee.shape.mode === "foreign" && !flow.project.isOwn(declaration));
  if (created && !isReadable) {
    callUnknown(flow, node, signature, false);
    return declaration && created.typeParameters
      ? foreignValue(flow, flow.checker.getTypeAtLocation(node), node).shape
      : callKnown(flow, node, callee.shape, signature, [], expected, created);
  }
  if (!declaration && isAccess(target)) escapeToUnresolved(flow, target);
  if (!isReadable) return callUnknown(flow, node, signature);

  // `wrap(genericFunction)` is generic in type parameters that its declaration does not have.
  const isLifted =
    ts.isCallExpression(node) &&
    target.kind !== ts.SyntaxKind.SuperKeyword &&
    !declaration.typeParameters &&
    callee.type.getCallSignatures().some((one) => one.typeParameters && one.declaration === declaration);
  if (isLifted) {
    flow.escapes.escape(callee, { id: "inspected-generic", node });
    return callUnknown(flow, node, signature);
  }

  // Either member of a union may be the one that runs.
  const [first, ...others] = presentMembers(callee.type).filter((type) => type.getCallSignatures().length > 0);
  const alternatives = flow.facts.carries(declaration) ? [] : others;
  // Where their parameters differ, the compiler makes up a signature, which leads to no slot of theirs.
  if (alternatives.length > 0 && signature.parameters.some(({ valueDeclaration }) => !valueDeclaration))
    flow.escapes.escape(callee, { id: "mixed-type", node });
  for (const other of alternatives)
    relate(flow, { type: other, shape: callee.shape }, { type: first!, shape: callee.shape }, node);
  const result = callKnown(flow, node, callee.shape, signature, argumentNodes(node), expected, created);
  if (!ts.isTaggedTemplateExpression(node)) noteHoles(flow, node, result);
  return result.leaf ? withUncheckedNull(flow, result, node) : result;
}

/** A method that the compiler does not find is there all the same, and has hold of its receiver. */
function escapeToUnresolved(flow: WalkContext, callee: ts.AccessExpression): void {
  const key = accessedKey(callee);
  const receiver = flow.evaluate(callee.expression);
  if (
    key !== undefined &&
    objectMembers(flow, receiver.type).some((type) => !type.getProperty(key) && !type.getStringIndexType())
  )
    flow.escapes.escape(receiver, { id: "unknown-code", node: callee });
}

/** With one plain signature there is nothing to resolve, which saves checking the arguments. */
function onlySignature(flow: WalkContext, node: Call, target: ts.Expression): ts.Signature | undefined {
  if (!ts.isCallExpression(node) || target.kind === ts.SyntaxKind.SuperKeyword || ts.isOptionalChain(node))
    return undefined;
  const { type } = flow.evaluate(target);
  const [signature, other] = type.isUnion() ? [] : type.getCallSignatures();
  if (!signature || other || signature.typeParameters) return undefined;
  flow.knownTypes.set(node, signature);
  return signature;
}

function classOf(flow: WalkContext, callee: Value): ts.ClassLikeDeclaration | undefined {
  const declaration = callee.type.symbol?.valueDeclaration;
  return declaration &&
    ts.isClassLike(declaration) &&
    (flow.project.isOwn(declaration) || flow.facts.isPackageCarrier(declaration))
    ? declaration
    : undefined;
}

/** Unknown code gets plain values, and what it returns is plain. */
export function callUnknown(flow: WalkContext, node: Call, signature: ts.Signature | undefined, returns = true): Shape {
  const declaration = signature?.declaration;
  const generic = declaration && !ts.isJSDocSignature(declaration) && !node.typeArguments ? declaration : undefined;
  const names = new Set(
    (
      generic?.typeParameters ??
      (generic && ts.isConstructorDeclaration(generic) ? generic.parent.typeParameters : []) ??
      []
    ).map(({ name }) => name.text),
  );
  const mentions = (type: ts.Node | undefined): boolean =>
    type !== undefined && names.size > 0 && findAll(type, ts.isIdentifier).some(({ text }) => names.has(text));
  const offset = ts.isTaggedTemplateExpression(node) ? 1 : 0;

  const isOther = isOtherCode(flow, ts.isTaggedTemplateExpression(node) ? node.tag : node.expression, declaration);
  const sends = flow.facts.has(declaration, "sends") && (node.typeArguments?.length ?? 0) <= 1;
  const onlyReads = isSink(flow, node);
  argumentNodes(node).forEach((argument, index) => {
    const via = (): string => (ts.isTaggedTemplateExpression(node) ? "" : dottedName(node.expression));
    if (onlyReads) return lend(flow, argument, READS, via());
    if (sends && signature?.parameters[index]?.name === "data") return send(flow, argument, via());
    if (isOther && !isAsserted(declaration, index) && !isContext(flow, signature?.parameters[index + offset]))
      handOut(flow, argument);
    if (ts.isSpreadElement(argument)) return flow.escapes.escape(flow.evaluate(argument.expression), goesOut(argument));
    const parameter = signature?.parameters[Math.min(index + offset, signature.parameters.length - 1)];
    const written =
      parameter?.valueDeclaration && ts.isParameter(parameter.valueDeclaration)
        ? parameter.valueDeclaration.type
        : undefined;
    if (isContext(flow, parameter)) return giveContext(flow, node, index);
    const typeOf = (): ts.Type =>
      (signature && parameterOf(flow, FOREIGN, signature, index + offset, node)?.type) ?? flow.checker.getAnyType();
    const shapesResult = mentions(written) && (mentions(generic?.type) || ts.isNewExpression(node));
    if (isAsserted(declaration, index)) test(flow, argument);
    else assign(flow, argument, new LazyValue(FOREIGN, typeOf, shapesResult ? { isWidened: false } : undefined));
  });
  if (!returns) return PLAIN;
  const result = flow.valueAt(node, REVIVED);
  if (isLoader(flow, node, declaration) && objectMembers(flow, result.type).length > 0)
    return reviveAt(flow, node, result);
  const isEmitter =
    result.type.symbol?.declarations?.some((one) => flow.facts.has(one, "emitter")) && ts.isNewExpression(node);
  if (isEmitter) return PLAIN;
  for (const argument of node.typeArguments ?? []) flow.escapes.escape(valueOfType(flow, argument), comesIn(argument));
  return foreignValue(flow, result.type, node).shape;
}

/** The argument at `index` is only the `this` of the callback before it. */
function giveContext(flow: WalkContext, node: Call, index: number): void {
  const [callback, context] = [argumentNodes(node)[index - 1], argumentNodes(node)[index]!];
  if (callback && !ts.isSpreadElement(callback)) giveReceiver(flow, context, callback);
  else flow.evaluate(context);
}

export function callKnown(
  flow: WalkContext,
  node: Call,
  given: Shape,
  signature: ts.Signature | undefined,
  args: readonly ts.Expression[],
  expected: Value | undefined,
  created?: ts.ClassLikeDeclaration,
): Shape {
  const declaration =
    signature?.declaration && !ts.isJSDocSignature(signature.declaration) ? signature.declaration : undefined;
  const typeParameters = (created ?? declaration)?.typeParameters ?? [];
  const instance = created && instanceShape(flow, classSymbol(flow.checker, created), created);
  const offset = ts.isTaggedTemplateExpression(node) ? 1 : 0;
  // An inherited constructor speaks of the base's type parameters.
  const view = (shape: Shape): Shape => (instance ? substitute(flow, instance, shape.bindings, node) : shape);
  const resultIn = (shape: Shape): Value =>
    instance || !signature ? flow.valueAt(node, view(shape)) : resultOf(flow, shape, signature, node);
  const parameterIn = (shape: Shape, index: number): Value | undefined =>
    signature && parameterOf(flow, view(shape), signature, index + offset, node);

  const firstSite = flow.sites.all.length;
  const loads = isLoader(flow, node, declaration);
  let callee = given;
  let types: readonly ts.Type[] | undefined;
  if (typeParameters.length > 0) {
    const inference = new Inference(flow, given, typeParameters, node);
    node.typeArguments?.forEach(
      (argument, index) => typeParameters[index] && inference.bind(typeParameters[index], valueOfType(flow, argument)),
    );
    if (expected && expected.shape.bindings && !node.typeArguments)
      inference.infer(resultIn(inference.formal()), expected, true);
    const isCallback = (argument: ts.Expression): boolean => isFunctionExpression(skipParentheses(argument));
    for (const argument of node.typeArguments
      ? []
      : [...args.filter((one) => !isCallback(one)), ...args.filter(isCallback)]) {
      const index = args.indexOf(argument);
      if (isCompared(flow, declaration?.parameters[index])) continue;
      const formal = parameterIn(inference.formal(), index);
      const actual = ts.isSpreadElement(argument)
        ? elementOf(flow, flow.evaluate(argument.expression), argument)
        : flow.evaluate(argument, parameterIn(inference.partial(), index));
      if (formal) inference.infer(formal, actual);
    }
    types = signature && flow.checker.getTypeArgumentsForResolvedSignature(signature);
    callee = inference.finish(types, !loads);
    if (!loads && ts.isCallExpression(node) && declaration && flow.project.isOwn(declaration))
      noteUse(flow, node, declaration, callee, types);
    if (declaration && types && !created) absorbResult(flow, node, declaration, callee, types);
  }

  // A standard collection's constructor has type parameters of its own, which say nothing of a subclass's.
  if (instance && declaration && isLanguageLibrary(declaration) && args.length > 0)
    abandon(flow, instance, { id: "unknown-code", node });
  const isCarrier = flow.facts.isPackageCarrier(declaration);
  let losesTrack = false;
  let next = 0;
  const pack = signature && packOf(flow, view(callee), signature, node);
  args.forEach((argument) => {
    const index = next;
    if (ts.isSpreadElement(argument) && argument === args.at(-1) && index === pack?.index)
      return relate(flow, flow.evaluate(argument.expression), pack.value, argument);
    next += ts.isSpreadElement(argument) ? spread(flow, argument, (at) => parameterIn(callee, index + at)) : 1;
    const declared = declaration?.parameters[Math.min(index + offset, declaration.parameters.length - 1)];
    if (declared && flow.project.isOwn(declared) && !isCompared(flow, declared)) noteArgument(flow, declared, argument);
    if (ts.isSpreadElement(argument)) return;
    const parameter = parameterIn(callee, index);
    if (!parameter) return handToUnknown(flow, argument);
    losesTrack ||= isCarrier && isBeyondTypes(flow, argument, parameter);
    if (isCarrier) noteShorthand(flow, argument, parameter, args[0]!);
    if (isContext(flow, signature?.parameters[index]) && isLanguageLibrary(declaration!))
      return giveContext(flow, node, argumentNodes(node).indexOf(argument));
    giveArgument(flow, argument, parameter, declaration, index + offset);
    if (loads) keepSentPlain(flow, declaration?.parameters[index], parameter, argument);
  });
  if (signature && given.params) {
    const [only, other] = args;
    const list = only && !other && ts.isSpreadElement(only) ? flow.evaluate(only.expression) : undefined;
    callThroughConstraint(flow, node, given, signature, list);
  }
  if (isCarrier) noteOmitted(flow, declaration!, args, (index) => parameterIn(callee, index));
  const self = signature && declaredThis(flow, callee, signature, node);
  if (self && ts.isCallExpression(node) && args === node.arguments && isAccess(node.expression))
    relate(flow, flow.evaluate(node.expression.expression), self, node);
  if (signature) visitGuardCall(flow, callee, signature, args);
  if (types && !node.typeArguments)
    typeParameters.forEach((parameter, index) =>
      widenInference(flow, node, callee.bindings?.get(flow.generics.keyOf(parameter)), types[index], firstSite),
    );

  const result = resultIn(callee);
  if (loads) return reviveAt(flow, node, flow.valueAt(node, result.shape));
  if (isCarrier && (losesTrack || holdsForeign(result.shape))) giveUpOnCarrier(flow, node, args, callee, result);
  else if (declaration && isLanguageLibrary(declaration) && holdsForeign(result.shape)) {
    // The library computes this type in a way that flow does not follow.
    const inputs = inputsOf(flow, node, args);
    if (inputs.every((input) => !holdsForeign(input.shape)))
      for (const input of inputs) flow.escapes.escape(input, { id: "type-operator", node });
  }
  return result.shape;
}

/** A loader's body is not held against its type arguments, yet it may test the `T` that it is given to send. */
function keepSentPlain(
  flow: WalkContext,
  declared: ts.ParameterDeclaration | undefined,
  { shape }: Value,
  node: ts.Node,
): void {
  if (!declared || !flow.shapeOfDeclaration(declared).params) return;
  if (isEnumeration(shape.leaf)) flow.graph.force(shape.leaf, { id: "inspected-generic", node });
  flow.generics.inspect(shape, "top", node);
}
