import { pathBeside } from "../../decide/module-paths.ts";
import { type Adt, type AdtCase, groupsOf } from "../../model/adt.ts";
import { isExported, topLevelStatementOf } from "../../model/syntax.ts";
import { literal } from "../../text/style.ts";
import type { Binding } from "../modules/module.ts";
import type { Rewriter } from "../rewriter.ts";
import { type LevelClass, PURE, levelLines, nameLevels } from "./levels.ts";

/** The level classes of a tagged union, and where they stand. */
export interface VariantLevels {
  /** The classes, or nothing if they have a module of their own. */
  text(): string;
  /** The name of the class that a variant extends. */
  baseOf(one: AdtCase): string;
}

/** Variants in several files would import their base in a circle, so the levels then get a module of their own. */
export function declareVariantLevels(rewriter: Rewriter, adt: Adt): VariantLevels {
  const [first, ...others] = new Set(adt.cases.map(({ node }) => node.getSourceFile()));
  const shared = rewriter.ownModuleOf(adt) ?? (others.length === 0 ? rewriter.moduleOf(first!) : undefined);
  const home =
    shared ?? rewriter.newModule(pathBeside(rewriter.project, adt, "-case", rewriter.modules.keys()), adt.file);
  const levels = adt.roots.flatMap((root) =>
    nameLevels(home, adt, root, (one) => adt.roots.find(({ cases }) => cases.includes(one)) === root),
  );
  const text = (): string => {
    const isPublic =
      !home.source ||
      rewriter.project.optionsOf(adt.file).declaration === true ||
      adt.cases.some(({ node }) => isExported(topLevelStatementOf(node)));
    const base = `${PURE}${rewriter.support("variants")}(${literal(rewriter.style, adt.tag!)})`;
    return `${levelLines(rewriter, levels, base, isPublic).join("\n")}\n`;
  };
  if (!shared) home.edits.insert(0, text);
  const bindings = new Map(
    levels.map((level): [LevelClass, Binding] => [level, { name: level.name, origin: home.path, home: home.path }]),
  );
  return {
    text: () => (shared ? `${text()}\n` : ""),
    baseOf(one) {
      const root = adt.roots.find(({ cases }) => cases.includes(one))!;
      const own = [root.tree, ...groupsOf(root.tree)];
      const level = levels.findLast(({ group }) => own.includes(group) && group.cases.includes(one))!;
      return rewriter.current.nameOf(bindings.get(level)!, true, undefined);
    },
  };
}
