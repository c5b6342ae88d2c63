// The arms of a switch on variants, each as a method of its own class.
import { declaredSymbol } from "../../discover/scopes.ts";
import { type AdtCase, type Group, groupsOf, sameCases } from "../../model/adt.ts";
import { commentText, commentsAround, commentsInside } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { append, isDefined } from "../../model/maps.ts";
import { contains, findAll } from "../../model/syntax.ts";
import { isPrimitive, presentMembers } from "../../model/types.ts";
import { indentAt, indented } from "../../text/style.ts";
import { caseAt } from "../rewrite/group-tests.ts";
import type { Rewriter } from "../rewriter.ts";
import type { Movable } from "./methods.ts";

/** An arm that several variants share, and that no level stands for, is written once for each. */
const LONGEST_REPEATED = 120;

interface Branch {
  cases: AdtCase[];
  clauses: ts.CaseOrDefaultClause[];
}

/** `area(scale: number): number`. A parameter that `scope` does not use is marked as such. */
export function signatureOf(rewriter: Rewriter, { owner }: Movable, self?: string, scope?: ts.Node): string {
  const { checker, index } = rewriter.project;
  const parameters = owner.parameters.slice(1).map((parameter) => {
    const isUnused =
      scope && ts.isIdentifier(parameter.name) && index.identifiersIn(scope, parameter.name.text).length === 0;
    const text = rewriter.textOf(parameter);
    return isUnused && /^[a-z]/i.test(text) ? `_${text}` : text;
  });
  const result = owner.type
    ? rewriter.textOf(owner.type)
    : self
      ? undefined
      : checker.typeToString(
          checker.getBaseTypeOfLiteralType(checker.getSignatureFromDeclaration(owner)!.getReturnType()),
        );
  return `${owner.name.text}(${[...(self ? [`this: ${self}`] : []), ...parameters].join(", ")})${result ? `: ${result}` : ""}`;
}

/** Returns why the switch cannot be split, if it cannot. */
export function splitAmongVariants(rewriter: Rewriter, movable: Movable): string | undefined {
  const { owner, level, leaf, choice } = movable;
  const { checker } = rewriter.project;
  const result = checker.getSignatureFromDeclaration(owner)!.getReturnType();
  const isSayable =
    owner.type ?? presentMembers(result).every((type) => isPrimitive(type) && !(type.flags & ts.TypeFlags.EnumLike));
  if (!isSayable || owner.parameters.some((one) => one.initializer || !ts.isIdentifier(one.name)))
    return "an abstract method needs a written result type, and plain parameters";
  const branches = branchesOf(rewriter, movable);
  if (!branches) return "its arms fall through, share a variable, or leave a variant out";
  const homesOf = ({ cases }: Branch): (Group | AdtCase)[] => {
    const group = groupsOf(level).find((one) => sameCases(one.cases, cases));
    return group ? [group] : cases;
  };
  if (branches.some((branch) => homesOf(branch).length > 1 && branch.clauses.at(-1)!.getWidth() > LONGEST_REPEATED))
    return "a long arm is shared by variants that are no group";

  const file = owner.getSourceFile();
  const ranges = commentsInside(owner.body!);
  const bodyRange = ({ clauses }: Branch): ts.TextRange | undefined => {
    const statements = statementsOf(clauses.at(-1)!).filter((one) => !ts.isBreakStatement(one));
    return statements[0] && { pos: statements[0].getStart(), end: statements.at(-1)!.end };
  };
  const used = branches.filter(({ cases }) => cases.length > 0);
  const isInBody = (range: ts.TextRange): boolean =>
    used.map(bodyRange).some((body) => body && body.pos <= range.pos && range.end <= body.end);
  const ownerOf = (range: ts.TextRange): Branch | undefined =>
    used.find(
      ({ clauses }) => clauses[0]!.pos <= range.pos && range.pos <= file.getLineEndOfPosition(clauses.at(-1)!.end),
    );
  const notesOf = (branch: Branch | undefined): string[] =>
    ranges.filter((range) => !isInBody(range) && ownerOf(range) === branch).map((range) => commentText(file, range));

  append(rewriter.methods, level, () =>
    [
      ...commentsAround(owner).leading,
      ...notesOf(undefined),
      `abstract ${signatureOf(rewriter, movable)}${rewriter.style.semicolon}`,
    ].join("\n"),
  );
  for (const branch of used) {
    const last = branch.clauses.at(-1)!;
    const [first] = homesOf(branch);
    const self = movable.selves.find((one) => contains(last, one));
    // The class of a group does not list the fields that its variants share, so there the parameter stays as a constant.
    const group = self && first && "children" in first ? first : undefined;
    if (group) movable.selves = movable.selves.filter((one) => !contains(last, one));
    for (const home of homesOf(branch))
      append(rewriter.methods, home, () => {
        const range = bodyRange(branch);
        const margin = range ? indentAt(file, range.pos) : "";
        const lines = range ? rewriter.editsOf(choice).render(range.pos, range.end).split(/\r?\n/) : [];
        const body = lines.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
        const type = group && [rewriter.rootName(leaf.adt, "type", owner), ...group.path].join(".");
        if (type) body.unshift(`const ${self!.text} = this as object as ${type}${rewriter.style.semicolon}`);
        return [
          `${signatureOf(rewriter, movable, undefined, last)} {`,
          ...indented(rewriter.style, [...notesOf(branch), ...body]),
          "}",
        ].join("\n");
      });
  }
  return undefined;
}

function statementsOf({ statements }: ts.CaseOrDefaultClause): readonly ts.Statement[] {
  const [first, second] = statements;
  return first && !second && ts.isBlock(first) ? first.statements : statements;
}

function branchesOf(rewriter: Rewriter, { choice, leaf, level }: Movable): Branch[] | undefined {
  const branches: Branch[] = [];
  const left = new Set(level.cases);
  let clauses: ts.CaseOrDefaultClause[] = [];
  for (const clause of choice.caseBlock.clauses) {
    clauses.push(clause);
    if (clause.statements.length === 0) continue;
    const cases = clauses.filter(ts.isCaseClause).map(({ expression }) => caseAt(rewriter, leaf.adt, expression));
    if (!cases.every(isDefined) || !cases.every((one) => left.delete(one)) || !standsAlone(rewriter, clause))
      return undefined;
    branches.push({ cases, clauses });
    clauses = [];
  }
  const fallback = branches.find((branch) => branch.clauses.some(ts.isDefaultClause));
  fallback?.cases.push(...left);
  return clauses.length === 0 && (fallback || left.size === 0) ? branches : undefined;
}

function standsAlone({ project }: Rewriter, clause: ts.CaseOrDefaultClause): boolean {
  const last = statementsOf(clause).at(-1);
  const ends =
    last !== undefined && (ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isBreakStatement(last));
  const leavesSwitch = (node: ts.Node): boolean =>
    ts.findAncestor(node, (one) => ts.isSwitchStatement(one) || ts.isIterationStatement(one, false)) ===
    clause.parent.parent;
  const isShared = (name: ts.Identifier): boolean =>
    project.index.referencesTo(declaredSymbol(project, name)).some((use) => !contains(clause, use));
  return (
    (ends || clause === clause.parent.clauses.at(-1)) &&
    findAll(clause, ts.isBreakStatement).every((one) => one === last || !leavesSwitch(one)) &&
    !findAll(clause, ts.isVariableDeclaration).some(({ name }) => ts.isIdentifier(name) && isShared(name))
  );
}
