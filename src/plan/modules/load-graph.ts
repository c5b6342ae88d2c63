import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { isClientFile, isRemote } from "../../model/directives.ts";
import { importedNames, isTypeOnly } from "../../model/imports.ts";
import { cached, closure, isDefined } from "../../model/maps.ts";
import {
  dottedName,
  hasModifier,
  isAccess,
  isFunctionExpression,
  isMemberName,
  skipAssertions,
} from "../../model/syntax.ts";
import { resolveSymbol } from "../../model/types.ts";

/** Stands for any package: nothing is known of what loading it does. */
const PACKAGE = "";
const PURE_CALLEES =
  /^(Symbol(\.for)?|Object\.freeze|Map|Set|WeakMap|WeakSet|RegExp|BigInt|\w+\d+Array|seal|sealFlags|sealVariants|variants?|\w+\.of|level|alias|\w+Case|\w+Flags)$/;

/** Which modules load which at run time, and whether loading one can be noticed. */
export class LoadGraph {
  private readonly project: Project;
  private readonly edges = new Map<string, Set<string>>();
  private inertFiles = new Map<string, boolean>();
  private runtimeImports = new Map<ts.Node, boolean>();
  private readonly reached = new Map<string, Set<string>>();

  constructor(project: Project) {
    this.project = project;
  }

  /** A graph without the added edges, which shares what is known of the files. */
  fork(): LoadGraph {
    const graph = new LoadGraph(this.project);
    graph.inertFiles = this.inertFiles;
    graph.runtimeImports = this.runtimeImports;
    return graph;
  }

  /** Whether the compiler keeps an import or a re-export. */
  isRuntime(node: ts.ImportDeclaration | ts.ExportDeclaration): boolean {
    return cached(this.runtimeImports, node, () => {
      const { verbatimModuleSyntax } = this.project.optionsOf(node.getSourceFile());
      if (ts.isExportDeclaration(node)) {
        const clause = node.exportClause;
        return (
          !node.isTypeOnly &&
          (verbatimModuleSyntax === true ||
            !clause ||
            !ts.isNamedExports(clause) ||
            clause.elements.some((one) => !one.isTypeOnly && this.isValue(one.name)))
        );
      }
      if (!node.importClause) return true;
      return (
        !isTypeOnly(node) &&
        (verbatimModuleSyntax === true || importedNames(node).some((name) => this.isUsedAsValue(name)))
      );
    });
  }

  isBridge({ moduleSpecifier }: ts.ImportDeclaration): boolean {
    const target = this.project.moduleOf(moduleSpecifier);
    return target !== undefined && this.project.bridgeFiles.includes(target);
  }

  isUsedAsValue(name: ts.Identifier): boolean {
    if (ts.isTypeOnlyImportDeclaration(name.parent) || !this.isValue(name)) return false;
    const file = name.getSourceFile();
    return this.project.index.identifiersIn(file, name.text).some((use) => {
      if (use === name || isMemberName(use)) return false;
      const type = ts.findAncestor(use, (one) =>
        ts.isTypeNode(one) || ts.isTypeElement(one) ? true : ts.isStatement(one) ? "quit" : false,
      );
      const isBase =
        type !== undefined &&
        ts.isHeritageClause(type.parent) &&
        type.parent.token === ts.SyntaxKind.ExtendsKeyword &&
        ts.isClassLike(type.parent.parent);
      const isMember = ts.isNamespaceImport(name.parent) && ts.isPropertyAccessExpression(use.parent);
      return (!type || isBase) && (!isMember || this.isValue(use.parent.name));
    });
  }

  /** Every module that loading `file` loads. It holds `file` itself only in a cycle. */
  loadedBy(file: string): Set<string> {
    return cached(this.reached, file, () => closure(this.edgesOf(file), (one) => this.edgesOf(one)));
  }

  /** Loading the module, with all that it loads, only defines things, in any order. */
  isQuiet(file: string): boolean {
    return (
      [file, ...this.loadedBy(file)].every((one) => this.isInert(one)) &&
      [file, ...this.loadedBy(file)].every((one) => !this.loadedBy(one).has(one))
    );
  }

  /** Whether `from` can import `to` without a cycle, and without running anything sooner. */
  canImport(from: string, to: string): boolean {
    return !this.loadedBy(to).has(from) && (this.isQuiet(to) || this.loadsOnSameSide(from, to));
  }

  /** Between server and client, an import gives only references, and what lies behind them is not loaded. */
  private loadsOnSameSide(from: string, to: string): boolean {
    if (!this.loadedBy(from).has(to)) return false;
    const { program } = this.project;
    const start = program.getSourceFile(from);
    const isAcross = (file: string): boolean => {
      const source = file === from ? undefined : program.getSourceFile(file);
      return source !== undefined && (isRemote(source) || (isClientFile(source) && !(start && isClientFile(start))));
    };
    return closure([from], (file) => (isAcross(file) ? [] : this.edgesOf(file))).has(to);
  }

  addEdge(from: string, to: string): void {
    if (this.edgesOf(from).has(to)) return;
    const isNews = !this.loadedBy(from).has(to);
    this.edgesOf(from).add(to);
    if (isNews)
      for (const [file, loaded] of this.reached) if (file === from || loaded.has(from)) this.reached.delete(file);
  }

