import { adoptBridges, resume } from "./bridge/resume.ts";
import { Decider, keepUnannotated } from "./decide/decide.ts";
import type { Decisions } from "./decide/decisions.ts";
import { Scope } from "./decide/scope.ts";
import type { Tally } from "./decide/tally.ts";
import { discover } from "./discover/discover.ts";
import { findExposures } from "./discover/exposure.ts";
import type { SourceForm } from "./discover/source-form.ts";
import { analyse } from "./flow/analyse.ts";
import type { Analysis } from "./flow/analysis.ts";
import type { Solution } from "./flow/graph/solve.ts";
import type { IsAnswered } from "./flow/graph/standing.ts";
import { Formatting, differsInLayoutOnly } from "./format/format.ts";
import { group } from "./group/group.ts";
import { currentLayer } from "./load/file-system.ts";
import type { Project } from "./load/project.ts";
import { type Adt, isKept } from "./model/adt.ts";
import { mergeAnswers } from "./model/answers.ts";
import { SealifyError, messageOf } from "./model/errors.ts";
import type { Options } from "./model/options.ts";
import { keep } from "./model/reasons.ts";
import { planTexts } from "./plan/plan.ts";
import { suspectsOf } from "./verify/blame.ts";
import type { CompilerError } from "./verify/type-check.ts";
import { newErrors } from "./verify/verify.ts";

export interface Outcome {
  /** The project on disk. */
  original: Project;
  flow: Analysis;
  adts: Adt[];
  decisions: Decisions;
  tallies: Map<Adt, Tally>;
  solution: Solution;
  /** The new text of each file that changes, or undefined for one that goes. */
  texts: Map<string, string | undefined>;
}

/** A project whose slots are decided under one set of answers. */
export interface Study {
  flow: Analysis;
  tallies: ReadonlyMap<Adt, Tally>;
  /** The tallies of the ADTs that are migrated. With `isAnswered`, of those that would be, as far as the constraints say. */
  migrated(isAnswered?: IsAnswered): Tally[];
  /** Plans the new texts. With `verifies` they are formatted and type-checked too. */
  finish(verifies: boolean, onProgress?: Options["onProgress"]): Outcome;
}

/** The pipeline from a loaded project to verified text. It reads no disk but through the project, and writes none. */
export function study(
  original: Project,
  forms: readonly SourceForm[],
  options: Options,
  resting: ReadonlySet<string> = new Set(),
): Study {
  options.onProgress?.("discover");
  const resumed = resume(original, options, resting);
  const { project } = resumed;
  const discovery = discover(project, forms, options);
  const { adts } = discovery;
  const exposures = findExposures(project, adts, options);

  options.onProgress?.("group");
  group(project, discovery, options);
  const bridges = adoptBridges(resumed, adts, options);
  const scope = new Scope(project, options, bridges);
  keepUnannotated(
    scope,
    adts.filter((adt) => !bridges.has(adt)),
    options,
  );

  options.onProgress?.("flow");
  const flow = analyse(
    project,
    adts.filter((adt) => !isKept(adt)),
    exposures,
    mergeAnswers(original.repository.config, options.answers),
    (files) => options.onProgress?.("flow", files),
  );
  const undecided = new Map(flow.adts.map((adt) => [adt, [...adt.reasons]]));
  const decider = new Decider(flow, scope, bridges, options);
  const { decisions } = decider;

  function migrated(isAnswered?: IsAnswered): Tally[] {
    const decided = flow.adts.map(({ reasons }) => reasons);
    for (const [adt, reasons] of isAnswered ? undecided : []) adt.reasons = [...reasons];
    const trial = isAnswered ? new Decider(flow, scope, bridges, options, isAnswered) : decider;
    flow.adts.forEach((adt, index) => (adt.reasons = decided[index]!));
    return [...trial.decisions.adts].flatMap((adt) => trial.tallies.get(adt) ?? []);
  }

  function textsFor(chosen: Decisions): Map<string, string | undefined> {
    const texts = new Map<string, string | undefined>([
      ...project.overlay,
      ...planTexts(flow, options, chosen, () => decider.settle()),
    ]);
    for (const [adt, bridge] of bridges)
      if (chosen.adts.has(adt) && !chosen.bridges.has(adt)) texts.set(bridge.path, undefined);
    // Bridged code that comes out as it went in, but for a formatter's work, has not changed.
    const isSame = (file: string, text: string | undefined): boolean => {
      const old = original.programs.read(file);
      const isRedone = project.overlay.has(file) || resumed.bridges.some((bridge) => bridge.path === file);
      return text === old || (isRedone && text !== undefined && old !== undefined && differsInLayoutOnly(text, old));
    };
    return new Map([...texts].filter(([file, text]) => !isSame(file, text)));
  }
  function finish(verifies: boolean, onProgress?: Options["onProgress"]): Outcome {
    const formatting =
      verifies && options.format !== false && !currentLayer()?.memory ? new Formatting(original) : undefined;

    for (;;) {
      onProgress?.("plan");
      const planned = containFaults(decisions, textsFor);
      const texts = formatting?.apply(planned) ?? planned;
      // A bridged ADT that is not migrated again must keep its bridged code, which was taken back before.
      const dropped = resumed.bridges.filter(
        (bridge) => ![...bridges].some(([adt, own]) => own === bridge && decisions.adts.has(adt)),
      );
      if (dropped.length > 0)
        return carryReasons(
          study(original, forms, options, new Set([...resting, ...dropped.map(({ path }) => path)])).finish(
            verifies,
            onProgress,
          ),
          [...bridges.keys()],
        );

      onProgress?.("verify");
      const errors = verifies && texts.size > 0 ? newErrors(original, texts) : [];
      if (process.env["SEALIFY_DEBUG"])
        for (const { fileName, line, message, text } of errors)
          console.error(`${fileName}:${line} ${message}\n  ${text}`);
      if (errors.length === 0)
        return { original, flow, adts, decisions, tallies: decider.tallies, solution: decider.solution, texts };
      const optional =
        options.match || options.fields || options.methods
          ? errors.filter(({ fileName }) => !decisions.plainFiles.has(fileName))
          : [];
      for (const { fileName } of optional) decisions.plainFiles.add(fileName);
      if (optional.length === 0)
        dropGuilty(flow, decisions, errors, (adt) =>
          newErrors(original, textsFor({ ...decisions, adts: new Set([adt]) })),
        );
    }
  }
  return { flow, tallies: decider.tallies, migrated, finish };
}

