// A spread may bring more than its type lists, and may change that type.
import { expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

const COLUMN = `type Column = { type: "text"; key: string } | { type: "count"; key: string };
function width(column: Column): number { switch (column.type) { case "text": return 20; case "count": return 8; } }\n`;

test.each([
  ["a spread", 'const saved = { key: "k", width: 1 }, base: { key: string } = saved;', '{ type: "count", ...base }'],
  ["outside data", "", `JSON.parse('{"type":"count","key":"k","width":1}')`],
])("a function is no method where %s may bring a key of its name", async (_, setup, made) => {
  const main = `${COLUMN}${setup}\nconst column: Column = ${made};\nconsole.log(width(column));`;
  expect((await migrateAndCompare(main, { runs: [{ methods: true }] })).sealed).toContain("width.column");
});

test("a copy of a variant brings no such key", async () => {
  const { main } = await migrateAndCompare(
    `${COLUMN}const rename = (column: Column): Column => ({ ...column, key: "b" });
    console.log(width(rename({ type: "text", key: "a" })));`,
    { runs: [{ methods: true }] },
  );
  expect(main).toContain(".width()");
});

test("a spread that changes a type argument builds a new variant", async () => {
  const { main, sealed } = await migrateAndCompare(`
    type Result<T> = { status: "loading" } | { status: "done"; data: T; at: number };
    const map = <T, U>(old: Result<T>, to: (data: T) => U): Result<U> => (old.status === "done" ? { ...old, data: to(old.data) } : old);
    const narrow = (old: Result<string | number>): Result<string> => (old.status === "done" ? { ...old, data: "x" } : old);
    const touch = <T>(old: Result<T>): Result<T> => (old.status === "done" ? { ...old, at: 1 } : old);
    const first: Result<number> = { status: "done", data: 1, at: 0 };
    console.log(JSON.stringify([map(first, String), narrow(first), touch(first)]));`);
  expect(sealed).toEqual(expect.arrayContaining(["map()", "narrow()", "touch()"]));
  expect(main.match(/\.with\(.*?\)/g)).toEqual([".with({ at: 1 })"]);
});
