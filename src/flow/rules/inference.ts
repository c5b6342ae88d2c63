import { ts } from "../../model/compiler.ts";
import { presentMembers } from "../../model/types.ts";
import { isEnumeration } from "../graph/graph.ts";
import {
  type Key,
  NOTHING,
  PENDING,
  PLAIN,
  type Shape,
  type Value,
  bound,
  isBare,
  isEmptyInside,
  someInside,
  withShape,
  withoutEmptiness,
} from "../graph/shape.ts";
import { instantiate, instantiateVouched, shapeOfType } from "../types/annotations.ts";
import { substitute } from "../types/combine.ts";
import { argumentsOf, awaitedOf, elementOf, isThenable, itemOf, roleOf } from "../types/elements.ts";
import { entryOf, memberOf, objectMembers, propertyOf } from "../types/members.ts";
import { packOf, packedShape, parameterOf, resultOf } from "../types/signatures.ts";
import type { RuleContext } from "./context.ts";

const DEEPEST = 5;
/** A library of generic classes can make the search huge, and giving up is safe. */
const MOST_STEPS = 100;

/**
 * Finds the slots that a call's type arguments stand for. It only has to find the likely ones: a type argument that
 * it misses is plain, and relating the arguments afterwards makes them wire.
 */
export class Inference {
  private readonly flow: RuleContext;
  private readonly callee: Shape;
  private readonly node: ts.Node;
  private readonly parameters: Map<Key, ts.TypeParameterDeclaration>;
  /** Stand-ins, so that a recursive call does not mistake the caller's `T` for its own. */
  private readonly unknowns = new Map<Key, Key>();
  private steps = 0;
  private readonly found = new Map<Key, Value>();

  constructor(flow: RuleContext, callee: Shape, parameters: readonly ts.TypeParameterDeclaration[], node: ts.Node) {
    this.flow = flow;
    this.callee = callee;
    this.node = node;
    this.parameters = new Map(parameters.map((parameter) => [flow.generics.keyOf(parameter), parameter]));
    [...this.parameters.keys()].forEach((key, index) => this.unknowns.set(-1 - index, key));
  }

  /** The callee, with a stand-in for each type parameter that is still unknown. */
  formal(): Shape {
    return this.calleeWith((standIn) => ({ params: [standIn] }));
  }

  /** The callee as far as it is known, to give arguments their context. */
  partial(): Shape {
    return this.calleeWith(() => PENDING);
  }

  bind(parameter: ts.TypeParameterDeclaration, value: Value): void {
    this.found.set(this.flow.generics.keyOf(parameter), value);
  }

