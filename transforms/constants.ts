// const Role = { Admin: "admin" } as const, and the other ways to spell an enumeration with constants.
import { declarationsOf } from "../src/discover/scopes.ts";
import type { SourceForm } from "../src/discover/source-form.ts";
import { fromClass, fromList, fromObject } from "./constants/containers.ts";
import { fromLooseConstants } from "./constants/loose.ts";

export const constants: SourceForm = {
  id: "constants",
  discover(project) {
    const statements = declarationsOf(project).filter((statement) => project.isOwn(statement));
    const contained = statements.flatMap(
      (statement) =>
        fromObject(project, statement) ?? fromList(project, statement) ?? fromClass(project, statement) ?? [],
    );
    const adts = [...contained, ...fromLooseConstants(project, statements)];

    // A slot that two families travel through belongs to neither.
    const seen = new Set<unknown>();
    const contested = adts
      .flatMap((adt) => [...adt.impliedMentions])
      .filter((node) => seen.has(node) || !seen.add(node));
    for (const adt of adts) for (const node of contested) adt.impliedMentions.delete(node);
    return adts;
  },
};
