import { packageNameIn, tryManifest } from "../../load/packages.ts";
import { isStandardLibrary } from "../../load/programs.ts";
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import { keyOf } from "../../model/syntax.ts";
import { symbolAt } from "../../model/types.ts";
import { angular } from "./angular.ts";
import { axios } from "./axios.ts";
import { eventemitter3 } from "./eventemitter3.ts";
import { express } from "./express.ts";
import { knex } from "./knex.ts";
import { ky } from "./ky.ts";
import { kysely } from "./kysely.ts";
import type { Fact, Library, Version } from "./library.ts";
import { lodash } from "./lodash.ts";
import { matchers } from "./matchers.ts";
import { mitt } from "./mitt.ts";
import { node } from "./node.ts";
import { pg } from "./pg.ts";
import { react } from "./react.ts";
import { reflectMetadata } from "./reflect-metadata.ts";
import { rxjs } from "./rxjs.ts";
import { tanstackPersisters, tanstackQuery } from "./tanstack-query.ts";
import { typeorm } from "./typeorm.ts";
import { web } from "./web.ts";

const LIBRARIES: readonly Library[] = [
  angular,
  axios,
  eventemitter3,
  express,
  knex,
  ky,
  kysely,
  lodash,
  matchers,
  mitt,
  node,
  pg,
  react,
  reflectMetadata,
  rxjs,
  tanstackPersisters,
  tanstackQuery,
  typeorm,
  web,
];

const table = new Map<string, Set<string>>();
for (const { packages, ...facts } of LIBRARIES) {
  for (const [fact, names] of Object.entries(facts))
    for (const name of names.trim().split(/\s+/))
      for (const owner of packages) cached(table, `${owner}#${name}`, () => new Set()).add(fact);
}

type SharingSearch = (project: Project, facts: Facts) => ts.Node[];

/** Looks facts up by the declaration that a use resolves to, never by how the use is spelt. */
export class Facts {
  private readonly project: Project;
  private readonly carriers: ReadonlySet<string>;
  private readonly found = new Map<ts.Node, ReadonlySet<string>>();
  private readonly findSharing: SharingSearch;
  private sharing: ReadonlySet<string> | undefined;

  constructor(project: Project, findSharing: SharingSearch, carriers: readonly string[] = []) {
    this.findSharing = findSharing;
    this.project = project;
    this.carriers = new Set(carriers);
  }

  has(declaration: ts.Node | undefined, fact: Fact): boolean {
    return (
      declaration !== undefined &&
      declaration.pos >= 0 &&
      cached(this.found, declaration, () => this.lookUp(declaration)).has(fact) &&
      !(fact.startsWith("fresh") && this.sharingPackages().has(packageOf(declaration)))
    );
  }

  /** The places that name a declaration with a fact, also by another name. Imports are not among them. */
  usesOf(fact: Fact): ts.Identifier[] {
    const { index } = this.project;
    const named = namesWith(fact).flatMap((name) => index.identifiersNamed(name));
    const renamed = named.flatMap(({ parent }) =>
      ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)
        ? parent.propertyName
          ? index.identifiersNamed(parent.name.text)
          : []
        : [],
    );
    return [...new Set([...named, ...renamed])].filter(
      (name) =>
        !ts.isImportSpecifier(name.parent) &&
        !ts.isExportSpecifier(name.parent) &&
        this.declarationsAt(name).some((one) => this.has(one, fact)),
    );
  }

  /** What a name stands for. A key of an object stands for the member that is expected there. */
  declarationsAt(name: ts.Identifier): readonly ts.Node[] {
    const { checker } = this.project;
    const literal =
      ts.isObjectLiteralElement(name.parent) && name.parent.name === name ? name.parent.parent : undefined;
    const expected = literal && ts.isObjectLiteralExpression(literal) && checker.getContextualType(literal);
    const symbol = expected ? expected.getNonNullableType().getProperty(name.text) : symbolAt(checker, name);
    return symbol?.declarations ?? [];
  }

  hasSameKeys(type: ts.Type): boolean {
    return this.has(type.aliasSymbol?.declarations?.[0], "sameKeys");
  }

  /** Whether a library's declaration hands values on as its types say. */
  carries(declaration: ts.Node): boolean {
    return isLanguageLibrary(declaration) || (this.has(declaration, "carries") && !this.has(declaration, "unknown"));
  }

  /** A package's carrier. The language's own have been looked at member by member. */
  isPackageCarrier(declaration: ts.Node | undefined): boolean {
    return this.has(declaration, "carries") && !this.has(declaration, "unknown");
  }

  /** The packages whose replies an interceptor may share. The search itself takes each reply as it comes, for fresh. */
  private sharingPackages(): ReadonlySet<string> {
    if (this.sharing) return this.sharing;
    this.sharing = new Set();
    return (this.sharing = new Set(this.findSharing(this.project, this).map(packageOf)));
  }

  private lookUp(declaration: ts.Node): ReadonlySet<string> {
    const owner = this.project.isOwn(declaration) ? undefined : packageOf(declaration);
    const names = owner === undefined ? [] : namesOf(declaration, owner);
    const facts = names.flatMap((name) => [...(table.get(`${owner}#${name}`) ?? [])]);
    const isListed = names.some((name) => this.carriers.has(name) || this.carriers.has(`${owner}#${name}`));
    return facts.length > 0 || isListed ? new Set([...facts, ...(isListed ? ["carries"] : [])]) : NONE;
  }
}

