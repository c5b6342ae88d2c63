/** Enough for any small program, however tangled. */
const BASE_STEPS = 100_000;
const CHARACTERS_PER_STEP = 4;

/** Ordinary places need a tenth of this. A generic type that expands without end needs all that there is. */
const STEPS_PER_PLACE = 20_000;

/** The work that one closure or pairing may do. It is linear in the program, and past it slots go wire. */
export class Budget {
  private left: number;
  private readonly spentAt = new Map<object, number>();

  constructor(characters: number) {
    this.left = BASE_STEPS + characters / CHARACTERS_PER_STEP;
  }

  /** Whether there was room for the steps. */
  spend(steps = 1): boolean {
    return (this.left -= steps) >= 0;
  }

  /** As `spend`, but one place cannot use up what all share. */
  spendAt(place: object, steps: number): boolean {
    const spent = (this.spentAt.get(place) ?? 0) + steps;
    this.spentAt.set(place, spent);
    return spent <= STEPS_PER_PLACE && this.spend(steps);
  }
}
