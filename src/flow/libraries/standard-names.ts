import { ts } from "../../model/compiler.ts";
import { keyOf } from "../../model/syntax.ts";
import { symbolAt } from "../../model/types.ts";
import { isLanguageLibrary } from "./facts.ts";

/**
 * The usual name of a function of the language, whatever a call spells: `Object.assign`, `JSON.parse`, `String` or `Map`.
 * A method of an instance has no owner, as in `.filter`. Any other declaration has the empty name.
 */
export function standardName(declaration: ts.Node | undefined): string {
  if (!declaration || declaration.pos < 0 || !isLanguageLibrary(declaration)) return "";
  const { parent } = declaration;
  const name = keyOf(ts.getNameOfDeclaration(declaration as ts.Declaration));
  if (ts.isSourceFile(parent)) return name ?? "";
  if (ts.isModuleBlock(parent)) return `${parent.parent.name.text}.${name}`;
  const owner = ts.isInterfaceDeclaration(parent)
    ? /^(JSON|Math)$|^\w+(?=Constructor$)/.exec(parent.name.text)?.[0]
    : "";
  return name === undefined ? (owner ?? "") : `${owner ?? ""}.${name}`;
}

/** The same for what a call resolves to. */
export function standardCallee(checker: ts.TypeChecker, node: ts.Node): string {
  if (!ts.isCallExpression(node)) return "";
  const [signature] = checker.getTypeAtLocation(node.expression).getNonNullableType().getCallSignatures();
  return standardName(signature?.declaration);
}

/** Whether a type is the language's own of that name, and not one that hides it. */
export function isStandardType(checker: ts.TypeChecker, node: ts.TypeReferenceNode, name: string): boolean {
  const symbol = symbolAt(checker, node.typeName);
  return symbol?.name === name && (symbol.declarations?.some(isLanguageLibrary) ?? false);
}
