import path from "node:path";
import { lintsOf } from "../../load/linters.ts";
import { isFile } from "../../load/paths.ts";
import type { Project } from "../../load/project.ts";
import { cached } from "../../model/maps.ts";
import { uniqueName } from "../../model/names.ts";
import { relativeSpecifier } from "../../text/specifiers.ts";
import { styleOf } from "../../text/style.ts";
import type { Binding } from "./module.ts";
import { SupportFolders } from "./support-folder.ts";
import { supportText } from "./support-text.ts";

const EXPORTS = {
  "": ["Case", "CaseOf", "level", "seal", "withStatics"],
  "-flags": ["Flags", "sealFlags"],
  "-query": ["shareEqual"],
  "-data": [
    "Data",
    "Payload",
    "cloneSealed",
    "either",
    "Schema",
    "lazy",
    "literal",
    "nullable",
    "optional",
    "record",
    "revive",
    "reviveStrictly",
    "sealVariants",
    "toPlain",
    "tuple",
    "variants",
  ],
} as const;
type Part = keyof typeof EXPORTS;
export type SupportName = (typeof EXPORTS)[Part][number];

/** The support module of each package: the one that it has, or a new one. */
export class Support {
  private readonly project: Project;
  private readonly folders: SupportFolders;
  private readonly stems = new Map<string, string>();
  private readonly bindings = new Map<string, Binding>();
  private readonly parts = new Map<string, { stem: string; part: Part }>();

  constructor(project: Project) {
    this.project = project;
    this.folders = new SupportFolders(project);
  }

  binding(name: SupportName, user: string): Binding {
    const part = (Object.keys(EXPORTS) as Part[]).find((one) => (EXPORTS[one] as readonly string[]).includes(name))!;
    // A CommonJS file cannot import an ES module, so it gets a copy in its own format.
    const ending = user.endsWith(".cts") ? ".cts" : ".ts";
    const stem = this.stemFor(user);
    const home = stem + part + ending;
    this.parts.set(home, { stem, part });
    this.parts.set(stem + ending, { stem, part: "" });
    return cached(this.bindings, `${home}#${name}`, () => ({ name, origin: home, home }));
  }

  /** The files that the used parts need and the project lacks. */
  missingFiles(used: ReadonlySet<string>): Map<string, string> {
    const needed = [...used].flatMap((file) => {
      const stem = this.parts.get(file)?.stem;
      return stem ? [stem + path.extname(file), file] : [];
    });
    return new Map(needed.filter((file) => !isFile(file)).map((file) => [file, this.textOf(file)]));
  }

  private stemFor(user: string): string {
    return cached(this.stems, user, () => {
      const existing = this.project.supportFiles.find(
        (file) =>
          /support module, format 2: enumerations/.test(file.text) &&
          this.folders.suits(path.posix.dirname(file.fileName), user),
      );
      if (existing) return existing.fileName.replace(/\.c?ts$/, "");
      const folder = this.folders.folderFor(user);
      const isTaken = (name: string): boolean =>
        Object.keys(EXPORTS).some((part) =>
          [".ts", ".tsx", ".js", "/index.ts"].some((ending) => isFile(`${folder}/${name}${part}${ending}`)),
        );
      return path.posix.join(folder, uniqueName("sealed", isTaken));
    });
  }

  private textOf(file: string): string {
    const { stem, part } = this.parts.get(file)!;
    const style = styleOf(this.project, file, undefined);
    const specifier = relativeSpecifier(file, stem + path.extname(file), style);
    return supportText(`sealed${part}.ts`, style, specifier, lintsOf(this.project.repository, file).header);
  }
}
