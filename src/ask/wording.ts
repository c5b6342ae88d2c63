import { isAboutStories, isWholeFile } from "../flow/answers/subjects.ts";
import type { Proposal } from "../flow/answers/suggestions.ts";
import { isTestFile } from "../model/test-files.ts";

/** One sentence that a maintainer can answer with yes or no. */
export function questionFor({ subject, answer, use }: Proposal): string {
  const { home, name, isOwn } = subject;
  const owner = home === "globals" ? "" : ` ${isOwn ? "in" : "of"} ${home}`;
  const it = isWholeFile(subject) ? `the code in ${home}` : `\`${name}\`${owner}`;
  if (answer === "sinks") return `Does ${it} only read its arguments, without keeping or changing them?`;
  if (answer === "sources")
    return use === "call"
      ? `Does ${it} return new data, which nothing else holds?`
      : `Does ${it} hold data that only one piece of your code reads?`;
  if (isAboutStories(subject)) return "Do your stories only pass your objects on, with no control that edits one?";
  if (isWholeFile(subject) && isTestFile(home))
    return `Do the mocks and casts in ${home} only pass your objects around?`;
  if (use === "element") return `Does ${it} pass your components and data on, without reading or changing them?`;
  if (use === "decorator") return `Does ${it} leave the fields and arguments of your classes alone?`;
  if (isOwn) return `Does ${it} only pass its untyped values on, without copying or comparing what is inside?`;
  return `Does ${it} hand back the very objects that it is given, without copying them or looking inside?`;
}
