import type { AdtCase, Evidence } from "../model/adt.ts";

/** A group that some evidence suggests. */
export interface Proposal {
  name: string;
  cases: AdtCase[];
  evidence: Evidence;
}
