export interface Options {
  /** Where the run starts, and what `paths` and `project` are relative to. Default: the current directory. */
  cwd?: string;
  /** A tsconfig file, or its folder. */
  project?: string;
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

export type Step = "load" | "discover" | "group" | "flow" | "plan" | "verify";

export interface Progress {
  done: number;
  total: number;
}
