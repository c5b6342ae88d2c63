import { ts } from "../model/compiler.ts";
import { MAX_NESTING, tooDeep } from "../model/limits.ts";
import { append, cached, groupBy, isDefined } from "../model/maps.ts";
import { isMemberName, walk } from "../model/syntax.ts";
import { symbolAt } from "../model/types.ts";
import { relative } from "./paths.ts";

/** Where each name is spelled, from one walk over the project's files. It stands in for find-references. */
export class NameIndex {
  private readonly checker: ts.TypeChecker;
  private readonly root: string;
  private readonly identifiers = new Map<string, ts.Identifier[]>();
  private readonly identifiersByFile = new Map<string, Map<ts.SourceFile, ts.Identifier[]>>();
  private readonly identifiersBySymbol = new Map<string, Map<ts.Symbol | undefined, ts.Identifier[]>>();
  private readonly quoted = new Map<string, ts.StringLiteral[]>();
  private readonly namesByFile = new Map<ts.SourceFile, Set<string>>();
  private readonly specifiers = new Map<ts.SourceFile, ts.StringLiteralLike[]>();
  private readonly references = new Map<ts.Symbol, ts.Identifier[]>();
  private readonly localNames = new Map<string, string[]>();
  /** Each `import()` of a path that is worked out at run time. */
  readonly computedImports: ts.CallExpression[] = [];
  private readonly defaultImports: ts.Identifier[] = [];
  private defaultImportsBySymbol: Map<ts.Symbol | undefined, ts.Identifier[]> | undefined;

  constructor(checker: ts.TypeChecker, root: string, files: readonly ts.SourceFile[]) {
    this.checker = checker;
    this.root = root;
    for (const file of files) this.add(file);
  }

  /** Every identifier with this text in the project's files. */
  identifiersNamed(text: string): readonly ts.Identifier[] {
    return this.identifiers.get(text) ?? [];
  }

  /** Those of them that are inside `scope`. */
  identifiersIn(scope: ts.Node, text: string): readonly ts.Identifier[] {
    const byFile = cached(this.identifiersByFile, text, () =>
      groupBy(this.identifiersNamed(text), (one) => one.getSourceFile()),
    );
    return (byFile.get(scope.getSourceFile()) ?? []).filter(({ pos, end }) => scope.pos <= pos && end <= scope.end);
  }

  /** The members that are declared with this name in quotes. */
  quotedNames(text: string): readonly ts.StringLiteral[] {
    return this.quoted.get(text) ?? [];
  }

  /** Every name that is spelled in a file, but for the names of members. */
  namesIn(file: ts.SourceFile): ReadonlySet<string> {
    return this.namesByFile.get(file) ?? new Set();
  }

  /** The module specifiers of a file: static, dynamic and in types. */
  specifiersIn(file: ts.SourceFile): readonly ts.StringLiteralLike[] {
    return this.specifiers.get(file) ?? [];
  }

  /** The identifiers that stand for a symbol, its declaration included. Only those of the right spelling are resolved. */
  referencesTo(symbol: ts.Symbol): readonly ts.Identifier[] {
    return cached(this.references, symbol, () => {
      const declared = (symbol.declarations ?? [])
        .map(ts.getNameOfDeclaration)
        .filter(isDefined)
        .filter(ts.isIdentifier);
      const names = new Set([symbol.name, "default", ...declared.map((name) => name.text)]);
      this.defaultImportsBySymbol ??= this.bySymbol(this.defaultImports);
      for (const local of this.defaultImportsBySymbol.get(symbol) ?? []) names.add(local.text);
      for (const name of names) for (const other of this.localNames.get(name) ?? []) names.add(other);
      return [...names].flatMap(
        (name) =>
          cached(this.identifiersBySymbol, name, () => this.bySymbol(this.identifiersNamed(name))).get(symbol) ?? [],
      );
    });
  }

  private bySymbol(names: readonly ts.Identifier[]): Map<ts.Symbol | undefined, ts.Identifier[]> {
    return groupBy(names, (name) => symbolAt(this.checker, name));
  }

  private add(file: ts.SourceFile): void {
    const names = new Set<string>();
    this.namesByFile.set(file, names);
    const open: ts.Node[] = [];
    walk(file, (node) => {
      while (open.length > 0 && open.at(-1) !== node.parent) open.pop();
      if (open.push(node) > MAX_NESTING) {
        throw tooDeep(
          `${relative(this.root, file.fileName)}:${file.getLineAndCharacterOfPosition(node.getStart(file)).line + 1}`,
        );
      }
      if (ts.isIdentifier(node)) {
        append(this.identifiers, node.text, node);
        if (!isMemberName(node) && !ts.isImportTypeNode(node.parent)) names.add(node.text);
        this.noteRenaming(node);
      } else if (ts.isStringLiteralLike(node) && isModuleSpecifier(node)) append(this.specifiers, file, node);
      else if (ts.isStringLiteral(node) && "name" in node.parent && node.parent.name === node)
        append(this.quoted, node.text, node);
      else if (
        node.kind === ts.SyntaxKind.ImportKeyword &&
        ts.isCallExpression(node.parent) &&
        !node.parent.arguments.some(ts.isStringLiteralLike)
      )
        this.computedImports.push(node.parent);
    });
  }

  private noteRenaming(name: ts.Identifier): void {
    const { parent } = name;
    if (ts.isImportClause(parent) || (ts.isImportEqualsDeclaration(parent) && parent.name === name))
      this.defaultImports.push(name);
    if (
      !(ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent) || ts.isBindingElement(parent)) ||
      parent.name !== name
    )
      return;
    if (!parent.propertyName || !ts.isIdentifier(parent.propertyName)) return;
    if (parent.propertyName.text === "default") this.defaultImports.push(name);
    else append(this.localNames, parent.propertyName.text, name.text);
  }
}

function isModuleSpecifier(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent) || ts.isExternalModuleReference(parent))
    return true;
  if (ts.isLiteralTypeNode(parent)) return ts.isImportTypeNode(parent.parent);
  return ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.ImportKeyword;
}
