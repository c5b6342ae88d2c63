// The project's own aliases that keep the structure of their argument, such as `DeepReadonly<T>` and `Nullable<T>`.
import { ts } from "../../model/compiler.ts";
import { cached, isDefined, isNewPair } from "../../model/maps.ts";
import { contains, findAll, isNullishTypeNode, skipTypeParentheses } from "../../model/syntax.ts";
import { isNamedType, symbolAt } from "../../model/types.ts";
import { type Leaf, isEnumeration } from "../graph/graph.ts";
import { type Shape, type Value, fingerprint, someInside } from "../graph/shape.ts";
import { isStandardType } from "../libraries/standard-names.ts";
import { mixed, valueOfType } from "./annotations.ts";
import { TypeContext, perRun } from "./context.ts";
import { argumentsOf } from "./elements.ts";
import { entryOf, isOwnType, memberOf, objectMembers } from "./members.ts";

const CONTAINERS = new Map([
  ["Array", "list"],
  ["ReadonlyArray", "list"],
  ["Set", "set"],
  ["ReadonlySet", "set"],
  ["Map", "map"],
  ["ReadonlyMap", "map"],
  ["Promise", "promise"],
]);

/** For each such alias, those that it applies to fields and that would take a case apart. */
const examined = perRun(() => new Map<ts.Node, Set<ts.TypeAliasDeclaration> | undefined>());
const sites = perRun(() => new Map<ts.Node, Leaf[]>());

/** The fields of the result have the declarations, and so the slots, of the argument's. Undefined for any other alias. */
export function ofDeepType(
  flow: TypeContext,
  node: ts.NodeWithTypeArguments,
  alias: ts.TypeAliasDeclaration,
): Shape | undefined {
  const [argument, other] = node.typeArguments ?? [];
  const mappers = argument && !other ? cached(examined(flow), alias, () => mappersOf(flow, alias)) : undefined;
  if (!argument || !mappers) return undefined;
  const value = valueOfType(flow, argument);
  const guard = (given: Value): void => flow.agenda.later(() => guardCases(flow, given, mappers, node));
  if (mappers.size > 0) {
    guard(value);
    someInside(value.shape, (inner) => (flow.generics.watch(inner, node, guard), false));
  }
  return mixed(flow, [value.shape], node);
}

/** An enumeration's case is let through by an edit of the aliases. A variant has fields that they are meant to change. */
function guardCases(flow: TypeContext, value: Value, mappers: Set<ts.TypeAliasDeclaration>, node: ts.Node): void {
  const { leaves, isWhole } = leavesInside(flow, value, node);
  if (!isWhole) flow.escapes.escape(value, { id: "too-complex", node });
  for (const leaf of leaves.filter((one) => !isEnumeration(one))) flow.graph.force(leaf, { id: "type-operator", node });
  for (const alias of mappers)
    if (!letsCasesThrough(flow, alias))
      cached(sites(flow), alias, () => flow.sites.addGrowing({ kind: "deep-type", node: alias, leaves: [] })).push(
        ...leaves.filter(isEnumeration),
      );
}

const MOST_TYPES = 2_000;

function leavesInside(flow: TypeContext, start: Value, node: ts.Node): { leaves: Leaf[]; isWhole: boolean } {
  const leaves: Leaf[] = [];
  const seen = new Map<ts.Type, Set<string>>();
  const pending = [start];
  for (const { type: whole, shape } of pending) {
    if (shape.leaf) leaves.push(shape.leaf);
    for (const type of objectMembers(flow, whole)) {
      if (!isNewPair(seen, type, fingerprint(shape))) continue;
      if (seen.size > MOST_TYPES || !flow.budgets.layouts.spend()) return { leaves, isWhole: false };
      const owner = { type, shape: { bindings: shape.bindings } };
      const isData = ({ flags, declarations = [] }: ts.Symbol): boolean =>
        !(flags & ts.SymbolFlags.Method) && declarations.every((one) => flow.project.isOwn(one));
      pending.push(
        ...argumentsOf(flow, owner).map(({ value }) => value),
        ...type
          .getProperties()
          .filter(isData)
          .map((symbol) => memberOf(flow, owner, symbol, node)),
        ...(isNamedType(type) && !isOwnType(flow, type) ? [] : [entryOf(flow, owner, node)].filter(isDefined)),
      );
    }
  }
  return { leaves, isWhole: true };
}

