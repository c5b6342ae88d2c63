import type { Project } from "../load/project.ts";
import { ts } from "../model/compiler.ts";
import { type TypeCheck, errorAt } from "./type-check.ts";

/** Checks with the compiler that the analysis uses, on the files that it has parsed already. */
export function bundledCheck({ programs }: Project): TypeCheck {
  return ({ config, roots, files, declared, texts }) => {
    const program = programs.create(roots, config.options, texts);
    return files.flatMap((fileName) => {
      const file = program.getSourceFile(fileName);
      if (!file) return [];
      return [
        ...program.getSyntacticDiagnostics(file),
        ...program.getSemanticDiagnostics(file),
        ...(declared.includes(fileName) ? program.getDeclarationDiagnostics(file) : []),
      ]
        .filter(({ category }) => category === ts.DiagnosticCategory.Error)
        .map(({ start = 0, code, messageText }) =>
          errorAt(file, start, code, ts.flattenDiagnosticMessageText(messageText, " ")),
        );
    });
  };
}
