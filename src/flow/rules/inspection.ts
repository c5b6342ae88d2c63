import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import {
  accessedKey,
  bodyOf,
  contains,
  findAll,
  isAccess,
  isAssignment,
  isAsync,
  isBinary,
  isConst,
  isEquality,
  isGenerator,
  isNullish,
  isTested,
  isWritten,
  literalValue,
  outermost,
} from "../../model/syntax.ts";
import { symbolAt } from "../../model/types.ts";
import { standardName } from "../libraries/standard-names.ts";
import { perRun } from "../types/context.ts";
import type { RuleContext } from "./context.ts";
import { isFinal } from "./overrides.ts";
import { isReader } from "./readers.ts";

const { SyntaxKind: Kind } = ts;
const inspections = perRun(() => new Map<ts.Node, Inspection | undefined>());

/**
 * What a function of the project does with an `any` or `unknown` parameter, if it only looks at it:
 * a validator, a logger or a sender. Undefined if it may keep, change or return the value.
 */
export function inspectionOf(flow: RuleContext, owner: ts.SignatureDeclaration, index: number): Inspection | undefined {
  const last = owner.parameters.at(-1);
  const parameter = owner.parameters[index] ?? (last?.dotDotDotToken ? last : undefined);
  if (!parameter || !bodyOf(owner) || !flow.project.isOwn(owner)) return undefined;
  return cached(inspections(flow), parameter, () => {
    inspections(flow).set(parameter, undefined);
    const found = blank();
    return isFinal(flow, owner) && isOnlyLookedAt(flow, parameter, found) ? found : undefined;
  });
}

/** What one use of an untyped value reads of it, if it only looks. */
export function lookAt(flow: RuleContext, use: ts.Node): Inspection | undefined {
  const found = blank();
  return onlyLooks(flow, use, found) ? found : undefined;
}

function blank(): Inspection {
  return { names: new Set(), isDeep: false, seesPrototype: false };
}

function include(found: Inspection, more: Inspection): true {
  for (const key of more.names) found.names.add(key);
  found.isDeep ||= more.isDeep;
  found.seesPrototype ||= more.seesPrototype;
  return true;
}

function isOnlyLookedAt(
  flow: RuleContext,
  holder: ts.ParameterDeclaration | ts.VariableDeclaration,
  found: Inspection,
): boolean {
  const { name } = holder;
  const owner = ts.findAncestor(holder, ts.isFunctionLike);
  if (!owner || !ts.isIdentifier(name)) return false;
  const symbol = flow.checker.getSymbolAtLocation(name);
  const isRest = ts.isParameter(holder) && holder.dotDotDotToken !== undefined;
  return flow.project.index
    .identifiersIn(owner, name.text)
    .filter((use) => use !== name && !ts.isTypePredicateNode(use.parent) && symbolAt(flow.checker, use) === symbol)
    .every((use) => {
      const look = blank();
      const isLook =
        isRest && ts.isSpreadElement(use.parent)
          ? onlyLooks(flow, use.parent, look)
          : isRest
            ? isWrapped(flow, use, look)
            : onlyLooks(flow, use, look);
      // A copy that is made at the call would miss what changes before a later look.
      const needsCopy = look.isDeep || look.seesPrototype;
      return isLook && !(needsCopy && isDeferred(use, owner)) && include(found, look);
    });
}

function isDeferred(use: ts.Node, owner: ts.SignatureDeclaration): boolean {
  if (ts.findAncestor(use, ts.isFunctionLike) !== owner || isGenerator(owner)) return true;
  if (!isAsync(owner)) return false;
  const isInLoop = contains(
    owner,
    ts.findAncestor(use, (node) => ts.isIterationStatement(node, false)) ?? owner.parent,
  );
  const pauses = (node: ts.Node): node is ts.Node => ts.isAwaitExpression(node) || node.kind === Kind.AwaitKeyword;
  // The arguments beside it are worked out before the call looks at it.
  const { end } = ts.findAncestor(use, ts.isStatement) ?? owner;
  return isInLoop || findAll(owner, pauses).some((pause) => pause.pos < end);
}

/** The value is inside `wrapper`, so reading a member of that may hand it on. */
function isWrapped(flow: RuleContext, wrapper: ts.Node, found: Inspection): boolean {
  const look = blank();
  return onlyLooks(flow, wrapper, look) && look.names.size === 0 && include(found, look);
}

/** The expression that has the value of `node`. */
function passesOn(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  const isChoice =
    ts.isConditionalExpression(parent) ||
    isBinary(parent, Kind.BarBarToken, Kind.AmpersandAmpersandToken, Kind.QuestionQuestionToken);
  return isChoice || ts.isAssertionExpression(parent) || ts.isNonNullExpression(parent) ? parent : undefined;
}

function literalAround({ parent }: ts.Node): ts.Node | undefined {
  if (ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent)) return parent.parent;
  return ts.isArrayLiteralExpression(parent) ? parent : undefined;
}

function onlyLooks(flow: RuleContext, use: ts.Node, found: Inspection): boolean {
  const node = outermost(use);
  const { parent } = node;
  if (
    ts.isTypeOfExpression(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    isTested(node)
  )
    return !isWritten(node);
  const [same, literal] = [passesOn(node), literalAround(node)];
  if (same) return onlyLooks(flow, same, found);
  if (literal) return isWrapped(flow, literal, found);
  if (isConst(parent)) return isOnlyLookedAt(flow, parent, found);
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
  if (ts.isBinaryExpression(parent)) return !isAssignment(parent) && !isBinary(parent, Kind.CommaToken);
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
  const name = standardName(declaration);
  if (/^(String|Number|Boolean|isNaN|isFinite|Number\.is\w+|Array\.isArray|Object\.keys)$/.test(name)) return true;
  if (name === "JSON.stringify" && (!parent.arguments[1] || isNullish(parent.arguments[1]))) return true;
  if (isReader(flow, parent, declaration)) return (found.isDeep = found.seesPrototype = true);
  const position = parent.arguments.findIndex((argument) => argument === node);
  const inner = isOwn && !ts.isJSDocSignature(declaration) ? inspectionOf(flow, declaration, position) : undefined;
  return inner !== undefined && include(found, inner);
}

/** What a function that keeps no hold on its argument reads of it. */
export interface Inspection {
  names: Set<string>;
  isDeep: boolean;
  /** It could tell a class instance from a plain object. */
  seesPrototype: boolean;
}

export const READS: Inspection = { names: new Set(), isDeep: true, seesPrototype: true };
export const LOOKS_AT_TOP: Inspection = { names: new Set(), isDeep: false, seesPrototype: false };
