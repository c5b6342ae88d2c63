// Two `export *` that bring one name clash, so a new export has to be new to every barrel that passes it on.
import { ts } from "../model/compiler.ts";
import { append, cached, closure } from "../model/maps.ts";
import type { Project } from "./project.ts";

const starExporters = new WeakMap<Project, Map<string, string[]>>();

/** The file, and those that pass on all its exports. */
export function barrelsOf(project: Project, fileName: string): string[] {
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

/** Whether the file, or a barrel above it, exports something by this name. */
export function clashesInBarrel(project: Project, fileName: string, name: string): boolean {
  const { checker, program } = project;
  return barrelsOf(project, fileName).some((barrel) => {
    const source = program.getSourceFile(barrel);
    const module = source && project.isOwn(source) && checker.getSymbolAtLocation(source);
    return module ? checker.tryGetMemberInModuleExports(name, module) !== undefined : false;
  });
}

/** The names that new declarations may not have: those that a run has given, and those that a barrel supplies. */
export class NewNames {
  private readonly project: Project;
  private readonly claimed = new Set<string>();

  constructor(project: Project) {
    this.project = project;
  }

  isTaken(fileName: string, name: string): boolean {
    return (
      clashesInBarrel(this.project, fileName, name) ||
      barrelsOf(this.project, fileName).some((barrel) => this.claimed.has(`${barrel}\0${name}`))
    );
  }

  claim(fileName: string, name: string): void {
    for (const barrel of barrelsOf(this.project, fileName)) this.claimed.add(`${barrel}\0${name}`);
  }
}
