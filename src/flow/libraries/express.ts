import type { Library } from "./library.ts";

/** `send`, `json` and `jsonp` of a response write their body out before they return. A call resolves to `Send`. */
export const express: Library = {
  packages: ["express-serve-static-core"],
  readsUntyped: `Send Response.send Response.json Response.jsonp`,
};
