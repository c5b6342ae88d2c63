// The files that a generator writes, as its config, a package's scripts or git's attributes name them.
import path from "node:path";
import picomatch from "picomatch";
import { dataIn, entriesOf, valuesAt } from "./config-data.ts";
import { SOURCE_FILE, absolute, ancestors, isFile, isInside, readText, relative } from "./paths.ts";

/** A file or a folder, relative to what names it. In a folder that is shared, only the files with an `ending` count. */
interface Output {
  path: string;
  ending?: RegExp | undefined;
}

interface Generator {
  config: RegExp;
  /** Its command, whose options may name a config or the output. */
  command?: RegExp;
  outputs(file: string): Output[];
}

const CONFIG = String.raw`(\.(ya?ml|jsonc?|[cm]?[jt]s))?$`;
const named = (stems: string): RegExp => new RegExp(`/(${stems})${CONFIG}`);
const isText = (value: unknown): value is string => typeof value === "string";

/** The outputs under some keys. A key may have the path itself, or an object with a `path`. */
const under =
  (...keys: string[]) =>
  (file: string): Output[] => {
    const data = dataIn(file);
    const values = keys.flatMap((key) => valuesAt(data, key)).flat();
    return values
      .map((value) => entriesOf(value).find(([key]) => key === "path")?.[1] ?? value)
      .filter(isText)
      .map((one) => ({ path: one }));
  };
const keysUnder = (file: string, key: string): [string, unknown][] => valuesAt(dataIn(file), key).flatMap(entriesOf);

const GENERATORS: Generator[] = [
  {
    config: named(
      String.raw`([\w.-]+[.-])?codegen([.-][\w-]+)?|\.codegenrc|\.graphqlrc|graphql\.config|package(?=\.json)`,
    ),
    command: /\b(graphql-codegen|gql-gen|graphql-code-generator)\b/,
    outputs: (file) => keysUnder(file, "generates").flatMap(([target, settings]) => graphqlOutputs(target, settings)),
  },
  { config: named(String.raw`orval\.config`), command: /\borval\b/, outputs: orvalOutputs },
  {
    config: named(String.raw`openapi-ts\.config|kubb\.config|openapitools|ng-openapi-gen|nswag|\.?redocly`),
    command: /\b(openapi[\w-]*|swagger-[\w-]+|kubb|nswag)\b/,
    outputs: under("output"),
  },
  {
    config: named(String.raw`openapi[.-]config|payload\.config`),
    command: /\brtk-query-codegen-openapi\b/,
    outputs: (file) => [
      ...under("outputFile")(file),
      ...keysUnder(file, "outputFiles").map(([one]) => ({ path: one })),
    ],
  },
  { config: /\/\.openapi-generator\/FILES$/, outputs: (file) => linesOf(file).map((line) => ({ path: `../${line}` })) },
  {
    config: /\.prisma$/,
    outputs: (file) =>
      linesOf(file)
        .flatMap((line) => line.match(/^output\s*=\s*"([^"]+)"/)?.[1] ?? [])
        .map((one) => ({ path: one })),
  },
  {
    config: named(String.raw`\.kysely-codegenrc|kysely-codegen\.config`),
    command: /\bkysely-codegen\b/,
    outputs: under("outFile"),
  },
  { config: named(String.raw`\.kanelrc|kanel\.config`), command: /\bkanel\b/, outputs: under("outputPath") },
  {
    config: named(String.raw`buf\.gen(\.[\w-]+)?|sqlc|wagmi\.config`),
    command: /\b(buf generate|protoc|grpc_tools_node_protoc|sqlc)\b/,
    outputs: (file) => under("out")(file).map((one) => ({ ...one, ending: /_(pb|connect|sql)(\.d)?\.ts$/ })),
  },
  {
    config: named(String.raw`relay\.config|tsr\.config|sanity-typegen`),
    outputs: under("artifactDirectory", "generatedRouteTree", "generates"),
  },
];

function linesOf(file: string): string[] {
  return (readText(file) ?? "")
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
}

/** Some presets put their files among the project's own. */
function graphqlOutputs(target: string, settings: unknown): Output[] {
  const [preset] = valuesAt(settings, "preset").filter(isText);
  if (!preset || !/near-operation|modules/.test(preset)) return [{ path: target }];
  const endings = ["extension", "filename", "baseTypesPath"].flatMap((key) => valuesAt(settings, key)).filter(isText);
  return endings.map((ending) => ({
    path: `${target}/**/${ending.startsWith(".") && !ending.includes("/") ? "*" : ""}${path.posix.basename(ending)}`,
  }));
}

