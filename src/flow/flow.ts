import type { Project } from "../load/project.ts";
import { type Adt, type AdtCase, type Member, type WireValue, caseWithValue } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { append, isDefined } from "../model/maps.ts";
import { keyOf } from "../model/syntax.ts";
import { isPrimitive, literalOf, presentMembers } from "../model/types.ts";
import { Budget } from "./budget.ts";
import { Escapes } from "./escape.ts";
import { Generics } from "./generics.ts";
import { Graph, type Leaf } from "./graph.ts";
import { Hidden } from "./hidden.ts";
import { type Layout, Layouts } from "./layout.ts";
import { Narrowing } from "./narrowing.ts";
import type { Shape, Value } from "./shape.ts";
import type { Site } from "./sites.ts";

/** There is one for each expression, so it holds no closure. Its type is asked for only when it is needed. */
class NodeValue implements Value {
  readonly shape: Shape;
  private readonly flow: Flow;
  private readonly node: ts.Node;
  private known: ts.Type | undefined;

  constructor(flow: Flow, node: ts.Node, shape: Shape) {
    this.flow = flow;
    this.node = node;
    this.shape = shape;
  }

  get type(): ts.Type {
    return (this.known ??= this.flow.typeAt(this.node));
  }
}

/** The state of one walk over the project, for all candidates together. */
export class Flow {
  readonly project: Project;
  readonly checker: ts.TypeChecker;
  readonly adts: readonly Adt[];
  readonly graph: Graph = new Graph();
  readonly escapes: Escapes = new Escapes(this);
  readonly hidden: Hidden;
  readonly generics: Generics = new Generics(this);
  readonly budgets: Record<"relating" | "watching" | "layouts", Budget>;
  readonly narrowing: Narrowing = new Narrowing(this);
  readonly layouts: Layouts = new Layouts(this);
  readonly sites: Site[] = [];
  readonly leavesAt = new Map<Site, Leaf[]>();

  readonly types = new Map<ts.Symbol, { adt: Adt; cases: AdtCase[] }>();
  readonly objects = new Map<ts.Symbol, Adt>();
  readonly constants = new Map<ts.Symbol, { adt: Adt; member: Member }>();
  /** The identifiers that name one of those objects or constants. */
  readonly referenced = new Map<ts.Node, ts.Symbol>();
  /** The unions of literals that annotate a property of each name. */
  readonly fieldAdts = new Map<string, Adt[]>();
  /** The names of the tags of all variants, and the unions that have a variant with each value. */
  readonly variantTags = new Set<string | undefined>();
  readonly variantsByTag = new Map<WireValue, Adt[]>();
  readonly hasNumericEnums: boolean;
  readonly impliedMentions = new Map<ts.Node, Adt>();
  /** Declarations that a run replaces whole. Nothing in them is a use. */
  readonly replaced = new Set<ts.Node>();
  /** What code beyond the analysis can reach. */
  readonly exposed = new Set<ts.Symbol>();
  /** The fields of each variant, for its `parse`. */
  readonly payloads = new Map<AdtCase, Layout>();
  /** Members that the initialiser of an enum's member needs. */
  readonly constantUses: { adt: Adt; node: ts.Node }[] = [];

  readonly values = new Map<ts.Node, Value>();
  /** The type, or for a call the signature, that flow has at hand. The checker would work it out again each time. */
  readonly knownTypes = new Map<ts.Node, ts.Type | ts.Signature>();
  readonly shapes = new Map<ts.Node, Shape>();
  readonly results = new Map<ts.Node, Shape>();
  /** What the context expects a function expression to return. */
  readonly expectedResults = new Map<ts.Node, Value>();
  readonly visited = new Set<ts.Node>();
  readonly bound = new Set<ts.Node>();
  /** Casts from an object type to one with more fields, and the types that parsed data fills. */
  readonly downcasts: [from: ts.Type, to: Value, node: ts.Node][] = [];
  readonly entered = new Set<ts.Type>();
  readonly overwritten = new Map<ts.Type, Set<ts.Node>>();
  readonly narrowed = new Map<ts.Type, Set<ts.Type>>();
  readonly relatedUnions = new Map<ts.Type, Set<ts.Type>>();
  readonly exposedMembers = new Map<string, Set<Value | ts.Type>>();

