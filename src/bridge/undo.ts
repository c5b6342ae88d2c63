import type { Project } from "../load/project.ts";
import { ts } from "../model/compiler.ts";
import { isIdentifierName } from "../model/names.ts";
import {
  accessedKey,
  findAll,
  isAccess,
  isBinary,
  isConstAssertion,
  isEquality,
  isMemberName,
  isNullishTypeNode,
  outermost,
  skipParentheses,
} from "../model/syntax.ts";
import { presentMembers, symbolAt } from "../model/types.ts";
import type { Edits } from "../text/edits.ts";
import { asOperand, cast } from "../text/precedence.ts";
import type { Bridge, BridgedCase } from "./format.ts";

type Step = (edits: Edits) => void;

/** Takes back, in memory, what a per-directory run wrote into one file for one bridge. */
export class Undo {
  readonly steps: Step[] = [];
  /** The old names that the file needs again. */
  readonly names = new Set<string>();
  /** A use of the generated API that has no old spelling. */
  obstacle: ts.Node | undefined;
  readonly imports: ts.ImportDeclaration[];
  private readonly project: Project;
  private readonly bridge: Bridge;
  private readonly file: ts.SourceFile;

  constructor(project: Project, bridge: Bridge, file: ts.SourceFile, reads: readonly ts.PropertyAccessExpression[]) {
    this.project = project;
    this.bridge = bridge;
    this.file = file;
    this.imports = file.statements
      .filter(ts.isImportDeclaration)
      .filter((one) => project.moduleOf(one.moduleSpecifier) === bridge.file);
    this.obstacle = project.index
      .specifiersIn(file)
      .find((one) => project.moduleOf(one) === bridge.file && !ts.isImportDeclaration(one.parent));
    for (const read of reads) this.undoRead(read);
    for (const { importClause } of this.imports) {
      const bindings = importClause?.namedBindings;
      if (!bindings || !ts.isNamedImports(bindings)) this.obstacle = importClause;
      else for (const element of bindings.elements) this.undoUses(element);
    }
  }

  get isEmpty(): boolean {
    return this.imports.length === 0 && this.steps.length === 0 && !this.obstacle;
  }

  private replace(node: ts.Node, text: (edits: Edits) => string): void {
    this.steps.push((edits) => edits.edit(node, () => text(edits)));
  }

  /** Replaces a conversion with what it converts, and tidies what the conversion needed around it. */
  private unwrap(node: ts.Node, inner: ts.Expression): void {
    const { parent } = node;
    const isLoose =
      ts.isParenthesizedExpression(inner) &&
      isAccess(node) &&
      !ts.isBinaryExpression(parent) &&
      !isAccess(parent) &&
      !ts.isPrefixUnaryExpression(parent) &&
      !ts.isTypeOfExpression(parent);
    const isTight =
      ts.isCallExpression(node) &&
      (isAccess(parent) ||
        (ts.isBinaryExpression(parent) && parent.operatorToken.kind < ts.SyntaxKind.FirstAssignment) ||
        ts.isAsExpression(parent));
    this.replace(node, (edits) =>
      isTight ? asOperand(inner, edits.textOf(inner)) : edits.textOf(isLoose ? inner.expression : inner),
    );

    if (ts.isPropertyAssignment(parent) && ts.isIdentifier(inner) && parent.name.getText() === inner.text)
      this.replace(parent, () => inner.text);
    if (
      isBinary(parent, ts.SyntaxKind.AmpersandAmpersandToken) &&
      parent.left.getText() === inner.getText() &&
      ts.isParenthesizedExpression(parent.parent)
    )
      this.replace(parent.parent, () => inner.getText());
    if (
      ts.isConditionalExpression(parent) &&
      parent.condition === node &&
      parent.whenTrue.getText() === inner.getText()
    ) {
      this.replace(
        parent,
        (edits) => `${inner.getText()} || ${asOperand(parent.whenFalse, edits.textOf(parent.whenFalse))}`,
      );
    }
    const adapter = ts.findAncestor(node, (one) => ts.isArrowFunction(one) || (ts.isStatement(one) && "quit"));
    if (adapter && ts.isArrowFunction(adapter) && ts.isCallExpression(adapter.parent)) this.undoAdapter(adapter);
  }

