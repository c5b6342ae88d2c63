import { SealifyError } from "./errors.ts";

export const MAX_FILE_BYTES = 16 * 1024 * 1024;
export const MAX_MEMBERS = 10_000;
export const MAX_NESTING = 5_000;

export function tooDeep(place: string): SealifyError {
  return new SealifyError(
    `${place}: the code nests more than ${MAX_NESTING} levels deep, the most that sealify reads.`,
  );
}

export const OLDEST_TYPESCRIPT = 4.9;
