import { hasTypeMetadata } from "../../discover/frameworks/type-metadata.ts";
import { Lie } from "../../flow/graph/graph.ts";
import type { SiteOf } from "../../flow/graph/sites.ts";
import type { Adt, AdtCase, Member } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { namespacesAround } from "../../model/namespaces.ts";
import {
  accessedKey,
  contains,
  dottedName,
  isAccess,
  isWritten,
  literalValue,
  outermost,
  skipParentheses,
  skipTypeParentheses,
} from "../../model/syntax.ts";
import { symbolAt } from "../../model/types.ts";
import { asArgument, cast } from "../../text/precedence.ts";
import { accessPath, indentAt, literal } from "../../text/style.ts";
import type { Rewriter } from "../rewriter.ts";

/** API names that generated code calls, so that a function of a merged namespace cannot take them over. */
export function staticKey(name: string): string {
  return /^(from|toWire|raw|nameOf|is|match)$/.test(name) ? `${name}_` : name;
}

/** The companion, spelled as the code spelled the old object if that still leads to a loaded value. */
function companionAt(rewriter: Rewriter, adt: Adt, written: ts.Node | undefined, at: ts.Node): string {
  let head = written;
  while (head && (ts.isPropertyAccessExpression(head) || ts.isQualifiedName(head)))
    head = ts.isQualifiedName(head) ? head.left : head.expression;
  const declaration = head && rewriter.project.checker.getSymbolAtLocation(head)?.declarations?.[0];
  const imported = declaration && ts.findAncestor(declaration, ts.isImportDeclaration);
  const isInType =
    ts.findAncestor(at, (node) => ts.isTypeNode(node) || ts.isTypeElement(node)) !== undefined &&
    !ts.findAncestor(at, ts.isHeritageClause);
  const isElsewhere = written?.getSourceFile() !== adt.file && namespacesAround(adt.roots[0].statement).length === 0;
  const isReady =
    isInType ||
    (isElsewhere &&
      (imported
        ? rewriter.graph.isRuntime(imported) &&
          (adt.existedAtRunTime || head !== written) &&
          !rewriter.graph.loadedBy(adt.file.fileName).has(at.getSourceFile().fileName)
        : true));
  return written && isReady && !rewriter.isRespelled(adt) ? written.getText() : rewriter.rootName(adt, "value", at);
}

function pathOf({ case: one, alias }: Member): string[] {
  return alias ? [alias.key] : one.path;
}

export function rewriteMember(rewriter: Rewriter, { node, leaf, member }: SiteOf<"member">): void {
  const isSealed = rewriter.isSealed(leaf);
  if (!rewriter.isActive(leaf.adt, node) || (!isSealed && literalValue(node) !== undefined)) return;
  const owner = isAccess(node) && leaf.adt.object ? skipParentheses(node.expression) : undefined;
  rewriter.edit(node, () => {
    const companion = companionAt(rewriter, leaf.adt, owner, node);
    const path = accessPath(rewriter.style, pathOf(member));
    // Most members keep their spelling, with whatever comments and line breaks are in it.
    const isSame =
      owner && companion === owner.getText() && ts.isPropertyAccessExpression(node) && path === `.${node.name.text}`;
    return (isSame ? node.getText() : companion + path) + (isSealed ? "" : ".value");
  });
}

export function rewriteMemberType(rewriter: Rewriter, { node, leaf, member }: SiteOf<"member-type">): void {
  if (rewriter.isActive(leaf.adt, node))
    rewriter.edit(node, () => grouped(node, rewriter.typeFor(leaf.adt, [member.case], false, node)));
}

export function rewriteObject(rewriter: Rewriter, { node, adt }: SiteOf<"object">): void {
  if (!rewriter.isActive(adt, node)) return;
  const { parent } = node;
  const companion = (): string => companionAt(rewriter, adt, node, node);
  const isStatic =
    adt.statics &&
    ts.isPropertyAccessExpression(parent) &&
    !rewriter.flow.candidates.memberAt(parent) &&
    symbolAt(rewriter.project.checker, parent)?.declarations?.some((one) => contains(adt.statics!, one));
  if (isStatic && ts.isPropertyAccessExpression(parent)) {
    return rewriter
      .editsOf(node)
      .change(node.getStart(), parent.end, () =>
        contains(adt.statics!, node) ? parent.name.text : `${companion()}.${staticKey(parent.name.text)}`,
      );
  }
  rewriter.edit(node, () => `${companion()}.raw`);

  // The type of `raw` leaves out the reverse mapping, which these two return as well.
  const isListed =
    ts.isCallExpression(parent) &&
    /^Object\.(values|entries)$/.test(dottedName(parent.expression)) &&
    !parent.typeArguments;
  if (isListed && adt.isNominal && adt.cases.some(({ value }) => typeof value === "number")) {
    rewriter
      .editsOf(node)
      .insert(parent.expression.end, () => `<string | ${rewriter.typeFor(adt, adt.cases, false, node)}>`);
  }
}

