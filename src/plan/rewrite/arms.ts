import type { Adt, AdtCase } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { isDefined } from "../../model/maps.ts";
import { isBinary, isReference, operandsOf } from "../../model/syntax.ts";
import type { Rewriter } from "../rewriter.ts";
import { type Subject, caseAt, caseTest } from "./group-tests.ts";

/** A branch that does one thing. */
export interface Arm {
  cases: AdtCase[];
  isDefault: boolean;
  action: "return" | "assign" | "throw";
  /** What an assignment assigns to. */
  target?: ts.Expression;
  value: ts.Expression;
  node: ts.Node;
}

type Action = Pick<Arm, "action" | "target" | "value">;

function flatten(statements: readonly ts.Statement[]): ts.Statement[] {
  return statements.flatMap((statement) => (ts.isBlock(statement) ? flatten(statement.statements) : [statement]));
}

/** With `needsBreak`, an assignment must be followed by a plain `break`. */
export function actionOf(statements: readonly ts.Statement[], needsBreak: boolean): Action | undefined {
  const [first, second, ...rest] = flatten(statements);
  const breaks = second !== undefined && ts.isBreakStatement(second) && !second.label;
  if (!first || rest.length > 0 || (second && !breaks)) return undefined;
  if (ts.isReturnStatement(first) && first.expression) return { action: "return", value: first.expression };
  if (ts.isThrowStatement(first)) return { action: "throw", value: first.expression };
  const assignment = ts.isExpressionStatement(first) ? first.expression : undefined;
  if (
    !assignment ||
    !isBinary(assignment, ts.SyntaxKind.EqualsToken) ||
    !isReference(assignment.left) ||
    (needsBreak && !breaks)
  )
    return undefined;
  return { action: "assign", target: assignment.left, value: assignment.right };
}

export function armsOfSwitch(rewriter: Rewriter, node: ts.SwitchStatement, adt: Adt): Arm[] | undefined {
  const arms: Arm[] = [];
  const { clauses } = node.caseBlock;
  let labels: ts.CaseOrDefaultClause[] = [];
  for (const clause of clauses) {
    labels.push(clause);
    if (clause.statements.length === 0) continue;
    const action = actionOf(clause.statements, clause !== clauses.at(-1));
    const cases = labels.filter(ts.isCaseClause).map((label) => caseAt(rewriter, adt, label.expression));
    if (!action || !cases.every(isDefined)) return undefined;
    arms.push({ ...action, cases, isDefault: labels.some(ts.isDefaultClause), node: clause });
    labels = [];
  }
  return labels.length === 0 ? arms : undefined;
}

/** `if`s over the cases of one subject, joined by `else` or following each other where each one returns. */
export function armsOfIfs(
  rewriter: Rewriter,
  first: ts.IfStatement,
): { subject: Subject; arms: Arm[]; last: ts.Statement } | undefined {
  const arms: Arm[] = [];
  const siblings: readonly ts.Statement[] = ts.isBlock(first.parent) ? first.parent.statements : [];
  let subject: Subject | undefined;
  let last: ts.Statement = first;
  for (let node: ts.Statement | undefined = first; node;) {
    if (!ts.isIfStatement(node)) {
      const action = actionOf([node], false);
      if (!action) return undefined;
      arms.push({ ...action, cases: [], isDefault: true, node });
      break;
    }
    const tests = operandsOf(node.expression, ts.SyntaxKind.BarBarToken).map((operand) =>
      caseTest(rewriter, operand, true),
    );
    subject ??= tests[0]?.subject;
    const action = actionOf([node.thenStatement], false);
    if (
      !action ||
      !tests.every(isDefined) ||
      tests.some((test) => test.subject.node.getText() !== subject?.node.getText())
    )
      return undefined;
    arms.push({ ...action, cases: tests.map((test) => test.case), isDefault: false, node: node.thenStatement });
    const next: ts.Statement | undefined = siblings[siblings.indexOf(last) + 1];
    const goesOn: boolean =
      !node.elseStatement &&
      next !== undefined &&
      ts.isIfStatement(next) &&
      arms.every((arm) => arm.action !== "assign");
    if (goesOn) last = next!;
    node = goesOn ? next : node.elseStatement;
  }
  return subject && arms.filter((arm) => !arm.isDefault).length > 1 ? { subject, arms, last } : undefined;
}
