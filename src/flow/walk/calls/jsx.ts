import { ts } from "../../../model/compiler.ts";
import { membersOf, symbolAt } from "../../../model/types.ts";
import { type Cause, goesOut } from "../../graph/causes.ts";
import { FOREIGN, PLAIN, type Shape, type Value, withoutLeaf } from "../../graph/shape.ts";
import { touchedProps } from "../../lies/element-props.ts";
import { assign, handToUnknown } from "../../rules/connect.ts";
import { Inference } from "../../rules/inference.ts";
import { handOut } from "../../rules/other-code.ts";
import { relate } from "../../rules/relate.ts";
import { instanceShape, valueOfType } from "../../types/annotations.ts";
import { abandon } from "../../types/combine.ts";
import { isKnown, memberOf, objectMembers, propertyOf } from "../../types/members.ts";
import { parameterOf, resultOf } from "../../types/signatures.ts";
import type { WalkContext } from "../context.ts";

type Element = ts.JsxElement | ts.JsxSelfClosingElement | ts.JsxFragment;

export function jsxShape(flow: WalkContext, node: Element): Shape {
  const opening = ts.isJsxElement(node) ? node.openingElement : ts.isJsxFragment(node) ? undefined : node;
  const props = opening && propsOf(flow, opening);
  const lists = (name: string): boolean =>
    props !== undefined && objectMembers(flow, props.type).some((type) => type.getProperty(name));
  const escape = (name: string, place: ts.Node): void => {
    if (props && lists(name))
      flow.escapes.escape(propertyOf(flow, props, name, place), { id: "unknown-code", node: place });
  };
  function give(name: string, value: ts.Expression): void {
    if (opening && props && name === "ref" && holdsInstance(flow, opening, value)) return;
    if (props && name !== "key" && lists(name)) assign(flow, value, propertyOf(flow, props, name, value));
    else handToComponent(value);
  }
  function handToComponent(value: ts.Expression): void {
    const type = flow.vouched.carriesAt(value, "out") ? flow.checker.getContextualType(value) : undefined;
    if (type) assign(flow, value, { type, shape: FOREIGN });
    else handToUnknown(flow, value);
    if (opening && !props && !isIntrinsic(opening.tagName)) handOut(flow, value);
  }
  for (const [name, place] of props ? touchedProps(flow.project).names : []) escape(name, place);
  const meddler = props && meddlerWith(flow, node);
  if (meddler) flow.escapes.escape(props, meddler);

  for (const attribute of opening?.attributes.properties ?? []) {
    if (ts.isJsxSpreadAttribute(attribute)) {
      if (props) relate(flow, flow.evaluate(attribute.expression), withoutLeaf(props), attribute);
      else handToComponent(attribute.expression);
      continue;
    }
    const { initializer } = attribute;
    const value = initializer && ts.isJsxExpression(initializer) ? initializer.expression : initializer;
    if (value) give(attribute.name.getText(), value);
  }
  // The framework makes the object of props, and a plain one.
  flow.graph.force(props?.shape.leaf, { id: "plain-object", node });
  const children = ts.isJsxSelfClosingElement(node)
    ? []
    : node.children.filter((child) => !(ts.isJsxText(child) && child.containsOnlyTriviaWhiteSpaces));
  for (const child of children) {
    const value = ts.isJsxExpression(child) ? child.expression : ts.isJsxText(child) ? undefined : child;
    if (value && (ts.isJsxElement(value) || ts.isJsxSelfClosingElement(value) || ts.isJsxFragment(value)))
      flow.evaluate(value);
    else if (value && children.length === 1) give("children", value);
    else if (value) handToUnknown(flow, value);
    if (!value || children.length > 1) escape("children", child);
  }
  return PLAIN;
}

/** The `ref` of a class component is only told of the instance. */
function holdsInstance(flow: WalkContext, { tagName }: ts.JsxOpeningLikeElement, ref: ts.Expression): boolean {
  const { symbol } = flow.typeAt(tagName);
  const type = flow.typeAt(ref);
  const held = flow.facts.isPackageCarrier(type.symbol?.declarations?.[0]) ? type.getProperty("current") : undefined;
  const isOwnClass = held && symbol && flow.checker.getTypeOfSymbol(held).getNonNullableType().symbol === symbol;
  return Boolean(isOwnClass) && !flow.evaluate(ref).shape.mode;
}

function isIntrinsic(tagName: ts.JsxTagNameExpression): boolean {
  return ts.isJsxNamespacedName(tagName) || (ts.isIdentifier(tagName) && /^[a-z]/.test(tagName.text));
}

