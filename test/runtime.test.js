import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  cloneSealed,
  optional,
  record,
  revive,
  sealVariants,
  toPlain,
  tuple,
  variant,
} from "../src/runtime/sealed-data.ts";
import { Flags, sealFlags } from "../src/runtime/sealed-flags.ts";
import { Case, alias, seal } from "../src/runtime/sealed.ts";

class FaultCase extends Case {}
const Fault = seal("Fault", {
  Io: seal("Fault.Io", { Slow: new FaultCase(0, "IoSlow", 0), Gone: new FaultCase(2, "IoGone", 2) }),
  Other: new FaultCase(1, "Other", "other"),
  Late: alias(1, "Late", "IoSlow"),
});

describe("an enumeration", () => {
  test("keeps the declared order, its aliases and the old object", () => {
    expect(Fault.values.map(({ name }) => name)).toEqual(["IoSlow", "Other", "IoGone"]);
    expect([Fault.from(9), Fault.Io.Gone, Fault.Other].toSorted(Fault.compare).map(Fault.toWire)).toEqual([
      "other",
      2,
      9,
    ]);
    expect(Fault.withName("late", { ignoreCase: true })).toBe(Fault.Io.Slow);
    expect(JSON.stringify(Fault.raw)).toBe('{"0":"Late","2":"IoGone","IoSlow":0,"Late":0,"Other":"other","IoGone":2}');
  });

  test("gives any value back, and one instance for it", () => {
    const property = fc.property(fc.oneof(fc.string(), fc.integer(), fc.constantFrom(null, undefined)), (value) => {
      expect(Fault.toWire(Fault.from(value))).toBe(value);
      expect(Fault.Io.from(value)).toBe(Fault.from(value));
    });
    fc.assert(property, { seed: 1 });
  });

  test("parses only its own cases, also as a Standard Schema", () => {
    expect(() => Fault.Io.parse("other")).toThrow('"other" is not a valid Fault.Io: expected 0, 2');
    expect([Fault.is(Fault.from(9)), Fault.tryParse(Fault.from(9))]).toEqual([false, undefined]);
    expect([2, 3].map(Fault["~standard"].validate)).toEqual([
      { value: Fault.Io.Gone },
      { issues: [{ message: expect.stringContaining("3"), path: [] }] },
    ]);
  });

  test("matches the nearest handler", () => {
    const handlers = { Io: { Slow: () => "slow" }, _: () => "rest" };
    expect([0, 2, 9, null].map((value) => Fault.match(Fault.from(value), handlers))).toEqual([
      "slow",
      "rest",
      "rest",
      "rest",
    ]);
    expect(() => Fault.match(Fault.from(9), { Io: () => 1, Other: () => 2 })).toThrow(
      "Fault.match has no handler for 9",
    );
  });
});

test("flags are interned, and keep unknown bits", () => {
  class ModeFlags extends Flags {}
  const Mode = sealFlags("Mode", { Read: new ModeFlags(0, "Read", 1), Write: new ModeFlags(1, "Write", 2) });
  expect(Mode.Read.with(Mode.Write)).toBe(Mode.parse(3));
  expect([Mode.from(11).without(Mode.Read).value, [...Mode.from(11)], Mode.tryParse(11)]).toEqual([
    10,
    [Mode.Read, Mode.Write],
    undefined,
  ]);
});

describe("variants", () => {
  class Leaf extends variant("kind") {
    kind = "leaf";
    static payload = () => ({ fault: optional(Fault), at: tuple("number", "number") });
  }
  class Node extends variant("kind") {
    kind = "node";
    static payload = () => ({ items: record([Tree]) });
  }
  const Tree = sealVariants("Tree", { Leaf, Node });
  const TEXT = '{"items":{"__proto__":[{"at":[1,2],"fault":2,"kind":"leaf"},{"kind":"new","x":1}]},"kind":"node"}';

  test("come back from the wire with the same bytes, and without a change to the input", () => {
    const json = JSON.parse(TEXT);
    const tree = revive(json, Tree);
    expect(Object.values(tree.items)[0][0].fault).toBe(Fault.Io.Gone);
    expect([tree, toPlain(tree), cloneSealed(tree)].map((one) => JSON.stringify(one))).toEqual([TEXT, TEXT, TEXT]);
    expect([json, toPlain(tree)]).toStrictEqual([JSON.parse(TEXT), JSON.parse(TEXT)]);
  });

  test("name the path of a bad field", () => {
    expect(() => Tree.parse({ kind: "node", items: { a: [{ kind: "leaf", at: [1] }] } })).toThrow(
      "expected a number, got undefined (at items.a[0].at[1])",
    );
  });
});
