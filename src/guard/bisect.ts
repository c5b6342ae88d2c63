/**
 * Finds the items that make a check fail, given that it passes with none. `attempt` tries the others with some left
 * out, and returns why that failed, if it did. Unless all are to blame, the last attempt is the one that passed without
 * the result.
 */
export async function findGuilty<T, Why>(
  items: readonly T[],
  attempt: (leftOut: readonly T[], guilty: ReadonlyMap<T, Why>) => Promise<Why | undefined>,
): Promise<Map<T, Why>> {
  const guilty = new Map<T, Why>();
  for (let suspects = items; ;) {
    let why = await attempt([], guilty);
    if (why === undefined || suspects.length === 0) return guilty;
    let [good, bad] = [0, suspects.length];
    while (bad - good > 1) {
      const middle = (good + bad) >> 1;
      const failure = await attempt(suspects.slice(middle), guilty);
      if (failure === undefined) good = middle;
      else [bad, why] = [middle, failure];
    }
    guilty.set(suspects[good]!, why);
    suspects = suspects.slice(bad);
  }
}
