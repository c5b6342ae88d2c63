import path from "node:path";
import { SOURCE_FILE, readText } from "../load/paths.ts";
import { type Project, isGenerated } from "../load/project.ts";
import type { Adt, ScriptBinding } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { closure } from "../model/maps.ts";
import { findAll } from "../model/syntax.ts";

/** How a file that is not analysed uses its import of an enumeration, if that can be pointed at the old object. */
export function redirect(project: Project, adt: Adt, symbol: ts.Symbol, node: ts.Node): ScriptBinding | undefined {
  const { repository } = project;
  const [root] = adt.roots;
  const script = node.getSourceFile();
  const isRoot =
    adt.kind !== "variants" &&
    (symbol === adt.object || symbol === root.typeSymbol) &&
    symbol.name === root.typeName &&
    root.typeName === root.valueName;
  const canEdit =
    repository.isEditable(script.fileName) &&
    (repository.isInPaths?.(script.fileName) ?? true) &&
    !SOURCE_FILE.test(script.fileName);
  if (!isRoot || !canEdit || isGenerated(project.nameOf(script), readText(script.fileName)?.slice(0, 500) ?? ""))
    return undefined;
  if (ts.isBindingElement(node))
    return symbol === adt.object && !node.initializer ? { node, isValue: true, isType: false } : undefined;
  if (!ts.isImportSpecifier(node) && !ts.isImportClause(node)) return undefined;

  const uses = findAll(script, ts.isIdentifier).filter((use) => use.text === node.name?.text && use !== node.name);
  const types = uses.filter(({ parent }) => ts.isTypeReferenceNode(parent) || ts.isQualifiedName(parent));
  const isValue = symbol === adt.object && !ts.isTypeOnlyImportDeclaration(node);
  if (types.some(({ parent }) => ts.isQualifiedName(parent)) || (!isValue && uses.length > types.length))
    return undefined;
  // The old object is read as the script loads, which would be too early in a cycle.
  return isValue && mayLoadScripts(project, adt.file, script.fileName)
    ? undefined
    : { node, isValue, isType: types.length > 0 };
}

/** Whether loading `home` may load a file that is not analysed, and so the script. */
function mayLoadScripts(project: Project, home: ts.SourceFile, script: string): boolean {
  const stem = path.posix.basename(script).replace(/\.\w+$/, "");
  const loaded = closure([home], (file) =>
    project.index.specifiersIn(file).flatMap((one) => project.moduleOf(one) ?? []),
  );
  const isScript = (specifier: ts.StringLiteralLike): boolean => {
    const target = project.moduleOf(specifier);
    return (!target || !project.isOwn(target)) && (specifier.text.startsWith(".") || specifier.text.includes(stem));
  };
  return [...loaded].some((file) => project.index.specifiersIn(file).some(isScript));
}
