// Which causes stand, given the places that the user has answered for.
import type { ts } from "../../model/compiler.ts";
import { append, cached, closure } from "../../model/maps.ts";
import type { WireId } from "../../model/reasons.ts";
import { type Cause, Junction, Relay, type Way } from "./causes.ts";
import type { Constraints } from "./graph.ts";

/** Code that cannot be read may also write the slot. */
const FROM_OUTSIDE: ReadonlySet<WireId> = new Set<WireId>([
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

export type IsAnswered = (place: ts.Node, way: Way) => boolean;

/** The relays and junctions that lead to some slot, turned round so that they can be followed from their places. */
interface Network {
  origins: Cause[];
  relaysOf: Map<Cause, Relay[]>;
  junctionsOf: Map<ts.Node | Junction, Junction[]>;
}

const networks = new WeakMap<Constraints, Network>();

function networkOf({ forced }: Constraints): Network {
  const causes = closure(
    forced.map(([, cause]) => cause),
    (cause) => (cause instanceof Relay ? cause.sources : []),
  );
  const network: Network = { origins: [], relaysOf: new Map(), junctionsOf: new Map() };
  for (const cause of causes) {
    if (cause instanceof Relay) for (const source of cause.sources) append(network.relaysOf, source, cause);
    else network.origins.push(cause);
  }
  const doubted = network.origins.flatMap(({ way, places }) => (way && places) ?? []);
  for (const junction of closure(doubted, ({ sources }) => sources.filter((one) => one instanceof Junction)))
    for (const source of junction.sources) append(network.junctionsOf, source, junction);
  return network;
}

/** The causes and relays that stand, and those among them that let in values from outside. */
interface Standing {
  all: ReadonlySet<Cause>;
  fromOutside: ReadonlySet<Cause>;
}

const standings = new WeakMap<Constraints, WeakMap<IsAnswered, Standing>>();

/** A run solves several times under the same answers. */
export function standingCauses(constraints: Constraints, isAnswered: IsAnswered): Standing {
  const known = cached(standings, constraints, () => new WeakMap<IsAnswered, Standing>());
  return cached(known, isAnswered, () => findStanding(constraints, isAnswered));
}

function findStanding(constraints: Constraints, isAnswered: IsAnswered): Standing {
  const { origins, relaysOf, junctionsOf } = cached(networks, constraints, () => networkOf(constraints));
  const starts = [...junctionsOf.keys()].filter((source): source is ts.Node => !(source instanceof Junction));
  const openTo = (way: Way): Set<ts.Node | Junction> =>
    closure<ts.Node | Junction>(
      starts.filter((place) => !isAnswered(place, way)),
      (source) => junctionsOf.get(source) ?? [],
    );
  const open = { in: openTo("in"), out: openTo("out") };
  const stands = ({ way, places, node }: Cause): boolean =>
    !way || (places ? open[way].has(places) : !isAnswered(node, way));
  const next = (cause: Cause): Relay[] => relaysOf.get(cause) ?? [];
  const all = closure(origins.filter(stands), next);
  const letsIn = (cause: Cause): boolean =>
    (!(cause instanceof Relay) || cause.renames !== undefined) && isFromOutside(cause);
  return { all, fromOutside: closure([...all].filter(letsIn), next) };
}

export function isFromOutside({ id }: Cause): boolean {
  return FROM_OUTSIDE.has(id);
}
