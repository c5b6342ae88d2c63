import { isInScope } from "../load/in-scope.ts";
import { Project } from "../load/project.ts";
import type { Adt } from "../model/adt.ts";
import { ts } from "../model/compiler.ts";
import { importedNames, isTypeOnly } from "../model/imports.ts";
import { groupBy, isDefined } from "../model/maps.ts";
import type { Options } from "../model/options.ts";
import { keep } from "../model/reasons.ts";
import { presentMembers } from "../model/types.ts";
import { Edits } from "../text/edits.ts";
import { type Addition, rewriteClause } from "../text/import-clause.ts";
import { specifierFor } from "../text/specifiers.ts";
import { literal, styleOf } from "../text/style.ts";
import { type Bridge, type BridgedCase, readBridge } from "./format.ts";
import { Undo } from "./undo.ts";

export interface Resumed {
  /** The project as if the files in scope had never been migrated against the bridges. */
  project: Project;
  bridges: Bridge[];
  /** The bridges that this run does not touch. */
  resting: Bridge[];
}

/**
 * A half-finished migration is continued by taking its bridged code back to the old declaration, in memory, and
 * migrating that again. So each run sees only source forms, and the last gives what a one-shot run gives.
 */
export function resume(original: Project, options: Options, resting: ReadonlySet<string>): Resumed {
  const all = original.bridgeFiles.map(readBridge).filter(isDefined);
  const isSelected = ({ header, path }: Bridge): boolean =>
    !resting.has(path) &&
    (!options.from?.length || options.from.includes(header.form)) &&
    (!options.only?.length || options.only.some((name) => name.split("#").at(-1) === header.name));
  const bridges = all.filter(isSelected);
  const undos = new Map(bridges.map((bridge) => [bridge, undosFor(original, bridge)]));
  for (const [bridge, byFile] of undos) {
    for (const [file, { obstacle }] of byFile) {
      const isInside = isInScope(original, options, bridge.origin, file.fileName);
      if (obstacle || !isInside || original.obstacleOf(file)) bridge.frozen.add(file.fileName);
      if (obstacle && isInside) {
        original.repository.warnings.add(
          `${original.placeOf(obstacle)} uses the generated API of ${bridge.header.name} directly, so its bridge stays.`,
        );
      }
    }
  }

  let project = undone(original, undos);
  // A file that stays as it is may rely on a slot that has just been taken back.
  const strained = bridges.filter((bridge) => bridge.frozen.size > 0 && breaksUsers(original, project, bridge));
  for (const bridge of strained) for (const file of undos.get(bridge)!.keys()) bridge.frozen.add(file.fileName);
  if (strained.length > 0) project = undone(original, undos);
  for (const bridge of bridges)
    bridge.mustStay =
      bridge.frozen.size > 0 || bridge.isEdited || !isInScope(original, options, bridge.origin, bridge.path);
  return { project, bridges, resting: all.filter((bridge) => !isSelected(bridge)) };
}

function undosFor(project: Project, bridge: Bridge): Map<ts.SourceFile, Undo> {
  const isCase = (node: ts.Expression): boolean =>
    presentMembers(project.checker.getTypeAtLocation(node))
      .flatMap((type) => (type.isIntersection() ? type.types : type))
      .some((type) => {
        const declaration = type.symbol?.valueDeclaration;
        return (
          declaration !== undefined && ts.isClassDeclaration(declaration) && declaration.getSourceFile() === bridge.file
        );
      });
  const keys = bridge.header.form === "variants" ? ["with"] : ["value", "name", "ordinal"];
  const accesses = keys.flatMap((key) =>
    project.index
      .identifiersNamed(key)
      .filter((name) => ts.isPropertyAccessExpression(name.parent) && name.parent.name === name)
      .map((name) => name.parent as ts.PropertyAccessExpression),
  );
  const reads = groupBy(
    accesses.filter((access) => isCase(access.expression)),
    (access) => access.getSourceFile(),
  );
  const undos = project.files.map((file) => [file, new Undo(project, bridge, file, reads.get(file) ?? [])] as const);
  return new Map(undos.filter(([, undo]) => !undo.isEmpty));
}

function undone(original: Project, undos: Map<Bridge, Map<ts.SourceFile, Undo>>): Project {
  const jobs = [...undos].flatMap(([bridge, byFile]) =>
    [...byFile].filter(([file]) => !bridge.frozen.has(file.fileName)).map(([file, undo]) => ({ bridge, file, undo })),
  );
  const overlay = new Map(
    [...groupBy(jobs, (job) => job.file)].map(([file, own]) => [file.fileName, undoneText(original, file, own)]),
  );
  return overlay.size > 0 ? new Project(original.repository, original.programs, overlay) : original;
}

