// type Align = "left" | "right"
import { casesFromLiterals, withoutRepeats } from "../src/discover/cases.ts";
import { declarationsOf, declaredSymbol } from "../src/discover/scopes.ts";
import type { SourceForm } from "../src/discover/source-form.ts";
import type { Project } from "../src/load/project.ts";
import { type Adt, type AdtCase, newAdt, newRoot } from "../src/model/adt.ts";
import { commentsInside, distributeComments, trailingComments } from "../src/model/comments.ts";
import { ts } from "../src/model/compiler.ts";
import { cached } from "../src/model/maps.ts";
import { type KeptId, keep } from "../src/model/reasons.ts";
import { isExported, literalValue, unionParts } from "../src/model/syntax.ts";
import { symbolAt } from "../src/model/types.ts";

interface Union {
  alias: ts.TypeAliasDeclaration;
  /** Its literals in order, those of the unions that it is made of included. */
  literals: ts.Node[];
  /** Those unions, at any depth. */
  parts: Union[];
  isOpen: boolean;
}

export const literals: SourceForm = { id: "literals", discover };

function discover(project: Project): Adt[] {
  const known = new Map<ts.TypeAliasDeclaration, Union | undefined>();
  const aliases = declarationsOf(project)
    .filter(ts.isTypeAliasDeclaration)
    .filter((alias) => unionParts(alias.type).length > 1);
  const unions = aliases
    .flatMap((alias) => read(project, alias, known) ?? [])
    .filter((union) => union.literals.length > 1);

  // The widest union takes in the ones that it is made of, as long as it is in use and they are its neighbours.
  const claimed = new Set<Union>();
  const adts = new Map<Union, Adt>();
  for (const union of unions.toSorted((a, b) => b.parts.length - a.parts.length)) {
    if (claimed.has(union)) continue;
    const isUsed = project.index.referencesTo(declaredSymbol(project, union.alias.name)).length > 1;
    const canAdopt = union.parts.every((part) => !claimed.has(part) && part.alias.parent === union.alias.parent);
    const obstacle = union.isOpen
      ? "open-union"
      : !canAdopt
        ? "overlapping-union"
        : !isUsed && union.parts.length > 0
          ? "mostly-wire"
          : undefined;
    if (!obstacle) for (const part of union.parts) claimed.add(part);
    adts.set(union, describe(project, union, obstacle));
  }
  return unions.flatMap((union) => adts.get(union) ?? []);
}

function read(
  project: Project,
  alias: ts.TypeAliasDeclaration,
  known: Map<ts.TypeAliasDeclaration, Union | undefined>,
): Union | undefined {
  return cached(known, alias, () => {
    known.set(alias, undefined);
    if (alias.typeParameters) return undefined;
    const union: Union = { alias, literals: [], parts: [], isOpen: false };
    for (const part of unionParts(alias.type)) {
      const target = ts.isTypeReferenceNode(part)
        ? symbolAt(project.checker, part.typeName)?.declarations?.find(ts.isTypeAliasDeclaration)
        : undefined;
      const inner = target && project.isOwn(target) ? read(project, target, known) : undefined;
      if (ts.isLiteralTypeNode(part) && literalValue(part.literal) !== undefined) union.literals.push(part.literal);
      else if (isOpenEnd(part)) union.isOpen = true;
      else if (!inner) return undefined;
      else {
        union.literals.push(...inner.literals);
        union.parts = [...new Set([...union.parts, inner, ...inner.parts])];
        union.isOpen ||= inner.isOpen;
      }
    }
    return union;
  });
}

function isOpenEnd(node: ts.TypeNode): boolean {
  if (ts.isIntersectionTypeNode(node)) return node.types.some(isOpenEnd);
  return node.kind === ts.SyntaxKind.StringKeyword || node.kind === ts.SyntaxKind.NumberKeyword;
}

function describe(project: Project, union: Union, obstacle: KeptId | undefined): Adt {
  const { alias } = union;
  const members = casesFromLiterals([...new Set(union.literals)]);
  const isMultiline = alias.getText().includes("\n");
  const trailing = isMultiline ? trailingComments(alias) : [];
  const danglingComments = [union, ...union.parts].flatMap((one) => {
    const own = members.filter(({ node }) => ts.findAncestor(node, ts.isTypeAliasDeclaration) === one.alias);
    const ranges = [...commentsInside(one.alias), ...(one === union ? trailing : [])];
    return own.length > 0
      ? distributeComments(ranges, own)
      : ranges.map(({ pos, end }) => alias.getSourceFile().text.slice(pos, end));
  });
  const cases = withoutRepeats(members);
  const symbol = declaredSymbol(project, alias.name);
  const root = newRoot(alias.name.text, {
    statement: alias,
    end: trailing.at(-1)?.end,
    isExported: isExported(alias),
    cases,
    typeSymbol: symbol,
  });
  const adt = newAdt({
    form: literals.id,
    kind: "enumeration",
    file: alias.getSourceFile(),
    roots: [root],
    cases,
    danglingComments,
    types: new Map([[symbol, cases]]),
  });
  if (obstacle) keep(adt, obstacle, alias);

  for (const part of obstacle ? [] : union.parts) {
    const values = new Set<unknown>(part.literals.map(literalValue));
    const some: AdtCase[] = cases.filter((one) => values.has(one.value));
    adt.subsets.push({ declaration: part.alias, cases: some });
    adt.types.set(declaredSymbol(project, part.alias.name), some);
  }
  return adt;
}
