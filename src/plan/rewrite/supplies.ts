// Gives generic functions a parameter for the schema of what they parse, and their calls the argument.
import type { SiteOf } from "../../flow/graph/sites.ts";
import { ts } from "../../model/compiler.ts";
import { groupBy } from "../../model/maps.ts";
import { atIndent, indentAt, literal } from "../../text/style.ts";
import type { Schemas } from "../declare/schemas.ts";
import type { Rewriter } from "../rewriter.ts";
import { holdsSealed } from "./boundaries.ts";
import { append } from "./lists.ts";

type Supply = Required<Pick<SiteOf<"inbound">, "node" | "layout" | "supplies">>;

export function rewriteSupplies(rewriter: Rewriter, schemas: Schemas): void {
  const needed = rewriter.flow.sites.all.flatMap((site): Supply[] => {
    if (site.kind !== "inbound" || !site.supplies) return [];
    const { node, layout, supplies } = site;
    return holdsSealed(rewriter, { type: layout.type, parts: [supplies.part] }) ? [{ node, layout, supplies }] : [];
  });
  for (const [helper, all] of groupBy(needed, ({ supplies }) => supplies.parameter.parent)) {
    if (!ts.isFunctionLike(helper)) continue;
    const parameters = helper.typeParameters!.filter((one) => all.some(({ supplies }) => supplies.parameter === one));
    append(rewriter, helper, helper.parameters, () =>
      parameters.map(
        (one) => `${schemas.parameterFor(one)}: ${rewriter.support("Schema")} = ${literal(rewriter.style, "unknown")}`,
      ),
    );
    for (const [call, given] of groupBy(all, ({ node }) => node)) {
      const layouts = parameters.map((one) => given.find(({ supplies }) => supplies.parameter === one)?.layout);
      const count = layouts.findLastIndex((layout) => layout && holdsSealed(rewriter, layout)) + 1;
      if (count === 0 || !ts.isCallExpression(call)) continue;
      const indent = indentAt(call.getSourceFile(), call.getStart());
      append(rewriter, call, call.arguments, () => [
        ...helper.parameters.slice(call.arguments.length).map(() => "undefined"),
        ...layouts
          .slice(0, count)
          .map((layout) =>
            layout && holdsSealed(rewriter, layout)
              ? atIndent(indent, [schemas.forBoundary(layout, call)])
              : "undefined",
          ),
      ]);
    }
  }
}
