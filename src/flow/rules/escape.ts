import { ts } from "../../model/compiler.ts";
import { append, cached } from "../../model/maps.ts";
import {
  hasSignatures,
  isClassInstance,
  isDeclaredAs,
  isNamedType,
  isObjectType,
  isReferenceType,
  presentMembers,
  resolveSymbol,
} from "../../model/types.ts";
import type { Cause, Relay } from "../graph/causes.ts";
import { PLAIN, type Shape, type Value, fingerprint, isBare, someInside } from "../graph/shape.ts";
import { substitute } from "../types/combine.ts";
import { shapeOfSymbol } from "../types/declared.ts";
import { argumentsOf } from "../types/elements.ts";
import { canonical } from "../types/hidden.ts";
import { entryOf, isMapped, isOwnType, memberOf, objectMembers } from "../types/members.ts";
import type { Reach } from "../types/reach.ts";
import { declaredThis, parameterOf, resultOf } from "../types/signatures.ts";
import { type Side, UntypedCalls } from "../types/untyped-calls.ts";
import { keepUnfollowed } from "./carried.ts";
import type { RuleContext } from "./context.ts";
import { handOverGuard } from "./guard-claims.ts";

type Descend = (inner: Value, reach: Reach) => void;

/** A generic type can expand without end. Its declarations are all reached long before this. */
const MOST_INSTANTIATIONS = 40;
/** Past this many sets of type arguments for one type, all their slots count as reached, with no look at its members. */
const MOST_ARGUMENT_SETS = 8;
const { TypeFlags } = ts;
const HOLDS_NOTHING =
  TypeFlags.Any |
  TypeFlags.Unknown |
  TypeFlags.String |
  TypeFlags.Number |
  TypeFlags.Boolean |
  TypeFlags.Literal |
  TypeFlags.Void;

/** Keeps plain whatever unknown code can get hold of. */
export class Escapes {
  private readonly flow: RuleContext;
  private readonly seen = new Map<ts.Type, Map<string, Relay>>();
  private readonly searched = new Map<ts.Type, Map<string, Relay>>();
  private readonly filled = new Set<ts.Type>();
  private readonly instantiations = new Map<ts.Symbol, number>();
  readonly untypedCalls: UntypedCalls = new UntypedCalls();
  private readonly calledOutside = new Map<ts.Node, Relay>();
  private readonly onCall = new Map<ts.Node, ((cause: Cause) => void)[]>();
  private readonly queue: [Value, Cause, Reach][] = [];

  constructor(flow: RuleContext) {
    this.flow = flow;
  }

  /** The work waits for `drain`, as the members of a value may be in the middle of being inferred. */
  escape(value: Value, cause: Cause, reach: Reach = "full"): void {
    const { flow } = this;
    if (value.shape.mode === "nothing") return;
    const shared = flow.graph.sharing.resolve(cause);
    const isVouched = shared.way !== undefined && flow.vouched.carriesAt(shared.node, shared.way);
    if (isVouched) flow.agenda.later(() => keepUnfollowed(flow, value, shared));
    // Other places may come to need the same comparison, and nobody has vouched for those.
    if (!isVouched || shared.places) this.queue.push([value, shared, reach]);
  }

  drain(): boolean {
    const hadWork = this.queue.length > 0;
    for (const [value, cause, reach] of this.queue)
      this.flow.agenda.at(cause.node, () => this.visit(value, cause, reach));
    this.queue.length = 0;
    return hadWork;
  }

  /** The types of the data that unknown code hands over, which may have more fields than they list. */
  filledOutside(): ts.Type[] {
    return [...this.filled];
  }

  /** Does `work` if unknown code turns out to have hold of a function. */
  whenCalledOutside(declaration: ts.Node, work: (cause: Cause) => void): void {
    const cause = this.calledOutside.get(declaration);
    if (cause) work(cause);
    else append(this.onCall, declaration, work);
  }

  escapeSymbol(symbol: ts.Symbol, cause: Cause): void {
    const { flow } = this;
    if (!symbol.declarations?.some((one) => flow.project.isOwn(one)) || flow.candidates.objects.has(symbol)) return;
    if (symbol.flags & ts.SymbolFlags.Value)
      this.escape({ type: flow.checker.getTypeOfSymbol(symbol), shape: shapeOfSymbol(flow, symbol) }, cause, "api");
    const alias = symbol.declarations.find(ts.isTypeAliasDeclaration);
    const shape = alias && !flow.candidates.replaced.has(alias) ? (flow.shapes.get(alias.type) ?? PLAIN) : PLAIN;
    // Whoever names a generic type gives it arguments of their own.
    const open = alias ? substitute(flow, shape, undefined, alias) : shape;
    if (symbol.flags & ts.SymbolFlags.Type)
      this.escape({ type: flow.checker.getDeclaredTypeOfSymbol(symbol), shape: open }, cause, "api");
  }

