// An error that is thrown goes to whoever is on the stack. Its fields can be sealed where that is only the project.
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import {
  isAsync,
  isBinary,
  isConst,
  isFunctionExpression,
  isGenerator,
  isWritten,
  outermost,
  skipParentheses,
} from "../../model/syntax.ts";
import { classSymbol, isClassInstance, lineageOf, symbolAt } from "../../model/types.ts";
import { PLAIN, type Value } from "../graph/shape.ts";
import { perRun } from "../types/context.ts";
import { argumentsOf } from "../types/elements.ts";
import { canonical } from "../types/hidden.ts";
import { isOwnType } from "../types/members.ts";
import { exposeMember } from "./claims.ts";
import type { RuleContext } from "./context.ts";
import { usesOf } from "./freshness.ts";
import { lookAt } from "./inspection.ts";
import { testsBefore } from "./presence.ts";
import { relate } from "./relate.ts";

const { SyntaxKind: Kind } = ts;
const MOST_PLACES = 200;

const callers = perRun(() => new Map<ts.Node, ts.CallExpression[] | undefined>());

/** Follows a thrown instance to the clauses that can catch it. False if other code may be among them. */
export function followThrown(flow: RuleContext, statement: ts.ThrowStatement): boolean {
  const made = skipParentheses(statement.expression);
  const error = ts.isNewExpression(made) ? flow.evaluate(made) : undefined;
  if (!error || !isClassInstance(error.type) || !isOwnType(flow, error.type)) return false;

  const caught: ts.Identifier[] = [];
  const passedThrough: ts.Node[] = [];
  const places = new Set<ts.Node>([statement]);
  for (const place of places) {
    const clause = clauseAround(place);
    const owner = ts.findAncestor(place, (node) => ts.isFunctionLike(node) || ts.isClassLike(node));
    const calls = !clause && owner ? cached(callers(flow), owner, () => callsOf(flow, owner)) : undefined;
    if (places.size > MOST_PLACES || (!clause && !calls)) return false;
    if (owner && calls) passedThrough.push(owner);
    const variable = clause?.variableDeclaration;
    if (variable && !ts.isIdentifier(variable.name)) return false;
    for (const use of variable ? usesOf(flow, variable).filter((one) => !isRuledOut(flow, one, error.type)) : []) {
      if (ts.isThrowStatement(use.parent)) places.add(use.parent);
      else caught.push(use);
    }
    for (const call of calls ?? []) places.add(call);
  }
  if (!caught.every((use) => receive(flow, use, error))) return false;
  for (const owner of passedThrough)
    flow.escapes.whenCalledOutside(owner, (cause) => flow.escapes.escape(error, cause));
  return true;
}

function clauseAround(place: ts.Node): ts.CatchClause | undefined {
  const block = ts.findAncestor(place, (node) => {
    if (ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isSourceFile(node)) return "quit";
    const { parent } = node;
    return ts.isTryStatement(parent) && parent.tryBlock === node && parent.catchClause !== undefined;
  });
  return block && (block.parent as ts.TryStatement).catchClause;
}

/** Every call that may run a function, going by its name. Undefined if it is used in any other way. */
function callsOf(flow: RuleContext, owner: ts.Node): ts.CallExpression[] | undefined {
  if (!ts.isFunctionLike(owner) || isGenerator(owner)) return undefined;
  const holder = isFunctionExpression(owner) && isConst(owner.parent) ? owner.parent : owner;
  const { name } = holder;
  const isNamed = ts.isFunctionDeclaration(holder) || holder !== owner || isPlainMethod(flow, holder);
  if (!isNamed || !name || !ts.isIdentifier(name)) return undefined;
  const { index } = flow.project;
  const symbol = symbolAt(flow.checker, name);
  if (symbol?.declarations?.length !== 1) return undefined;
  const uses = ts.isMethodDeclaration(holder) ? index.identifiersNamed(name.text) : index.referencesTo(symbol);
  const calls: ts.CallExpression[] = [];
  for (const use of uses) {
    const { parent } = use;
    const callee = ts.isPropertyAccessExpression(parent) && parent.name === use ? parent : use;
    const isDeclared = ts.isFunctionLike(parent) || ts.isImportOrExportSpecifier(parent) || parent === holder;
    if (isDeclared && !ts.isArrowFunction(parent)) continue;
    const call = callee.parent;
    if (!ts.isCallExpression(call) || call.expression !== callee) return undefined;
    // A promise that is not awaited is rejected somewhere else.
    if (isAsync(owner) && !ts.isAwaitExpression(outermost(call).parent)) return undefined;
    calls.push(call);
  }
  return calls.length > 0 && index.quotedNames(name.text).length === 0 ? calls : undefined;
}

