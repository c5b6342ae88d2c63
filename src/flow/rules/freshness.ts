import { ts } from "../../model/compiler.ts";
import { cached, isDefined } from "../../model/maps.ts";
import {
  type Call,
  accessedKey,
  bodyOf,
  contains,
  dottedName,
  findAll,
  isAccess,
  isAssignment,
  isBinary,
  isConst,
  isFunctionExpression,
  isNullish,
  isTested,
  isWritten,
  keyOf,
  literalValue,
  outermost,
  returnedBy,
  skipAssertions,
} from "../../model/syntax.ts";
import { isPrimitive, isUntyped, presentMembers, symbolAt } from "../../model/types.ts";
import { isLanguageLibrary } from "../libraries/facts.ts";
import { standardName } from "../libraries/standard-names.ts";
import { type TypeContext, perRun } from "../types/context.ts";
import type { RuleContext } from "./context.ts";
import { inspectionOf } from "./inspection.ts";
import { isFinal } from "./overrides.ts";
import { isReader } from "./readers.ts";

const { SyntaxKind: Kind } = ts;

/** Whether an expression is outside data that nothing else holds, so that a revived copy can take its place. */
export function isFresh(flow: RuleContext, expression: ts.Expression): boolean {
  const node = skipAssertions(expression);
  if (ts.isAwaitExpression(node)) return isFresh(flow, node.expression);
  if (ts.isConditionalExpression(node)) return areFresh(flow, [node.whenTrue, node.whenFalse]);
  if (isBinary(node, Kind.QuestionQuestionToken, Kind.BarBarToken)) return areFresh(flow, [node.left, node.right]);
  if (ts.isCallExpression(node)) return returnsFresh(flow, node);
  if (ts.isObjectLiteralExpression(node)) return wrapsFresh(flow, node);
  if (isAccess(node))
    return (
      isMessageData(flow, node) ||
      (isUntyped(flow.typeAt(node)) && flow.vouched.isFreshAt(node)) ||
      (!ts.isIdentifier(skipAssertions(node.expression)) && isFresh(flow, node.expression)) ||
      isFreshVariable(flow, node.expression, node)
    );
  return isFreshVariable(flow, node, node);
}

function areFresh(flow: RuleContext, nodes: readonly ts.Expression[]): boolean {
  const isEmpty = (node: ts.Expression): boolean =>
    isNullish(node) || literalValue(node) !== undefined || /^(\[\s*\]|\{\s*\})$/.test(node.getText());
  const real = nodes.filter((node) => !isEmpty(skipAssertions(node)));
  return real.length > 0 && real.every((node) => isFresh(flow, node));
}

/** `{ data: await response.json(), status }` */
function wrapsFresh(flow: RuleContext, { properties }: ts.ObjectLiteralExpression): boolean {
  const values = properties.map((one) =>
    ts.isPropertyAssignment(one) ? one.initializer : ts.isShorthandPropertyAssignment(one) ? one.name : undefined,
  );
  if (!values.every(isDefined)) return false;
  return areFresh(
    flow,
    values.filter((value) => !presentMembers(flow.checker.getTypeAtLocation(value)).every(isPrimitive)),
  );
}

const freshFunctions = perRun(() => new Map<ts.Node, boolean>());
const weighed = perRun(() => new Set<ts.Node>());

function returnsFresh(flow: RuleContext, node: ts.CallExpression): boolean {
  if (flow.vouched.calls("sources", node)) return true;
  if (flow.project.supportCallee(node)?.startsWith("revive")) return isFresh(flow, node.arguments[0]!);
  const written = flow.checker.getResolvedSignature(node)?.declaration;
  const declaration =
    (written && !bodyOf(written) && flow.project.isOwn(written) && methodOfConstant(flow, node)) || written;
  if (declaration && flow.project.isOwn(declaration)) {
    // A function that tries again returns what its other ways out do.
    if (weighed(flow).has(declaration) && ts.findAncestor(node, ts.isFunctionLike) === declaration) return true;
    return cached(freshFunctions(flow), declaration, () => {
      freshFunctions(flow).set(declaration, false);
      weighed(flow).add(declaration);
      const isSo =
        bodyOf(declaration) !== undefined && areFresh(flow, returnedBy(declaration)) && isFinal(flow, declaration);
      weighed(flow).delete(declaration);
      return isSo;
    });
  }
  const [callback] = node.arguments;
  const isMapping = /^\.(then|map)$/.test(standardName(declaration));
  if (isMapping && node.arguments.length === 1 && callback && isFunctionExpression(callback))
    return areFresh(flow, returnedBy(callback));
  const receiver = isAccess(node.expression) ? node.expression.expression : undefined;
  if (receiver && callback && isFunctionExpression(callback) && standardName(declaration) === ".catch")
    return areFresh(flow, [receiver, ...returnedBy(callback)]);
  if (receiver && standardName(declaration) === ".finally") return isFresh(flow, receiver);
  // A reviver of `JSON.parse` may make instances, or keep what it is shown.
  const hasReviver = declaration !== undefined && isLanguageLibrary(declaration) && node.arguments.length > 1;
  return flow.facts.has(declaration, "fresh") && !hasReviver;
}

