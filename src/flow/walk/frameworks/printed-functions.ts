// The functions and classes whose text the project itself takes.
import { ts } from "../../../model/compiler.ts";
import { accessedKey, bodyOf, isAccess, isBinary, outermost } from "../../../model/syntax.ts";
import { hasSignatures, presentMembers } from "../../../model/types.ts";
import { isLanguageLibrary } from "../../libraries/facts.ts";
import { standardCallee, standardName } from "../../libraries/standard-names.ts";
import { perRun } from "../../types/context.ts";
import type { WalkContext } from "../context.ts";
import { originsOf } from "./origins.ts";

const printed = perRun(() => new Map<ts.Node, ts.Node>());

/** Where the text of a function or a class is taken. */
export function printerOf(flow: WalkContext, owner: ts.Node): ts.Node | undefined {
  return printed(flow).get(owner);
}

/** Finds `work.toString()` and its like. What else may be behind the type there is as good as sent to unknown code. */
export function notePrintedFunctions(flow: WalkContext): void {
  const seen = new Set<ts.Node>();
  for (const [node, value] of [...flow.values].filter(([one]) => isPrinted(flow, one))) {
    flow.agenda.at(node, () => {
      const types = functionsIn(flow.checker, value.type);
      if (types.length === 0) return;
      flow.escapes.escape(value, { id: "unknown-code", node });
      // A type does not tell functions of one signature apart, and `Function` tells nothing.
      const ways = [node, ...types.flatMap((type) => type.symbol?.valueDeclaration ?? [])].filter(
        (one) => !seen.has(one),
      );
      for (const way of ways) {
        if (bodyOf(way) || ts.isClassLike(way)) printed(flow).set(way, node);
        for (const origin of originsOf(flow.project, way).filter((one) => !seen.has(one))) {
          seen.add(origin);
          ways.push(origin);
        }
      }
    });
  }
}

/** A list is printed item by item. */
function functionsIn(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const isFunction = (one: ts.Type): boolean =>
    hasSignatures(one) || (one.getProperty("bind")?.declarations?.some(isLanguageLibrary) ?? false);
  return presentMembers(type)
    .flatMap((one) => presentMembers((checker.isArrayLikeType(one) && one.getNumberIndexType()) || one))
    .filter(isFunction);
}

/** Whether an expression is turned into text. */
export function isPrinted({ checker }: WalkContext, expression: ts.Node): boolean {
  const node = outermost(expression);
  const { parent } = node;
  if (ts.isTemplateSpan(parent)) return !ts.isTaggedTemplateExpression(parent.parent.parent);
  if (isAccess(parent) && parent.expression === node) {
    const [mapper] = ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
    const key = accessedKey(parent);
    if (key !== "map" || !mapper || !ts.isIdentifier(mapper)) return key === "toString" || key === "join";
    return standardName(checker.getTypeAtLocation(mapper).getCallSignatures()[0]?.declaration) === "String";
  }
  if (!ts.isCallExpression(parent) || parent.expression === node)
    return isBinary(parent, ts.SyntaxKind.PlusToken, ts.SyntaxKind.PlusEqualsToken);
  if (parent.arguments.length !== 1) return false;
  const { expression: callee } = parent;
  // `Object.prototype.toString.call(work)` gives no text of it.
  const borrowed = isAccess(callee) && accessedKey(callee) === "call" ? callee.expression : undefined;
  if (!borrowed || !isAccess(borrowed)) return standardCallee(checker, parent) === "String";
  const owner = checker.getTypeAtLocation(borrowed.expression);
  return accessedKey(borrowed) === "toString" && functionsIn(checker, owner).length > 0;
}
