/** A problem that the user can fix. The command prints it without a stack trace and exits with 2. */
export class SealifyError extends Error {
  override readonly name = "SealifyError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
