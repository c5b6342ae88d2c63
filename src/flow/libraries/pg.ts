import type { Library } from "./library.ts";

/** The rows of each query are made for it. */
export const pg: Library = {
  packages: ["pg", "@electric-sql/pglite"],
  fresh: `ClientBase.query Pool.query BasePGlite.query PGlite.query PGliteInterface.query Transaction.query`,
};
