import type { Evidence } from "../model/adt.ts";
import type { Suggestion } from "../model/answers.ts";
import type { KeptId, WireId } from "../model/reasons.ts";

/** What `--json` prints and the API returns. Fields are only ever added. */
export interface Report {
  version: 1;
  candidates: Candidate[];
  boundaries: Boundary[];
  directories: Directory[];
  /** With `--methods`: the functions that only switch on an ADT. One that does not become a method says why. */
  methods: { name: string; location: Location; staysBecause?: string }[];
  files: { path: string; change: "created" | "edited" | "deleted" }[];
  warnings: string[];
  /** What the user could vouch for. Those that gain the most come first. */
  questions: Question[];
  /** The questions whose suggested answers this run has taken. */
  assumed: Question[];
  /** The figures of the same run with `--assume`. In a large project, `migrate` only estimates them. */
  forecast: { sealed: number; conversions: number; isEstimate?: true };
}

export interface Question {
  /** A declaration, as `package#Name` or `path/to/file.ts#Name`. */
  subject: string;
  /** The key of the config under which a yes lists the subject. */
  answer: Suggestion;
  question: string;
  places: Location[];
  /** The slots that the forecast would lose without it. */
  slots: string[];
}

/** The places that keep a slot wire for one reason, or because of one subject. `location` is the first. */
export interface SlotCause extends Reason<WireId> {
  /** The declaration at which sealify loses track. */
  subject?: string;
  /** The answer that would clear it, where one is suggested. */
  answer?: Suggestion;
  /** How many places there are. */
  count: number;
}

export interface WireSlot {
  name: string;
  location: Location;
  /** The first of its places. */
  cause: Reason<WireId>;
  /** The places that share the slot with the one that this cause forces. */
  path: Location[];
  /** Those that no answer clears come first. */
  causes: SlotCause[];
}

/** What `sealify why` shows. */
export interface Why {
  version: 1;
  candidates: Pick<Candidate, "name" | "location" | "status" | "reasons">[];
  slots: { name: string; location: Location; isSealed: boolean }[];
  causes: TracedCause[];
  warnings: string[];
}

export interface TracedCause extends Omit<SlotCause, "count"> {
  question?: string;
  places: Location[];
  /** The names of the slots that it keeps wire. */
  slots: string[];
  /** From the first of those to the first place: where it is shared, and the types and holders that contain it. */
  way: { shared: Location[]; inside: string[] };
}

/** A path relative to the root, with a line and a column that count from 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
}

export interface Reason<Id extends string> {
  id: Id;
  location: Location;
  message: string;
  remedy: string;
}

export interface Candidate {
  name: string;
  form: string;
  kind: "enumeration" | "flags" | "variants";
  location: Location;
  /** `bridged`: sealed within the paths, beside the old declaration. */
  status: "sealed" | "bridged" | "kept";
  reasons: Reason<KeptId>[];
  tree: TreeNode[];
  /** Evidence that crossed a stronger group. */
  rejectedGroups: { name: string; evidence: Evidence }[];
  slots: { sealed: number; total: number };
  conversions: number;
  wireSlots: WireSlot[];
}

export type TreeNode =
  | { key: string; name: string; value: string | number | boolean }
  | { key: string; evidence?: Evidence; children: TreeNode[] };

export interface Boundary {
  location: Location;
  direction: "in" | "out" | "both";
  via: string;
  action: "revive" | "validate" | "plain-copy" | "clone" | "to-json" | "stays-wire";
  adts: string[];
}

export interface Directory {
  path: string;
  /** Annotated slots that are sealed already, and those that this run would seal. */
  sealed: number;
  remaining: number;
}

export const UNTESTED_ANSWERS =
  "Nothing but the compiler has checked the assumed answers. Read them, or run with --test.";

export function formatLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

export function describeAction(action: Boundary["action"]): string {
  switch (action) {
    case "revive":
      return "revived into cases";
    case "validate":
      return "checked, and revived into cases";
    case "plain-copy":
      return "gets a plain copy";
    case "clone":
      return "the clone comes back sealed";
    case "to-json":
      return "writes the same bytes, with no change";
    case "stays-wire":
      return "stays wire";
  }
}
