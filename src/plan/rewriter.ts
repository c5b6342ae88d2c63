import type { Decisions } from "../decide/decisions.ts";
import { declaredSymbol } from "../discover/scopes.ts";
import type { Analysis } from "../flow/analysis.ts";
import { type Leaf, Lie, absenceOf } from "../flow/graph/graph.ts";
import type { SiteOf, Tolerance } from "../flow/graph/sites.ts";
import type { Solution } from "../flow/graph/solve.ts";
import { groupWith } from "../group/group.ts";
import { NewNames } from "../load/barrels.ts";
import { isInside } from "../load/paths.ts";
import type { Project } from "../load/project.ts";
import { type Adt, type AdtCase, type Group, type Root, sameCases } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { importedNames, isTypeOnly } from "../model/imports.ts";
import { cached, groupBy } from "../model/maps.ts";
import { namespacesAround } from "../model/namespaces.ts";
import type { Options } from "../model/options.ts";
import { contains, isBinary, isReference, literalValue } from "../model/syntax.ts";
import { presentMembers } from "../model/types.ts";
import type { Edits, Render } from "../text/edits.ts";
import { asArgument, asOperand } from "../text/precedence.ts";
import { type Style, accessPath } from "../text/style.ts";
import type { Field } from "./declare/fields.ts";
import { leavesOnlyTypes } from "./homes.ts";
import type { LoadGraph } from "./modules/load-graph.ts";
import { type Binding, Module } from "./modules/module.ts";
import { Support, type SupportName } from "./modules/support.ts";

/** One attempt at turning decided slots into text. */
export class Rewriter {
  readonly flow: Analysis;
  readonly solution: Solution;
  readonly project: Project;
  readonly options: Options;
  readonly decisions: Decisions;
  readonly graph: LoadGraph;
  readonly modules = new Map<string, Module>();
  readonly supportModules: Support;
  readonly fields = new Map<Adt, Field[]>();
  /** The methods that a level or a variant gains. */
  readonly methods = new Map<Group | AdtCase, (() => string)[]>();
  /** The module whose text is being made. Moved code is rendered in another than the one that it was written in. */
  current!: Module;
  private mentions: Map<Adt, SiteOf<"mention">[]> | undefined;
  private readonly newNames: NewNames;
  private readonly bindings = new Map<string, Binding>();

  constructor(flow: Analysis, solution: Solution, options: Options, decisions: Decisions, graph: LoadGraph) {
    this.graph = graph;
    this.flow = flow;
    this.solution = solution;
    this.project = flow.project;
    this.options = options;
    this.decisions = decisions;
    this.newNames = new NewNames(flow.project);
    this.supportModules = new Support(flow.project);
  }

  get style(): Style {
    return this.current.style;
  }

  moduleOf(node: ts.Node): Module {
    const { fileName } = node.getSourceFile();
    return cached(this.modules, fileName, () => new Module(this.project, this.newNames, fileName));
  }

  editsOf(node: ts.Node): Edits {
    return this.moduleOf(node).edits;
  }

  textOf(node: ts.Node): string {
    return this.editsOf(node).textOf(node);
  }

  /** Rewrites an expression or a type, with what its place needs around the new text. */
  edit(node: ts.Node, render: Render): void {
    const { parent } = node;
    if (ts.isJsxAttribute(parent))
      return this.editsOf(node).edit(node, (inner) => `{${render(() => inner().replace(/^\{(.*)\}$/s, "$1"))}}`);
    if (!ts.isShorthandPropertyAssignment(parent) || parent.name !== node) return this.editsOf(node).edit(node, render);
    const key = `${parent.name.text}: `;
    this.editsOf(node).edit(node, (inner) => {
      const text = render(() => (inner().startsWith(key) ? inner().slice(key.length) : inner()));
      return text === parent.name.text ? text : key + text;
    });
  }

  /** Whether the code at a node is rewritten for an ADT. Beside a bridge, only files that gain a sealed slot are. */
  isActive(adt: Adt, node: ts.Node): boolean {
    return this.decisions.adts.has(adt) && (this.decisions.bridges.get(adt)?.users.has(node.getSourceFile()) ?? true);
  }

