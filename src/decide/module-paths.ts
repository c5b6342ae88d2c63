import path from "node:path";
import { isReservedPath, routedFolderOf } from "../discover/frameworks/routes.ts";
import type { Project } from "../load/project.ts";
import type { Adt } from "../model/adt.ts";
import { kebabCase, uniqueName } from "../model/names.ts";

/** A path for a new module beside a declaration, where it is no route. Some file systems ignore case, so this does too. */
export function pathBeside(project: Project, adt: Adt, suffix: string, taken: Iterable<string>): string {
  const { fileName } = adt.file;
  const folder = path.posix.dirname(routedFolderOf(project, fileName) ?? fileName).replace(/\/$/, "");
  const ending = /\.[cm]ts$/.exec(fileName)?.[0] ?? ".ts";
  const stems = new Set(
    [...project.repository.files, ...taken]
      .filter((file) => file.startsWith(folder))
      .map((file) => file.toLowerCase().replace(/(\/index)?\.[^./]+$/, "")),
  );
  const isTaken = (name: string): boolean =>
    stems.has(`${folder}/${name}${suffix}`.toLowerCase()) ||
    isReservedPath(project, `${folder}/${name}${suffix}${ending}`) ||
    /^sealed(-data|-flags)?$/.test(name + suffix);
  const wanted = kebabCase(adt.roots[0].typeName) || "adt";
  return `${folder}/${uniqueName(isTaken(wanted) && !suffix ? `${wanted}-adt` : wanted, isTaken)}${suffix}${ending}`;
}
