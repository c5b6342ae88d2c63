import type { Options } from "../model/options.ts";
import type { Project } from "./project.ts";

/** Whether a run may edit `file` for something that `origin` declares. */
export function isInScope({ repository }: Project, options: Options, origin: string, file: string): boolean {
  const { isInPaths } = repository;
  return !isInPaths || isInPaths(file) || (options.follow === true && isInPaths(origin));
}