function letsCasesThrough({ checker, project }: TypeContext, { type }: ts.TypeAliasDeclaration): boolean {
  const limit = ts.isConditionalTypeNode(type) ? checker.getTypeFromTypeNode(type.extendsType).symbol : undefined;
  return (
    limit?.name === "Case" && project.supportFiles.some((file) => file === limit.valueDeclaration?.getSourceFile())
  );
}

function mappersOf(flow: TypeContext, root: ts.TypeAliasDeclaration): Set<ts.TypeAliasDeclaration> | undefined {
  const applied = new Set<ts.TypeAliasDeclaration>();
  const aliasAt = (node: ts.TypeReferenceNode): ts.TypeAliasDeclaration | undefined =>
    symbolAt(flow.checker, node.typeName)?.declarations?.find(ts.isTypeAliasDeclaration);

  function keepsParameter(alias: ts.TypeAliasDeclaration): boolean {
    const [only, other] = alias.typeParameters ?? [];
    return only !== undefined && !other && flow.project.isOwn(alias) && keeps(alias.type, only.name.text);
  }
  /** Whether a type has the structure of the one that is spelt `subject`. `inferred` names what that contains. */
  function keeps(written: ts.TypeNode, subject: string, inferred?: Container): boolean {
    const node = skipTypeParentheses(written);
    if (node.getText() === subject) return true;
    if (ts.isUnionTypeNode(node))
      return node.types.every((part) => isNullishTypeNode(part) || keeps(part, subject, inferred));
    if (ts.isConditionalTypeNode(node)) {
      const pattern = containerOf(flow, node.extendsType);
      const isCheckedWhole = node.checkType.getText() === subject;
      return isCheckedWhole && keeps(node.trueType, subject, pattern ?? inferred) && keeps(node.falseType, subject);
    }
    if (ts.isMappedTypeNode(node)) {
      const { typeParameter, nameType, type } = node;
      const isHomomorphic =
        !nameType && /^\w+$/.test(subject) && typeParameter.constraint?.getText() === `keyof ${subject}`;
      return isHomomorphic && type !== undefined && keeps(type, `${subject}[${typeParameter.name.text}]`);
    }
    const container = containerOf(flow, node);
    if (container) {
      const nameOf = (item: ts.TypeNode | undefined): string =>
        item && ts.isInferTypeNode(item) ? item.typeParameter.name.text : `${subject}[number]`;
      const items = inferred?.kind === container.kind ? inferred.items : undefined;
      return items !== undefined && container.items.every((item, at) => keeps(item, nameOf(items[at])));
    }
    const alias = ts.isTypeReferenceNode(node) && node.typeArguments?.length === 1 ? aliasAt(node) : undefined;
    if (!alias || !keeps((node as ts.TypeReferenceNode).typeArguments![0]!, subject)) return false;
    return applied.has(alias) || (applied.add(alias), keepsParameter(alias));
  }

  const takesApart = ({ type }: ts.TypeAliasDeclaration): boolean => findAll(type, ts.isMappedTypeNode).length > 0;
  if (!keepsParameter(root) || ![root, ...applied].some(takesApart)) return undefined;
  const mappers = [...applied].filter(takesApart);
  // A condition hides the fields of a generic type, which a mapped type shows.
  const isUsedGenerically = (alias: ts.TypeAliasDeclaration): boolean =>
    !ts.isConditionalTypeNode(alias.type) &&
    flow.project.index
      .referencesTo(symbolAt(flow.checker, alias.name)!)
      .filter((use) => ![root, ...applied].some((one) => contains(one, use)))
      .flatMap(({ parent }) => (ts.isTypeReferenceNode(parent) ? findAll(parent, ts.isTypeReferenceNode) : []))
      .some(({ typeName }) => (symbolAt(flow.checker, typeName)?.flags ?? 0) & ts.SymbolFlags.TypeParameter);
  return mappers.some(isUsedGenerically) ? undefined : new Set(mappers);
}

interface Container {
  kind: string;
  items: readonly ts.TypeNode[];
}

function containerOf(flow: TypeContext, written: ts.TypeNode): Container | undefined {
  const node = skipTypeParentheses(written);
  if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword)
    return containerOf(flow, node.type);
  if (ts.isArrayTypeNode(node)) return { kind: "list", items: [skipTypeParentheses(node.elementType)] };
  if (!ts.isTypeReferenceNode(node)) return undefined;
  const kind = [...CONTAINERS].find(([name]) => isStandardType(flow.checker, node, name))?.[1];
  return kind === undefined ? undefined : { kind, items: node.typeArguments ?? [] };
}
