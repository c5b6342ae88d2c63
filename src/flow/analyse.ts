import type { Exposure } from "../discover/exports.ts";
import { symbolsOf } from "../discover/obstacles.ts";
import type { Project } from "../load/project.ts";
import type { Adt, AdtCase } from "../model/adt.ts";
import type { Answers } from "../model/answers.ts";
import { ts } from "../model/compiler.ts";
import type { Progress } from "../model/options.ts";
import { isStoryFile } from "../model/test-files.ts";
import type { Analysis } from "./analysis.ts";
import { goesOut } from "./graph/causes.ts";
import type { Layout } from "./graph/layout.ts";
import { PLAIN } from "./graph/shape.ts";
import { settleColumns } from "./lies/columns.ts";
import { noteImplicitUses } from "./lies/implicit-calls.ts";
import { keepListedExports } from "./lies/listed-exports.ts";
import { isTrialAt } from "./answers/subjects.ts";
import { settleDowncasts } from "./rules/claims.ts";
import { keepReached } from "./rules/faults.ts";
import { wakeClaims } from "./rules/idle-claims.ts";
import { shapeOfType } from "./types/annotations.ts";
import { WalkContext } from "./walk/context.ts";
import { noteInlineActions } from "./walk/frameworks/inline-actions.ts";
import { notePrintedFunctions } from "./walk/frameworks/printed-functions.ts";
import { keepControlled } from "./walk/frameworks/stories.ts";
import { noteTypeMetadata } from "./walk/frameworks/type-metadata.ts";
import { keepVerbatim } from "./walk/frameworks/verbatim.ts";
import { settleQueries } from "./walk/queries/cache.ts";
import { visitMention } from "./walk/statements/mentions.ts";
import { visitStatement } from "./walk/statements/statements.ts";

/** Walks the project once, for all candidates together, and records what constrains each slot. */
export function analyse(
  project: Project,
  adts: readonly Adt[],
  exposures: readonly Exposure[],
  answers: Answers,
  onProgress?: (files: Progress) => void,
): Analysis {
  const flow = new WalkContext(project, adts, answers);
  const { candidates, graph, sites, values, narrowing, constantUses } = flow;
  const payloads = new Map<AdtCase, Layout>();
  const exposed = new Set(exposures.map(({ symbol }) => symbol));
  const analysis = {
    project,
    adts,
    candidates,
    constraints: graph,
    vouched: flow.vouched,
    sites,
    values,
    narrowing,
    payloads,
    exposed,
    constantUses,
  };
  if (adts.length === 0) return analysis;
  const files = project.files.filter((one) => !one.isDeclarationFile);
  files.forEach((file, done) => {
    onProgress?.({ done, total: files.length });
    for (const statement of file.statements) {
      flow.agenda.at(statement, () => visitStatement(flow, statement));
      flow.walkDeferred();
    }
  });
  noteImplicitUses(flow);
  noteInlineActions(flow);
  noteTypeMetadata(flow);
  notePrintedFunctions(flow);
  for (const adt of adts) {
    for (const node of [
      ...symbolsOf(adt).flatMap((symbol) => project.index.referencesTo(symbol)),
      ...adt.impliedMentions,
    ])
      flow.agenda.at(node, () => visitMention(flow, node));
    for (const one of adt.cases) {
      if (one.variant)
        flow.agenda.at(one.node, () =>
          payloads.set(one, flow.layouts.of({ type: one.variant!.type, shape: PLAIN }, "describe", one.node)),
        );
    }
  }
  for (const { symbol, id: reason, mock } of exposures) {
    const id = reason === "public-api" ? "published" : "unseen-user";
    const node = symbol.declarations?.[0];
    const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    if (alias && project.isOwn(alias) && !flow.candidates.replaced.has(alias)) shapeOfType(flow, alias.type);
    if (!node) continue;
    flow.agenda.at(node, () => {
      const isStory = id === "unseen-user" && isStoryFile(node.getSourceFile().fileName);
      if (isStory) keepControlled(flow, symbol, node);
      // What a mock of a function is given and returns, running the test shows.
      const isMocked =
        mock &&
        isTrialAt(project, mock) &&
        (ts.isSourceFile(node) || flow.checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0);
      flow.escapes.escapeSymbol(symbol, isMocked ? goesOut(mock, id) : isStory ? goesOut(node, id) : { id, node });
    });
  }
  finish(flow);
  settleQueries(flow);
  finish(flow);
  settleDowncasts(flow);
  finish(flow);
  settleColumns(flow);
  keepVerbatim(flow);
  keepListedExports(flow, adts);
  keepReached(flow);
  return analysis;
}

function finish(flow: WalkContext): void {
  do {
    flow.agenda.finish();
    flow.walkDeferred();
  } while (flow.escapes.drain() || !flow.agenda.isEmpty || wakeClaims(flow));
}
