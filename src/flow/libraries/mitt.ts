import type { Library } from "./library.ts";

/** A handler is called with the one payload of `emit`. */
export const mitt: Library = {
  packages: ["mitt"],
  emitter: `Emitter`,
  onePayload: `Emitter`,
  emits: `Emitter.emit`,
  listens: `Emitter.on Emitter.off`,
  records: `mitt`,
};