  /** What is behind a type goes where the type goes. Through a copy, only objects count that have more than its source shows. */
  private escapeBehind(type: ts.Type, cause: Cause, reach: Reach, source?: ts.Type): void {
    const { graph, hidden } = this.flow;
    const searched = cached(this.searched, canonical(source ?? type), () => new Map<string, Relay>());
    graph.sharing.relay(searched, `${reach}${source ? " copied" : ""}`, cause, (relay) =>
      hidden.watch(source ?? type, {
        origin: (value) => {
          if (!source || value.type.getProperties().some(({ name }) => !source.getProperty(name)))
            this.escapeHidden(source ?? type, value, relay, reach);
        },
        source: (copied) => this.escapeBehind(type, relay, reach, copied),
      }),
    );
  }

  private escapeHidden(type: ts.Type, value: Value, cause: Cause, reach: Reach): void {
    // All instantiations of a library's function type share a view, and each was related to its functions in full.
    const isFunctionType = isReferenceType(type) && !isOwnType(this.flow, type) && type.getCallSignatures().length > 0;
    if (isFunctionType && !isClassInstance(value.type) && value.type.getCallSignatures().length > 0) return;
    if (reach === "all") return this.escape(value, cause, reach);
    // An interface of methods alone, such as a disposable, is a way to call an object and not a view of its data.
    const isData = (symbol: ts.Symbol): boolean =>
      this.flow.checker.getTypeOfSymbol(symbol).getNonNullableType().getCallSignatures().length === 0;
    const isView =
      isClassInstance(type) ||
      (type.flags & ts.TypeFlags.TypeParameter) !== 0 ||
      type.getProperties().length === 0 ||
      type.getProperties().some(isData);
    if (reach === "fields") return isView ? this.escape(value, cause, reach) : undefined;
    if (!isClassInstance(value.type) || value.type.getConstructSignatures().length > 0) {
      if (isView || !isDeclaredAs(value.type, ts.SymbolFlags.Interface | ts.SymbolFlags.TypeParameter))
        this.escape(value, cause, reach === "data" ? reach : "full");
    } else if (isView && reach !== "indexed") this.escape(value, cause, reach === "full" ? reach : "data");
    else if (reach === "full")
      for (const member of value.type.getProperties()) {
        const release = (): void =>
          this.flow.graph.sharing.within(cause, () =>
            this.escape(memberOf(this.flow, value, member, cause.node), cause),
          );
        this.untypedCalls.whenNamed(member.name, !isData(member), release);
      }
  }

  private visit(value: Value, cause: Cause, reach: Reach): void {
    const { flow } = this;
    const { shape } = value;
    flow.graph.force(shape.leaf, cause);
    if (isBare(shape) && value.type.flags & HOLDS_NOTHING) return;
    this.showToGenerics(shape, cause, reach);
    const types = new Set([
      ...presentMembers(value.type).filter((type) => type.isTypeParameter()),
      ...objectMembers(flow, value.type),
    ]);
    for (const type of types) {
      if (reach === "fields" && hasSignatures(type)) continue;
      const seen = cached(this.seen, type, () => new Map<string, Relay>());
      const bindings = seen.size < MOST_ARGUMENT_SETS ? shape.bindings : this.giveUpArguments(shape, cause, reach);
      const id = `${reach}${fingerprint({ bindings })}`;
      flow.graph.sharing.relay(
        seen,
        id,
        cause,
        (relay) => this.visitType({ type, shape: { bindings } }, relay, reach),
        type,
      );
    }
  }

  private visitType(value: Value, cause: Cause, reach: Reach): void {
    const { type } = value;
    if (reach === "incoming" && !isClassInstance(type)) this.filled.add(canonical(type));
    if (reach !== "surface" && reach !== "incoming") this.escapeBehind(type, cause, reach);
    // An instance that comes back from unknown code was made by its constructor, which alone fills its private fields.
    const how = reach === "incoming" && isClassInstance(type) && isOwnType(this.flow, type) ? "data" : reach;
    if (reach === "full" || reach === "incoming") this.noteFunctions(type, reach === "full" ? "given" : "taken");
    if (!type.isTypeParameter()) this.visitObject(value, cause, how);
  }

