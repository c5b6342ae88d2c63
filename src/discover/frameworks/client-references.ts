// On the server, an export of a `"use client"` file is only a reference, and all that it is given is serialised.
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { isClientFile, isRemote } from "../../model/directives.ts";
import { importedNames } from "../../model/imports.ts";
import { cached, closure } from "../../model/maps.ts";
import { symbolAt } from "../../model/types.ts";
import { type Exposure, exportsOf } from "../exports.ts";
import { holdsValues } from "./entries.ts";
import { isRouteFile, isTrial, routedFolderOf } from "./routes.ts";

const clientExports = new WeakMap<Project, Set<ts.Symbol>>();

/** Whether a `"use client"` file exports a symbol, be it only as a barrel. */
export function isClientExport(project: Project, symbol: ts.Symbol): boolean {
  return cached(clientExports, project, () => {
    const modules = project.files.filter(isClientFile).map((file) => project.checker.getSymbolAtLocation(file));
    return new Set(modules.flatMap((module) => exportsOf(project, module)));
  }).has(symbol);
}

/**
 * The references that the server imports. How it goes on to use one makes no difference, so that is not followed.
 * `unseen` is what files beyond the analysis import, which may be pages.
 */
export function clientReferences(project: Project, unseen: readonly Exposure[]): Exposure[] {
  if (!project.files.some(isClientFile)) return [];
  return [...serverFiles(project, unseen)]
    .flatMap((file) => project.index.specifiersIn(file))
    .filter(({ parent }) => !ts.isExportDeclaration(parent))
    .flatMap((place) =>
      valuesTakenBy(project, place)
        .filter((symbol) => holdsValues(symbol) && isClientExport(project, symbol))
        .map((symbol): Exposure => ({ symbol, id: "unseen-importer", place })),
    );
}

/** What is loaded, short of a client file, from a route or from a file that nothing of the application imports. */
function serverFiles(project: Project, unseen: readonly Exposure[]): Set<ts.SourceFile> {
  const files = project.files.filter((file) => !isTrial(project, file));
  const loads = new Map(
    files.map((file) => [
      file,
      project.index
        .specifiersIn(file)
        .filter((one) => ts.isExportDeclaration(one.parent) || valuesTakenBy(project, one).length > 0)
        .flatMap((one) => project.moduleOf(one) ?? []),
    ]),
  );
  const imported = new Set([...loads.values()].flat());
  const named = new Set(unseen.map(({ symbol }) => symbol.valueDeclaration?.getSourceFile()));
  const isStart = (file: ts.SourceFile): boolean =>
    !imported.has(file) || named.has(file) || isRemote(file) || isRouteFile(project, file);
  const mayBeServer = (file: ts.SourceFile): boolean => loads.has(file) && !isInBrowser(project, file);
  return closure(files.filter(mayBeServer).filter(isStart), (file) => loads.get(file)!.filter(mayBeServer));
}

/** A page of the Pages Router is no server component, and nor is a file that mounts an application. */
function isInBrowser(project: Project, file: ts.SourceFile): boolean {
  return (
    isClientFile(file) ||
    routedFolderOf(project, file.fileName)?.endsWith("/pages") === true ||
    project.index.specifiersIn(file).some(({ text }) => text === "react-dom/client")
  );
}

function valuesTakenBy(project: Project, specifier: ts.StringLiteralLike): ts.Symbol[] {
  const { parent } = specifier;
  const target = project.moduleOf(specifier);
  if (ts.isLiteralTypeNode(parent) || !target || !project.isOwn(target)) return [];
  const names = ts.isImportDeclaration(parent)
    ? importedNames(parent).filter((name) => !ts.isTypeOnlyImportDeclaration(name.parent))
    : [specifier];
  return names
    .flatMap((name) => exportsOf(project, symbolAt(project.checker, name)))
    .filter(({ flags }) => flags & ts.SymbolFlags.Value);
}
