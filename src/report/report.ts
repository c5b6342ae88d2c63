import type { Evidence } from "../model/adt.ts";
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
  /** `path` has the places that share the slot with the one that its cause forced. */
  wireSlots: { name: string; location: Location; cause: Reason<WireId>; path: Location[] }[];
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
