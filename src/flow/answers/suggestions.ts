// The answer that is likely for a place. It is for code that cannot be read, and never goes against what has been seen.
import type { Project } from "../../load/project.ts";
import type { Suggestion } from "../../model/answers.ts";
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import { argumentNodes, findAll, isAccess, outermost } from "../../model/syntax.ts";
import {
  hasSignatures,
  isClassInstance,
  isNamedType,
  isObjectType,
  isUntyped,
  presentMembers,
} from "../../model/types.ts";
import type { Way } from "../graph/causes.ts";
import { matchers } from "../libraries/matchers.ts";
import { changesArgument, mayBeAsked } from "../libraries/plain-data.ts";
import { type Doubt, type Use, isGeneric } from "./doubts.ts";
import { fateOf, isOpenOrPrimitive, mayBeCarried, mayReturnFresh } from "./fates.ts";
import { givesOnly, isKey, losesType, makesOwnData, mentions, readsFields, takes } from "./signatures.ts";
import { type Subject, isTrialAt, subjectsOf } from "./subjects.ts";
import type { Vouched } from "./vouched.ts";

export interface Proposal {
  subject: Subject;
  answer: Suggestion;
  use: Use["kind"];
}

/** Suggests an answer for a place, unless there is none to ask for or the config has one. */
export function proposer(project: Project, vouched: Vouched): (node: ts.Node, way: Way) => Proposal | undefined {
  const known = cached(proposals, vouched, () => ({ in: new Map(), out: new Map() }));
  return (node, way) => cached(known[way], node, () => proposalAt(project, vouched, node, way));
}

const proposals = new WeakMap<Vouched, Record<Way, Map<ts.Node, Proposal | undefined>>>();

function proposalAt(project: Project, vouched: Vouched, node: ts.Node, way: Way): Proposal | undefined {
  const doubt = vouched.doubts.at(node, way);
  const first = doubt.subjects[0]!;
  const file = doubt.subjects.at(-1)!;
  const isTrial = isTrialAt(project, node);
  const [answer, subject = first] = first.isOwn
    ? forOwnCode(project, doubt, node, way)
    : forLibrary(project, doubt, way);
  const isOpen = first.isOwn || (mayBeAsked(first.home, answer ?? "sinks") && !changesArgument(first.home, first.name));
  // A mock or a fixture is no edge of the program. What else a test does with the model, running it shows.
  const proposal: Proposal | undefined =
    isTrial && (isOpen || first.home === "standard") && (!answer || answer === "carriers" || first.isOwn)
      ? { subject: file, answer: "carriers", use: "own" }
      : answer && isOpen
        ? { subject, answer, use: doubt.use.kind }
        : undefined;
  if (proposal?.answer === "carriers" && proposal.subject !== file && losesType(project, doubt, node, way))
    return undefined;
  if (!proposal || vouched.lists(proposal.answer, doubt.subjects)) return undefined;
  return vouched.isOpaque(doubt) ? undefined : proposal;
}

type Likely = [answer?: Suggestion, subject?: Subject];

function forLibrary(project: Project, { use, declaration, subjects }: Doubt, way: Way): Likely {
  switch (use.kind) {
    case "element":
      return makesOwnData(project.checker, declaration) ? [] : ["carriers"];
    case "decorator":
      return ["carriers"];
    case "type":
      // A type that the project only declares is no code that the user could vouch for.
      return project.files.includes(declaration!.getSourceFile()) ? [] : ["carriers"];
    case "member": {
      const holder = ts.findAncestor(declaration, isGeneric);
      const isUntypedMember = declaration && isUntyped(project.checker.getTypeAtLocation(declaration));
      if (isUntypedMember) return way === "in" ? ["sources"] : [];
      return holder ? ["carriers", subjectsOf(project, holder)[0]] : [];
    }
    case "call":
      return forCall(project, use, declaration, subjects, way);
    case "own":
      return [];
  }
}

