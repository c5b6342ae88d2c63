import { ts } from "../../model/compiler.ts";
import { append, cached } from "../../model/maps.ts";
import { lineageOf } from "../../model/types.ts";

/** A class that is handed to untyped code, or one that an untyped value is taken for. */
export type Side = "given" | "taken";

/** The members of instances that untyped code holds. Each stays out of its reach until there is a way to name it. */
export class UntypedCalls {
  /** `await` calls `then` without spelling it. */
  private readonly named = new Set(["then"]);
  private isAnyNamed = false;
  private readonly waiting = new Map<string, (() => void)[]>();
  private readonly families = new Map<string, Record<Side, Set<ts.Symbol>>>();

  whenNamed(name: string, isFunction: boolean, release: () => void): void {
    if (this.named.has(name) || (isFunction && this.isAnyNamed)) release();
    else append(this.waiting, name, release);
  }

  /** Untyped code reads a member by this name, or holds a type that has a function by it. */
  noteName(name: string): void {
    this.named.add(name);
    const released = this.waiting.get(name) ?? [];
    this.waiting.delete(name);
    for (const release of released) release();
  }

  /** Untyped code calls a method by a computed name. */
  noteAnyName(): void {
    this.isAnyNamed = true;
    for (const name of this.waiting.keys()) this.noteName(name);
  }

  /** Through `any`, an instance may stand in for one of an unrelated class, as a fake does in a test. */
  noteMethod(name: string, owner: ts.Type, side: Side): void {
    const { given, taken } = cached(this.families, name, () => ({ given: new Set(), taken: new Set() }));
    (side === "given" ? given : taken).add(lineageOf(owner).at(-1)!.symbol);
    const [first] = given;
    const isOneFamily = given.size === 1 && taken.size === 1 && taken.has(first!);
    if (given.size > 0 && taken.size > 0 && !isOneFamily) this.noteName(name);
  }
}
