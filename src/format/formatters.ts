// The formatter that a project has installed.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { installedFolder, readPackage, tryManifest } from "../load/packages.ts";
import { absolute, ancestors, isInside, readText } from "../load/paths.ts";

export interface Formatter {
  name: string;
  /** The folder whose package or config names it. It runs there. */
  folder: string;
  /** Where its package is. */
  installed: string;
  /** The arguments that make it format standard input as `file`. Prettier is asked through its API instead. */
  args?: (file: string) => string[];
  /** Biome 1 writes stand-ins for some symbols, unless this makes it believe that a terminal shows them. */
  asForTerminal?: string;
}

/** A file's new text, or why there is none. An old formatter may fail on one file for its syntax. */
const Formatted = z.union([z.string(), z.object({ failure: z.string() })]);
export type Formatted = z.infer<typeof Formatted>;

const KNOWN: (Pick<Formatter, "name" | "args" | "asForTerminal"> & { config: RegExp })[] = [
  {
    name: "@biomejs/biome",
    config: /^\.?biome\.jsonc?$/,
    args: (file) => ["format", `--stdin-file-path=${file}`],
    asForTerminal: "--colors=force",
  },
  { name: "dprint", config: /^\.?dprint\.jsonc?$/, args: (file) => ["fmt", "--stdin", file] },
  { name: "oxfmt", config: /^(\.oxfmtrc\.jsonc?|oxfmt\.config\.\w+)$/, args: (file) => [`--stdin-filepath=${file}`] },
  { name: "prettier", config: /^(\.prettierrc(\.\w+)?|prettier\.config\.\w+)$/ },
];

/** The formatters that may apply to the files of a folder, the nearest first. One that only another package pulled in does not. */
export function formattersOf(folder: string, top: string): Formatter[] {
  return ancestors(folder)
    .filter((one) => isInside(top, one))
    .flatMap((one) => {
      const names = fs.existsSync(one) ? fs.readdirSync(one) : [];
      const manifest = names.includes("package.json") ? tryManifest(one) : undefined;
      return KNOWN.flatMap(({ name, config, ...how }) => {
        const isWanted = names.some((file) => config.test(file)) || manifest?.devDependencies?.[name] !== undefined;
        const installed = isWanted ? installedFolder(name, `${one}/package.json`) : undefined;
        return installed ? [{ name, folder: one, installed, ...how }] : [];
      });
    })
    .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index);
}

/** Formats texts as the files that they are paired with. An ignored file comes back as it was. */
export function runFormatter(
  { name, folder, installed, args, asForTerminal }: Formatter,
  texts: readonly [file: string, text: string][],
): Formatted[] {
  function run(script: string, given: string[], input: string): Formatted {
    const isScript = script.endsWith("js") || /^#!.*node/.test(readText(script)?.slice(0, 100) ?? "");
    const result = spawnSync(isScript ? process.execPath : script, isScript ? [script, ...given] : given, {
      cwd: folder,
      input,
      encoding: "utf8",
      maxBuffer: 2 ** 30,
      timeout: TIMEOUT_MS,
    });
    if (result.error) throw result.error;
    if (result.status === 0) return result.stdout;
    return { failure: result.stderr.trim().split("\n")[0] || `exit code ${result.status}` };
  }
  if (!args) {
    const answer = run(PRETTIER_RUNNER, [installed], JSON.stringify(texts));
    if (typeof answer !== "string") return texts.map(() => answer);
    return z
      .array(Formatted)
      .parse(JSON.parse(answer))
      .map((result, index) => ifFaithful(texts[index]![1], result));
  }
  const bin = readPackage(installed)?.manifest.bin;
  const script = absolute(installed, (typeof bin === "string" ? bin : Object.values(bin ?? {})[0]) ?? name);
  return texts.map(([file, text]) => {
    const result = ifFaithful(text, run(script, args(file), text) || text);
    if (result !== UNFAITHFUL || !asForTerminal) return result;
    const shown = run(script, [...args(file), asForTerminal], text);
    return typeof shown === "string" ? ifFaithful(text, shown.replaceAll(RESET_COLOR, "")) : result;
  });
}

/** Layout is all plain ASCII. A formatter that changes any other character has changed what the program says. */
function ifFaithful(text: string, result: Formatted): Formatted {
  const unusual = (one: string): string => (one.match(/[^\t\n\r -~\uFEFF]/gu) ?? []).toSorted().join("");
  return typeof result === "string" && unusual(result) !== unusual(text) ? UNFAITHFUL : result;
}

const UNFAITHFUL = { failure: "it replaced characters that are no matter of layout" };
const RESET_COLOR = "\u001B[0m";
const TIMEOUT_MS = 300_000;
const PRETTIER_RUNNER = fileURLToPath(new URL("./prettier-runner.js", import.meta.url));
