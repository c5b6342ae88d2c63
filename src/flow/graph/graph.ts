import type { Adt } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { hasFlag } from "../../model/types.ts";
import { type Cause, Sharing } from "./causes.ts";

/** What a slot may hold although its type says otherwise. `text` is a number that is still spelled as a string. */
export const Lie = { none: 0, undefined: 1, null: 2, absent: 3, unknown: 4, any: 7, text: 8 } as const;

/** One decision: sealed or wire. Slots that must agree are merged into one. */
export class Slot {
  readonly id: number;
  readonly adt: Adt;
  /** A person wrote its type, so it is sealed unless something forbids that. */
  isAnnotated = false;

  /** The conversions that sealing it saves, less those that it costs. */
  pull = 0;
  /** What it holds whatever is decided. A solution adds what flows in from other slots. */
  lies: number = Lie.none;
  /** It is shared with a container of any numbers, so its wire type is `number`. */
  isWidened = false;

  private parent: Slot = this;

  constructor(id: number, adt: Adt) {
    this.id = id;
    this.adt = adt;
  }

  get root(): Slot {
    let root = this.parent;
    while (root.parent !== root) root = root.parent = root.parent.parent;
    return (this.parent = root);
  }

  absorb(other: Slot): void {
    other.parent = this;
    this.isAnnotated ||= other.isAnnotated;
    this.isWidened ||= other.isWidened;

    this.pull += other.pull;
    this.lies |= other.lies;
  }
}

/** An ADT at one position of a value. */
export interface Leaf {
  adt: Adt;
  slot: Slot;
  /** Lies of this one read, such as an index. */
  lies?: number;
  /** A member or a literal, which is spelled as its slot needs and so is never converted. */
  isConstant?: boolean;
  /** What this one read cannot yield, although its slot may hold it: it is behind a test, or the result of an operation. */
  ruledOut?: number;
}

/** A slot has to be wire if a test of lies, which only a solution knows, holds. With `leader`, only if that is wire too. */
export interface Condition {
  holds: (lies: Lies) => boolean;
  leaf: Leaf;
  cause: Cause;
  leader?: Leaf;
}

export interface Lies {
  liesOf(leaf: Leaf): number;
  /** Whether the old primitive could be falsy where the case is an object. */
  mayBeFalsy(leaf: Leaf): boolean;
}

/** What a walk yields. Nothing changes it afterwards. */
export interface Constraints {
  readonly slots: readonly Slot[];
  /** Values copied from one slot to another. Where the two differ, that is a conversion. */
  readonly copies: readonly [from: Leaf, to: Leaf, droppedLies?: number][];
  /** Slots that are compared, which costs a conversion where they differ. */
  readonly meetings: readonly [Leaf, Leaf][];
  /** Values that are tested for truth, which costs a conversion if one may be falsy. */
  readonly tests: readonly Leaf[];
  /** Where slots were merged. */
  readonly merges: readonly [Slot, Slot, ts.Node][];
  /** Slots that are wire while the cause stands. */
  readonly forced: readonly [Leaf, Cause][];
  /** If the first is wire, so is the second. */
  readonly implications: readonly [Leaf, Leaf, Cause][];
  /** If the first holds no case, a switch on it leaves the second undefined. */
  readonly gaps: readonly [subject: Leaf, unset: Leaf][];
  readonly conditions: readonly Condition[];
}

/** Collects the constraints. */
export class Graph implements Constraints {
  readonly slots: Slot[] = [];
  readonly copies: [Leaf, Leaf, number?][] = [];
  readonly meetings: [Leaf, Leaf][] = [];
  readonly tests: Leaf[] = [];
  readonly merges: [Slot, Slot, ts.Node][] = [];
  readonly forced: [Leaf, Cause][] = [];
  readonly implications: [Leaf, Leaf, Cause][] = [];
  readonly gaps: [Leaf, Leaf][] = [];
  readonly conditions: Condition[] = [];
  readonly sharing: Sharing = new Sharing();

  fresh(adt: Adt): Leaf {
    const slot = new Slot(this.slots.length, adt);
    this.slots.push(slot);
    return { adt, slot };
  }

  unify(a: Leaf, b: Leaf, cause: Cause): void {
    if (a.adt !== b.adt) {
      this.force(a, cause);
      this.force(b, cause);
      return;
    }
    const [first, second] = [a.slot.root, b.slot.root];
    if (first !== second) first.absorb(second);
    if (a.slot !== b.slot) this.merges.push([a.slot, b.slot, cause.node]);
    first.lies |= (a.lies ?? 0) | (b.lies ?? 0);
  }

  force(leaf: Leaf | undefined, cause: Cause): void {
    if (leaf) this.forced.push([leaf, this.sharing.resolve(cause)]);
  }

  forceIf(holds: Condition["holds"], leaf: Leaf, cause: Cause, leader?: Leaf): void {
    this.conditions.push({ holds, leaf, cause, leader });
  }

  taint(leaf: Leaf | undefined, lies: number): void {
    if (leaf) leaf.slot.root.lies |= lies;
  }

  pull(leaf: Leaf, towardsSealed: number): void {
    leaf.slot.root.pull += towardsSealed;
  }
}

export function isEnumeration(
  leaf: Leaf | undefined,
): leaf is Leaf & { readonly adt: { kind: "enumeration" | "flags" } } {
  return leaf !== undefined && leaf.adt.kind !== "variants";
}

/** What a type itself admits may be missing. */
export function absenceOf(type: ts.Type): number {
  return (
    (hasFlag(type, ts.TypeFlags.Undefined | ts.TypeFlags.Void) ? Lie.undefined : 0) |
    (hasFlag(type, ts.TypeFlags.Null) ? Lie.null : 0)
  );
}
