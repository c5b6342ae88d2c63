// From a place at which flow loses track to the declaration that a question would be about.
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { cached, isDefined } from "../../model/maps.ts";
import {
  type Call,
  accessedKey,
  argumentNodes,
  findAll,
  isAccess,
  isAssignment,
  isFunctionExpression,
  returnedBy,
  skipAssertions,
} from "../../model/syntax.ts";
import { hasFlag, isObjectType, isReferenceType, isUntyped, symbolAt } from "../../model/types.ts";
import type { Way } from "../graph/causes.ts";
import { packageOf } from "../libraries/facts.ts";
import { type Subject, importedSubject, subjectsAround, subjectsOf, wholeFileOf } from "./subjects.ts";

/** How the place uses its subject. */
export type Use =
  | { kind: "call"; call: Call; argument?: number }
  | { kind: "element"; isChild: boolean }
  | { kind: "decorator" | "type" | "member" | "own" };

export interface Doubt {
  /** The first is the one to ask about. An entry for any of them is an answer. */
  subjects: readonly Subject[];
  declaration: ts.Node | undefined;
  use: Use;
}

/** More steps than a value takes from a call through the variables of one function. */
const MOST_STEPS = 12;
const MOST_TYPES = 60;

export class Doubts {
  private readonly project: Project;
  private readonly found: Record<Way, Map<ts.Node, Doubt>> = { in: new Map(), out: new Map() };

  constructor(project: Project) {
    this.project = project;
  }

  at(node: ts.Node, way: Way): Doubt {
    return cached(this.found[way], node, () => {
      const { project } = this;
      const other =
        way === "in" ? (this.originOf(node) ?? this.receiverOf(node)) : (this.receiverOf(node) ?? this.originOf(node));
      const isVague = !other || other.subjects[0]!.isOwn || other.subjects[0]!.home === "standard";
      const found = (isVague && this.libraryTyping(node, other)) || other;
      if (found) return { ...found, subjects: [...found.subjects, wholeFileOf(project, node)] };
      return { subjects: subjectsAround(project, node), declaration: undefined, use: { kind: "own" } };
    });
  }

  /** What a call resolves to: the name that it is imported by, and the signature. */
  calleeOf(call: Call): Doubt | undefined {
    const { project } = this;
    const callee = skipAssertions(ts.isTaggedTemplateExpression(call) ? call.tag : call.expression);
    const type = project.checker.getTypeAtLocation(callee).getNonNullableType();
    const [only, overload] = ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures();
    const declaration = (overload ? project.checker.getResolvedSignature(call) : only)?.declaration;
    const named = symbolAt(project.checker, callee)?.valueDeclaration;
    const isOwn = declaration !== undefined && project.isOwn(declaration);
    // A variable of the project's that holds a library's function says nothing of it.
    const holders = [named, declaration].filter((one) => one && project.isOwn(one) === isOwn);
    const subjects = holders.flatMap((one) => subjectsOf(project, one));
    const imported = subjects.length > 0 ? undefined : this.importOf(callee);
    if (imported) subjects.push(imported);
    return subjects.length > 0 ? { subjects, declaration, use: { kind: "call", call } } : undefined;
  }

  /** The code that is given the value at a place, alone or inside a literal or a callback. */
  private receiverOf(node: ts.Node, steps = 0): Doubt | undefined {
    for (let at = node; ; at = at.parent) {
      const { parent } = at;
      if (ts.isDecorator(at)) return this.decoratorOf(at);
      if (ts.isJsxOpeningLikeElement(at)) return this.componentOf(at.tagName, false, steps);
      if (ts.isJsxOpeningLikeElement(parent)) return this.componentOf(parent.tagName, parent.tagName === at, steps);
      if (ts.isJsxElement(parent)) return this.componentOf(parent.openingElement.tagName, false, steps);
      if (ts.isTypeNode(at) && !isCall(parent)) {
        const named = this.typeNamedBy(parent) ?? this.typeNamedBy(at);
        if (named || !ts.isTypeNode(parent)) return named;
      } else if (isCall(parent) && !isCallee(at, parent)) {
        const doubt = this.callOf(parent, steps);
        const argument = argumentNodes(parent).indexOf(at as ts.Expression);
        return doubt?.use.kind === "call" && doubt.use.call === parent
          ? { ...doubt, use: { ...doubt.use, argument } }
          : doubt;
      } else if (!isPartOf(at, parent)) return this.expectedBy(at);
    }
  }

