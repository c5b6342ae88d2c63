import { Lie, absenceOf } from "../../flow/graph/graph.ts";
import { type AdtCase, type Comments, type Group, isGroup } from "../../model/adt.ts";
import { commentText, commentsInside, trailingComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import {
  contains,
  findAll,
  isAssignment,
  isConst,
  isMemberName,
  isReference,
  isUpdate,
  isWritten,
  walk,
} from "../../model/syntax.ts";
import { atIndent, indentAt, indented, propertyKey } from "../../text/style.ts";
import { commented } from "../declare/tree.ts";
import type { Rewriter } from "../rewriter.ts";
import { type Arm, actionOf, armsOfIfs, armsOfSwitch } from "./arms.ts";
import { type Subject, subjectOf } from "./group-tests.ts";
import { handlerFor } from "./handlers.ts";

/** A handler that several cases share is written once for each, so it has to be short. */
const LONGEST_REPEATED = 60;

/** `--match`: a switch or an if-chain whose arms only return or assign becomes a call of `match`. */
export function rewriteMatches(rewriter: Rewriter, skipped: ReadonlySet<ts.Node>): void {
  const files = new Set(
    rewriter.flow.sites.all
      .filter((site) => site.kind === "mention" || site.kind === "member")
      .map((site) => site.node.getSourceFile()),
  );
  for (const file of [...files].filter(({ fileName }) => !rewriter.decisions.plainFiles.has(fileName))) {
    let doneUntil = 0;
    walk(file, (node) => {
      if (node.end <= doneUntil || skipped.has(node)) return false;
      if (ts.isSwitchStatement(node)) {
        const subject = subjectOf(rewriter, node.expression);
        const arms = subject && armsOfSwitch(rewriter, node, subject.leaf.adt);
        if (subject && arms) doneUntil = rewrite(rewriter, subject, arms, node, node) ?? doneUntil;
      } else if (ts.isIfStatement(node) && !ts.isIfStatement(node.parent)) {
        const chain = armsOfIfs(rewriter, node);
        if (chain) doneUntil = rewrite(rewriter, chain.subject, chain.arms, node, chain.last) ?? doneUntil;
      }
      return true;
    });
  }
}

/** Returns where the rewritten text ends, or undefined if the statements stay. */
function rewrite(
  rewriter: Rewriter,
  subject: Subject,
  written: Arm[],
  first: ts.Statement,
  end: ts.Statement,
): number | undefined {
  const { flow } = rewriter;
  const { adt } = subject.leaf;
  const { type } = flow.values.get(subject.node)!;
  const possible = flow.candidates.casesIn(adt, type);
  const root = rewriter.rootFor(adt, possible);
  if (!possible?.every((one) => root.cases.includes(one)) || absenceOf(type) || !rewriter.decisions.canEdit(adt, first))
    return undefined;
  // A missing variant threw at its tag, and `match` would hand it to `_`.
  if (adt.kind === "variants" && rewriter.solution.liesOf(subject.leaf) & Lie.absent) return undefined;

  const arms = [...written];
  let last = end;
  const siblings: readonly ts.Statement[] = ts.isBlock(first.parent) ? first.parent.statements : [];
  const next = siblings[siblings.indexOf(end) + 1];
  const following =
    next && !arms.some((arm) => arm.isDefault || arm.action === "assign") ? actionOf([next], false) : undefined;
  if (next && following && following.action !== "assign") {
    arms.push({ ...following, cases: [], isDefault: true, node: next });
    last = next;
  }
  const listed = arms.flatMap((arm) => arm.cases);
  const isTotal =
    arms.some((arm) => arm.isDefault) ||
    (root.cases.every((one) => listed.includes(one)) && rewriter.solution.liesOf(subject.leaf) === Lie.none);
  const results = arms.filter((arm) => arm.action !== "throw");
  const isUniform =
    results.length > 0 &&
    results.every(
      (arm) => arm.action === results[0]!.action && arm.target?.getText() === results[0]!.target?.getText(),
    );
  if (
    !isTotal ||
    !isUniform ||
    new Set(listed).size < listed.length ||
    !arms.every((arm) => canBeHandler(rewriter, arm, subject))
  )
    return undefined;
  const keys = (arm: Arm): number => keysFor(root.tree, new Set(arm.cases));
  if (
    arms.some(
      (arm) =>
        !arm.isDefault &&
        keys(arm) > 1 &&
        (arm.value.getWidth() > LONGEST_REPEATED || arm.value.getText().includes("\n")),
    )
  )
    return undefined;

  const file = first.getSourceFile();
  const statements =
    siblings.length > 0 ? siblings.slice(siblings.indexOf(first), siblings.indexOf(last) + 1) : [first];
  const comments = commentsOf(statements, arms, subject.node);
  const margin = indentAt(file, first.getStart());
  rewriter.editsOf(first).change(first.getStart(), last.end, () => {
    const { style } = rewriter;
    const said = new Set<Arm>();
    const handler = (key: string, arm: Arm): string[] => {
      const statement = `${arm.action === "throw" ? "throw" : "return"} ${rewriter.textOf(arm.value)}${style.semicolon}`;
      const parameter = usesNarrowed(rewriter, arm, subject).length > 0 ? subject.node.getText() : undefined;
      const text = handlerFor(
        statement,
        parameter,
        style,
        indentAt(file, arm.value.getStart()),
        file.fileName.endsWith("x"),
      );
      const notes = said.has(arm) ? { leading: [], trailing: [] } : comments.get(arm)!;
      said.add(arm);
      return commented(notes, `${propertyKey(style, key)}: ${text},`);
    };
    const armOf = (one: AdtCase): Arm | undefined => arms.find((arm) => !arm.isDefault && arm.cases.includes(one));
    const lines = (group: Group): string[] =>
      group.children.flatMap((child) => {
        const [arm, ...others] = new Set((isGroup(child) ? child.cases : [child.case]).map(armOf));
        if (others.length === 0) return arm ? handler(child.key, arm) : [];
        return [`${child.key}: {`, ...indented(style, lines(child as Group)), "},"];
      });
    const body = [...lines(root.tree), ...arms.filter((arm) => arm.isDefault).flatMap((arm) => handler("_", arm))];
    const { target } = results[0]!;
    const argument = rewriter.editsOf(first).renderInside(subject.node.getStart(), subject.node.end);
    const head = `${target ? `${rewriter.textOf(target)} =` : "return"} ${rewriter.rootName(adt, "value", first, root)}.match(${argument}, {`;
    return atIndent(margin, [head, ...indented(style, body), `})${style.semicolon}`]);
  });
  return last.end;
}

function keysFor(group: Group, cases: Set<AdtCase>): number {
  const count = (child: Group["children"][number]): number =>
    !isGroup(child)
      ? Number(cases.has(child.case))
      : child.cases.every((one) => cases.has(one))
        ? 1
        : keysFor(child, cases);
  return group.children.reduce((sum, child) => sum + count(child), 0);
}

/** Each comment goes to the arm that it stands in or before. */
function commentsOf(statements: readonly ts.Statement[], arms: Arm[], subject: ts.Node): Map<Arm, Comments> {
  const file = subject.getSourceFile();
  const between = statements
    .slice(1)
    .flatMap((next, index) => [
      ...trailingComments(statements[index]!),
      ...(ts.getLeadingCommentRanges(file.text, next.pos) ?? []),
    ]);
  const ranges = [
    ...new Map([...statements.flatMap(commentsInside), ...between].map((range) => [range.pos, range])).values(),
  ].toSorted((a, b) => a.pos - b.pos);
  const comments = new Map(arms.map((arm): [Arm, Comments] => [arm, { leading: [], trailing: [] }]));
  for (const range of ranges) {
    if (
      [subject, ...arms.map((arm) => arm.value)].some((node) => node.getStart() <= range.pos && range.end <= node.end)
    )
      continue;
    const before = arms.findLast((arm) => arm.value.end <= range.pos);
    const after = arms.find((arm) => arm.value.end > range.pos);
    const isBeside = before && (!after || !file.text.slice(before.value.end, range.pos).includes("\n"));
    comments.get(isBeside ? before : after!)![isBeside ? "trailing" : "leading"].push(commentText(file, range));
  }
  return comments;
}

function referencesIn(node: ts.Node): ts.Expression[] {
  return findAll(
    node,
    (one): one is ts.Expression =>
      (ts.isIdentifier(one) && !isMemberName(one) && !ts.isPartOfTypeNode(one)) ||
      (ts.isPropertyAccessExpression(one) && isReference(one)),
  );
}

function isNarrowed({ project: { checker } }: Rewriter, reference: ts.Expression): boolean {
  const symbol = checker.getSymbolAtLocation(reference);
  if (
    !symbol ||
    !(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property)) ||
    (symbol.valueDeclaration && contains(symbol.valueDeclaration, reference))
  )
    return false;
  const declared = checker.getTypeOfSymbol(symbol);
  return (
    (declared.isUnion() || (declared.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Any)) !== 0) &&
    checker.getTypeAtLocation(reference) !== declared
  );
}

