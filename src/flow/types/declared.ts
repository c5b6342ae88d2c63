import { ts } from "../../model/compiler.ts";
import { FOREIGN, NOTHING, PLAIN, type Shape, type Value } from "../graph/shape.ts";
import { join } from "./combine.ts";
import { type TypeContext, perRun } from "./context.ts";
import { foreignValue, isKnown } from "./members.ts";

const provided = perRun(() => new Set<ts.Symbol>());

function isDeclaredOnly(flow: TypeContext, declaration: ts.Declaration): boolean {
  return (
    ts.isVariableDeclaration(declaration) &&
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient) !== 0 &&
    flow.project.isOwn(declaration)
  );
}

export function shapeOfSymbol(flow: TypeContext, symbol: ts.Symbol): Shape {
  const declaration = symbol.valueDeclaration;
  if (!declaration) return symbol.name === "undefined" ? NOTHING : PLAIN;
  if (!isKnown(flow, declaration) || isDeclaredOnly(flow, declaration)) {
    // The type of what others provide may be the project's own, which only describes it.
    if (symbol.flags & ts.SymbolFlags.Variable && !provided(flow).has(symbol) && provided(flow).add(symbol))
      flow.agenda.later(() => foreignValue(flow, flow.checker.getTypeOfSymbol(symbol), declaration));
    return FOREIGN;
  }
  const repeats = ts.isVariableDeclaration(declaration)
    ? (symbol.declarations?.filter(ts.isVariableDeclaration) ?? [])
    : [];
  return repeats.length > 1
    ? join(
        flow,
        repeats.map((one) => flow.shapeOfDeclaration(one)),
        declaration,
      )
    : flow.shapeOfDeclaration(declaration);
}

export function valueOfDeclaration(flow: TypeContext, declaration: ts.NamedDeclaration): Value {
  return flow.valueAt(declaration, flow.shapeOfDeclaration(declaration));
}
