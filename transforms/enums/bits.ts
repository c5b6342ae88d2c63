import type { Project } from "../../src/load/project.ts";
import type { Adt } from "../../src/model/adt.ts";
import { ts } from "../../src/model/compiler.ts";
import { keep } from "../../src/model/reasons.ts";
import { findAll, isBinary, isEquality, isReference, outermost, skipParentheses } from "../../src/model/syntax.ts";

const { SyntaxKind: Kind } = ts;
const SET_OPERATORS = [
  Kind.BarToken,
  Kind.AmpersandToken,
  Kind.BarEqualsToken,
  Kind.AmpersandEqualsToken,
  Kind.CaretToken,
  Kind.CaretEqualsToken,
];
const SHIFTS = [
  Kind.LessThanLessThanToken,
  Kind.GreaterThanGreaterThanToken,
  Kind.GreaterThanGreaterThanGreaterThanToken,
];

/** Tells a set of flags from masks and shifts, and both from an enum that merely counts. */
export function classifyBits(project: Project, adt: Adt, symbol: ts.Symbol): void {
  const numbers = adt.cases.map((one) => one.value).filter((value) => typeof value === "number");
  if (numbers.length < adt.cases.length) return;
  const names = project.index
    .referencesTo(symbol)
    .map((name) => (ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name));
  const uses = names.filter((name) => ts.isPropertyAccessExpression(name.parent)).map((name) => outermost(name.parent));
  const combined = uses.filter(
    ({ parent }) =>
      isBinary(parent, ...SET_OPERATORS) || (ts.isPrefixUnaryExpression(parent) && parent.operator === Kind.TildeToken),
  );
  const shift = uses.find((use) => isBinary(use.parent, ...SHIFTS) && use.parent.right === use);

  const bits = numbers.filter((value) => value > 0 && (value & (value - 1)) === 0);
  const all = bits.reduce((mask, bit) => mask | bit, 0);
  const isMadeOfBits = numbers.every((value) => (value & all) === value);
  // Codes such as 0 to 4 and 8 to 15 are made of bits by chance: most of them are not one.
  const isCounting =
    numbers.length > 3 &&
    (numbers.every((value, index) => value === numbers[0]! + index) || numbers.length > 2 * bits.length + 1) &&
    adt.cases.every((one) => findAll(one.node, ts.isBinaryExpression).length === 0);
  const hasMasks = combined.length > 0 && !isMadeOfBits && adt.cases.some((one) => /mask|shift/i.test(one.name));
  if ((shift && combined.length > 0) || hasMasks) return keep(adt, "packed-bits", shift ?? combined[0]!);

  // A set has one type for all its values, so nothing may rely on telling members apart by type.
  const isToldApart =
    names.some((name) => ts.isQualifiedName(name.parent) && name.parent.left === name) ||
    uses.some((use) => ts.isCaseClause(use.parent)) ||
    new Set(uses.filter(narrowsByEquality).map((use) => use.getText())).size >= adt.cases.length;
  const isShifted =
    adt.cases.filter((one) => findAll(one.node, ts.isBinaryExpression).some((node) => isBinary(node, ...SHIFTS)))
      .length > 1;
  const isSpelledOut = adt.cases.every((one) => ts.isEnumMember(one.node) && one.node.initializer);
  if (
    bits.length < 2 ||
    !isMadeOfBits ||
    isCounting ||
    isToldApart ||
    !isSpelledOut ||
    !(combined.length > 0 || isShifted)
  )
    return;
  adt.kind = "flags";
  for (const one of adt.cases) {
    const initializer = ts.isEnumMember(one.node) ? one.node.initializer : undefined;
    if (initializer && findAll(initializer, ts.isIdentifier).length === 0 && !/[\n/]/.test(initializer.getText()))
      one.spelling = initializer.getText();
  }
}

/** `x === L.A`, as opposed to `(x & L.A) === L.A`. Once every member is ruled out so, `x` is `never`. */
function narrowsByEquality({ parent }: ts.Node): boolean {
  return isEquality(parent) && [parent.left, parent.right].every((side) => isReference(skipParentheses(side)));
}