  private showToGenerics({ params }: Shape, cause: Cause, reach: Reach): void {
    if (!params) return;
    if (reach === "incoming") this.flow.generics.claim({ params });
    const depth = reach === "data" || reach === "incoming" || reach === "all" ? reach : "deep";
    this.flow.generics.inspect({ params }, depth, cause);
  }

  private giveUpArguments({ bindings }: Shape, cause: Cause, reach: Reach): undefined {
    someInside({ bindings }, (inner) => {
      this.flow.graph.force(inner.leaf, cause);
      this.showToGenerics(inner, cause, reach);
      return false;
    });
  }

  /** One untyped value may be given as one type and taken as another, whose functions then meet by their names. */
  private noteFunctions(type: ts.Type, side: Side): void {
    const { flow, untypedCalls } = this;
    if (!isOwnType(flow, type) || hasSignatures(type) || isMapped(type)) return;
    for (const symbol of type.getProperties()) {
      if (!symbol.valueDeclaration || !flow.project.isOwn(symbol.valueDeclaration)) continue;
      const isFunction =
        symbol.flags & ts.SymbolFlags.Method ||
        presentMembers(flow.checker.getTypeOfSymbol(symbol)).some((one) => one.getCallSignatures().length > 0);
      if (!isFunction) continue;
      if (!isClassInstance(type)) untypedCalls.noteName(symbol.name);
      else untypedCalls.noteMethod(symbol.name, type, side);
    }
  }

  private visitObject(value: Value, cause: Cause, reach: Reach): void {
    const { flow } = this;
    const { type } = value;
    const inside: Descend = (inner, how) => {
      const isNamed = (one: ts.Type): boolean => isNamedType(one) && isOwnType(flow, one);
      if (how !== "surface" || !objectMembers(flow, inner.type).some(isNamed))
        return this.escape(inner, cause, how === "indexed" ? "full" : how);
      flow.graph.force(inner.shape.leaf, cause);
    };

    // Joining the members of an intersection is costly, and shows nothing that its parts do not.
    if (type.isIntersection()) {
      for (const part of type.types.filter(isObjectType))
        this.visitObject({ type: part, shape: value.shape }, cause, reach);
      return;
    }
    const declaration = type.symbol?.declarations?.[0];
    const isOwn = isOwnType(flow, type);
    const isCollection =
      flow.checker.isTupleType(type) || (declaration !== undefined && flow.facts.carries(declaration));
    // What a library's base class holds, such as the payloads of an emitter, goes with the instance.
    for (const base of isOwn && type.isClassOrInterface() && reach !== "surface" ? (type.getBaseTypes() ?? []) : [])
      if (!isOwnType(flow, base) || base.getProperty("emit"))
        for (const argument of argumentsOf(flow, { type: base, shape: value.shape })) inside(argument.value, reach);
    if (isReferenceType(type) && (isOwn || isCollection || reach !== "incoming")) {
      for (const argument of argumentsOf(flow, value)) inside(argument.value, reach);
    }
    if (isReferenceType(type) && type.target !== type && !(type.objectFlags & ts.ObjectFlags.ObjectLiteral)) {
      // The arguments are done, so the declaration's own members need one visit for all its instantiations.
      if (isOwn) this.escape({ type: type.target, shape: { bindings: inheritedBindings(value) } }, cause, reach);
      return;
    }
    const isLibraryNamespace = !isOwn && isDeclaredAs(type, ts.SymbolFlags.Module | ts.SymbolFlags.Enum);
    if (
      (!isOwn && (isNamedType(type) || this.isClosed(type))) ||
      isLibraryNamespace ||
      flow.candidates.objects.has(type.symbol)
    )
      return;
    if (type.symbol && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Instantiated) {
      const count = (this.instantiations.get(type.symbol) ?? 0) + 1;
      if (!isCollection) this.instantiations.set(type.symbol, count);
      if (count > MOST_INSTANTIATIONS) {
        for (const argument of type.aliasTypeArguments ?? []) inside({ type: argument, shape: PLAIN }, reach);
        for (const shape of value.shape.bindings?.values() ?? [])
          inside({ type: flow.checker.getUnknownType(), shape }, reach);
        return;
      }
    }
    // Whatever of the project's passes for a library's function or constructor is behind its type.
    if (!isOwn && !isCollection && hasSignatures(type)) return;

    this.visitMembers(value, cause, reach, inside);
    if (reach !== "data" || type.getConstructSignatures().length > 0) this.visitSignatures(value, cause, reach, inside);
  }

