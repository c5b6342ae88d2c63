import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { cached, isDefined } from "../../model/maps.ts";
import { accessedKey, isAccess, isAssignment, keyOf, outermost, skipAssertions } from "../../model/syntax.ts";
import { isUntyped } from "../../model/types.ts";

/** What the project sets or reads on elements, with no type to say whose they are, and a place that does so. */
interface Touched {
  /** By `cloneElement`, `defaultProps` or `child.props`. */
  names: Map<string, ts.Node>;
  /** The files that do so with props whose names they do not spell. */
  files: Map<ts.SourceFile, ts.Node>;
}

const touched = new WeakMap<Project, Touched>();
const ANY_NAME = "*";

export function touchedProps(project: Project): Touched {
  return cached(touched, project, () => {
    const uses = ["cloneElement", "defaultProps", "props"].flatMap((name) => project.index.identifiersNamed(name));
    const named = uses.flatMap((use) => [use, ...aliasUses(project, use)].map((one) => [one, use.text] as const));
    const found = named.flatMap(([use, meaning]) => namesAt(project, use, meaning).map((name) => [name, use] as const));
    const unnamed = found.filter(([name]) => name === ANY_NAME);
    return { names: new Map(found), files: new Map(unnamed.map(([, use]) => [use.getSourceFile(), use])) };
  });
}

/** The uses of another name that an import, a pattern or a constant gives to `cloneElement`. */
function aliasUses({ index }: Project, name: ts.Identifier): readonly ts.Identifier[] {
  const { parent } = ts.isPropertyAccessExpression(name.parent) ? name.parent : name;
  const renames = ts.isImportSpecifier(parent) || ts.isBindingElement(parent) || ts.isVariableDeclaration(parent);
  const alias = renames && name.text === "cloneElement" && parent.name !== name ? keyOf(parent.name) : undefined;
  return alias === undefined ? [] : index.identifiersNamed(alias);
}

function isElement(type: ts.Type): boolean {
  return ["type", "key"].every((name) => type.getNonNullableType().getProperty(name));
}

function namesAt({ checker }: Project, name: ts.Identifier, meaning: string): string[] {
  const access = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : undefined;
  let whole = outermost(access ?? name);
  while (ts.isAssertionExpression(whole.parent)) whole = outermost(whole.parent);
  const { parent } = whole;
  const keysOf = (node: ts.Expression | undefined): string[] => {
    const type = node && checker.getTypeAtLocation(skipAssertions(node));
    const isOpen = type && (isUntyped(type) || type.getStringIndexType());
    return [...(type?.getProperties().map((symbol) => symbol.name) ?? []), ...(isOpen ? [ANY_NAME] : [])];
  };
  if (meaning === "cloneElement") return ts.isCallExpression(parent) ? keysOf(parent.arguments[1]) : [];
  if (meaning === "defaultProps") return isAssignment(parent) ? keysOf(parent.right) : [];

  if (
    ts.isBindingElement(name.parent) &&
    !name.parent.dotDotDotToken &&
    (name.parent.propertyName ?? name.parent.name) === name
  )
    return isElement(checker.getTypeAtLocation(name.parent.parent)) ? [ANY_NAME, ...keysOf(name)] : [];
  const owner = access && checker.getTypeAtLocation(access.expression);
  if (!access || !owner || !(isUntyped(owner) || isElement(owner))) return [];
  if (isAccess(parent)) return [accessedKey(parent) ?? ANY_NAME];
  return ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)
    ? parent.name.elements.map((element) => keyOf(element.propertyName ?? element.name)).filter(isDefined)
    : [ANY_NAME, ...keysOf(access)];
}
