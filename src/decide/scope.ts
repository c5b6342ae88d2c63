import type { Bridge } from "../bridge/format.ts";
import { symbolsOf } from "../discover/obstacles.ts";
import { entranceTo, isNeighbour } from "../load/entrances.ts";
import { isInScope } from "../load/in-scope.ts";
import type { Project } from "../load/project.ts";
import type { Adt } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { cached } from "../model/maps.ts";
import { namespacesAround } from "../model/namespaces.ts";
import type { Options } from "../model/options.ts";
import { contains, isExported } from "../model/syntax.ts";

/** Which code a run may rewrite. */
export class Scope {
  private readonly project: Project;
  private readonly options: Options;
  private readonly bridges: ReadonlyMap<Adt, Bridge>;
  private readonly reachable = new Map<Adt, Map<ts.SourceFile, boolean>>();

  constructor(project: Project, options: Options, bridges: ReadonlyMap<Adt, Bridge>) {
    this.project = project;
    this.options = options;
    this.bridges = bridges;
  }

  /** Whether any run could rewrite the node: its file can be edited, and can name the ADT. */
  canEverEdit(adt: Adt, node: ts.Node): boolean {
    const file = node.getSourceFile();
    const { statement } = adt.roots[0];
    const spaces = namespacesAround(statement);
    const isVisible = (inner: ts.Node): boolean => isExported(inner) || ts.isModuleDeclaration(inner.parent);
    const hidden = spaces.findLast((_, index) => !isVisible(spaces[index + 1] ?? statement));
    if (hidden && !contains(hidden, node)) return false;
    return cached(
      cached(this.reachable, adt, () => new Map<ts.SourceFile, boolean>()),
      file,
      () => {
        const home = adt.file.fileName;
        return (
          !this.project.obstacleOf(file) &&
          (isNeighbour(this.project, file, home) ||
            entranceTo(this.project, file, home, adt.roots[0].originalName) !== undefined)
        );
      },
    );
  }

  isInPaths(adt: Adt, node: ts.Node): boolean {
    const { fileName } = node.getSourceFile();
    return (
      isInScope(this.project, this.options, adt.file.fileName, fileName) && !this.bridges.get(adt)?.frozen.has(fileName)
    );
  }

  /** Every place that names the ADT, its declaration included. */
  namesOf(adt: Adt): ts.Node[] {
    return [...symbolsOf(adt).flatMap((symbol) => this.project.index.referencesTo(symbol)), ...adt.impliedMentions];
  }

  /** A bridge imports the old declaration, and a later run has to be able to take its uses back. */
  canBridge(adt: Adt): boolean {
    const statements = [
      ...adt.roots.flatMap((root) => [root.statement, root.typeStatement ?? root.statement]),
      ...adt.replaces,
      ...adt.cases.flatMap((one) => one.variant?.declaration ?? []),
    ];
    const isPlain = (statement: ts.Node): boolean =>
      statement.parent === adt.file && !(ts.isTypeAliasDeclaration(statement) && statement.typeParameters);
    const isNamed = adt.list
      ? isExported(adt.roots[0].typeStatement!)
      : adt.roots.every(({ statement }) => isExported(statement)) && adt.replaces.every(isExported);
    const isRenamed =
      adt.roots.some((root) => root.typeName !== root.originalName && adt.kind === "variants") ||
      adt.cases.some(({ variant }) => variant?.declaration && variant.declaration.name.text !== variant.className);
    return adt.kind !== "flags" && !adt.statics && !isRenamed && isNamed && statements.every(isPlain);
  }
}
