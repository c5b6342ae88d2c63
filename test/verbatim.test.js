// Code that has to stay as it is written.
import { expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare, migrateOnce } from "./support/migrate.js";
import { createProject, readFiles } from "./support/project.js";

cleanUpAfterEach();

const PARITY = `type Parity = "even" | "odd";
const word = (parity: Parity) => (parity === "even" ? "pairs up" : "one is left");\n`;
const BODY = `(count: number): Parity { const found: Parity = count % 2 ? "odd" : "even"; return found; }`;
const POOL = {
  "node_modules/pool/package.json": '{ "name": "pool", "main": "index.js" }',
  "node_modules/pool/index.js": "exports.exec = (work, given) => new Function(`return ${work}`)()(given);",
  "node_modules/pool/index.d.ts": "export function exec<A, R>(work: (given: A) => R, given: A): R;",
};

test.each([
  ["a package", `const made = exec(function ${BODY}, 7);`],
  ["a package, by name", `function work${BODY}\nconst made = exec(work, 7);`],
  ["a wrapper", `const send = (work: (n: number) => Parity) => exec(work, 7);\nconst made = send(function ${BODY});`],
  [
    "generic wrappers",
    `const send = <R>(work: (n: number) => R) => exec(work, 7), pass = <R>(job: (n: number) => R) => send(job);
    function work${BODY}\nconst made = pass(work);`,
  ],
  ["toString", `function work${BODY}\nconst made = new Function("return " + work.toString())()(7);`],
  [
    "a helper that prints it",
    `const far = <R>(work: (n: number) => R): R => new Function(\`return \${work}\`)()(7);\nconst made = far(function ${BODY});`,
  ],
  [
    "printing, with a function that it calls",
    `function inner${BODY}\nfunction work(n: number) { const found: Parity = inner(n); return found === "odd" ? found : "even"; }
    const made = new Function(\`\${inner}; return \${String(work)}\`)()(7);`,
  ],
  ...[
    ["a list", `[inner, work].map(String).join(";")`],
    ["a joined list", `[inner, ";", work].join("")`],
    ["a callback", `Object.values({ inner, work }).map((one) => one.toString()).join(";")`],
    ["a helper that takes any Function", "print(inner, work)"],
    ["a borrowed toString", "inner + Function.prototype.toString.call(work)"],
  ].map(([name, text]) => [
    name,
    `function inner${BODY}\nfunction work(n: number) { const found: Parity = inner(n); return found === "odd" ? found : "even"; }
    function print(...all: Function[]) { let text = ""; for (const one of all) text += one; return text; }
    const made = new Function(${text} + "; return work")()(7);`,
  ]),
])("a function that is sent as text through %s gains no name", async (_, code) => {
  const main = `import { exec } from "pool";\n${PARITY}${code}\nconsole.log(word(made));`;
  const { sealed } = await migrateAndCompare({ ...POOL, "src/main.ts": main });
  expect(sealed).toEqual(["word.parity"]);
});

test("a callback that needs its module cannot have been sent", async () => {
  const { sealed } = await migrateAndCompare({
    ...POOL,
    "node_modules/pool/index.js": "exports.exec = (work, given) => work(given);",
    "src/main.ts": `import { exec } from "pool";\n${PARITY}
      console.log(exec((count: number) => { const found: Parity = count % 2 ? "odd" : "even"; return word(found); }, 7));`,
  });
  expect(sealed).toEqual(["word.parity", "found"]);
});

test("a const enum that was inlined into such a function is kept", async () => {
  const { kept } = await migrateAndCompare({
    ...POOL,
    "src/main.ts": `import { exec } from "pool";\nconst enum Sign { Minus, Plus }
      const isPlus = (sign: Sign) => sign === Sign.Plus;
      console.log(isPlus(exec((n: number) => (n > 0 ? Sign.Plus : Sign.Minus), 7)));`,
  });
  expect(kept).toEqual({ Sign: ["needed-as-constant"] });
});

test("a rune of Svelte stays a whole initialiser", () => {
  const dir = createProject({
    "src/runes.d.ts": `declare function $state<T>(first: T): T;\ndeclare namespace $state { function raw<T>(first: T): T }
      declare function $derived<T>(value: T): T;`,
    "src/count.svelte.ts": `${PARITY}let now: Parity = $state("odd");
      const same = $derived(now) as Parity;
      export class Counter { last: Parity = $state.raw("even"); next: Parity; constructor() { this.next = $state("odd"); } }
      export const say = ({ last, next }: Counter) => [now, same, last, next].map((one) => word(one));`,
  });
  migrateOnce(dir);
  const text = readFiles(dir)["src/count.svelte.ts"];
  expect(text.match(/= \$(state|derived)/g)).toHaveLength(4);
  expect(text).toContain("(parity: Parity)");
});
