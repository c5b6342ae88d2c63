import type { Adt, AdtCase, Member } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { isDefined } from "../../model/maps.ts";
import type { Leaf } from "./graph.ts";
import type { Layout, Part } from "./layout.ts";

/**
 * How a use treats a missing value, which decides how a case is unwrapped for it.
 * - `exact`: it tells null from undefined.
 * - `loose`: both mean the same to it.
 * - `throws`: it failed on either before, too.
 */
export type Tolerance = "exact" | "loose" | "throws";

/** A value that is copied between two positions, either of which may be plain. */
export interface Passage {
  from?: Leaf;
  to?: Leaf;
  sourceType: ts.Type;
  targetType?: ts.Type;
}

/** A place whose text depends on how the slots are decided. Flow finds them, and plan rewrites them. */
export type Site =
  | { kind: "mention"; node: ts.TypeNode; leaf: Leaf; cases: AdtCase[]; isSlot: boolean }
  | { kind: "member"; node: ts.Expression; leaf: Leaf; member: Member }
  | { kind: "object"; node: ts.Node; adt: Adt }
  | { kind: "values"; node: ts.CallExpression | ts.NewExpression; object: ts.Expression; leaf: Leaf }
  | { kind: "sum"; node: ts.CallExpression | ts.NewExpression; leaf: Leaf }
  | { kind: "deep-type"; node: ts.TypeAliasDeclaration; leaves: Leaf[] }
  | { kind: "member-type"; node: ts.TypeQueryNode; leaf: Leaf; member: Member }
  | { kind: "lookup"; node: ts.ElementAccessExpression; adt: Adt; key?: Leaf; keyType: ts.Type }
  | { kind: "indirect-lookup"; node: ts.Expression; adt: Adt }
  | ({ kind: "copy"; node: ts.Expression; tolerance: Tolerance; widens: boolean; isFresh: boolean } & Passage)
  | {
      kind: "annotate";
      node: ts.VariableDeclaration | ts.PropertyDeclaration | ts.ParameterDeclaration;
      leaf: Leaf;
      type: ts.Type;
    }
  | { kind: "const-assertion"; node: ts.AssertionExpression; leaf: Leaf }
  | { kind: "narrowed-entry"; node: ts.ElementAccessExpression; leaf: Leaf }
  | { kind: "elements"; node: ts.Expression; leaf: Leaf; elementType: ts.Type }
  | { kind: "test"; node: ts.Expression; leaf: Leaf; type: ts.Type }
  | { kind: "or"; node: ts.BinaryExpression; leaf: Leaf; type: ts.Type }
  | { kind: "and"; node: ts.Expression; leaf: Leaf; type: ts.Type }
  | { kind: "compare"; node: ts.BinaryExpression; left: Leaf; right: Leaf }
  | { kind: "switch"; node: ts.SwitchStatement; leaf: Leaf }
  | { kind: "adapter"; node: ts.Expression; parameters: (Passage & { name: string })[]; result?: Passage }
  | {
      kind: "flags";
      node: ts.BinaryExpression;
      leaf: Leaf;
      method: "with" | "without" | "intersect";
      operand: ts.Expression;
    }
  | { kind: "construct"; node: ts.ObjectLiteralExpression; leaf: Leaf; case?: AdtCase; copies?: ts.SpreadAssignment }
  | {
      kind: "inbound";
      node: ts.Expression;
      layout: Layout;
      wrapper?: "promise" | "stream";
      via: string;
      /** The node is a call or an `extends` clause, which tells generic code how to revive a type argument. */
      supplies?: { parameter: ts.TypeParameterDeclaration; part: Part };
    }
  | { kind: "sharing"; node: ts.ObjectLiteralExpression; leaves: Leaf[] }
  | { kind: "column"; node: ts.CallExpression; leaf: Leaf }
  | { kind: "outbound"; node: ts.Expression; layout: Layout; isDeep: boolean; via: string }
  | { kind: "clone"; node: ts.CallExpression; layout: Layout }
  | { kind: "serialize"; node: ts.Expression; layout: Layout };

export type SiteOf<K extends Site["kind"]> = Extract<Site, { kind: K }>;

export class Sites {
  private readonly leaves = new Map<Site, Leaf[]>();
  private readonly sites: Site[] = [];

  get all(): readonly Site[] {
    return this.sites;
  }

  /** Records a site, with the leaves that would have to stay wire if it could not be edited. */
  add(site: Site, ...leaves: (Leaf | undefined)[]): void {
    this.sites.push(site);
    this.leaves.set(site, leaves.filter(isDefined));
  }

  /** Records a site that needs an edit if any leaf is sealed that is later pushed to the result. */
  addGrowing(site: SiteOf<"deep-type" | "sharing">): Leaf[] {
    this.sites.push(site);
    this.leaves.set(site, site.leaves);
    return site.leaves;
  }

  leavesAt(site: Site): readonly Leaf[] {
    return this.leaves.get(site) ?? [];
  }
}