function undoneText(project: Project, file: ts.SourceFile, jobs: { bridge: Bridge; undo: Undo }[]): string {
  const style = styleOf(project, file.fileName, file);
  const edits = new Edits(file.text, style.eol);
  for (const { undo } of jobs) for (const step of undo.steps) step(edits);
  // Rendering is what tells which old names are needed again.
  edits.renderAll();

  const fromBridges = jobs.flatMap(({ undo }) => undo.imports);
  const others = file.statements.filter(ts.isImportDeclaration).filter((one) => !fromBridges.includes(one));
  const present = new Set(others.flatMap(importedNames).map((name) => name.text));
  const hosts = new Map<ts.ImportDeclaration, Addition[]>();
  for (const [origin, same] of groupBy(jobs, ({ bridge }) => bridge.origin)) {
    const names =
      origin === file.fileName ? [] : same.flatMap(({ undo }) => [...undo.names]).filter((name) => !present.has(name));
    // A run-time import of the old declaration left an import behind, if loading that module matters.
    const provides = (one: ts.ImportDeclaration): boolean => {
      const module = project.checker.getSymbolAtLocation(one.moduleSpecifier);
      const bindings = one.importClause?.namedBindings;
      return (
        module !== undefined &&
        !isTypeOnly(one) &&
        (!bindings || ts.isNamedImports(bindings)) &&
        names.every((name) => project.checker.tryGetMemberInModuleExports(name, module))
      );
    };
    const host = others.find((one) => !one.importClause && provides(one)) ?? others.find(provides);
    const specifier = specifierFor(project, file.fileName, origin, style);
    const isValue = (name: string): boolean =>
      same.some(
        ({ bridge: { header } }) => header.object === name || Object.values(header.constants ?? {}).includes(name),
      );
    const additions = names.map((local): Addition => ({
      local,
      imported: local,
      isValue: isValue(local),
      specifier,
      target: origin,
    }));
    const [first, ...rest] = same.flatMap(({ undo }) => undo.imports);
    if (host && additions.length > 0) hosts.set(host, [...(hosts.get(host) ?? []), ...additions]);
    const line = `import type { ${names.join(", ")} } from ${literal(style, specifier)}${style.semicolon}`;
    const needsLine = !host && additions.length > 0;
    if (needsLine && first) edits.edit(first, () => line);
    else if (needsLine) edits.insert(others[0]?.getStart() ?? 0, () => `${line}\n`);
    for (const node of needsLine || !first ? rest : [first, ...rest]) edits.removeLines(node.getStart(), node.end);
  }
  for (const [host, additions] of hosts) edits.edit(host, () => rewriteClause(host, new Set(), additions)!);
  return edits.renderAll();
}

function breaksUsers(original: Project, project: Project, bridge: Bridge): boolean {
  const errors = (from: Project, fileName: string): number =>
    from.program.getSemanticDiagnostics(from.program.getSourceFile(fileName)).length;
  const imports = (file: ts.SourceFile, targets: { has(name: string): boolean }): boolean =>
    project.index.specifiersIn(file).some((one) => targets.has(project.moduleOf(one)?.fileName ?? ""));
  const touched = project.files.filter(
    (file) =>
      (bridge.frozen.has(file.fileName) || imports(file, bridge.frozen)) &&
      (project.overlay.has(file.fileName) || imports(file, project.overlay)),
  );
  return touched.some(
    ({ fileName }) => errors(project, fileName) > 0 && errors(project, fileName) > errors(original, fileName),
  );
}

/** Pairs each bridge with its ADT, whose cases then take the names that the bridge's users already spell. */
export function adoptBridges(
  { project, bridges, resting }: Resumed,
  adts: readonly Adt[],
  options: Options,
): Map<Adt, Bridge> {
  const adopted = new Map<Adt, Bridge>();
  for (const bridge of [...bridges, ...resting]) {
    const adt = adts.find(
      (one) =>
        one.file.fileName === bridge.origin &&
        one.roots[0].originalName === bridge.header.name &&
        one.form === bridge.header.form,
    );
    if (!adt) continue;
    if (resting.includes(bridge)) {
      keep(adt, "edited-bridge", bridge.file);
      continue;
    }
    adopted.set(adt, bridge);
    const members = [...adt.cases, ...adt.aliases];
    const isCurrent = members.length === bridge.cases.length && members.every((one) => bridgedAs(bridge, one));
    bridge.isRewritten =
      !bridge.mustStay ||
      (!isCurrent &&
        bridge.frozen.size === 0 &&
        !bridge.isEdited &&
        isInScope(project, options, bridge.origin, bridge.path));
    // A class that an earlier run made elsewhere must not rename those of a bridge that stays.
    if (bridge.mustStay || project.repository.isInPaths) adoptClassNames(bridge, adt);
    if (bridge.isRewritten) continue;
    if (!isCurrent) keep(adt, "edited-bridge", bridge.file, "its members differ from the old declaration's");
    for (const one of isCurrent ? adt.cases : []) if (!one.variant) one.path = bridgedAs(bridge, one)!.path;
    if (bridge.isEdited)
      project.repository.warnings.add(
        `${project.nameOf(bridge.file)} has code of its own, so the bridge stays. Move that code out to finish ${bridge.header.name}.`,
      );
  }
  return adopted;
}

function adoptClassNames(bridge: Bridge, { cases }: Adt): void {
  for (const one of cases)
    if (one.variant && !one.variant.declaration)
      one.variant.className = bridgedAs(bridge, one)?.name ?? one.variant.className;
}

function bridgedAs({ cases }: Bridge, member: Adt["cases" | "aliases"][number]): BridgedCase | undefined {
  if (!("value" in member)) return cases.find(({ name }) => name === member.name);
  const { variant } = member;
  return cases.find(({ name, value }) =>
    variant ? variant.tags.some((tag) => tag === value) : name === member.name && value === member.value,
  );
}
