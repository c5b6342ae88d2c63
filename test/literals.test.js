import { expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

test("any value gets a valid, distinct name", async () => {
  const values = [
    "",
    "2xl",
    "a-b",
    "a_b",
    "+",
    "é",
    "📦",
    "constructor",
    "values",
    "__proto__",
    "it's",
    "${x}\n*/",
  ].map((value) => JSON.stringify(value));
  const { report, sealed } = await migrateAndCompare(`type Odd = ${values.join(" | ")} | -1.5;
    function size(odd: Odd): number { return String(odd).length; }
    console.log(${values.map((value) => `size(${value})`).join(", ")}, size(-1.5));`);
  expect(sealed).toEqual(["size.odd"]);
  expect(report.candidates[0].tree).toHaveLength(values.length + 1);
});

test("a union of unions is one ADT with groups", async () => {
  const { main, sealed } = await migrateAndCompare(`type Warm =
  | "red" // hot
  | "orange";
type Cold = "blue" | "cyan";
type Hue =
  | Warm
  | Cold
  | "grey"; // neither
function heat(warm: Warm): number { return warm === "red" ? 2 : 1; }
function rate(hue: Hue): number { return hue === "red" || hue === "orange" ? heat(hue) : 0; }
const counts: Record<Cold, number> = { blue: 1, cyan: 2 };
console.log(rate("orange"), rate("grey"), counts);
`);
  expect(sealed).toEqual(["heat.warm", "rate.hue"]);
  expect(main).toContain("Hue.Warm.is(hue)");
});

test("computed types over the union keep their meaning", async () => {
  const { sealed } = await migrateAndCompare(`type Size = "s" | "m" | "l";
    type Getters = { [S in Size as \`get\${Uppercase<S>}\`]: () => S };
    type Big<S extends Size> = S extends "l" ? true : false;
    type Small = Exclude<Size, "l">;
    interface Prices { s: number; m: number; l: string }
    const getters: Getters = { getS: () => "s", getM: () => "m", getL: () => "l" };
    const prices: Prices = { s: 1, m: 2, l: "ask" };
    function price<S extends Size>(size: S): Prices[S] { return prices[size]; }
    function name(size: Size): \`size-\${Size}\` { return \`size-\${size}\`; }
    function small(size: Small): Prices[Size] { return price(size); }
    function any(size: Size) { return size === "l" ? 0 : small(size); }
    const big: Big<"l"> = true;
    const picked: Pick<Prices, Small> = { s: 1, m: 2 };
    console.log(name(getters.getM()), any("s"), big, picked);`);
  expect(sealed).toEqual(["name.size", "any.size"]);
});

test("two unions with a value in common stay two things", async () => {
  const { sealed } = await migrateAndCompare(`type Side = "left" | "right";
    type Align = "left" | "right" | "center";
    const align = (value: Align): string => value.toUpperCase();
    const turn = (side: Side): string => align(side) + (side === ("left" as Align));
    const fixed = { side: "left" } as const;
    const sides = new Map<Side, Align>([["left", "center"], ["right", "left"]]);
    console.log(turn("right"), turn(fixed.side), sides.get("right"), [...sides.keys()].map(align));`);
  expect(sealed).toEqual(expect.arrayContaining(["align.value", "turn.side"]));
});

test("an open union is kept", async () => {
  const { kept } = await migrateAndCompare(
    'type Font = "serif" | "mono" | (string & {});\nconst f = (font: Font) => font;\nconsole.log(f("Arial"));',
  );
  expect(kept).toEqual({ Font: ["open-union"] });
});

test("a field with no context takes the union of its value, not one that looks like it", async () => {
  const { sealed } = await migrateAndCompare(`type Door = "open" | "shut";
type Lid = "open" | "shut";
interface Room { state: Door }
interface Jar { state: Lid }
const room: Room = { state: "open" };
function fill(state: Lid): Jar { const parts = { state, size: 1 }; return { ...parts }; }
console.log(room, fill("shut"));`);
  expect(sealed).toEqual(expect.arrayContaining(["Room.state", "Jar.state"]));
});
