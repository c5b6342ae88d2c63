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

export function namespaceBlock(rewriter: Rewriter, head: string, types: string[]): string[] {
  const { forbidsNamespaces } = lintsOf(rewriter.project.repository, rewriter.current.path);
  const lines = [`${head} {`, ...indented(rewriter.style, types), "}"];
  return lines.flatMap((line) => {
    const indent = forbidsNamespaces ? /^(\s*)(export )?(declare )?namespace /.exec(line)?.[1] : undefined;
    return indent === undefined
      ? [line]
      : [`${indent}// eslint-disable-next-line @typescript-eslint/no-namespace`, line];
  });
}
