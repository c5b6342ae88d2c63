// The compiler plugins of NestJS turn the declared types of some classes into a schema, and know an enum by its kind.
import { readText } from "../../load/paths.ts";
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { closure, isDefined } from "../../model/maps.ts";
import { findAll } from "../../model/syntax.ts";
import { isNamedType, isReferenceType, symbolAt } from "../../model/types.ts";
import type { Exposure } from "../exports.ts";

/** The endings of the files that each plugin reads, unless its options name others. */
const PLUGINS: Readonly<Record<string, readonly string[]>> = {
  "@nestjs/swagger": [".dto.ts", ".entity.ts", ".controller.ts"],
  "@nestjs/graphql": [".input.ts", ".args.ts", ".entity.ts", ".model.ts"],
};
const CLI_CONFIG = /\/\.?nest(-?cli)?[\w.-]*\.json$/;
const BUILD_FILE = /\.[cm]?js$|\/(project|workspace|angular|package|[^/]*(jest|tsconfig)[^/]*)\.json$/;
/** Anonymous types may expand without end. */
const MOST_TYPES = 200;

export function readByNestPlugins(project: Project): Exposure[] {
  const endings = Object.keys(PLUGINS).flatMap((name) => endingsFor(project, name));
  return project.files
    .filter(({ fileName }) => endings.some((ending) => fileName.includes(ending)))
    .flatMap((file) => file.statements.filter(ts.isClassDeclaration))
    .flatMap(({ members }) => members)
    .flatMap((place) =>
      symbolsReadIn(project, place).map((symbol): Exposure => ({ symbol, id: "read-by-tool", place })),
    );
}

/** None, unless a config or a build script turns the plugin on. */
function endingsFor({ repository, files }: Project, name: string): string[] {
  const isUsed = repository.packages.some(
    ({ manifest }) => name in { ...manifest.dependencies, ...manifest.devDependencies },
  );
  if (!isUsed) return [];
  const loadsPlugin = (text: string): boolean =>
    [`${name}/plugin`, `${name}/dist/plugin`].some((one) => text.includes(one));
  const textsOf = (pattern: RegExp): string[] =>
    [...repository.files].filter((file) => pattern.test(file)).flatMap((file) => readText(file) ?? []);
  const configs = [
    ...textsOf(CLI_CONFIG).filter((text) => text.includes(name)),
    ...[...textsOf(BUILD_FILE), ...files.map(({ text }) => text)].filter(loadsPlugin),
  ];
  const options = configs.flatMap((text) => text.match(/(?<=FileNameSuffix["']?\s*:\s*)(\[[^\]]*\]|\S+)/g) ?? []);
  const given = options.flatMap((text) => text.match(/(?<=["'])[\w.-]+(?=["'])/g) ?? []);
  return configs.length > 0 ? [...PLUGINS[name]!, ...given] : [];
}

/** A field with all that its declaration names, and the enums behind the type of a field or a decorated method. */
function symbolsReadIn({ checker }: Project, member: ts.ClassElement): ts.Symbol[] {
  if (ts.isMethodDeclaration(member) && ts.getDecorators(member)) {
    const result = checker.getSignatureFromDeclaration(member)?.getReturnType();
    const types = [result, ...member.parameters.map((one) => checker.getTypeAtLocation(one))];
    return enumsIn(checker, types.filter(isDefined));
  }
  if (!ts.isPropertyDeclaration(member) && !ts.isGetAccessor(member)) return [];
  const parts = [member.name, member.type, ts.isPropertyDeclaration(member) ? member.initializer : undefined];
  const named = parts.flatMap((part) => (part ? findAll(part, ts.isIdentifier) : []));
  return [
    ...named.flatMap((name) => symbolAt(checker, name) ?? []).filter(({ flags }) => !(flags & ts.SymbolFlags.Class)),
    ...enumsIn(checker, [checker.getTypeAtLocation(member)]),
  ];
}

function enumsIn(checker: ts.TypeChecker, types: readonly ts.Type[]): ts.Symbol[] {
  let left = MOST_TYPES;
  const partsOf = (type: ts.Type): readonly ts.Type[] => {
    if (type.isUnionOrIntersection()) return type.types;
    if (!(type.flags & ts.TypeFlags.Object) || left-- <= 0) return [];
    if (isReferenceType(type)) return checker.getTypeArguments(type);
    return isNamedType(type) ? [] : type.getProperties().map((one) => checker.getTypeOfSymbol(one));
  };
  const enums = [...closure(types, partsOf)].filter(({ flags }) => flags & ts.TypeFlags.EnumLike);
  return [...new Set(enums.map((type) => checker.getBaseTypeOfLiteralType(type).symbol))];
}
