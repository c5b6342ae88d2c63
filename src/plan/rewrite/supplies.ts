// Gives generic functions a parameter for the schema of what they parse, and their calls the argument.
// A base class gets a method, and its subclasses override it.
import type { SiteOf } from "../../flow/graph/sites.ts";
import { trailingComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { groupBy } from "../../model/maps.ts";
import { atIndent, indentAt, indented, literal } from "../../text/style.ts";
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
    if (ts.isClassDeclaration(helper)) rewriteBase(rewriter, schemas, helper, all);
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

function rewriteBase(rewriter: Rewriter, schemas: Schemas, base: ts.ClassDeclaration, all: readonly Supply[]): void {
  function addMethod(owner: ts.ClassDeclaration, parameter: ts.TypeParameterDeclaration, schema: () => string): void {
    const file = owner.getSourceFile();
    const outer = indentAt(file, owner.getStart());
    const last = owner.members.at(-1);
    const isMarked = owner !== base && rewriter.project.optionsOf(file).noImplicitOverride;
    const end = last ? (trailingComments(last).at(-1)?.end ?? last.end) : owner.members.pos;
    rewriter.editsOf(owner).insert(end, () => {
      const { style } = rewriter;
      const head = `protected ${isMarked ? "override " : ""}${schemas.parameterFor(parameter)}(): ${rewriter.support("Schema")} {`;
      const lines = [head, ...indented(style, [`return ${schema()}${style.semicolon}`]), "}"];
      const close = file.text.slice(end, owner.end).includes("\n") ? "" : `\n${outer}`;
      return `${last ? "\n" : ""}\n${outer}${atIndent(outer, indented(style, lines))}${close}`;
    });
  }
  for (const [parameter, given] of groupBy(all, ({ supplies }) => supplies.parameter)) {
    addMethod(base, parameter, () => literal(rewriter.style, "unknown"));
    for (const { node, layout } of given) {
      const subclass = node.parent.parent;
      if (ts.isClassDeclaration(subclass) && holdsSealed(rewriter, layout))
        addMethod(subclass, parameter, () => schemas.forBoundary(layout, node));
    }
  }
}