  /** A library's alias that takes no argument has nothing of the project's in it, and may be costly to spell out. */
  private isClosed(type: ts.Type): boolean {
    const { project } = this.flow;
    const isOwn = ({ declarations = [] }: ts.Symbol): boolean => declarations.some((one) => project.isOwn(one));
    const { aliasSymbol: alias, aliasTypeArguments } = type;
    const isInstalled = alias?.declarations?.[0]?.getSourceFile().fileName.includes("/node_modules/") ?? false;
    return isInstalled && !aliasTypeArguments && isMapped(type) && !type.getProperties().some(isOwn);
  }

  private visitMembers(value: Value, cause: Cause, reach: Reach, inside: Descend): void {
    const { flow } = this;
    const { type } = value;
    const hiding =
      reach === "data" || reach === "all" ? ts.ModifierFlags.NonPublicAccessibilityModifier : ts.ModifierFlags.Private;
    const isInstance = isClassInstance(type) && type.getConstructSignatures().length === 0;
    const deeper: Reach = isInstance && (reach === "full" || reach === "incoming") ? "data" : reach;
    for (const symbol of type.getProperties()) {
      if (symbol.name.startsWith("#") || symbol.flags & ts.SymbolFlags.Prototype) continue;
      const isPrivate = symbol.valueDeclaration && ts.getCombinedModifierFlags(symbol.valueDeclaration) & hiding;
      if (isPrivate && (reach === "api" || reach === "surface")) continue;
      const member = resolveSymbol(flow.checker, symbol) ?? symbol;
      if (member.flags & ts.SymbolFlags.Method && !member.declarations?.some((one) => flow.project.isOwn(one)))
        continue;
      const isFunction =
        member.flags & ts.SymbolFlags.Method ||
        (deeper === "data" && flow.checker.getTypeOfSymbol(member).getNonNullableType().getCallSignatures().length > 0);
      const release = (): void =>
        flow.graph.sharing.within(cause, () =>
          inside(memberOf(flow, value, member, cause.node), isFunction && deeper === "data" ? "full" : deeper),
        );
      const isShut =
        (isFunction && deeper === "data") || (isPrivate && (reach === "data" || (reach === "all" && isFunction)));
      if (isShut && !symbol.name.startsWith("__@"))
        this.untypedCalls.whenNamed(symbol.name, Boolean(isFunction), release);
      else release();
    }
    const entry = entryOf(flow, value, cause.node);
    if (entry) inside(entry, deeper);
  }

  private visitSignatures(value: Value, cause: Cause, reach: Reach, inside: Descend): void {
    const { flow } = this;
    const { type } = value;
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      const { declaration } = signature;
      if (declaration)
        flow.graph.sharing.relay(this.calledOutside, declaration, cause, (relay) => {
          for (const work of this.onCall.get(declaration) ?? []) work(relay);
        });
      signature.parameters.forEach((_, index) => {
        const parameter = parameterOf(flow, value.shape, signature, index, cause.node);
        if (parameter) inside(parameter, reach === "api" || reach === "surface" ? reach : "incoming");
      });
      const self = declaredThis(flow, value.shape, signature, cause.node);
      if (self) inside(self, reach === "api" || reach === "surface" ? reach : "incoming");
      handOverGuard(flow, value.shape, signature, cause.node);
      const result = resultOf(flow, value.shape, signature, cause.node);
      const isMade =
        reach === "full" &&
        objectMembers(flow, result.type).some(isClassInstance) &&
        objectMembers(flow, result.type).every(isClassInstance);
      inside(result, isMade ? "data" : reach === "incoming" ? "full" : reach);
    }
  }
}

/** What a class binds for its base, as in `extends Array<Light>`, is not among its own type arguments. */
function inheritedBindings({ type, shape }: Value): Value["shape"]["bindings"] {
  const own = new Set<unknown>(
    isReferenceType(type) ? type.target.typeParameters?.map((parameter) => parameter.symbol) : [],
  );
  return shape.bindings && new Map([...shape.bindings].filter(([key]) => !own.has(key)));
}
