import fc from "fast-check";
import { expect, test } from "vitest";
import { batches, checkBatch } from "./random/check.js";

const PROGRAMS = Number(process.env.RANDOM_PROGRAMS ?? 30);
// Programs of one batch share a project, and so the cost of starting the compilers.
const BATCH = Math.min(100, Math.max(20, Math.round(PROGRAMS / 20)));
const seed = Number(process.env.RANDOM_SEED ?? 1);

test(
  "random programs compile and print the same, migrated whole and by directories",
  { timeout: PROGRAMS * 20_000 },
  async () => {
    const slots = { sealed: 0, total: 0 };
    const property = fc.asyncProperty(batches(BATCH), async (batch) => {
      const { sealed, total } = await checkBatch(batch);
      slots.sealed += sealed;
      slots.total += total;
    });
    // A batch holds half its most, on average.
    await fc.assert(property, { seed, numRuns: Math.ceil((2 * PROGRAMS) / BATCH), unbiased: true });
    expect(slots.sealed / slots.total).toBeGreaterThan(0.75);
  },
);

test("the check notices a broken rule: a case tested for truthiness", async () => {
  const recipe = {
    form: "numeric",
    home: "north",
    routes: [],
    uses: [{ use: "truthy", directory: "south" }],
    sources: ["first"],
  };
  const forgetTruthiness = (change) => ({
    ...change,
    after: Buffer.from(String(change.after).replace("!x.value", "!x")),
  });
  await expect(checkBatch({ batch: [recipe], order: [], options: { eager: true } }, forgetTruthiness)).rejects.toThrow(
    "printed 0 never, not 0 no",
  );
});