/** `values` is frozen, so code that may change or keep the list gets a copy. */
export function rewriteValues(rewriter: Rewriter, { node, object, leaf }: SiteOf<"values">): void {
  if (!rewriter.isSealed(leaf)) return rewriteObject(rewriter, { kind: "object", node: object, adt: leaf.adt });
  const { parent } = node;
  const isRead =
    ts.isForOfStatement(parent) ||
    ts.isSpreadElement(parent) ||
    (isAccess(parent) && !MUTATING.test(accessedKey(parent) ?? "sort") && !isWritten(parent));
  rewriter.edit(node, () => {
    const values = `${companionAt(rewriter, leaf.adt, object, object)}.values`;
    return isRead ? values : `${values}.slice()`;
  });
}

const MUTATING = /^(sort|reverse|push|pop|shift|unshift|splice|fill|copyWithin)$/;

/** A number fits the plain values as it did not fit the enum, which would make `reduce` pick another overload. */
export function rewriteSum(rewriter: Rewriter, { node, leaf }: SiteOf<"sum">): void {
  if (rewriter.isActive(leaf.adt, node) && !rewriter.isSealed(leaf) && !rewriter.isBridged(leaf.adt))
    rewriter.editsOf(node).insert(node.expression.end, () => "<number>");
}

/** A case is an object, and a type that maps every object would take it apart. */
export function rewriteDeepType(rewriter: Rewriter, { node, leaves }: SiteOf<"deep-type">): void {
  if (!leaves.some((leaf) => rewriter.isSealed(leaf))) return;
  const { type, typeParameters } = node;
  const name = typeParameters![0]!.name.text;
  const file = node.getSourceFile();
  const gap = file.text.slice(type.pos, type.getStart()).includes("\n") ? `\n${indentAt(file, type.getStart())}` : " ";
  rewriter
    .editsOf(node)
    .insert(type.getStart(), () => `${name} extends ${rewriter.support("Case", node, false)} ? ${name} :${gap}`);
}

export function rewriteLookup(rewriter: Rewriter, { node, adt, key, keyType }: SiteOf<"lookup">): void {
  if (!rewriter.isActive(adt, node)) return;
  const index = node.argumentExpression;
  rewriter.editsOf(node).change(node.getStart(), node.end, () => {
    const text = rewriter.textOf(index);
    const isSealed = key !== undefined && rewriter.isSealed(key);
    const hasOneName =
      adt.aliases.length === 0 &&
      adt.cases.every(({ value }) => typeof value === "number") &&
      !(keyType.flags & ts.TypeFlags.Never);
    // The name is a literal type, and the lookup was a `string`, which a variable would not widen to.
    const isInferred =
      ts.isVariableDeclaration(node.parent) &&
      !node.parent.type &&
      !(ts.getCombinedNodeFlags(node.parent) & ts.NodeFlags.Const);
    const isCompared = ts.isBinaryExpression(outermost(node).parent) || ts.isSwitchStatement(node.parent);
    // `L["1"]` finds a name, and the case for "1" has none.
    const misleads = Lie.text | (isCompared ? Lie.unknown : Lie.none);
    if (isSealed && hasOneName && !isInferred && !(rewriter.solution.liesOf(key) & misleads))
      return rewriter.read(index, text, key, keyType, "name");
    const value = isSealed ? rewriter.unwrap(index, text, key, keyType, "loose") : asArgument(index, text);
    const isMixed = adt.cases.some((one) => typeof one.value === "string") && key !== undefined;
    return `${companionAt(rewriter, adt, node.expression, node)}.nameOf(${isMixed ? cast(index, value, "number", true) : value})`;
  });
}

/** A variable that holds `raw` has the reverse mapping, which its type leaves out. */
export function rewriteIndirectLookup(rewriter: Rewriter, { node, adt }: SiteOf<"indirect-lookup">): void {
  if (rewriter.isActive(adt, node)) rewriter.edit(node, (inner) => cast(node, inner(), "Record<number, string>"));
}

function grouped(node: ts.Node, type: string): string {
  const { parent } = node;
  const isOperand =
    ts.isArrayTypeNode(parent) ||
    (ts.isIndexedAccessTypeNode(parent) && parent.objectType === node) ||
    ts.isIntersectionTypeNode(parent) ||
    ts.isTypeOperatorNode(parent);
  return isOperand && /^typeof | \| /.test(type) ? `(${type})` : type;
}

/** Whether a case can be a type in the companion's namespace. */
export function hasTypeName(one: AdtCase): boolean {
  return (
    one.path.every((key) => /^\p{Lu}[\p{ID_Continue}$]*$/u.test(key)) &&
    !(one.path.length === 1 && one.path[0] === "Value")
  );
}

export function mentionedSymbol(
  rewriter: Rewriter,
  node: ts.TypeNode,
): { name: ts.Node; symbol: ts.Symbol | undefined } | undefined {
  const name = ts.isTypeReferenceNode(node)
    ? node.typeName
    : ts.isImportTypeNode(node)
      ? node.qualifier
      : ts.isExpressionWithTypeArguments(node)
        ? node.expression
        : undefined;
  return name && { name, symbol: symbolAt(rewriter.project.checker, name) };
}

