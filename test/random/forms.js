// The ways in which a generated program spells an enumeration `N` with the members A, B and C.
const byName = (name) => (index) => `${name}.${"ABC"[index]}`;
const WORDS = ["alpha", "", "c-3"];
const text = (index) => JSON.stringify(WORDS[index]);

function enumForm(keyword, body, traits) {
  return (name) => ({
    declaration: `export ${keyword} ${name} { ${body} }`,
    values: [name],
    member: byName(name),
    isEnum: true,
    ...traits,
  });
}

export const FORMS = {
  numeric: enumForm("enum", "A, B, C", { isNumber: true, hasObject: true, stray: "7" }),
  sparse: enumForm("enum", "A = -1, B = 10, C = B * 2, Also = B", { isNumber: true, hasObject: true, stray: "0" }),
  inlined: enumForm("const enum", "A, B = 4, C", { isNumber: true, stray: "9" }),
  text: enumForm("enum", `A = ${text(0)}, B = ${text(1)}, C = ${text(2)}`, { hasObject: true, stray: '"zeta"' }),
  levels: (name) => ({
    declaration: `export enum ${name} { IoSlow = 1, Other, IoGone }`,
    values: [name],
    member: (index) => `${name}.${["IoSlow", "IoGone", "Other"][index]}`,
    isEnum: true,
    isNumber: true,
    hasObject: true,
    stray: "0",
  }),
  object: (name) => ({
    declaration: `export const ${name} = { A: ${text(0)}, B: ${text(1)}, C: ${text(2)} } as const;\nexport type ${name} = (typeof ${name})[keyof typeof ${name}];`,
    values: [name],
    member: byName(name),
    hasObject: true,
    stray: '"zeta"',
  }),
  merged: (name) => ({
    declaration: `export enum ${name} { A, B = 2, C }\nexport namespace ${name} {\n  export const isLast = (one: ${name}): boolean => one === ${name}.C;\n}`,
    values: [name],
    member: byName(name),
    isEnum: true,
    isNumber: true,
    stray: "1",
  }),
  flags: (name) => ({
    declaration: `export enum ${name} { A = 1 << 0, B = 1 << 1, C = 1 << 2 }\nexport const add${name} = (set: ${name}): ${name} => set | ${name}.B;`,
    values: [name],
    member: byName(name),
    isEnum: true,
    isNumber: true,
    hasObject: true,
    stray: "0",
  }),
  frozen: (name) => ({
    declaration: `export const ${name} = Object.freeze({ A: 0, B: 1, C: 2 } as const);\nexport type ${name} = (typeof ${name})[keyof typeof ${name}];`,
    values: [name],
    member: byName(name),
    isNumber: true,
    stray: "5",
  }),
  statics: (name) => ({
    declaration: `export class ${name}s {\n${[0, 1, 2].map((index) => `  static readonly ${"ABC"[index]} = ${text(index)};\n`).join("")}}\nexport type ${name} = ${[..."ABC"].map((key) => `typeof ${name}s.${key}`).join(" | ")};`,
    values: [`${name}s`],
    member: byName(`${name}s`),
    stray: '"zeta"',
  }),
  loose: (name) => {
    const values = ["ONE", "TWO", "SIX"].map((word) => `${name.toUpperCase()}_${word}`);
    return {
      declaration: `${values.map((value, index) => `export const ${value} = ${text(index)};\n`).join("")}export type ${name} = ${values.map((value) => `typeof ${value}`).join(" | ")};`,
      values,
      member: (index) => values[index],
      stray: '"zeta"',
    };
  },
  list: (name) => ({
    declaration: `export const ${name}_LIST = [${[0, 1, 2].map(text).join(", ")}] as const;\nexport type ${name} = (typeof ${name}_LIST)[number];`,
    values: [],
    member: text,
    stray: '"zeta"',
  }),
  words: (name) => ({
    declaration: `export type ${name} = ${[0, 1, 2].map(text).join(" | ")};`,
    values: [],
    member: text,
    stray: '"zeta"',
  }),
  numbers: (name) => ({
    declaration: `export type ${name} = 0 | 1 | -2;`,
    values: [],
    member: (index) => ["0", "1", "-2"][index],
    isNumber: true,
    stray: "5",
  }),
};
