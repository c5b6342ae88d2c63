import { expect, test } from "vitest";
import {
  cloneSealed,
  either,
  lazy,
  optional,
  record,
  revive,
  reviveStrictly,
  sealVariants,
  toPlain,
  variant,
} from "../src/runtime/sealed-data.ts";
import { Case, seal } from "../src/runtime/sealed.ts";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

const DEPTH = 20_000;
class LightCase extends Case {}
const Light = seal("Light", LightCase, { Red: 0, Green: 1 });
class Nil extends variant("tag") {
  tag = "nil";
  static payload = () => ({ light: Light });
}
class Cons extends variant("tag") {
  tag = "cons";
  static payload = () => ({ tails: [List] });
}
const List = sealVariants("List", { Nil, Cons });

const listOf = (depth, light) =>
  JSON.parse(`${'{"tag":"cons","tails":['.repeat(depth)}{"tag":"nil","light":${light}}${"]}".repeat(depth)}`);

/** How many links are variants, and the light at the end. */
function summary(list) {
  let variants = 0;
  for (; list.tails; list = list.tails[0]) variants += Number(list instanceof Cons);
  return [variants, list.light];
}

test("deep data is revived, checked and made plain to its end", () => {
  const json = listOf(DEPTH, 1);
  expect(summary(List.from(json))).toEqual([DEPTH, Light.Green]);
  expect(summary(List.parse(json))).toEqual([DEPTH, Light.Green]);
  expect(summary(toPlain(List.from(json)))).toEqual([0, 1]);
  expect(summary(json)).toEqual([0, 1]);
  // `structuredClone` has a limit of its own.
  expect(summary(cloneSealed(List.from(listOf(500, 1))))).toEqual([500, Light.Green]);
});

test("a bad value far down has its whole path, and leaves nothing behind", () => {
  const [issue] = List["~standard"].validate(listOf(DEPTH, 7)).issues;
  expect(issue.path.join()).toBe(`${"tails,0,".repeat(DEPTH)}light`);
  expect(summary(List.parse(listOf(300, 0)))).toEqual([300, Light.Red]);
});

test("a long cycle stays a cycle", () => {
  const reviveLink = (json) => revive(json, { light: Light, next: optional(reviveLink) });
  const links = Array.from({ length: 5000 }, () => ({ light: 1 }));
  links.forEach((link, index) => (link.next = links[(index + 1) % links.length]));
  const [first] = revive([links[0]], [reviveLink]);
  const last = links.reduce((link) => (link.light === Light.Green ? link.next : {}), first);
  expect(last === first).toBe(true);
});

test("alternatives are still told apart in deep data that holds no case", () => {
  const json = () => either("number", [lazy(json)], record(lazy(json)));
  const deep = JSON.parse(`${'{"a":['.repeat(DEPTH)}1${"]}".repeat(DEPTH)}`);
  expect(reviveStrictly(deep, json()) === deep).toBe(true);
  expect(() => reviveStrictly({ a: ["text"] }, json())).toThrow("expected one of the field's types");
});

test.each([{}, { strictBoundaries: true }])("a migrated program reads deep data, with %j", async (options) => {
  const { sealed } = await migrateAndCompare(
    `enum Tier { Free, Pro }
    interface User { tier: Tier; boss?: User }
    function count(first: User): number {
      let sum = 0;
      for (let user: User | undefined = first; user; user = user.boss) if (user.tier === Tier.Pro) sum++;
      return sum;
    }
    const user = JSON.parse('{"tier":1,"boss":'.repeat(5000) + '{"tier":0}' + "}".repeat(5000)) as User;
    console.log(count(user), user);`,
    { runs: [options] },
  );
  expect(sealed).toContain("User.tier");
});
