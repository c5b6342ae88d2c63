import type { Project } from "../load/project.ts";
import { ts } from "../model/compiler.ts";
import { closure, isDefined } from "../model/maps.ts";
import type { KeptId, Place } from "../model/reasons.ts";
import { resolveSymbol } from "../model/types.ts";

/** A declaration that code beyond the analysis can reach. */
export interface Exposure {
  symbol: ts.Symbol;
  id: KeptId;
  place: Place;
  /** What binds it in a file that is not analysed, if it is imported by its own name. */
  binder?: ts.Node;
  /** The call with which a test replaces it. */
  mock?: ts.Node;
}

/** What a module exports, and what the namespaces among that export in turn. */
export function exportsOf({ checker }: Project, start: ts.Symbol | undefined): ts.Symbol[] {
  const inside = (symbol: ts.Symbol): ts.Symbol[] =>
    symbol.flags & ts.SymbolFlags.Module
      ? checker
          .getExportsOfModule(symbol)
          .map((one) => resolveSymbol(checker, one))
          .filter(isDefined)
      : [];
  return start ? [...closure([start], inside)] : [];
}

export function moduleAt(project: Project, file: string | undefined): ts.Symbol | undefined {
  const source = file === undefined ? undefined : project.program.getSourceFile(file);
  return source && project.checker.getSymbolAtLocation(source);
}
