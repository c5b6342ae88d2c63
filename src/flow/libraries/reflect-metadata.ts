import type { Library } from "./library.ts";

/** Metadata is kept beside its target, which is never looked into. */
export const reflectMetadata: Library = {
  packages: ["reflect-metadata"],
  records: `metadata`,
  keysBy: `defineMetadata getMetadata getOwnMetadata hasMetadata hasOwnMetadata`,
};
