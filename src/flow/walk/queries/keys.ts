// What the key of a query may be, as far as the text tells.
import { ts } from "../../../model/compiler.ts";
import {
  bodyOf,
  findAll,
  isAsync,
  isBinary,
  isConst,
  isGenerator,
  isNullish,
  isWritten,
  keyOf,
  literalValue,
  returnedBy,
  skipAssertions,
} from "../../../model/syntax.ts";
import { symbolAt } from "../../../model/types.ts";
import type { RuleContext } from "../../rules/context.ts";
import { usesOf } from "../../rules/freshness.ts";
import { isFinal } from "../../rules/overrides.ts";
import { isChangedInside } from "./changes.ts";

/** An expression, and the calls that led into the functions around it. */
export interface Term {
  node: ts.Expression;
  calls: ReadonlyMap<ts.Node, Term>;
}

/** All that an expression may be. A term that is no literal may be anything. */
type Choices = (Term | "missing" | "unknown")[];

/** `text` is the JSON of an item, or what that starts with. */
interface Item {
  text: string;
  isWhole: boolean;
}

/** For each position, the items that may be there. An open key may go on. */
export interface QueryKey {
  items: Item[][];
  isOpen: boolean;
}

const DEEPEST = 8;
const MOST_CHOICES = 8;
const ANY_ITEM: Item = { text: "", isWhole: false };
const ANY_KEY: QueryKey = { items: [], isOpen: true };

/** The keys that a term may be, or that its member `name` may. */
export function keysOf(flow: RuleContext, term: Term, name?: string): QueryKey[] {
  const whole = choicesOf(flow, term, 0);
  return (name ? membersOf(flow, whole, name, 0) : whole).flatMap((choice) => {
    if (choice === "missing") return [];
    if (choice === "unknown" || !ts.isArrayLiteralExpression(choice.node)) return ANY_KEY;
    const { elements } = choice.node;
    const spread = elements.findIndex(ts.isSpreadElement);
    const listed = spread < 0 ? elements : elements.slice(0, spread);
    const items = listed.map((node) => choicesOf(flow, { ...choice, node }, 0).map(itemOf));
    return { items, isOpen: spread >= 0 };
  });
}

export function mayBeEqual(a: QueryKey, b: QueryKey): boolean {
  const isShorter = (one: QueryKey, other: QueryKey): boolean => !one.isOpen && one.items.length < other.items.length;
  const fits = (one: Item, other: Item): boolean =>
    one.isWhole ? other.isWhole && one.text === other.text : other.text.startsWith(one.text);
  const meet = (items: Item[], others: Item[] = [ANY_ITEM]): boolean =>
    items.some((one) => others.some((other) => fits(one, other) || fits(other, one)));
  return !isShorter(a, b) && !isShorter(b, a) && a.items.every((items, index) => meet(items, b.items[index]));
}

/** Whether a key is written out in full. */
export function isConstant({ items, isOpen }: QueryKey): boolean {
  return !isOpen && items.every((choices) => choices.every(({ isWhole }) => isWhole));
}

function itemOf(choice: Choices[number]): Item {
  if (choice === "unknown") return ANY_ITEM;
  if (choice === "missing") return { text: "null", isWhole: true };
  const { node } = choice;
  const value = literalValue(node);
  if (value !== undefined) return { text: JSON.stringify(value), isWhole: true };
  if (ts.isTemplateExpression(node)) return { text: JSON.stringify(node.head.text).slice(0, -1), isWhole: false };
  return ts.isObjectLiteralExpression(node) ? { text: "{", isWhole: false } : ANY_ITEM;
}

function choicesOf(flow: RuleContext, term: Term, depth: number): Choices {
  const choices = depth > DEEPEST ? undefined : follow(flow, term, depth + 1);
  return choices && choices.length <= MOST_CHOICES ? choices : ["unknown"];
}

