import path from "node:path";
import type { Package } from "../../load/packages.ts";
import { DECLARATION_FILE, ancestors, commonFolder, isInside } from "../../load/paths.ts";
import type { Project } from "../../load/project.ts";
import type { Tsconfig } from "../../load/tsconfigs.ts";
import { cached, groupBy } from "../../model/maps.ts";

/**
 * Where a support module may stand for a file that imports it. A file outside a build's inputs would move the build's
 * output or fail a composite one, so it has to suit every config that includes its importer.
 */
export class SupportFolders {
  private readonly project: Project;
  private readonly inputs = new Map<Tsconfig, { files: Set<string>; top: string }>();
  private readonly favourites = new Map<Package | undefined, string[]>();

  constructor(project: Project) {
    this.project = project;
  }

  /** The package's files share a module where they can. */
  folderFor(user: string): string {
    const owner = this.project.repository.packageOf(user);
    const favourites = cached(this.favourites, owner, () => {
      const own = this.sourcesOf(owner);
      const common = commonFolder(own) ?? path.posix.dirname(user);
      const top = own.some((file) => isInside(`${common}/src`, file)) ? [`${common}/src`] : [];
      const highest = (file: string): string[] =>
        ancestors(path.posix.dirname(file))
          .filter((one) => isInside(common, one) && this.suits(one, file))
          .slice(-1);
      const others = [...groupBy(own.flatMap(highest), (folder) => folder)].toSorted(
        (a, b) => b[1].length - a[1].length,
      );
      return [...top, ...others.map(([folder]) => folder)];
    });
    return favourites.find((folder) => this.suits(folder, user)) ?? path.posix.dirname(user);
  }

  suits(folder: string, user: string): boolean {
    const { repository } = this.project;
    if (repository.packageOf(`${folder}/sealed.ts`) !== repository.packageOf(user)) return false;
    const configs = repository.tsconfigs.filter((config) => this.inputsOf(config).files.has(user));
    return (configs.length > 0 ? configs : [repository.tsconfigOf(user)]).every((config) => {
      const isMatched = config.watched.some(([one, isRecursive]) =>
        isRecursive ? isInside(one, folder) : one === folder,
      );
      return isInside(this.inputsOf(config).top, folder) && (isMatched || config.watched.length === 0);
    });
  }

  private sourcesOf(owner: Package | undefined): string[] {
    const { repository, files } = this.project;
    return files
      .filter((file) => !file.isDeclarationFile && repository.packageOf(file.fileName) === owner)
      .map((file) => file.fileName)
      .filter((file) => repository.tsconfigs.some((config) => this.inputsOf(config).files.has(file)));
  }

  private inputsOf(config: Tsconfig): { files: Set<string>; top: string } {
    return cached(this.inputs, config, () => {
      const sources = config.files.filter((file) => !DECLARATION_FILE.test(file));
      return { files: new Set(sources), top: config.options.rootDir ?? commonFolder(sources) ?? config.folder };
    });
  }
}
