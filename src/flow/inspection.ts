import { ts } from "../model/compiler.ts";
import { cached } from "../model/maps.ts";
import {
  accessedKey,
  bodyOf,
  dottedName,
  isAccess,
  isAssignment,
  isBinary,
  isConst,
  isEquality,
  isNullish,
  isTested,
  isWritten,
  literalValue,
  outermost,
} from "../model/syntax.ts";
import { symbolAt } from "../model/types.ts";
import type { Inspection } from "./boundaries.ts";
import type { Flow } from "./flow.ts";
import { isReader } from "./readers.ts";
const { SyntaxKind: Kind } = ts;
const inspections = new WeakMap<ts.Node, Inspection | undefined>();

/**
 * What a function of the project does with an `any` or `unknown` parameter, if it only looks at it:
 * a validator or a logger. Undefined if it may keep, change or return the value.
 */
export function inspectionOf(flow: Flow, owner: ts.SignatureDeclaration, index: number): Inspection | undefined {
  const last = owner.parameters.at(-1);
  const parameter = owner.parameters[index] ?? (last?.dotDotDotToken ? last : undefined);
  if (
    !parameter ||
    !bodyOf(owner) ||
    !flow.project.isOwn(owner) ||
    !ts.isIdentifier(parameter.name) ||
    !isFinal(flow, owner)
  )
    return undefined;
  const { name } = parameter;
  return cached(inspections, parameter, () => {
    const found: Inspection = { names: new Set(), isDeep: false, seesPrototype: false };
    inspections.set(parameter, undefined);
    const symbol = flow.checker.getSymbolAtLocation(name);
    const uses = flow.project.index
      .identifiersIn(owner, name.text)
      .filter((use) => use !== name && !ts.isTypePredicateNode(use.parent) && symbolAt(flow.checker, use) === symbol);
    const isDeferred = (use: ts.Node): boolean =>
      ts.findAncestor(use, ts.isFunctionLike) !== owner ||
      (ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Async) !== 0;
    const isRest = parameter.dotDotDotToken !== undefined;
    return uses.every(
      (use) =>
        !isDeferred(use) &&
        (!isRest || ts.isSpreadElement(use.parent)) &&
        onlyLooks(flow, isRest ? use.parent : use, found),
    )
      ? found
      : undefined;
  });
}

/** Whether the body that is written is the one that runs. */
function isFinal(flow: Flow, owner: ts.SignatureDeclaration): boolean {
  if (ts.isFunctionDeclaration(owner) || isConst(owner.parent)) return true;
  if (!ts.isMethodDeclaration(owner) || !ts.isIdentifier(owner.name)) return false;
  return flow.project.index
    .identifiersNamed(owner.name.text)
    .every((name) => name === owner.name || (isAccess(name.parent) && !isWritten(name.parent)));
}

function onlyLooks(flow: Flow, use: ts.Node, found: Inspection): boolean {
  const node = outermost(use);
  const { parent } = node;
  if (
    ts.isTypeOfExpression(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    isTested(node)
  )
    return !isWritten(node);
  if (ts.isAssertionExpression(parent) || ts.isNonNullExpression(parent)) return onlyLooks(flow, parent, found);
  if (isEquality(parent)) {
    const other = parent.left === node ? parent.right : parent.left;
    return (
      isNullish(other) ||
      literalValue(other) !== undefined ||
      other.kind === Kind.TrueKeyword ||
      other.kind === Kind.FalseKeyword
    );
  }
  if (isBinary(parent, Kind.InstanceOfKeyword, Kind.InKeyword)) return (found.seesPrototype = true);
  if (ts.isBinaryExpression(parent))
    return (
      !isAssignment(parent) &&
      !isBinary(parent, Kind.BarBarToken, Kind.AmpersandAmpersandToken, Kind.QuestionQuestionToken, Kind.CommaToken)
    );
  if (isAccess(parent) && parent.expression === node) {
    const key = accessedKey(parent);
    if (
      key === undefined ||
      isWritten(parent) ||
      (ts.isCallExpression(parent.parent) && parent.parent.expression === parent && key !== "toString")
    )
      return false;
    found.seesPrototype ||= key === "constructor" || key === "with";
    if (key !== "constructor") found.names.add(key);
    return true;
  }
  if (!ts.isCallExpression(parent) || parent.expression === node) return false;

  const declaration = flow.checker.getResolvedSignature(parent)?.declaration;
  const isOwn = declaration !== undefined && flow.project.isOwn(declaration);
  if (
    !isOwn &&
    /^(String|Number|Boolean|isNaN|isFinite|Number\.is\w+|Array\.isArray|Object\.keys)$/.test(
      dottedName(parent.expression),
    )
  )
    return true;
  if (
    !isOwn &&
    dottedName(parent.expression) === "JSON.stringify" &&
    (!parent.arguments[1] || isNullish(parent.arguments[1]))
  )
    return true;
  if (isReader(flow, parent, declaration)) return (found.isDeep = found.seesPrototype = true);
  const position = parent.arguments.findIndex((argument) => argument === node);
  const inner = isOwn && !ts.isJSDocSignature(declaration) ? inspectionOf(flow, declaration, position) : undefined;
  for (const key of inner?.names ?? []) found.names.add(key);
  found.isDeep ||= inner?.isDeep ?? false;
  found.seesPrototype ||= inner?.seesPrototype ?? false;
  return inner !== undefined;
}
