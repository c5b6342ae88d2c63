import { describe, expect, test } from "vitest";
import { scan } from "../dist/src/api.js";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";
import { createProject } from "./support/project.js";

cleanUpAfterEach();

const outline = (nodes) =>
  nodes.map((node) => (node.children ? `${node.key}(${outline(node.children)})` : node.key)).join(" ");
const candidateOf = (source, files, options) =>
  scan({ cwd: createProject({ "src/main.ts": `${source}\nexport let e: E;`, ...files }), ...options }).candidates[0];
const config = (value) => ({ "sealify.config.json": JSON.stringify(value) });

describe("groups", () => {
  test.each([
    ["enum E { MOUSE_BUTTON_LEFT, MOUSE_BUTTON_RIGHT, MOUSE_MOVE, KEY }", "Mouse(Button(Left Right) Move) Key"],
    ["enum E { NotFound, NotModified, Ok }", "NotFound NotModified Ok"],
    ["enum E { Color, ColorBurn, ColorDodge, Hue }", "Color ColorBurn ColorDodge Hue"],
    ["enum E { KeyA, KeyB }", "KeyA KeyB"],
    ["enum E { Pad1, PadAdd, PadEnter, Tab }", "Pad1 PadAdd PadEnter Tab"],
    ["enum E {\n// Fruit\nApple, Pear,\n// Nuts\nPecan, Almond }", "Fruit(Apple Pear) Nuts(Pecan Almond)"],
    ["enum E {\n// seldom used\nApple, Pear, Plum }", "Apple Pear Plum"],
    ["enum E { A, B, C }\nconst RETRYABLE = [E.A, E.C];", "Retryable(A C) B"],
    [
      "enum E { A, B, C }\nfunction isEarly(e: E) { switch (e) { case E.A: case E.B: return true; default: return false; } }",
      "Early(A B) C",
    ],
    ["enum E { A, B, C }\nconst VALID_KINDS = [E.A, E.C];", "A B C"],
    ["enum E { A = 1, B, C }\nconst isLate = (e: E) => e > E.A;", "A Late(B C)"],
  ])("%s", (source, expected) => {
    expect(outline(candidateOf(source).tree)).toBe(expected);
  });

  test("evidence that crosses a stronger group is reported, and --flat infers nothing", () => {
    const source = "enum E { IoSlow, IoGone, Late, Other }\ntype Timing = E.IoSlow | E.Late;";
    const { tree, rejectedGroups } = candidateOf(source);
    expect([outline(tree), rejectedGroups.map(({ name }) => name)]).toEqual([
      "Timing(IoSlow Late) IoGone Other",
      ["Io"],
    ]);
    expect(outline(candidateOf(source, {}, { flat: true }).tree)).toBe("IoSlow IoGone Late Other");
  });

  test.each([
    [{ adts: { E: { group: {} } } }, /unknown key "group".*"groups"/],
    [{ adts: { F: {} } }, /no candidate "F"/],
    [{ adts: { E: { groups: { G: ["A", "Bee"] } } } }, /no member "Bee"/],
    [{ adts: { E: { groups: { G: ["A", "B"], H: ["B"] } } } }, /"B" is in both "G" and "H"/],
  ])("the config %j is an error", (value, message) => {
    expect(() => candidateOf("enum E { A, B, C }", config(value))).toThrow(message);
  });

  test("the config renames an ADT and a case, and excludes a candidate", async () => {
    const { main, kept } = await migrateAndCompare({
      ...config({ adts: { Lvl: { name: "Level", cases: { W: "Warning" } } }, exclude: ["Other"] }),
      "src/level.ts": "export enum Lvl { W, E }\nexport enum Other { A, B }\n",
      "src/index.ts": 'export { Lvl, Other } from "./level";\n',
      "src/main.ts":
        'import { Lvl, Other } from "./index";\nconst f = (level: Lvl, other: Other) => Lvl[level] + other;\nconsole.log(f(Lvl.W, Other.B));\n',
    });
    expect(main).toContain("f(Level.Warning, Other.B)");
    expect(kept).toEqual({ Other: ["excluded"] });
  });

  test("an includes over a group becomes its guard", async () => {
    const { main } = await migrateAndCompare(
      "enum E { A, B, C }\nconst RETRYABLE: E[] = [E.A, E.C];\nconst f = (e: E) => RETRYABLE.includes(e);\nconst g = (e: E) => e !== E.A && e !== E.C;\nconsole.log(f(E.C), f(Number('7')), g(E.B));\n",
      { compilerOptions: { noUnusedLocals: true } },
    );
    expect(main).toMatch(/=> E\.Retryable\.is\(e\)[^]*=> !E\.Retryable\.is\(e\)/);
  });
});

