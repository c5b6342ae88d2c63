// Runs the project's Prettier, whose API is asynchronous, on the `[file, text]` pairs of standard input.
import { createRequire } from "node:module";
import { text } from "node:stream/consumers";
import { messageOf } from "../model/errors.ts";
import type { Formatted } from "./formatters.ts";

interface Prettier {
  getFileInfo(file: string, options: object): Promise<{ ignored: boolean; inferredParser: string | null }>;
  resolveConfig(file: string, options: object): Promise<object | null>;
  format(source: string, options: object): string | Promise<string>;
}

try {
  const prettier: Prettier = createRequire(import.meta.url)(process.argv[2]!);
  const pairs: [file: string, source: string][] = JSON.parse(await text(process.stdin));
  const results: Formatted[] = [];
  for (const [file, source] of pairs) {
    const { ignored, inferredParser } = await prettier.getFileInfo(file, { ignorePath: ".prettierignore" });
    const config = await prettier.resolveConfig(file, { editorconfig: true });
    try {
      results.push(ignored || !inferredParser ? source : await prettier.format(source, { ...config, filepath: file }));
    } catch (error) {
      results.push({ failure: messageOf(error).split("\n")[0]! });
    }
  }
  process.stdout.write(JSON.stringify(results));
} catch (error) {
  process.stderr.write(messageOf(error));
  process.exitCode = 1;
}
