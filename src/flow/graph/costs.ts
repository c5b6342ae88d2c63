/** What the solver weighs. A smaller pull only breaks ties. */
export const Cost = {
  /** `.value`, or a `.Value` annotation. */
  light: 10,
  /** `from`, a reviver, a plain copy or an adapter. */
  heavy: 16,
  /** What a sealed annotated slot is worth. With its `.Value`, that is less than wrapping a value only to unwrap it. */
  gain: 14,
} as const;
