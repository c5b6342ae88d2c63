// `--methods`: a function that only switches on an ADT of its own file becomes a method.
import { declaredSymbol } from "../../discover/scopes.ts";
import { type Leaf, Lie, absenceOf } from "../../flow/graph/graph.ts";
import { leavesOf } from "../../flow/graph/layout.ts";
import { type Adt, type Group, groupsOf, sameCases } from "../../model/adt.ts";
import { commentsAround, startWithComments } from "../../model/comments.ts";
import { ts } from "../../model/compiler.ts";
import { append, isDefined } from "../../model/maps.ts";
import {
  contains,
  findAll,
  hasModifier,
  isAsync,
  isGenerator,
  isSpelledOut,
  isWritten,
  skipAssertions,
} from "../../model/syntax.ts";
import { asOperand } from "../../text/precedence.ts";
import { subjectOf } from "../rewrite/group-tests.ts";
import type { Rewriter } from "../rewriter.ts";
import { signatureOf, splitAmongVariants } from "./variant-methods.ts";

export interface Movable {
  owner: ts.FunctionDeclaration & { name: ts.Identifier };
  choice: ts.SwitchStatement;
  leaf: Leaf;
  level: Group;
  /** The uses of the first parameter. */
  selves: ts.Identifier[];
}

const TAKEN = /^(name|value|ordinal|with|toJSON|toString|valueOf|constructor|then)$/;

/** Returns the switches that went with their functions. `skipped` have gone already. */
export function moveMethods(rewriter: Rewriter, skipped: ReadonlySet<ts.Node>): Set<ts.Node> {
  const moved = new Set<ts.Node>();
  const files = new Set([...rewriter.decisions.adts].map(({ file }) => file));
  for (const owner of [...files].flatMap((file) => file.statements.filter(ts.isFunctionDeclaration))) {
    const movable = recognise(rewriter, owner);
    if (!movable || skipped.has(movable.choice)) continue;
    const calls = callsOf(rewriter, movable);
    const obstacle = typeof calls === "string" ? calls : (obstacleTo(rewriter, movable) ?? place(rewriter, movable));
    rewriter.decisions.methods.set(owner, obstacle);
    if (obstacle || typeof calls === "string") continue;
    moved.add(movable.choice);
    const edits = rewriter.editsOf(owner);
    edits.removeLines(startWithComments(owner), owner.end);
    for (const self of movable.selves)
      edits.changeInnermost(self.getStart(), self.end, () =>
        ts.isShorthandPropertyAssignment(self.parent) ? `${self.text}: this` : "this",
      );
    for (const call of calls) rewriteCall(rewriter, call, movable.owner.name.text);
  }
  return moved;
}

function recognise(rewriter: Rewriter, owner: ts.FunctionDeclaration): Movable | undefined {
  const [choice, other] = owner.body?.statements ?? [];
  const [first] = owner.parameters;
  if (!choice || other || !first || !ts.isSwitchStatement(choice) || !isNamed(owner)) return undefined;
  const subject = subjectOf(rewriter, choice.expression);
  if (!subject || subject.node.getText() !== first.name.getText() || subject.leaf.adt.file !== owner.parent)
    return undefined;
  const { adt } = subject.leaf;
  const cases = rewriter.flow.candidates.casesIn(adt, rewriter.project.checker.getTypeAtLocation(first)) ?? [];
  const { tree } = adt.roots[0];
  const level = [tree, ...groupsOf(tree)].find((group) => sameCases(group.cases, cases));
  const { index } = rewriter.project;
  const selves = index
    .referencesTo(declaredSymbol(rewriter.project, subject.node as ts.Identifier))
    .filter((use) => use !== first.name);
  return level && { owner, choice, leaf: subject.leaf, level, selves };
}

function isNamed(owner: ts.FunctionDeclaration): owner is Movable["owner"] {
  return owner.name !== undefined && !hasModifier(owner, ts.SyntaxKind.DefaultKeyword);
}

function callsOf(rewriter: Rewriter, { owner, leaf }: Movable): ts.CallExpression[] | string {
  const { project, flow, decisions } = rewriter;
  const symbol = declaredSymbol(project, owner.name);
  if (flow.exposed.has(symbol)) return "it is published, or code that cannot be analysed imports it";
  const uses = project.index
    .referencesTo(symbol)
    .filter((use) => use !== owner.name && !ts.isImportSpecifier(use.parent));
  const calls = uses.map((use) =>
    ts.isCallExpression(use.parent) && use.parent.expression === use ? use.parent : undefined,
  );
  if (!calls.every(isDefined)) return "it is passed as a value, or exported again";
  if (
    ![owner, ...calls].every(
      (node) => decisions.canEdit(leaf.adt, node) && !decisions.plainFiles.has(node.getSourceFile().fileName),
    )
  )
    return "a file that uses it cannot be edited";
  const isPresent = ({ arguments: [given] }: ts.CallExpression): boolean => {
    const value = given && flow.values.get(given);
    return value !== undefined && !absenceOf(value.type) && !(value.type.flags & ts.TypeFlags.Never);
  };
  const [first] = owner.parameters;
  const mayLack =
    rewriter.solution.liesOf(leaf) !== Lie.none ||
    absenceOf(project.checker.getTypeAtLocation(first!)) ||
    first!.initializer;
  return mayLack || !calls.every(isPresent) ? "it may get a missing or unknown value" : calls;
}

