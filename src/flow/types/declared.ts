import { ts } from "../../model/compiler.ts";
import { FOREIGN, NOTHING, PLAIN, type Shape, type Value } from "../graph/shape.ts";
import { join } from "./combine.ts";
import type { TypeContext } from "./context.ts";
import { isKnown } from "./members.ts";

export function shapeOfSymbol(flow: TypeContext, symbol: ts.Symbol): Shape {
  const declaration = symbol.valueDeclaration;
  if (!declaration) return symbol.name === "undefined" ? NOTHING : PLAIN;
  if (!isKnown(flow, declaration)) return FOREIGN;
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
