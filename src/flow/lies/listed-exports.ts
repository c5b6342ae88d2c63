// A module or a namespace whose exports are listed would also show the ones that a run adds.
import { exportsOf } from "../../discover/exports.ts";
import { symbolsOf } from "../../discover/obstacles.ts";
import { partialMockOf } from "../../discover/partial-mocks.ts";
import type { Adt } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { append } from "../../model/maps.ts";
import { keep } from "../../model/reasons.ts";
import { bodyOf, isBinary, literalValue, outermost } from "../../model/syntax.ts";
import { isDeclaredAs, isObjectType, isUntyped, presentMembers } from "../../model/types.ts";
import { standardName } from "../libraries/standard-names.ts";
import type { RuleContext } from "../rules/context.ts";
import { canonical } from "../types/hidden.ts";

/** Goes by type, so it finds the object under any name, behind an interface, and as the result of an `import()`. */
export function keepListedExports(flow: RuleContext, adts: readonly Adt[]): void {
  const owners = new Map(adts.flatMap((adt) => symbolsOf(adt).map((symbol) => [symbol, adt] as const)));
  const behind = new Map<ts.Type, Adt[]>();
  for (const module of modulesInUse(flow)) {
    const exported = new Set(exportsOf(flow.project, module.symbol).flatMap((symbol) => owners.get(symbol) ?? []));
    for (const type of exported.size > 0 ? flow.hidden.passedFor([module]) : [])
      for (const adt of exported) append(behind, type, adt);
  }
  for (const [node, { type }] of behind.size > 0 ? flow.values : []) {
    for (const one of presentMembers(type).map(canonical)) {
      if (!behind.has(one) || !isListed(flow, node) || ts.findAncestor(node, isPartialMock)) continue;
      for (const adt of behind.get(one)!) keep(adt, "used-as-object", node);
      behind.delete(one);
    }
  }
}

/** Those whose object is a value somewhere, and not just the way to a member. */
function modulesInUse(flow: RuleContext): Set<ts.Type> {
  const modules = new Set<ts.Type>();
  for (const [node, { type }] of flow.values) {
    const isImport = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
    if (!isImport && ts.isPropertyAccessExpression(node.parent)) continue;
    for (const one of presentMembers((isImport && flow.checker.getAwaitedType(type)) || type))
      if (isOwnModule(flow, one)) modules.add(one);
  }
  return modules;
}

function isOwnModule({ project }: RuleContext, type: ts.Type): boolean {
  const { ValueModule, Enum, Class, Function } = ts.SymbolFlags;
  return (
    isDeclaredAs(type, ValueModule) &&
    !isDeclaredAs(type, Enum | Class | Function) &&
    (type.symbol.declarations?.some((one) => project.isOwn(one)) ?? false)
  );
}

/** A mock that spreads the real module is to pass on the new exports too. */
function isPartialMock(node: ts.Node): boolean {
  return ts.isCallExpression(node) && partialMockOf(node) !== undefined;
}

function isListed(flow: RuleContext, expression: ts.Node): boolean {
  const node = outermost(expression) as ts.Expression;
  const { parent } = node;
  if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name))
    return parent.name.elements.some((element) => element.dotDotDotToken);
  if (ts.isPropertyAccessExpression(parent)) return false;
  if (ts.isElementAccessExpression(parent)) return true;
  if (isBinary(parent, ts.SyntaxKind.InKeyword)) return literalValue(parent.left) === undefined;
  if (ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent) || ts.isForInStatement(parent)) return true;
  const expected = flow.checker.getContextualType(node);
  return (expected !== undefined && presentMembers(expected).some(isOpen)) || isShownToGeneric(flow, node);
}

/** A type that names no members is only good for listing them. */
function isOpen(type: ts.Type): boolean {
  if (isUntyped(type) || type.flags & ts.TypeFlags.NonPrimitive || type.getStringIndexType()) return true;
  return isObjectType(type) && !isDeclaredAs(type, ts.SymbolFlags.ValueModule) && type.getProperties().length === 0;
}

/** A type parameter looks like the module's own type from outside, and a library may list whatever it gets. */
function isShownToGeneric({ checker, facts }: RuleContext, node: ts.Node): boolean {
  const isPart = ({ parent }: ts.Node): boolean =>
    ts.isObjectLiteralElement(parent) || ts.isObjectLiteralExpression(parent) || ts.isArrayLiteralExpression(parent);
  const call = ts.findAncestor(node, (one) => !isPart(one))!.parent;
  if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return false;
  const callee = checker.getResolvedSignature(call)?.declaration;
  if (!callee || bodyOf(callee)) return callee?.typeParameters !== undefined;
  if (standardName(callee).startsWith("Object.")) return true;
  return !facts.carries(callee) && !facts.has(callee, "spies") && !facts.has(callee, "retypes");
}
