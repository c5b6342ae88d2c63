import type { Decisions } from "../decide/decisions.ts";
import type { Analysis } from "../flow/analysis.ts";
import type { Solution } from "../flow/graph/solve.ts";
import { type Adt, nameOf } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { uniqueName } from "../model/names.ts";
import { isLocal } from "../model/namespaces.ts";
import type { Options } from "../model/options.ts";
import { isExported, keyOf } from "../model/syntax.ts";
import { declareBridge } from "./declare/bridge.ts";
import { declareEnumeration } from "./declare/enumeration.ts";
import { addExport, rewriteExports } from "./declare/exports.ts";
import { moveFields } from "./declare/fields.ts";
import { moveMethods } from "./declare/methods.ts";
import { Schemas } from "./declare/schemas.ts";
import { declareVariants } from "./declare/variants.ts";
import { leaveHosts } from "./homes.ts";
import { rewriteImports } from "./modules/imports.ts";
import { Linker } from "./modules/linker.ts";
import { LoadGraph } from "./modules/load-graph.ts";
import type { Module } from "./modules/module.ts";
import { redirectScripts } from "./modules/scripts.ts";
import { place } from "./placement.ts";
import { rewriteGroupTests } from "./rewrite/group-tests.ts";
import { rewriteMatches } from "./rewrite/match.ts";
import { rewriteSites } from "./rewrite/sites.ts";
import { Rewriter } from "./rewriter.ts";

/** The new text of every file that changes. Nothing is written. */
export function planTexts(
  flow: Analysis,
  options: Options,
  decisions: Decisions,
  settle: () => Solution,
): Map<string, string> {
  for (const adt of decisions.adts) nameHoisted(flow, adt, decisions);
  leaveHosts(flow.project, decisions);
  const facts = new LoadGraph(flow.project);
  for (let count = -1; ;) {
    const solution = settle();
    // An ADT that has been dropped must leave no export behind.
    if (count !== decisions.adts.size) decisions.exports.clear();
    count = decisions.adts.size;
    const graph = facts.fork();
    const rewriter = new Rewriter(flow, solution, options, decisions, graph);
    const schemas = new Schemas(rewriter);
    addEdits(rewriter, schemas);

    // Rendering asks for names, and a name may ask for a reviver in another file.
    const bodies = new Map<Module, string>();
    const render = (module: Module): string => (rewriter.current = module).edits.renderAll();
    for (let seen = -1; seen !== schemas.count;) {
      seen = schemas.count;
      for (const module of rewriter.modules.values()) bodies.set(module, render(module));
    }
    const linker = new Linker(rewriter, graph);
    const additions = new Map(
      [...bodies].map(([module, text]) => [module, linker.additionsFor((rewriter.current = module), text)]),
    );
    if (place(rewriter, graph, linker)) continue;

    const texts = new Map<string, string>();
    for (const module of rewriter.modules.values()) {
      const added = additions.get(module) ?? [];
      const body = linker.entries.has(module) ? render(module) : bodies.get(module)!;
      if (body === module.source?.text && added.length === 0 && module.released.size === 0) continue;
      const header = module.header?.().replaceAll("\n", module.style.eol) ?? "";
      texts.set(module.path, header + rewriteImports(graph, module, body, added));
    }
    const imported = new Set([...additions.values()].flat().map(({ target }) => target));
    return new Map([...texts, ...rewriter.supportModules.missingFiles(imported), ...redirectScripts(rewriter)]);
  }
}

function addEdits(rewriter: Rewriter, schemas: Schemas): void {
  const { decisions, options, project } = rewriter;
  for (const adt of decisions.adts) {
    const module = rewriter.ownModuleOf(adt) ?? rewriter.moduleOf(adt.file);
    if (rewriter.isBridged(adt) && !decisions.bridges.get(adt)?.isNew) rewriter.modules.delete(module.path);
    for (const name of [
      ...adt.roots.flatMap((root) => [root.typeName, root.valueName]),
      ...adt.cases.flatMap((one) => one.variant?.className ?? []),
    ])
      module.reserve(name);
  }
  rewriteSites(rewriter, schemas);
  rewriteGroupTests(rewriter);
  const moved = options.fields ? moveFields(rewriter) : new Set<ts.Node>();
  decisions.methods.clear();
  for (const choice of options.methods ? moveMethods(rewriter, moved) : []) moved.add(choice);
  if (options.match) rewriteMatches(rewriter, moved);
  for (const adt of decisions.adts) {
    if (rewriter.isBridged(adt)) declareBridge(rewriter, schemas, adt);
    else if (adt.kind === "variants") declareVariants(rewriter, schemas, adt);
    else declareEnumeration(rewriter, adt);
    if (!rewriter.isBridged(adt)) rewriteExports(rewriter, adt);
  }

  const generated = new Set<ts.Node>(
    [...decisions.adts].flatMap((adt) => [
      ...adt.roots.flatMap((root) => [root.statement, root.typeStatement ?? root.statement]),
      ...adt.cases.map((one) => one.node),
    ]),
  );
  for (const key of decisions.exports) {
    const at = key.lastIndexOf("#");
    for (const statement of project.program.getSourceFile(key.slice(0, at))?.statements ?? []) {
      const declarations: readonly ts.Node[] = ts.isVariableStatement(statement)
        ? statement.declarationList.declarations
        : [statement];
      const declaresIt = declarations.some(
        (one) => keyOf(ts.getNameOfDeclaration(one as ts.Declaration)) === key.slice(at + 1),
      );
      const isFolded = [...decisions.adts].some((adt) => adt.statics === statement);
      if (declaresIt && !generated.has(statement) && !isFolded && !isExported(statement))
        addExport(rewriter, statement, key.slice(at + 1));
    }
  }
}

/** A declaration that leaves its function needs a name that is free in the whole file. */
function nameHoisted({ project }: Analysis, adt: Adt, { adts }: Decisions): void {
  const [root] = adt.roots;
  if (!isLocal(root.statement) || root.typeName !== nameOf(adt)) return;
  const own = new Set(
    [root.typeSymbol, root.valueSymbol].flatMap((symbol) => (symbol ? project.index.referencesTo(symbol) : [])),
  );
  const isTaken = (name: string): boolean =>
    [...adts].some((other) => other !== adt && other.file === adt.file && other.roots[0].typeName === name) ||
    project.index.identifiersIn(adt.file, name).some((one) => !own.has(one));
  const name = uniqueName(root.valueName, isTaken);
  if (name !== root.valueName) Object.assign(root, { typeName: name, valueName: name });
}
