import type { Library } from "./library.ts";

/** The helpers that only pick and regroup, and deep equality. */
export const lodash: Library = {
  packages: ["lodash", "lodash-es"],
  reads: `LoDashStatic.isEqual`,
  carries: `
    LoDashStatic.chunk LoDashStatic.take LoDashStatic.takeRight LoDashStatic.drop LoDashStatic.dropRight
    LoDashStatic.head LoDashStatic.first LoDashStatic.last LoDashStatic.uniq LoDashStatic.uniqBy
    LoDashStatic.groupBy LoDashStatic.keyBy LoDashStatic.sortBy LoDashStatic.orderBy LoDashStatic.minBy
    LoDashStatic.maxBy LoDashStatic.shuffle LoDashStatic.without LoDashStatic.difference List Dictionary Many
    ValueIteratee ValueIterateeCustom ListIteratee ListIterator IterateeShorthand DebouncedFunc DebouncedFuncLeading`,
  delays: `LoDashStatic.debounce LoDashStatic.throttle`,
  sameAsArgument: `PartialShallow`,
};
