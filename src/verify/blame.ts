import type { Analysis } from "../flow/analysis.ts";
import type { Site } from "../flow/graph/sites.ts";
import { type Adt, namesOf } from "../model/adt.ts";
import { cached, groupBy } from "../model/maps.ts";
import type { CompilerError } from "./type-check.ts";

const sitesByFile = new WeakMap<Analysis, Map<string, Site[]>>();

/** The ADTs that may have caused an error: those that it names, else those on its line, else those in its file. */
export function suspectsOf(flow: Analysis, adts: readonly Adt[], error: CompilerError): Adt[] {
  const named = (text: string): Adt[] => {
    const words = new Set(text.match(/[\p{ID_Continue}$]+/gu)?.map((word) => word.replace(/Case$/, "")));
    return adts.filter((adt) =>
      [...namesOf(adt), ...adt.cases.flatMap((one) => one.variant?.className ?? [])].some((name) => words.has(name)),
    );
  };
  const inFile = (): Adt[] => {
    const byFile = cached(sitesByFile, flow, () =>
      groupBy(flow.sites.all, (site) => site.node.getSourceFile().fileName),
    );
    const used = new Set(
      (byFile.get(error.fileName) ?? []).flatMap((site) => flow.sites.leavesAt(site)).map((leaf) => leaf.adt),
    );
    return adts.filter((adt) => used.has(adt) || adt.file.fileName === error.fileName);
  };
  return [named(error.message), named(error.text), inFile()].find((some) => some.length > 0) ?? [...adts];
}
