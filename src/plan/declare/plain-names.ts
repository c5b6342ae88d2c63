import type { Adt, AdtCase } from "../../model/adt.ts";
import { isIdentifierName } from "../../model/names.ts";
import { accessPath, literal } from "../../text/style.ts";
import type { Rewriter } from "../rewriter.ts";

export function plainName(name: string): string {
  return `Plain${name}`;
}

/**
 * A string is not assignable to a string enum, so a bridged case takes its type from the enum's member. It does not
 * load the enum, which may import the bridge; `satisfies` notices a value that drifts from it.
 */
export function bridgeValue(rewriter: Rewriter, adt: Adt, one: AdtCase): string {
  const value = one.spelling ?? literal(rewriter.style, one.value);
  if (!adt.isNominal) return value;
  const owner = plainName(adt.roots[0].originalName);
  const member = isIdentifierName(one.name)
    ? `${owner}.${one.name}`
    : `typeof ${owner}${accessPath(rewriter.style, [one.name])}`;
  return `${value} satisfies ${typeof one.value === "number" ? member : `\`\${${member}}\``} as ${member}`;
}

export function plainVariantType(rewriter: Rewriter, adt: Adt, one: AdtCase): string {
  const root = adt.roots.find(({ cases }) => cases.includes(one))!;
  const tags = one.variant!.tags.map((tag) => literal(rewriter.style, tag)).join(" | ");
  return `Extract<${plainName(root.originalName)}, { ${literal(rewriter.style, adt.tag!)}: ${tags} }>`;
}