function follow(flow: RuleContext, term: Term, depth: number): Choices | undefined {
  const node = skipAssertions(term.node);
  const inner = (one: ts.Expression): Choices => choicesOf(flow, { ...term, node: one }, depth);
  if (isNullish(node)) return ["missing"];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(inner);
  if (isBinary(node, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken))
    return [node.left, node.right].flatMap(inner);
  if (ts.isPropertyAccessExpression(node)) return membersOf(flow, inner(node.expression), node.name.text, depth);
  if (ts.isIdentifier(node)) {
    const declaration = symbolAt(flow.checker, node)?.valueDeclaration;
    return declaration && heldBy(flow, declaration, term, depth);
  }
  if (!ts.isCallExpression(node)) return [{ ...term, node }];
  // A callee is known by its value: a type says nothing of which function runs.
  const callee = flow.checker.getResolvedSignature(node)?.declaration;
  if (!callee || !bodyOf(callee) || isAsync(callee) || isGenerator(callee) || !isFinal(flow, callee)) return undefined;
  const calls = new Map(term.calls).set(callee, { ...term, node });
  const returned = returnedBy(callee).flatMap((one) => choicesOf(flow, { node: one, calls }, depth));
  return mayReturnNothing(callee) ? [...returned, "missing"] : returned;
}

function mayReturnNothing(callee: ts.Node): boolean {
  const isBare = ({ expression, parent }: ts.ReturnStatement): boolean =>
    !expression && ts.findAncestor(parent, ts.isFunctionLike) === callee;
  return (callee.flags & ts.NodeFlags.HasImplicitReturn) !== 0 || findAll(callee, ts.isReturnStatement).some(isBare);
}

function heldBy(flow: RuleContext, declaration: ts.Node, term: Term, depth: number): Choices | undefined {
  if (isChangedInside(flow, declaration)) return undefined;
  if (isConst(declaration))
    return declaration.initializer && choicesOf(flow, { ...term, node: declaration.initializer }, depth);
  if (!ts.isParameter(declaration) && !ts.isBindingElement(declaration)) return undefined;
  if (declaration.dotDotDotToken || (ts.isIdentifier(declaration.name) && usesOf(flow, declaration).some(isWritten)))
    return undefined;
  const given = ts.isParameter(declaration)
    ? argumentFor(flow, declaration, term, depth)
    : partFor(flow, declaration, term, depth);
  const { initializer } = declaration;
  return given && initializer ? [...given, ...choicesOf(flow, { ...term, node: initializer }, depth)] : given;
}

function argumentFor(flow: RuleContext, one: ts.ParameterDeclaration, term: Term, depth: number): Choices | undefined {
  const call = term.calls.get(one.parent);
  if (!call || !ts.isCallExpression(call.node) || call.node.arguments.some(ts.isSpreadElement)) return undefined;
  const parameters = one.parent.parameters.filter(({ name }) => keyOf(name) !== "this");
  const node = call.node.arguments[parameters.indexOf(one)];
  return node ? choicesOf(flow, { ...call, node }, depth) : ["missing"];
}

function partFor(flow: RuleContext, element: ts.BindingElement, term: Term, depth: number): Choices | undefined {
  const name = keyOf(element.propertyName ?? element.name);
  const whole = ts.isObjectBindingPattern(element.parent) && heldBy(flow, element.parent.parent, term, depth);
  return whole && name !== undefined ? membersOf(flow, whole, name, depth) : undefined;
}

function membersOf(flow: RuleContext, owners: Choices, name: string, depth: number): Choices {
  return owners.flatMap((owner): Choices => {
    if (typeof owner === "string") return [owner];
    if (!ts.isObjectLiteralExpression(owner.node)) return ["unknown"];
    const property = owner.node.properties.findLast((one) => (keyOf(one.name) ?? name) === name);
    if (!property) return ["missing"];
    if (keyOf(property.name) === undefined) return ["unknown"];
    if (ts.isPropertyAssignment(property)) return choicesOf(flow, { ...owner, node: property.initializer }, depth);
    const symbol = flow.checker.getShorthandAssignmentValueSymbol(property);
    return (symbol?.valueDeclaration && heldBy(flow, symbol.valueDeclaration, owner, depth + 1)) ?? ["unknown"];
  });
}
