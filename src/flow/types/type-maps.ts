// A type whose members are looked up by a generic key, as the payloads of events are.
import { ts } from "../../model/compiler.ts";
import { isDefined } from "../../model/maps.ts";
import { literalsOf, symbolAt } from "../../model/types.ts";
import type { Value } from "../graph/shape.ts";
import { abandon } from "./combine.ts";
import type { TypeContext } from "./context.ts";
import { apparent, entryOf, isOwnType, memberOf, objectMembers } from "./members.ts";
import { abandonParameters } from "./signatures.ts";

/** The `E` of `Bus<E>`, where no value is an `E`: it is there for `keyof E` and `E[K]` alone. */
export function isTypeMap(flow: TypeContext, node: ts.TypeNode): boolean {
  const symbol = ts.isTypeReferenceNode(node) ? symbolAt(flow.checker, node.typeName) : undefined;
  const parameter = symbol?.declarations?.find(ts.isTypeParameterDeclaration);
  if (!parameter || !flow.project.isOwn(parameter) || !ts.isClassLike(parameter.parent)) return false;
  const isLookedUp = ({ parent: use }: ts.Identifier): boolean =>
    use === parameter ||
    (ts.isTypeOperatorNode(use.parent) && use.parent.operator === ts.SyntaxKind.KeyOfKeyword) ||
    (ts.isIndexedAccessTypeNode(use.parent) && use.parent.objectType === use);
  return flow.project.index.identifiersIn(parameter.parent, parameter.name.text).every(isLookedUp);
}

export function abandonMembers(flow: TypeContext, map: Value, node: ts.Node): void {
  for (const type of objectMembers(flow, map.type)) {
    const owner = { type, shape: map.shape };
    const members = [
      ...type.getProperties().map((one) => memberOf(flow, owner, one, node)),
      entryOf(flow, owner, node),
    ];
    for (const member of members.filter(isDefined)) {
      abandon(flow, member.shape, { id: "type-operator", node });
      abandonParameters(flow, member, node);
    }
  }
}

/** `Events[K]` is one of the members of `Events`, whatever `K` is. */
export function namesOwnMembers(flow: TypeContext, { type, shape }: Value, index: ts.TypeNode): boolean {
  if (shape.params || shape.mode || !isOwnType(flow, type)) return false;
  const names = literalsOf(flow.checker, apparent(flow, flow.checker.getTypeFromTypeNode(index)));
  return names !== undefined && names.length > 0 && names.every((name) => type.getProperty(String(name)));
}