function obstacleTo(rewriter: Rewriter, { owner, leaf: { adt }, selves }: Movable): string | undefined {
  const name = owner.name.text;
  const isTaken =
    TAKEN.test(name) ||
    rewriter.fields.get(adt)?.some((field) => field.name === name) ||
    adt.cases.some(({ variant }) => variant?.type.getProperty(name));
  if (isTaken) return `its cases have a ${name} already`;
  if (adt.kind === "variants" && mayHaveUnlistedKeys(rewriter, adt))
    return `a spread or outside data may bring its variants a key named ${name}`;
  const isElsewhere =
    rewriter.ownModuleOf(adt) !== undefined || adt.cases.some(({ node }) => node.getSourceFile() !== adt.file);
  if (isElsewhere || adt.roots.length > 1)
    return "the classes of its ADT are in another file, or shared with another union";
  const isOwnThis = (node: ts.Node): boolean =>
    ts.findAncestor(node, (one) => (ts.isFunctionLike(one) && !ts.isArrowFunction(one)) || ts.isClassLike(one)) ===
    owner;
  const isPlain =
    !findAll(owner, ts.isTemplateLiteral).some((one) => one.getText().includes("\n")) &&
    !owner.typeParameters &&
    !isAsync(owner) &&
    !isGenerator(owner) &&
    !(owner.type && ts.isTypePredicateNode(owner.type)) &&
    declaredSymbol(rewriter.project, owner.name).declarations?.length === 1 &&
    rewriter.project.index.identifiersIn(owner, "arguments").length === 0 &&
    selves.every(
      (self) => isOwnThis(self) && !isWritten(self) && contains(owner.body!, self) && !ts.isPartOfTypeNode(self.parent),
    );
  return isPlain ? undefined : "it is generic, asynchronous or overloaded, or `this` cannot stand for its parameter";
}

/** An own key hides a method, and a type does not list all the keys that an object has. */
function mayHaveUnlistedKeys(rewriter: Rewriter, adt: Adt): boolean {
  const isOurs = (leaf: Leaf | undefined): boolean => leaf?.adt === adt && rewriter.isSealed(leaf);
  const isOpen = (source: ts.Expression): boolean =>
    !isSpelledOut(skipAssertions(source)) && !isOurs(rewriter.flow.values.get(source)?.shape.leaf);
  return rewriter.flow.sites.all.some((site) =>
    site.kind === "construct"
      ? isOurs(site.leaf) && site.node.properties.some((one) => ts.isSpreadAssignment(one) && isOpen(one.expression))
      : site.kind === "inbound" && leavesOf(site.layout).some(isOurs),
  );
}

/** Gives the method to its classes, or says why not. */
function place(rewriter: Rewriter, movable: Movable): string | undefined {
  const { owner, leaf, level } = movable;
  if (leaf.adt.kind === "variants") return splitAmongVariants(rewriter, movable);
  append(rewriter.methods, level, () => {
    const head = signatureOf(rewriter, movable, rewriter.typeFor(leaf.adt, level.cases, true, owner));
    return [...commentsAround(owner).leading, `${head} ${rewriter.textOf(owner.body!)}`].join("\n");
  });
  return undefined;
}

function rewriteCall(rewriter: Rewriter, call: ts.CallExpression, name: string): void {
  const [self, next] = call.arguments;
  const edits = rewriter.editsOf(call);
  const { text } = call.getSourceFile();
  edits.changeInnermost(call.getStart(), call.end, () => {
    const written = rewriter.textOf(self!);
    const isConstruction = ts.isObjectLiteralExpression(self!) && !written.startsWith("{");
    const comments = text.slice(call.expression.end, self!.getStart()).match(/\/\*[^]*?\*\/|\/\/.*\n/g) ?? [];
    const gap = text.slice(self!.end, next?.getStart() ?? call.end - 1).replace(/^\s*,? */, "");
    const rest = next ? edits.render(next.getStart(), call.end) : ")";
    return `${isConstruction ? written : asOperand(self!, written)}.${name}(${comments.join("")}${next || gap.trim() ? gap : ""}${rest}`;
  });
}
