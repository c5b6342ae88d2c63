import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { commonFolder, isFile, isInside } from "../../load/paths.ts";
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import { uniqueName } from "../../model/names.ts";
import { walk } from "../../model/syntax.ts";
import { Edits } from "../../text/edits.ts";
import { relativeSpecifier } from "../../text/specifiers.ts";
import { literal, styleOf } from "../../text/style.ts";
import type { Binding } from "./module.ts";

const EXPORTS = {
  "": ["Case", "CaseOf", "alias", "seal", "withStatics"],
  "-flags": ["Flags", "sealFlags"],
  "-data": [
    "Data",
    "Payload",
    "cloneSealed",
    "either",
    "literal",
    "nullable",
    "optional",
    "record",
    "revive",
    "reviveStrictly",
    "sealVariants",
    "toPlain",
    "tuple",
    "variant",
  ],
} as const;
type Part = keyof typeof EXPORTS;
export type SupportName = (typeof EXPORTS)[Part][number];

/** The build copies the runtime's sources beside its output, so this holds for both. */
const RUNTIME = fileURLToPath(new URL("../../runtime/", import.meta.url));

/** The support module of each package: the one that it has, or a new one. */
export class Support {
  private readonly project: Project;
  private readonly stems = new Map<string, string>();
  private readonly bindings = new Map<string, Binding>();
  private readonly parts = new Map<string, { stem: string; part: Part }>();

  constructor(project: Project) {
    this.project = project;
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
    const { repository, supportFiles, files } = this.project;
    const owner = repository.packageOf(user);
    // A file can import only from below its config's root, so each of a package's separate projects has its own.
    const config = repository.tsconfigOf(user);
    const limit = config.options.rootDir ?? (config.options.composite ? config.folder : undefined);
    const isNear = (file: string): boolean => repository.packageOf(file) === owner && (!limit || isInside(limit, file));
    return cached(this.stems, `${owner?.folder}\0${limit}`, () => {
      const existing = supportFiles.find(
        (file) => /support module, format 1: enumerations/.test(file.text) && isNear(file.fileName),
      );
      if (existing) return existing.fileName.replace(/\.c?ts$/, "");
      const included = new Set(repository.tsconfigs.flatMap((one) => one.files));
      const own = files
        .filter((file) => !file.isDeclarationFile && included.has(file.fileName) && isNear(file.fileName))
        .map((file) => file.fileName);
      const common = commonFolder(own) ?? path.posix.dirname(user);
      const folder = own.some((file) => isInside(`${common}/src`, file)) ? `${common}/src` : common;
      const isTaken = (name: string): boolean =>
        Object.keys(EXPORTS).some((part) =>
          [".ts", ".tsx", ".js", "/index.ts"].some((ending) => isFile(`${folder}/${name}${part}${ending}`)),
        );
      return `${folder}/${uniqueName("sealed", isTaken)}`;
    });
  }

  /** The runtime's source in the project's own style. */
  private textOf(file: string): string {
    const { stem, part } = this.parts.get(file)!;
    const style = styleOf(this.project, file, undefined);
    const text = fs.readFileSync(path.join(RUNTIME, `sealed${part}.ts`), "utf8").replaceAll("\r\n", "\n");
    const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
    const edits = new Edits(text, "\n");
    walk(source, (node) => {
      if (ts.isStringLiteral(node)) {
        const value = ts.isImportDeclaration(node.parent)
          ? relativeSpecifier(file, stem + path.extname(file), style)
          : node.text;
        edits.edit(node, () => literal(style, value));
      }
      const endsLine =
        text[node.end - 1] === ";" &&
        text[node.end] === "\n" &&
        !/^\s*[([`<]/.test(text.slice(node.end, node.end + 40));
      if (endsLine && !style.semicolon) edits.change(node.end - 1, node.end, () => "");
    });
    return edits
      .renderAll()
      .replace(/^(  )+/gm, (indent) => style.indent.repeat(indent.length / 2))
      .replaceAll("\n", style.eol);
  }
}
