import { type AdtConfig, placeInConfig } from "../load/config.ts";
import type { Project } from "../load/project.ts";
import { type Adt, type Root, isKept, namesOf } from "../model/adt.ts";
import { SealifyError } from "../model/errors.ts";
import { isDefined } from "../model/maps.ts";
import type { Options } from "../model/options.ts";
import { keep } from "../model/reasons.ts";
import { suggestion } from "../model/suggest.ts";
import { findExcluded, refuseOtherConfigs } from "./excluded.ts";
import { checkDeclaration } from "./obstacles.ts";
import { sealedNames } from "./sealed.ts";
import type { SourceForm } from "./source-form.ts";
import { findSubsets } from "./subsets.ts";

export interface Discovery {
  /** What this run is about, kept or not. */
  adts: Adt[];
  configOf(adt: Adt, root: Root): AdtConfig | undefined;
}

export function discover(project: Project, forms: readonly SourceForm[], options: Options): Discovery {
  const ids = forms.map((form) => form.id);
  for (const id of options.from ?? []) {
    if (!ids.includes(id))
      throw new SealifyError(
        `--from: unknown source form "${id}".${suggestion(id, ids)} The forms are ${ids.join(", ")}.`,
      );
  }
  const { config } = project.repository;
  const isChosen = (id: string): boolean => !options.from?.length || options.from.includes(id);
  const needsAllNames = Boolean(options.only?.length) || config.adts !== undefined || config.exclude !== undefined;
  const all = forms.filter((form) => needsAllNames || isChosen(form.id)).flatMap((form) => form.discover(project));
  findSubsets(project, all);

  const qualified = (adt: Adt, name: string): string => `${project.nameOf(adt.file)}#${name}`;
  const spellings = (adt: Adt): string[] => namesOf(adt).flatMap((name) => [name, qualified(adt, name)]);
  const configOf = (adt: Adt, { originalName }: Root): AdtConfig | undefined => {
    const entries = Object.entries(config.adts ?? {});
    return [qualified(adt, originalName), originalName]
      .map((key) => entries.find(([name]) => name === key)?.[1])
      .find(Boolean);
  };

  // `--only` and the config may still mention the ADTs of earlier runs.
  const alreadySealed = needsAllNames ? sealedNames(project) : [];
  const known = [...all.flatMap(spellings), ...alreadySealed];
  const renamed = (name: string): string => config.adts?.[name]?.name ?? name;
  const isKnown = (name: string): boolean =>
    [name, name.split("#").at(-1)!, renamed(name)].some((one) => alreadySealed.includes(one)) || known.includes(name);
  for (const name of Object.keys(config.adts ?? {})) {
    if (!isKnown(name))
      throw new SealifyError(
        `${placeInConfig(project.repository.configFolder, ["adts", name])}: adts: there is no candidate "${name}".${suggestion(name, known)}`,
      );
  }
  for (const name of options.only ?? []) {
    if (!isKnown(name)) throw new SealifyError(`--only: there is no candidate "${name}".${suggestion(name, known)}`);
    const named = all.filter((adt) => spellings(adt).includes(name));
    if (named[0] && !named.some((adt) => isChosen(adt.form))) {
      throw new SealifyError(`--only: "${name}" is among the ${named[0].form}, which --from leaves out.`);
    }
  }

  const isNamed = (adt: Adt): boolean =>
    !options.only?.length || spellings(adt).some((name) => options.only?.includes(name));
  const adts = all.filter((adt) => isChosen(adt.form) && isNamed(adt));
  const excluded = findExcluded(project, all, spellings, isKnown);
  const wanted = adts.filter((adt) => !excluded.has(adt));
  refuseOtherConfigs(project, wanted);
  for (const adt of adts) {
    if (excluded.has(adt)) keep(adt, "excluded", adt.roots[0].statement);
    for (const root of adt.roots) {
      const name = configOf(adt, root)?.name;
      if (name) Object.assign(root, { typeName: name, valueName: name });
    }
    const failure = adt.roots.map((root) => options.withheld?.[qualified(adt, root.originalName)]).find(isDefined);
    if (failure !== undefined) keep(adt, "tests-failed", adt.roots[0].statement, failure);
    const isNumbered =
      !adt.object &&
      adt.constants.size === 0 &&
      adt.kind === "enumeration" &&
      adt.cases.every(({ value }) => typeof value === "number");
    if (isNumbered && !isKept(adt) && !options.eager && !options.only?.length && !configOf(adt, adt.roots[0])?.cases)
      keep(adt, "unnamed-cases", adt.roots[0].statement);
    checkDeclaration(project, adt);
  }
  return { adts, configOf };
}
