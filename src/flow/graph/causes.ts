// Why slots are wire. The walk does each piece of work once, and records everything that asked for it.
import type { ts } from "../../model/compiler.ts";
import { closure } from "../../model/maps.ts";
import type { WireId } from "../../model/reasons.ts";

export interface Cause {
  id: WireId;
  node: ts.Node;
  /** Flow loses track here, of a value that goes out or comes in. The user may know that this does no harm. */
  way?: Way;
  /** Every place that needs the comparison of types which led to this. `node` is only the first. */
  places?: Junction;
}

export type Way = "out" | "in";

export function goesOut(node: ts.Node, id: WireId = "unknown-code"): Cause {
  return { id, node, way: "out" };
}

export function comesIn(node: ts.Node, id: WireId = "unknown-code"): Cause {
  return { id, node, way: "in" };
}

/** Stands for all the causes that reach one thing, such as a type. Whatever is inside that thing has them all. */
export class Relay implements Cause {
  readonly id: WireId;
  readonly node: ts.Node;
  readonly sources: Cause[];
  /** The type or the declaration that the causes have reached. */
  readonly through: ts.Type | ts.Node | undefined;
  /** From here on the causes are told by this id. */
  readonly renames: WireId | undefined;

  constructor(first: Cause, through?: ts.Type | ts.Node, renames?: WireId) {
    this.id = renames ?? first.id;
    this.node = first.node;
    this.sources = [first];
    this.through = through;
    this.renames = renames;
  }
}

/** The causes behind some relays. */
export function causesBehind(causes: readonly Cause[]): Cause[] {
  return [...closure(causes, (one) => (one instanceof Relay ? one.sources : []))].filter(
    (one) => !(one instanceof Relay),
  );
}

/** Stands for all the places that need two types compared. */
export class Junction {
  readonly node: ts.Node;
  readonly sources: (ts.Node | Junction)[];

  constructor(node: ts.Node, first: ts.Node | Junction) {
    this.node = node;
    this.sources = [first];
  }
}

/** Ties the causes that a piece of shared work makes, all at the place that first needed it, to every such place. */
export class Sharing {
  private current: Relay | Junction | undefined;

  resolve(cause: Cause): Cause {
    const { current } = this;
    if (current?.node !== cause.node || cause instanceof Relay || cause.places) return cause;
    return current instanceof Relay ? current : { ...cause, places: current };
  }

  /** Does `work` for the first cause that comes with `key`. Each later one has the same effects. */
  relay<K>(
    store: Map<K, Relay>,
    key: K,
    cause: Cause,
    work: (relay: Relay) => void,
    through?: Relay["through"],
    renames?: WireId,
  ): void {
    const source = this.resolve(cause);
    const known = store.get(key);
    if (known) return addSource(known.sources, source);
    const relay = new Relay(source, through, renames);
    store.set(key, relay);
    this.within(relay, () => work(relay));
  }

  /** The same for a comparison, whose causes are not known before it is made. */
  join<K>(store: Map<K, Junction>, key: K, node: ts.Node, work: () => void): void {
    const source = this.current instanceof Junction && this.current.node === node ? this.current : node;
    const known = store.get(key);
    if (known) return addSource(known.sources, source);
    const junction = new Junction(node, source);
    store.set(key, junction);
    this.within(junction, work);
  }

  within(shared: Cause | Junction, work: () => void): void {
    const outer = this.current;
    this.current = shared instanceof Relay || shared instanceof Junction ? shared : undefined;
    try {
      work();
    } finally {
      this.current = outer;
    }
  }
}

function addSource<T>(sources: T[], source: T): void {
  if (sources.at(-1) !== source) sources.push(source);
}
