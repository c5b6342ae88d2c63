// Nothing that is reported depends on the order of files, and solving changes no constraint.
import { expect, test } from "vitest";
import { plan } from "../dist/src/api.js";
import { study } from "../dist/src/engine.js";
import { Programs } from "../dist/src/load/programs.js";
import { Project } from "../dist/src/load/project.js";
import { Repository } from "../dist/src/load/repository.js";
import { startOf } from "../dist/src/load/start.js";
import { sourceForms } from "../dist/transforms/index.js";
import { DEPOT, MODEL, USES_MODEL, threeDoubts } from "./support/depot.js";
import { cleanUpAfterEach } from "./support/migrate.js";
import { createProject } from "./support/project.js";

cleanUpAfterEach();

const ORDERS = `import type { Parcel, Stage } from "./model";
export type Mode = "air" | "sea";
export interface Order { mode: Mode; parcels: Parcel[] }
export interface Note { stage: Stage; mode: Mode }
export interface Claim { stage: Stage }
export const isFast = (mode: Mode): boolean => mode === "air";
`;
const PARTS = [
  'export const f = (one: Parcel) => depot.audit("a", one);',
  'export const f = (one: Order) => depot.audit("b", one) + isFast(one.mode);',
  'export const f = () => depot.load<Order>("c").parcels.forEach(show);',
  "export const shelf = new depot.Shelf<Order>();",
  "export const f = (all: Order[]) => depot.keep(all).map((one) => isFast(one.mode));",
  "export const f = (one: Note): { stage: number } => one;",
  "export const f = (one: Note): { stage: number } => ({ ...one });",
  "export const f = (one: Note) => depot.logger.info(one, label(one.stage));",
  'export const f = (): Claim => depot.loadAny("d");',
  "export const f = (one: Claim) => (one as any).stage++;",
  "export const f = (all: Claim[]): unknown[] => all;",
  "export const f = (all: Claim[]): unknown[] => all.slice();",
];

/** What two runs report and write, with the parts under names that the seed sorts, told by the parts' own numbers. */
function outcomeFor(seed) {
  const random = () => (seed = (seed * 48271) % 2147483647);
  const files = PARTS.map((code, index) => [
    `src/${10000 + (random() % 90000)}-part${index}.ts`,
    `${USES_MODEL}import { type Claim, type Note, type Order, isFast } from "./orders";\nimport * as depot from "depot";\n${code}\n`,
  ]);
  const cwd = createProject({ ...DEPOT, "src/model.ts": MODEL, "src/orders.ts": ORDERS, ...Object.fromEntries(files) });
  const named = (value) =>
    JSON.stringify(value)
      .replaceAll(cwd, "")
      .replace(/\d{5}-part/g, "part");
  const sorted = (list) => list.map(named).toSorted();
  return [false, true].map((assume) => {
    const { report, changes } = plan({ cwd, assume, eager: true });
    const slots = report.candidates.flatMap(({ wireSlots }) => wireSlots);
    return {
      // Of a cause's places the first by name is shown, with their number.
      causes: sorted(
        slots.flatMap(({ name, causes }) =>
          causes.map(({ subject, id, answer, count }) => [name, subject ?? id, answer, count]),
        ),
      ),
      questions: [...report.questions, ...report.assumed].map((one) => ({
        ...one,
        places: sorted(one.places),
        slots: sorted(one.slots),
      })),
      forecast: report.forecast,
      patch: sorted(changes.map(({ path, after }) => [path, Buffer.from(after).toString()])),
    };
  });
}

test("shuffled files give the same causes, questions and patch", () => {
  const first = outcomeFor(1);
  expect(first[0].causes.length).toBeGreaterThan(8);
  expect(first[0].questions.length).toBeGreaterThan(2);
  for (const seed of [2, 3, 5, 8]) expect(outcomeFor(seed)).toEqual(first);
});

/** Everything that can be reached from a value, short of the compiler's objects and the ADTs. */
function snapshotOf(root) {
  const ids = new Map([[root, 0]]);
  const idOf = (value) =>
    value && typeof value === "object" ? `#${ids.get(value) ?? ids.set(value, ids.size).get(value)}` : String(value);
  const lines = [];
  for (const value of ids.keys()) {
    if ("pos" in value || "checker" in value || "roots" in value || "escapedName" in value) continue;
    const entries = value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
    lines.push(entries.map((entry) => entry.map(idOf).join(":")).join());
  }
  return lines;
}

test("solving, deciding and planning leave the constraints as they were", () => {
  const options = { cwd: createProject(threeDoubts()) };
  const repository = new Repository(options, startOf(options));
  const { flow, migrated, finish } = study(new Project(repository, new Programs(repository)), sourceForms, options);
  const sealed = (isAnswered) => migrated(isAnswered).map((tally) => tally.sealed);
  const before = snapshotOf(flow.constraints);
  expect(before.length).toBeGreaterThan(20);
  const figures = [sealed(() => false), sealed(() => true)];
  expect(figures[1]).not.toEqual(figures[0]);
  finish(true);
  expect([sealed(() => false), sealed(() => true)]).toEqual(figures);
  expect(snapshotOf(flow.constraints)).toEqual(before);
});
