import type { Overlay } from "../load/programs.ts";
import type { Tsconfig } from "../load/tsconfigs.ts";

export interface CompilerError {
  fileName: string;
  line: number;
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

export function errorAt(
  file: { fileName: string; text: string },
  position: number,
  code: number,
  message: string,
): CompilerError {
  const lines = file.text.slice(0, position).split("\n");
  const before = lines.at(-1)!;
  const [after] = file.text.slice(position).split("\n", 1);
  return {
    fileName: file.fileName,
    line: lines.length,
    column: before.length + 1,
    code,
    message: `TS${code} ${message}`,
    text: (before + after).trim(),
  };
}
