import { findSealed } from "../../discover/sealed.ts";
import { ts } from "../../model/compiler.ts";
import { cached, closure, groupBy } from "../../model/maps.ts";
import { hasSignatures, isClassInstance, isReferenceType, membersOf } from "../../model/types.ts";
import type { Cause } from "../graph/causes.ts";
import { Lie, isEnumeration } from "../graph/graph.ts";
import { type Layout, type Part, leavesOf } from "../graph/layout.ts";
import { type Key, type Value, fingerprint, someInside, withoutLeaf } from "../graph/shape.ts";
import { abandon } from "../types/combine.ts";
import { keepReadByCopy } from "../types/copied-code.ts";
import { argumentsOf, roleOf } from "../types/elements.ts";
import { keyFor } from "../types/generics.ts";
import { entryOf, isOwnType, memberOf, objectMembers } from "../types/members.ts";
import { unlessTested } from "./carried.ts";
import type { RuleContext } from "./context.ts";
import { relate } from "./relate.ts";
import { holdsSupplied, suppliedPart } from "./revivers/supplies.ts";

/** `in`: a reviver must reach every slot. `out`: a plain copy must. `describe`: nothing depends on the layout. */
export type Purpose = "in" | "out" | "describe";

/** Data is far smaller than this. A web of generic classes is not, and is left to stay wire. */
const DEEPEST_INSTANTIATION = 4;
const MOST_PARTS = 300;
const MOST_HIDDEN = 100;
/** How deep a type argument is searched for class instances. A miss only costs sealed slots. */
const NEAR = 2;

export class Layouts {
  private readonly flow: RuleContext;
  private readonly parts = new Map<ts.Type, Map<string, Part>>();
  private readonly origins = new Map<ts.Type, Value[] | undefined>();
  private readonly hiddenParts = new Map<Value, Part>();
  private readonly instanceHolders = Array.from({ length: NEAR + 1 }, () => new Map<ts.Type, boolean>());
  private readonly dataArguments = new Map<Key, Value[]>();
  /** The types that parsed data fills. */
  readonly entered = new Set<ts.Type>();
  private made = 0;
  private companions: Map<ts.Symbol | ts.Type, ts.VariableDeclaration> | undefined;
  private readonly open: Part[] = [];

  constructor(flow: RuleContext) {
    this.flow = flow;
  }

  /** What cannot be converted for the purpose is made wire. */
  of(value: Value, purpose: Purpose, node: ts.Node): Layout {
    const { flow } = this;
    const { leaf } = value.shape;
    const firm: Cause = { id: purpose === "in" ? "outside-data" : "unknown-code", node };
    const cause = purpose === "out" ? unlessTested(flow, firm, "out") : firm;
    if (purpose === "in") {
      const supplied = suppliedPart(flow, value);
      if (supplied) return { type: value.type, parts: [supplied] };
      // A type argument that inference missed has no key in the shape.
      const named = membersOf(value.type).flatMap((type) => (type.isTypeParameter() ? keyFor(type.symbol) : []));
      flow.generics.inspect({ params: [...(value.shape.params ?? []), ...named] }, "deep", node);
      // A union's own `from` knows nothing of type arguments, so an envelope stays plain for the sake of its contents.
      if (leaf && holdsSupplied(flow, value.shape)) {
        flow.graph.force(leaf, cause);
        return this.of(withoutLeaf(value), purpose, node);
      }
    }
    const types = objectMembers(flow, value.type);
    const companion = types[0] && this.companionOf(types[0]);
    if (companion) return { type: value.type, parts: [], companion };
    const hidden = purpose === "out" ? this.everythingBehind(value, firm) : [];
    const layout: Layout = {
      type: value.type,
      leaf,
      parts: types.map((type) => this.partOf({ type, shape: { ...value.shape, leaf: undefined } }, purpose, cause)),
    };
    if (hidden) layout.parts.push(...hidden.map((one) => this.hiddenPart(one, firm)));
    else flow.escapes.escape(value, { id: "too-complex", node });
    if (purpose !== "in") return layout;

    flow.graph.taint(leaf, Lie.any | Lie.text);
    if (leaf && !isEnumeration(leaf)) {
      // The union's own `from` revives its fields. It knows nothing of type arguments, and nothing calls it for a plain value.
      abandon(flow, { bindings: value.shape.bindings }, cause);
      for (const type of types)
        for (const argument of [
          ...argumentsOf(flow, { type, shape: value.shape }).map((one) => one.value.type),
          ...(value.type.aliasTypeArguments ?? []),
        ])
          flow.escapes.escape({ type: argument, shape: {} }, cause);
      flow.agenda.later(() => leavesOf(layout).forEach((inner) => flow.graph.implications.push([leaf, inner, cause])));
    } else if (types.length > 1) {
      this.reconcile(value, types, cause);
      // The other members of an envelope, such as an error, have no contents.
      for (const field of layout.parts.flatMap(({ fields }) => [...fields.values()]))
        field.isOptional ||= field.parts[0]?.kind === "supplied";
    }
    return layout;
  }

