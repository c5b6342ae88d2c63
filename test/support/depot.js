// A package that sealify cannot know, and a model that meets it.

/** The files of an installed package. Without `types` it has none. */
export function installed(name, types, code) {
  return {
    [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: "1.0.0", main: "index.js" }),
    [`node_modules/${name}/index.d.ts`]: types,
    [`node_modules/${name}/index.js`]: code,
  };
}

export const DEPOT = installed(
  "depot",
  `export default function trace(value: object): string;
export declare function audit(event: string, details: unknown): string;
export declare const logger: { info(...values: unknown[]): string };
export declare class Journal { write(entry: unknown): string }
export declare function load<T>(name: string): T;
export declare function loadAny(name: string): any;
export declare function keep<T>(value: T): T;
export declare function duplicate<T>(value: T): T;
export declare function pick<T, K extends keyof T>(value: T, key: K): T[K];
export declare function staged<T extends { stage: number }>(value: T): T;
export type Listener<T> = (value: T) => void;
export declare function onData<T>(listener: Listener<T>): void;
export declare function each<T>(values: T[], visit: (value: T, previous: any) => void): void;
export declare class Shelf<T> { put(item: T): void; take(): T }
export declare class Client<T> { get(id: number): T }
export declare class Bus<E> {
  on<K extends keyof E>(name: K, listener: (payload: E[K]) => void): void;
  emit<K extends keyof E>(name: K, payload: E[K]): void;
}
`,
  `const stored = () => JSON.parse('{"id":7,"stage":1}');
const types = (value) => Object.values(value).map((one) => typeof one).join();
module.exports = {
  __esModule: true,
  default: types,
  audit: (event, details) => event + types(details),
  logger: { info: types },
  Journal: class { write = types },
  load: stored,
  loadAny: stored,
  keep: (value) => value,
  duplicate: (value) => structuredClone(value),
  pick: (value, key) => value[key],
  staged: (value) => value,
  onData: (listener) => listener(stored()),
  each: (values, visit) => values.forEach((value) => visit(value, stored())),
  Shelf: class { #items = []; put(item) { this.#items.push(item); } take() { return this.#items.shift(); } },
  Client: class { get = stored },
  Bus: class { #all = {}; on(name, listener) { this.#all[name] = listener; } emit(name, payload) { this.#all[name](payload); } },
};
`,
);

export const MODEL = `export enum Stage { Packed, Sent, Lost }
export interface Parcel { id: number; stage: Stage }
export const label = (stage: Stage): string => (stage === Stage.Sent ? "sent" : "other");
export const next = (stage: Stage): Stage => (stage === Stage.Packed ? Stage.Sent : stage);
export const parcel: Parcel = { id: 1, stage: Stage.Sent };
export const show = (one: Parcel) => console.log(label(next(one.stage)), JSON.stringify(one));
`;

export const USES_MODEL = 'import { type Parcel, Stage, label, parcel, show } from "./model";\n';

/** A project whose `src/main.ts` has this code, with the model in scope. */
export function withDepot(main, more = {}) {
  return { ...DEPOT, ".gitignore": "node_modules\n", "src/model.ts": MODEL, "src/main.ts": USES_MODEL + main, ...more };
}

/** Three declarations of the package keep `Parcel.stage` wire, each in a file of its own. */
export function threeDoubts(more = {}) {
  return withDepot(
    `import { noted } from "./audits";
import { stored } from "./loads";
import { shelf } from "./shelves";
shelf.put(parcel);
show(shelf.take());
show(stored());
console.log(noted(parcel));
`,
    {
      "src/audits.ts": `${USES_MODEL}import { audit as note } from "depot";\nexport const noted = (one: Parcel) => note("seen", one);\n`,
      "src/loads.ts": `${USES_MODEL}import { load } from "depot";\nexport const stored = () => load<Parcel>("first");\n`,
      "src/shelves.ts": `${USES_MODEL}import { Shelf } from "depot";\nexport const shelf = new Shelf<Parcel>();\n`,
      ...more,
    },
  );
}

export const answersIn = (questions) => questions.map(({ answer, subject }) => `${answer} ${subject}`).toSorted();
export const wireIn = ({ candidates }) => candidates.flatMap(({ wireSlots }) => wireSlots.map(({ name }) => name));
