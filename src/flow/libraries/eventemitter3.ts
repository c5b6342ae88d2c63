import type { Library } from "./library.ts";

/** Listeners are called with the arguments of `emit`. */
export const eventemitter3: Library = {
  packages: ["eventemitter3"],
  emitter: `EventEmitter`,
  emits: `EventEmitter.emit`,
  listens: `
    EventEmitter.on EventEmitter.once EventEmitter.off EventEmitter.addListener EventEmitter.removeListener`,
  records: `EventEmitter.removeAllListeners EventEmitter.listenerCount`,
};
