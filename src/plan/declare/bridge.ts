import { bridgeHeader } from "../../bridge/format.ts";
import { symbolsOf } from "../../discover/obstacles.ts";
import type { Adt } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { relativeSpecifier } from "../../text/specifiers.ts";
import { literal } from "../../text/style.ts";
import { mentionedSymbol } from "../rewrite/references.ts";
import type { Rewriter } from "../rewriter.ts";
import { declarationOf } from "./enumeration-text.ts";
import { PURE } from "./levels.ts";
import { plainName, plainVariantType } from "./plain-names.ts";
import type { Schemas } from "./schemas.ts";
import { classText } from "./variant-class.ts";
import { declareVariantLevels } from "./variant-levels.ts";
import { companionLines } from "./variants.ts";

/** The ADT in a module of its own, beside the old declaration that files outside the paths still use. */
export function declareBridge(rewriter: Rewriter, schemas: Schemas, adt: Adt): void {
  const bridge = rewriter.decisions.bridges.get(adt)!;
  for (const file of bridge.users) releaseImports(rewriter, adt, file);
  if (!bridge.isNew) return;
  const module = rewriter.ownModuleOf(adt)!;
  module.movedFrom = undefined;
  const origin = adt.file.fileName;
  const declaration = adt.kind === "variants" ? undefined : declarationOf(rewriter, adt, module);

  const levels = declaration ? undefined : declareVariantLevels(rewriter, adt);
  module.header = () => {
    const { style } = module;
    const specifier = relativeSpecifier(module.path, origin, style);
    const names = adt.roots.map(({ originalName }) => `${originalName} as ${plainName(originalName)}`).join(", ");
    const plain = `import type { ${names} } from ${literal(style, specifier)}${style.semicolon}\n`;
    return bridgeHeader(adt, module.path) + (adt.isNominal || !declaration ? plain : "");
  };
  module.edits.insert(0, () => {
    if (declaration)
      return `${[...declaration.caseClass(), "", ...declaration.companion(), ...declaration.types()].join("\n")}\n`;
    const { style } = module;
    const classes = adt.cases.map((one) =>
      classText(
        rewriter,
        schemas,
        adt,
        one,
        `export class ${one.variant!.className} extends ${PURE}${levels!.baseOf(one)}`,
        `Omit<${plainVariantType(rewriter, adt, one)}, ${literal(style, adt.tag!)}>`,
      ),
    );
    const roots = adt.roots.map((root) =>
      [
        `export type ${root.typeName} = ${root.cases.map((one) => one.variant!.className).join(" | ")}${style.semicolon}`,
        ...companionLines(rewriter, adt, root, true),
      ].join("\n"),
    );
    return `${levels!.text()}${[...classes, ...roots].join("\n\n")}\n`;
  });
}

/** The bridge takes over an imported name, unless the file still needs the old declaration by it. */
function releaseImports(rewriter: Rewriter, adt: Adt, file: ts.SourceFile): void {
  const module = rewriter.moduleOf(file);
  const untouched = new Set(
    rewriter
      .mentionsOf(adt)
      .filter(({ leaf }) => adt.kind === "variants" && !rewriter.isSealed(leaf))
      .map(({ node }) => mentionedSymbol(rewriter, node)?.name),
  );
  for (const symbol of symbolsOf(adt).filter(
    (one) => !adt.subsets.some(({ declaration }) => one.declarations?.includes(declaration)),
  )) {
    const local = module.importOf(symbol);
    const isStillNeeded = (use: ts.Identifier): boolean =>
      ts.isExportSpecifier(use.parent) || ts.isExportAssignment(use.parent) || untouched.has(use) || ts.findAncestor(use, (node) => rewriter.flow.candidates.replaced.has(node) || ts.isEnumDeclaration(node)) !== undefined; // prettier-ignore
    if (
      local &&
      !rewriter.project.index.referencesTo(symbol).some((use) => use.getSourceFile() === file && isStillNeeded(use))
    )
      module.released.add(local.text);
  }
}
