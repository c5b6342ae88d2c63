// Members that the runtime calls or reads by itself. It takes what it gets as final, so that must be a plain value.
import { ts } from "../model/compiler.ts";
import { dottedName, keyOf } from "../model/syntax.ts";
import { resultShape, valueOfDeclaration } from "./declarations.ts";
import type { Flow } from "./flow.ts";
import { objectMembers } from "./members.ts";
import type { Shape } from "./shape.ts";
import { resultOf } from "./signatures.ts";

const CALLED = new Set(["toJSON", "valueOf", "toString", "Symbol.toPrimitive"]);
const READ = "Symbol.toStringTag";

export function noteImplicitUse(flow: Flow, member: ts.ClassElement | ts.ObjectLiteralElement): void {
  const { name } = member;
  const key = name && (ts.isComputedPropertyName(name) ? dottedName(name.expression) : keyOf(name));
  if (!name || !key || !(key === READ || CALLED.has(key))) return;
  flow.finishers.push(() => {
    for (const shape of key === READ ? [valueOfDeclaration(flow, member).shape] : resultsOf(flow, member)) {
      flow.graph.force(shape.leaf, { id: "implicit-call", node: name });
      flow.generics.inspect(shape, "top", name);
    }
  });
}

function resultsOf(flow: Flow, member: ts.NamedDeclaration): Shape[] {
  if (ts.isMethodDeclaration(member)) return [resultShape(flow, member)];
  const { type, shape } = valueOfDeclaration(flow, member);
  return objectMembers(flow, type)
    .flatMap((one) => one.getCallSignatures())
    .map((signature) => resultOf(flow, shape, signature, member).shape);
}
