import { isClientExport } from "../../discover/frameworks/client-references.ts";
import { hostOf } from "../../discover/frameworks/hosts.ts";
import { declaredSymbol } from "../../discover/scopes.ts";
import { entranceTo, isNeighbour, passesValues } from "../../load/entrances.ts";
import { ts } from "../../model/compiler.ts";
import { isClientFile } from "../../model/directives.ts";
import { importedNames } from "../../model/imports.ts";
import { isExported, keyOf } from "../../model/syntax.ts";
import { resolveSymbol, symbolAt } from "../../model/types.ts";
import type { Addition } from "../../text/import-clause.ts";
import { movedSpecifier, relativeSpecifier, specifierFor } from "../../text/specifiers.ts";
import { literal } from "../../text/style.ts";
import type { Rewriter } from "../rewriter.ts";
import { namesUsedIn } from "./imports.ts";
import type { LoadGraph } from "./load-graph.ts";
import type { Binding, Module, Want } from "./module.ts";

/** A new run-time import that would make a cycle, or load something with side effects sooner. */
export interface UnsafeImport {
  binding: Binding;
  from: Module;
}

/** Works out the imports and exports that the wanted names need. */
export class Linker {
  readonly unsafe: UnsafeImport[] = [];
  /** Declarations that another file imports, as `file#name`. */
  readonly imported = new Map<string, Binding>();
  /** Entry points that gained an export, and so have to be rendered again. */
  readonly entries = new Set<Module>();
  private readonly rewriter: Rewriter;
  private readonly graph: LoadGraph;
  private readonly reexported = new Set<string>();

  constructor(rewriter: Rewriter, graph: LoadGraph) {
    this.rewriter = rewriter;
    this.graph = graph;
  }