  /** Takes from `actual` what stands where `formal` has an unknown. With `onlySlots`, plain positions decide nothing. */
  infer(formal: Value, actual: Value, onlySlots = false, depth = 0): void {
    const { flow, node } = this;
    const isOpen = (key: Key): boolean => this.unknowns.has(key) && !this.found.has(this.unknowns.get(key)!);
    const { shape } = formal;
    if (
      depth > DEEPEST ||
      actual.shape.mode === "nothing" ||
      actual.shape.mode === "pending" ||
      !someInside(shape, (inner) => inner.params?.some(isOpen) ?? false)
    )
      return;
    if (this.steps++ > MOST_STEPS) return;
    const next = (a: Value | undefined, b: Value | undefined): void => a && b && this.infer(a, b, onlySlots, depth + 1);

    const naked = shape.params?.find(isOpen);
    const isWrapped =
      naked !== undefined &&
      ((shape.bindings?.has("awaited") && isThenable(flow, actual.type)) ||
        (shape.bindings?.has("element") && flow.checker.isArrayLikeType(actual.type)));
    if (naked !== undefined && !isWrapped) {
      if (
        onlySlots &&
        ((depth === 0 && actual.shape.leaf) ||
          isBare(actual.shape) ||
          someInside(actual.shape, (inner) => inner.mode === "pending"))
      )
        return;
      if (isEmptyInside(actual.shape) && isBare(actual.shape)) return;
      const { leaf } = actual.shape;
      // A slot of its own lets a conversion go on either side of the call.
      const own = isEnumeration(leaf) && !onlySlots ? flow.graph.fresh(leaf.adt) : leaf;
      this.found.set(this.unknowns.get(naked)!, {
        type: actual.type,
        shape:
          actual.shape.mode === "tested" || actual.shape.mode === "foreign"
            ? PLAIN
            : { ...withoutEmptiness(actual.shape), leaf: own },
      });
      return;
    }
    const sources = objectMembers(flow, actual.type);
    const [source] = sources;
    if (!source) return;
    const given = { type: source, shape: actual.shape };
    for (const type of objectMembers(flow, formal.type)) {
      const wanted = { type, shape: { bindings: shape.bindings } };
      const element = roleOf(flow, wanted, "element");
      const [signature] = type.getCallSignatures();
      const [other] = source.getCallSignatures();
      if (element) {
        if (
          source.getNumberIndexType() ||
          source.getProperties().some(({ escapedName }) => String(escapedName).startsWith("__@iterator"))
        )
          next(element, elementOf(flow, actual, node));
      } else if (flow.checker.isTupleType(type))
        argumentsOf(flow, wanted).forEach(({ value }, index) => next(value, itemOf(flow, given, index, node)));
      else if (roleOf(flow, wanted, "awaited")) next(roleOf(flow, wanted, "awaited"), awaitedOf(flow, actual, node));
      else if (argumentsOf(flow, wanted).some(({ key }) => actual.shape.bindings?.has(key))) {
        for (const { key, value } of argumentsOf(flow, wanted))
          next(value, { type: roleOf(flow, given, key)?.type ?? value.type, shape: bound(actual.shape, key) });
      } else if (signature && other) {
        next(resultOf(flow, wanted.shape, signature, node), resultOf(flow, actual.shape, other, node));
        const pack = packOf(flow, wanted.shape, signature, node);
        if (pack) next(pack.value, withShape(pack.value, packedShape(flow, actual.shape, other, pack.index, node)));
        other.parameters
          .slice(0, pack?.index)
          .forEach((_, index) =>
            next(
              parameterOf(flow, wanted.shape, signature, index, node),
              parameterOf(flow, actual.shape, other, index, node),
            ),
          );
      } else if (argumentsOf(flow, wanted).every(({ key }) => typeof key === "object")) {
        const [first] = source.getProperties();
        next(
          entryOf(flow, wanted, node),
          entryOf(flow, given, node) ??
            (first && type.getStringIndexType() ? memberOf(flow, given, first, node) : undefined),
        );
        for (const symbol of type.getProperties()) {
          if (this.steps > MOST_STEPS) return;
          if (!(symbol.flags & ts.SymbolFlags.Method) && sources.some((one) => one.getProperty(symbol.name)))
            next(memberOf(flow, wanted, symbol, node), propertyOf(flow, actual, symbol.name, node));
        }
      }
    }
  }

  /** The callee with every type parameter bound. `types` are the compiler's type arguments, where it has them. */
  finish(types?: readonly ts.Type[], isRecorded = true): Shape {
    const { flow, node } = this;
    const bindings = new Map(this.callee.bindings);
    [...this.parameters].forEach(([key, parameter], index) => {
      const found = this.found.get(key);
      // `filter<S extends T>` narrows, and so keeps the slots of `T`.
      const limit = parameter.constraint && shapeOfType(flow, parameter.constraint);
      const inherited =
        limit?.params && !flow.project.isOwn(parameter) ? substitute(flow, limit, bindings, node) : undefined;
      const type = types?.[index] ?? found?.type;
      const fallback = (): Shape =>
        type && presentMembers(type).length === 0
          ? NOTHING
          : parameter.default && !found
            ? substitute(flow, shapeOfType(flow, parameter.default), bindings, node)
            : PLAIN;
      const shape = inherited ?? found?.shape ?? fallback();
      bindings.set(key, shape);
      if (!isRecorded) return;
      // A carrier hands on a `U extends T` as a `T`.
      const wider =
        inherited && parameter.constraint && flow.facts.isPackageCarrier(parameter) ? limit?.params : undefined;
      const widerType = wider && types?.[[...this.parameters.keys()].indexOf(wider[0]!)];
      if (type && widerType) flow.agenda.later(() => flow.relate({ type, shape }, { type: widerType, shape }, node));
      if (type) instantiateVouched(flow, parameter, { type, shape }, node);
      if (!type) flow.generics.claim({ params: [key] });
      else if (flow.project.isOwn(parameter)) instantiate(flow, parameter, { type, shape }, bindings, node);
      else if (limit && !inherited && isEnumeration(shape.leaf))
        flow.graph.force(shape.leaf, { id: "inspected-generic", node });
    });
    return { ...this.callee, bindings };
  }

  private calleeWith(unknown: (standIn: Key) => Shape): Shape {
    const bindings = new Map(this.callee.bindings);
    for (const [standIn, key] of this.unknowns) bindings.set(key, this.found.get(key)?.shape ?? unknown(standIn));
    return { ...this.callee, bindings };
  }
}
