import type { Answers } from "./answers.ts";

/** The members of a ts-morph `Project` that sealify uses, so that any version of it fits. */
export interface MorphProject {
  getSourceFiles(): { getFilePath(): string; getFullText(): string }[];
  getSourceFile(path: string): { delete(): void; getFullText(): string } | undefined;
  addSourceFileAtPath(path: string): { delete(): void };
  createSourceFile(path: string, text: string, options: { overwrite: boolean }): unknown;
  getCompilerOptions(): object;
  getFileSystem(): {
    getCurrentDirectory(): string;
    fileExistsSync(path: string): boolean;
    directoryExistsSync(path: string): boolean;
    readFileSync(path: string): string;
    readDirSync(path: string): { name: string; isDirectory: boolean }[];
  };
}

export interface Options {
  /** Where the run starts, and what `paths` and `project` are relative to. Default: the current directory. */
  cwd?: string;
  /** A tsconfig file or its folder, or a ts-morph `Project`, which `apply` then writes into. */
  project?: string | MorphProject;
  /** Candidates to keep as `tests-failed`, by `file#Name`, each with what the tests said. */
  withheld?: Readonly<Record<string, string>>;
  /** Answers beside those of the config. The plan adds them to it. */
  answers?: Answers;
  /** Take each suggested answer that gains a slot. With `"tests"`, only those whose places are all in tests. */
  assume?: boolean | "tests";
  /** False leaves out the questions and the forecast, which take further walks over the project. */
  questions?: boolean;
  /** Directories, files or globs. No existing file outside them changes. */
  paths?: readonly string[];
  /** Names of candidates. */
  only?: readonly string[];
  /** Source forms: `enums`, `constants`, `literals`, `variants`. */
  from?: readonly string[];
  flat?: boolean;
  match?: boolean;
  fields?: boolean;
  methods?: boolean;
  /** Seal every slot that can be sealed, whatever it costs in conversions. */
  eager?: boolean;
  /** False leaves out the project's formatter. */
  format?: boolean;
  strictBoundaries?: boolean;
  public?: boolean;
  follow?: boolean;
  /** Called when a step starts, and again for each file of a long one. */
  onProgress?: (step: Step, files?: Progress) => void;
}

export type Step = "load" | "discover" | "group" | "flow" | "ask" | "plan" | "verify";

export interface Progress {
  done: number;
  total: number;
}
