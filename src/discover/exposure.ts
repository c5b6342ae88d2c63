import type { Project } from "../load/project.ts";
import type { Adt } from "../model/adt.ts";
import type { Options } from "../model/options.ts";
import { keep } from "../model/reasons.ts";
import type { Exposure } from "./exports.ts";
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
  for (const { symbol, id, place, binder } of exposures) {
    const adt = owners.get(symbol);
    const binding = adt && binder && redirect(project, adt, symbol, binder);
    if (adt && binding) adt.scriptImports.push(binding);
    else if (adt) keep(adt, id, place);
  }
  return exposures;
}