/** `const client: Client = { get: … }` says which function is behind its type. */
function methodOfConstant(
  { checker }: RuleContext,
  { expression }: ts.CallExpression,
): ts.SignatureDeclaration | undefined {
  if (!ts.isPropertyAccessExpression(expression) || !ts.isIdentifier(expression.expression)) return undefined;
  const holder = symbolAt(checker, expression.expression)?.valueDeclaration;
  const literal = holder && isConst(holder) ? holder.initializer : undefined;
  if (!literal || !ts.isObjectLiteralExpression(literal)) return undefined;
  const { text } = expression.name;
  const member = literal.properties.findLast(({ name }) => (keyOf(name) ?? text) === text);
  const value = member && ts.isPropertyAssignment(member) ? member.initializer : member;
  return value && (isFunctionExpression(value) || ts.isMethodDeclaration(value)) ? value : undefined;
}

/** `load<T>()`: a function whose fresh result has whatever type its caller names. */
export function isLoader(flow: RuleContext, node: Call, declaration: ts.Node | undefined): boolean {
  if (!ts.isCallExpression(node) || !declaration || !ts.isFunctionLike(declaration) || isLanguageLibrary(declaration))
    return false;
  if (!flow.project.isOwn(declaration)) {
    return (
      flow.vouched.calls("sources", node) || (node.typeArguments !== undefined && flow.facts.has(declaration, "fresh"))
    );
  }
  if (!declaration.typeParameters) return false;
  const names = new Set(declaration.typeParameters.map(({ name }) => name.text));
  const mentions = (part: ts.Node): boolean => findAll(part, ts.isIdentifier).some(({ text }) => names.has(text));
  // A `T` that is only serialised, as by a clone, cannot come back.
  const isSent = (index: number): boolean => {
    const inspection = inspectionOf(flow, declaration, index);
    return inspection !== undefined && inspection.names.size === 0 && !inspection.seesPrototype;
  };
  return (
    declaration.parameters.every((parameter, index) => !mentions(parameter) || isSent(index)) &&
    returnsFresh(flow, node)
  );
}

/** The `data` of a message is a clone that was made for this event. All listeners of the event get the same one. */
function isMessageData(flow: RuleContext, node: ts.AccessExpression): boolean {
  const declaration = messageParameter(flow, node);
  if (!declaration) return false;
  const listeners = messageListeners(flow);
  // A target has one `onmessage`.
  const isHandler = ({ parent }: ts.Node): boolean =>
    isAssignment(parent) && dottedName(parent.left).endsWith("onmessage");
  if (listeners.length > 1 && !listeners.every(isHandler)) return false;
  const uses = usesOf(flow, declaration).map((use) => use.parent);
  const reads = uses.filter((use) => isAccess(use) && accessedKey(use) === "data");
  // Each read is revived on its own, so at most one of them may be kept.
  return (
    uses.every(isAccess) && reads.filter((read) => !isGlance(flow, read)).length <= 1 && !isRepeated(node, declaration)
  );
}

const messageListeners = perRun((flow: TypeContext) => [
  ...new Set(flow.project.index.identifiersNamed("data").flatMap(({ parent }) => listenerAround(flow, parent) ?? [])),
]);

function listenerAround(flow: TypeContext, read: ts.Node): ts.Node | undefined {
  const owner = ts.isPropertyAccessExpression(read)
    ? read.expression
    : ts.isBindingElement(read)
      ? read.parent
      : undefined;
  const mayListen = owner !== undefined && /MessageEvent|onmessage|["']message["']/.test(read.getSourceFile().text);
  return mayListen && isMessage(flow, owner) ? ts.findAncestor(read, ts.isFunctionLike) : undefined;
}

function messageParameter(flow: RuleContext, node: ts.AccessExpression): ts.ParameterDeclaration | undefined {
  if (accessedKey(node) !== "data" || !ts.isIdentifier(node.expression) || !isMessage(flow, node.expression))
    return undefined;
  const declaration = flow.checker.getSymbolAtLocation(node.expression)?.valueDeclaration;
  return declaration && ts.isParameter(declaration) ? declaration : undefined;
}

function isMessage(flow: TypeContext, node: ts.Node): boolean {
  return flow.facts.has(flow.typeAt(node).symbol?.declarations?.[0], "message");
}

/** A variable that only ever holds fresh data may hand it over once, after it has been looked at. */
function isFreshVariable(flow: RuleContext, reference: ts.Expression, read: ts.Node): boolean {
  const name = skipAssertions(reference);
  const declaration = ts.isIdentifier(name) ? symbolAt(flow.checker, name)?.valueDeclaration : undefined;
  if (!declaration || !(ts.isVariableDeclaration(declaration) || ts.isParameter(declaration))) return false;
  if (!ts.isIdentifier(declaration.name)) return false;
  if (!isUntyped(flow.checker.getTypeAtLocation(declaration)) && !isGenericallyTyped(declaration)) return false;
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export || isRepeated(read, declaration)) return false;
  const isOtherPart = (use: ts.Node): boolean =>
    isAccess(read) &&
    isAccess(use.parent) &&
    accessedKey(use.parent) !== undefined &&
    accessedKey(read) !== undefined &&
    accessedKey(use.parent) !== accessedKey(read);
  const uses = usesOf(flow, declaration);
  const isHarmless = (use: ts.Identifier): boolean =>
    use === name ||
    (isWritten(use)
      ? use.pos < name.pos
      : isOtherPart(use) || (use.pos < name.pos ? isGlance(flow, use) : isInFailure(use)));
  const sources = [firstValueOf(flow, declaration), uses.filter(isWritten).map((use) => assignedAt(use, name))].flat();
  return uses.every(isHarmless) && sources.every(isDefined) && areFresh(flow, sources);
}

