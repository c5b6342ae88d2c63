interface Store<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
}

export function cached<K, V>(store: Store<K, V>, key: K, make: () => V): V {
  const found = store.get(key);
  if (found !== undefined || store.has(key)) return found as V;
  const made = make();
  store.set(key, made);
  return made;
}

export function append<K, V>(store: Store<K, V[]>, key: K, value: V): void {
  const list = store.get(key);
  if (list) list.push(value);
  else store.set(key, [value]);
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

/** Everything that `next` leads to from `starts`, themselves included. */
export function closure<T>(starts: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const reached = new Set(starts);
  for (const item of reached) for (const other of next(item)) reached.add(other);
  return reached;
}

/** An order that no locale changes. */
export function compareText(a: string, b: string): number {
  return a === b ? 0 : a < b ? -1 : 1;
}

export function isDefined<T>(value: T | undefined): value is T {
  return value !== undefined;
}

/** Records a pair, and says whether it is the first of its kind. */
export function isNewPair<A, B>(store: Store<A, Set<B>>, first: A, second: B): boolean {
  const seconds = cached(store, first, () => new Set<B>());
  return !seconds.has(second) && seconds.add(second).size > 0;
}
