import type { Project } from "../load/project.ts";
import type { Adt } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { cached } from "../model/maps.ts";
import type { Options } from "../model/options.ts";
import { keep } from "../model/reasons.ts";
import { dottedName, outermost } from "../model/syntax.ts";
import { symbolAt } from "../model/types.ts";
import { type Exposure, exportsOf } from "./exports.ts";
import { clientReferences } from "./frameworks/client-references.ts";
import { frameworkEntries } from "./frameworks/entries.ts";
import { readByNestPlugins } from "./frameworks/nest-plugins.ts";
import { unseenImports } from "./importers.ts";
import { reloadedModules, untypedImports, warnOfUnseenLoads } from "./loaders.ts";
import { symbolsOf } from "./obstacles.ts";
import { published } from "./published.ts";
import { redirect } from "./script-bindings.ts";
import { templates } from "./templates.ts";

/** Keeps the candidates that are exposed, and returns all that is, so that flow can keep its signatures plain. */
export function findExposures(project: Project, adts: readonly Adt[], options: Options): Exposure[] {
  const unseen = [...unseenImports(project), ...untypedImports(project)];
  const exposures = [
    ...(options.public ? [] : published(project)),
    ...unseen,
    ...reloadedModules(project),
    ...frameworkEntries(project),
    ...clientReferences(project, unseen),
    ...readByNestPlugins(project),
    ...templates(project),
  ];
  const owners = new Map(adts.flatMap((adt) => symbolsOf(adt).map((symbol) => [symbol, adt] as const)));
  warnOfUnseenLoads(project);
  for (const { symbol, id, place, binder } of [...exposures, ...enumeratedModules(project)]) {
    const adt = owners.get(symbol);
    const binding = adt && binder && redirect(project, adt, symbol, binder);
    if (adt && binding) adt.scriptImports.push(binding);
    else if (adt) keep(adt, id, place);
  }
  return exposures;
}

/** A module whose exports are listed would also show the ones that a run adds. Flow follows any other use of it. */
function enumeratedModules(project: Project): Exposure[] {
  const imports = project.files.flatMap((file) =>
    project.index.specifiersIn(file).map((specifier) => specifier.parent),
  );
  const names = imports.flatMap((one) => {
    const bindings = ts.isImportDeclaration(one)
      ? one.importClause?.namedBindings
      : ts.isExportDeclaration(one)
        ? one.exportClause
        : undefined;
    return bindings && (ts.isNamespaceImport(bindings) || ts.isNamespaceExport(bindings)) ? [bindings.name] : [];
  });
  const enumerated = new Map<string, ts.Identifier[]>();
  return names.flatMap((name) => {
    const module = symbolAt(project.checker, name);
    if (!module?.declarations?.some((declaration) => project.isOwn(declaration))) return [];
    const uses = cached(enumerated, name.text, () => project.index.identifiersNamed(name.text).filter(isEnumerated));
    const use = uses.find((one) => symbolAt(project.checker, one) === module);
    return use
      ? exportsOf(project, module).map((symbol): Exposure => ({ symbol, id: "used-as-object", place: use }))
      : [];
  });
}

function isEnumerated(name: ts.Identifier): boolean {
  const isQualified = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
  const { parent } = outermost(isQualified ? name.parent : name);
  if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name))
    return parent.name.elements.some((element) => element.dotDotDotToken);
  if (ts.isCallExpression(parent)) return /^(Object|Reflect|JSON|console)\./.test(dottedName(parent.expression));
  return ts.isElementAccessExpression(parent) || ts.isSpreadAssignment(parent) || ts.isForInStatement(parent);
}