  isSealed(leaf: Leaf | undefined): boolean {
    return leaf !== undefined && this.solution.isSealed(leaf) && this.decisions.adts.has(leaf.adt);
  }

  isBridged(adt: Adt): boolean {
    return this.decisions.bridges.has(adt);
  }

  /** Existing references to the root cannot keep their spelling. */
  isRespelled(adt: Adt, root: Root = adt.roots[0]): boolean {
    return (
      this.isBridged(adt) ||
      (root.typeSymbol !== undefined && root.typeName !== root.originalName) ||
      (root.valueSymbol !== undefined && declaredName(root)?.text !== root.valueName)
    );
  }

  support(name: SupportName, at?: ts.Node, isValue = !/^(CaseOf|Data|Payload|Schema)$/.test(name)): string {
    return this.current.nameOf(this.supportModules.binding(name, this.current.path), isValue, at);
  }

  /** The name of a package's export. */
  fromPackage(specifier: string, name: string, at: ts.Node): string {
    const imported = this.current.source?.statements
      .filter(ts.isImportDeclaration)
      .filter((one) => isInside(specifier, String(literalValue(one.moduleSpecifier))) && !isTypeOnly(one))
      .flatMap(importedNames)
      .some((one) => one.text === name && ts.isImportSpecifier(one.parent) && !one.parent.propertyName);
    const binding = cached(this.bindings, `${specifier}#${name}`, () => ({
      name,
      origin: specifier,
      home: specifier,
      isPackage: true,
    }));
    return imported ? name : this.current.nameOf(binding, true, at);
  }

  bindingOf(adt: Adt, name: string, origin: ts.SourceFile, symbol: ts.Symbol | undefined): Binding {
    return cached(this.bindings, `${origin.fileName}#${name}`, () => {
      const bridge = this.decisions.bridges.get(adt);
      const home = bridge?.path ?? this.decisions.homes.get(adt) ?? origin.fileName;
      return {
        name,
        origin: origin.fileName,
        home,
        symbol: bridge ? undefined : symbol,
        owner: adt,
        wasValue: adt.existedAtRunTime && symbol !== undefined,
        isWithheld: this.decisions.homes.has(adt) && leavesOnlyTypes(this.project, this.options, adt),
        isBridge: bridge !== undefined,
      };
    });
  }

  mentionsOf(adt: Adt): SiteOf<"mention">[] {
    this.mentions ??= groupBy(
      this.flow.sites.all.filter((site) => site.kind === "mention"),
      (site) => site.leaf.adt,
    );
    return this.mentions.get(adt) ?? [];
  }

  /** Whether another file needs a declaration that its own does not export. The first attempt finds that out. */
  isExportNeeded({ origin, name }: Pick<Binding, "origin" | "name">): boolean {
    return this.decisions.exports.has(`${origin}#${name}`);
  }

  /** The new module that an ADT is declared in, if it has one. */
  ownModuleOf(adt: Adt): Module | undefined {
    const path = this.decisions.bridges.get(adt)?.path ?? this.decisions.homes.get(adt);
    if (path === undefined) return undefined;
    return this.modules.get(path) ?? Object.assign(this.newModule(path, adt.file), { movedFrom: adt.file });
  }

  newModule(path: string, styleFrom: ts.SourceFile): Module {
    return cached(this.modules, path, () => new Module(this.project, this.newNames, path, styleFrom));
  }