  private undoAdapter(adapter: ts.ArrowFunction): void {
    const [callee] = findAll(adapter.body, ts.isCallExpression).filter((call) => ts.isIdentifier(call.expression));
    const signature = callee && this.project.checker.getResolvedSignature(callee);
    const names = adapter.parameters.map((parameter) => parameter.getText());
    const isSame =
      signature?.parameters.map(({ name }) => name).join() === names.join() && !adapter.modifiers && !adapter.type;
    if (!callee || !isSame) return;
    const name = callee.expression.getText();
    this.steps.push((edits) =>
      edits.edit(adapter, (inner) =>
        inner() === `(${names.join(", ")}) => ${name}(${names.join(", ")})` ? name : inner(),
      ),
    );
  }

  /** `x.value` and `x.name` of a case, and `x.with(...)` of a variant. */
  private undoRead(read: ts.PropertyAccessExpression): void {
    const { parent } = outermost(read);
    const { object } = this.bridge.header;
    const isCompared =
      ts.isSwitchStatement(parent) ||
      ts.isCaseClause(parent) ||
      (isEquality(parent) && [parent.left, parent.right].every((side) => side.getText().endsWith(".name")));
    const [changes] = ts.isCallExpression(parent) ? parent.arguments : [];
    if (read.name.text === "with" && changes && ts.isObjectLiteralExpression(changes)) {
      const gap = this.file.text.slice(
        changes.properties.pos,
        changes.properties[0]?.getStart() ?? changes.properties.pos,
      );
      const rest = (edits: Edits): string =>
        changes.properties.length > 0 ? `,${edits.render(changes.getStart() + 1, changes.end)}` : " }";
      this.replace(parent, (edits) =>
        asLiteral(parent, `{${gap.includes("/") ? " " : gap || " "}...${edits.textOf(read.expression)}${rest(edits)}`),
      );
    } else if (read.name.text === "value" || (read.name.text === "name" && isCompared))
      this.unwrap(read, read.expression);
    else if (read.name.text === "name" && object && this.bridge.header.form === "enums")
      this.replace(read, (edits) => `${this.need(object)}[${edits.textOf(read.expression)}]`);
    else this.obstacle = read;
  }

  private need(name: string): string {
    this.names.add(name);
    return name;
  }

  private oldType(): string {
    const { type, typeImport } = this.bridge.header;
    if (typeImport) this.need(typeImport);
    return type;
  }

  private undoUses(element: ts.ImportSpecifier): void {
    const { checker } = this.project;
    const local = checker.getSymbolAtLocation(element.name);
    const isUse = (use: ts.Identifier): boolean =>
      use.parent !== element &&
      !isMemberName(use) &&
      (checker.getSymbolAtLocation(use) === local || symbolAt(checker, use) === symbolAt(checker, element.name));
    for (const use of this.project.index.identifiersIn(this.file, element.name.text).filter(isUse)) {
      const isDone =
        this.bridge.header.form === "variants"
          ? this.undoVariant(use, (element.propertyName ?? element.name).text)
          : this.undoType(use) || this.undoValue(use);
      if (!isDone) this.obstacle = use;
    }
  }

  private undoVariant(use: ts.Identifier, name: string): boolean {
    const { parent } = use;
    const [fields] = ts.isNewExpression(parent) ? (parent.arguments ?? []) : [];
    const origin = this.project.program.getSourceFile(this.bridge.origin);
    if (ts.isTypeReferenceNode(parent) && origin && this.project.index.namesIn(origin).has(name))
      this.replace(use, () => this.need(name));
    else if (fields && ts.isObjectLiteralExpression(fields))
      this.replace(parent, (edits) => this.literalFor(parent as ts.NewExpression, fields, edits));
    else return false;
    return true;
  }

  /** With no context, only an `as const` kept the tag from widening, and the class made that needless. */
  private literalFor(made: ts.NewExpression, fields: ts.ObjectLiteralExpression, edits: Edits): string {
    const { checker } = this.project;
    const keepsTag = fields.properties.some(
      (field) =>
        ts.isSpreadAssignment(field) || (ts.isPropertyAssignment(field) && isConstAssertion(field.initializer)),
    );
    const isAlone =
      ts.isVariableDeclaration(made.parent) || ts.isReturnStatement(made.parent) || ts.isArrowFunction(made.parent);
    const text = asLiteral(made, edits.textOf(fields));
    return keepsTag || !isAlone || checker.getContextualType(made) ? text : `${text} as const`;
  }

  /** The longest run of keys after the companion that leads to a case. */
  private caseAfter(use: ts.Identifier): { node: ts.Node; found: BridgedCase } | undefined {
    const keys: string[] = [];
    for (let node: ts.Node = use; ; node = node.parent) {
      const { parent } = node;
      const key =
        isAccess(parent) && parent.expression === node
          ? accessedKey(parent)
          : ts.isQualifiedName(parent)
            ? parent.right.text
            : undefined;
      if (key === undefined) return undefined;
      keys.push(key);
      const found = this.bridge.cases.find(
        ({ path }) => path.length === keys.length && path.every((one, index) => one === keys[index]),
      );
      if (found) return { node: parent, found };
    }
  }

