import type { Adt } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { findAll, isExported, keyOf } from "../../model/syntax.ts";
import { braces, indented } from "../../text/style.ts";
import { staticKey } from "../rewrite/references.ts";
import type { Rewriter } from "../rewriter.ts";

/** The namespace's body stays in place as a function body, whose parameter shadows the companion with its cases. */
export function foldStatics(
  rewriter: Rewriter,
  adt: Adt,
  namespace: ts.ModuleDeclaration,
  casesName: string,
  exported: () => string,
): void {
  const edits = rewriter.editsOf(namespace);
  const body = namespace.body as ts.ModuleBlock;
  const name = adt.roots[0].valueName;
  const statements = body.statements.filter(isExported);
  const declared = statements.flatMap((one): readonly ts.NamedDeclaration[] =>
    ts.isVariableStatement(one) ? one.declarationList.declarations : ts.isFunctionDeclaration(one) ? [one] : [],
  );
  const names = [...new Set(declared.map((one) => keyOf(one.name)!))];
  for (const statement of statements)
    edits.change(
      statement.getStart(),
      statement.getStart() + /^export\s+/.exec(statement.getText())![0].length,
      () => "",
    );

  const usesCases = (): boolean =>
    findAll(
      ts.createSourceFile("body.ts", edits.textOf(body), ts.ScriptTarget.Latest),
      ts.isPropertyAccessExpression,
    ).some(({ expression }) => ts.isIdentifier(expression) && expression.text === name);
  edits.change(
    namespace.getStart(),
    body.getStart(),
    () =>
      `${exported()}const ${name} = ${rewriter.support("withStatics")}(${casesName}, (${usesCases() ? name : ""}) => `,
  );
  edits.change(body.end - 1, body.end, () => {
    const { style } = rewriter;
    const entries = names.map((one) => (staticKey(one) === one ? one : `${staticKey(one)}: ${one}`));
    const isOneLine = !body.getText().includes("\n");
    return `${isOneLine ? "\n" : ""}${indented(style, [`return ${braces(style, entries, 12)}${style.semicolon}`]).join("\n")}\n})${style.semicolon}`;
  });
}
