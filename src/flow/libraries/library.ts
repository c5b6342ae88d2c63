/**
 * What is known of one library, beyond the worst that its types allow. Each fact lists declarations, separated by white
 * space: `name`, or `Owner.member`. An owner stands for all its members. A module of Node comes first, as in `util.format`.
 */
export interface Library extends Partial<Record<Fact, string>> {
  /** Without `@types/`. `standard` is the compiler's library, and `globals` what the project declares as global. */
  packages: string[];
}

export type Fact =
  /** It holds values and hands the same ones back, as its types say. It may compare them by identity. */
  | "carries"
  /** A member of a carrier for which that is not so. */
  | "unknown"
  /** Carriers that stand in for each other, and hold their first type argument. */
  | "holds"
  /** A type alias for what its argument holds. */
  | "unwraps"
  /** A type alias that has the fields of its argument. */
  | "sameAsArgument"
  /** A type alias that has the keys of its argument, and none of its values. */
  | "sameKeys"
  /** A type alias for the props of the component that it is given. */
  | "propsOf"
  /** A type alias for a list that is only compared, item by item and by identity. */
  | "compares"
  /** It makes one stream of several, whose values come as a tuple or an object. */
  | "combines"
  /** It makes one stream of the values of several, or of a list or a promise. */
  | "merges"
  /** Operators that do the same, with the pipe's stream as the first. */
  | "combinesWith"
  | "mergesWith"
  /** An operator that adds its arguments to a stream. */
  | "addsValues"
  /** It returns a function that calls its first argument, sooner or later, with what it is given itself. */
  | "delays"
  /** It takes a reducer and a first state, and returns the state and a function that dispatches. */
  | "reduces"
  /** It merges its argument, or what that returns, into the `state` of a class component. */
  | "setsState"
  /** It wraps a component of the project in one that hands it the same props. */
  | "wrapsComponent"
  /** A component that does not look at the props of its children. */
  | "rendersChildren"
  /** A class whose first type argument gives the payload of each event, as a function or a tuple. */
  | "emitter"
  /** An emitter whose type argument gives the one payload itself. */
  | "onePayload"
  | "emits"
  | "listens"
  /** With no listener, it throws the payload of an event named `error`. */
  | "throwsError"
  /** It looks, keeps nothing and changes nothing, so a plain copy serves. */
  | "reads"
  /** The same, where the parameter is typed `any`. A plain copy would not fit a type of the project's. */
  | "readsUntyped"
  /** It copies its parameter `data` at once, but for the items of lists, and only reads that copy. */
  | "sends"
  /** It reads its argument if a matcher follows that does. */
  | "expects"
  /** It takes an object and the name of a member, and replaces that member alone. */
  | "spies"
  /** It returns its argument untouched, under another type. */
  | "retypes"
  /** Nothing else holds its result, so a revived copy serves. */
  | "fresh"
  /** The same for each value of the RxJS observable that it returns. */
  | "freshStream"
  /** It takes functions that stand between a reply and its reader. If one shares a reply, none of the package is fresh. */
  | "intercepts"
  /** An option for a function that makes the reply, or its data. */
  | "adapts"
  /** The type of an interceptor that is given the next handler, or what takes one. */
  | "wrapsHandler"
  /** That next handler, which returns a stream of the reply. */
  | "forwards"
  /** A member of a reply that does not lead to its data. */
  | "describesReply"
  /** It makes a reply around the data that it is given. */
  | "rewrapsReply"
  /** An operator that gives one value to several subscribers. */
  | "sharesStream"
  /** One whose callback is shown errors, and no values. */
  | "seesFailures"
  /** One that emits only what its callback gives. */
  | "replacesValues"
  /** The type of one that emits only what its source does. */
  | "passesOn"
  /** It takes the options of a query, and returns its state or a promise of its data. */
  | "queries"
  /** It returns what a cache has under a key. */
  | "readsQuery"
  /** It does something else with the data under a key. */
  | "touchesQuery"
  /** A function that returns the data of the query before. */
  | "keepsPrevious"
  /** The option that says how the equal parts of two replies are shared. */
  | "sharesStructure"
  /** It reaches the data in a cache by no key. */
  | "showsCache"
  /** It writes a cache out, or fills it from outside. */
  | "persistsCache"
  /** An event whose `data` was cloned for it. */
  | "message"
  /** It is `structuredClone`. */
  | "clones"
  /** It keeps the classes that it is given or decorates, and never looks at their instances. */
  | "records"
  /** It uses an object as a key. */
  | "keysBy"
  /** A decorator with a `transformer` that converts its field. */
  | "maps"
  /** It moves entities and conditions on them, and reaches a field only through its mapping. */
  | "stores"
  /** One of those, which also maps the operands of its conditions. */
  | "finds"
  /** One that copies what the database filled in back into the rows that it is given, with the mapping or without. */
  | "refills"
  | "refillsRaw"
  /** It makes that happen to any column. */
  | "returnsColumns"
  /** A decorator for a relation that has a foreign key, and one that names the key. */
  | "relates"
  | "joins"
  /** It belongs to a driver that does not apply mappings everywhere. */
  | "skipsMappings"
  /** It hands out entities of any class, or their mapped fields, without their types. */
  | "showsEntities"
  /** A condition on a field, which passes its operands through the field's mapping. */
  | "wraps";

/** Major, minor and patch. It is empty for a package that does not say. */
export type Version = readonly number[];

export function isAtLeast(version: Version, least: Version): boolean {
  const differs = least.findIndex((part, index) => version[index] !== part);
  return differs < 0 || (version[differs] ?? -1) > least[differs]!;
}
