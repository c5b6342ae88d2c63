import { ts } from "../../../model/compiler.ts";
import { contains, isMemberName, walk } from "../../../model/syntax.ts";
import { symbolAt } from "../../../model/types.ts";
import type { WalkContext } from "../context.ts";

export interface FreeName {
  use: ts.Identifier;
  symbol: ts.Symbol;
  /** What binds the name in the function's file, such as an import. */
  binder: ts.Node;
}

/** The values that a function takes from the scopes around it, but for globals. */
export function freeNamesOf({ checker, project }: WalkContext, owner: ts.Node): FreeName[] {
  const found: FreeName[] = [];
  walk(owner, (use) => {
    if (!ts.isIdentifier(use)) return !ts.isPartOfTypeNode(use) && !ts.isInterfaceDeclaration(use);
    if (isMemberName(use)) return false;
    const local = ts.isShorthandPropertyAssignment(use.parent)
      ? checker.getShorthandAssignmentValueSymbol(use.parent)
      : checker.getSymbolAtLocation(use);
    const binder = local?.valueDeclaration ?? local?.declarations?.[0];
    const symbol = binder && project.isOwn(binder) && !contains(owner, binder) ? symbolAt(checker, use) : undefined;
    if (binder && symbol) found.push({ use, symbol, binder });
    return false;
  });
  return found;
}
