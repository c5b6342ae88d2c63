import { cached } from "../../model/maps.ts";

/** Enough for any small program, however tangled. */
const BASE_STEPS = 100_000;
const CHARACTERS_PER_STEP = 4;

/** Ordinary places need a tenth of this. A generic type that expands without end needs all that there is. */
const STEPS_PER_PLACE = 20_000;

/** What each step at a place cost when it was first taken. */
const firstCosts = new WeakMap<object, number[]>();

/** The work that one closure or pairing may do. It is linear in the program, and past it slots go wire. */
export class Budget {
  private left: number;
  private readonly spentAt = new Map<object, { times: number; steps: number }>();

  constructor(characters: number) {
    this.left = BASE_STEPS + characters / CHARACTERS_PER_STEP;
  }

  /** Whether there was room for the steps. */
  spend(steps = 1): boolean {
    return (this.left -= steps) >= 0;
  }

  /**
   * As `spend`, but one place cannot use up what all share. A later walk finds the checker's work done, and pays for it
   * again so that it stops where the first did.
   */
  spendAt(place: object, steps: number): boolean {
    const spent = cached(this.spentAt, place, () => ({ times: 0, steps: 0 }));
    if (spent.steps > STEPS_PER_PLACE) return false;
    const costs = cached(firstCosts, place, (): number[] => []);
    const cost = Math.max(steps, costs[spent.times] ?? 0);
    costs[spent.times++] = cost;
    spent.steps += cost;
    return spent.steps <= STEPS_PER_PLACE && this.spend(cost);
  }
}
