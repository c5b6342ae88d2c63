import type { Project } from "../load/project.ts";
import { ts } from "../model/compiler.ts";
import { cached } from "../model/maps.ts";
import { walk } from "../model/syntax.ts";

const declarations = new WeakMap<Project, ts.Statement[]>();

/** Every enum, type alias, class and variable statement of the project, at any depth. */
export function declarationsOf(project: Project): ts.Statement[] {
  return cached(declarations, project, () => {
    const found: ts.Statement[] = [];
    for (const file of project.files) {
      walk(file, (node) => {
        if (
          ts.isEnumDeclaration(node) ||
          ts.isTypeAliasDeclaration(node) ||
          ts.isClassDeclaration(node) ||
          ts.isVariableStatement(node)
        )
          found.push(node);
        return !ts.isTypeNode(node);
      });
    }
    return found;
  });
}

export function declaredSymbol(project: Project, name: ts.Identifier): ts.Symbol {
  const symbol = project.checker.getSymbolAtLocation(name);
  if (!symbol) throw new Error(`The declaration of ${name.text} has no symbol`);
  return project.checker.getExportSymbolOfSymbol(symbol);
}
