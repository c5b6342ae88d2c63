// What a question is about, and what an entry of the config names.
import { packageNameIn } from "../../load/packages.ts";
import { relative } from "../../load/paths.ts";
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import { keyOf, literalValue } from "../../model/syntax.ts";
import { isStoryFile, isTestFile, servesStories } from "../../model/test-files.ts";
import { namesOf, packageOf } from "../libraries/facts.ts";

export interface Subject {
  /** The package, or the project's file. */
  home: string;
  /** `Owner.member`, or `*` for a whole file. */
  name: string;
  isOwn: boolean;
}

const WHOLE_FILE = "*";

export function idOf({ home, name }: Subject): string {
  return `${home}#${name}`;
}

export function isAboutStories(subject: Subject): boolean {
  return isWholeFile(subject) && subject.home.startsWith("*");
}

/** Whether a place is in a test or a story, which the application itself does not load. */
export function isTrialAt(project: Project, node: ts.Node): boolean {
  const file = node.getSourceFile();
  return cached(trialFiles, file, () => isTestFile(project.nameOf(file)) || servesStories(project.nameOf(file)));
}

const trialFiles = new WeakMap<ts.SourceFile, boolean>();
const homes = new WeakMap<ts.SourceFile, string>();

export function isWholeFile({ name }: Subject): boolean {
  return name === WHOLE_FILE;
}

/** A declaration and those around it, the innermost first. An entry for any of them stands for it. */
export function subjectsOf(project: Project, declaration: ts.Node | undefined): Subject[] {
  if (!declaration || declaration.pos < 0) return [];
  // `declare module "name";` says nothing of what is imported from there.
  if (ts.isModuleDeclaration(declaration) && !declaration.body) return [];
  const isOwn = project.isOwn(declaration);
  const home = isOwn ? homeOf(project, declaration) : packageOf(declaration);
  const names = isOwn ? ownNamesOf(declaration) : libraryNamesOf(declaration, home);
  return names.toReversed().map((name) => ({ home, name, isOwn }));
}

/** The declaration around a place in the project's own code. */
export function subjectsAround(project: Project, node: ts.Node): Subject[] {
  return [...subjectsOf(project, node), wholeFileOf(project, node)];
}

export function wholeFileOf(project: Project, node: ts.Node): Subject {
  const home = homeOf(project, node);
  // One answer holds for all stories, as it is about the tool that shows them.
  const stories = isStoryFile(home)
    ? `*${/\.stor\w+\.\w+$/.exec(home)![0]}`
    : `*${/(__stories__|stories)\//.exec(home)?.[0]}*`;
  return { home: servesStories(home) ? stories : home, name: WHOLE_FILE, isOwn: true };
}

/** An import that has no types still says which export of which package it is. */
export function importedSubject(project: Project, name: ts.Identifier, member?: string): Subject | undefined {
  const binding = project.checker.getSymbolAtLocation(name)?.declarations?.[0];
  const statement = binding && ts.findAncestor(binding, ts.isImportDeclaration);
  const home = statement && packageNameIn(String(literalValue(statement.moduleSpecifier)));
  if (!binding || !home) return undefined;
  const exported = ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : member;
  return { home, name: exported ?? "default", isOwn: false };
}

function homeOf({ repository }: Project, node: ts.Node): string {
  const file = node.getSourceFile();
  return cached(homes, file, () => relative(repository.configFolder, file.fileName));
}

/** A module's own declarations and their members. A local is too small a thing to vouch for. */
function ownNamesOf(node: ts.Node): string[] {
  const parts: string[] = [];
  for (let at: ts.Node = node; at.parent; at = at.parent) {
    const isLocal =
      ts.findAncestor(at.parent, (one) => ts.isFunctionLike(one) || ts.isCallOrNewExpression(one)) !== undefined;
    const isDeclaration =
      ts.isDeclarationStatement(at) || ts.isVariableDeclaration(at) || ts.isClassElement(at) || ts.isTypeElement(at);
    const name = ts.isConstructorDeclaration(at)
      ? "constructor"
      : isDeclaration
        ? keyOf((at as ts.NamedDeclaration).name)
        : undefined;
    if (name !== undefined && !isLocal) parts.unshift(name);
  }
  return parts.map((_, index) => parts.slice(0, index + 1).join("."));
}

/** A bundler tells declarations of one name apart by a number, which the next version changes. */
function libraryNamesOf(declaration: ts.Node, home: string): string[] {
  return namesOf(declaration, home).map((name) => name.replace(/(?<=\w)\$\d+\b/g, ""));
}
