/** Enough for any small program, however tangled. */
const BASE_STEPS = 100_000;
const CHARACTERS_PER_STEP = 4;

/** The work that one closure or pairing may do. It is linear in the program, and past it slots go wire. */
export class Budget {
  private left: number;

  constructor(characters: number) {
    this.left = BASE_STEPS + characters / CHARACTERS_PER_STEP;
  }

  /** Whether there was room for the steps. */
  spend(steps = 1): boolean {
    return (this.left -= steps) >= 0;
  }
}