/** Code that may read or set any prop of an element, as a library's form does with the `value` of its children. */
function meddlerWith(flow: WalkContext, child: Element): Cause | undefined {
  const touchedIn = (node: ts.Node | undefined): Cause | undefined => {
    const place = node && touchedProps(flow.project).files.get(node.getSourceFile());
    return place && goesOut(place);
  };
  const near = touchedIn(child);
  const parent = ts.findAncestor(child.parent, (one) =>
    ts.isJsxElement(one) || ts.isJsxAttribute(one)
      ? true
      : ts.isFunctionLike(one) || ts.isJsxFragment(one)
        ? "quit"
        : false,
  );
  const owner = parent && ts.isJsxAttribute(parent) ? parent.parent.parent : parent;
  const opening = owner && ts.isJsxElement(owner) ? owner.openingElement : owner;
  const tagName = opening && ts.isJsxOpeningLikeElement(opening) ? opening.tagName : undefined;
  if (!tagName || ts.isJsxNamespacedName(tagName) || isIntrinsic(tagName)) return near;
  const { type, shape } = flow.evaluate(tagName);
  const declaration = symbolAt(flow.checker, tagName)?.valueDeclaration;
  const onlyRenders =
    flow.facts.isPackageCarrier(declaration) ||
    [declaration, type.symbol?.declarations?.[0]].some((one) => flow.facts.has(one, "rendersChildren"));
  const isUnknown = shape.mode === "foreign" || !isKnown(flow, declaration);
  if (isUnknown && !onlyRenders && owner === parent) return goesOut(tagName);
  return near ?? touchedIn(declaration);
}

/** The props of a component whose code is the project's, which the framework hands over as they are. */
function propsOf(flow: WalkContext, element: ts.JsxOpeningLikeElement): Value | undefined {
  const { tagName } = element;
  if (ts.isJsxNamespacedName(tagName) || isIntrinsic(tagName)) return undefined;
  const component = flow.evaluate(tagName);
  const isReadable = component.shape.mode !== "foreign";
  const props = isReadable
    ? (classProps(flow, component, element) ?? functionProps(flow, component, element))
    : undefined;
  if (props && props.shape.mode !== "foreign") return props;
  const cause = goesOut(element);
  const expected = flow.checker.getContextualType(element.attributes);
  if (expected) flow.escapes.escape({ type: expected, shape: FOREIGN }, cause);
  flow.escapes.escape(component, cause);
  return undefined;
}

function functionProps(
  flow: WalkContext,
  { type, shape }: Value,
  element: ts.JsxOpeningLikeElement,
): Value | undefined {
  // In a `ComponentType<P>`, a class takes the same props as a function.
  const isEither = type.isUnion() && flow.facts.isPackageCarrier(type.aliasSymbol?.declarations?.[0]);
  const [only, overload] = (isEither || !type.isUnion() ? membersOf(type) : []).flatMap((one) =>
    one.getCallSignatures(),
  );
  const declaration = only?.declaration;
  if (!only || overload || !declaration || !isKnown(flow, declaration) || ts.isJSDocSignature(declaration))
    return undefined;
  const signature = only.typeParameters ? flow.checker.getResolvedSignature(element) : only;
  if (!signature || signature.declaration !== declaration) return undefined;
  const parameters = only.typeParameters ? (declaration.typeParameters ?? []) : [];
  const inference = new Inference(flow, shape, parameters, element);
  element.typeArguments?.forEach(
    (argument, index) => parameters[index] && inference.bind(parameters[index], valueOfType(flow, argument)),
  );
  const callee =
    parameters.length > 0 ? inference.finish(flow.checker.getTypeArgumentsForResolvedSignature(signature)) : shape;
  // What a component returns is rendered.
  const rendered = resultOf(flow, callee, signature, element).shape;
  abandon(flow, rendered, { id: "unknown-code", node: element });
  return parameterOf(flow, callee, signature, 0, element) ?? { type: flow.checker.getUnknownType(), shape: PLAIN };
}

function classProps(flow: WalkContext, { type }: Value, element: ts.JsxOpeningLikeElement): Value | undefined {
  const declaration = type.symbol?.valueDeclaration;
  if (
    !declaration ||
    !ts.isClassDeclaration(declaration) ||
    !flow.project.isOwn(declaration) ||
    declaration.typeParameters
  )
    return undefined;
  const instance = {
    type: flow.checker.getDeclaredTypeOfSymbol(type.symbol),
    shape: instanceShape(flow, type.symbol, declaration),
  };
  if (!flow.facts.isPackageCarrier(instance.type.getProperty("props")?.valueDeclaration)) return undefined;
  const props = propertyOf(flow, instance, "props", element);
  for (const signature of type
    .getConstructSignatures()
    .filter((one) => one.declaration && flow.project.isOwn(one.declaration))) {
    const taken = parameterOf(flow, PLAIN, signature, 0, element);
    if (taken) relate(flow, props, taken, element);
  }
  // The framework calls static members, such as `getDerivedStateFromProps`, by their names, and merges what they return.
  for (const symbol of type
    .getProperties()
    .filter(({ name }) => /^(getDerivedState|defaultProps|propTypes)/.test(name))
    .filter(({ valueDeclaration }) => valueDeclaration && flow.project.isOwn(valueDeclaration))) {
    const cause = { id: "implicit-call", node: symbol.valueDeclaration ?? element } as const;
    for (const value of [
      memberOf(flow, { type, shape: PLAIN }, symbol, element),
      props,
      propertyOf(flow, instance, "state", element),
    ])
      flow.escapes.escape(value, cause);
  }
  return props;
}