  /** What a value may really be, behind its type or its type parameter. The search ends once there are too many. */
  private everythingBehind(value: Value, cause: Cause): Value[] | undefined {
    const { flow } = this;
    const found = new Set([value]);
    for (const one of closure([value], (other) => this.dataBehind(other, cause))) {
      found.add(one);
      for (const type of objectMembers(flow, one.type)) {
        const behind = cached(this.origins, type, () => flow.hidden.behind(type, MOST_HIDDEN));
        for (const origin of behind ?? [])
          for (const other of [origin, ...this.dataBehind(origin, cause)]) found.add(other);
        if (!behind || found.size > MOST_HIDDEN + 1) return undefined;
      }
    }
    return flow.budgets.layouts.spend(found.size / 8) || found.size === 1 ? [...found].slice(1) : undefined;
  }

  /** The type arguments that a generic value may be. A copy is not worth it for one that holds class instances. */
  private dataBehind({ shape }: Value, cause: Cause): Value[] {
    const isData = (argument: Value): boolean => {
      if (!this.holdsInstance(argument.type, NEAR)) return true;
      this.flow.escapes.escape(argument, cause);
      return false;
    };
    return (shape.params ?? []).flatMap((key) =>
      cached(this.dataArguments, key, () => this.flow.generics.takeArguments({ params: [key] }, cause).filter(isData)),
    );
  }

  private holdsInstance(type: ts.Type, depth: number): boolean {
    const { flow } = this;
    const inside = (one: ts.Type): readonly ts.Type[] =>
      isOwnType(flow, one)
        ? one.getProperties().map((symbol) => flow.checker.getTypeOfSymbol(symbol))
        : isReferenceType(one)
          ? flow.checker.getTypeArguments(one)
          : [];
    return cached(this.instanceHolders[depth]!, type, () =>
      objectMembers(flow, type).some(
        (one) =>
          (isClassInstance(one) && isOwnType(flow, one)) ||
          (depth > 0 && inside(one).some((inner) => this.holdsInstance(inner, depth - 1))),
      ),
    );
  }

  private hiddenPart(value: Value, cause: Cause): Part {
    const known = this.hiddenParts.get(value);
    if (known) return known;
    const layout: Layout = { type: value.type, leaf: value.shape.leaf, parts: [] };
    const part: Part = { kind: "collection", type: value.type, items: [layout], fields: new Map() };
    this.hiddenParts.set(value, part);
    layout.parts = objectMembers(this.flow, value.type).map((type) =>
      this.partOf({ type, shape: { bindings: value.shape.bindings } }, "out", cause),
    );
    return part;
  }

  private companionOf(type: ts.Type): ts.VariableDeclaration | undefined {
    const { checker, project } = this.flow;
    this.companions ??= new Map(
      findSealed(project).flatMap(({ declaration }) => {
        const parse = checker.getTypeAtLocation(declaration).getProperty("parse");
        const cases = parse && checker.getTypeOfSymbol(parse).getCallSignatures()[0]?.getReturnType();
        return ts.isSourceFile(declaration.parent.parent.parent) && cases
          ? membersOf(cases).map((member) => [member.symbol ?? member, declaration] as const)
          : [];
      }),
    );
    return this.companions.get(type.symbol ?? type);
  }

  /** One reviver serves every member of a plain union, so fields of one name must be alike. */
  private reconcile(value: Value, types: readonly ts.Type[], cause: Cause): void {
    const { flow } = this;
    if (types.some((type) => type.getNumberIndexType() || type.getStringIndexType()))
      return flow.escapes.escape(value, cause);
    const fields = types.flatMap((type) =>
      type.getProperties().map((symbol) => ({
        name: symbol.name,
        value: memberOf(flow, { type, shape: value.shape }, symbol, cause.node),
      })),
    );
    for (const [first, ...others] of groupBy(fields, (field) => field.name).values()) {
      for (const other of others) {
        if (other.value.type === first!.value.type) relate(flow, other.value, first!.value, cause.node);
        else for (const field of [first!, other]) flow.escapes.escape(field.value, cause);
      }
    }
  }

