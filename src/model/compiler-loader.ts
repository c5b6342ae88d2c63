import type * as Common from "@ts-morph/common";
import { createRequire } from "node:module";

// An `import` would scan the megabytes of this CommonJS package for the names of its exports.
const common: typeof Common = createRequire(import.meta.url)("@ts-morph/common");

export const { getLibFiles, getLibFolderPath } = common;
/** Each member of the original is a getter, and the engine reads them millions of times. */
export const ts: typeof Common.ts = { ...common.ts };