  /** A method of the language hands over to whatever made its receiver. */
  private callOf(call: Call, steps: number): Doubt | undefined {
    const doubt = this.calleeOf(call);
    if (doubt && doubt.subjects[0]!.home !== "standard") return doubt;
    const callee = ts.isTaggedTemplateExpression(call) ? call.tag : call.expression;
    const origin = this.originOf(isAccess(callee) ? callee.expression : callee, steps + 1);
    return origin && origin.subjects[0]!.home !== "standard" ? origin : doubt;
  }

  /** The code that has made the value at a place. */
  private originOf(given: ts.Node, steps = 0): Doubt | undefined {
    const { project } = this;
    if (steps > MOST_STEPS) return undefined;
    const node = ts.isExpression(given) ? skipAssertions(given) : given;
    const next = (...nodes: readonly (ts.Node | undefined)[]): Doubt | undefined => {
      for (const one of nodes.slice(0, MOST_STEPS)) {
        const origin = one && this.originOf(one, steps + nodes.length);
        if (origin) return origin;
      }
      return undefined;
    };
    if (isCall(node)) {
      const doubt = this.callOf(node, steps);
      const wrapped = doubt?.subjects[0]!.home === "standard" ? next(argumentNodes(node)[0]) : undefined;
      return wrapped ?? next(...this.inferredResults(node, doubt)) ?? doubt;
    }
    if (
      ts.isAwaitExpression(node) ||
      ts.isSpreadElement(node) ||
      ts.isSpreadAssignment(node) ||
      ts.isJsxSpreadAttribute(node)
    )
      return next(node.expression);
    if (ts.isConditionalExpression(node)) return next(node.whenTrue, node.whenFalse);
    if (ts.isBinaryExpression(node)) return next(node.left, node.right);
    if (ts.isObjectLiteralExpression(node))
      return next(
        ...node.properties.map((one) => (ts.isPropertyAssignment(one) ? one.initializer : (one.name ?? one))),
      );
    if (ts.isBindingElement(node)) return next(node.parent.parent);
    if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node)) {
      const isCallback = ts.isParameter(node) && isFunctionExpression(node.parent) && !node.type;
      if (isCallback) return this.receiverOf(node.parent, steps + 1);
      const loop = ts.isForOfStatement(node.parent.parent) ? node.parent.parent.expression : undefined;
      return next(node.initializer ?? loop) ?? this.typeNamedBy(node.type);
    }
    if (!ts.isIdentifier(node) && !isAccess(node)) return undefined;
    const declaration = symbolAt(project.checker, node)?.valueDeclaration;
    const isUntypedModule = declaration && ts.isModuleDeclaration(declaration) && !declaration.body;
    const subjects =
      declaration && !isUntypedModule
        ? project.isOwn(declaration)
          ? []
          : subjectsOf(project, declaration)
        : [this.importOf(node)].filter(isDefined);
    const member: Doubt | undefined =
      subjects.length > 0 ? { subjects, declaration, use: { kind: "member" } } : undefined;
    if (ts.isIdentifier(node)) return member ?? next(declaration);
    const owner = next(node.expression);
    return owner?.use.kind === "call" ? owner : (member ?? owner ?? next(declaration));
  }

  /** A function of the project's that takes its result's type from a library is only in between. */
  private inferredResults(call: Call, doubt: Doubt | undefined): ts.Expression[] {
    const { checker } = this.project;
    const callee = doubt?.subjects[0]!.isOwn ? doubt.declaration : undefined;
    if (!callee || !ts.isFunctionLike(callee) || callee.type || callee.typeParameters) return [];
    const result = checker.getTypeAtLocation(call);
    const isLibraryCall = (node: ts.Node): boolean => isCall(node) && this.calleeOf(node)?.subjects[0]!.isOwn === false;
    const isTyped = !isUntyped(checker.getAwaitedType(result) ?? result);
    return isTyped
      ? returnedBy(callee).filter((one) => isLibraryCall(ts.isAwaitExpression(one) ? one.expression : one))
      : [];
  }

  /** A component that a library makes from one of its own, as `styled(Paper)` does, goes by the name of that. */
  private componentOf(tag: ts.Node, isChild: boolean, steps: number): Doubt | undefined {
    let origin = this.originOf(tag, steps + 1);
    const subjects = [...(origin?.subjects ?? [])];
    while (origin?.use.kind === "call" && steps++ < MOST_STEPS) {
      const { call } = origin.use;
      const callee = ts.isTaggedTemplateExpression(call) ? call.tag : call.expression;
      const inner = isCall(callee) ? callee : argumentNodes(call)[0];
      origin = inner && this.originOf(inner, steps);
      subjects.unshift(...(origin?.subjects ?? []));
    }
    return subjects.length > 0
      ? { subjects, declaration: origin?.declaration, use: { kind: "element", isChild } }
      : undefined;
  }

  private decoratorOf({ expression }: ts.Decorator): Doubt | undefined {
    const doubt = this.originOf(expression);
    return doubt && { ...doubt, use: { kind: "decorator" } };
  }

  /** The library's type that a value is written for. */
  private expectedBy(node: ts.Node): Doubt | undefined {
    const { parent } = node;
    const holder = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
    const written = holder && "type" in holder ? (holder.type as ts.Node | undefined) : undefined;
    const references = written ? findAll(written, ts.isTypeReferenceNode) : [];
    return references.map((one) => this.typeNamedBy(one)).find(isDefined);
  }

  private typeNamedBy(node: ts.Node | undefined): Doubt | undefined {
    const { project } = this;
    const name =
      node &&
      (ts.isTypeReferenceNode(node)
        ? node.typeName
        : ts.isExpressionWithTypeArguments(node)
          ? node.expression
          : undefined);
    const declaration = name && symbolAt(project.checker, name)?.declarations?.[0];
    const subjects = subjectsOf(project, declaration).filter(({ isOwn, home }) => !isOwn && home !== "standard");
    return subjects.length > 0 ? { subjects, declaration, use: { kind: "type" } } : undefined;
  }

  /** A value that is typed all the way can only have been lost through a library's type in it. */
  private libraryTyping(node: ts.Node, near: Doubt | undefined): Doubt | undefined {
    const { checker } = this.project;
    if (!ts.isExpression(node) || near?.use.kind === "element") return undefined;
    const types = new Set([checker.getTypeAtLocation(node), checker.getContextualType(node)].filter(isDefined));
    if ([...types].some(isOpen)) return undefined;
    for (const type of types) {
      if (types.size > MOST_TYPES) break;
      const declaration = [type.aliasSymbol, type.symbol]
        .map((symbol) => symbol?.declarations?.[0])
        .find((one) => this.isLibrarys(one) && isGeneric(one));
      if (declaration) return { subjects: subjectsOf(this.project, declaration), declaration, use: { kind: "type" } };
      const inner = [
        ...(type.isUnionOrIntersection() ? type.types : []),
        ...(type.aliasTypeArguments ?? (isReferenceType(type) ? checker.getTypeArguments(type) : [])),
        ...type
          .getCallSignatures()
          .flatMap((one) => [one.getReturnType(), ...one.parameters.map((given) => checker.getTypeOfSymbol(given))]),
        ...(type.isClassOrInterface() ? (type.getBaseTypes() ?? []) : []),
      ];
      for (const one of inner) types.add(one);
      for (const member of isObjectType(type) && !isReferenceType(type) ? type.getProperties() : []) {
        const holder = ts.findAncestor(member.declarations?.[0], isGeneric);
        if (this.isLibrarys(holder))
          return { subjects: subjectsOf(this.project, holder), declaration: holder, use: { kind: "type" } };
      }
    }
    return undefined;
  }

  private isLibrarys(declaration: ts.Node | undefined): boolean {
    return declaration !== undefined && !this.project.isOwn(declaration) && packageOf(declaration) !== "standard";
  }

  private importOf(node: ts.Expression): Subject | undefined {
    if (ts.isIdentifier(node)) return importedSubject(this.project, node);
    return isAccess(node) && ts.isIdentifier(node.expression)
      ? importedSubject(this.project, node.expression, accessedKey(node))
      : undefined;
  }
}

export function isGeneric(
  node: ts.Node | undefined,
): node is ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration {
  const isType = node && (ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node));
  return Boolean(isType && node.typeParameters);
}

function isOpen(type: ts.Type): boolean {
  return isUntyped(type) || hasFlag(type, ts.TypeFlags.NonPrimitive);
}

function isCall(node: ts.Node): node is Call {
  return ts.isCallOrNewExpression(node) || ts.isTaggedTemplateExpression(node);
}

function isCallee(node: ts.Node, call: Call): boolean {
  return node === (ts.isTaggedTemplateExpression(call) ? call.tag : call.expression);
}

/** Whether the value of `node` goes wherever that of its parent goes. */
function isPartOf(node: ts.Node, parent: ts.Node): boolean {
  if (ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent))
    return !ts.isTypeReferenceNode(parent.type) || ts.isConstTypeReference(parent.type);
  if (ts.isBinaryExpression(parent)) return !isAssignment(parent);
  if (ts.isArrowFunction(parent)) return parent.body === node;
  return (
    ts.isObjectLiteralElement(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isJsxExpression(parent) ||
    ts.isJsxAttributes(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isTemplateExpression(parent)
  );
}
