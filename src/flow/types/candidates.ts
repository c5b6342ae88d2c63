import type { Project } from "../../load/project.ts";
import { type Adt, type AdtCase, type Member, type WireValue, caseWithValue, memberNamed } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { append, isDefined } from "../../model/maps.ts";
import { accessedKey, isAccess, keyOf, skipParentheses } from "../../model/syntax.ts";
import { isPrimitive, literalOf, presentMembers } from "../../model/types.ts";

/** The ADTs of a run, by the symbols, nodes and types that stand for them. */
export class Candidates {
  readonly adts: readonly Adt[];
  private readonly checker: ts.TypeChecker;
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
  constructor(project: Project, adts: readonly Adt[]) {
    this.checker = project.checker;
    this.adts = adts;
    this.hasNumericEnums = adts.some(
      (adt) => adt.isNominal && adt.cases.some(({ value }) => typeof value === "number"),
    );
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

  /** The ADT whose old object a name stands for. */
  objectAt(node: ts.Node): Adt | undefined {
    const symbol = this.referenced.get(lastName(node));
    return symbol && this.objects.get(symbol);
  }

  /** The member that `L.Red`, `L["Red"]` or a loose constant names. */
  memberAt(node: ts.Node): { adt: Adt; member: Member } | undefined {
    const symbol = this.referenced.get(lastName(node));
    const constant = symbol && this.constants.get(symbol);
    if (constant) return constant;
    const [owner, key] = isAccess(node)
      ? [skipParentheses(node.expression), accessedKey(node)]
      : ts.isQualifiedName(node)
        ? [node.left, node.right.text]
        : [];
    const adt = owner && this.objectAt(owner);
    const member = adt && key !== undefined ? memberNamed(adt, key) : undefined;
    return adt && member && { adt, member };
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

function lastName(node: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(node) ? node.name : ts.isQualifiedName(node) ? node.right : node;
}
