import { ts } from "../../../model/compiler.ts";
import { isFunctionExpression, skipAssertions } from "../../../model/syntax.ts";
import { symbolAt } from "../../../model/types.ts";
import { FOREIGN, PLAIN, type Shape, type Value } from "../../graph/shape.ts";
import { touchedProps } from "../../lies/element-props.ts";
import { assign, handToUnknown } from "../../rules/connect.ts";
import { relate } from "../../rules/relate.ts";
import { propertyOf } from "../../types/members.ts";
import { parameterOf } from "../../types/signatures.ts";
import type { WalkContext } from "../context.ts";

export function jsxShape(flow: WalkContext, node: ts.JsxElement | ts.JsxSelfClosingElement | ts.JsxFragment): Shape {
  const opening = ts.isJsxElement(node) ? node.openingElement : ts.isJsxFragment(node) ? undefined : node;
  const props = opening && ownProps(flow, opening);
  function give(name: string, value: ts.Expression): void {
    if (props && name !== "key" && name !== "ref" && props.type.getProperty(name))
      assign(flow, value, propertyOf(flow, props, name, value));
    else handToUnknown(flow, value);
  }

  for (const { name } of props?.type.getProperties() ?? []) {
    const place = touchedProps(flow.project).get(name);
    if (props && place) flow.escapes.escape(propertyOf(flow, props, name, place), { id: "unknown-code", node: place });
  }
  for (const attribute of opening?.attributes.properties ?? []) {
    if (ts.isJsxSpreadAttribute(attribute)) {
      if (props) relate(flow, flow.evaluate(attribute.expression), props, attribute);
      else handToUnknown(flow, attribute.expression);
      continue;
    }
    const { initializer } = attribute;
    const value = initializer && ts.isJsxExpression(initializer) ? initializer.expression : initializer;
    if (value) give(attribute.name.getText(), value);
  }
  const children = ts.isJsxSelfClosingElement(node)
    ? []
    : node.children.filter((child) => !(ts.isJsxText(child) && child.containsOnlyTriviaWhiteSpaces));
  for (const child of children) {
    const value = ts.isJsxExpression(child) ? child.expression : ts.isJsxText(child) ? undefined : child;
    if (value && children.length === 1) give("children", value);
    else if (value) handToUnknown(flow, value);
    if (props && (!value || children.length > 1) && props.type.getProperty("children"))
      flow.escapes.escape(propertyOf(flow, props, "children", child), { id: "unknown-code", node: child });
  }
  return PLAIN;
}

/** The props of a function component of the project, which the framework hands over as they are. */
function ownProps(flow: WalkContext, element: ts.JsxOpeningLikeElement): Value | undefined {
  const { tagName } = element;
  if (ts.isJsxNamespacedName(tagName) || (ts.isIdentifier(tagName) && /^[a-z]/.test(tagName.text))) return undefined;
  const component = flow.evaluate(tagName);
  const declaration = symbolAt(flow.checker, tagName)?.valueDeclaration;
  const initializer =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    declaration.initializer &&
    skipAssertions(declaration.initializer);
  const body =
    initializer && isFunctionExpression(initializer)
      ? initializer
      : declaration && ts.isFunctionDeclaration(declaration)
        ? declaration
        : undefined;
  const signature =
    body && flow.project.isOwn(body) && !body.typeParameters
      ? flow.checker.getSignatureFromDeclaration(body)
      : undefined;
  const isSerialized = body !== undefined && isClient(body.getSourceFile()) && !isClient(element.getSourceFile());
  if (signature && !isSerialized) return parameterOf(flow, component.shape, signature, 0, element);

  const cause = { id: isSerialized ? "implicit-call" : "unknown-code", node: element } as const;
  const expected = flow.checker.getContextualType(element.attributes);
  if (expected) flow.escapes.escape({ type: expected, shape: FOREIGN }, cause);
  if (!ts.isClassLike(declaration ?? element)) flow.escapes.escape(component, cause);
  return undefined;
}

function isClient(file: ts.SourceFile): boolean {
  const [first] = file.statements;
  return (
    first !== undefined &&
    ts.isExpressionStatement(first) &&
    ts.isStringLiteral(first.expression) &&
    first.expression.text === "use client"
  );
}
