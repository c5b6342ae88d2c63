import { z } from "zod";
import { SealifyError, messageOf } from "../model/errors.ts";
import { isIdentifierName } from "../model/names.ts";
import { suggestion } from "../model/suggest.ts";
import { readText } from "./paths.ts";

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
  sources: z
    .array(z.string())
    .optional()
    .describe("Functions that return fresh outside data, such as `cache.read` or `*.fetchRow`."),
  sinks: z
    .array(z.string())
    .optional()
    .describe("Functions that only read their arguments, and so can be given a plain copy."),
});
export type Config = z.infer<typeof Config>;
export type AdtConfig = z.infer<typeof AdtConfig>;

export function readConfig(root: string): Config {
  const text = readText(`${root}/${CONFIG_FILE}`);
  if (text === undefined) return {};
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new SealifyError(`${CONFIG_FILE} is not valid JSON: ${messageOf(error)}`);
  }
  const { data, error } = Config.safeParse(json);
  if (data) return data;
  const problems = error.issues.map((issue) => {
    const place = issue.path.length > 0 ? `${issue.path.join(".")}: ` : "";
    if (issue.code !== "unrecognized_keys") return `${place}${issue.message}.`;
    const known = Object.keys(issue.path.length > 0 ? AdtConfig.shape : Config.shape);
    return issue.keys.map((key) => `${place}unknown key "${key}".${suggestion(key, known)}`).join(" ");
  });
  throw new SealifyError(`${CONFIG_FILE}: ${problems.join(" ")}`);
}
