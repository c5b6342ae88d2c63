// Plans one jscodeshift run. It leaves the new texts in a folder, and writes the files that jscodeshift cannot.
import { isUtf8 } from "node:buffer";
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import picomatch from "picomatch";
import { inBackground } from "../../src/cli/background.ts";
import { apply, refuseDirty, summaryLines, warningLines } from "../../src/cli/output.ts";
import { Terminal } from "../../src/cli/terminal.ts";
import { readText, relative } from "../../src/load/paths.ts";
import { ANSWER_KEYS } from "../../src/model/answers.ts";
import { SealifyError, messageOf } from "../../src/model/errors.ts";
import { UNTESTED_ANSWERS } from "../../src/report/report.ts";
import type { Change } from "../../src/write/change.ts";

interface Request {
  forms: string[];
  paths?: string[];
  runner: number;
  options: Record<string, unknown>;
}

async function planFor({ forms, paths, options }: Request): Promise<Record<string, string>> {
  if (!paths) throw new SealifyError("Cannot tell which paths jscodeshift was given. Repeat them as --paths=a,b.");
  const flag = (name: string): boolean =>
    options[name] !== undefined && options[name] !== false && options[name] !== "false";
  const isDry = flag("dry") || flag("dry-run") || flag("dryRun");
  const plan = await inBackground(
    "plan",
    {
      paths,
      from: forms,
      only: flag("only") ? String(options["only"]).split(",") : undefined,
      project: flag("project") ? String(options["project"]) : undefined,
      flat: flag("flat"),
      match: flag("match"),
      fields: flag("fields"),
      methods: flag("methods"),
      eager: flag("eager"),
      format: !flag("no-format"),
      public: flag("public"),
      follow: flag("follow"),
      assume: flag("assume"),
      answers: Object.fromEntries(
        ANSWER_KEYS.filter(flag).map((key) => [key, [options[key]].flat().flatMap((one) => String(one).split(","))]),
      ),
      strictBoundaries: flag("strict-boundaries"),
    },
    () => undefined,
  );

  const extensions = String(options["extensions"]).split(",");
  refuseIgnored(plan.changes, options);
  const skipsFiles =
    flag("gitignore") || flag("follow") || [options["ignorePattern"], options["ignoreConfig"]].flat().some(Boolean);
  const isText = ({ before, after }: Change): boolean => before !== undefined && after !== undefined && isUtf8(before);
  const isVisited = (change: Change): boolean =>
    isText(change) && extensions.includes(path.extname(change.path).slice(1)) && !skipsFiles;
  if (!isDry) {
    if (!flag("allow-dirty")) refuseDirty(plan);
    apply({ ...plan, changes: plan.changes.filter((change) => !isVisited(change)) }, { allowDirty: true });
  }
  if (plan.report.assumed.length > 0) plan.report.warnings.push(UNTESTED_ANSWERS);
  const terminal = new Terminal();
  if (!flag("silent"))
    terminal.tell([
      ...warningLines(plan.report.warnings, terminal.errorColors),
      ...summaryLines(plan.report, terminal.errorColors, isDry),
    ]);
  // jscodeshift writes what it is handed, unless it has seen its own `--dry`.
  if (isDry && !flag("dry")) return {};
  return Object.fromEntries(
    plan.changes.filter(isText).map((change) => [change.path, Buffer.from(change.after ?? []).toString()]),
  );
}

/** A migration is whole or it does not compile, so it cannot leave out a file that jscodeshift is told to skip. */
function refuseIgnored(changes: readonly Change[], options: Request["options"]): void {
  const given = (name: string): string[] => [options[name] ?? []].flat().map(String);
  const patterns = [
    ...given("ignorePattern"),
    ...given("ignoreConfig").flatMap((file) => readText(file)?.split(/\r?\n/) ?? []),
  ];
  for (const pattern of patterns.filter((one) => /^[^#!]/.test(one))) {
    const stem = pattern.replace(/^\.\/|\/$/g, "");
    const isMatch = picomatch(
      [stem, `**/${stem}`].flatMap((one) => [one, `${one}/**`]),
      { dot: true },
    );
    const hit = changes.find(
      (change) =>
        change.before && (isMatch(relative(".", change.path)) || (isMatch(change.path) && path.isAbsolute(stem))),
    );
    if (hit)
      throw new SealifyError(
        `The migration has to edit ${relative(".", hit.path)}, which "${pattern}" ignores. Name the paths to migrate instead, and sealify edits nothing outside them.`,
      );
  }
}

/** No worker knows that it is the last, so a process of its own removes the folder once jscodeshift is gone. */
function removeAfter(folder: string, pid: number): void {
  const script = `setInterval(() => {
    try { process.kill(Number(process.argv[2]), 0); }
    catch { require("node:fs").rmSync(process.argv[1], { recursive: true, force: true }); process.exit(); }
  }, 200)`;
  spawn(process.execPath, ["-e", script, folder, String(pid)], {
    detached: true,
    stdio: "ignore",
    cwd: path.dirname(folder),
  }).unref();
}

const folder = process.argv[2]!;
const request: Request = JSON.parse(await text(process.stdin));
removeAfter(folder, request.runner);
const result = await planFor(request).then(
  (texts) => ({ texts }),
  (error: unknown) => ({ error: messageOf(error) }),
);
fs.writeFileSync(path.join(folder, "partial.json"), JSON.stringify(result));
fs.renameSync(path.join(folder, "partial.json"), path.join(folder, "result.json"));
