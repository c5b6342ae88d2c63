import { closure, groupBy } from "../../model/maps.ts";
import type { Cause } from "./causes.ts";
import { Cost } from "./costs.ts";
import { type Constraints, type Leaf, Lie, type Lies, type Slot } from "./graph.ts";
import { Cut } from "./minimum-cut.ts";
import { type IsAnswered, isFromOutside, standingCauses } from "./standing.ts";

const BINDING = 2 ** 40;

/** What is taken for granted beside the constraints. */
export interface Premises {
  isAnswered: IsAnswered;
  /** Slots that are wire for a reason beyond the flow of values, such as a file that may not be edited. */
  barred: readonly [Leaf, Cause][];
  /** Slots that count as annotated, although nobody wrote their type. */
  annotated: ReadonlySet<Slot>;
  /** An annotated slot is sealed only if that is worth its conversions. */
  isWeighed?: boolean;
}

/** The state of every slot. It changes neither its constraints nor its premises, so it can be made again to ask "what if". */
export class Solution implements Lies {
  readonly constraints: Constraints;
  readonly isAnswered: IsAnswered;
  /** The forces and implications that hold under the premises. */
  readonly forced: [Leaf, Cause][];
  readonly implications: [Leaf, Leaf, Cause][];
  private readonly lies: number[];
  private readonly wire: ReadonlySet<Slot>;
  private readonly sealed: ReadonlySet<Slot>;

  constructor(constraints: Constraints, premises: Premises) {
    const { all, fromOutside } = standingCauses(constraints, premises.isAnswered);
    this.constraints = constraints;
    this.isAnswered = premises.isAnswered;
    this.forced = [...constraints.forced.filter(([, cause]) => all.has(cause)), ...premises.barred];
    this.implications = [...constraints.implications];
    this.lies = constraints.slots.map(({ lies }) => lies);
    for (const [{ slot, isConstant }, cause] of this.forced)
      if (!isConstant && (all.has(cause) ? fromOutside.has(cause) : isFromOutside(cause)))
        this.lies[slot.root.id] |= Lie.any;
    this.spreadLies();
    for (const { holds, leaf, cause, leader } of constraints.conditions) {
      if (!holds(this)) continue;
      if (leader) this.implications.push([leader, leaf, cause]);
      else this.forced.push([leaf, cause]);
    }
    const followers = groupBy(this.implications, ([leader]) => leader.slot.root);
    this.wire = closure(
      this.forced.map(([{ slot }]) => slot.root),
      (slot) => followers.get(slot)?.map(([, follower]) => follower.slot.root) ?? [],
    );
    this.sealed = this.cut(premises);
  }

  isSealed(leaf: Leaf | undefined): boolean {
    return leaf !== undefined && this.sealed.has(leaf.slot.root);
  }

  /** Whether a cause forbids sealing it. A slot that nobody annotated may be wire without one. */
  isForced(leaf: Leaf): boolean {
    return this.wire.has(leaf.slot.root);
  }

  liesOf({ slot, isConstant, lies = Lie.none, ruledOut = Lie.none }: Leaf): number {
    return isConstant ? Lie.none : (this.lies[slot.root.id]! | lies) & ~ruledOut;
  }

  mayBeFalsy(leaf: Leaf): boolean {
    const { kind, cases } = leaf.adt;
    return kind === "flags" || (this.liesOf(leaf) & Lie.unknown) !== 0 || cases.some(({ value }) => !value);
  }

  private spreadLies(): void {
    const { copies, gaps } = this.constraints;
    const edges = [
      ...copies.map(([from, to, dropped = Lie.none]) => ({ from, to, pass: (lies: number) => lies & ~dropped })),
      ...gaps.map(([from, to]) => ({ from, to, pass: (lies: number) => (lies ? Lie.undefined : Lie.none) })),
    ];
    const leaving = groupBy(edges, ({ from }) => from.slot.root);
    const pending = [...leaving.keys()];
    for (let slot = pending.pop(); slot; slot = pending.pop()) {
      for (const { from, to, pass } of leaving.get(slot) ?? []) {
        const target = to.slot.root;
        const added = pass(this.liesOf(from)) & ~this.lies[target.id]!;
        if (added) pending.push(target);
        this.lies[target.id] |= added;
      }
    }
  }

  /** Decides the slots that are free by one minimum cut. */
  private cut({ annotated, isWeighed }: Premises): Set<Slot> {
    const { slots, copies, meetings, tests } = this.constraints;
    const roots = slots.filter((slot) => slot.root === slot && !this.wire.has(slot));
    const sealed = new Set(isWeighed ? [] : roots.filter((slot) => slot.isAnnotated || annotated.has(slot)));
    const isFree = (slot: Slot): boolean => !this.wire.has(slot) && !sealed.has(slot);
    const cut = new Cut<Slot>();
    for (const slot of roots.filter(isFree)) cut.pull(slot, slot.pull);

    /** It costs `amount` if the first is sealed and the second is not. */
    function link({ slot: { root: first } }: Leaf, { slot: { root: second } }: Leaf, amount: number): void {
      if (first === second) return;
      if (isFree(first) && isFree(second)) cut.link(first, second, amount);
      else if (isFree(first) && !sealed.has(second)) cut.pull(first, -amount);
      else if (isFree(second) && sealed.has(first)) cut.pull(second, amount);
    }
    for (const [from, to] of copies) {
      link(from, to, this.liesOf(from) & Lie.null ? Cost.heavy : Cost.light);
      link(to, from, Cost.heavy);
    }
    for (const [a, b] of meetings) {
      link(a, b, Cost.light);
      link(b, a, Cost.light);
    }
    for (const [leader, follower] of this.implications) link(follower, leader, BINDING);
    for (const leaf of tests)
      if (this.mayBeFalsy(leaf) && isFree(leaf.slot.root)) cut.pull(leaf.slot.root, -Cost.light);
    return new Set([...sealed, ...cut.firstSide()]);
  }
}