  /** The name of the companion, or of the type, at a node. */
  rootName(adt: Adt, meaning: "value" | "type", at?: ts.Node, root: Root = adt.roots[0]): string {
    const name = meaning === "value" ? root.valueName : root.typeName;
    const file = root.statement.getSourceFile();
    const spaces = namespacesAround(root.statement).filter((space) => !at || !contains(space, at));
    const [outer] = spaces;
    if (outer && ts.isSourceFile(outer.parent)) {
      const binding = this.bindingOf(
        adt,
        outer.name.text,
        file,
        declaredSymbol(this.project, outer.name as ts.Identifier),
      );
      return [
        this.current.nameOf(binding, meaning === "value", at),
        ...spaces.slice(1).map((space) => space.name.text),
        name,
      ].join(".");
    }
    if (namespacesAround(root.statement).length > 0) return [...spaces.map((space) => space.name.text), name].join(".");
    const symbols =
      root.valueName === root.typeName
        ? [root.valueSymbol, root.typeSymbol]
        : [meaning === "value" ? root.valueSymbol : root.typeSymbol];
    const symbol = this.isRespelled(adt, root) ? undefined : symbols.find(Boolean);
    return this.current.nameOf(this.bindingOf(adt, name, file, symbol), meaning === "value", at);
  }

  className(adt: Adt, one: AdtCase, meaning: "value" | "type", at?: ts.Node): string {
    const { className, declaration } = one.variant!;
    const binding = this.bindingOf(
      adt,
      className,
      one.node.getSourceFile(),
      declaration?.name.text === className ? declaredSymbol(this.project, declaration.name) : undefined,
    );
    return this.current.nameOf(binding, meaning === "value", at);
  }

  /** The root whose companion covers these cases. */
  rootFor(adt: Adt, cases: readonly AdtCase[] | undefined): Root {
    const covering = adt.roots.filter((root) => cases?.every((one) => root.cases.includes(one)));
    return covering.toSorted((a, b) => a.cases.length - b.cases.length)[0] ?? adt.roots[0];
  }

  /** A type for some cases of an enumeration, in either state. */
  typeFor(adt: Adt, cases: readonly AdtCase[], isSealed: boolean, at: ts.Node): string {
    const [root] = adt.roots;
    if (sameCases(cases, adt.cases)) return this.rootName(adt, "type", at) + (isSealed ? "" : ".Value");
    const group = this.isBridged(adt) ? undefined : groupWith(root, cases);
    if (group)
      return `${this.rootName(adt, "type", at)}.${group.path.join(".")}${isSealed ? "" : `[${this.style.quote}value${this.style.quote}]`}`;
    const name = root.valueName === root.typeName ? this.rootName(adt, "type", at) : this.rootName(adt, "value", at);
    return cases
      .map((one) => `typeof ${name}${accessPath(this.style, isSealed ? one.path : [...one.path, "value"])}`)
      .join(" | ");
  }

  /** Reads a property of a case, where the slot may hold none. */
  read(node: ts.Node, text: string, leaf: Leaf, type: ts.Type, property: string): string {
    const mayBeAbsent = ((this.solution.liesOf(leaf) | absenceOf(type)) & Lie.absent) !== 0;
    return `${asOperand(node, text)}${mayBeAbsent ? "?." : "."}${property}`;
  }

  /** The primitive of a sealed expression. */
  unwrap(node: ts.Node, text: string, leaf: Leaf, type: ts.Type, tolerance: Tolerance): string {
    const lies = this.solution.liesOf(leaf) | absenceOf(type);
    const isLost = tolerance === "exact" && (lies & Lie.null || (lies & Lie.undefined && ts.isNonNullExpression(node)));
    // `toWire` would not narrow the reference for the rest of an `&&` chain.
    if (
      isLost &&
      isReference(node as ts.Expression) &&
      isBinary(node.parent, ts.SyntaxKind.AmpersandAmpersandToken) &&
      absenceOf(type)
    )
      return `${text} && ${text}.value`;
    if (presentMembers(type).length === 0 || isLost)
      return `${this.rootName(leaf.adt, "value", node)}.toWire(${asArgument(node, text)})`;
    return tolerance === "throws" ? `${asOperand(node, text)}.value` : this.read(node, text, leaf, type, "value");
  }
}

function declaredName(root: Root): ts.Identifier | undefined {
  const name = root.valueSymbol?.valueDeclaration && ts.getNameOfDeclaration(root.valueSymbol.valueDeclaration);
  return name && ts.isIdentifier(name) ? name : undefined;
}
