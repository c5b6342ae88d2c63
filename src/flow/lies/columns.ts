// A column holds cases only while every value takes the way through its mapping, and no entity comes without its type.
import { ts } from "../../model/compiler.ts";
import { keyOf } from "../../model/syntax.ts";
import { isUntyped, presentMembers, symbolAt } from "../../model/types.ts";
import type { Leaf } from "../graph/graph.ts";
import { namesWith, versionOf } from "../libraries/facts.ts";
import { FILLING_OPTIONS, isTestedType, isTestedVersion } from "../libraries/typeorm.ts";
import type { RuleContext } from "../rules/context.ts";
import { perRun } from "../types/context.ts";
import { keyUseOf, textsOf, valueOf } from "./column-keys.ts";

export interface Column {
  leaf: Leaf;
  member: ts.PropertyDeclaration;
  /** The call of the decorator, and the library's declaration of that. */
  call: ts.CallExpression;
  callee: ts.Node;
}

/** A row of the project's into which a call copies what the database has filled in. */
interface Refill {
  node: ts.Expression;
  entity: ts.Type | undefined;
  row: ts.Type;
  isMapped: boolean;
}

const untypedUses = perRun((flow): ts.Node[] => {
  const isUse = (name: ts.Identifier): boolean =>
    ts.isBindingElement(name.parent) ||
    (symbolAt(flow.checker, name)?.declarations ?? []).some((one) => flow.facts.has(one, "showsEntities"));
  return namesWith("showsEntities")
    .flatMap((name) => flow.project.index.identifiersNamed(name))
    .filter(isUse);
});
const bypass = perRun((flow): ts.Node | undefined => flow.facts.usesOf("skipsMappings")[0]);
const returnsAny = perRun((flow): boolean => flow.facts.usesOf("returnsColumns").length > 0);
const refills = perRun((): Refill[] => []);

const columns = perRun((): Column[] => []);

export function noteColumn(flow: RuleContext, column: Column): void {
  columns(flow).push(column);
}

/** How entities are used is known only once every call has been walked. */
export function settleColumns(flow: RuleContext): void {
  for (const column of columns(flow)) {
    const [untyped] = untypedUses(flow);
    if (untyped) flow.graph.force(column.leaf, { id: "unknown-code", node: untyped });
    if (!isTested(flow, column)) flow.graph.force(column.leaf, { id: "untested-column", node: column.call });
    const name = optionOf(column, "name");
    const node =
      bypass(flow) ?? keyUseOf(flow, column.member, name ? textsOf(flow, name) : []) ?? refillOf(flow, column);
    if (node) flow.graph.force(column.leaf, { id: "unmapped-column", node });
  }
}

function optionOf({ call }: Column, key: string): ts.Expression | undefined {
  const option = call.arguments.find(ts.isObjectLiteralExpression)?.properties.find(({ name }) => keyOf(name) === key);
  return option && valueOf(option);
}

function isTested(flow: RuleContext, column: Column): boolean {
  const version = versionOf(column.callee);
  if (!isTestedVersion(version)) return false;
  const given = column.call.arguments.find((one) => !ts.isObjectLiteralExpression(one)) ?? optionOf(column, "type");
  const isNumeric = typeof column.leaf.adt.cases[0]!.value === "number";
  if (!given || flow.typeAt(given).symbol?.name === (isNumeric ? "NumberConstructor" : "StringConstructor"))
    return true;
  return textsOf(flow, given)?.every((type) => isTestedType(type, isNumeric, version)) ?? false;
}

/** The row would get a plain value where it holds a case, or a case in a field that its type does not show. */
function refillOf(flow: RuleContext, column: Column): ts.Node | undefined {
  if (!returnsAny(flow) && !FILLING_OPTIONS.some((key) => optionOf(column, key))) return undefined;
  const name = keyOf(column.member.name) ?? "";
  return refills(flow).find(({ entity, row, isMapped }) => {
    const isOther = entity?.isClass() && !entity.getProperty(name);
    return !isOther && (!isMapped || (entity && !presentMembers(row).every((one) => one.getProperty(name))));
  })?.node;
}

/** Nobody can look at a row that is written out in the call. */
export function noteRefill(
  flow: RuleContext,
  node: ts.Expression,
  entity: ts.Type | undefined,
  isMapped: boolean,
): void {
  if (ts.isObjectLiteralExpression(node)) return;
  if (ts.isArrayLiteralExpression(node)) {
    for (const item of node.elements) noteRefill(flow, item, entity, isMapped);
    return;
  }
  const type = flow.typeAt(node);
  const row = type.getNumberIndexType() ?? type;
  refills(flow).push({ node, entity: entity ?? (row.isClass() ? row : undefined), row, isMapped });
}

/** A repository that is found by a name, or is typed for any entity, may yield those of every class. */
export function noteLoaded(flow: RuleContext, call: ts.Expression): void {
  const { checker } = flow;
  const isLoose = (type: ts.Type): boolean =>
    presentMembers(type).some((one) =>
      checker.isArrayLikeType(one) && !isUntyped(one)
        ? isLoose(one.getNumberIndexType()!)
        : isUntyped(one) || one.getStringIndexType() !== undefined,
    );
  const result = flow.typeAt(call);
  if (isLoose(checker.getAwaitedType(result) ?? result)) untypedUses(flow).push(call);
}
