/** Uses of cases that compile and misbehave. The ids are stable. */
export const MISUSES = {
  "unrevived-data": {
    message: "parsed data is taken for a type with cases in it, but holds plain values",
    remedy: "Pass it through `from` or `parse`, or the type's reviver.",
  },
  "cloned-case": {
    message: "a clone or a message loses the class of each case in it",
    remedy: "Use `cloneSealed` for a clone, and send `toPlain(x)`.",
  },
  "truthy-case": {
    message: "a case is always truthy, also the one whose value is not",
    remedy: "Test its `value`, or compare with the member.",
  },
  "typeof-case": {
    message: 'the `typeof` a case is "object"',
    remedy: "Use `is` or `instanceof`, or test its `value`.",
  },
} as const;

export interface Finding {
  id: keyof typeof MISUSES;
  location: { file: string; line: number; column: number };
  message: string;
  remedy: string;
}
