import type { NewNames } from "../../load/barrels.ts";
import type { Project } from "../../load/project.ts";
import type { Adt } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { importedNames } from "../../model/imports.ts";
import { uniqueName } from "../../model/names.ts";
import { resolveSymbol, symbolAt } from "../../model/types.ts";
import { Edits } from "../../text/edits.ts";
import { type Style, styleOf } from "../../text/style.ts";

/** Something that generated code refers to by name. */
export interface Binding {
  name: string;
  /** The file that declared it before the run, which goes on exporting it. */
  origin: string;
  /** The file that declares it after the run. */
  home: string;
  /** What existing imports of it resolve to. */
  symbol?: ts.Symbol;
  /** What has to move if importing `home` is not safe. */
  owner?: Adt | object;
  /** It was a value before, so whoever imported it loaded it. */
  wasValue?: boolean;
  /** It has moved, and its origin exports it only as a type. */
  isWithheld?: boolean;
  isBridge?: boolean;
  /** `home` is the name of a package that the file loads already, if only through another. */
  isPackage?: boolean;
}

export interface Want {
  binding: Binding;
  isValue: boolean;
  /** The name by which the file imports it already. */
  existing?: ts.Identifier;
  uses: ts.Node[];
  /** Those that are annotations, which a decorator's metadata reads at load. */
  described: ts.Node[];
}

/** One file of the result: its edits, or its whole text if it is new, and the names that it needs. */
export class Module {
  readonly path: string;
  readonly source: ts.SourceFile | undefined;
  readonly style: Style;
  readonly edits: Edits;
  /** By local name. */
  readonly wants = new Map<string, Want>();
  /** Imports whose names now go to something else. */
  readonly released = new Set<string>();
  /** Where a local name hides something that this file declares itself, and so cannot import under another. */
  readonly hidden = new Map<Binding, ts.Node>();
  /** What the file declared before, and imports if it still names it. */
  readonly movedNames = new Map<string, Binding>();
  /** The file whose code moved here, and whose types that code still names. */
  movedFrom: ts.SourceFile | undefined;
  /** What goes above the imports of a new file. */
  header: (() => string) | undefined;
  private readonly project: Project;
  private readonly newNames: NewNames;
  private readonly declared = new Set<string>();
  private imported: Map<ts.Symbol | undefined, ts.Identifier> | undefined;

  constructor(project: Project, newNames: NewNames, path: string, styleFrom?: ts.SourceFile) {
    this.project = project;
    this.newNames = newNames;
    this.path = path;
    this.source = styleFrom ? undefined : project.program.getSourceFile(path);
    this.style = styleOf(project, path, this.source ?? styleFrom);
    this.edits = new Edits(this.source?.text ?? "", this.style.eol);
  }

  /** Claims a name for a new declaration in this file. It is one that the project exports nowhere. */
  declare(wanted: string, second = wanted): string {
    const isExport = (other: ts.Identifier): boolean =>
      ts.getNameOfDeclaration(other.parent as ts.Declaration) === other &&
      !ts.isImportSpecifier(other.parent) &&
      (ts.getCombinedModifierFlags(other.parent as ts.Declaration) & ts.ModifierFlags.Export) !== 0;
    const isTaken = (one: string): boolean =>
      this.isTaken(one) ||
      this.newNames.isTaken(this.path, one) ||
      this.project.index.identifiersNamed(one).some(isExport);
    const name = isTaken(wanted) ? uniqueName(second, isTaken) : wanted;
    this.declared.add(name);
    this.newNames.claim(this.path, name);
    return name;
  }

  reserve(name: string): void {
    this.declared.add(name);
  }

  importOf(symbol: ts.Symbol | undefined): ts.Identifier | undefined {
    const names = (): ts.Identifier[] =>
      this.source?.statements.filter(ts.isImportDeclaration).flatMap(importedNames) ?? [];
    this.imported ??= new Map(
      names()
        .toReversed()
        .map((name) => [symbolAt(this.project.checker, name), name]),
    );
    return symbol && this.imported.get(symbol);
  }

  /** The name of a binding in this file, at a node. It is imported if need be. */
  nameOf(binding: Binding, isValue: boolean, at: ts.Node | undefined): string {
    const isLocal = binding.home === this.path || (binding.origin === this.path && !binding.isBridge);
    const existing = this.importOf(binding.symbol);
    const isUsable = (name: string): boolean => {
      const holder = this.wants.get(name)?.binding;
      const isFree = holder
        ? holder === binding
        : name === existing?.text || !this.isTaken(name) || (this.released.has(name) && !this.declared.has(name));
      return isFree && !this.isShadowed(name, at, isValue, binding);
    };
    if (isLocal && at && this.isShadowed(binding.name, at, isValue, binding)) this.hidden.set(binding, at);
    const other = /^\p{Lu}/u.test(binding.name) ? `Sealed${binding.name}` : `${binding.name}Adt`;
    const name = isLocal
      ? binding.name
      : ([existing?.text, binding.name].find((one) => one !== undefined && isUsable(one)) ??
        uniqueName(other, (one) => !isUsable(one)));

    const want = this.wants.get(name) ?? {
      binding,
      isValue,
      existing: name === existing?.text ? existing : undefined,
      uses: [],
      described: [],
    };
    this.wants.set(name, want);
    want.isValue ||= isValue;
    if (isValue && at) want.uses.push(at);
    return name;
  }

  /** The compiler will name a value for an annotation that has asked for it. */
  noteMetadata(at: ts.Node): void {
    for (const want of this.wants.values()) if (want.uses.includes(at)) want.described.push(at);
  }

  private isTaken(name: string): boolean {
    return (
      this.declared.has(name) ||
      this.wants.has(name) ||
      (this.source !== undefined && this.project.index.namesIn(this.source).has(name))
    );
  }

  private isShadowed(name: string, at: ts.Node | undefined, isValue: boolean, binding: Binding): boolean {
    if (!at || at.getSourceFile() !== this.source || !this.project.index.namesIn(this.source).has(name)) return false;
    const { checker } = this.project;
    const meaning =
      isValue || binding.origin !== this.path ? ts.SymbolFlags.Value | ts.SymbolFlags.Type : ts.SymbolFlags.Type;
    const symbol = checker.resolveName(name, at, meaning, true);
    const declaration = symbol?.declarations?.[0];
    return (
      declaration !== undefined &&
      resolveSymbol(checker, symbol) !== binding.symbol &&
      ts.findAncestor(
        declaration.parent,
        (node) => ts.isFunctionLike(node) || ts.isBlock(node) || ts.isClassLike(node),
      ) !== undefined
    );
  }
}
