import type { Site } from "../../flow/graph/sites.ts";
import type { Schemas } from "../declare/schemas.ts";
import type { Rewriter } from "../rewriter.ts";
import { rewriteClone, rewriteColumn, rewriteInbound, rewriteOutbound, rewriteSharing } from "./boundaries.ts";
import {
  rewriteAnd,
  rewriteComparison,
  rewriteNarrowedEntry,
  rewriteOr,
  rewriteSwitch,
  rewriteTest,
} from "./conditions.ts";
import { rewriteConstruction } from "./construction.ts";
import {
  rewriteAdapter,
  rewriteAnnotation,
  rewriteConstAssertion,
  rewriteCopy,
  rewriteElements,
} from "./conversions.ts";
import { rewriteFlagTest, rewriteFlags } from "./flags.ts";
import {
  loadForMetadata,
  rewriteDeepType,
  rewriteIndirectLookup,
  rewriteLookup,
  rewriteMember,
  rewriteMemberType,
  rewriteMention,
  rewriteObject,
  rewriteSum,
  rewriteValues,
} from "./references.ts";
import { rewriteSupplies } from "./supplies.ts";

/** Flow lists a node's own site before that of its use, so each edit wraps the one before it. */
export function rewriteSites(rewriter: Rewriter, schemas: Schemas): void {
  const sites = rewriter.flow.sites.all;
  // A boundary is known last, but its reviver goes innermost.
  for (const site of sites) if (site.kind === "inbound" && !site.supplies) rewriteInbound(rewriter, schemas, site);
  rewriteSupplies(rewriter, schemas);
  for (const site of sites) rewriteSite(rewriter, site);
  for (const site of sites) if (site.kind === "flags") rewriteFlagTest(rewriter, site);
}

function rewriteSite(rewriter: Rewriter, site: Site): void {
  switch (site.kind) {
    case "mention":
      rewriteMention(rewriter, site);
      return loadForMetadata(rewriter, site);
    case "member":
      return rewriteMember(rewriter, site);
    case "member-type":
      return rewriteMemberType(rewriter, site);
    case "object":
      return rewriteObject(rewriter, site);
    case "values":
      return rewriteValues(rewriter, site);
    case "sum":
      return rewriteSum(rewriter, site);
    case "deep-type":
      return rewriteDeepType(rewriter, site);
    case "lookup":
      return rewriteLookup(rewriter, site);
    case "indirect-lookup":
      return rewriteIndirectLookup(rewriter, site);
    case "copy":
      return rewriteCopy(rewriter, site);
    case "annotate":
      return rewriteAnnotation(rewriter, site);
    case "const-assertion":
      return rewriteConstAssertion(rewriter, site);
    case "adapter":
      return rewriteAdapter(rewriter, site);
    case "narrowed-entry":
      return rewriteNarrowedEntry(rewriter, site);
    case "elements":
      return rewriteElements(rewriter, site);
    case "test":
      return rewriteTest(rewriter, site);
    case "or":
      return rewriteOr(rewriter, site);
    case "and":
      return rewriteAnd(rewriter, site);
    case "compare":
      return rewriteComparison(rewriter, site);
    case "switch":
      return rewriteSwitch(rewriter, site);
    case "flags":
      return rewriteFlags(rewriter, site);
    case "construct":
      return rewriteConstruction(rewriter, site);
    case "outbound":
      return rewriteOutbound(rewriter, site);
    case "column":
      return rewriteColumn(rewriter, site);
    case "clone":
      return rewriteClone(rewriter, site);
    case "sharing":
      return rewriteSharing(rewriter, site);
    case "inbound":
    case "serialize":
      return;
    default:
      return site satisfies never;
  }
}
