import path from "node:path";
import { distance } from "fastest-levenshtein";
import { type ParseError, findNodeAtLocation, getNodeValue, parse, parseTree, printParseErrorCode } from "jsonc-parser";
import { z } from "zod";
import { SealifyError } from "../model/errors.ts";
import { isIdentifierName, wordsOf } from "../model/names.ts";
import { suggestion } from "../model/suggest.ts";
import { ancestors, isFile, isInside, readText, relative } from "./paths.ts";
import type { Start } from "./start.ts";

export const CONFIG_FILE = "sealify.config.json";

export type GroupsConfig = { [group: string]: (string | GroupsConfig)[] };

const identifier = z.string().refine(isIdentifierName, "Expected a name that is valid in TypeScript");
const Groups: z.ZodType<GroupsConfig> = z.record(z.string(), z.array(z.union([z.string(), z.lazy(() => Groups)])));
const AdtConfig = z.strictObject({
  name: identifier.optional().describe("A new name for the ADT."),
  cases: z.record(z.string(), identifier).optional().describe("New names for cases, by their original name."),
  groups: Groups.optional().describe(
    "The whole tree: each group lists members and nested groups. It replaces inference.",
  ),
});
function subjects(description: string): z.ZodOptional<z.ZodArray<z.ZodString>> {
  return z.array(z.string()).optional().describe(description);
}

export const Config = z.strictObject({
  $schema: z.string().optional(),
  adts: z
    .record(z.string(), AdtConfig)
    .optional()
    .describe("Settings by candidate: `Name`, or `path/to/file.ts#Name`."),
  exclude: z
    .array(z.string())
    .optional()
    .describe("Candidates to leave alone: names, or globs of the files that declare them."),
  sources: subjects("Functions that return data which nothing else holds, such as `depot#load` or `*.fetchRow`."),
  sinks: subjects("Functions that only read their arguments, such as `depot#audit` or `logger.*`."),
  carriers: subjects("Declarations that hand on the very values that they were given, such as `depot#Shelf`."),
  opaque: subjects("Declarations that are none of the three. sealify no longer asks about them."),
});
export type Config = z.infer<typeof Config>;
export type AdtConfig = z.infer<typeof AdtConfig>;

const GivenAnswers = Config.pick({ sinks: true, carriers: true, sources: true, opaque: true }).optional();

/** Answers that come by the API end up in the config, so they have to be as valid. */
export function checkAnswers(answers: unknown): void {
  const [issue] = GivenAnswers.safeParse(answers).error?.issues ?? [];
  if (issue) throw new SealifyError(`${["answers", ...issue.path].join(".")}: ${issue.message}.`);
}

/** The folder whose config applies: the nearest, from where the run started. Every other config is named. */
export function findConfig(
  { root, member = root }: Start,
  files: readonly string[],
  warn: (message: string) => void,
): string {
  const folder = ancestors(member).find((one) => isInside(root, one) && isFile(`${one}/${CONFIG_FILE}`)) ?? root;
  for (const file of files.filter((one) => one !== `${folder}/${CONFIG_FILE}`)) {
    const name = path.posix.basename(file).toLowerCase();
    const isAlike =
      /^\.?sealify([.-]?(config|conf|rc))?\.(json[c5]?|ya?ml)$|^\.sealifyrc$|^sealify\.config\./.test(name) ||
      distance(name, CONFIG_FILE) <= 2;
    if (!isAlike || !isInside(member, file)) continue;
    const remedy = file.endsWith(`/${CONFIG_FILE}`)
      ? `It applies to a run in its own folder. Run sealify there, or move its settings to ${relative(root, `${folder}/${CONFIG_FILE}`)}.`
      : `The config is called ${CONFIG_FILE}.`;
    warn(`${relative(root, file)} is not used. ${remedy}`);
  }
  return folder;
}

/** The folders of the configs below the one that applies, which say how their candidates migrate or that they do not. */
export function overruledConfigs(folder: string, files: Iterable<string>): string[] {
  const others = [...files].filter((file) => file.endsWith(`/${CONFIG_FILE}`)).map((file) => path.posix.dirname(file));
  return others.filter((other) => {
    if (other === folder || !isInside(folder, other)) return false;
    const { data } = Config.safeParse(parse(readText(`${other}/${CONFIG_FILE}`) ?? ""));
    return !data || Object.keys(data.adts ?? {}).length + (data.exclude?.length ?? 0) > 0;
  });
}

export function readConfig(folder: string): Config {
  const text = readText(`${folder}/${CONFIG_FILE}`);
  if (text === undefined) return {};
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (first || !tree) {
    const problem = first ? wordsOf(printParseErrorCode(first.error)).join(" ").toLowerCase() : "it is empty";
    throw new SealifyError(`${placeAt(text, first?.offset)}: ${CONFIG_FILE} is not valid JSON: ${problem}.`);
  }
  const { data, error } = Config.safeParse(getNodeValue(tree));
  if (data) return data;
  const problems = error.issues.flatMap((issue) => {
    const keys = issue.path.filter((key) => typeof key !== "symbol");
    const inside = keys.length > 0 ? `${keys.join(".")}: ` : "";
    if (issue.code !== "unrecognized_keys") return `${placeInConfig(folder, keys)}: ${inside}${issue.message}.`;
    const known = Object.keys(keys.length > 0 ? AdtConfig.shape : Config.shape);
    return issue.keys.map(
      (key) => `${placeInConfig(folder, [...keys, key])}: ${inside}unknown key "${key}".${suggestion(key, known)}`,
    );
  });
  throw new SealifyError(problems.join(" "));
}

/** `sealify.config.json:line:column` of the value that the keys lead to. */
export function placeInConfig(folder: string, keys: (string | number)[]): string {
  const text = readText(`${folder}/${CONFIG_FILE}`) ?? "";
  const tree = parseTree(text, [], { allowTrailingComma: true });
  const node = tree && findNodeAtLocation(tree, keys);
  return placeAt(text, (node?.parent?.type === "property" ? node.parent : node)?.offset);
}

function placeAt(text: string, offset = 0): string {
  const lines = text.slice(0, offset).split("\n");
  return `${CONFIG_FILE}:${lines.length}:${lines.at(-1)!.length + 1}`;
}
