import fs from "node:fs";
import path from "node:path";
import { mustRun } from "./measure.js";

const OPTIONS = { strict: true, target: "es2022", module: "preserve", types: [], skipLibCheck: true, noEmit: true };

/** Packages that ship their sources, with the options that those need. */
export const PACKAGES = {
  "pdf-lib@1.17.1": { useDefineForClassFields: false, paths: { "src/*": ["./src/*"] } },
  "hls.js@1.7.5": { strict: false, strictNullChecks: true },
  "@tanstack/query-core@5.108.9": { useDefineForClassFields: false },
};

export function writeProject(dir, files, options) {
  const all = {
    "package.json": '{ "private": true }',
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...OPTIONS, ...options }, include: ["src"] }),
    ...files,
  };
  for (const [name, text] of Object.entries(all)) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), text);
  }
  return dir;
}

export function download(dir, name) {
  fs.mkdirSync(dir, { recursive: true });
  const tarball = mustRun(dir, "npm", "pack", name, "--silent", "--ignore-scripts").trim();
  mustRun(dir, "tar", "xzf", tarball, "--strip-components=1", "package/src");
  return writeProject(dir, {}, PACKAGES[name]);
}

/** A feature with an enum, a literal union, a tagged union and a JSON boundary, which uses the feature before it. */
function feature(id) {
  const earlier = id % 10 > 0;
  const helpers = Array.from({ length: 8 }, (_, step) => `
export function total${id}x${step}(orders: readonly Order${id}[], floor: number): number {
  const amounts = orders.map((order) => order.amount * ${step + 1}).filter((amount) => amount > floor);
  let sum = 0;
  for (const amount of amounts) {
    sum += Math.round(amount);
  }
  return orders.some((order) => order.state === State${id}.PaymentFailed) ? 0 : sum;
}
`); // prettier-ignore
  return `${earlier ? `import { State${id - 1}, rank${id - 1} } from "./feature${id - 1}";\n` : ""}
export enum State${id} { New, PaymentDue, PaymentFailed, Shipped }
export type Unit${id} = "kg" | "piece";
export type Payment${id} = { via: "card${id}"; last4: string } | { via: "invoice${id}"; days: number };
export interface Order${id} { amount: number; state: State${id}; unit: Unit${id}; payment: Payment${id} }

export const read${id} = (text: string): Order${id}[] => JSON.parse(text);
export function rank${id}(state: State${id}): number {
  switch (state) {
    case State${id}.New:
      return ${earlier ? `rank${id - 1}(State${id - 1}.Shipped)` : 0};
    default:
      return state + 1;
  }
}
${helpers.join("")}`;
}

export function generate(dir, lines) {
  const count = Math.round(lines / feature(1).split("\n").length);
  return writeProject(
    dir,
    Object.fromEntries(
      Array.from({ length: count }, (_, id) => [`src/area${Math.floor(id / 10)}/feature${id}.ts`, feature(id)]),
    ),
  );
}
