import { ts } from "./compiler.ts";

interface Wording {
  message: string;
  remedy: string;
}

/** Why a whole candidate is left unchanged. The ids are stable. */
export const KEPT = {
  "mostly-wire": {
    message: "none of its annotated slots can be sealed, or is worth it",
    remedy:
      "See what keeps its slots wire with `sealify why`, annotate more of them, or name it in --only to migrate it anyway.",
  },
  "many-conversions": {
    message: "its values are mostly used as plain numbers or strings, so conversions would swamp the diff",
    remedy: "Clear the causes that `sealify why` shows, or pass --eager or name it in --only to migrate it anyway.",
  },
  "large-payload": {
    message: "its variants hold large types, which their declarations would have to spell out for `parse`",
    remedy: "Pass --eager or name it in --only to migrate it anyway.",
  },
  "unnamed-cases": {
    message: "its members are bare numbers, which give no names",
    remedy: "Name them under `cases` in sealify.config.json, or pass --eager.",
  },
  "tests-failed": {
    message: "the command of --test failed with it migrated",
    remedy: "Migrate it alone with --only, and see what the tests rely on.",
  },
  "public-api": {
    message: "a published package exports it",
    remedy: "Pass --public to change the package's API, or mark the package private.",
  },
  "unseen-importer": {
    message: "code that cannot be analysed may use it",
    remedy: "Use it only from TypeScript files, by `import`. Move it out of a module that is mocked or loaded by name.",
  },
  "syntax-error": {
    message: "a file with a syntax error may use it",
    remedy: "Fix the syntax error.",
  },
  ambient: {
    message: "it only describes code that lives elsewhere",
    remedy: "Declare it in a source file, without `declare`.",
  },
  generated: {
    message: "a generated, ignored or linked file, or one of another git repository, declares or uses it",
    remedy: "Change the generator, or give your own code a type of its own.",
  },
  "global-script": {
    message: "a file that is no module declares or uses it",
    remedy: "Make the file a module with an import or an export.",
  },
  "computed-member": {
    message: "a member's value is not a finite constant",
    remedy: "Give the member a constant value.",
  },
  "merged-declaration": {
    message: "it is merged with a declaration that cannot fold into a companion",
    remedy: "Join the parts, and keep only functions and constants in a namespace right after it.",
  },
  "name-taken": {
    message: "the name of its companion is already in use",
    remedy: "Rename one of the two; `name` in sealify.config.json renames the ADT.",
  },
  "too-few-cases": {
    message: "it has fewer than two distinct values",
    remedy: "Add a case, or leave it a constant.",
  },
  "too-many-cases": {
    message: "it has more members than sealify supports",
    remedy: "Split it.",
  },
  "packed-bits": {
    message: "its members are masks and shifts for packing integers",
    remedy: "Leave it: it is not a set of cases.",
  },
  "open-union": {
    message: "it also accepts any string or number",
    remedy: "Name the closed part as a union of its own.",
  },
  "overlapping-union": {
    message: "it extends a union that already belongs to another ADT",
    remedy: "Spell out its members, or merge the two unions.",
  },
  "unsupported-variant": {
    message: "a variant cannot become a class",
    remedy: "Make each variant a module-level interface or object type, and do not assign to its tag.",
  },
  "used-as-object": {
    message: "the declaration or its module is modified, enumerated or aliased in a way that a companion cannot mimic",
    remedy: "Use its members by name.",
  },
  "needed-as-constant": {
    message: "a declaration that stays needs one of its members as a compile-time constant",
    remedy: "Migrate both together, or write out the value there.",
  },
  "load-order": {
    message: "its classes cannot be loaded before their first use without loading other code early",
    remedy: "Move the declarations into one module without side effects.",
  },
  "framework-file": {
    message: "a route, a component or a file with a directive declares it, and it cannot be moved out of that file",
    remedy: "Move its declarations into one module of their own.",
  },
  "read-by-tool": {
    message: "a compiler plugin builds a schema from a declaration that names it",
    remedy: "Give that field or method a type of its own.",
  },
  "isolated-declarations": {
    message: "`isolatedDeclarations` forbids exporting a companion, whose type is inferred",
    remedy: "Turn the option off for this package.",
  },
  "old-target": {
    message: "the project's `lib` is older than ES2017, which the support module needs",
    remedy: "Raise `target` or `lib` to ES2017.",
  },
  "old-compiler": {
    message: "a package that uses it has a TypeScript older than 4.9, which the support module needs",
    remedy: "Upgrade `typescript` there.",
  },
  excluded: {
    message: "the config excludes it",
    remedy: "Remove it from `exclude` in sealify.config.json.",
  },
  "outside-paths": {
    message: "nothing of it can be sealed within the given paths",
    remedy: "Widen the paths, or pass --follow.",
  },
  "edited-bridge": {
    message: "its bridge, or code that uses the bridge, was changed in a way that sealify cannot carry over",
    remedy: "Undo that change until the last run, or finish this ADT by hand.",
  },
  "verification-failed": {
    message: "the migrated code had a new type error, which is a bug in sealify",
    remedy: "Report it with the error. The other ADTs are not affected.",
  },
  "internal-error": {
    message: "sealify failed on code that may use it, which is a bug in sealify",
    remedy: "Report it with the code at that place. The other ADTs are not affected.",
  },
} as const satisfies Record<string, Wording>;

