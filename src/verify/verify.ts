import type { Overlay } from "../load/programs.ts";
import type { Project } from "../load/project.ts";
import type { Tsconfig } from "../load/tsconfigs.ts";
import { ts } from "../model/compiler.ts";
import { cached, groupBy } from "../model/maps.ts";
import { affectedFiles } from "./affected.ts";

export interface NewError {
  fileName: string;
  line: number;
  column: number;
  message: string;
  /** The migrated line. */
  text: string;
}

/** Type-checks planned text in memory, under every config that includes a file that it can affect. */
export class Verifier {
  private readonly project: Project;
  private readonly baselines = new Map<Tsconfig, ts.Program>();

  /** `project` is the one on disk. */
  constructor(project: Project) {
    this.project = project;
  }

  newErrors(texts: Overlay): NewError[] {
    const { repository, programs } = this.project;
    const affected = affectedFiles(this.project, texts);
    return repository.tsconfigs.flatMap((config) => {
      const included = new Set(config.files);
      const own = [...affected].filter((file) => included.has(file) || repository.tsconfigOf(file) === config);
      if (own.length === 0) return [];
      const program = programs.create([...new Set([...this.filesOf(config), ...own])], config.options, texts);
      return own.flatMap((fileName) => {
        const found = errorsIn(program, fileName, texts.has(fileName));
        if (found.length === 0) return [];
        // An edit moves lines and renames types, so errors are told apart by their codes.
        const known = groupBy(errorsIn(this.baseline(config), fileName, texts.has(fileName)), ({ code }) => code);
        return [...groupBy(found, ({ code }) => code)].flatMap(([code, same]) => {
          const before = known.get(code) ?? [];
          const unseen = same.filter((error) => !before.some((old) => lineOf(old) === lineOf(error)));
          return same.length > before.length ? (unseen.length > 0 ? unseen : same).map(describe) : [];
        });
      });
    });
  }

  private filesOf(config: Tsconfig): string[] {
    const { repository } = this.project;
    return [
      ...new Set([
        ...config.files,
        ...repository.sourceFiles().filter((file) => repository.tsconfigOf(file) === config),
      ]),
    ];
  }

  private baseline(config: Tsconfig): ts.Program {
    const { repository, programs, program } = this.project;
    return cached(this.baselines, config, () =>
      repository.tsconfigs.length === 1 ? program : programs.create(this.filesOf(config), config.options, new Map()),
    );
  }
}

function errorsIn(program: ts.Program, fileName: string, isEdited: boolean): ts.Diagnostic[] {
  const file = program.getSourceFile(fileName);
  if (!file) return [];
  const emitted = isEdited && program.getCompilerOptions().declaration ? program.getDeclarationDiagnostics(file) : [];
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file), ...emitted].filter(
    ({ category }) => category === ts.DiagnosticCategory.Error,
  );
}

function lineOf({ file, start = 0 }: ts.Diagnostic): string {
  return file ? file.text.slice(file.text.lastIndexOf("\n", start) + 1, file.getLineEndOfPosition(start)).trim() : "";
}

function describe(error: ts.Diagnostic): NewError {
  const { line = 0, character = 0 } = error.file?.getLineAndCharacterOfPosition(error.start ?? 0) ?? {};
  const message = `TS${error.code} ${ts.flattenDiagnosticMessageText(error.messageText, " ")}`;
  return { fileName: error.file?.fileName ?? "", line: line + 1, column: character + 1, message, text: lineOf(error) };
}
