import type { Project } from "../../src/load/project.ts";
import { ts } from "../../src/model/compiler.ts";
import { append, cached, closure, isDefined } from "../../src/model/maps.ts";
import {
  isAccess,
  isAssignment,
  isBinary,
  isEquality,
  isNullishTypeNode,
  keyOf,
  literalValue,
  outermost,
  returnedBy,
  skipAssertions,
  unionParts,
} from "../../src/model/syntax.ts";
import { symbolAt } from "../../src/model/types.ts";

export interface Family<M> {
  members: M[];
  /** The `string` keywords of the slots that the members travel through. */
  mentions: Set<ts.Node>;
}

/** Where a value goes: the declaration of a variable, parameter, property or function result. */
interface Step {
  slot: ts.Node;
  isComparison: boolean;
}

/**
 * Proposes families: constants that meet in the same slots, one of which is compared with one of them.
 * This is a sketch. The flow step decides which of the slots can really be sealed.
 */
export function findFamilies<M>(
  project: Project,
  uses: Map<M, ts.Expression[]>,
  valueOf?: (member: M) => unknown,
): Family<M>[] {
  const links = new Map<unknown, unknown[]>();
  const link = (a: unknown, b: unknown): void => (append(links, a, b), append(links, b, a));
  const compared = new Set<unknown>();
  const slots = new Set<ts.Node>();
  for (const [member, expressions] of uses) {
    for (const { slot, isComparison } of expressions.flatMap((use) => stepsFrom(project, use))) {
      link(member, slot);
      slots.add(slot);
      if (isComparison) compared.add(member);
    }
  }
  if (compared.size === 0) return [];

  const byValue = new Map([...uses.keys()].map((member) => [valueOf?.(member), member]));
  for (const slot of slots) {
    const reads = readsOf(project, slot);
    for (const other of [
      ...reads.flatMap((read) => stepsFrom(project, read)).map((step) => step.slot),
      ...sourcesOf(project, slot),
    ]) {
      link(slot, other);
      slots.add(other);
    }
    for (const value of reads.flatMap(comparedWith).map(literalValue).filter(isDefined))
      if (byValue.has(value)) link(slot, byValue.get(value));
  }

  const families: Family<M>[] = [];
  const seen = new Set<unknown>();
  for (const start of uses.keys()) {
    if (seen.has(start)) continue;
    const component = closure<unknown>([start], (item) => links.get(item) ?? []);
    for (const item of component) seen.add(item);
    const members = [...uses.keys()].filter((member) => component.has(member));
    const mentions = new Set(
      [...slots]
        .filter((slot) => component.has(slot))
        .map(stringKeywordOf)
        .filter(isDefined),
    );
    if (members.length > 1 && members.some((member) => compared.has(member))) families.push({ members, mentions });
  }
  return families;
}

function annotationOf(slot: ts.Node): ts.TypeNode | undefined {
  return "type" in slot ? (slot.type as ts.TypeNode | undefined) : undefined;
}

/** The `string` in `string`, `string | undefined`, `string[]`, `Set<string>` or `Promise<string>`. */
function stringKeywordOf(slot: ts.Node): ts.Node | undefined {
  function inside(node: ts.TypeNode): ts.Node | undefined {
    const [only, ...others] = unionParts(node).filter((part) => !isNullishTypeNode(part));
    if (!only || others.length > 0) return undefined;
    if (ts.isArrayTypeNode(only)) return inside(only.elementType);
    if (ts.isTypeOperatorNode(only)) return inside(only.type);
    if (ts.isTypeReferenceNode(only) && /^(Readonly)?(Array|Set|Promise)$/.test(only.typeName.getText()))
      return only.typeArguments?.[0] && inside(only.typeArguments[0]);
    return only.kind === ts.SyntaxKind.StringKeyword ? only : undefined;
  }
  const annotation = annotationOf(slot);
  return annotation && inside(annotation);
}

function asSlot(project: Project, node: ts.Node | undefined): ts.Node[] {
  if (!node || !project.isOwn(node)) return [];
  const isLocal =
    ts.isVariableDeclaration(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isFunctionLike(node) ||
    ts.isBindingElement(node);
  return stringKeywordOf(node) || (!annotationOf(node) && isLocal) ? [node] : [];
}

/** The slots that an expression reads. */
function slotsOf(project: Project, expression: ts.Expression): ts.Node[] {
  const node = skipAssertions(expression);
  if (ts.isAwaitExpression(node) || ts.isElementAccessExpression(node)) return slotsOf(project, node.expression);
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].flatMap((branch) => slotsOf(project, branch));
  if (ts.isCallExpression(node)) return asSlot(project, project.checker.getResolvedSignature(node)?.declaration);
  if (!ts.isIdentifier(node) && !isAccess(node)) return [];
  const declaration = symbolAt(project.checker, node)?.valueDeclaration;
  const isConstant =
    declaration &&
    (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration)) &&
    ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Static;
  const isTopLevelText =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    ts.isSourceFile(declaration.parent.parent.parent) &&
    ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const &&
    declaration.initializer &&
    ts.isStringLiteralLike(skipAssertions(declaration.initializer));
  return isConstant || isTopLevelText ? [] : asSlot(project, declaration);
}

