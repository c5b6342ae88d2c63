export const MAX_FILE_BYTES = 16 * 1024 * 1024;
export const MAX_MEMBERS = 10_000;
export const MAX_NESTING = 5_000;
