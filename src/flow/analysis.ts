import type { Project } from "../load/project.ts";
import type { Adt, AdtCase } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import type { Vouched } from "./answers/vouched.ts";
import type { Constraints } from "./graph/graph.ts";
import type { Layout } from "./graph/layout.ts";
import type { Value } from "./graph/shape.ts";
import type { Sites } from "./graph/sites.ts";
import type { Candidates } from "./types/candidates.ts";
import type { Narrowing } from "./types/narrowing.ts";

/** What the later steps know of a finished walk. None of them changes it. */
export interface Analysis {
  readonly project: Project;
  readonly adts: readonly Adt[];
  readonly candidates: Pick<Candidates, "types" | "replaced" | "casesIn" | "memberAt">;
  readonly constraints: Constraints;
  readonly vouched: Vouched;
  readonly sites: Pick<Sites, "all" | "leavesAt">;
  readonly values: ReadonlyMap<ts.Node, Value>;
  readonly narrowing: Pick<Narrowing, "isReliedOn" | "isReliedOnAt">;
  /** The fields of each variant, for its `parse`. */
  readonly payloads: ReadonlyMap<AdtCase, Layout>;
  /** What code beyond the analysis can reach. */
  readonly exposed: ReadonlySet<ts.Symbol>;
  /** Members that the initialiser of an enum's member needs. */
  readonly constantUses: readonly { adt: Adt; node: ts.Node }[];
}
