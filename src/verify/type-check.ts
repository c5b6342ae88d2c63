import type { Overlay } from "../load/programs.ts";
import type { Tsconfig } from "../load/tsconfigs.ts";
import { ts } from "../model/compiler.ts";

export interface CompilerError {
  fileName: string;
  readonly line: number;
  column: number;
  code: number;
  message: string;
  /** The line that it is on. */
  text: string;
}

/** The files to check, in the program that `roots` make under a config, with `texts` standing in for the disk. */
export interface CheckRequest {
  config: Tsconfig;
  roots: readonly string[];
  files: readonly string[];
  /** Those of the files whose declaration output is checked too. */
  declared: readonly string[];
  texts: Overlay;
}

export type TypeCheck = (request: CheckRequest) => CompilerError[];

/** TypeScript 7 has no ES5, whose rules for iteration and classes can make an error of their own. */
export function isES5({ options }: Tsconfig): boolean {
  return options.target !== undefined && options.target < ts.ScriptTarget.ES2015;
}

export function errorAt(
  file: { fileName: string; text: string },
  position: number,
  code: number,
  message: string,
): CompilerError {
  const { fileName, text } = file;
  const start = position > 0 ? text.lastIndexOf("\n", position - 1) + 1 : 0;
  const end = text.indexOf("\n", position);
  return {
    fileName,
    // A project may have thousands of old errors, whose lines nobody asks for.
    get line(): number {
      return text.slice(0, start).split("\n").length;
    },
    column: position - start + 1,
    code,
    message: `TS${code} ${message}`,
    text: text.slice(start, end < 0 ? undefined : end).trim(),
  };
}
