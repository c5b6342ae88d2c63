import { ts } from "../../model/compiler.ts";
import { isBinary, skipAssertions, topLevelStatementOf } from "../../model/syntax.ts";
import { presentMembers } from "../../model/types.ts";

/** Comparing by identity does not narrow the other branch. This finds the references whose narrowing is relied on. */
export class Narrowing {
  private readonly checker: ts.TypeChecker;
  private readonly uses = new Map<ts.Node, ts.Type>();
  private reliedOn: Set<string> | undefined;

  constructor(checker: ts.TypeChecker) {
    this.checker = checker;
  }

  note(reference: ts.Expression, declared: ts.Type, actual: ts.Type): void {
    if (declared !== actual && presentMembers(actual).length < presentMembers(declared).length)
      this.uses.set(reference, declared);
  }

  /** The use would also compile with the declared type, provided that `target` takes that. */
  tolerate(expression: ts.Expression, target?: ts.Type): void {
    const reference = skipAssertions(expression);
    const declared = this.uses.get(reference);
    const fits = (member: ts.Type): boolean => !target || this.checker.isTypeAssignableTo(member, target);
    if (declared && presentMembers(declared).every(fits)) this.uses.delete(reference);
  }

  isReliedOnAt(reference: ts.Node): boolean {
    return this.uses.has(reference);
  }

  isReliedOn(expression: ts.Expression): boolean {
    this.reliedOn ??= new Set([...this.uses.keys()].map(keyOf));
    return this.reliedOn.has(keyOf(skipAssertions(expression)));
  }
}

/** Narrowing reaches into closures, so a reference is known by its text and its outermost function. */
function keyOf(reference: ts.Node): string {
  let scope: ts.Node | undefined;
  for (let node = reference; node !== topLevelStatementOf(reference).parent; node = node.parent)
    if (ts.isFunctionLike(node)) scope = node;
  const file = reference.getSourceFile();
  const isLocal = scope !== undefined && !ts.isArrowFunction(scope);
  return `${file.fileName}:${isLocal ? scope?.pos : ""}:${reference.getText(file).replace(/[?!\s]/g, "")}`;
}

/** Whether a statement that always runs before the reference, in the same function, gives it a constant. */
export function followsAssignment(reference: ts.Expression, isConstant: (value: ts.Expression) => boolean): boolean {
  const text = reference.getText();
  const gives = (target: ts.Node, value: ts.Expression | undefined): boolean =>
    value !== undefined && target.getText() === text && isConstant(value);
  const assigns = (statement: ts.Statement): boolean =>
    ts.isVariableStatement(statement)
      ? statement.declarationList.declarations.some(({ name, initializer }) => gives(name, initializer))
      : ts.isExpressionStatement(statement) &&
        isBinary(statement.expression, ts.SyntaxKind.EqualsToken) &&
        gives(statement.expression.left, statement.expression.right);
  for (let node: ts.Node = reference; node.parent && !ts.isFunctionLike(node); node = node.parent) {
    const { parent, pos } = node;
    const hasStatements = ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isCaseOrDefaultClause(parent);
    if (hasStatements && parent.statements.some((statement) => statement.end <= pos && assigns(statement))) return true;
  }
  return false;
}
