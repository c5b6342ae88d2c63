import { ts } from "../../model/compiler.ts";
import { SealifyError } from "../../model/errors.ts";

type Job = [place: ts.Node | undefined, work: () => void];

/** The work that has to wait until the walk is over. A bug that one place sets off does not end the rest. */
export class Agenda {
  private readonly jobs: Job[] = [];
  private readonly onFault: (place: ts.Node | undefined, error: unknown) => void;
  /** The code that is being walked, or that left the work in hand. */
  private current: ts.Node | undefined;

  constructor(onFault: (place: ts.Node | undefined, error: unknown) => void) {
    this.onFault = onFault;
  }

  get isEmpty(): boolean {
    return this.jobs.length === 0;
  }

  later(work: () => void): void {
    this.jobs.push([this.current, work]);
  }

  /** Does `work` now, for the code at `place`. */
  at(place: ts.Node | undefined, work: () => void): void {
    const outer = this.current;
    this.current = place;
    try {
      work();
    } catch (error) {
      if (error instanceof SealifyError || process.env["SEALIFY_DEBUG"]) throw error;
      this.onFault(place, error);
    } finally {
      this.current = outer;
    }
  }

  finish(): void {
    for (const [place, work] of this.jobs) this.at(place, work);
    this.jobs.length = 0;
  }
}
