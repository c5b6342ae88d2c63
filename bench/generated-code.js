// What the generated code costs its users, against the native enum that it replaced.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { apply, plan } from "../dist/src/api.js";
import { mustRun, printTable } from "./measure.js";
import { writeProject } from "./projects.js";

const KIND =
  "export enum Kind { Alpha, Bravo, Charlie, Delta, Echo, Foxtrot }\nexport const isLast = (kind: Kind): boolean => kind === Kind.Foxtrot;\n";
const MAIN = `import { Kind } from "./kind";
interface Row { id: number; kind: Kind }

function weigh(kind: Kind): number {
  switch (kind) {
    case Kind.Alpha: return 1;
    case Kind.Charlie: return 3;
    case Kind.Echo: return 5;
    default: return 0;
  }
}
const read = (text: string): Row[] => JSON.parse(text);
const toKind = (code: number): Kind => code;

const codes = Array.from({ length: 1000 }, (_, index) => (index * 7) % 6);
const kinds: Kind[] = codes.map((code) => toKind(code));
const text = JSON.stringify(codes.map((code, id) => ({ id, kind: code })));
let sink = 0;
function time(work: () => void): number {
  let best = Infinity;
  for (let round = 0; round < 15; round++) {
    const started = performance.now();
    for (let turn = 0; turn < 200; turn++) work();
    best = Math.min(best, performance.now() - started);
  }
  return (best * 1e6) / (200 * codes.length);
}
console.log(JSON.stringify({
  branch: time(() => { for (const kind of kinds) sink += weigh(kind); }),
  from: time(() => { for (const code of codes) if (toKind(code) === Kind.Alpha) sink++; }),
  revive: time(() => { sink += read(text).length; }),
  sink,
}));
`;

function build(dir, files, options) {
  writeProject(dir, files);
  if (options) apply(plan({ cwd: dir, eager: true, ...options }));
  const outfile = path.join(dir, "bundle.cjs");
  buildSync({
    entryPoints: [path.join(dir, files["src/main.ts"] ? "src/main.ts" : "src/kind.ts")],
    bundle: true,
    minify: true,
    format: "cjs",
    outfile,
  });
  return outfile;
}

export function benchGeneratedCode(folder) {
  const timesOf = (name, options) =>
    JSON.parse(
      mustRun(
        folder,
        process.execPath,
        build(path.join(folder, name), { "src/kind.ts": KIND, "src/main.ts": MAIN }, options),
      ),
    );
  const sizeOf = (name, options) =>
    `${gzipSync(fs.readFileSync(build(path.join(folder, name), { "src/kind.ts": KIND }, options))).length} bytes`;
  const [native, sealed, matched] = [timesOf("native"), timesOf("sealed", {}), timesOf("matched", { match: true })];
  const ns = (value) => `${value.toFixed(1)} ns`;
  printTable(
    ["Operation", "Native enum", "Sealed"],
    [
      ["A switch", ns(native.branch), ns(sealed.branch)],
      ["The same as `match`", ns(native.branch), ns(matched.branch)],
      ["`from`", ns(native.from), ns(sealed.from)],
      ["Parsing and reviving JSON, a row", ns(native.revive), ns(sealed.revive)],
      ["A bundle with one enum, minified and gzipped", sizeOf("native-size"), sizeOf("sealed-size", {})],
    ],
  );
}