  private oldMember({ name, spelling }: BridgedCase): string {
    const { object, constants } = this.bridge.header;
    if (object) return this.need(object) + (isIdentifierName(name) ? `.${name}` : `[${JSON.stringify(name)}]`);
    return constants && Object.hasOwn(constants, name) ? this.need(constants[name]!) : (spelling ?? "");
  }

  private undoType(use: ts.Identifier): boolean {
    const reference = ts.findAncestor(use, (node) =>
      ts.isTypeNode(node) ? true : ts.isIdentifier(node) || ts.isQualifiedName(node) ? false : "quit",
    );
    if (!reference) return false;
    const rest = reference
      .getText()
      .replace(/^typeof /, "")
      .slice(use.text.length);
    const member = this.caseAfter(use);
    const { form, object, constants } = this.bridge.header;
    if (ts.isTypeReferenceNode(reference) && (rest === "" || rest === ".Value"))
      this.replace(reference, () => this.oldType());
    else if (ts.isTypeQueryNode(reference) && rest === ".raw" && object)
      this.replace(reference, () => `typeof ${this.need(object)}`);
    else if (ts.isTypeQueryNode(reference) && member) {
      this.replace(
        reference,
        () =>
          ((object && (form !== "enums" || !isIdentifierName(member.found.name))) || constants ? "typeof " : "") +
          this.oldMember(member.found),
      );
    } else return false;
    return true;
  }

  private undoValue(use: ts.Identifier): boolean {
    const member = this.caseAfter(use);
    if (member) {
      this.replace(member.node, () => this.oldMember(member.found));
      // An enum's member widens by itself, so the cast that stood in for that goes too.
      const value = isAccess(member.node.parent) ? member.node.parent : member.node;
      const widening = value.parent;
      const isWidening =
        ts.isAsExpression(widening) &&
        widening.type.getText().replace(/\.Value$/, "") === use.text &&
        !ts.isVariableDeclaration(widening.parent);
      if (isWidening && this.bridge.header.form === "enums") this.replace(widening, () => this.oldMember(member.found));
      return true;
    }
    const { parent } = use;
    const { object } = this.bridge.header;
    const key = ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
    const call = parent.parent;
    const argument =
      ts.isCallExpression(call) && call.expression === parent && call.arguments.length === 1
        ? call.arguments[0]
        : undefined;
    if (key === "raw" && object) this.replace(parent, () => this.need(object));
    else if (key === "nameOf" && argument && object)
      this.replace(call, (edits) => `${this.need(object)}[${edits.textOf(argument)}]`);
    else if (key === "toWire" && argument) this.unwrap(call, argument);
    else if (key === "from" && argument) this.undoFrom(call as ts.CallExpression, argument);
    else return false;
    return true;
  }

  /** `from` stands for a cast, unless the old type took the argument as it was. */
  private undoFrom(call: ts.CallExpression, argument: ts.Expression): void {
    const { checker } = this.project;
    const values = new Set<unknown>(this.bridge.cases.map(({ value }) => value));
    const isEnum = this.bridge.header.form === "enums";
    const isInferred = checker.getContextualType(call) === undefined;
    const fits = (type: ts.Type): boolean => {
      if (isInferred && type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Number) && this.bridge.header.type !== "string")
        return false;
      if (type.flags & ts.TypeFlags.Any || this.bridge.header.type === "string") return true;
      if (isEnum && type.flags & (ts.TypeFlags.Number | ts.TypeFlags.EnumLike)) return true;
      return ((type.isStringLiteral() && !isEnum) || type.isNumberLiteral()) && values.has(type.value);
    };
    const hasCast = ts.isAsExpression(call.parent) && !isNullishTypeNode(call.parent.type);
    if (hasCast || presentMembers(checker.getTypeAtLocation(argument)).every(fits)) return this.unwrap(call, argument);
    const isLoose = ts.isBinaryExpression(skipParentheses(argument)) || ts.isConditionalExpression(argument);
    this.replace(call, (edits) =>
      cast(call, isLoose ? `(${edits.textOf(argument)})` : edits.textOf(argument), this.oldType()),
    );
  }
}

function asLiteral(node: ts.Node, text: string): string {
  return ts.isArrowFunction(node.parent) ? `(${text})` : text;
}