  readonly relatedGenerics = new Map<ts.Symbol, Map<ts.Symbol, number>>();
  readonly related = new Map<ts.Type, Map<ts.Type, Set<string>>>();
  /** Bodies to walk, and then work that needs the whole walk to be over. */
  readonly bodies: ts.Node[] = [];
  readonly finishers: { push(work: () => void): void } = { push: (work) => this.pending.push([this.current, work]) };
  readonly pending: [node: ts.Node | undefined, work: () => void][] = [];
  /** The statement that is being walked, or that left the work in hand. */
  current: ts.Node | undefined;
  readonly faults = new Map<ts.Node, (adt: Adt) => void>();

  constructor(project: Project, adts: readonly Adt[]) {
    this.project = project;
    this.checker = project.checker;
    this.adts = adts;
    this.hasNumericEnums = adts.some(
      (adt) => adt.isNominal && adt.cases.some(({ value }) => typeof value === "number"),
    );
    const size = project.files.reduce((sum, file) => sum + file.text.length, 0);
    this.hidden = new Hidden((work) => this.finishers.push(work), new Budget(size));
    this.budgets = { relating: new Budget(size), watching: new Budget(size), layouts: new Budget(size / 8) };
    for (const adt of adts) {
      for (const [symbol, cases] of adt.types) this.types.set(symbol, { adt, cases });
      for (const [symbol, member] of adt.constants) this.constants.set(symbol, { adt, member });
      for (const node of adt.impliedMentions) this.impliedMentions.set(node, adt);
      if (adt.object) this.objects.set(adt.object, adt);
      if (adt.kind === "variants") {
        this.variantTags.add(adt.tag);
        for (const tag of adt.cases.flatMap((one) => one.variant?.tags ?? [])) append(this.variantsByTag, tag, adt);
        continue;
      }
      const { typeSymbol } = adt.roots[0];
      for (const { parent } of typeSymbol && !adt.isNominal ? project.index.referencesTo(typeSymbol) : []) {
        const field = ts.findAncestor(parent, (node) => !ts.isTypeNode(node));
        if (field && ts.isPropertySignature(field)) append(this.fieldAdts, keyOf(field.name) ?? "", adt);
      }
      const [{ statement, typeStatement }] = adt.roots;
      for (const node of [
        statement,
        typeStatement ?? statement,
        ...adt.replaces,
        ...adt.subsets.map((subset) => subset.declaration),
      ])
        this.replaced.add(node);
    }
    for (const symbol of [...this.objects.keys(), ...this.constants.keys()]) {
      for (const name of project.index.referencesTo(symbol)) this.referenced.set(name, symbol);
    }
  }

  valueAt(node: ts.Node, shape: Shape): Value {
    return new NodeValue(this, node, shape);
  }

  typeAt(node: ts.Node): ts.Type {
    const known = this.knownTypes.get(node);
    if (!known) return this.checker.getTypeAtLocation(node);
    return "getReturnType" in known ? known.getReturnType() : known;
  }

  /** Records a site, with the leaves that would have to stay wire if it could not be edited. */
  addSite(site: Site, ...leaves: (Leaf | undefined)[]): void {
    this.sites.push(site);
    this.leavesAt.set(site, leaves.filter(isDefined));
  }

  /** The cases that a type allows, or undefined if it also allows something else. */
  casesIn(adt: Adt, type: ts.Type, members = presentMembers(type)): AdtCase[] | undefined {
    const cases = members.map((member) => {
      const tag = adt.tag === undefined ? undefined : member.getProperty(adt.tag);
      const literals = tag ? presentMembers(this.checker.getTypeOfSymbol(tag)) : [member];
      const found = new Set(
        literals
          .map((literal) => literalOf(this.checker, literal))
          .map((value) => (value === undefined ? value : caseWithValue(adt, value))),
      );
      return found.size === 1 ? [...found][0] : undefined;
    });
    return cases.every((one) => one !== undefined) ? cases : undefined;
  }

  /** The candidate whose members a position takes, whatever objects or functions it takes besides. */
  enumTakenBy(type: ts.Type): Adt | undefined {
    const primitives = presentMembers(type).filter(isPrimitive);
    const adts = new Set(primitives.map((member) => this.enumOf(member)));
    return primitives.some(({ flags }) => flags & ts.TypeFlags.Number) ? undefined : [...adts].find(isDefined);
  }

  /** The candidate whose nominal type this is. */
  enumOf(type: ts.Type): Adt | undefined {
    const [first, ...others] = presentMembers(type);
    const ownerOf = (member: ts.Type): Adt | undefined =>
      member.flags & ts.TypeFlags.EnumLike ? this.types.get(member.symbol)?.adt : undefined;
    const adt = first && ownerOf(first);
    return adt && others.every((member) => ownerOf(member) === adt) ? adt : undefined;
  }
}
