// Code that gets at a module's exports with no import that the compiler follows.
import { filesBehindAlias } from "../load/aliases.ts";
import { SOURCE_FILE, absolute } from "../load/paths.ts";
import type { Project } from "../load/project.ts";
import { SCRIPT_FILE, type ScriptImport, importAt, importsOf, membersRead } from "../load/scripts.ts";
import { ts } from "../model/compiler.ts";
import { isDefined } from "../model/maps.ts";
import { resolveSymbol } from "../model/types.ts";
import { type Exposure, exportsOf, moduleAt } from "./exports.ts";

export function unseenImports(project: Project): Exposure[] {
  const { repository } = project;
  const isUnreadable = (file: ts.SourceFile): boolean =>
    ["syntax-error", "unseen-importer"].includes(project.obstacleOf(file)?.id ?? "");
  const unseen = [...repository.files].filter(
    (file) => SCRIPT_FILE.test(file) && !SOURCE_FILE.test(file) && !isBuilt(project, file),
  );
  const files = [...unseen, ...project.files.filter(isUnreadable).map((file) => file.fileName)];
  return [
    ...files.flatMap((fileName) => importsOf(fileName).flatMap((one) => exposuresBy(project, fileName, one, true))),
    ...project.files.filter((file) => !isUnreadable(file)).flatMap((file) => unresolvedImports(project, file)),
  ];
}

/** To the compiler such an import is `any`, so the analysis would see none of its uses. */
function unresolvedImports(project: Project, file: ts.SourceFile): Exposure[] {
  const { fileName } = file;
  const hasTypes = (one: ts.Declaration): boolean => !ts.isModuleDeclaration(one) || one.body !== undefined;
  const unresolved = project.index
    .specifiersIn(file)
    .filter((specifier) => !project.checker.getSymbolAtLocation(specifier)?.declarations?.some(hasTypes));
  return unresolved.flatMap((specifier) => {
    const one = importAt(ts.isLiteralTypeNode(specifier.parent) ? specifier.parent.parent : specifier.parent);
    return one ? exposuresBy(project, fileName, one, false) : [];
  });
}

/** Only a file that gets no other edits can have its import redirected, and only if that is known to be the right one. */
function exposuresBy(project: Project, fileName: string, taken: ScriptImport, mayRedirect: boolean): Exposure[] {
  const { specifier, names, node } = taken;
  const targets = filesImportedBy(project, taken);
  const resolved = resolveLoosely(project, specifier, fileName);
  const source = project.program.getSourceFile(fileName);
  const id = source && project.obstacleOf(source)?.id === "syntax-error" ? "syntax-error" : "unseen-importer";
  const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
  const place = { fileName, line: line + 1, column: character + 1 };
  const all = (symbol: ts.Symbol | undefined, binder?: ts.Node): Exposure[] =>
    exportsOf(project, symbol).map((one) => ({
      symbol: one,
      id,
      place,
      binder: one === symbol && mayRedirect && resolved ? binder : undefined,
    }));
  return targets
    .map((target) => moduleAt(project, target))
    .filter(isDefined)
    .flatMap((module) =>
      names ? names.flatMap(([name, binder]) => all(exportNamed(project, module, name), binder)) : all(module),
    );
}

/** The file that an import leads to, or else those of the project that it may lead to. */
export function filesImportedBy(project: Project, { specifier, names, node }: ScriptImport): string[] {
  const { fileName } = node.getSourceFile();
  const resolved = resolveLoosely(project, specifier, fileName);
  if (resolved) return [resolved];
  return filesBehindAlias(project, specifier, fileName, names?.map(([name]) => name) ?? membersRead(node));
}

export function exportNamed({ checker }: Project, module: ts.Symbol, name: string): ts.Symbol | undefined {
  return resolveSymbol(checker, checker.tryGetMemberInModuleExports(name, module));
}

/** Compiled output that was committed imports the sources only through its own copies. */
function isBuilt(project: Project, file: string): boolean {
  return file.endsWith("js") && project.repository.sourceOf(file) !== undefined;
}

/** As a bundler would: with or without an extension, through a built file, or through an alias for `src`. */
export function resolveLoosely({ programs, repository }: Project, specifier: string, from: string): string | undefined {
  const resolved = programs.resolve(specifier, from, undefined).resolvedModule?.resolvedFileName;
  if (resolved) return resolved;
  const folder = repository.packageOf(from)?.folder ?? repository.root;
  const aliased = specifier.replace(/^\$lib\b/, "@/lib").match(/^[@~]?\/(.*)/)?.[1];
  const targets = specifier.startsWith(".")
    ? [absolute(from, "..", specifier)]
    : aliased
      ? [`${folder}/src/${aliased}`, `${folder}/${aliased}`]
      : [];
  return targets.map((target) => repository.sourceOf(target)).find(isDefined);
}
