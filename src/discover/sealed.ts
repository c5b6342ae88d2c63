import type { Project } from "../load/project.ts";
import { ts } from "../model/compiler.ts";
import { findAll } from "../model/syntax.ts";

/** The companions that earlier runs declared. */
export function findSealed(project: Project): { name: string; declaration: ts.VariableDeclaration }[] {
  const isSupport = (file: ts.SourceFile | undefined): boolean =>
    file !== undefined && project.supportFiles.includes(file);
  const users =
    project.supportFiles.length > 0
      ? project.files.filter((file) => project.index.specifiersIn(file).some((one) => isSupport(project.moduleOf(one))))
      : [];
  return [...users, ...project.bridgeFiles]
    .flatMap((file) => findAll(file, ts.isVariableDeclaration))
    .flatMap((declaration) => {
      const call = declaration.initializer;
      const [name] = call && ts.isCallExpression(call) ? call.arguments : [];
      if (!call || !ts.isCallExpression(call) || !name || !ts.isStringLiteralLike(name)) return [];
      return project.supportCallee(call)?.startsWith("seal") ? [{ name: name.text, declaration }] : [];
    });
}

/** The names that the candidates of earlier runs may have had. */
export function sealedNames(project: Project): string[] {
  return findSealed(project).flatMap(({ name, declaration }) => {
    const aliases = declaration.getSourceFile().statements.filter(ts.isTypeAliasDeclaration);
    return [name, declaration.name.getText(), ...aliases.map((alias) => alias.name.text)];
  });
}
