import type { Library } from "./library.ts";

/** The rows of each query are made for it. */
export const knex: Library = { packages: ["knex"], fresh: `RawBuilder RawQueryBuilder` };
