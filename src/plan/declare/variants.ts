import { type Adt, type AdtCase, type Group, type Root, groupsOf, isGroup } from "../../model/adt.ts";
import { commentsAround, startWithComments, trailingComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { groupBy } from "../../model/maps.ts";
import { topLevelStatementOf } from "../../model/syntax.ts";
import { accessPath, braces, indented, literal, propertyKey } from "../../text/style.ts";
import type { Rewriter } from "../rewriter.ts";
import { leaveBehind } from "./exports.ts";
import { PURE, excuse, namespaceBlock } from "./levels.ts";
import type { Schemas } from "./schemas.ts";
import { namespaceLines, treeLines } from "./tree.ts";
import { angled, classFor } from "./variant-class.ts";
import { declareVariantLevels } from "./variant-levels.ts";

export function declareVariants(rewriter: Rewriter, schemas: Schemas, adt: Adt): void {
  const own = rewriter.ownModuleOf(adt);
  const hoist = rewriter.decisions.hoists.get(adt);
  const isMoved = (node: ts.Node): boolean => own !== undefined || hoist?.getSourceFile() === node.getSourceFile();
  const moved: (() => string)[] = [];
  const move = (node: ts.Node, text: () => string): void => {
    moved.push(() => [...commentsAround(node).leading, text()].join("\n"));
    if (!own || node !== adt.roots[0].statement) rewriter.editsOf(node).removeLines(startWithComments(node), node.end);
  };

  const levels = declareVariantLevels(rewriter, adt);
  const statements = groupBy(adt.cases, (one) => topLevelStatementOf(one.node));
  const first = [...statements.keys()].reduce((a, b) => (b.pos < a.pos ? b : a));
  if (!isMoved(first)) rewriter.editsOf(first).insert(startWithComments(first), levels.text);
  for (const [statement, cases] of statements) {
    const edits = rewriter.editsOf(statement);
    const classes = cases.map((one) => classFor(rewriter, schemas, adt, one, levels, own !== undefined));
    if (cases[0]!.variant!.declaration) {
      if (isMoved(statement)) move(statement, classes[0]!);
      else edits.edit(statement, classes[0]!);
    } else if (isMoved(statement)) moved.push(...classes);
    else edits.insert(startWithComments(statement), () => classes.map((text) => `${text()}\n\n`).join(""));
  }

  for (const root of adt.roots) {
    const alias = root.statement as ts.TypeAliasDeclaration;
    const edits = rewriter.editsOf(alias);
    const isPublic = (): boolean =>
      own !== undefined ||
      root.isExported ||
      rewriter.isExportNeeded({ origin: alias.getSourceFile().fileName, name: root.typeName });
    edits.change(alias.getStart(), alias.name.end, () => `${isPublic() ? "export " : ""}type ${root.typeName}`);
    const companion = (): string => companionLines(rewriter, adt, root, isPublic()).join("\n");
    if (isMoved(alias))
      move(
        alias,
        () =>
          `${edits.render(alias.getStart(), alias.name.end)}${edits.render(alias.name.end, alias.end)}\n${companion()}`,
      );
    else {
      const neighbours = [alias, ...root.cases.map((one) => topLevelStatementOf(one.node))].filter(
        (node) => node.parent === alias.parent,
      );
      const last = neighbours.reduce((a, b) => (b.end > a.end ? b : a));
      edits.insert(
        trailingComments(last).at(-1)?.end ?? last.end,
        () => `\n${last === alias ? "" : "\n"}${companion()}`,
      );
    }
  }

  const block = (): string => `${isMoved(first) ? levels.text() : ""}${moved.map((text) => text()).join("\n\n")}\n`;
  if (own) {
    const { statement } = adt.roots[0];
    own.edits.insert(0, block);
    leaveBehind(
      rewriter,
      adt,
      statement,
      [...adt.cases.map((one) => one.variant!.className), ...adt.roots.map((root) => root.typeName)],
      { start: startWithComments(statement), end: statement.end },
    );
  } else if (hoist) rewriter.editsOf(hoist).insert(startWithComments(hoist), () => `${block()}\n`);
}

export function companionLines(rewriter: Rewriter, adt: Adt, root: Root, isPublic: boolean): string[] {
  const { style } = rewriter;
  const exported = isPublic ? "export " : "";
  const alias = root.statement as ts.TypeAliasDeclaration;
  const open = ({ path }: Group): string =>
    `${PURE}${rewriter.support("sealVariants")}(${literal(style, [root.typeName, ...path].join("."))}, {`;
  const entry = (key: string, one: AdtCase): string => {
    const name = rewriter.className(adt, one, "value", alias);
    return key === name ? name : `${propertyKey(style, key)}: ${name}`;
  };
  const head = `${exported}const ${root.valueName} = ${open(root.tree).slice(0, -1)}`;
  const flat = root.tree.children.flatMap((child) => (isGroup(child) ? [] : [entry(child.key, child.case)]));
  const tree =
    groupsOf(root.tree).length > 0
      ? [
          "{",
          ...indented(
            style,
            treeLines(
              style,
              root.tree,
              open,
              () => "})",
              (child, _parent, comma) => [entry(child.key, child.case) + comma],
            ),
          ),
          "}",
        ].join("\n")
      : braces(style, flat, head.length + 2);

  const parameters = alias.typeParameters ?? [];
  const declared = angled(parameters.map((parameter) => rewriter.textOf(parameter)));
  const whole = root.typeName + angled(parameters.map(({ name }) => name.text));
  const groupType = ({ path }: Group): string => {
    const cases = `${rewriter.support("CaseOf")}<typeof ${root.valueName}${accessPath(style, path)}>`;
    return `${declared} = ${declared ? `Extract<${whole}, ${cases}>` : cases}`;
  };
  const types = [
    ...namespaceLines(style, root.tree, groupType, new Set(), () => ""),
    `type Value${declared} = ${rewriter.support("Data")}<${whole}>${style.semicolon}`,
  ];
  return [
    ...(root.valueName === root.typeName ? excuse(rewriter, "redeclaration", isPublic && "reexport") : []),
    `${head}${tree})${style.semicolon}`,
    ...namespaceBlock(rewriter, root, isPublic, types),
  ];
}
