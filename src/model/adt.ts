import { ts } from "./compiler.ts";
import type { KeptReason } from "./reasons.ts";

export type WireValue = string | number | boolean;

export interface Comments {
  leading: string[];
  trailing: string[];
}

export interface AdtCase {
  /** The original member name, or one made from the value. */
  name: string;
  value: WireValue;
  /** How the source spelled the value, where that spelling can be kept. */
  spelling?: string;
  ordinal: number;
  node: ts.Node;
  comments: Comments;
  /** The keys that lead to the case from its companion. The group step sets them. */
  path: string[];
  variant?: VariantDetails;
}

export interface VariantDetails {
  className: string;
  /** Every tag that selects this variant. Most have one. */
  tags: WireValue[];
  /** Where the variant is named; an inline one has no declaration. */
  declaration?: ts.InterfaceDeclaration | ts.TypeAliasDeclaration;
  /** The tag's signature, if it is in the variant's own body. */
  ownTag?: ts.PropertySignature;
  tagType: ts.TypeNode;
  type: ts.Type;
}

export interface AdtAlias {
  name: string;
  key: string;
  position: number;
  target: AdtCase;
  comments: Comments;
}

export interface Evidence {
  kind: "config" | "sub-union" | "predicate" | "array" | "prefix" | "comment";
  detail: string;
}

export interface Group {
  key: string;
  path: string[];
  evidence?: Evidence;
  cases: AdtCase[];
  children: (Group | Child)[];
}
export interface Child {
  key: string;
  case: AdtCase;
}
export function isGroup(node: Group | Child): node is Group {
  return "children" in node;
}
export function groupsOf(group: Group): Group[] {
  return group.children.filter(isGroup).flatMap((child) => [child, ...groupsOf(child)]);
}

/** A companion with its type. Unions that share a variant are roots of one ADT; anything else has one root. */
export interface Root {
  /** The names after the run, which the config can change. */
  typeName: string;
  valueName: string;
  originalName: string;
  statement: ts.Statement;
  /** Where the replaced text ends, if a member's comment follows the statement. */
  end?: number;
  /** The alias that derived a type from the old object or list. */
  typeStatement?: ts.TypeAliasDeclaration;
  isExported: boolean;
  cases: AdtCase[];
  tree: Group;
  /** Evidence that crossed a stronger group. */
  rejected: { name: string; evidence: Evidence }[];
  /** The symbols by which existing code imports the type and the value. */
  typeSymbol?: ts.Symbol;
  valueSymbol?: ts.Symbol;
}

/** A type alias for some of the cases. */
export interface Subset {
  declaration: ts.TypeAliasDeclaration;
  cases: AdtCase[];
}

export interface Member {
  case: AdtCase;
  alias?: AdtAlias;
}

/** A name that an import or a destructured `require` declares. Its positions are those in its file. */
export interface ScriptBinding {
  node: ts.ImportSpecifier | ts.ImportClause | ts.BindingElement;
  isValue: boolean;
  isType: boolean;
}

/** What every source form yields. The engine sees nothing else of the form. */
export interface Adt {
  form: string;
  kind: "enumeration" | "flags" | "variants";
  file: ts.SourceFile;
  roots: [Root, ...Root[]];
  cases: AdtCase[];
  aliases: AdtAlias[];
  subsets: Subset[];
  reasons: KeptReason[];

  /** Type names, with the cases that each stands for. */
  types: Map<ts.Symbol, AdtCase[]>;
  /** Type nodes that stand for the ADT without naming it, such as the `string` of a slot that constants travel through. */
  impliedMentions: Set<ts.Node>;
  /** The old run-time object. Its members are read by name. */
  object?: ts.Symbol;
  /** Free-standing constants that become cases. */
  constants: Map<ts.Symbol, Member>;
  /** The statements of those constants. Their comments move to the cases. */
  replaces: ts.Statement[];
  /** A constant list of all values, which stays and is rebuilt from the cases. */
  list?: ts.ArrayLiteralExpression;
  /** A namespace whose values fold into the companion. */
  statics?: ts.ModuleDeclaration;
  /** Where files that are not analysed import it. They go on getting the old object. */
  scriptImports: ScriptBinding[];
  /** Comments that belong to no member. */
  danglingComments: string[];

