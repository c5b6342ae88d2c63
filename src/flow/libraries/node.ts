import type { Library } from "./library.ts";

/** Assertions and formatting only read. An emitter calls its listeners with the arguments of `emit`. */
export const node: Library = {
  packages: ["node"],
  reads: `
    util.inspect util.format util.isDeepStrictEqual assert.deepEqual assert.deepStrictEqual assert.notDeepEqual
    assert.notDeepStrictEqual url.URLSearchParams.constructor worker_threads.MessagePort.postMessage
    worker_threads.Worker.postMessage worker_threads.BroadcastChannel.postMessage`,
  emitter: `events.EventEmitter EventEmitter`,
  emits: `events.EventEmitter.emit EventEmitter.emit`,
  throwsError: `events.EventEmitter.emit EventEmitter.emit`,
  listens: `
    EventEmitter.on events.EventEmitter.on EventEmitter.once events.EventEmitter.once EventEmitter.off
    events.EventEmitter.off EventEmitter.addListener events.EventEmitter.addListener EventEmitter.removeListener
    events.EventEmitter.removeListener EventEmitter.prependListener events.EventEmitter.prependListener
    EventEmitter.prependOnceListener events.EventEmitter.prependOnceListener`,
  records: `
    EventEmitter.removeAllListeners events.EventEmitter.removeAllListeners EventEmitter.setMaxListeners
    events.EventEmitter.setMaxListeners EventEmitter.listenerCount events.EventEmitter.listenerCount`,
};