/** Beside its target, orval writes `name.schemas.ts` and the like, or a file or a folder for each tag. */
function orvalOutputs(file: string): Output[] {
  return valuesAt(dataIn(file), "output").flatMap((output) => {
    const { target = output, schemas, workspace = ".", mode } = Object.fromEntries(entriesOf(output));
    const beside =
      isText(target) &&
      SOURCE_FILE.test(target) &&
      (String(mode).startsWith("tags") ? path.posix.dirname(target) : target.replace(SOURCE_FILE, ".*.ts"));
    return [target, schemas, beside].filter(isText).map((one) => ({ path: path.posix.join(String(workspace), one) }));
  });
}

const PATH = String.raw`["']?([^\s"';&|]+)`;
const OUTPUT_OPTION = new RegExp(
  String.raw`(?:>|\s(?:-o|--[\w-]*out(?:put)?(?:-?(?:file|dir|path))?)[= ])\s*${PATH}`,
  "gi",
);
const CONFIG_OPTION = new RegExp(String.raw`\s(?:-c|--config(?:-file)?|--template)[= ]\s*${PATH}`, "g");

/** Whatever a script writes into a TypeScript file is generated. A folder counts only for a known generator. */
function scriptOutputs(manifest: string): Output[] {
  const commands = keysUnder(manifest, "scripts")
    .map(([, script]) => script)
    .filter(isText)
    .flatMap((script) => script.split(/&&|\|\|?|;/));
  return commands.flatMap((command) => {
    const generators = GENERATORS.filter((one) => one.command?.test(command));
    const given = (option: RegExp): string[] => [...command.matchAll(option)].map((match) => match[1]!);
    const configs = given(CONFIG_OPTION).map((one) => absolute(manifest, "..", one));
    return [
      ...given(OUTPUT_OPTION)
        .filter((one) => generators.length > 0 || SOURCE_FILE.test(one))
        .map((one) => ({ path: one })),
      ...configs.flatMap((config) => generators.flatMap((one) => one.outputs(config))),
    ];
  });
}

/** A tool starts from its config's folder or from its package's, so both count. */
function testsFor({ path: given, ending }: Output, config: string): ((file: string) => boolean)[] {
  const folder = path.posix.dirname(config);
  const owner = ancestors(folder).find((one) => isFile(`${one}/package.json`)) ?? folder;
  const isFromFolder = given.startsWith("..") || config.endsWith(".prisma");
  return [...new Set(isFromFolder ? [folder] : [folder, owner])].map((base) => {
    const target = absolute(base, given.replace(/#\{cwd\}|\$\{?PWD\}?|^\/local(?=\/)/, "."));
    if (given.includes("*")) {
      const isMatch = picomatch(relative(base, target), { dot: true });
      return (file) => isMatch(relative(base, file));
    }
    // Where a generator writes into all of a package's sources, most of them are still written by hand.
    const isShared = isInside(target, config) || target === `${owner}/src`;
    return (file) => isInside(target, file) && (!isShared || (ending?.test(file) ?? false));
  });
}

/** The last line that matches decides, and a deeper file comes after those above it. */
function markedByGit(attributeFiles: readonly string[]): (file: string) => boolean {
  const rules = attributeFiles
    .toSorted((a, b) => a.length - b.length)
    .flatMap((file) =>
      linesOf(file).flatMap((line) => {
        const [pattern = "", ...attributes] = line.split(/\s+/);
        const attribute = attributes.findLast((one) => /^[-!]?linguist-generated(=|$)/.test(one));
        if (!attribute || pattern.startsWith("#")) return [];
        const glob = pattern.includes("/") ? pattern.replace(/^\//, "") : `**/${pattern}`;
        const isMatch = picomatch(glob || ".", { dot: true });
        return { folder: path.posix.dirname(file), isMatch, isSet: /^linguist-generated(=true)?$/.test(attribute) };
      }),
    );
  return (file) =>
    rules.findLast(({ folder, isMatch }) => isInside(folder, file) && isMatch(relative(folder, file)))?.isSet ?? false;
}

/** A test for what is generated, by the configs among a repository's files and the attributes from `top` down. */
export function findGenerated(files: readonly string[], root: string, top: string): (file: string) => boolean {
  const tests = files.flatMap((file) => {
    const outputs = GENERATORS.filter(({ config }) => config.test(file)).flatMap((one) => one.outputs(file));
    const scripted = file.endsWith("/package.json") ? scriptOutputs(file) : [];
    return [...outputs, ...scripted].flatMap((output) => testsFor(output, file));
  });
  const above = ancestors(root)
    .slice(1)
    .filter((one) => isInside(top, one))
    .map((one) => `${one}/.gitattributes`);
  const isMarked = markedByGit([...above, ...files.filter((file) => file.endsWith("/.gitattributes"))]);
  return (file) => isMarked(file) || tests.some((test) => test(file));
}