  /** The tag property of variants. */
  tag?: string;
  /** The old type was nominal: its members widen to it, and a numeric one accepts any number. */
  isNominal: boolean;
  /** Whoever used the old declaration also loaded its module. */
  existedAtRunTime: boolean;
}

type Essentials = Pick<Adt, "form" | "kind" | "file" | "roots" | "cases">;

export function newAdt(parts: Essentials & Partial<Adt>): Adt {
  return {
    aliases: [],
    subsets: [],
    reasons: [],
    types: new Map(),
    impliedMentions: new Set(),
    constants: new Map(),
    replaces: [],
    scriptImports: [],
    danglingComments: [],
    isNominal: false,
    existedAtRunTime: false,
    ...parts,
  };
}

export function newRoot(name: string, parts: Pick<Root, "statement" | "isExported" | "cases"> & Partial<Root>): Root {
  const tree: Group = { key: name, path: [], cases: parts.cases, children: [] };
  return { typeName: name, valueName: name, originalName: name, tree, rejected: [], ...parts };
}

export function newCase(name: string, value: WireValue, node: ts.Node, parts: Partial<AdtCase> = {}): AdtCase {
  return { name, value, node, ordinal: 0, comments: { leading: [], trailing: [] }, path: [name], ...parts };
}

/** Numbers the members in order; a member that repeats a value becomes an alias of the first. */
export function splitAliases(members: AdtCase[]): Pick<Adt, "cases" | "aliases"> {
  const byValue = new Map<WireValue, AdtCase>();
  const aliases: AdtAlias[] = [];
  members.forEach((member, position) => {
    const target = byValue.get(member.value);
    if (target) aliases.push({ name: member.name, key: member.name, position, target, comments: member.comments });
    else byValue.set(member.value, Object.assign(member, { ordinal: byValue.size }));
  });
  return { cases: [...byValue.values()], aliases };
}

export function nameOf(adt: Adt): string {
  return adt.roots[0].originalName;
}

/** Every name by which a user may select the ADT. */
export function namesOf(adt: Adt): string[] {
  const roots = adt.roots.flatMap((root) => [root.originalName, root.typeName, root.valueName]);
  return [...new Set([...roots, ...adt.subsets.map((subset) => subset.declaration.name.text)])];
}

export function isKept(adt: Adt): boolean {
  return adt.reasons.length > 0;
}

export function sameCases(a: readonly AdtCase[], b: readonly AdtCase[]): boolean {
  const members = new Set(a);
  return members.size === new Set(b).size && b.every((one) => members.has(one));
}

interface Lookups {
  byValue: Map<WireValue, AdtCase>;
  byName: Map<string, Member>;
}
const lookups = new WeakMap<Adt, Lookups>();

function lookupsOf(adt: Adt): Lookups {
  let found = lookups.get(adt);
  if (found) return found;
  found = { byValue: new Map(), byName: new Map() };
  for (const one of adt.cases) {
    for (const value of one.variant?.tags ?? [one.value]) found.byValue.set(value, one);
    found.byName.set(one.name, { case: one });
  }
  for (const alias of adt.aliases) found.byName.set(alias.name, { case: alias.target, alias });
  lookups.set(adt, found);
  return found;
}

export function caseWithValue(adt: Adt, value: WireValue): AdtCase | undefined {
  return lookupsOf(adt).byValue.get(value);
}

export function memberNamed(adt: Adt, name: string): Member | undefined {
  return lookupsOf(adt).byName.get(name);
}