  private partOf(value: Value, purpose: Purpose, cause: Cause): Part {
    const known = cached(this.parts, value.type, () => new Map<string, Part>());
    const id = `${purpose}${cause.way ?? ""}${fingerprint(value.shape)}`;
    const found = known.get(id);
    // The reviver of a recursive type stands on its own, where no schema is supplied.
    if (found && purpose === "in" && this.open.includes(found))
      someInside(value.shape, (inner) => (this.flow.generics.inspect(inner, "deep", cause.node), false));
    if (found) return found;
    const part: Part = { kind: "opaque", type: value.type, items: [], fields: new Map() };
    known.set(id, part);
    const isExpanding =
      this.open.filter(
        ({ type: { symbol } }) => symbol && symbol === value.type.symbol && !this.flow.checker.isArrayType(value.type),
      ).length > DEEPEST_INSTANTIATION;
    this.made = this.open.length === 0 ? 0 : this.made + 1;
    this.open.push(part);
    const isAffordable = this.made < MOST_PARTS && (purpose === "describe" || this.flow.budgets.layouts.spend());
    const isFilled = !isExpanding && isAffordable && this.fill(part, value, purpose, cause);
    this.open.pop();
    if (!isFilled && purpose !== "describe")
      this.flow.escapes.escape(
        value,
        isAffordable ? cause : { ...cause, id: "too-complex" },
        purpose === "in" ? "incoming" : "data",
      );
    return part;
  }

  private fill(part: Part, value: Value, purpose: Purpose, cause: Cause): boolean {
    const { flow } = this;
    const { type } = value;
    const inner = (one: Value): Layout => this.of(one, purpose, cause.node);
    // A branded tuple is a tuple at run time.
    const parts = type.isIntersection() ? type.types : [];
    const list = parts.find((one) => flow.checker.isArrayType(one) || flow.checker.isTupleType(one));
    if (list) {
      for (const other of parts) if (other !== list) flow.escapes.escape({ type: other, shape: value.shape }, cause);
      return this.fill(part, { type: list, shape: value.shape }, purpose, cause);
    }
    if (flow.checker.isArrayType(type) || (isReferenceType(type) && flow.checker.isTupleType(type))) {
      const isTuple = !flow.checker.isArrayType(type);
      if (isTuple && (type as ts.TupleTypeReference).target.combinedFlags & ts.ElementFlags.Variable) return false;
      part.kind = isTuple ? "tuple" : "array";
      part.items = argumentsOf(flow, value).map((argument) => inner(argument.value));
      return true;
    }
    if (
      /^(Readonly)?(Map|Set)$/.test(type.symbol?.name ?? "") &&
      (roleOf(flow, value, "element") ?? roleOf(flow, value, "key")) &&
      purpose !== "in"
    ) {
      part.kind = "collection";
      part.items = argumentsOf(flow, value).map((argument) => inner(argument.value));
      return true;
    }
    const isNamed = ((type.symbol?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) !== 0;
    const isWrapper =
      value.shape.mode === "revived" &&
      !isClassInstance(type) &&
      isReferenceType(type) &&
      !type.getProperty("then") &&
      flow.checker.getTypeArguments(type).length > 0;
    if (hasSignatures(type)) return purpose === "out";
    if (
      (isNamed && !isOwnType(flow, type) && !isWrapper) ||
      type
        .getProperties()
        .some(
          ({ name }) =>
            name.startsWith("#") ||
            name === "toJSON" ||
            (purpose === "out" && /^__@(custom|inspect|iterator)/i.test(name)),
        )
    )
      return false;

    // The copy of an error is none to the runtime, and may lose its stack.
    const stack = purpose === "out" ? type.getProperty("stack")?.valueDeclaration : undefined;
    if (stack && !flow.project.isOwn(stack)) return false;
    if (isClassInstance(type) && argumentsOf(flow, value).length > 0 && this.open.length > 2) return false;

    part.kind = "object";
    if (purpose === "in") this.entered.add(type);
    if (purpose === "out") keepReadByCopy(flow, value, cause);
    for (const symbol of type.getProperties()) {
      if (symbol.flags & ts.SymbolFlags.Method || symbol.name.startsWith("__@")) continue;
      const member = memberOf(flow, value, symbol, cause.node);
      if (symbol.flags & ts.SymbolFlags.Accessor && !isClassInstance(type) && purpose !== "describe")
        flow.escapes.escape(member, cause);
      if (!(symbol.flags & ts.SymbolFlags.Accessor))
        part.fields.set(symbol.name, { ...inner(member), isOptional: (symbol.flags & ts.SymbolFlags.Optional) !== 0 });
    }
    const entry = entryOf(flow, value, cause.node);
    part.rest = entry && inner(entry);
    return true;
  }
}
