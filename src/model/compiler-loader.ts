import { createRequire } from "node:module";
import type * as Morph from "ts-morph";

// An `import` would scan the megabytes of this CommonJS package for the names of its exports.
const morph: typeof Morph = createRequire(import.meta.url)("ts-morph");

export const { Project } = morph;
/** Each member of the original is a getter, and the engine reads them millions of times. */
export const ts: typeof Morph.ts = { ...morph.ts };
