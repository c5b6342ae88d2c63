import { cached, closure } from "../../model/maps.ts";

/** A choice of two sides for each item: its own pull towards the first, and what it costs to part it from others. */
export class Cut<T> {
  private readonly pulls = new Map<T, number>();
  private readonly capacity = new Map<T, Map<T, number>>();

  pull(item: T, amount: number): void {
    this.pulls.set(item, (this.pulls.get(item) ?? 0) + amount);
  }

  /** It costs `amount` if `from` is on the first side and `to` is not. */
  link(from: T, to: T, amount: number): void {
    this.change(from, to, amount);
    this.change(to, from, 0);
  }

  /** The smallest first side at the least cost: what its pull still reaches after a maximum flow. */
  firstSide(): T[] {
    const seen = new Set<T>();
    return [...this.pulls.keys()].flatMap((item) => {
      if (seen.has(item)) return [];
      const component = closure([item], (one) => this.capacity.get(one)?.keys() ?? []);
      for (const one of component) seen.add(one);
      return this.solve(component);
    });
  }

  private change(from: T, to: T, amount: number): void {
    const row = cached(this.capacity, from, () => new Map<T, number>());
    row.set(to, (row.get(to) ?? 0) + amount);
  }

  private solve(items: Set<T>): T[] {
    const { pulls, capacity } = this;
    for (;;) {
      const cameFrom = new Map<T, T | undefined>();
      for (const item of items) if (pulls.get(item)! > 0) cameFrom.set(item, undefined);
      for (const item of cameFrom.keys()) {
        for (const [other, left] of capacity.get(item) ?? [])
          if (left > 0 && !cameFrom.has(other)) cameFrom.set(other, item);
      }
      const ends = [...cameFrom.keys()].filter((item) => pulls.get(item)! < 0);
      if (ends.length === 0) return [...cameFrom.keys()];
      for (const end of ends) {
        const steps: [T, T][] = [];
        let start = end;
        for (let before = cameFrom.get(start); before; before = cameFrom.get(start)) {
          steps.push([before, start]);
          start = before;
        }
        const amount = steps.reduce(
          (most, [from, to]) => Math.min(most, capacity.get(from)!.get(to)!),
          Math.min(pulls.get(start)!, -pulls.get(end)!),
        );
        for (const [from, to] of steps) {
          this.change(from, to, -amount);
          this.change(to, from, amount);
        }
        this.pull(start, -amount);
        this.pull(end, amount);
      }
    }
  }
}
