// Two `export *` that bring one name clash, so a new export has to be new to every barrel that passes it on.
import { ts } from "../model/compiler.ts";
import { append, cached, closure } from "../model/maps.ts";
import type { Project } from "./project.ts";

const starExporters = new WeakMap<Project, Map<string, string[]>>();

/** The file, and those that pass on all its exports. */
function barrelsOf(project: Project, fileName: string): string[] {
  const exporters = cached(starExporters, project, () => {
    const found = new Map<string, string[]>();
    for (const file of project.files) {
      for (const { exportClause, moduleSpecifier } of file.statements.filter(ts.isExportDeclaration)) {
        const target = !exportClause && moduleSpecifier && project.moduleOf(moduleSpecifier);
        if (target) append(found, target.fileName, file.fileName);
      }
    }
    return found;
  });
  return [...closure([fileName], (one) => exporters.get(one) ?? [])];
}

/** Whether a barrel above the file exports something else by this name. */
export function clashesInBarrel(project: Project, fileName: string, name: string): boolean {
  const { checker, program } = project;
  return barrelsOf(project, fileName)
    .slice(1)
    .some((barrel) => {
      const module = checker.getSymbolAtLocation(program.getSourceFile(barrel)!);
      return module !== undefined && checker.tryGetMemberInModuleExports(name, module) !== undefined;
    });
}

/** The names that a run has given to new declarations. */
export class NewNames {
  private readonly project: Project;
  private readonly claimed = new Set<string>();

  constructor(project: Project) {
    this.project = project;
  }

  isTaken(fileName: string, name: string): boolean {
    return barrelsOf(this.project, fileName).some((barrel) => this.claimed.has(`${barrel}\0${name}`));
  }

  claim(fileName: string, name: string): void {
    for (const barrel of barrelsOf(this.project, fileName)) this.claimed.add(`${barrel}\0${name}`);
  }
}
