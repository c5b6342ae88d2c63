// Functions whose text may run elsewhere, where the names of their module do not exist.
import { isStandardLibrary } from "../../../load/programs.ts";
import { ts } from "../../../model/compiler.ts";
import { closure } from "../../../model/maps.ts";
import { byPlace, isFunctionExpression, walk } from "../../../model/syntax.ts";
import { isNamedType, symbolAt } from "../../../model/types.ts";
import { type Cause, causesBehind } from "../../graph/causes.ts";
import { calleeOf } from "../../rules/decorator-effects.ts";
import { isOtherCode } from "../../rules/other-code.ts";
import type { WalkContext } from "../context.ts";
import { freeNamesOf } from "./free-names.ts";
import { isPrinted, printerOf } from "./printed-functions.ts";

/** Unknown code may run a function elsewhere if its text stands by itself, as for `page.evaluate` or a worker pool. */
export function senderOf(flow: WalkContext, owner: ts.Node): ts.Node | undefined {
  const sender = printerOf(flow, owner);
  if (sender || !(ts.isFunctionDeclaration(owner) || isFunctionExpression(owner))) return sender;
  const callers: Cause[] = [];
  for (const signature of closure<ts.Node>([owner], (one) => signaturesTaking(flow, one)))
    flow.escapes.whenCalledOutside(signature, (cause) => callers.push(cause));
  if (callers.length === 0 || !standsAlone(flow, owner)) return undefined;
  const places = causesBehind(callers)
    .filter(({ id }) => id === "unknown-code")
    .map(({ node }) => node);
  return places.toSorted(byPlace)[0];
}

/** The types of the project's parameters that a function is given for. A generic one does not lead back to it by itself. */
function signaturesTaking({ checker, project }: WalkContext, signature: ts.Node): ts.Node[] {
  const holder = ts.isFunctionDeclaration(signature) ? signature : signature.parent;
  const isNamed = ts.isFunctionDeclaration(holder) || ts.isParameter(holder) || ts.isVariableDeclaration(holder);
  const symbol = isNamed && holder.name ? symbolAt(checker, holder.name) : undefined;
  const uses = symbol && !ts.isParameter(holder) ? project.index.referencesTo(symbol) : [];
  const locals = ts.isParameter(holder) ? project.index.identifiersIn(holder.parent, holder.name.getText()) : [];
  return [signature, ...uses, ...locals]
    .filter(
      (use): use is ts.Expression => ts.isCallExpression(use.parent) && use.parent.arguments.some((one) => one === use),
    )
    .flatMap((use) => checker.getContextualType(use)?.getNonNullableType().getCallSignatures() ?? [])
    .flatMap(({ declaration }) => (declaration && project.isOwn(declaration) ? declaration : []));
}

function standsAlone(flow: WalkContext, owner: ts.SignatureDeclaration): boolean {
  // A package's own objects, such as a request, exist only on this side.
  const isOfPackage = (type: ts.Type): boolean => {
    const file = isNamedType(type) ? type.symbol.declarations?.[0]?.getSourceFile() : undefined;
    return file !== undefined && file.fileName.includes("/node_modules/") && !isStandardLibrary(file);
  };
  let needsMore = owner.parameters.some((one) => isOfPackage(flow.checker.getTypeAtLocation(one)));
  walk(owner, (node) => {
    needsMore ||=
      ts.isJsxOpeningLikeElement(node) ||
      (node.kind === ts.SyntaxKind.ThisKeyword && ts.isArrowFunction(owner) && isOuterThis(node, owner));
    return !needsMore;
  });
  return !needsMore && freeNamesOf(flow, owner).every(({ symbol }) => isInlined(symbol));
}

function isOuterThis(node: ts.Node, arrow: ts.Node): boolean {
  const binds = (one: ts.Node): boolean => ts.isClassLike(one) || (ts.isFunctionLike(one) && !ts.isArrowFunction(one));
  return ts.findAncestor(node, (one) => one === arrow || binds(one)) === arrow;
}

export function isInlined(symbol: ts.Symbol | undefined): boolean {
  return ((symbol?.flags ?? 0) & ts.SymbolFlags.ConstEnum) !== 0;
}

/** The place is a printing or a package's call, and not just an `any` of the project's. */
export function isSurelySent(flow: WalkContext, place: ts.Node): boolean {
  const call = ts.findAncestor(place, (one) => (ts.isStatement(one) ? "quit" : ts.isCallExpression(one)));
  return (
    isPrinted(flow, place) ||
    (call !== undefined && ts.isCallExpression(call) && isOtherCode(flow, call.expression, calleeOf(flow, call)))
  );
}