/** How the declarations that have a fact are spelt where they are used. */
export function namesWith(fact: Fact): string[] {
  return [...new Set([...table].filter(([, facts]) => facts.has(fact)).map(([name]) => name.split(/[#.]/).at(-1)!))];
}

const NONE: ReadonlySet<string> = new Set();

/** The language's own library hands type arguments on without looking at them. The DOM and packages may look. */
export function isLanguageLibrary(declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  return isStandardLibrary(file) && file.fileName.includes("/lib.es");
}

export function holdsFirstArgument(declaration: ts.Node): boolean {
  const owner = packageOf(declaration);
  return table.get(`${owner}#${namesOf(declaration, owner)[0]}`)?.has("holds") ?? false;
}

const installed = new WeakMap<ts.SourceFile, { name: string | undefined; version: Version }>();

/** The manifest counts, as a package may be installed under another name. */
function installedAt(file: ts.SourceFile): { name: string | undefined; version: Version } {
  return cached(installed, file, () => {
    const [, above, inner = ""] = file.fileName.match(/^(.*\/node_modules\/)(.*)$/) ?? [];
    const folder = packageNameIn(inner);
    const manifest = folder === undefined ? undefined : tryManifest(above + folder);
    const isKnown = LIBRARIES.some(({ packages }) => packages.includes(manifest?.name ?? ""));
    const version =
      manifest?.version
        ?.match(/^(\d+)\.(\d+)\.(\d+)$/)
        ?.slice(1)
        .map(Number) ?? [];
    return { name: isKnown ? manifest?.name : folder, version };
  });
}

export function versionOf(declaration: ts.Node): Version {
  return installedAt(declaration.getSourceFile()).version;
}

export function packageOf(declaration: ts.Node): string {
  const file = declaration.getSourceFile();
  if (isStandardLibrary(file)) return "standard";
  const { name } = installedAt(file);
  return name?.replace(/^@types\/(?:(.+)__)?/, (_, scope?: string) => (scope ? `@${scope}/` : "")) ?? "globals";
}

/** `Owner` and `Owner.member`. */
export function namesOf(declaration: ts.Node, owner: string): string[] {
  const parts: string[] = [];
  let module: string | undefined;
  for (let at: ts.Node | undefined = declaration; at; at = at.parent) {
    if (ts.isModuleDeclaration(at)) {
      if (at.flags & ts.NodeFlags.GlobalAugmentation) break;
      if (ts.isStringLiteral(at.name) && !at.name.text.startsWith(".")) module = at.name.text.replace(/^node:/, "");
    } else if (ts.isConstructorDeclaration(at)) parts.unshift("constructor");
    else if (ts.isConstructSignatureDeclaration(at)) parts.unshift("new");
    else if (!ts.isParameter(at) && !ts.isTypeParameterDeclaration(at) && !ts.isExpression(at) && "name" in at) {
      const name = keyOf(at.name as ts.Node | undefined);
      if (name !== undefined) parts.unshift(name);
    }
  }
  const whole =
    module === undefined || module === owner || (owner !== "node" && owner !== "globals") ? parts : [module, ...parts];
  return whole.map((_, index) => whole.slice(0, index + 1).join("."));
}