/** The reads of the subject that rely on what the arm's label says of it. */
function usesNarrowed(rewriter: Rewriter, arm: Arm, subject: Subject): ts.Expression[] {
  const uses = referencesIn(arm.value).filter((one) => one.getText() === subject.node.getText());
  return subject.leaf.adt.kind === "variants" ? uses : uses.filter((use) => rewriter.flow.narrowing.isReliedOnAt(use));
}

/** A handler is a closure: it cannot pause its function, and most narrowing does not reach into it. */
function canBeHandler(rewriter: Rewriter, arm: Arm, subject: Subject): boolean {
  const blocks = (node: ts.Node): node is ts.Node =>
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    isAssignment(node) ||
    isUpdate(node) ||
    (ts.isTemplateLiteral(node) && node.getText().includes("\n"));
  if (findAll(arm.value, blocks).length > 0) return false;
  const narrowed = usesNarrowed(rewriter, arm, subject);
  const isVariants = subject.leaf.adt.kind === "variants";
  if (
    narrowed.length > 0 &&
    (!ts.isIdentifier(subject.node) ||
      (arm.isDefault && (!isVariants || narrowed.some((use) => isNarrowed(rewriter, use)))))
  )
    return false;
  const { project } = rewriter;
  return referencesIn(arm.value).every((reference) => {
    if (reference.getText() === subject.node.getText() || !isNarrowed(rewriter, reference)) return true;
    const declaration = ts.isIdentifier(reference)
      ? project.checker.getSymbolAtLocation(reference)?.valueDeclaration
      : undefined;
    if (!declaration || !(isConst(declaration) || ts.isParameter(declaration))) return false;
    return !project.index.identifiersIn(declaration.parent, reference.getText()).some(isWritten);
  });
}
