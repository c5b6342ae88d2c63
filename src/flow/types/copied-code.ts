// A plain copy keeps the getters and methods of its original. Code that was migrated then runs on plain fields.
import { ts } from "../../model/compiler.ts";
import { closure } from "../../model/maps.ts";
import { accessedKey, bodyOf, findAll, isAccess } from "../../model/syntax.ts";
import type { Cause } from "../graph/causes.ts";
import type { Value } from "../graph/shape.ts";
import { memberOf } from "../types/members.ts";
import type { TypeContext } from "./context.ts";

/** What a reader runs with no call in the project's code, beside getters. */
const CALLED_BY_READERS = /^(toString|valueOf|toLocaleString|equals|asymmetricMatch|__@.*)$/;

/** Keeps plain what such code returns, and the fields that it reads through `this`. */
export function keepReadByCopy(flow: TypeContext, owner: Value, cause: Cause): void {
  const members = owner.type.getProperties();
  const bodiesOf = ({ declarations = [] }: ts.Symbol): ts.Node[] =>
    declarations
      .filter((one) => flow.project.isOwn(one))
      .flatMap((one) => bodyOf((ts.isPropertyAssignment(one) && one.initializer) || one) ?? []);
  const readBy = (body: ts.Node): ts.Symbol[] =>
    findAll(body, isSelf).flatMap((self) => {
      const key =
        self.kind === ts.SyntaxKind.ThisKeyword && isAccess(self.parent) ? accessedKey(self.parent) : undefined;
      return key === undefined ? members : (owner.type.getProperty(key) ?? []);
    });
  const isGetter = ({ flags }: ts.Symbol): boolean => (flags & ts.SymbolFlags.GetAccessor) !== 0;
  const starts = members.filter((one) => isGetter(one) || CALLED_BY_READERS.test(String(one.escapedName)));
  for (const symbol of closure(starts, (one) => bodiesOf(one).flatMap(readBy)))
    if (!(symbol.flags & ts.SymbolFlags.Method))
      flow.escapes.escape(memberOf(flow, owner, symbol, cause.node), cause, "fields");
}

function isSelf(node: ts.Node): node is ts.Node {
  return node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword;
}