function comparedWith(expression: ts.Node): ts.Expression[] {
  const outer = outermost(expression);
  const { parent } = outer;
  if (isEquality(parent)) return [parent.left === outer ? parent.right : parent.left];
  if (ts.isCaseClause(parent)) return [parent.parent.parent.expression];
  return ts.isSwitchStatement(parent)
    ? parent.caseBlock.clauses.filter(ts.isCaseClause).map((clause) => clause.expression)
    : [];
}

function stepsFrom(project: Project, expression: ts.Node): Step[] {
  const others = comparedWith(expression).flatMap((other) => slotsOf(project, other));
  return [
    ...others.map((slot) => ({ slot, isComparison: true })),
    ...targetsOf(project, outermost(expression)).map((slot) => ({ slot, isComparison: false })),
  ];
}

function targetsOf(project: Project, node: ts.Node): ts.Node[] {
  const { checker } = project;
  const { parent } = node;
  const passesOn =
    ts.isAwaitExpression(parent) || ts.isNonNullExpression(parent) || ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent) ||
    (ts.isElementAccessExpression(parent) && parent.expression === node) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    isBinary(parent, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken); // prettier-ignore
  if (passesOn) return targetsOf(project, outermost(parent));
  if (isAssignment(parent)) return parent.right === node ? slotsOf(project, parent.left) : [];
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent))
    return parent.initializer === node ? asSlot(project, parent) : [];
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent))
    return asSlot(project, ts.findAncestor(parent, ts.isFunctionLike));
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
    return asSlot(project, parent.initializer.declarations[0]);
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
    const expected = checker.getContextualType(parent.parent)?.getNonNullableType();
    return asSlot(project, expected?.getProperty(keyOf(parent.name) ?? "")?.valueDeclaration);
  }
  if (
    ts.isPropertyAccessExpression(parent) &&
    /^(map|forEach|filter|some|every|find)$/.test(parent.name.text) &&
    ts.isCallExpression(parent.parent)
  ) {
    const [callback] = parent.parent.arguments;
    return asSlot(
      project,
      callback && checker.getTypeAtLocation(callback).getCallSignatures()[0]?.parameters[0]?.valueDeclaration,
    );
  }
  if (!ts.isCallExpression(parent) && !ts.isNewExpression(parent)) return [];
  const index = parent.arguments?.findIndex((argument) => argument === node) ?? -1;
  const callee = parent.expression;
  if (
    index >= 0 &&
    ts.isPropertyAccessExpression(callee) &&
    /^(push|unshift|add|includes|has)$/.test(callee.name.text)
  ) {
    const holder = slotsOf(project, callee.expression).filter((slot) => stringKeywordOf(slot) !== annotationOf(slot));
    if (holder.length > 0) return holder;
  }
  return index < 0 ? [] : asSlot(project, checker.getResolvedSignature(parent)?.parameters[index]?.valueDeclaration);
}

const readsBySlot = new WeakMap<ts.Node, ts.Node[]>();

function readsOf(project: Project, slot: ts.Node): ts.Node[] {
  return cached(readsBySlot, slot, () => {
    const owner = ts.isFunctionLike(slot) && !slot.name ? slot.parent : slot;
    const name = ts.getNameOfDeclaration(owner as ts.Declaration);
    if (!name || !ts.isIdentifier(name)) return [];
    const isSame = (one: ts.Identifier): boolean =>
      one !== name && symbolAt(project.checker, one)?.valueDeclaration === owner;
    const isProperty = ts.isParameterPropertyDeclaration(owner, owner.parent);
    const scope = ts.isParameter(owner) && !isProperty ? owner.parent : undefined;
    const names = (
      scope ? project.index.identifiersIn(scope, name.text) : project.index.identifiersNamed(name.text)
    ).filter(isSame);
    const reads = names.map((one) =>
      ts.isPropertyAccessExpression(one.parent) && one.parent.name === one ? one.parent : one,
    );
    return ts.isFunctionLike(slot) && !ts.isAccessor(slot)
      ? reads.map((read) => read.parent).filter(ts.isCallExpression)
      : reads;
  });
}

/** The slots whose values a slot starts with, returns or is called with. */
function sourcesOf(project: Project, slot: ts.Node): ts.Node[] {
  const initializer = ts.isVariableDeclaration(slot) || ts.isPropertyDeclaration(slot) ? slot.initializer : undefined;
  const owner = ts.isParameter(slot) ? slot.parent : undefined;
  const index = owner?.parameters.findIndex((parameter) => parameter === slot) ?? -1;
  const args = (owner ? readsOf(project, owner) : [])
    .filter(ts.isCallExpression)
    .flatMap((call) => call.arguments[index] ?? []);
  return [...(initializer ? [initializer] : returnedBy(slot)), ...args].flatMap((source) => slotsOf(project, source));
}
