/** One file's bytes before and after. A new file has no `before`, and a deleted one no `after`. */
export interface Change {
  /** Absolute. */
  path: string;
  before?: Uint8Array;
  after?: Uint8Array;
}
