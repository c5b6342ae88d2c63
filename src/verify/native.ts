import { createRequire } from "node:module";
import type * as Native from "typescript/sync";
import { checkingOptions } from "../load/programs.ts";
import type { Project } from "../load/project.ts";
import { ts } from "../model/compiler.ts";
import { type CheckRequest, type CompilerError, type TypeCheck, errorAt, isES5 } from "./type-check.ts";

/** Lends `work` a check by TypeScript 7, in a process of its own. It throws where that has no binary for the machine. */
export function withNativeCheck<T>(project: Project, work: (check: TypeCheck) => T): T {
  const native: typeof Native = createRequire(import.meta.url)("#native-compiler");
  const api = new native.API({ cwd: project.repository.root });

  function check(request: CheckRequest): CompilerError[] {
    const program = openProgram(api, project, request);
    const { files, declared, texts } = request;
    const diagnostics = [
      ...program.getSyntacticDiagnostics(files),
      ...program.getSemanticDiagnostics(files),
      ...(declared.length > 0 ? program.getDeclarationDiagnostics(declared) : []),
    ];
    return diagnostics.flatMap((diagnostic) => {
      const { fileName, category, pos, code } = diagnostic;
      if (!fileName || category !== native.DiagnosticCategory.Error) return [];
      const text = texts.get(fileName) ?? project.programs.read(fileName) ?? "";
      return errorAt({ fileName, text }, pos, code, native.flattenDiagnosticMessage(diagnostic, " "));
    });
  }
  try {
    return work(check);
  } finally {
    api.close();
  }
}

function openProgram(api: Native.API, { programs }: Project, { config, roots, texts }: CheckRequest): Native.Program {
  // The two compilers number their options alike, and the newer ignores those that it has dropped.
  const options = checkingOptions(config.options);
  const raised = isES5(config) && { target: ts.ScriptTarget.ES2015, lib: options.lib ?? ["lib.d.ts"] };
  const compilerOptions: Native.RawCompilerOptions = JSON.parse(JSON.stringify({ ...options, ...raised }));
  // Imports lead where they led in the analysis: to a sibling's source, and by rules that TypeScript 7 has dropped.
  const entries = programs.resolvedImports().map(({ folder, specifier, mode, target }) => ({
    moduleName: specifier,
    containingDirectory: folder,
    resolutionMode: mode?.valueOf(),
    result: {
      resolvedFileName: target.resolvedFileName,
      packageId: target.packageId && { peerDependencies: "", ...target.packageId },
    },
  }));
  const moduleResolver = api.createModuleResolver(compilerOptions, {
    moduleResolutions: { fallback: "resolve", entries },
  });
  const snapshot = api.createSnapshot({
    fileSystem: {
      kind: "layer",
      files: Object.fromEntries([...texts].flatMap(([file, text]) => (text === undefined ? [] : [[file, text]]))),
      removedPaths: [...texts.keys()].filter((file) => texts.get(file) === undefined),
    },
    createPrograms: [{ rootFiles: roots, compilerOptions, options: { moduleResolver } }],
  });
  return snapshot.operation.createdPrograms[0];
}
