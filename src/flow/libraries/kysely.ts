import type { Library } from "./library.ts";

/** The rows of each query are made for it. */
export const kysely: Library = { packages: ["kysely"], fresh: `Kysely.executeQuery` };