/**
 * Drops the ADTs that caused the errors. Where several may have, each is tried alone. Only a type check shows that an
 * inferred guard is relied on, so an ADT first gets another attempt that keeps those.
 */
function dropGuilty(
  flow: Analysis,
  decisions: Decisions,
  errors: CompilerError[],
  errorsAlone: (adt: Adt) => CompilerError[],
): void {
  const retried = new Set(decisions.guarded);
  function drop(adt: Adt, error: CompilerError): void {
    if (retried.has(adt)) keep(adt, "verification-failed", error, `${error.message} In: ${error.text}`);
    else decisions.guarded.add(adt);
  }
  const cases = errors.map((error) => ({ error, suspects: suspectsOf(flow, [...decisions.adts], error) }));
  const clear = cases.filter(({ suspects }) => suspects.length === 1);
  for (const { error, suspects } of clear) drop(suspects[0]!, error);
  if (clear.length > 0) return;
  const { error, suspects } = cases[0]!;
  if (suspects.length === 0) throw new Error(`A run without edits has a new error: ${error.message}`);
  drop(
    suspects.find((adt) => errorsAlone(adt).some(({ fileName }) => fileName === error.fileName)) ?? suspects[0]!,
    error,
  );
}

/** Plans without the ADTs whose planning fails. One is found by halving. */
function containFaults<T>(decisions: Decisions, planFor: (chosen: Decisions) => T): T {
  const fails = (adts: Adt[]): boolean => {
    try {
      return (planFor({ ...decisions, adts: new Set(adts) }), false);
    } catch {
      return true;
    }
  };
  for (;;) {
    try {
      return planFor(decisions);
    } catch (error) {
      if (error instanceof SealifyError || decisions.adts.size === 0 || process.env["SEALIFY_DEBUG"]) throw error;
      const guilty = lastNeeded([...decisions.adts], fails);
      keep(guilty, "internal-error", guilty.roots[0].statement, messageOf(error));
      decisions.adts.delete(guilty);
    }
  }
}

/** The item that ends the shortest start of the list that fails, given that the whole list does. */
function lastNeeded<T>(items: T[], fails: (some: T[]) => boolean): T {
  let [good, bad] = [0, items.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (fails(items.slice(0, middle))) bad = middle;
    else good = middle;
  }
  return items[bad - 1]!;
}

/** The first attempt knew why a bridged ADT could not go on. */
function carryReasons(outcome: Outcome, earlier: readonly Adt[]): Outcome {
  for (const adt of outcome.adts) {
    const reasons = earlier.find(
      (one) => one.file.fileName === adt.file.fileName && one.roots[0].originalName === adt.roots[0].originalName,
    )?.reasons;
    if (reasons?.length) adt.reasons = reasons;
  }
  return outcome;
}
