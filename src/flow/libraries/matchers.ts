import type { Library } from "./library.ts";

/** A matcher that compares deeply keeps nothing. `toBe` and its like compare identity, which a copy would lose. */
export const matchers: Library = {
  packages: [
    "jest",
    "expect",
    "@jest/expect",
    "@jest/globals",
    "jest-mock",
    "vitest",
    "@vitest/expect",
    "@vitest/spy",
    "chai",
  ],
  spies: `spyOn ModuleMocker.spyOn`,
  retypes: `mocked jest.mocked Jest.mocked VitestUtils.mocked ModuleMocker.mocked`,
  records: `Matchers.toBeInstanceOf JestAssertion.toBeInstanceOf`,
  expects: `Expect ExpectStatic JestExpect`,
  reads: `
    Matchers.toEqual Matchers.toStrictEqual Matchers.toMatchObject Matchers.toContainEqual
    Matchers.toHaveBeenCalledWith JestAssertion.toEqual JestAssertion.toStrictEqual JestAssertion.toMatchObject
    JestAssertion.toContainEqual JestAssertion.toHaveBeenCalledWith Assertion.toEqual Assert.deepEqual
    Assert.deepStrictEqual Assert.notDeepEqual`,
};