/** What a variable starts with, or undefined if that is not known. The callback of `then` gets what its promise yields. */
function firstValueOf(
  flow: RuleContext,
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration,
): ts.Expression[] | undefined {
  const { initializer, parent } = declaration;
  if (ts.isVariableDeclaration(declaration))
    return ts.isVariableStatement(parent.parent) ? (initializer ? [initializer] : []) : undefined;
  const call = parent.parent;
  if (!ts.isArrowFunction(parent) || initializer || declaration.dotDotDotToken || !ts.isCallExpression(call))
    return undefined;
  const isThen = standardName(flow.checker.getResolvedSignature(call)?.declaration) === ".then";
  return isThen && call.arguments[0] === parent && isAccess(call.expression) ? [call.expression.expression] : undefined;
}

/** The value of `use = value;`, if that comes before a read in the same function and is not made of the variable. */
function assignedAt(use: ts.Identifier, read: ts.Node): ts.Expression | undefined {
  const { parent } = use;
  const isPlain = isBinary(parent, Kind.EqualsToken) && ts.isExpressionStatement(parent.parent);
  const isBeside = ts.findAncestor(use, ts.isFunctionLike) === ts.findAncestor(read, ts.isFunctionLike);
  return isPlain && isBeside && parent.end <= read.pos ? parent.right : undefined;
}

/** `const body = (await response.json()) as Reply<T>`: only the caller knows what there is to revive. */
function isGenericallyTyped({ type, initializer, parent }: ts.VariableDeclaration | ts.ParameterDeclaration): boolean {
  const written = type ?? (initializer && findAll(initializer, ts.isTypeReferenceNode)[0]);
  const parameters = ts.findAncestor(parent, ts.isFunctionLike)?.typeParameters ?? [];
  return (
    written !== undefined &&
    findAll(written, ts.isIdentifier).some(({ text }) => parameters.some(({ name }) => name.text === text))
  );
}

function isInFailure(use: ts.Node): boolean {
  return ts.findAncestor(use, ts.isThrowStatement) !== undefined;
}

export function usesOf(
  flow: RuleContext,
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
): ts.Identifier[] {
  const { name } = declaration;
  const symbol = flow.checker.getSymbolAtLocation(name);
  const scope = ts.findAncestor(declaration.parent, (node) => ts.isFunctionLike(node) || ts.isSourceFile(node))!;
  const isUse = (use: ts.Identifier): boolean =>
    (ts.isShorthandPropertyAssignment(use.parent)
      ? flow.checker.getShorthandAssignmentValueSymbol(use.parent)
      : flow.checker.getSymbolAtLocation(use)) === symbol;
  return flow.project.index.identifiersIn(scope, name.getText()).filter((use) => use !== name && isUse(use));
}

function isRepeated(use: ts.Node, declaration: ts.Node): boolean {
  const repeater = ts.findAncestor(
    use,
    (node) => ts.isFunctionLike(node) || (ts.isIterationStatement(node, false) && contains(node.statement, use)),
  );
  return repeater !== undefined && !contains(repeater, declaration);
}

/** A use that neither keeps nor changes the value. */
function isGlance(flow: RuleContext, use: ts.Node): boolean {
  const node = outermost(use);
  const { parent } = node;
  if (ts.isAssertionExpression(parent) || ts.isNonNullExpression(parent)) return isGlance(flow, parent);
  if (isAccess(parent) && parent.expression === node)
    return (
      !isWritten(parent) &&
      (presentMembers(flow.checker.getTypeAtLocation(parent)).every(isPrimitive) || isGlance(flow, parent))
    );
  if (ts.isTypeOfExpression(parent) || ts.isTemplateSpan(parent) || isTested(node)) return true;
  if (ts.isBinaryExpression(parent))
    return (flow.checker.getTypeAtLocation(parent).flags & ts.TypeFlags.BooleanLike) !== 0;
  if (!ts.isCallExpression(parent) || parent.expression === node) return false;
  const signature = flow.checker.getResolvedSignature(parent);
  const isGuard = signature !== undefined && flow.checker.getTypePredicateOfSignature(signature) !== undefined;
  return (
    isGuard ||
    standardName(signature?.declaration) === "JSON.stringify" ||
    isReader(flow, parent, signature?.declaration)
  );
}
