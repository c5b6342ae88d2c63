import path from "node:path";
import picomatch from "picomatch";
import { CONFIG_FILE, overruledConfigs, placeInConfig } from "../load/config.ts";
import { isInside, relative } from "../load/paths.ts";
import type { Project } from "../load/project.ts";
import type { Adt } from "../model/adt.ts";
import { SealifyError } from "../model/errors.ts";
import { suggestion } from "../model/suggest.ts";

/** The ADTs that the config's `exclude` names. An entry that matches nothing is a mistake that would migrate too much. */
export function findExcluded(
  project: Project,
  adts: readonly Adt[],
  spellings: (adt: Adt) => string[],
  isKnown: (name: string) => boolean,
): Set<Adt> {
  const { config, configFolder, root, files } = project.repository;
  const pathsOf = (file: string): string[] =>
    [...new Set([root, configFolder])].map((folder) => relative(folder, file));
  const excluded = (config.exclude ?? []).flatMap((written, index) => {
    const pattern = written.replaceAll("\\", "/").replace(/^\.\/|\/+$/g, "");
    // A backslash may also escape a bracket of a glob.
    const globs = [pattern, written].filter(Boolean).flatMap((one) => [one, `${one}/**`]);
    const isMatch = picomatch(globs, { dot: true });
    const covers = (file: string): boolean => pathsOf(file).some((one) => isInside(pattern, one) || isMatch(one));
    if (isKnown(pattern) || [...files].some(covers))
      return adts.filter((adt) => spellings(adt).includes(pattern) || covers(adt.file.fileName));
    const known = [
      ...adts.flatMap(spellings),
      ...[...files].flatMap((file) => [file, path.dirname(file)]).flatMap(pathsOf),
    ];
    throw new SealifyError(
      `${placeInConfig(configFolder, ["exclude", index])}: exclude: "${written}" matches no candidate and no file.${suggestion(pattern, known)}`,
    );
  });
  return new Set(excluded);
}

/** A run has one config, so it must not migrate what another one speaks for. */
export function refuseOtherConfigs({ repository }: Project, adts: readonly Adt[]): void {
  const { configFolder, root, files, isInPaths = () => true } = repository;
  for (const folder of overruledConfigs(configFolder, files)) {
    if (!adts.some(({ file }) => isInside(folder, file.fileName) && isInPaths(file.fileName))) continue;
    const [name, own] = [relative(root, folder), relative(root, `${configFolder}/${CONFIG_FILE}`)];
    throw new SealifyError(
      `${name}/${CONFIG_FILE} applies only to a run in its own folder, and this run covers candidates there. Run sealify in ${name}, or move those settings to ${own}. To go on without that folder, add "${name}" to \`exclude\` in ${own}.`,
    );
  }
}