function forCall(
  project: Project,
  { call, argument }: Use & { kind: "call" },
  declaration: ts.Node | undefined,
  [subject]: readonly Subject[],
  way: Way,
): Likely {
  const { checker } = project;
  const written = argument === undefined ? undefined : argumentNodes(call)[argument];
  // A framework that is given classes makes their instances, and hands those to each other.
  const takesData = argumentNodes(call).some((one) => isUntyped(checker.getTypeAtLocation(one)));
  const isClass = written && holdsClass(checker, written);
  if ((isClass && !takesData) || (ts.isDecorator(call.parent) && ts.isClassLike(call.parent.parent)))
    return ["carriers"];
  const result = checker.getTypeAtLocation(call);
  const settled = checker.getAwaitedType(result) ?? result;
  const signature = declaration && ts.isFunctionLike(declaration) ? declaration : undefined;
  const made = ts.isNewExpression(call) ? result.symbol?.valueDeclaration : undefined;
  const holder = isGeneric(made) ? made : ts.findAncestor(signature, isGeneric);
  const inputs = signature?.parameters ?? [];
  const passes = (parameter: ts.TypeParameterDeclaration): boolean =>
    inputs.some((one) => takes(checker, one, parameter));
  const comesOut = (parameter: ts.TypeParameterDeclaration): boolean =>
    mentions(signature?.type, parameter) ||
    inputs.some((one) => findAll(one, ts.isParameter).some((inner) => inner !== one && mentions(inner, parameter)));
  const own = signature?.typeParameters ?? [];
  const given = argument === undefined || argument < 0 ? undefined : inputs[Math.min(argument, inputs.length - 1)];
  const isHeld = holder?.typeParameters?.some((one) => made || mentions(given ?? signature, one));
  // The `K` of `Events[K]` only picks from what the class holds.
  const isOwnValue = own.some((one) => mentions(given, one) && !isKey(one));
  if (isHeld && (way === "in" || !isOwnValue))
    return givesOnly(checker, holder!) ? [] : ["carriers", subjectsOf(project, holder)[0]];
  // One answer holds for all that comes out of it, also for what no argument gave.
  const makesSome = own.some((one, index) => !passes(one) && (comesOut(one) || call.typeArguments?.[index]));
  if (own.some((one) => passes(one) && comesOut(one)) && !makesSome) return readsFields(signature!) ? [] : ["carriers"];
  const isHook = isHookName(subject!.name);
  if (way === "in") {
    const isLoaded =
      (isUntyped(settled) || makesSome) &&
      !isClassInstance(checker.getContextualType(call) ?? settled) &&
      !isClassInstance(settled);
    return isLoaded && !isHook && !made && (argument === undefined || argument < 0) ? ["sources"] : [];
  }
  const takesFunction = written !== undefined && hasSignatures(checker.getTypeAtLocation(written));
  const holdsFunction = (type: ts.Type): boolean =>
    hasSignatures(type) ||
    (!isNamedType(type) && type.getProperties().some((one) => hasSignatures(checker.getTypeOfSymbol(one))));
  const mayComeBack = signature !== undefined && (isUntyped(result) || (isObjectType(result) && holdsFunction(result)));
  const { symbol, aliasSymbol = symbol } = written ? checker.getTypeAtLocation(written) : {};
  const isLibrarys = subjectsOf(project, aliasSymbol?.declarations?.[0]).some(
    ({ isOwn, home }) => !isOwn && home !== "standard",
  );
  // What a library is given of its own making, it may well keep.
  if (isLibrarys) return ["carriers"];
  const mayKeep = KEEPING.test(subject!.name) || matchers.packages.includes(subject!.home);
  return written &&
    !takesFunction &&
    !mayComeBack &&
    !mayKeep &&
    !made &&
    !isHook &&
    !ts.isTaggedTemplateExpression(call)
    ? ["sinks"]
    : [];
}

/** By custom, a method of these names keeps its argument or passes it to listeners. */
const KEEPING = /\.(emit\w*|dispatch|trigger|next|set|push|add|register)$/;

function holdsClass(checker: ts.TypeChecker, node: ts.Node): boolean {
  if (ts.isArrayLiteralExpression(node)) return node.elements.some((item) => holdsClass(checker, item));
  if (ts.isObjectLiteralExpression(node))
    return node.properties.filter(ts.isPropertyAssignment).some(({ initializer }) => holdsClass(checker, initializer));
  // `Function` is the type of a class that serves as a token.
  return presentMembers(checker.getTypeAtLocation(node)).some(
    (type) => type.getConstructSignatures().length > 0 || type.symbol?.name === "Function",
  );
}

/** A hook compares what it gets, and returns the same object, from one render to the next. A copy would defeat both. */
function isHookName(name: string): boolean {
  return /(^|\.)use[A-Z]\w*$/.test(name);
}

function forOwnCode(project: Project, { use, declaration, subjects }: Doubt, node: ts.Node, way: Way): Likely {
  if (use.kind === "element") return ["carriers"];
  if (use.kind !== "call" || !declaration || !ts.isFunctionLike(declaration))
    return way === "out" && !isLookedInto(node) && mayBeCarried(project, node) ? ["carriers"] : [];
  const isHook = isHookName(subjects[0]!.name);
  if (use.argument === undefined) {
    const result = project.checker.getTypeAtLocation(use.call);
    const isData = isOpenOrPrimitive(project.checker.getAwaitedType(result) ?? result);
    return way === "in" && isData && !isHook && mayReturnFresh(project, declaration) ? ["sources"] : [];
  }
  const parameter = declaration.parameters[Math.min(use.argument, declaration.parameters.length - 1)];
  if (way === "in" || !parameter) return [];
  const fate = fateOf(project, parameter);
  const takesAnything = declaration.parameters.every((one) =>
    isOpenOrPrimitive(project.checker.getTypeAtLocation(one)),
  );
  if (fate === "read" && takesAnything && !isHook) return ["sinks"];
  return (fate === "moved" || (fate === "read" && isHook)) && mayBeCarried(project, node) ? ["carriers"] : [];
}

function isLookedInto(node: ts.Node): boolean {
  let whole = outermost(node);
  while (ts.isAssertionExpression(whole.parent)) whole = outermost(whole.parent);
  return isAccess(whole.parent);
}
