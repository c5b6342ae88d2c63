import type { Overlay } from "../load/programs.ts";
import type { Project } from "../load/project.ts";
import { ts } from "../model/compiler.ts";
import { append, closure } from "../model/maps.ts";
import { findAll, isMemberName, keyOf, topLevelStatementOf } from "../model/syntax.ts";

/**
 * The files whose types an edit can change. A declaration is affected if it is edited or spells the name of one that
 * is. Going by spelling takes in too much, and never too little.
 */
export function affectedFiles(project: Project, texts: Overlay): Set<string> {
  const importers = new Map<string, ts.StringLiteralLike[]>();
  for (const specifier of project.files.flatMap((file) => project.index.specifiersIn(file)))
    append(importers, project.moduleOf(specifier)?.fileName ?? "", specifier);
  const downstream = closure(texts.keys(), (file) =>
    (importers.get(file) ?? []).map((specifier) => specifier.getSourceFile().fileName),
  );

  const edited = project.files.flatMap((file) =>
    texts.has(file.fileName)
      ? file.statements.filter((statement) => !texts.get(file.fileName)?.includes(statement.getText(file)))
      : [],
  );
  const [seenNames, files] = [new Set<string>(), new Set<string>()];
  const reached = closure<ts.Node>(edited, (node) => {
    const { fileName } = node.getSourceFile();
    const names = declaredBy(node).filter((name) => !seenNames.has(name) && seenNames.add(name));
    const uses = names
      .flatMap((name) => project.index.identifiersNamed(name))
      .filter((use) => !isMemberName(use) || ts.isImportSpecifier(use.parent));
    // An import that takes a module whole, or under a name of its own choice, follows anything in it.
    const whole = files.has(fileName) ? [] : (importers.get(fileName) ?? []).flatMap(takesWhole);
    files.add(fileName);
    return [...uses.filter((use) => downstream.has(use.getSourceFile().fileName)).map(unitOf), ...whole];
  });
  const isGlobal = (node: ts.Node): boolean => ts.isModuleDeclaration(node) && !project.isOwn(node);
  return [...reached].some(isGlobal)
    ? new Set([...downstream, ...project.files.map((file) => file.fileName)])
    : new Set([...texts.keys(), ...files]);
}

function unitOf(use: ts.Node): ts.Node {
  return ts.isImportSpecifier(use.parent) || ts.isExportSpecifier(use.parent) ? use.parent : topLevelStatementOf(use);
}

function takesWhole({ parent }: ts.StringLiteralLike): ts.Node[] {
  if (ts.isExportDeclaration(parent)) return [parent];
  if (!ts.isImportDeclaration(parent)) return [topLevelStatementOf(parent)];
  const { name, namedBindings } = parent.importClause ?? {};
  const defaults =
    namedBindings && ts.isNamedImports(namedBindings)
      ? namedBindings.elements.filter(({ propertyName }) => propertyName?.text === "default")
      : [];
  return [
    ...(name ? [name.parent] : []),
    ...(namedBindings && ts.isNamespaceImport(namedBindings) ? [namedBindings] : defaults),
  ];
}

function declaredBy(node: ts.Node): string[] {
  if (ts.isVariableStatement(node))
    return node.declarationList.declarations.flatMap(({ name }) =>
      findAll(name, ts.isIdentifier).map(({ text }) => text),
    );
  if (ts.isExportDeclaration(node))
    return node.exportClause && ts.isNamespaceExport(node.exportClause)
      ? [node.exportClause.name.text]
      : findAll(node, ts.isExportSpecifier)
          .filter(({ propertyName }) => propertyName?.text === "default")
          .map(({ name }) => name.text);
  const name = "name" in node ? keyOf(node.name as ts.Node | undefined) : undefined;
  return name === undefined ? [] : [name];
}
