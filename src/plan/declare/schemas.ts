import { hostOf } from "../../discover/frameworks/hosts.ts";
import { declaredSymbol } from "../../discover/scopes.ts";
import { Lie, absenceOf } from "../../flow/graph/graph.ts";
import type { Layout, Part } from "../../flow/graph/layout.ts";
import { groupWith } from "../../group/group.ts";
import { isStrict } from "../../load/tsconfigs.ts";
import { trailingComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { cached, isDefined } from "../../model/maps.ts";
import { camelCase, capitalize, uniqueName, wordsOf } from "../../model/names.ts";
import { isExported } from "../../model/syntax.ts";
import { isObjectType, isUntyped, literalOf, presentMembers } from "../../model/types.ts";
import { accessPath, braces, indented, literal, propertyKey } from "../../text/style.ts";
import type { Binding, Module } from "../modules/module.ts";
import { holdsSealed } from "../rewrite/boundaries.ts";
import { withAbsence } from "../rewrite/conversions.ts";
import type { Rewriter } from "../rewriter.ts";

/** `revive` names only where cases are. `check` describes every field, for `parse`. */
type Mode = "revive" | "check";
type NamedType = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

const PRIMITIVES: [ts.TypeFlags, string][] = [
  [ts.TypeFlags.StringLike, "string"],
  [ts.TypeFlags.NumberLike, "number"],
  [ts.TypeFlags.BooleanLike, "boolean"],
  [ts.TypeFlags.BigIntLike, "bigint"],
];
const MOST_LITERALS = 12;
const DEEPEST_CHECK = 4;

/** Writes layouts in the support module's schema notation, and declares the revivers that they name. */
export class Schemas {
  private readonly rewriter: Rewriter;
  private readonly revivers = new Map<Part | ts.Type, Map<string, Binding>>();
  private readonly checkers = new Map<Module, Map<Part, string>>();
  private readonly sealedParts = new Map<Part, boolean>();
  private readonly types = new Map<ts.Node, Binding>();
  private open: Part[] = [];
  /** Grows when rendering asks for a new reviver, whose declaration then has to be rendered too. */
  count = 0;

  constructor(rewriter: Rewriter) {
    this.rewriter = rewriter;
  }

  /** Whether the schema is one function that returns the layout's type. */
  hasName({ leaf, parts }: Layout): boolean {
    return !this.rewriter.isSealed(leaf) && parts.length === 1 && this.declarationOf(parts[0]!) !== undefined;
  }

  forBoundary(layout: Layout, at: ts.Node): string {
    return this.schemaOf(layout, "revive", at) ?? "{}";
  }

  /** The parameter of a generic function, or the method of a class, that gives the schema of a type argument. */
  parameterFor({ name, parent }: ts.TypeParameterDeclaration): string {
    if (ts.isClassDeclaration(parent)) {
      const words = [...wordsOf(parent.name!.text), ...(parent.typeParameters!.length > 1 ? wordsOf(name.text) : [])];
      return uniqueName(
        `${camelCase(words)}Schema`,
        (one) => this.rewriter.project.index.identifiersNamed(one).length > 0,
      );
    }
    const outer = ts.findAncestor(parent.parent, (one) => ts.isFunctionLike(one) && one.typeParameters !== undefined);
    const isAlone = !outer && ts.isFunctionLike(parent) && parent.typeParameters?.length === 1;
    const wanted = isAlone ? "schema" : `schemaOf${capitalize(name.text)}`;
    return uniqueName(wanted, (one) => this.rewriter.project.index.identifiersIn(parent, one).length > 0);
  }

  /** The checks for a variant's fields, if it has any. */
  forPayload(layout: Layout, tag: string, used: number): string | undefined {
    const fields = [...(layout.parts[0]?.fields ?? [])].filter(([name]) => name !== tag);
    const entries = this.entries(fields, "check", undefined);
    return entries.length > 0 ? braces(this.rewriter.style, entries, used) : undefined;
  }

  private holdsSealed(part: Part): boolean {
    return cached(this.sealedParts, part, () => holdsSealed(this.rewriter, { type: part.type, parts: [part] }));
  }

  private schemaOf(layout: Layout, mode: Mode, at: ts.Node | undefined): string | undefined {
    const schema = this.presentSchema(layout, mode, at);
    if (schema === undefined || (mode === "revive" && !this.rewriter.options.strictBoundaries)) return schema;
    const { options } = this.rewriter.project.repository.tsconfigOf(this.rewriter.current.path);
    const absence =
      absenceOf(layout.type) |
      (layout.isOptional ? Lie.undefined : Lie.none) |
      (isStrict(options, "strictNullChecks") ? Lie.none : Lie.null);
    return withAbsence(this.rewriter, schema, absence, at);
  }

  private presentSchema(
    { type, leaf, parts, companion }: Layout,
    mode: Mode,
    at: ts.Node | undefined,
  ): string | undefined {
    const { rewriter } = this;
    if (leaf && rewriter.isSealed(leaf)) {
      const cases = rewriter.flow.candidates.casesIn(leaf.adt, type);
      const root = rewriter.rootFor(leaf.adt, cases);
      const group = cases && leaf.adt.kind !== "variants" ? groupWith(root, cases) : undefined;
      return rewriter.rootName(leaf.adt, "value", at, root) + accessPath(rewriter.style, group?.path ?? []);
    }
    if (companion) return mode === "check" ? rewriter.current.nameOf(this.bindingOf(companion), true, at) : undefined;
    const sealed = parts.filter((part) => this.holdsSealed(part));
    if (sealed.length > 1 && sealed.every((part) => part.kind === "object")) {
      const fields = new Map(
        sealed.flatMap((part) => [...part.fields]).map(([name, field]) => [name, { ...field, isOptional: true }]),
      );
      return braces(rewriter.style, this.entries([...fields], "revive", at), 30);
    }
    if (sealed[0])
      return this.partSchema(sealed[0], parts.length > 1 || presentMembers(type).length > 1 ? "revive" : mode, at);
    if (mode === "revive" || isUntyped(type) || (leaf && parts.length > 0)) return undefined;

    const primitives = presentMembers(type).filter((member) => !isObjectType(member));
    const options = [...this.primitiveSchemas(primitives), ...parts.map((part) => this.partSchema(part, mode, at))];
    if (options.length === 0 || !options.every(isDefined)) return undefined;
    return options.length === 1 ? options[0] : `${rewriter.support("either", at)}(${options.join(", ")})`;
  }

  private primitiveSchemas(types: ts.Type[]): (string | undefined)[] {
    const { rewriter } = this;
    const values = types.map((type) => literalOf(rewriter.project.checker, type));
    const isBoolean = values.includes(true) && values.includes(false);
    const listed = values.filter(isDefined).filter((value) => !(isBoolean && typeof value === "boolean"));
    const isListed = (index: number): boolean => listed.length <= MOST_LITERALS && listed.includes(values[index]!);
    const kinds = types
      .filter((_, index) => !isListed(index))
      .map(
        (type) =>
          PRIMITIVES.find(([flags]) =>
            (type.isIntersection() ? type.types : [type]).some((one) => one.flags & flags),
          )?.[1],
      );
    const names = [...new Set(kinds)].map((kind) => kind && literal(rewriter.style, kind));
    return types.some((_, index) => isListed(index))
      ? [
          `${rewriter.support("literal")}(${listed.map((value) => literal(rewriter.style, value)).join(", ")})`,
          ...names,
        ]
      : names;
  }

  private partSchema(part: Part, mode: Mode, at: ts.Node | undefined): string | undefined {
    const isRecursive = this.open.includes(part) && part.kind === "object";
    if (isRecursive && mode === "check") return `${this.rewriter.support("lazy", at)}(${this.checkerName(part)})`;
    if (this.holdsSealed(part) && (isRecursive || (mode === "revive" && this.declarationOf(part))))
      return this.reviverName(part, at);
    if (
      isRecursive ||
      this.open.filter((one) => one === part).length > 1 ||
      (!this.holdsSealed(part) && this.open.length >= DEEPEST_CHECK)
    )
      return undefined;
    this.open.push(part);
    const schema = this.inlineSchema(part, mode, at);
    this.open.pop();
    return schema;
  }

  private inlineSchema(part: Part, mode: Mode, at: ts.Node | undefined): string | undefined {
    const { rewriter } = this;
    const orUnknown = (layout: Layout): string => this.schemaOf(layout, mode, at) ?? literal(rewriter.style, "unknown");
    switch (part.kind) {
      case "array":
        return `[${orUnknown(part.items[0]!)}]`;
      case "tuple":
        return `${rewriter.support("tuple", at)}(${part.items.map(orUnknown).join(", ")})`;
      case "object": {
        const fields = braces(rewriter.style, this.entries([...part.fields], mode, at), 30);
        const rest = part.rest && this.schemaOf(part.rest, mode, at);
        return rest ? `${rewriter.support("record", at)}(${rest}${fields === "{}" ? "" : `, ${fields}`})` : fields;
      }
      case "supplied": {
        const parameter = part.type.symbol.declarations!.find(ts.isTypeParameterDeclaration)!;
        const name = this.parameterFor(parameter);
        return ts.isClassDeclaration(parameter.parent) ? `this.${name}()` : name;
      }
      case "collection":
      case "opaque":
        return undefined;
    }
  }

  private entries(fields: [string, Layout][], mode: Mode, at: ts.Node | undefined): string[] {
    return fields.flatMap(([name, field]) => {
      const schema = this.schemaOf(field, mode, at);
      return schema === undefined ? [] : [`${propertyKey(this.rewriter.style, name)}: ${schema}`];
    });
  }

  private bindingOf(declaration: NamedType | ts.VariableDeclaration): Binding {
    const name = declaration.name as ts.Identifier;
    const home = declaration.getSourceFile().fileName;
    return cached(this.types, declaration, () => ({
      name: name.text,
      origin: home,
      home,
      symbol: declaredSymbol(this.rewriter.project, name),
    }));
  }

  private declarationOf({ type, kind }: Part): NamedType | undefined {
    const { project } = this.rewriter;
    const declaration = (type.aliasSymbol ?? type.symbol)?.declarations?.[0];
    if (
      kind !== "object" ||
      !declaration ||
      !(ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration))
    )
      return undefined;
    const isVariant = this.rewriter.flow.candidates.types.has(declaredSymbol(project, declaration.name));
    const isPlain =
      !declaration.typeParameters &&
      ts.isSourceFile(declaration.parent) &&
      project.isOwn(declaration) &&
      !isVariant &&
      !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Default);
    return isPlain &&
      !project.obstacleOf(declaration.parent) &&
      (project.repository.isInPaths?.(declaration.parent.fileName) ?? true)
      ? declaration
      : undefined;
  }

  /** A recursive type needs a schema with a name, for `parse` to go all the way down. */
  private checkerName(part: Part): string {
    const { rewriter } = this;
    const module = rewriter.current;
    return cached(
      cached(this.checkers, module, () => new Map<Part, string>()),
      part,
      () => {
        const name = module.declare(
          `${camelCase(wordsOf((part.type.aliasSymbol ?? part.type.symbol)?.name.replace(/^__.*/, "") || "data"))}Schema`,
        );
        module.edits.insert(module.edits.text.trimEnd().length, () => {
          const outer = this.open;
          this.open = [part];
          const body = `return ${this.inlineSchema(part, "check", undefined)}${module.style.semicolon}`;
          this.open = outer;
          return `\n\n${[`function ${name}(): ${rewriter.support("Schema")} {`, ...indented(module.style, [body]), "}"].join("\n")}`;
        });
        this.count++;
        return name;
      },
    );
  }

  /** A reviver stands beside its type, unless importing it from there would load that module early, or upset a framework. */
  private reviverName(part: Part, at: ts.Node | undefined): string {
    const { rewriter } = this;
    const declaration = this.declarationOf(part);
    const module =
      declaration &&
      !rewriter.decisions.localRevivers.has(declaration) &&
      !hostOf(rewriter.project, declaration.getSourceFile())
        ? rewriter.moduleOf(declaration)
        : rewriter.current;
    const same = declaration ? part.type : part;
    const binding = cached(
      cached(this.revivers, same, () => new Map<string, Binding>()),
      module.path,
      () => {
        const name = module.declare(
          `revive${capitalize(declaration?.name.text ?? (part.type.aliasSymbol ?? part.type.symbol)?.name.replace(/^__.*/, "Data") ?? "Data")}`,
        );
        const made: Binding = { name, origin: module.path, home: module.path, owner: declaration };
        const isBeside = declaration?.getSourceFile() === module.source;
        const position =
          declaration && isBeside
            ? (trailingComments(declaration).at(-1)?.end ?? declaration.end)
            : module.edits.text.trimEnd().length;
        module.edits.insert(position, () => `\n\n${this.reviver(made, part, declaration, module)}`);
        this.count++;
        return made;
      },
    );
    return rewriter.current.nameOf(binding, true, at);
  }

  private reviver(binding: Binding, part: Part, declaration: NamedType | undefined, module: Module): string {
    const { rewriter } = this;
    const { style } = module;
    const home = declaration?.getSourceFile().fileName;
    const typeBinding = declaration && this.bindingOf(declaration);
    const type = typeBinding ? module.nameOf(typeBinding, false, undefined) : "unknown";
    const outer = this.open;
    this.open = [part];
    const schema = this.inlineSchema(part, "revive", undefined);
    this.open = outer;
    const isPublic =
      home === module.path &&
      declaration &&
      !hostOf(rewriter.project, declaration.getSourceFile()) &&
      (isExported(declaration) || rewriter.isExportNeeded(binding));
    const convert = rewriter.support(rewriter.options.strictBoundaries ? "reviveStrictly" : "revive");
    const body = `return ${convert}(json${typeBinding ? ` as ${type}` : ""}, ${schema})${style.semicolon}`;
    return [
      `${isPublic ? "export " : ""}function ${binding.name}(json: unknown): ${type} {`,
      ...indented(style, [body]),
      "}",
    ].join("\n");
  }
}
