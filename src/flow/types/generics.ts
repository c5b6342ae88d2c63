import { ts } from "../../model/compiler.ts";
import { append, cached } from "../../model/maps.ts";
import { walk } from "../../model/syntax.ts";
import type { Cause, Relay } from "../graph/causes.ts";
import { isEnumeration } from "../graph/graph.ts";
import { FOREIGN, type Key, PLAIN, type Shape, type Value, someInside } from "../graph/shape.ts";
import { holdsFirstArgument, isLanguageLibrary } from "../libraries/facts.ts";
import type { TypeContext } from "./context.ts";

/** Standard collections share their keys, so that an array relates to an iterable without a look at their members. */
const ROLES: [RegExp, Key[]][] = [
  [
    /^(Readonly|Concat)?Array(Like)?$|^(Readonly)?Set(Like)?$|Iterable$|Iterator(Object|YieldResult)?$|Generator$/,
    ["element"],
  ],
  [/^Promise(Like)?$/, ["awaited"]],
  [/^(Readonly|Weak)?Map$/, ["key", "value"]],
];

const keys = new WeakMap<ts.Symbol, Key>();

export function keyFor(parameter: ts.Symbol): Key {
  return cached(keys, parameter, () => {
    const declaration = parameter.declarations?.find(ts.isTypeParameterDeclaration);
    const owner = declaration?.parent;
    if (owner && (ts.isInterfaceDeclaration(owner) || ts.isClassDeclaration(owner)) && holdsFirstArgument(owner))
      return "held";
    if (!owner || !ts.isInterfaceDeclaration(owner) || !isLanguageLibrary(owner)) return parameter;
    const roles = ROLES.find(([names]) => names.test(owner.name.text))?.[1];
    return roles?.[owner.typeParameters!.indexOf(declaration)] ?? parameter;
  });
}

/** `top`: generic code looks at the value itself. `deep`: at anything inside. The others pass on an escape's reach. */
type Depth = "top" | "data" | "incoming" | "deep" | "all";

type Watcher = (argument: Value) => void;
const PROJECTING = Symbol("projecting");

/** A watcher with a number for its id passes on a lie, and one with a symbol knows of computed types. */
function takesTypeAsGiven(id: unknown): boolean {
  return typeof id !== "number" && typeof id !== "symbol";
}

/** Generic code may hold sealed values as long as it only moves them around. */
export class Generics {
  private readonly flow: TypeContext;
  private readonly inspected = new Map<Key, Map<Depth, Relay>>();
  private readonly instantiations = new Map<Key, Value[]>();
  private readonly watchers = new Map<Key, Map<unknown, Watcher>>();
  private readonly givenUp = new Set<Watcher>();
  private readonly claimed = new Set<Key>();
  private readonly projected = new Map<Key, ts.Node>();
  private readonly keys = new Map<ts.Node, Key>();
  private readonly captures = new Map<ts.Node, Shape>();

  constructor(flow: TypeContext) {
    this.flow = flow;
  }

  keyOf(parameter: ts.TypeParameterDeclaration): Key {
    return cached(this.keys, parameter, () => keyFor(this.flow.checker.getSymbolAtLocation(parameter.name)!));
  }

  inspect(shape: Shape, depth: Depth, why: ts.Node | Cause): void {
    const id = "inspected-generic";
    for (const key of shape.params ?? []) {
      if (typeof key !== "object") continue;
      const looks = cached(this.inspected, key, () => new Map<Depth, Relay>());
      const lookAtAll = (relay: Relay): void => {
        for (const value of this.instantiations.get(key) ?? []) this.apply(value, depth, relay);
      };
      this.flow.graph.sharing.relay(
        looks,
        depth,
        "kind" in why ? { id, node: why } : why,
        lookAtAll,
        key.declarations?.[0],
        id,
      );
    }
  }

  /** A value of one of the shape's type parameters may be missing. */
  taint(shape: Shape, lies: number): void {
    if (lies && shape.params) this.watch(shape, lies, (argument) => this.flow.graph.taint(argument.shape.leaf, lies));
  }

  /** Shows `watcher` every type argument that the shape stands for, now and later. One watcher counts for each `id`. */
  watch(shape: Shape, id: unknown, watcher: Watcher): void {
    for (const key of shape.params ?? []) {
      const watchers = cached(this.watchers, key, () => new Map<unknown, Watcher>());
      if (watchers.has(id)) continue;
      const projection = this.projected.get(key);
      if (projection && takesTypeAsGiven(id)) this.inspect({ params: [key] }, "deep", projection);
      if (!this.flow.budgets.watching.spend(0))
        this.show(key, { type: this.flow.checker.getUnknownType(), shape: PLAIN }, id, watcher);
      watchers.set(id, watcher);
      for (const argument of this.instantiations.get(key) ?? []) this.show(key, argument, id, watcher);
    }
  }

