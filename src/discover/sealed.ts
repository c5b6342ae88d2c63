import type { Project } from "../load/project.ts";
import { ts } from "../model/compiler.ts";
import { symbolAt } from "../model/types.ts";

/** The companions that earlier runs declared. */
export function findSealed(project: Project): { name: string; declaration: ts.VariableDeclaration }[] {
  const exported = project.supportFiles.flatMap((file) => file.statements.filter(ts.isFunctionDeclaration));
  const builders = exported.flatMap(({ name }) =>
    name && /^seal(Flags|Variants)?$/.test(name.text) ? (symbolAt(project.checker, name) ?? []) : [],
  );
  return builders
    .flatMap((builder) => project.referencesTo(builder))
    .flatMap(({ parent }) => {
      const [name] = ts.isCallExpression(parent) ? parent.arguments : [];
      return name && ts.isStringLiteralLike(name) && ts.isVariableDeclaration(parent.parent)
        ? [{ name: name.text, declaration: parent.parent }]
        : [];
    });
}