  additionsFor(module: Module, text: string): Addition[] {
    const used =
      module.movedFrom || module.movedNames.size > 0
        ? namesUsedIn(
            ts.createSourceFile(
              module.path,
              text.replace(/^export \{[^}]*\} from .*/gm, ""),
              ts.ScriptTarget.Latest,
              true,
            ),
          )
        : new Set<string>();
    for (const [name, binding] of module.movedNames) {
      const isHandedOn =
        module.source !== undefined &&
        this.rewriter.project.index
          .identifiersIn(module.source, name)
          .some(({ parent }) => ts.isExportSpecifier(parent) || ts.isExportAssignment(parent));
      if (used.has(name)) module.nameOf(binding, isHandedOn && !binding.isWithheld, undefined);
    }
    const additions = [...module.wants].flatMap(([local, want]) => this.additionFor(module, local, want) ?? []);
    return module.movedFrom ? [...additions, ...this.borrowedTypes(module, module.movedFrom, used, text)] : additions;
  }

  private additionFor(
    module: Module,
    local: string,
    { binding, isValue, existing, described }: Want,
  ): Addition | undefined {
    const { project } = this.rewriter;
    const { graph } = this;
    if (binding.home === module.path) return undefined;
    if (binding.isPackage)
      return { local, imported: binding.name, isValue, specifier: binding.home, target: binding.home };
    const declaration = existing && ts.findAncestor(existing, ts.isImportDeclaration);
    const isForeign = module.source !== undefined && !isNeighbour(project, module.source, binding.home);
    if (existing && declaration) {
      if (!isValue) return undefined;
      const via = graph.targetOf(declaration.moduleSpecifier);
      const wasReady = binding.wasValue && described.length === 0;
      const isLoaded = graph.isRuntime(declaration) && (wasReady || !graph.loadedBy(via).has(module.path));
      const isHarmless =
        (via === binding.home || binding.home === binding.origin) &&
        graph.isQuiet(via) &&
        !graph.loadedBy(via).has(module.path);
      // On the server, what comes through a client file is only a reference.
      const mayBeReference =
        binding.symbol &&
        via !== binding.home &&
        isClientExport(project, binding.symbol) &&
        !isClientFile(existing.getSourceFile());
      const passes = !binding.isWithheld && passesValues(project, project.checker.getSymbolAtLocation(existing));
      if (passes && !mayBeReference && (isLoaded || isHarmless)) {
        graph.addEdge(module.path, via);
        return undefined;
      }
    }

    const entrance = isForeign ? entranceTo(project, module.source!, binding.home, binding.name) : undefined;
    const target = entrance?.entry.fileName ?? binding.home;
    if (entrance) this.reexport(entrance.entry, binding, isValue);
    if (isValue && !graph.canImport(module.path, target)) this.unsafe.push({ binding, from: module });
    else if (isValue) graph.addEdge(module.path, target);

    const imported = entrance ? binding.name : this.exportedName(binding);
    if (imported === binding.name) this.imported.set(`${binding.origin}#${binding.name}`, binding);
    return {
      local,
      imported,
      isValue,
      specifier: entrance?.specifier ?? specifierFor(project, module.path, target, module.style),
      target,
      isLast: binding.isBridge,
    };
  }

  /** The name under which a home exports a declaration: `default`, or another that an `export { a as b }` gives. */
  private exportedName({ home, origin, symbol, name }: Binding): string {
    const { checker, program } = this.rewriter.project;
    const source = home === origin ? program.getSourceFile(home) : undefined;
    const module = source && symbol && checker.getSymbolAtLocation(source);
    const exports = module
      ? checker
          .getExportsOfModule(module)
          .filter((one) => resolveSymbol(checker, one) === symbol && passesValues(this.rewriter.project, one))
      : [];
    return exports.some((one) => one.name === name) ? name : (exports[0]?.name ?? name);
  }

  /** Makes a package's entry point export a value that a sibling package needs. */
  private reexport(entry: ts.SourceFile, binding: Binding, isValue: boolean): void {
    const { rewriter, graph } = this;
    const { project } = rewriter;
    const key = `${entry.fileName}#${binding.name}`;
    const present = project.checker.tryGetMemberInModuleExports(
      binding.name,
      project.checker.getSymbolAtLocation(entry)!,
    );
    const isStarred =
      !present &&
      entry.statements.some(
        (one) =>
          ts.isExportDeclaration(one) &&
          !one.isTypeOnly &&
          !one.exportClause &&
          one.moduleSpecifier &&
          graph.targetOf(one.moduleSpecifier) === binding.home,
      );
    const isReplaced =
      !present &&
      !binding.symbol &&
      !binding.isBridge &&
      binding.owner !== undefined &&
      "constants" in binding.owner &&
      entry.statements.some((one) => ts.isExportDeclaration(one) && rewriter.textOf(one) !== one.getText());
    if (
      entry.fileName === binding.home ||
      this.reexported.has(key) ||
      isStarred ||
      isReplaced ||
      (present &&
        (!isValue || (passesValues(project, present) && !binding.isWithheld && hostOf(project, entry) !== "closed")))
    )
      return;
    this.reexported.add(key);

    const module = rewriter.moduleOf(entry);
    this.entries.add(module);
    if (
      hostOf(project, entry) ||
      !graph.canImport(entry.fileName, binding.home) ||
      !(project.repository.isInPaths?.(entry.fileName) ?? true)
    )
      this.unsafe.push({ binding, from: module });
    const typeOnly = present?.declarations?.find(
      (one): one is ts.ExportSpecifier => ts.isExportSpecifier(one) && one.getSourceFile() === entry,
    );
    if (typeOnly?.parent.elements.length === 1)
      module.edits.removeLines(typeOnly.parent.parent.getStart(), typeOnly.parent.parent.end);
    else if (typeOnly)
      module.edits.change(
        typeOnly.getStart(),
        typeOnly.end + (/^\s*,\s*/.exec(entry.text.slice(typeOnly.end))?.[0].length ?? 0),
        () => "",
      );
    const { style } = module;
    const line = `export { ${binding.name} } from ${literal(style, specifierFor(project, entry.fileName, binding.home, style))}${style.semicolon}\n`;
    module.edits.insert(entry.text.length, () => (entry.text.endsWith("\n") ? "" : "\n") + line);
  }

  /** Moved code still names the types that were in scope where it was written. */
  private borrowedTypes(module: Module, origin: ts.SourceFile, used: Set<string>, text: string): Addition[] {
    const { project, decisions } = this.rewriter;
    const declaredHere = new Set(
      [...text.matchAll(/^(?:export )?(?:class|type|const|function) ([^\s<(=]+)/gm)].map(([, name]) => name),
    );
    const isNeeded = (name: string): boolean => used.has(name) && !declaredHere.has(name) && !module.wants.has(name);
    return origin.statements.flatMap((statement): Addition[] => {
      if (ts.isImportDeclaration(statement)) {
        const specifier = movedSpecifier(statement.moduleSpecifier as ts.StringLiteral, module.path);
        return importedNames(statement)
          .filter(({ text: name }) => isNeeded(name))
          .map(({ text: local, parent }) => {
            const imported = ts.isImportSpecifier(parent)
              ? (parent.propertyName ?? parent.name).text
              : ts.isNamespaceImport(parent)
                ? "*"
                : "default";
            return { local, imported, isValue: false, specifier, target: specifier };
          });
      }
      const declarations: readonly ts.Node[] = ts.isVariableStatement(statement)
        ? statement.declarationList.declarations
        : [statement];
      return declarations.flatMap((declaration) => {
        const name = ts.getNameOfDeclaration(declaration as ts.Declaration);
        const local = keyOf(name);
        if (!name || !local || !ts.isIdentifier(name) || !isNeeded(local)) return [];
        const home = this.rewriter.moduleOf(origin).movedNames.get(local)?.home ?? origin.fileName;
        const binding = {
          name: local,
          origin: origin.fileName,
          home,
          owner: [...decisions.homes].find(([, path]) => path === module.path)?.[0],
          symbol: symbolAt(project.checker, name) ?? declaredSymbol(project, name),
        };
        if (!isExported(statement)) this.imported.set(`${origin.fileName}#${local}`, binding);
        return [
          {
            local,
            imported: home === origin.fileName ? this.exportedName(binding) : local,
            isValue: false,
            specifier: relativeSpecifier(module.path, home, module.style),
            target: home,
          },
        ];
      });
    });
  }
}
