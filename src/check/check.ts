// It shares no rule with `flow`, so that it is a second opinion on what a run writes.
import { declaredSymbol } from "../discover/scopes.ts";
import type { Project } from "../load/project.ts";
import { isStrict } from "../load/tsconfigs.ts";
import { ts } from "../model/compiler.ts";
import { dottedName, isBinary, isConst, isEquality, isTested, literalValue, outermost, walk } from "../model/syntax.ts";
import { isPrimitive, isUntyped, membersOf, presentMembers } from "../model/types.ts";
import { CaseTypes } from "./case-types.ts";
import { type Finding, MISUSES } from "./findings.ts";

type Test = (project: Project, types: CaseTypes, node: ts.Node) => boolean;

export function findMisuses(project: Project): Finding[] {
  const types = new CaseTypes(project);
  const findings: Finding[] = [];
  const files = project.files.filter(
    (file) => !file.isDeclarationFile && (project.repository.isInPaths?.(file.fileName) ?? true),
  );
  for (const file of project.supportFiles.length > 0 ? files : []) {
    walk(file, (node) => {
      const id = ts.isTypeNode(node) ? undefined : TESTS.find(([, test]) => test(project, types, node))?.[0];
      if (!id) return;
      const { line, character } = file.getLineAndCharacterOfPosition(node.getStart());
      findings.push({
        id,
        location: { file: project.nameOf(file), line: line + 1, column: character + 1 },
        ...MISUSES[id],
      });
    });
  }
  return findings;
}

/** Whether a call is one of the platform's, spelt as `pattern` says. */
function callsPlatform(project: Project, node: ts.Node, pattern: RegExp): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || !pattern.test(dottedName(node.expression))) return false;
  const declaration = project.checker.getResolvedSignature(node)?.declaration;
  return declaration !== undefined && !project.isOwn(declaration);
}

const takesParsedData: Test = (project, types, node) => {
  const { checker } = project;
  if (
    !callsPlatform(project, node, /^JSON\.parse$|\.json$/) ||
    node.arguments.length > (dottedName(node.expression) === "JSON.parse" ? 1 : 0)
  )
    return false;
  if (!isUntyped(checker.getAwaitedType(checker.getTypeAtLocation(node)) ?? checker.getNeverType())) return false;

  function isClaimed(use: ts.Expression): boolean {
    const { parent } = use;
    const isOpenCast = ts.isAssertionExpression(parent) && isUntyped(checker.getTypeAtLocation(parent));
    if (
      ts.isAwaitExpression(parent) ||
      ts.isParenthesizedExpression(parent) ||
      ts.isNonNullExpression(parent) ||
      isOpenCast
    )
      return isClaimed(parent);
    if (isConst(parent) && !parent.type && ts.isIdentifier(parent.name))
      return project.index
        .referencesTo(declaredSymbol(project, parent.name))
        .some((other) => other !== parent.name && isUntyped(checker.getTypeAtLocation(other)) && isClaimed(other));
    // A reviver's result has the type of its argument.
    if (project.supportCallee(parent) !== undefined || isTested(use) || ts.isSpreadAssignment(parent)) return false;
    const wanted = checker.getContextualType(use);
    return wanted !== undefined && types.holdsCases(wanted);
  }
  return isClaimed(node);
};

const clonesCase: Test = (project, types, node) => {
  if (!callsPlatform(project, node, /(^|\.)(structuredClone|postMessage)$/)) return false;
  const [given] = node.arguments;
  return (
    given !== undefined &&
    project.supportCallee(given) === undefined &&
    types.holdsCases(project.checker.getTypeAtLocation(given))
  );
};

/** A type that admits a missing value makes a test of it a question of presence, and so does an index. */
const testsTruth: Test = (project, types, node) => {
  const { parent } = node;
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node) && !ts.isCallExpression(node)) return false;
  const isLeftOperand =
    isBinary(parent, ts.SyntaxKind.BarBarToken, ts.SyntaxKind.AmpersandAmpersandToken) && parent.left === node;
  if ((!isTested(node) && !isLeftOperand) || !isStrict(project.optionsOf(node.getSourceFile()), "strictNullChecks"))
    return false;
  const { checker } = project;
  const members = membersOf(checker.getTypeAtLocation(node));
  const mayBeFalsy = (member: ts.Type): boolean => {
    const value = checker.getTypeOfSymbol(member.getProperty("value")!);
    return value.isLiteral() ? !value.value : (value.flags & ts.TypeFlags.Number) !== 0;
  };
  return members.every((member) => types.isEnumerated(member)) && members.some(mayBeFalsy);
};

const testsTypeOf: Test = (project, types, node) => {
  if (!ts.isTypeOfExpression(node)) return false;
  const { parent } = outermost(node);
  const labels = ts.isSwitchStatement(parent)
    ? parent.caseBlock.clauses.filter(ts.isCaseClause).map(({ expression }) => expression)
    : isEquality(parent)
      ? [parent.left, parent.right]
      : [];
  if (!labels.some((label) => /^(string|number)$/.test(String(literalValue(label))))) return false;
  const members = presentMembers(project.checker.getTypeAtLocation(node.expression));
  return members.some((member) => types.isEnumerated(member)) && !members.some(isPrimitive);
};

const TESTS: [Finding["id"], Test][] = [
  ["unrevived-data", takesParsedData],
  ["cloned-case", clonesCase],
  ["truthy-case", testsTruth],
  ["typeof-case", testsTypeOf],
];
