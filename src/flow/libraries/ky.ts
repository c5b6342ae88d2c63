import type { Library } from "./library.ts";

/** The body of each reply is parsed anew. */
export const ky: Library = { packages: ["ky"], fresh: `ResponsePromise.json KyResponse.json` };