/** Why one slot stays wire. The ids are stable. */
export const WIRE = {
  "unknown-code": {
    message: "it is shared with `any`, `unknown` or a library",
    remedy:
      "Give the receiver a precise type. If `sealify why` has a question about it, answer that under `sinks`, `carriers` or `sources` in the config.",
  },
  "outside-data": {
    message: "data that others may also hold fills it",
    remedy: "If nothing else holds the data, list the subject that `sealify why` names under `sources` in the config.",
  },
  "shared-container": {
    message: "it is shared with a container or signature that holds plain values",
    remedy: "Give both ends the same type.",
  },
  "plain-object": {
    message: "a plain object that is reachable under another name flows into it",
    remedy: "Annotate that object with the union's type where it is made.",
  },
  "mixed-type": {
    message: "its type mixes the ADT with something else",
    remedy: "Split the slot in two.",
  },
  "union-tag": {
    message: "it tags a union, and an object as a tag does not narrow",
    remedy: "None is needed: tags stay plain.",
  },
  "type-operator": {
    message: "a computed type depends on it",
    remedy: "Write that type out.",
  },
  "inspected-generic": {
    message: "generic code looks at the value",
    remedy: "Keep that code from testing, printing or casting its type parameter.",
  },
  "updated-in-place": {
    message: "arithmetic updates it in place",
    remedy: "Assign a case instead.",
  },
  "falsy-value": {
    message: "a logical operator passes on its falsy value",
    remedy: "Compare with the member or with undefined.",
  },
  "free-text": {
    message: "it also takes free text",
    remedy: "Assign only the constants.",
  },
  "implicit-call": {
    message: "the runtime, a decorator or a framework reads it",
    remedy: "None: that code expects plain values.",
  },
  published: {
    message: "a published package exposes it",
    remedy: "Pass --public to change the package's API, or stop exporting it.",
  },
  "unseen-user": {
    message: "a template, a framework or a file that cannot be analysed uses it",
    remedy: "That code needs plain values. Hand it `.value` through a member or a function of its own.",
  },
  "verbatim-code": {
    message: "it would need a conversion in a function that may be sent as text, or around a rune of Svelte",
    remedy: "None: that code has to stay as it is written.",
  },
  "unloadable-field": {
    message:
      "it is a variant's field, and the variant's file cannot load the ADT without changing the order of loading",
    remedy: "Move the ADT to a module without side effects.",
  },
  "not-worth": {
    message: "sealing it would take more conversions than it is worth",
    remedy: "Seal the data that feeds it first, or pass --eager.",
  },
  "mapped-column": {
    message: "it is a column that has a transformer already",
    remedy: "Convert to and from cases in that transformer by hand.",
  },
  "unmapped-column": {
    message: "it is a column whose values the ORM also moves without a transformer",
    remedy: "None for a key, or under MongoDB. Give an insert a copy of the row, written out in the call.",
  },
  "untested-column": {
    message: "it is a column of a type, or of a version of the ORM, that sealify was not tested with",
    remedy: "Use a text, integer or enum type, and TypeORM 0.3.20 or later, up to 1.",
  },
  "too-complex": {
    message: "following it would take more work than sealify allows for a program of this size",
    remedy: "Give the value at that place a simpler type, or convert it there by hand.",
  },
  unanalysed: {
    message: "it may reach code on which sealify failed, which is a bug in sealify",
    remedy: "Report it with the code at that place.",
  },
  "not-editable": {
    message: "code that this run may not edit uses it",
    remedy: "Run again with that file among the paths.",
  },
} as const satisfies Record<string, Wording>;

export type KeptId = keyof typeof KEPT;
export type WireId = keyof typeof WIRE;

/** A node, or a position in a file that has no nodes. */
export type Place = ts.Node | { fileName: string; line: number; column: number };

export interface KeptReason {
  id: KeptId;
  place: Place;
  detail?: string;
}

export function keep(adt: { reasons: KeptReason[] }, id: KeptId, place: Place, detail?: string): void {
  if (!adt.reasons.some((reason) => reason.id === id)) adt.reasons.push({ id, place, detail });
}