describe("--match", () => {
  const run = (body) =>
    migrateAndCompare(
      `enum E { IoSlow, IoGone, Other }\n${body}\nexport const done = Promise.all([0, 1, 2, 9].map((n) => f(n))).then(console.log);\n`,
      { runs: [{ match: true }] },
    );

  test.each([
    [
      "an if-chain",
      "function f(e: E): E {\n  // slow\n  if (e === E.IoSlow) return E.Other;\n  if (e === E.Other) return E.IoGone; // gone\n  return e;\n}",
    ],
    [
      "assignments and objects",
      "function f(e: E) {\n  let out: { n: number };\n  switch (e) {\n    case E.IoSlow:\n    case E.IoGone:\n      out = {\n        n: 1, // one\n      };\n      break;\n    default:\n      out = { n: e + 1 };\n  }\n  return out;\n}",
    ],
    [
      "variants",
      'type V = { k: "a"; n: number } | { k: "b" };\nfunction g(v: V): number {\n  switch (v.k) {\n    case "a":\n      return v.n;\n    case "b":\n      throw new Error("b");\n  }\n}\nconst f = (n: number) => g({ k: "a", n });',
    ],
  ])("rewrites %s", async (_, body) => {
    expect((await run(body)).main).toMatch(/\.match\(/);
  });

  test.each([
    [
      "fall-through with effects",
      "function f(e: E) { let n = 0; switch (e) { case E.IoSlow: n++; default: return n; } }",
    ],
    ["await", "async function f(e: E) { switch (e) { case E.IoSlow: return await 1; default: return 2; } }"],
    [
      "a break to a label",
      "function f(e: E) { let n = 0; out: for (;;) { switch (e) { case E.IoSlow: n = 1; break out; default: n = 2; break out; } } return n; }",
    ],
    [
      "no default, where an unknown value falls out",
      "function f(e: E) { switch (e) { case E.IoSlow: case E.IoGone: return 1; case E.Other: return 2; } }",
    ],
  ])("leaves %s", async (_, body) => {
    expect((await run(body)).main).toContain("switch (e");
  });
});

test("--fields moves tables and functions of constants onto the cases", async () => {
  const { main } = await migrateAndCompare(
    `enum Coin { Penny, Dime }
/** In cents. */
const COIN_WORTH: Record<Coin, number> = {
  [Coin.Penny]: 1, // copper
  [Coin.Dime]: 10,
};
function label(coin: Coin): string {
  switch (coin) {
    case Coin.Penny:
      return "1c";
    default:
      return "other";
  }
}
const show = (coin: Coin) => [COIN_WORTH[coin], label(coin)];
console.log(show(Coin.Dime), show(Number("5")));
`,
    { runs: [{ fields: true }] },
  );
  expect(main).toMatch(/coin\??\.label \?\? "other"[^]*coin\??\.worth/);
});

test("flags keep their numbers, also when one is missing", async () => {
  const { main } = await migrateAndCompare(`enum Mode { Read = 1, Write = 2, Run = 4 }
function f(mode: Mode, other: Mode) {
  mode &= ~Mode.Run;
  if (mode & (Mode.Read | Mode.Write)) mode |= other;
  return [mode, (mode & other) === other, (mode & Mode.Read) === 0, mode ^ other, Mode[mode], mode & other || "none"];
}
console.log(f(Mode.Read | Mode.Run, Mode.Write), f(Number("24"), Mode.Read), f(([] as Mode[])[0], ([] as Mode[])[0]));
`);
  expect(main).toMatch(/\.without\(Mode\.Run\)[^]*\.hasAny\(/);
});

test("--fields leaves a switch at the top of a file alone", async () => {
  const { main } = await migrateAndCompare(
    "enum Way { Up, Down }\nconst way: Way = JSON.parse('1');\nswitch (way) { case Way.Down: console.log(1); }",
    { runs: [{ fields: true }] },
  );
  expect(main).toContain("switch (way) { case Way.Down:");
});
