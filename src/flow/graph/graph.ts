import type { Adt } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import type { Cause } from "../../model/reasons.ts";
import { hasFlag } from "../../model/types.ts";

/** What a slot may hold although its type says otherwise. `text` is a number that is still spelled as a string. */
export const Lie = { none: 0, undefined: 1, null: 2, absent: 3, unknown: 4, any: 7, text: 8 } as const;

/** One decision: sealed or wire. Slots that must agree are merged into one. */
export class Slot {
  readonly id: number;
  readonly adt: Adt;
  /** A person wrote its type, so it is sealed unless something forbids that. */
  isAnnotated = false;
  /** Why it has to be wire. */
  cause: Cause | undefined;
  /** The conversions that sealing it saves, less those that it costs. */
  pull = 0;
  lies: number = Lie.none;
  /** It is shared with a container of any numbers, so its wire type is `number`. */
  isWidened = false;
  isSealed = false;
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
    this.cause ??= other.cause;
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

const FROM_OUTSIDE = new Set([
  "unknown-code",
  "outside-data",
  "published",
  "unseen-user",
  "shared-container",
  "free-text",
  "updated-in-place",
  "not-editable",
  "inspected-generic",
  "implicit-call",
]);

export class Graph {
  readonly slots: Slot[] = [];
  /** Values copied from one slot to another. Where the two differ, that is a conversion. */
  readonly copies: [from: Leaf, to: Leaf, droppedLies?: number][] = [];
  /** Slots that are compared, which costs a conversion where they differ. */
  readonly meetings: [Leaf, Leaf][] = [];
  /** Values that are tested for truth, which costs a conversion if one may be falsy. */
  readonly tests: Leaf[] = [];
  /** Where slots were merged, and where each was first forced: the way from a slot to its cause. */
  readonly merges: [Slot, Slot, ts.Node][] = [];
  readonly forced = new Map<Slot, Cause>();
  /** If the first is wire, so is the second. */
  readonly implications: [Leaf, Leaf, Cause][] = [];
  /** If the first holds no case, a switch on it leaves the second undefined. */
  readonly gaps: [subject: Leaf, unset: Leaf][] = [];
  /** Rules that depend on lies, which are known only at the end. */
  readonly lateRules: (() => void)[] = [];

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
    if (first !== second) {
      first.absorb(second);
      this.merges.push([a.slot, b.slot, cause.node]);
    }
    first.lies |= (a.lies ?? 0) | (b.lies ?? 0);
  }

  force(leaf: Leaf | undefined, cause: Cause): void {
    if (!leaf) return;
    if (!leaf.slot.root.cause) this.forced.set(leaf.slot, cause);
    leaf.slot.root.cause ??= cause;
    if (FROM_OUTSIDE.has(cause.id) && !leaf.isConstant) this.taint(leaf, Lie.any);
  }

  taint(leaf: Leaf | undefined, lies: number): void {
    if (leaf) leaf.slot.root.lies |= lies;
  }

  pull(leaf: Leaf, towardsSealed: number): void {
    leaf.slot.root.pull += towardsSealed;
  }
}

export function liesOf(leaf: Leaf): number {
  return leaf.isConstant ? Lie.none : (leaf.slot.root.lies | (leaf.lies ?? 0)) & ~(leaf.ruledOut ?? Lie.none);
}

export function isEnumeration(
  leaf: Leaf | undefined,
): leaf is Leaf & { readonly adt: { kind: "enumeration" | "flags" } } {
  return leaf !== undefined && leaf.adt.kind !== "variants";
}

/** Whether the old primitive could be falsy where the case is an object. */
export function mayBeFalsy(leaf: Leaf): boolean {
  return leaf.adt.kind === "flags" || (liesOf(leaf) & Lie.unknown) !== 0 || leaf.adt.cases.some((one) => !one.value);
}

/** What a type itself admits may be missing. */
export function absenceOf(type: ts.Type): number {
  return (
    (hasFlag(type, ts.TypeFlags.Undefined | ts.TypeFlags.Void) ? Lie.undefined : 0) |
    (hasFlag(type, ts.TypeFlags.Null) ? Lie.null : 0)
  );
}