  /**
   * The shape also stands for values of a type that is computed from it, such as `Parameters<F>`. A watcher would be
   * shown the wrong type, so any look counts as a deep one.
   */
  project(shape: Shape, node: ts.Node, watcher: Watcher): void {
    for (const key of shape.params?.filter((one) => !this.projected.has(one)) ?? []) {
      this.projected.set(key, node);
      const looks = [...(this.watchers.get(key)?.keys() ?? [])].some(takesTypeAsGiven);
      if (looks) this.inspect({ params: [key] }, "deep", node);
    }
    this.watch(shape, PROJECTING, (argument) => (watcher(argument), this.project(argument.shape, node, watcher)));
  }

  /** The type arguments that the shape stands for so far. One that comes later stays wire. */
  takeArguments(shape: Shape, cause: Cause): Value[] {
    const taken: Value[] = [];
    let isLate = false;
    this.watch(shape, taken, (argument) => (isLate ? this.flow.escapes.escape(argument, cause) : taken.push(argument)));
    isLate = true;
    return taken;
  }

  instantiate(key: Key, value: Value): void {
    if (typeof key !== "object") return;
    append(this.instantiations, key, value);
    for (const [id, watcher] of this.watchers.get(key) ?? []) this.show(key, value, id, watcher);
    for (const [depth, relay] of this.inspected.get(key) ?? []) this.apply(value, depth, relay);
  }

  /** A cast or untyped code gives these type parameters a value that no caller has named. */
  claim(shape: Shape): void {
    someInside(shape, ({ params }) => {
      for (const key of params?.filter((one) => !this.claimed.has(one)) ?? []) {
        this.claimed.add(key);
        this.instantiate(key, { type: this.flow.checker.getUnknownType(), shape: PLAIN });
      }
      return false;
    });
  }

  /** The shape of an object or function written at `node`: it depends on the type parameters in scope. */
  captured(node: ts.Node): Shape {
    return cached(this.captures, node, () => {
      const inScope: ts.TypeParameterDeclaration[] = [];
      for (let outer = node.parent; outer; outer = outer.parent) {
        if (
          ts.isFunctionLike(outer) ||
          ts.isClassLike(outer) ||
          ts.isInterfaceDeclaration(outer) ||
          ts.isTypeAliasDeclaration(outer)
        )
          inScope.push(...(outer.typeParameters ?? []));
      }
      if (inScope.length === 0) return {};
      const names = new Set<string>();
      if (ts.isTypeNode(node)) walk(node, (inner) => void (ts.isIdentifier(inner) && names.add(inner.text)));
      const used = inScope
        .filter((parameter) => !ts.isTypeNode(node) || names.has(parameter.name.text))
        .map((parameter) => this.keyOf(parameter));
      return used.length > 0 ? { bindings: new Map(used.map((key) => [key, { params: [key] }])) } : {};
    });
  }

  private show(key: Key, argument: Value, id: unknown, watcher: Watcher): void {
    if (this.flow.budgets.watching.spend()) {
      watcher(argument);
      return this.watch(argument.shape, id, watcher);
    }
    // Past the budget, each watcher gets the worst that an argument can be, and each argument stays plain.
    const { checker, escapes } = this.flow;
    const node = typeof key === "object" ? key.declarations?.[0] : undefined;
    if (node) this.inspect({ params: [key] }, "deep", node);
    if (node) escapes.escape(argument, { id: "too-complex", node });
    const waiting = [...(this.watchers.get(key)?.values() ?? []), watcher].filter((one) => !this.givenUp.has(one));
    this.instantiations.delete(key);
    this.watchers.delete(key);
    for (const one of waiting) this.givenUp.add(one);
    for (const one of waiting) one({ type: checker.getUnknownType(), shape: FOREIGN });
  }

  private apply(value: Value, depth: Depth, cause: Cause): void {
    if (depth !== "top") return this.flow.escapes.escape(value, cause, depth === "deep" ? "full" : depth);
    if (isEnumeration(value.shape.leaf)) this.flow.graph.force(value.shape.leaf, cause);
    this.inspect(value.shape, "top", cause);
  }
}
