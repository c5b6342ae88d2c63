// A column holds cases only while no entity reaches the project's code without its type.
import { ts } from "../../model/compiler.ts";
import { isUntyped, presentMembers, symbolAt } from "../../model/types.ts";
import type { Leaf } from "../graph/graph.ts";
import { namesWith } from "../libraries/facts.ts";
import type { RuleContext } from "../rules/context.ts";
import { perRun } from "../types/context.ts";

const untypedUses = perRun((flow): ts.Node[] => {
  const isUse = (name: ts.Identifier): boolean =>
    ts.isBindingElement(name.parent) ||
    (symbolAt(flow.checker, name)?.declarations ?? []).some((one) => flow.facts.has(one, "showsEntities"));
  return namesWith("showsEntities")
    .flatMap((name) => flow.project.index.identifiersNamed(name))
    .filter(isUse);
});

export function noteColumn(flow: RuleContext, leaf: Leaf): void {
  flow.graph.lateRules.push(() => {
    const [node] = untypedUses(flow);
    if (node) flow.graph.force(leaf, { id: "unknown-code", node });
  });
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
