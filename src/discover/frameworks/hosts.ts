// Files that a framework treats in a way of its own. They can declare a type, but not a class that others need.
import { barrelsOf } from "../../load/barrels.ts";
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { isClientFile, isRemote } from "../../model/directives.ts";
import { cached } from "../../model/maps.ts";
import { walk } from "../../model/syntax.ts";
import { resolveSymbol } from "../../model/types.ts";
import { holdsValues } from "./entries.ts";
import { isRouteFile, isTrial } from "./routes.ts";

/**
 * - `closed`: a route or a file of actions may export no other value, and the server cannot read one of a client file.
 * - `refreshed`: Fast Refresh runs it again while state survives, as long as it exports only components.
 */
export type Host = "closed" | "refreshed";

const HOOK = /^use([A-Z0-9]|$)/;
const hosts = new WeakMap<Project, Map<ts.SourceFile, Host | undefined>>();

export function hostOf(project: Project, file: ts.SourceFile): Host | undefined {
  const isClosed = (one: ts.SourceFile): boolean => isClientFile(one) || isRemote(one) || isRouteFile(project, one);
  return cached(
    cached(hosts, project, () => new Map()),
    file,
    () => {
      if (barrelsOf(project, file.fileName).some((one) => isClosed(project.program.getSourceFile(one)!)))
        return "closed";
      return isRefreshed(project, file) ? "refreshed" : undefined;
    },
  );
}

/** Fast Refresh itself tells components and hooks by their names. */
function isRefreshed(project: Project, file: ts.SourceFile): boolean {
  const { checker, index } = project;
  const module = checker.getSymbolAtLocation(file);
  if (!module || isTrial(project, file)) return false;
  const usesReact =
    hasElements(file) ||
    (index.specifiersIn(file).some(({ text }) => /^p?react(\/hooks)?$/.test(text)) && /\buse[A-Z]/.test(file.text));
  const isComponent = (symbol: ts.Symbol): boolean =>
    (/^(default$|\p{Lu})/u.test(symbol.name) || HOOK.test(symbol.name)) &&
    holdsValues(resolveSymbol(checker, symbol) ?? symbol);
  return usesReact && checker.getExportsOfModule(module).some(isComponent);
}

function hasElements(file: ts.SourceFile): boolean {
  let has = false;
  if (file.languageVariant === ts.LanguageVariant.JSX)
    walk(file, (node) => !(has ||= ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node)));
  return has;
}
