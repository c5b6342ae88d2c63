import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { cached, isDefined } from "../../model/maps.ts";
import { accessedKey, isAccess, isAssignment, keyOf, outermost, skipAssertions } from "../../model/syntax.ts";
import { isUntyped } from "../../model/types.ts";

const touched = new WeakMap<Project, Map<string, ts.Node>>();

/**
 * The props that the project sets or reads on an element, with no type to say whose they are: by `cloneElement`,
 * `defaultProps` or `child.props`. Each name comes with a place that does so.
 */
export function touchedProps(project: Project): Map<string, ts.Node> {
  return cached(touched, project, () => {
    const uses = ["cloneElement", "defaultProps", "props"].flatMap((name) => project.index.identifiersNamed(name));
    return new Map(uses.flatMap((use) => namesAt(project, use).map((name) => [name, use] as const)));
  });
}

function namesAt({ checker }: Project, name: ts.Identifier): string[] {
  const access = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : undefined;
  let whole = outermost(access ?? name);
  while (ts.isAssertionExpression(whole.parent)) whole = outermost(whole.parent);
  const { parent } = whole;
  const keysOf = (node: ts.Expression | undefined): string[] =>
    node
      ? checker
          .getTypeAtLocation(skipAssertions(node))
          .getProperties()
          .map((symbol) => symbol.name)
      : [];
  if (name.text === "cloneElement") return ts.isCallExpression(parent) ? keysOf(parent.arguments[1]) : [];
  if (name.text === "defaultProps") return isAssignment(parent) ? keysOf(parent.right) : [];

  const owner = access && checker.getTypeAtLocation(access.expression).getNonNullableType();
  const isElement = owner && (isUntyped(owner) || (owner.getProperty("type") && owner.getProperty("key")));
  if (!access || !isElement) return [];
  if (isAccess(parent)) return [accessedKey(parent)].filter(isDefined);
  return ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)
    ? parent.name.elements.map((element) => keyOf(element.propertyName ?? element.name)).filter(isDefined)
    : keysOf(access);
}
