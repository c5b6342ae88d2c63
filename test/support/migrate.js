import { afterEach, expect } from "vitest";
import { apply, check, plan } from "../../dist/src/api.js";
import { execute, sealedSlots } from "./execute.js";
import { createProject, linkPackages, readFiles, removeProjects } from "./project.js";

export function cleanUpAfterEach() {
  afterEach(removeProjects);
}

export function reasonsOf(report) {
  return Object.fromEntries(
    report.candidates
      .filter(({ status }) => status === "kept")
      .map(({ name, reasons }) => [name, reasons.map(({ id }) => id)]),
  );
}

/** Plans and writes one run, an eager one unless it says otherwise. No ADT may be dropped for a fault of sealify's. */
export function migrateOnce(dir, options = {}) {
  const planned = plan({ cwd: dir, eager: true, ...options });
  const failures = planned.report.candidates.flatMap(({ reasons }) =>
    reasons.filter(({ id }) => id === "verification-failed" || id === "internal-error"),
  );
  expect(failures.map(({ location, message }) => `${location.file}:${location.line} ${message}`)).toEqual([]);
  apply(planned, { allowDirty: true });
  return planned.report;
}

const commentsIn = (files) =>
  Object.entries(files).flatMap(([name, text]) =>
    /(?<!\.sealed)\.[cm]?tsx?$/.test(name) ? (text.match(/(?<=^|\s)\/\/ .*|\/\*.*?\*\//g) ?? []) : [],
  );

/**
 * Migrates a project by each of `runs` in turn. After each it must compile, print the same and keep its comments, and
 * the same run again must change nothing.
 */
export async function migrateAndCompare(files, { runs = [{}], compilerOptions, usesPackages } = {}) {
  const dir = createProject(files, compilerOptions);
  if (usesPackages) linkPackages(dir);
  const original = readFiles(dir);
  const before = await execute(dir);
  expect(before.errors).toEqual([]);
  expect(before.output).not.toEqual([]);
  expect(before.output.filter((line) => line.startsWith("uncaught"))).toEqual([]);

  const steps = [];
  for (const options of runs) {
    const start = readFiles(dir);
    const report = migrateOnce(dir, options);
    const [after, now] = [await execute(dir), readFiles(dir)];
    expect(after.errors).toEqual([]);
    expect(after.output).toEqual(before.output);
    expect(check({ cwd: dir })).toEqual([]);
    const text = Object.values(now).join("\n");
    expect(commentsIn(original).filter((comment) => !text.includes(comment))).toEqual([]);
    const isOutside = (name) =>
      options.paths && !options.follow && !options.paths.some((folder) => name.startsWith(folder.replace(/\*.*/, "")));
    expect(Object.keys(start).filter((name) => isOutside(name) && start[name] !== now[name])).toEqual([]);

    migrateOnce(dir, options);
    expect(readFiles(dir)).toEqual(now);
    steps.push({
      dir,
      report,
      files: now,
      main: now["src/main.ts"],
      sealed: sealedSlots(after.program),
      kept: reasonsOf(report),
    });
  }
  return { ...steps.at(-1), steps, original };
}

/**
 * Migrates independent programs as the files of one project, which shares the cost of loading their libraries. Returns
 * the names of each one's wire slots, and of its candidates that are kept.
 */
export async function migrateSideBySide(programs, options) {
  const names = programs.map((program, index) => `src/program${index}.${program.includes("react") ? "tsx" : "ts"}`);
  const waiting = [...programs.keys()].filter((index) => programs[index].includes("export const done"));
  const imports = programs.map(
    (_, index) => `import ${waiting.includes(index) ? `{ done as done${index} } from ` : ""}"./program${index}";\n`,
  );
  const main = `${imports.join("")}export const done = Promise.all([${waiting.map((index) => `done${index}`)}]);\n`;
  const files = Object.fromEntries(programs.map((program, index) => [names[index], program]));
  const { report } = await migrateAndCompare({ "src/main.ts": main, ...files }, options);
  return names.map((name) =>
    report.candidates
      .filter(({ location }) => location.file === name)
      .flatMap((one) => [...one.wireSlots, ...(one.status === "kept" ? [one] : [])].map((slot) => slot.name)),
  );
}
