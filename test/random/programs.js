import fc from "fast-check";
import { FORMS } from "./forms.js";
import { ROUTES, SOURCES, USES, VARIANT_ROUTES, VARIANT_USES, variantDeclaration } from "./pieces.js";

export const DIRECTORIES = ["north", "south", "west"];
const directory = fc.constantFrom(...DIRECTORIES);
const keyOf = (pieces) => fc.constantFrom(...Object.keys(pieces));

/** A recipe for a program: one enumeration, perhaps a tagged union, and functions in several directories that use them. */
export const recipes = fc.record({
  form: keyOf(FORMS),
  home: directory,
  isNoisy: fc.boolean(),
  hasBarrel: fc.boolean(),
  routes: fc.array(fc.record({ route: keyOf(ROUTES), directory }), { minLength: 1, maxLength: 3 }),
  uses: fc.array(fc.record({ use: keyOf(USES), directory }), { minLength: 1, maxLength: 4 }),
  sources: fc.array(keyOf(SOURCES), { minLength: 1, maxLength: 3 }),
  variants: fc.option(
    fc.record({
      isEnumTagged: fc.boolean(),
      directory,
      route: keyOf(VARIANT_ROUTES),
      routeDirectory: directory,
      uses: fc.array(keyOf(VARIANT_USES), { minLength: 1, maxLength: 3 }),
    }),
    { freq: 2 },
  ),
});

function filesOf(recipe, id) {
  const T = `Mode${id}x`;
  const form = FORMS[recipe.form](T);
  const words = { ...form, T, a: form.member(0), b: form.member(1), c: form.member(2) };
  const home = `${recipe.home}/types${id}`;
  const files = {
    [`src/${home}.ts`]: `${form.declaration}\n${recipe.isNoisy ? `console.log("loaded ${id}");\n` : ""}`,
  };
  if (recipe.hasBarrel) files[`src/${recipe.home}/index${id}.ts`] = `export * from "./types${id}";\n`;
  const imports = (up) =>
    `import ${form.values.length > 0 ? "" : "type "}{ ${[...new Set([T, ...form.values])].join(", ")} } from "${up}${recipe.hasBarrel ? `${recipe.home}/index${id}` : home}";\n`;

  const main = [imports("./")];
  function declare(folder, name, text, extra = "") {
    const file = `src/${folder}/work${id}.ts`;
    files[file] = `${extra}${files[file] ?? imports("../")}\n${text}\n`;
    main.unshift(`import { ${name} } from "./${folder}/work${id}";\n`);
  }
  recipe.routes.forEach(({ route, directory: folder }, index) =>
    declare(folder, `carry${index}`, `export function carry${index}(v: ${T}): ${T} {\n  ${ROUTES[route](words)}\n}`),
  );
  recipe.uses.forEach(({ use, directory: folder }, index) =>
    declare(
      folder,
      `use${index}`,
      `export function use${index}(x: ${T}): unknown {\n  ${USES[use](words) || USES.print()}\n}`,
    ),
  );
  recipe.sources.forEach((source, at) => {
    main.push(
      `const value${at} = ${recipe.routes.reduce((inner, _, index) => `carry${index}(${inner})`, SOURCES[source](words))};\n`,
    );
    main.push(`console.log(${id}, ${recipe.uses.map((_, index) => `use${index}(value${at})`).join(", ")});\n`);
  });

  if (recipe.variants) {
    const V = `Node${id}x`;
    const isEnumTagged = recipe.variants.isEnumTagged && form.isEnum;
    const tag = (index) => (isEnumTagged ? form.member(index) : `"${["dot", "list", "end"][index]}"`);
    const route = VARIANT_ROUTES[recipe.variants.route]({ V });
    const uses = recipe.variants.uses.map(
      (use, index) =>
        `export function visit${index}(x: ${V}): unknown {\n  ${VARIANT_USES[use]({ ...words, V, tag })}\n}`,
    );
    const visits = uses.map((_, index) => `visit${index}`);
    const local = `export function local(): unknown {\n  const end: ${V} = { kind: ${tag(2)} };\n  return end.kind;\n}`;
    declare(
      recipe.variants.directory,
      `${visits.join(", ")}, local, type ${V}`,
      [variantDeclaration(V, { type: tag }, T), ...uses, local].join("\n"),
    );
    declare(
      recipe.variants.routeDirectory,
      "carryNode",
      `export function carryNode(v: ${V}): ${V} {\n  ${route}\n}`,
      recipe.variants.routeDirectory === recipe.variants.directory
        ? ""
        : `import type { ${V} } from "../${recipe.variants.directory}/work${id}";\n`,
    );
    main.push(`const dot: ${V} = { at: 1, kind: ${tag(0)}, mark: ${words.b} };\n`);
    main.push(`const nodes: ${V}[] = [dot, { kind: ${tag(1)}, items: [dot, { kind: ${tag(2)} }] }];\n`);
    main.push(
      `for (const node of nodes) console.log(${id}, local(), ${visits.map((visit) => `${visit}(carryNode(node))`).join(", ")});\n`,
    );
  }
  return { ...files, [`src/main${id}.ts`]: main.join("") };
}

/** Independent programs in one project, which shares the cost of starting the compiler among them. */
export function projectOf(batch) {
  const main = batch.map((_, id) => `import "./main${id}";\n`).join("");
  return Object.assign({ "src/main.ts": main }, ...batch.map(filesOf));
}