/** A method that neither a decorator, a library's base class nor the language calls by itself. */
function isPlainMethod(flow: RuleContext, node: ts.Node): boolean {
  if (!ts.isMethodDeclaration(node) || !ts.isClassLike(node.parent)) return false;
  const classes = lineageOf(flow.checker.getDeclaredTypeOfSymbol(classSymbol(flow.checker, node.parent))).map(
    canonical,
  );
  return (
    ![node, node.parent].some((one) => ts.getDecorators(one)) &&
    classes.every((one) => isOwnType(flow, one)) &&
    !/^(then|toJSON|toString|valueOf|next|error|complete|return|throw)$/.test(node.name.getText())
  );
}

/** The classes that a variable is known to be, or not to be, an instance of at one of its uses. */
function instanceTests(use: ts.Identifier, outcome: boolean): ts.Expression[] {
  const classesIn = (condition: ts.Expression, holds: boolean): ts.Expression[] => {
    const test = skipParentheses(condition);
    if (ts.isPrefixUnaryExpression(test) && test.operator === Kind.ExclamationToken)
      return classesIn(test.operand, !holds);
    if (isBinary(test, holds ? Kind.AmpersandAmpersandToken : Kind.BarBarToken))
      return [test.left, test.right].flatMap((side) => classesIn(side, holds));
    const isTest = isBinary(test, Kind.InstanceOfKeyword) && test.left.getText() === use.text;
    return isTest && holds === outcome ? [test.right] : [];
  };
  const found: ts.Expression[] = [];
  for (let node: ts.Node = use; node.parent && !ts.isCatchClause(node); node = node.parent)
    found.push(...testsBefore(node).flatMap(([test, holds]) => classesIn(test, holds)));
  return found;
}

function isRuledOut(flow: RuleContext, use: ts.Identifier, type: ts.Type): boolean {
  const isAmong = (test: ts.Expression): boolean =>
    lineageOf(type).some(({ symbol }) => symbol !== undefined && symbol === symbolAt(flow.checker, test));
  return !isWritten(use) && instanceTests(use, false).some(isAmong);
}

/** `error instanceof Failure` holds at this use of a caught error, so a constructor of the project made it. */
export function isCaughtInstance(flow: RuleContext, use: ts.Expression): boolean {
  const declaration = ts.isIdentifier(use) ? symbolAt(flow.checker, use)?.valueDeclaration : undefined;
  if (!ts.isIdentifier(use) || !declaration || !ts.isCatchClause(declaration.parent)) return false;
  const { symbol } = flow.typeAt(use);
  const isGeneric = argumentsOf(flow, flow.valueAt(use, PLAIN)).length > 0;
  return !isGeneric && instanceTests(use, true).some((test) => symbolAt(flow.checker, test) === symbol);
}

function receive(flow: RuleContext, use: ts.Identifier, error: Value): boolean {
  const { parent } = use;
  if (isWritten(use)) return false;
  if (isBinary(parent, Kind.InstanceOfKeyword) && parent.left === use) return true;
  if (isCaughtInstance(flow, use)) {
    const narrowed = flow.valueAt(use, PLAIN);
    if (flow.checker.isTypeAssignableTo(error.type, narrowed.type)) relate(flow, error, narrowed, use);
    return true;
  }
  const look = lookAt(flow, use);
  for (const name of look?.names ?? []) exposeMember(flow, error, name, use);
  return look !== undefined && !look.isDeep;
}
