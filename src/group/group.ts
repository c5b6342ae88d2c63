import type { Discovery } from "../discover/discover.ts";
import { type AdtConfig, type GroupsConfig, CONFIG_FILE } from "../load/config.ts";
import type { Project } from "../load/project.ts";
import {
  type Adt,
  type AdtCase,
  type Child,
  type Group,
  type Root,
  groupsOf,
  isGroup,
  sameCases,
} from "../model/adt.ts";
import { SealifyError } from "../model/errors.ts";
import { claimName, isIdentifierName, pascalCase, uniqueName, wordsOf } from "../model/names.ts";
import type { Options } from "../model/options.ts";
import { suggestion } from "../model/suggest.ts";
import type { Proposal } from "./proposals.ts";
import { type Remainders, proposeFromPrefixes, proposeFromSections } from "./spelling.ts";
import { proposeFromUsage } from "./usage.ts";

/** Keys that a companion, or any object, already has. */
export const RESERVED_KEYS: ReadonlySet<string> = new Set([
  ..."values is parse tryParse from toWire withName tryWithName nameOf compare match raw _ ~standard ~branch then".split(
    " ",
  ),
  ...Object.getOwnPropertyNames(Object.prototype),
]);

/** Gives each root its tree, and each case its path. */
export function group(project: Project, { adts, configOf }: Discovery, options: Options): void {
  for (const adt of adts) {
    // A case's own path is the one from the first root that has it, so that root goes last.
    for (const root of adt.roots.toReversed()) buildTree(project, adt, root, configOf(adt, root), options);
    const keys = new Set([...RESERVED_KEYS, ...adt.roots[0].tree.children.map((child) => child.key)]);
    for (const alias of adt.aliases) alias.key = claimKey(alias.name, keys);
  }
}

function buildTree(project: Project, adt: Adt, root: Root, config: AdtConfig | undefined, options: Options): void {
  const tree: Group = {
    key: root.typeName,
    path: [],
    cases: root.cases,
    children: root.cases.map((one) => ({ key: one.name, case: one })),
  };
  root.tree = tree;
  const add = (proposal: Proposal): Group | undefined => {
    const outcome = insert(tree, proposal);
    if (outcome === "crosses") root.rejected.push({ name: proposal.name, evidence: proposal.evidence });
    return typeof outcome === "string" ? undefined : outcome;
  };

  if (config?.groups) configured(root, config.groups).forEach(add);
  else if (!options.flat && adt.kind !== "flags") {
    const isInRoot = (proposal: Proposal): boolean => proposal.cases.every((one) => root.cases.includes(one));
    proposeFromUsage(project, adt, root).filter(isInRoot).forEach(add);
    addPrefixes(root.cases, new Map(root.cases.map((one) => [one, wordsOf(one.name)])), add);
    if (adt.kind !== "variants") proposeFromSections(root.cases, root.originalName).forEach(add);
  }

  for (const name of Object.keys(config?.cases ?? {})) findCase(root, name);
  // The names of groups are in Pascal case, so members in another style follow them.
  const isPascal = ({ name }: AdtCase): boolean => /^\p{Lu}/u.test(name) && name !== name.toUpperCase();
  const restyles = groupsOf(tree).length > 0 && root.cases.filter(isPascal).length * 2 < root.cases.length;
  assignKeys(tree, [], new Map(Object.entries(config?.cases ?? {})), restyles);
}

function addPrefixes(cases: AdtCase[], remainders: Remainders, add: (proposal: Proposal) => Group | undefined): void {
  for (const proposal of proposeFromPrefixes(cases, remainders)) {
    if (!add(proposal)) continue;
    for (const one of proposal.cases) remainders.set(one, remainders.get(one)!.slice(proposal.length));
    addPrefixes(proposal.cases, remainders, add);
  }
}

