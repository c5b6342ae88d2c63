import type { Project } from "../load/project.ts";
import type { Adt } from "../model/adt.ts";

/** A way in which programs spell a closed set of cases. Each is a codemod under `transforms/`. */
export interface SourceForm {
  /** Its name in `--from`. */
  id: string;
  discover(project: Project): Adt[];
}
