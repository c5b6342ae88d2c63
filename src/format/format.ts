import path from "node:path";
import { isInside, relative } from "../load/paths.ts";
import type { Overlay } from "../load/programs.ts";
import type { Project } from "../load/project.ts";
import { messageOf } from "../model/errors.ts";
import { cached, groupBy } from "../model/maps.ts";
import { type Formatter, formattersOf, runFormatter } from "./formatters.ts";

/** Formats new files, and changed ones that the project's formatter accepted before. */
export class Formatting {
  private readonly project: Project;
  private readonly byFolder = new Map<string, Formatter[]>();
  private readonly done = new Map<string, { given: string; formatted: string }>();
  private readonly broken = new Set<string>();

  constructor(project: Project) {
    this.project = project;
  }

  apply(texts: Overlay): Map<string, string | undefined> {
    let pending = [...texts].flatMap(([file, text]): [string, string][] =>
      text === undefined || this.done.get(file)?.given === text ? [] : [[file, text]],
    );
    // A project may have one tool for linting and another for formatting. A file goes to the first that accepted it.
    for (let rank = 0; pending.length > 0; rank++) {
      // A formatter looks for its settings where it runs, so each package's files go apart.
      const batches = groupBy(pending, ([file]) => {
        const formatter = this.formattersOf(file)[rank];
        return formatter && `${formatter.name} ${formatter.folder}`;
      });
      pending = [...batches].flatMap(([key, batch]) =>
        key === undefined ? [] : this.format(this.formattersOf(batch[0]![0])[rank]!, batch),
      );
    }
    return new Map(
      [...texts].map(([file, text]) => [
        file,
        text !== undefined && this.done.get(file)?.given === text ? this.done.get(file)!.formatted : text,
      ]),
    );
  }

  /** Returns the files that the formatter did not take. */
  private format(formatter: Formatter, batch: [string, string][]): [string, string][] {
    const { programs, repository } = this.project;
    if (this.broken.has(formatter.installed)) return batch;
    const old = batch.flatMap(([file]): [string, string][] =>
      programs.read(file) === undefined ? [] : [[file, programs.read(file)!]],
    );
    try {
      const results = runFormatter(formatter, [...old, ...batch]);
      const refused = new Set(old.filter(([, text], index) => results[index] !== text).map(([file]) => file));
      const failures: [file: string, failure: string][] = [];
      batch.forEach(([file, given], index) => {
        const formatted = results[old.length + index]!;
        if (typeof formatted !== "string") failures.push([file, formatted.failure]);
        else if (!refused.has(file)) this.done.set(file, { given, formatted });
      });
      for (const [first, ...others] of groupBy(failures, ([, failure]) => failure).values()) {
        const where = relative(repository.root, first![0]) + (others.length > 0 ? ` and ${others.length} more` : "");
        repository.warnings.add(`${formatter.name} failed, and left ${where} unformatted: ${first![1]}`);
      }
      return batch.filter(([file]) => refused.has(file));
    } catch (error) {
      this.broken.add(formatter.installed);
      repository.warnings.add(`${formatter.name} failed, so the result is not formatted: ${messageOf(error)}`);
      return batch;
    }
  }

  private formattersOf(file: string): Formatter[] {
    const { gitTop, root } = this.project.repository;
    const folder = path.posix.dirname(file);
    return cached(this.byFolder, folder, () => formattersOf(folder, gitTop && isInside(gitTop, root) ? gitTop : root));
  }
}

/** Whether two texts differ only in what a formatter changes. */
export function differsInLayoutOnly(a: string, b: string): boolean {
  const bare = (text: string): string => text.replace(/[\s,;()"']/g, "");
  return bare(a) === bare(b);
}
