// type Shape = Circle | { kind: "rect"; width: number }
import { declarationsOf, declaredSymbol } from "../src/discover/scopes.ts";
import type { SourceForm } from "../src/discover/source-form.ts";
import { NewNames } from "../src/load/barrels.ts";
import type { Project } from "../src/load/project.ts";
import { type Adt, type AdtCase, type Root, newAdt, newRoot } from "../src/model/adt.ts";
import { ts } from "../src/model/compiler.ts";
import { append, cached, closure, groupBy } from "../src/model/maps.ts";
import { keep } from "../src/model/reasons.ts";
import { isExported, unionParts } from "../src/model/syntax.ts";
import { type Union, readUnion } from "./variants/unions.ts";
import { describeVariant, nameClasses, whyUnsupported } from "./variants/variant.ts";

export const variants: SourceForm = { id: "variants", discover };

function discover(project: Project): Adt[] {
  const aliases = declarationsOf(project)
    .filter(ts.isTypeAliasDeclaration)
    .filter((alias) => unionParts(alias.type).length > 1);
  const unions = aliases.flatMap((alias) => readUnion(project, alias) ?? []);

  // A variant is one class, so unions that share one are migrated or kept together.
  const holders = new Map<ts.Node, Union[]>();
  for (const union of unions) for (const member of union.members) append(holders, member, union);
  const founders = new Map<Union, Union>();
  for (const union of unions) {
    if (founders.has(union)) continue;
    const family = closure([union], (one) => one.members.flatMap((member) => holders.get(member) ?? []));
    for (const one of family) founders.set(one, union);
  }
  const adts = [...groupBy(unions, (union) => founders.get(union)).values()].map((family) => describe(project, family));
  const classes = new NewNames(project);
  for (const adt of adts) nameClasses(project, adt, classes);
  return adts;
}

function describe(project: Project, family: Union[]): Adt {
  const shared = family[0]!.tags.find((tag) => family.every((union) => union.tags.includes(tag)));
  const known = new Map<ts.Node, AdtCase>();
  const casesOf = (union: Union): AdtCase[] =>
    union.members.map((member) =>
      cached(known, member, () => describeVariant(project, member, shared ?? union.tags[0]!, known.size)),
    );

  const isNested = (union: Union): boolean => family.some((other) => other.nested.includes(union.alias));
  const roots = family
    .filter((union) => !isNested(union))
    .map((union): Root => {
      const { alias } = union;
      return newRoot(alias.name.text, {
        statement: alias,
        isExported: isExported(alias),
        cases: casesOf(union),
        typeSymbol: declaredSymbol(project, alias.name),
      });
    });
  const cases = [...known.values()];
  const file = roots[0]!.statement.getSourceFile();
  const adt = newAdt({
    form: variants.id,
    kind: "variants",
    file,
    roots: [roots[0]!, ...roots.slice(1)],
    cases,
    tag: shared,
  });
  for (const union of family) adt.types.set(declaredSymbol(project, union.alias.name), casesOf(union));
  for (const union of family.filter(isNested)) adt.subsets.push({ declaration: union.alias, cases: casesOf(union) });
  for (const one of cases)
    if (one.variant?.declaration) adt.types.set(declaredSymbol(project, one.variant.declaration.name), [one]);

  const tags = cases.flatMap((one) => one.variant?.tags ?? []);
  if (shared === undefined || new Set(tags).size < tags.length) {
    keep(
      adt,
      "unsupported-variant",
      roots[0]!.statement,
      "unions that share a variant must share a tag, with no value used twice",
    );
  }
  for (const one of cases) {
    const problem = whyUnsupported(project, one);
    if (problem) keep(adt, "unsupported-variant", one.node, problem);
  }
  return adt;
}
