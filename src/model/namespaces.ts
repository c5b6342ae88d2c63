import { ts } from "./compiler.ts";

/** The namespaces that a declaration stays in, outermost first. One inside a function is hoisted out of them all. */
export function namespacesAround(statement: ts.Node): ts.ModuleDeclaration[] {
  const spaces: ts.ModuleDeclaration[] = [];
  for (let node = statement.parent; !ts.isSourceFile(node); node = node.parent) {
    if (ts.isModuleDeclaration(node)) spaces.unshift(node);
    else if (!ts.isModuleBlock(node)) return [];
  }
  return spaces;
}

export function isLocal(statement: ts.Node): boolean {
  return !ts.isSourceFile(statement.parent) && namespacesAround(statement).length === 0;
}
