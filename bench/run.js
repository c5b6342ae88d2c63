// Prints the tables of docs/performance.md. BENCH_RUNS and BENCH_LINES change the repetitions and the generated sizes.
// Each argument is the folder of an installed project, which is measured too and never written to.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { benchGeneratedCode } from "./generated-code.js";
import { measure, mustRun, printTable } from "./measure.js";
import { PACKAGES, download, generate } from "./projects.js";

const SEALIFY = fileURLToPath(new URL("../dist/src/cli/bin.js", import.meta.url));
const TSC = fileURLToPath(new URL("../node_modules/typescript-6/bin/tsc", import.meta.url));
// An option that TypeScript 6 deprecates would end the check before it starts.
const TYPE_CHECK = [TSC, "--noEmit", "--ignoreDeprecations", "6.0"];
const SIZES = (process.env.BENCH_LINES ?? "10000,100000").split(",").map(Number);

function row(name, dir, isOurs = true) {
  const compiler = measure(dir, TYPE_CHECK);
  const whole = measure(dir, [SEALIFY, "migrate", "--dry-run", "--json"]);
  const { candidates } = JSON.parse(whole.stdout);
  const migrated = candidates.filter(({ status }) => status !== "kept");
  const sum = (some, of) => some.reduce((total, one) => total + of(one), 0);
  const folder =
    isOurs && fs.readdirSync(path.join(dir, "src"), { withFileTypes: true }).find((entry) => entry.isDirectory());
  const part = folder && measure(dir, [SEALIFY, "migrate", "--dry-run", `src/${folder.name}`]);
  if (isOurs) mustRun(dir, process.execPath, SEALIFY, "migrate");
  const times = (one, key = "seconds") => (one ? `${(one[key] / compiler[key]).toFixed(1)}x` : "");
  return [
    name,
    `${migrated.length} of ${candidates.length}`,
    `${sum(migrated, ({ slots }) => slots.sealed)} of ${sum(candidates, ({ slots }) => slots.total)}`,
    sum(migrated, ({ conversions }) => conversions),
    `${compiler.seconds.toFixed(1)} s, ${compiler.megabytes.toFixed(0)} MB`,
    `${whole.seconds.toFixed(1)} s, ${times(whole)}`,
    times(whole, "megabytes"),
    times(part),
    times(isOurs && measure(dir, TYPE_CHECK)),
  ];
}

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "sealify-bench-")));
try {
  console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.versions.node}\n`);
  const packages = Object.keys(PACKAGES).map((name, index) =>
    row(name, download(path.join(folder, `package${index}`), name)),
  );
  const generated = SIZES.map((lines) =>
    row(`Generated, ${lines.toLocaleString("en")} lines`, generate(path.join(folder, `lines${lines}`), lines)),
  );
  const given = process.argv.slice(2).map((dir) => row(path.basename(dir), dir, false));
  printTable(
    ["Project", "ADTs", "Slots", "Conversions", "tsc", "Migration", "Its memory", "One directory", "tsc afterwards"],
    [...packages, ...given, ...generated],
  );
  benchGeneratedCode(folder);
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