export function rewriteMention(rewriter: Rewriter, { node, leaf, cases }: SiteOf<"mention">): void {
  const { adt } = leaf;
  if (!rewriter.isActive(adt, node)) return;
  if (adt.kind === "variants") return rewriteVariantMention(rewriter, node, adt, cases, rewriter.isSealed(leaf));
  const isSealed = rewriter.isSealed(leaf);
  const value = (): string => `[${literal(rewriter.style, "value")}]`;
  if (!isSealed && leaf.slot.root.isWidened && !rewriter.isBridged(adt)) return rewriter.edit(node, () => "number");
  // A compiler that sees a file at a time knows its own enum as a `Number` or a `String`, and `X.Value` as an `Object`.
  if (
    !isSealed &&
    !rewriter.isBridged(adt) &&
    node.getSourceFile() === adt.file &&
    hasTypeMetadata(rewriter.project, node)
  )
    return rewriter.edit(node, () => cases.map((one) => literal(rewriter.style, one.value)).join(" | "));
  if (adt.impliedMentions.has(node)) {
    if (isSealed || node.kind !== ts.SyntaxKind.StringKeyword)
      rewriter.edit(node, () => rewriter.typeFor(adt, cases, isSealed, node));
    const { parent } = node;
    if (ts.isParenthesizedTypeNode(parent) && skipTypeParentheses(parent) === node)
      rewriter.edit(parent, () => rewriter.textOf(node));
    return;
  }

  const { name, symbol } = mentionedSymbol(rewriter, node)!;
  const isRespelled = rewriter.isRespelled(adt);
  if (symbol === adt.roots[0].typeSymbol) {
    if (isRespelled || !isSealed)
      rewriter.edit(
        node,
        (inner) => (isRespelled ? rewriter.rootName(adt, "type", node) : inner()) + (isSealed ? "" : ".Value"),
      );
  } else if (symbol && symbol.flags & ts.SymbolFlags.EnumMember) {
    const [one] = cases;
    rewriter.edit(node, () => {
      if (!hasTypeName(one!) || rewriter.isBridged(adt) || !ts.isQualifiedName(name))
        return grouped(node, rewriter.typeFor(adt, cases, isSealed, node));
      const owner = isRespelled
        ? rewriter.rootName(adt, "type", node)
        : node.getSourceFile().text.slice(node.getStart(), name.left.end);
      return `${owner}.${one!.path.join(".")}${isSealed ? "" : value()}`;
    });
  } else if (!isSealed && !rewriter.isBridged(adt)) rewriter.edit(node, (inner) => inner() + value());
}

/** An annotation that becomes metadata needs its companion or class to be there when the class around it is defined. */
export function loadForMetadata(rewriter: Rewriter, { node, leaf, cases }: SiteOf<"mention">): void {
  const { adt } = leaf;
  const file = node.getSourceFile();
  // Without the other file's types, the compiler looks for `X.Value` at run time.
  const isProbed = adt.existedAtRunTime && file !== adt.file && rewriter.project.optionsOf(file).isolatedModules;
  const isNamed = rewriter.isSealed(leaf) || (isProbed && !rewriter.isBridged(adt));
  if (!isNamed || !rewriter.isActive(adt, node) || !hasTypeMetadata(rewriter.project, node)) return;
  const symbol = mentionedSymbol(rewriter, node)?.symbol;
  const root = adt.roots.find((one) => one.typeSymbol === symbol);
  rewriter.edit(node, (inner) => {
    if (adt.kind === "variants" && !root) rewriter.className(adt, cases[0]!, "value", node);
    else rewriter.rootName(adt, "value", node, root);
    rewriter.current.noteMetadata(node);
    return inner();
  });
}

function rewriteVariantMention(
  rewriter: Rewriter,
  node: ts.TypeNode,
  adt: Adt,
  cases: AdtCase[],
  isSealed: boolean,
): void {
  const { name, symbol } = mentionedSymbol(rewriter, node)!;
  const root = adt.roots.find((one) => one.typeSymbol === symbol);
  if (rewriter.isBridged(adt)) {
    if (isSealed)
      rewriter.edit(node, () =>
        root ? rewriter.rootName(adt, "type", node, root) : rewriter.className(adt, cases[0]!, "type", node),
      );
    return;
  }
  const edits = rewriter.editsOf(node);
  if (root && (rewriter.isRespelled(adt, root) || !isSealed)) {
    edits.change(
      node.getStart(),
      name.end,
      (inner) =>
        (rewriter.isRespelled(adt, root) ? rewriter.rootName(adt, "type", node, root) : inner()) +
        (isSealed ? "" : ".Value"),
    );
  } else if (!isSealed) rewriter.edit(node, (inner) => `${rewriter.support("Data", node)}<${inner()}>`);
}