  isInertStatement(node: ts.Node): boolean {
    if (ts.isVariableStatement(node))
      return node.declarationList.declarations.every(({ initializer }) => !initializer || this.isPure(initializer));
    if (ts.isExportAssignment(node)) return this.isPure(node.expression);
    if (ts.isModuleDeclaration(node))
      return (
        hasModifier(node, ts.SyntaxKind.DeclareKeyword) ||
        !node.body ||
        !ts.isModuleBlock(node.body) ||
        node.body.statements.every((one) => this.isInertStatement(one))
      );
    if (ts.isEnumDeclaration(node))
      return node.members.every(({ initializer }) => !initializer || this.isPure(initializer));
    if (ts.isClassDeclaration(node)) {
      const runs = (member: ts.ClassElement): boolean =>
        ts.isClassStaticBlockDeclaration(member) || (ts.canHaveDecorators(member) && ts.getDecorators(member) !== undefined) ||
        (ts.isPropertyDeclaration(member) && hasModifier(member, ts.SyntaxKind.StaticKeyword) && member.initializer !== undefined && !this.isPure(member.initializer)); // prettier-ignore
      const bases =
        node.heritageClauses
          ?.filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
          .flatMap(({ types }) => types) ?? [];
      return !ts.getDecorators(node) && !node.members.some(runs) && bases.every((base) => this.isPure(base.expression));
    }
    const isDirective = ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
    return (
      isDirective ||
      ts.isFunctionDeclaration(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node) ||
      ts.isImportDeclaration(node) ||
      ts.isExportDeclaration(node) ||
      ts.isImportEqualsDeclaration(node) ||
      ts.isEmptyStatement(node)
    );
  }

  /** It has no effect, and gives the same whenever it runs. */
  private isPure(expression: ts.Expression): boolean {
    const node = skipAssertions(expression);
    const all = (nodes: readonly (ts.Expression | undefined)[] = []): boolean =>
      nodes.every((one) => !one || this.isPure(one));
    if (isFunctionExpression(node) || ts.isLiteralExpression(node) || (ts.isToken(node) && !ts.isIdentifier(node)))
      return true;
    if (ts.isExpressionWithTypeArguments(node)) return this.isPure(node.expression);
    if (ts.isIdentifier(node) || isAccess(node)) {
      const symbol = resolveSymbol(this.project.checker, this.project.checker.getSymbolAtLocation(node));
      const declaration = symbol?.valueDeclaration;
      if (
        !declaration ||
        !symbol ||
        symbol.flags &
          (ts.SymbolFlags.EnumMember | ts.SymbolFlags.Function | ts.SymbolFlags.Class | ts.SymbolFlags.Enum)
      )
        return symbol !== undefined;
      return ts.isIdentifier(node)
        ? (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0 ||
            /^(Infinity|NaN|Error|\w+Error)$/.test(node.text)
        : /^(Math|Number|Symbol)\./.test(dottedName(node));
    }
    if (ts.isArrayLiteralExpression(node)) return all(node.elements);
    if (ts.isObjectLiteralExpression(node))
      return node.properties.every((one) =>
        ts.isPropertyAssignment(one) ? this.isPure(one.initializer) : !ts.isSpreadAssignment(one),
      );
    if (ts.isPrefixUnaryExpression(node))
      return (
        ts.isLiteralExpression(node.operand) ||
        (node.operator !== ts.SyntaxKind.PlusPlusToken &&
          node.operator !== ts.SyntaxKind.MinusMinusToken &&
          this.isPure(node.operand))
      );
    if (ts.isTemplateExpression(node)) return all(node.templateSpans.map((span) => span.expression));
    if (ts.isCallOrNewExpression(node))
      return PURE_CALLEES.test(dottedName(node.expression)) && this.isLibraryOrSealed(node) && all(node.arguments);
    let rest: ts.Expression = node;
    for (; ts.isBinaryExpression(rest) && rest.operatorToken.kind < ts.SyntaxKind.FirstAssignment; rest = rest.left)
      if (!this.isPure(rest.right)) return false;
    return rest !== node && this.isPure(rest);
  }

  private isLibraryOrSealed(node: ts.CallExpression | ts.NewExpression): boolean {
    const declaration = this.project.checker.getResolvedSignature(node)?.declaration;
    return (
      declaration !== undefined &&
      !this.project.isOwn(declaration) &&
      (!dottedName(node.expression).endsWith(".of") || this.project.supportFiles.includes(declaration.getSourceFile()))
    );
  }

  private isValue(name: ts.Node): boolean {
    const { checker } = this.project;
    const symbol = resolveSymbol(checker, checker.getSymbolAtLocation(name));
    const { isolatedModules, verbatimModuleSyntax } = this.project.optionsOf(name.getSourceFile());
    const isInlined = symbol && symbol.flags & ts.SymbolFlags.ConstEnum && !isolatedModules && !verbatimModuleSyntax;
    return !symbol?.declarations || ((symbol.flags & ts.SymbolFlags.Value) !== 0 && !isInlined);
  }

  private isInert(file: string): boolean {
    return cached(this.inertFiles, file, () => {
      const source = this.project.program.getSourceFile(file);
      if (!source) return file !== PACKAGE;
      return (
        this.project.supportFiles.includes(source) ||
        source.statements.every((statement) => this.isInertStatement(statement))
      );
    });
  }

  private edgesOf(file: string): Set<string> {
    return cached(this.edges, file, () => {
      const source = this.project.program.getSourceFile(file);
      const targets = (source ? this.project.index.specifiersIn(source) : []).map((specifier) => {
        const { parent } = specifier;
        const loads =
          ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent)
            ? this.isRuntime(parent)
            : ts.isExternalModuleReference(parent);
        return loads ? this.targetOf(specifier) : undefined;
      });
      return new Set(targets.filter(isDefined));
    });
  }

  targetOf(specifier: ts.Expression): string {
    const target = this.project.moduleOf(specifier);
    return target && !target.isDeclarationFile ? target.fileName : PACKAGE;
  }
}
