import { decoratorsSeeing, describedTypes } from "../../../discover/frameworks/type-metadata.ts";
import { declarationsOf } from "../../../discover/scopes.ts";
import { ts } from "../../../model/compiler.ts";
import { calleeOf, effectOf, readsTypeMetadata } from "../../rules/decorator-effects.ts";
import { shapeOfType } from "../../types/annotations.ts";
import type { WalkContext } from "../context.ts";

/** The `design:type` of a sealed slot is a companion, so a slot stays wire if anything may read that. */
export function noteTypeMetadata(flow: WalkContext): void {
  const mayRead = ({ expression }: ts.Decorator): boolean => {
    if (readsTypeMetadata(flow)) return true;
    // A column that is sealed gets its type spelled out.
    if (ts.isCallExpression(expression) && flow.facts.has(calleeOf(flow, expression), "maps")) return false;
    return effectOf(flow, expression) === undefined;
  };
  const classes = declarationsOf(flow.project).filter(ts.isClassDeclaration);
  for (const member of classes.flatMap(({ members }) => members)) {
    flow.agenda.at(member, () => {
      const node = decoratorsSeeing(flow.project, member).find(mayRead);
      if (!node) return;
      for (const type of describedTypes(member))
        flow.graph.force(shapeOfType(flow, type).leaf, { id: "implicit-call", node });
    });
  }
}
