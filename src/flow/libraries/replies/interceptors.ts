// A reply is fresh only while no code between the wire and its reader keeps it, or answers with data that is kept.
import type { Project } from "../../../load/project.ts";
import { ts } from "../../../model/compiler.ts";
import { accessedKey, bodyOf, findAll, isAccess, isAssignment } from "../../../model/syntax.ts";
import { symbolAt } from "../../../model/types.ts";
import { type Facts, namesWith } from "../facts.ts";
import { isKept, keepsArgument } from "./keeping.ts";
import { isUnshared, returnsUnshared } from "./supplying.ts";
import { type Trail, functionAt } from "./trail.ts";

/** The libraries' declarations through which the project may let two holders have one reply. */
export function sharingHooks(project: Project, facts: Facts): ts.Node[] {
  const trail: Trail = { project, facts, entered: new Map(), kept: new Map(), unshared: new Map() };
  const uses = [
    ...facts.usesOf("intercepts").filter((use) => sharesPromise(trail, use.parent)),
    ...facts.usesOf("adapts").filter((use) => sharesByAdapter(trail, use)),
  ];
  const files = new Set(
    [...namesWith("wrapsHandler"), ...namesWith("forwards")]
      .flatMap((name) => project.index.identifiersNamed(name))
      .map((use) => use.getSourceFile()),
  );
  return [
    ...uses.flatMap((use) => facts.declarationsAt(use)),
    ...[...files].flatMap((file) => sharedStreams(trail, file)),
  ];
}

/** `interceptors.response.use(onReply, onFailure)`. A request's interceptor can answer only through an adapter. */
function sharesPromise(trail: Trail, interceptors: ts.Node): boolean {
  const list = interceptors.parent;
  if (!isAccess(list)) return true;
  if (accessedKey(list) === "request") return false;
  const method = list.parent;
  if (!isAccess(method) || !ts.isCallExpression(method.parent)) return true;
  if (accessedKey(method) !== "use") return false;
  const [onReply, onFailure] = method.parent.arguments;
  return (
    (onReply !== undefined && keepsArgument(trail, onReply)) ||
    [onReply, onFailure].some((handler) => handler !== undefined && !returnsUnshared(trail, handler))
  );
}

function sharesByAdapter(trail: Trail, { parent }: ts.Identifier): boolean {
  const assigned = isAssignment(parent.parent) && parent.parent.left === parent ? parent.parent.right : undefined;
  const given = ts.isPropertyAssignment(parent)
    ? parent.initializer
    : ts.isObjectLiteralElement(parent)
      ? parent
      : assigned;
  if (!given) return false;
  return (ts.isArrayLiteralExpression(given) ? given.elements : [given]).some((one) =>
    ts.isSpreadElement(one)
      ? !isUnshared(trail, one)
      : !returnsUnshared(trail, one) || (functionAt(trail, one) !== undefined && keepsArgument(trail, one)),
  );
}

/** An interceptor that gets the next handler, whose stream it is to return. */
function sharedStreams(trail: Trail, file: ts.SourceFile): ts.Node[] {
  const { project, facts } = trail;
  const { checker } = project;
  const hookOf = (owner: ts.SignatureDeclaration): ts.Node | undefined => {
    const expected = ts.isExpression(owner) ? checker.getContextualType(owner) : undefined;
    const bases = ts.isClassLike(owner.parent)
      ? (owner.parent.heritageClauses ?? []).flatMap(({ types }) => types)
      : [];
    const name = owner.name?.getText() ?? "";
    return [
      expected?.aliasSymbol,
      ...bases.map(({ expression }) => symbolAt(checker, expression)?.members?.get(ts.escapeLeadingUnderscores(name))),
      ...owner.parameters.map((one) => checker.getTypeAtLocation(one).symbol),
    ]
      .map((symbol) => symbol?.declarations?.[0])
      .find((one) => facts.has(one, "wrapsHandler") || facts.has(one, "forwards"));
  };
  const keepsStream = (call: ts.CallExpression): boolean =>
    facts.has(checker.getResolvedSignature(call)?.declaration, "forwards") && isKept(trail, call);
  return findAll(file, ts.isFunctionLike).flatMap((owner) => {
    const hook = bodyOf(owner) && hookOf(owner);
    return hook && (!returnsUnshared(trail, owner) || findAll(owner, ts.isCallExpression).some(keepsStream))
      ? hook
      : [];
  });
}
