// What the users of a published package can import.
import picomatch from "picomatch";
import { z } from "zod";
import { type Package, entryPoints, isPublished } from "../load/packages.ts";
import { absolute, isInside, readText, relative } from "../load/paths.ts";
import type { Project } from "../load/project.ts";
import type { Repository } from "../load/repository.ts";
import { ts } from "../model/compiler.ts";
import { groupBy } from "../model/maps.ts";
import { type Exposure, exportsOf, moduleAt } from "./exports.ts";

const CODE_FILE = /\.[cm]?[jt]sx?$|\/[^./]+$/;
const NgPackage = z.object({ lib: z.object({ entryFile: z.string() }) });

export function published(project: Project): Exposure[] {
  const { repository } = project;
  const entries = repository.packages
    .filter(isPublished)
    .flatMap((owner) => [...entriesOf(repository, owner), ...angularEntries(repository, owner)]);
  return [...new Set(entries)].flatMap((fileName) =>
    exportsOf(project, moduleAt(project, fileName)).map((symbol): Exposure => ({
      symbol,
      id: "public-api",
      place: { fileName, line: 1, column: 1 },
    })),
  );
}

function entriesOf(repository: Repository, owner: Package): string[] {
  const found = repository.entrySources(owner);
  const declared = entryPoints(owner).filter(([, target]) => CODE_FILE.test(target) || target.includes("*"));
  const sources = found.map(([, file]) => file);
  // Node falls back on `index`, and a bundler may give the entry a name that no source has.
  const stems = declared.length > 0 ? ["src/index", "src/main", "index"] : ["src/index", "index"];
  const hasMain =
    found.some(([subpath]) => subpath === ".") || (found.length > 0 && !declared.some(([subpath]) => subpath === "."));
  const guessed = hasMain ? [] : stems.flatMap((stem) => repository.sourceOf(`${owner.folder}/${stem}.js`) ?? []);
  const holdsSources = repository.sourceFiles().some((file) => repository.packageOf(file) === owner);
  for (const [subpath, targets] of holdsSources ? groupBy(declared, ([one]) => one) : []) {
    const isFound = found.some(([one]) => picomatch.isMatch(one, subpath, { bash: true }) || one === subpath);
    const isAsset = targets.every(([, target]) => repository.files.has(target) || !CODE_FILE.test(target));
    if (isFound || isAsset || (subpath === "." && guessed.length > 0)) continue;
    repository.warnings.add(
      `Cannot find the source of the entry "${subpath}" of ${owner.manifest.name} (${relative(owner.folder, targets[0]![1])}). ` +
        `What it exports may be migrated: list that file under \`exclude\` in the config.`,
    );
  }
  return [...sources, ...guessed];
}

/** ng-packagr names each entry in an `ng-package.json`, and writes `exports` only into the build. */
function angularEntries(repository: Repository, owner: Package): string[] {
  const configs = [...repository.files].filter(
    (file) => file.endsWith("/ng-package.json") && isInside(owner.folder, file),
  );
  return configs.flatMap((file) => {
    const given = NgPackage.safeParse(ts.parseConfigFileTextToJson(file, readText(file) ?? "").config).data?.lib
      .entryFile;
    return (given ? [given] : ["src/public_api.ts", "src/public-api.ts"]).map((entry) => absolute(file, "..", entry));
  });
}