/** Puts a group where it nests. A group with the same members is already there under a stronger name. */
function insert(parent: Group, proposal: Proposal): Group | "crosses" | "useless" {
  const members = new Set(proposal.cases);
  if (sameCases(parent.cases, proposal.cases)) return parent.evidence ? parent : "useless";
  if (members.size < 2 && proposal.evidence.kind !== "config") return "useless";
  const casesOf = (child: Group | Child): AdtCase[] => (isGroup(child) ? child.cases : [child.case]);
  const touched = parent.children.filter((child) => casesOf(child).some((one) => members.has(one)));
  const [only] = touched;
  if (touched.length === 1 && only && isGroup(only)) return insert(only, proposal);
  if (!only || !touched.every((child) => casesOf(child).every((one) => members.has(one)))) return "crosses";
  if (!isIdentifierName(proposal.name)) return "useless";

  const cases = parent.cases.filter((one) => members.has(one));
  const made: Group = { key: proposal.name, path: [], evidence: proposal.evidence, cases, children: touched };
  parent.children = parent.children.flatMap((child) =>
    child === only ? [made] : touched.includes(child) ? [] : [child],
  );
  return made;
}

/** `used` holds the words of the groups above, which a member's own name need not repeat. */
function assignKeys(parent: Group, used: string[][], renamed: Map<string, string>, restyles: boolean): void {
  const lower = (words: string[]): string => words.join(" ").toLowerCase();
  function shorten(name: string): string {
    let words = wordsOf(name);
    const count = words.length;
    for (const prefix of used)
      if (lower(words.slice(0, prefix.length)) === lower(prefix)) words = words.slice(prefix.length);
    return (words.length < count || restyles) && isIdentifierName(pascalCase(words)) && isIdentifierName(name)
      ? pascalCase(words)
      : name;
  }
  const taken = new Set(RESERVED_KEYS);
  const leaves = parent.children.filter((child): child is Child => !isGroup(child));
  const wanted = (child: Child): string => renamed.get(child.case.name) ?? shorten(child.case.name);
  for (const child of leaves.toSorted((a, b) => Number(taken.has(wanted(a))) - Number(taken.has(wanted(b))))) {
    child.key = claimKey(wanted(child), taken);
    child.case.path = [...parent.path, child.key];
  }
  for (const child of parent.children.filter(isGroup)) {
    const words = wordsOf(child.key);
    const name = child.evidence?.kind === "config" ? child.key : shorten(child.key);
    // `Value` and `Name` are types in the companion's namespace.
    child.key = claimName(taken.has(name) || name === "Value" || name === "Name" ? `${name}Group` : name, taken);
    child.path = [...parent.path, child.key];
    assignKeys(child, [...used, name === pascalCase(words) ? words : wordsOf(name)], renamed, restyles);
  }
}

function claimKey(wanted: string, taken: Set<string>): string {
  const similar = pascalCase(wordsOf(wanted)) || "Underscore";
  return claimName(RESERVED_KEYS.has(wanted) ? uniqueName(similar, (name) => taken.has(name)) : wanted, taken);
}

function findCase(root: Root, name: string): AdtCase {
  const found = root.cases.find((one) => one.name === name) ?? root.cases.find((one) => String(one.value) === name);
  if (found) return found;
  const hint = suggestion(
    name,
    root.cases.map((one) => one.name),
  );
  throw new SealifyError(`${CONFIG_FILE}: ${root.originalName} has no member "${name}".${hint}`);
}

/** The config's groups, each before the ones inside it. */
function configured(root: Root, groups: GroupsConfig): Proposal[] {
  const owners = new Map<AdtCase, string>();
  const fail = (problem: string): never => {
    throw new SealifyError(`${CONFIG_FILE}: ${root.originalName}: ${problem}.`);
  };
  function read(level: GroupsConfig): Proposal[] {
    return Object.entries(level).flatMap(([name, entries]) => {
      if (!isIdentifierName(name)) fail(`"${name}" is not a valid name for a group`);
      const own = entries
        .filter((entry) => typeof entry === "string")
        .map((member) => {
          const one = findCase(root, member);
          if (owners.has(one)) fail(`the member "${member}" is in both "${owners.get(one)}" and "${name}"`);
          owners.set(one, name);
          return one;
        });
      const inner = entries.filter((entry) => typeof entry !== "string").flatMap(read);
      const cases = [...new Set([...own, ...inner.flatMap((proposal) => proposal.cases)])];
      if (cases.length === 0) fail(`the group "${name}" is empty`);
      if (cases.length === root.cases.length) fail(`the group "${name}" holds every member`);
      return [{ name, cases, evidence: { kind: "config" as const, detail: CONFIG_FILE } }, ...inner];
    });
  }
  return read(groups);
}

/** The group with exactly these cases. */
export function groupWith(root: Root, cases: readonly AdtCase[]): Group | undefined {
  return groupsOf(root.tree).find((one) => sameCases(one.cases, cases));
}
