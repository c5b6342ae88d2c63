import fc from "fast-check";
import { apply, check, plan, toPatch } from "../../dist/src/api.js";
import { execute } from "../support/execute.js";
import { createProject, readFiles, removeProjects } from "../support/project.js";
import { DIRECTORIES, projectOf, recipes } from "./programs.js";

export const batches = (size) =>
  fc.record({
    batch: fc.array(recipes, { minLength: 1, maxLength: size, size: "max" }),
    order: fc.shuffledSubarray(DIRECTORIES, { minLength: 1, maxLength: 2 }),
    options: fc.record({ match: fc.boolean(), fields: fc.boolean(), methods: fc.boolean(), eager: fc.boolean() }),
  });

function demand(holds, problem) {
  if (!holds) throw new Error(problem());
}

function planWithoutDrops(dir, options) {
  const planned = plan({ cwd: dir, ...options });
  const dropped = planned.report.candidates.flatMap(({ reasons }) =>
    reasons.filter(({ id }) => id === "verification-failed" || id === "internal-error"),
  );
  demand(
    dropped.length === 0,
    () => `dropped: ${dropped.map(({ location, message }) => `${location.file} ${message}`).join("\n")}`,
  );
  return planned;
}

async function step(dir, options, expected, sabotage) {
  const planned = planWithoutDrops(dir, options);
  apply({ ...planned, changes: planned.changes.map(sabotage) });
  const { output, errors } = await execute(dir);
  demand(errors.length === 0, () => `type errors: ${errors.join("\n")}`);
  const line = expected.findIndex((text, index) => text !== output[index]);
  demand(line < 0 && output.length === expected.length, () => `printed ${output[line]}, not ${expected[line]}`);
  const [finding] = check({ cwd: dir });
  demand(!finding, () => `check finds ${finding.id} at ${JSON.stringify(finding.location)}`);
  const again = planWithoutDrops(dir, options);
  demand(
    again.changes.length === 0,
    () => `a second run of ${JSON.stringify(options)} makes changes:\n${toPatch(again)}`,
  );
  return planned.report;
}

/** Migrates a batch whole, and a copy of it by directories. Returns the slots of the whole run. `sabotage` can spoil a change. */
export async function checkBatch({ batch, order, options }, sabotage = (change) => change) {
  const files = projectOf(batch);
  try {
    const [whole, parts] = [0, 1].map(() => createProject(files, { module: "commonjs" }));
    const before = await execute(whole);
    demand(before.errors.length === 0, () => `the generated program is not well typed: ${before.errors.join("\n")}`);
    demand(!before.output.at(-1).startsWith("uncaught"), () => `the generated program fails: ${before.output.at(-1)}`);
    const { candidates } = await step(whole, options, before.output, sabotage);

    const folders = order.filter((folder) => Object.keys(files).some((name) => name.startsWith(`src/${folder}/`)));
    for (const paths of [...folders.map((folder) => [`src/${folder}`]), []])
      await step(parts, { ...options, paths }, before.output, sabotage);
    const bridge = Object.keys(readFiles(parts)).find((name) => name.endsWith(".sealed.ts"));
    demand(!bridge, () => `${bridge} is left`);

    const sum = (pick) => (options.eager ? candidates : []).reduce((total, candidate) => total + pick(candidate), 0);
    return {
      sealed: sum(({ status, slots }) => (status === "kept" ? 0 : slots.sealed)),
      total: sum(({ slots }) => slots.total),
    };
  } finally {
    if (!process.env.KEEP) removeProjects();
  }
}
