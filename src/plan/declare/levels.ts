// The abstract class of each level of an ADT.
import { lintsOf } from "../../load/linters.ts";
import { type Adt, type AdtCase, type Group, type Root, isGroup } from "../../model/adt.ts";
import { capitalize, pascalCase, wordsOf } from "../../model/names.ts";
import { indented } from "../../text/style.ts";
import type { Module } from "../modules/module.ts";
import type { Rewriter } from "../rewriter.ts";

/** Tells a bundler that it may drop the call after it. */
export const PURE = "/* @__PURE__ */ ";

export interface LevelClass {
  name: string;
  group: Group;
  parent: LevelClass | undefined;
}

/** The levels of one root, each after the one above it. `owns` says which cases take their class from this root. */
export function nameLevels(
  home: Module,
  adt: Adt,
  root: Root,
  owns: (one: AdtCase) => boolean = () => true,
): LevelClass[] {
  const stem = pascalCase(wordsOf(root.typeName)) || root.typeName;
  const below = (parent: LevelClass): LevelClass[] => [
    parent,
    ...parent.group.children
      .filter(isGroup)
      .filter(({ cases }) => cases.some(owns))
      .flatMap((group) => {
        const name = group.path.map(capitalize).join("") + stem;
        return below({ name: home.declare(name, `${name}Case`), group, parent });
      }),
  ];
  const name = adt.kind === "flags" ? `${stem}Flags`.replace(/FlagsFlags$/, "FlagSet") : `${stem}Case`;
  return root.cases.some(owns) ? below({ name: home.declare(name), group: root.tree, parent: undefined }) : [];
}

export function levelLines(
  rewriter: Rewriter,
  levels: readonly LevelClass[],
  base: string,
  isPublic: boolean,
  fields: string[] = [],
): string[] {
  const classes = levels.map(({ name, group, parent }) =>
    classWith(
      rewriter,
      `${isPublic ? "export " : ""}abstract class ${name} extends ${parent?.name ?? base}`,
      parent ? [] : fields,
      group,
    ),
  );
  const isEmpty = (text: string | undefined): boolean => !text?.includes("\n");
  return classes.flatMap((text, index) =>
    index === 0 || (isEmpty(text) && isEmpty(classes[index - 1])) ? [text] : ["", text],
  );
}

/** A class with its fields, and the methods that have moved to its level or variant. */
export function classWith(rewriter: Rewriter, head: string, fields: string[], owner: Group | AdtCase): string {
  const blocks = [fields.join("\n"), ...(rewriter.methods.get(owner) ?? []).map((text) => text())].filter(Boolean);
  return blocks.length > 0
    ? [`${head} {`, ...indented(rewriter.style, [blocks.join("\n\n")]), "}"].join("\n")
    : `${head} {}`;
}

/** The directive for one of the three declarations that share an ADT's name, if the project's linter needs one. */
export function excuse(rewriter: Rewriter, ...faults: (Fault | false)[]): string[] {
  const lints = lintsOf(rewriter.project.repository, rewriter.current.path);
  const rules = faults.flatMap((fault) => (fault ? lints[fault] : []));
  return rules.length > 0 ? [`// eslint-disable-next-line ${rules.join(", ")}`] : [];
}

type Fault = "namespace" | "redeclaration" | "reexport";

export function namespaceBlock(rewriter: Rewriter, root: Root, isPublic: boolean, types: string[]): string[] {
  const inner = types.flatMap((line) => {
    const indent = /^(\s*)namespace /.exec(line)?.[1];
    return indent === undefined ? [line] : [...excuse(rewriter, "namespace").map((one) => indent + one), line];
  });
  return [
    ...excuse(rewriter, "namespace", "redeclaration", isPublic && root.valueName === root.typeName && "reexport"),
    `${isPublic ? "export " : ""}declare namespace ${root.typeName} {`,
    ...indented(rewriter.style, inner),
    "}",
  ];
}
