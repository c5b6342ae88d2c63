import { currentLayer } from "../load/file-system.ts";
import { typescriptVersion } from "../load/packages.ts";
import { SOURCE_FILE } from "../load/paths.ts";
import type { Overlay } from "../load/programs.ts";
import type { Project } from "../load/project.ts";
import type { Tsconfig } from "../load/tsconfigs.ts";
import { groupBy } from "../model/maps.ts";
import { affectedFiles } from "./affected.ts";
import { bundledCheck } from "./bundled.ts";
import { withNativeCheck } from "./native.ts";
import { type CheckRequest, type CompilerError, type TypeCheck, isES5 } from "./type-check.ts";

/** The type errors that planned text would add to the project on disk, under every config that it can affect. */
export function newErrors(project: Project, texts: Overlay): CompilerError[] {
  const affected = [...affectedFiles(project, texts)].filter(
    (file) => SOURCE_FILE.test(file) && !isDeleted(texts, file),
  );
  return project.repository.tsconfigs.flatMap((config) => {
    const request = requestFor(project, config, affected, texts);
    if (request.files.length === 0) return [];
    const suspected = nativeErrors(project, request);
    if (!suspected) return addedErrors(project, bundledCheck(project), request);
    // The native compiler is ten times as fast, but the one that is nearer to the project's own has the last word.
    if (!isES5(config) && (typescriptVersion(config.folder) ?? 6) >= 7) return suspected;
    const doubted = [...suspected.map(({ fileName }) => fileName), ...(isES5(config) ? texts.keys() : [])];
    return doubted.length > 0 ? addedErrors(project, bundledCheck(project), narrowed(request, doubted)) : [];
  });
}

function isDeleted(texts: Overlay, file: string): boolean {
  return texts.has(file) && texts.get(file) === undefined;
}

function requestFor({ repository }: Project, config: Tsconfig, affected: string[], texts: Overlay): CheckRequest {
  const included = new Set(config.files);
  const belongs = (file: string): boolean => included.has(file) || repository.tsconfigOf(file) === config;
  const files = affected.filter(belongs);
  const roots = [...new Set([...repository.sourceFiles().filter(belongs), ...files])];
  const emitsTypes = config.options.declaration || config.options.composite;
  return {
    config,
    roots: roots.filter((file) => !isDeleted(texts, file)),
    files,
    declared: emitsTypes ? files.filter((file) => texts.has(file)) : [],
    texts,
  };
}

/** Undefined where the native compiler cannot do the check. */
function nativeErrors(project: Project, request: CheckRequest): CompilerError[] | undefined {
  // The native compiler reads the disk, and so not what a ts-morph project holds.
  if (currentLayer()) return undefined;
  try {
    return withNativeCheck(project, (check) => addedErrors(project, check, request));
  } catch (error) {
    if (process.env["SEALIFY_DEBUG"]) console.error(error);
    return undefined;
  }
}

/** An edit moves lines and renames types, so errors are told apart by their file and code. */
function addedErrors(project: Project, check: TypeCheck, request: CheckRequest): CompilerError[] {
  const found = check(request);
  if (found.length === 0) return [];
  const kindOf = ({ fileName, code }: CompilerError): string => `${code} ${fileName}`;
  const faulty = found.map(({ fileName }) => fileName);
  const known = groupBy(check(onDisk(project, narrowed(request, faulty))), kindOf);
  return [...groupBy(found, kindOf)].flatMap(([kind, same]) => {
    const before = known.get(kind) ?? [];
    if (same.length <= before.length) return [];
    const unseen = same.filter((error) => !before.some((old) => old.text === error.text));
    return unseen.length > 0 ? unseen : same;
  });
}

function narrowed(request: CheckRequest, files: readonly string[]): CheckRequest {
  const faulty = new Set(files);
  const isFaulty = (file: string): boolean => faulty.has(file);
  return { ...request, files: request.files.filter(isFaulty), declared: request.declared.filter(isFaulty) };
}

function onDisk({ programs }: Project, { config, roots, files, declared, texts }: CheckRequest): CheckRequest {
  const exists = (file: string): boolean => programs.read(file) !== undefined;
  return {
    config,
    roots: [...roots.filter(exists), ...[...texts.keys()].filter((file) => isDeleted(texts, file))],
    files: files.filter(exists),
    declared: declared.filter(exists),
    texts: new Map(),
  };
}
