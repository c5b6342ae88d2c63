import type { Cause } from "../flow/graph/causes.ts";
import type { Leaf } from "../flow/graph/graph.ts";
import type { Adt } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";

/** What earlier steps, and earlier attempts at this one, have settled. */
export interface Decisions {
  /** The ADTs to migrate. */
  adts: Set<Adt>;
  /** The ADTs whose old declaration stays, with the path of their bridge and the files that use it. */
  bridges: Map<Adt, { path: string; isNew: boolean; users: Set<ts.SourceFile> }>;
  /** Whether this run may rewrite a node for the sake of an ADT. */
  canEdit(adt: Adt, node: ts.Node): boolean;
  /** Slots that stay wire for a reason beyond the flow of values. */
  barred: [Leaf, Cause][];
  /** The ADTs that get a module of their own. */
  homes: Map<Adt, string>;
  /** The ADTs that are declared further up, before this statement. */
  hoists: Map<Adt, ts.Node>;
  /** Types whose reviver is written where it is used. */
  localRevivers: Set<object>;
  /** Declarations that have to be exported, as `file#name`. */
  exports: Set<string>;
  /** The functions that `--methods` has looked at, each with why it stays, if it does. */
  methods: Map<ts.FunctionDeclaration, string | undefined>;
  /** Files in which `--match`, `--fields` and `--methods` are not applied. */
  plainFiles: Set<string>;
  /** ADTs for which some code relies on a type guard that the compiler infers, as from `(x) => x !== L.Red`. */
  guarded: Set<Adt>;
}
