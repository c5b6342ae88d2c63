// The exports that a framework calls, with data that crossed the wire.
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { isRemote } from "../../model/directives.ts";
import { isStoryFile } from "../../model/test-files.ts";
import { resolveSymbol } from "../../model/types.ts";
import { type Exposure, exportsOf } from "../exports.ts";
import { isRouteFile } from "./routes.ts";

/** What Next.js, Remix, SvelteKit and AWS Lambda call by name, wherever it stands. */
const FRAMEWORK_EXPORTS = ["getServerSideProps", "getStaticProps", "loader", "action", "load", "handler"];

export function frameworkEntries(project: Project): Exposure[] {
  return project.files.flatMap((file) => {
    const isAllCalled = isRemote(file) || isStoryFile(file.fileName) || isRouteFile(project, file);
    const symbols = isAllCalled
      ? exportsOf(project, project.checker.getSymbolAtLocation(file))
      : unusedEntriesOf(project, file);
    return symbols.filter(holdsValues).map((symbol): Exposure => ({ symbol, id: "unseen-importer", place: file }));
  });
}

/** A function, a class, a variable or an `export default` of an expression. */
export function holdsValues({ flags }: ts.Symbol): boolean {
  const { Function, Class, Variable, Property } = ts.SymbolFlags;
  return (flags & (Function | Class | Variable | Property)) !== 0;
}

function unusedEntriesOf({ checker, index }: Project, file: ts.SourceFile): ts.Symbol[] {
  const module = FRAMEWORK_EXPORTS.some((name) => index.namesIn(file).has(name)) && checker.getSymbolAtLocation(file);
  const exported = module ? checker.getExportsOfModule(module) : [];
  const entries = exported.filter(
    (symbol) => FRAMEWORK_EXPORTS.includes(symbol.name) && index.referencesTo(symbol).length <= 1,
  );
  // A page gets its props from the function beside it.
  const page = entries.length > 0 ? exported.filter(({ name }) => name === "default") : [];
  return [...entries, ...page].flatMap((symbol) => resolveSymbol(checker, symbol) ?? []);
}
