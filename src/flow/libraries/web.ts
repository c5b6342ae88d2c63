import type { Library } from "./library.ts";

/** The language and the web platform, as the compiler, Node or the project itself declares them. */
export const web: Library = {
  packages: ["standard", "globals", "node", "undici-types"],
  reads: `
    Console console MessagePort.postMessage Worker.postMessage Window.postMessage BroadcastChannel.postMessage
    ServiceWorker.postMessage DedicatedWorkerGlobalScope.postMessage Client.postMessage postMessage
    IDBObjectStore.put IDBObjectStore.add IDBCursor.update URLSearchParams.new URLSearchParams.constructor
    Headers.new Headers.constructor Response.json`,
  fresh: `JSON.parse Body.json BodyMixin.json Response.json Request.json structuredClone`,
  message: `MessageEvent`,
  clones: `structuredClone`,
};
