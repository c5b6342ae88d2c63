// The project's own wrappers and visitors.
import { describe, expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

describe("a wrapper with (...args: A)", () => {
  const wrapped = (wrapper) =>
    migrateAndCompare(`enum Level { Off, Warn }
interface Row { level: Level }
const pick = (level: Level, row: Row): Level => (level ? level : row.level);
function wrap<A extends unknown[], R>(fn: (...args: A) => R): (...args: A) => R { ${wrapper} }
const twice = wrap(wrap(pick));
console.log(twice(Level.Off, { level: Level.Warn }) === Level.Warn, twice(JSON.parse("1"), { level: 0 }) + 1);`);

  test.each([
    "return (...args: A) => fn(...args);",
    "let last: A; return (...args) => { last = args; return fn(...last); };",
    "return function (this: unknown, ...args: A) { return fn.apply(this, args); };",
  ])("hands cases on: %s", async (wrapper) => {
    expect((await wrapped(wrapper)).sealed).toEqual(expect.arrayContaining(["pick.level", "Row.level", "pick()"]));
  });

  test.each([
    "console.log(typeof args[0]);",
    "console.log(args.map((one) => typeof one));",
    "const [first] = args; console.log(first ? 1 : 0);",
    "((...all: unknown[]) => console.log(typeof all[0]))(...args);",
    "for (const one of args) console.log(typeof one);",
    "console.log(typeof arguments[0]);",
    "console.log(typeof [...args][0]);",
    "args[0] = 1;",
  ])("gets plain values if it looks at them: %s", async (look) => {
    const { sealed } = await wrapped(`return function (...args) { ${look} return fn(...args); };`);
    expect(sealed).not.toContain("pick.level");
  });
});

test("a mapped visitor gets cases", async () => {
  const { sealed } =
    await migrateAndCompare(`type Mark = { kind: "dot"; size: number } | { kind: "word"; text: string };
type Visitor<R> = { [K in Mark["kind"]]: (mark: Extract<Mark, { kind: K }>) => R };
function visit<R>(mark: Mark, visitor: Visitor<R>): R {
  return mark.kind === "dot" ? visitor.dot(mark) : visitor.word(mark);
}
const byKey = <R>(mark: Mark, visitor: Visitor<R>): R => (visitor[mark.kind] as (mark: Mark) => R)(mark);
const sizes: Visitor<number> = { dot: (dot) => dot.size, word: (word) => (console.log(word), word.text.length) };
console.log(visit({ kind: "dot", size: 2 }, sizes), byKey({ kind: "word", text: "abc" }, sizes));`);
  expect(sealed).toEqual(expect.arrayContaining(["visit.mark", "byKey.mark"]));
});
