// Follows an untyped value through the project's own code by its syntax. It proves nothing: it only finds what speaks
// against an answer.
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import {
  accessedKey,
  bodyOf,
  contains,
  dottedName,
  isAccess,
  isAssignment,
  isEquality,
  isFunctionExpression,
  isWritten,
  keyOf,
  skipAssertions,
} from "../../model/syntax.ts";
import { hasFlag, isPrimitive, isUntyped, lineageOf, presentMembers, symbolAt } from "../../model/types.ts";
import { packageOf } from "../libraries/facts.ts";
import { changesArgument, mayBeAsked } from "../libraries/plain-data.ts";
import { standardName } from "../libraries/standard-names.ts";

/** `looks` is at fields by their names, and `inspects` at whatever fields there are. `compares` is by identity. */
export type Effect = "looks" | "inspects" | "compares" | "changes" | "keeps";

/** How an expression holds the value. */
interface Hold {
  /** The keys of the containers around it, the outermost last. One that is not known is undefined. */
  keys: readonly (string | undefined)[];
  /** It is only a named field of the value, and so most likely a primitive. */
  isField: boolean;
}

const WHOLE: Hold = { keys: [], isField: false };
const MOST_STEPS = 600;
const MOST_CONTAINERS = 4;

const STORES = /^(push|unshift|splice|set|add)$/;
const CHANGES = /^(push|unshift|splice|set|add|pop|shift|sort|reverse|fill|copyWithin|delete|clear)$/;
const FINDS = /^(includes|indexOf|lastIndexOf|has|get|delete)$/;
const VISITS = /^(forEach|map|flatMap|filter|find|findLast|findIndex|some|every)$/;
const GIVES_ONE = /^(get|at|find|findLast|pop|shift)$/;
const GIVES_SOME = /^(filter|slice|concat|values|sort|toSorted|reverse|toReversed)$/;
const WRITES_FIELDS = /^(Object\.(assign|definePropert\w+)|Reflect\.(set|defineProperty|deleteProperty))$/;
const LOOKS_DEEP = /^(console\.\w+|structuredClone)$|(^|\.)postMessage$/;
const CHANGES_OBJECT = /^(Object|Reflect)\.(freeze|seal|preventExtensions|setPrototypeOf)$/;

/** What a function does with a parameter, up to where it keeps or returns it. */
export function effectsOnParameter(project: Project, parameter: ts.ParameterDeclaration): ReadonlySet<Effect> {
  const trail = new Trail(project, false);
  const index = parameter.parent.parameters.indexOf(parameter);
  const others = overridesOf(project, parameter.parent).flatMap(({ parameters }) => parameters[index] ?? []);
  for (const { name, dotDotDotToken } of [parameter, ...others])
    trail.bind(name, dotDotDotToken ? inside(WHOLE) : WHOLE);
  return trail.finish();
}

function overridesOf({ checker, index }: Project, method: ts.Node): ts.MethodDeclaration[] {
  if (!ts.isMethodDeclaration(method) || !ts.isClassLike(method.parent)) return [];
  const isBelow = ({ parent }: ts.Node): boolean =>
    ts.isClassDeclaration(parent) &&
    lineageOf(checker.getTypeAtLocation(parent)).some(({ symbol }) => symbol?.valueDeclaration === method.parent);
  const namesakes = index.identifiersNamed(keyOf(method.name) ?? "").map(({ parent }) => parent);
  return namesakes.filter(ts.isMethodDeclaration).filter(isBelow);
}

/** What becomes of the value at a place for as long as it has no type, wherever it is kept. */
export function effectsWhileUntyped(project: Project, node: ts.Node): ReadonlySet<Effect> {
  const trail = new Trail(project, true);
  if (ts.isExpression(node)) trail.step(node, WHOLE);
  else trail.lose(WHOLE);
  return trail.finish();
}

/** A type that says nothing of what is inside. */
export function isOpen(type: ts.Type): boolean {
  const entry = type.getNonNullableType().getStringIndexType() ?? type.getNonNullableType().getNumberIndexType();
  return isUntyped(type) || hasFlag(type, ts.TypeFlags.NonPrimitive) || (entry !== undefined && isUntyped(entry));
}

function inside({ keys, isField }: Hold, key?: string): Hold {
  return { keys: [...keys, key], isField };
}

function entryOf({ keys, isField }: Hold): Hold {
  return { keys: keys.slice(0, -1), isField };
}

class Trail {
  private readonly project: Project;
  private readonly goesOn: boolean;
  private readonly effects = new Set<Effect>();
  private readonly queue: [ts.Node, Hold][] = [];
  private readonly seen = new Map<ts.Node, Set<string>>();
  /** Where the result goes of each function that the trail has entered. */
  private readonly returns = new Map<ts.Node, (hold: Hold) => void>();

  constructor(project: Project, goesOn: boolean) {
    this.project = project;
    this.goesOn = goesOn;
  }

  finish(): ReadonlySet<Effect> {
    for (const [node, hold] of this.queue) {
      const type = this.project.checker.getTypeAtLocation(node);
      const isTyped = this.goesOn && hold.keys.length === 0 && !isOpen(type);
      if (!isTyped && (isUntyped(type) || !presentMembers(type).every(isPrimitive))) this.step(node, hold);
    }
    return this.effects;
  }

  private follow(node: ts.Node, hold: Hold): void {
    const [holds, id] = [cached(this.seen, node, () => new Set<string>()), JSON.stringify(hold)];
    if (holds.has(id)) return;
    if (hold.keys.length > MOST_CONTAINERS || this.queue.length >= MOST_STEPS) return this.lose(hold);
    holds.add(id);
    this.queue.push([node, hold]);
  }

  private note(effect: Effect, { isField }: Hold): void {
    if (!isField || effect === "changes") this.effects.add(effect);
  }

  /** The value goes, still untyped, where the trail cannot follow. Whoever gets it there may look at anything. */
  lose(hold: Hold): void {
    if (this.goesOn) this.note("inspects", hold);
  }

  step(node: ts.Node, hold: Hold): void {
    const { parent } = node;
    const isItself = hold.keys.length === 0;
    if (isAccess(parent) && parent.expression === node) this.access(parent, hold);
    else if (ts.isCallOrNewExpression(parent)) {
      if (parent.expression !== node) this.pass(parent, parent.arguments?.indexOf(node as ts.Expression) ?? -1, hold);
    } else if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent)) {
      if (parent.initializer === node) this.bind(parent.name, hold);
    } else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
      for (const { name } of parent.initializer.declarations) this.bind(name, entryOf(hold));
    else if (isAssignment(parent)) {
      if (parent.right === node) this.store(parent.left, hold);
    } else if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) this.leave(parent, hold);
    else if (ts.isThrowStatement(parent)) {
      this.note("keeps", hold);
      this.lose(hold);
    } else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      this.follow(parent.parent, inside(hold, keyOf(parent.name)));
    else if (ts.isArrayLiteralExpression(parent)) this.follow(parent, inside(hold));
    else if (ts.isSpreadAssignment(parent)) this.follow(parent.parent, isItself ? inside(hold) : hold);
    else if (ts.isSpreadElement(parent)) this.follow(parent, entryOf(hold));
    else if (ts.isTemplateSpan(parent) || ts.isTypeOfExpression(parent)) this.note("looks", hold);
    else if (isEquality(parent)) {
      this.note("looks", hold);
      const other = this.project.checker.getTypeAtLocation(parent.left === node ? parent.right : parent.left);
      if (isItself && (isUntyped(other) || !presentMembers(other).every(isPrimitive))) this.note("compares", hold);
    } else if (ts.isExpression(parent) && !(ts.isConditionalExpression(parent) && parent.condition === node))
      this.follow(parent, hold);
  }

  bind(name: ts.Node, hold: Hold): void {
    if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)) {
      for (const element of (name.elements as readonly ts.Node[]).filter(ts.isBindingElement)) {
        const key = ts.isObjectBindingPattern(name) ? keyOf(element.propertyName ?? element.name) : undefined;
        const part = element.dotDotDotToken ? inside(entryOf(hold)) : this.partOf(hold, key);
        if (part) this.bind(element.name, part);
      }
      return;
    }
    const symbol = symbolAt(this.project.checker, name);
    for (const use of symbol ? this.usesOf(symbol) : [])
      if (use !== name) this.follow(isAccess(use.parent) && use.parent.expression !== use ? use.parent : use, hold);
  }

  /** A local's name may be a common one, so only its own function is searched. */
  private usesOf(symbol: ts.Symbol): readonly ts.Identifier[] {
    const { checker, index } = this.project;
    const isVariable = (symbol.flags & ts.SymbolFlags.Variable) !== 0;
    const scope = isVariable ? ts.findAncestor(symbol.valueDeclaration, ts.isFunctionLike) : undefined;
    return scope
      ? index.identifiersIn(scope, symbol.name).filter((use) => symbolAt(checker, use) === symbol)
      : index.referencesTo(symbol);
  }

  private partOf(hold: Hold, key: string | undefined): Hold | undefined {
    if (hold.keys.length > 0) return key === undefined || (hold.keys.at(-1) ?? key) === key ? entryOf(hold) : undefined;
    this.note("looks", hold);
    return { keys: [], isField: hold.isField || (key !== undefined && !/^\d+$/.test(key)) };
  }

  private access(node: ts.AccessExpression, hold: Hold): void {
    const key = accessedKey(node);
    if (ts.isCallExpression(node.parent) && node.parent.expression === node)
      return this.callMethod(node.parent, key ?? "", hold);
    const isItself = hold.keys.length === 0;
    const isIndex =
      ts.isElementAccessExpression(node) &&
      hasFlag(this.project.checker.getTypeAtLocation(node.argumentExpression), ts.TypeFlags.NumberLike);
    if (isItself && key === undefined && !isIndex) this.note("inspects", hold);
    if (isItself && isWritten(node)) this.note("changes", hold);
    const part = this.partOf(hold, key);
    if (part) this.follow(node, part);
  }

  private callMethod(call: ts.CallExpression, name: string, hold: Hold): void {
    if (hold.keys.length === 0) this.note(CHANGES.test(name) ? "changes" : "looks", hold);
    const [callback] = call.arguments;
    if (VISITS.test(name) && callback && isFunctionExpression(callback)) {
      this.returns.set(callback, (result) => /map$/i.test(name) && this.follow(call, inside(result)));
      if (callback.parameters[0]) this.bind(callback.parameters[0].name, entryOf(hold));
    }
    if (GIVES_ONE.test(name)) this.follow(call, entryOf(hold));
    else if (GIVES_SOME.test(name)) this.follow(call, inside(entryOf(hold)));
  }

  private pass(call: ts.CallExpression | ts.NewExpression, index: number, hold: Hold): void {
    const { project } = this;
    const type = project.checker.getTypeAtLocation(call.expression).getNonNullableType();
    const [signature] = ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures();
    const declaration = signature?.declaration;
    if (index < 0) return;
    // Projects also declare these for themselves.
    if (LOOKS_DEEP.test(dottedName(call.expression))) this.note("inspects", hold);
    if (declaration && project.isOwn(declaration)) return this.enter(call, declaration, index, hold);
    const name = standardName(declaration);
    const callee = skipAssertions(call.expression);
    const method = isAccess(callee) && name.startsWith(".") ? name.slice(1) : "";
    const isItself = hold.keys.length === 0;
    if (STORES.test(method)) return this.store((callee as ts.AccessExpression).expression, inside(hold));
    this.note("looks", hold);
    if (name === "") this.lose(hold);
    if (isItself && (FINDS.test(method) || name === "Object.is")) this.note("compares", hold);
    else if (index === 0 && isItself && (WRITES_FIELDS.test(name) || CHANGES_OBJECT.test(name))) {
      this.note("changes", hold);
      if (WRITES_FIELDS.test(name)) this.note("inspects", hold);
    } else if (/^Object\.(values|entries)$/.test(name)) {
      if (isItself) this.note("inspects", hold);
      this.follow(call, name === "Object.values" ? inside(entryOf(hold)) : inside(inside(entryOf(hold))));
    } else if (declaration && name === "") {
      const owner = packageOf(declaration);
      if (owner !== "standard" && !mayBeAsked(owner, "carriers")) this.note("inspects", hold);
      const member = isAccess(callee) ? (accessedKey(callee) ?? "") : dottedName(callee);
      if (index === 0 && isItself && changesArgument(owner, member)) this.note("changes", hold);
    }
  }

  private enter(call: ts.Node, callee: ts.Node, index: number, hold: Hold): void {
    const parameters = bodyOf(callee) && ts.isFunctionLike(callee) ? callee.parameters : [];
    const parameter = parameters[index] ?? parameters.find(({ dotDotDotToken }) => dotDotDotToken);
    if (!parameter) {
      this.lose(hold);
      return this.note("looks", hold);
    }
    if (ts.isParameterPropertyDeclaration(parameter, callee)) this.note("keeps", hold);
    this.returns.set(callee, (result) => this.follow(call, result));
    this.bind(parameter.name, parameter.dotDotDotToken ? inside(hold) : hold);
  }

  private store(place: ts.Expression, hold: Hold): void {
    const target = skipAssertions(place);
    const declaration = symbolAt(this.project.checker, target)?.valueDeclaration;
    if (isAccess(target) && !(this.goesOn && declaration && this.project.isOwn(declaration)))
      return this.store(target.expression, inside(hold, accessedKey(target)));
    const owner = declaration && ts.findAncestor(declaration, ts.isFunctionLike);
    const isLocal = owner && !ts.isParameter(declaration) && contains(owner, target) && this.isEntered(owner, target);
    if (!isLocal && !(declaration && ts.isParameter(declaration) && hold.keys.length === 0)) this.note("keeps", hold);
    if (!declaration || !this.project.isOwn(declaration)) this.lose(hold);
    else if (isLocal || this.goesOn) this.bind(target, hold);
  }

  /** Whether a place runs as part of a function, and not in a closure that outlives it. */
  private isEntered(owner: ts.Node, place: ts.Node): boolean {
    return (
      ts.findAncestor(place, (one) => one === owner || (ts.isFunctionLike(one) && !this.returns.has(one))) === owner
    );
  }

  private leave(exit: ts.Node, hold: Hold): void {
    const owner = ts.findAncestor(exit, ts.isFunctionLike);
    const known = owner && this.returns.get(owner);
    if (known) return known(hold);
    this.note("keeps", hold);
    const name = owner && this.goesOn ? ts.getNameOfDeclaration(owner) : undefined;
    const symbol = name && symbolAt(this.project.checker, name);
    for (const use of symbol ? this.usesOf(symbol) : []) {
      const callee = isAccess(use.parent) && use.parent.expression !== use ? use.parent : use;
      if (ts.isCallExpression(callee.parent) && callee.parent.expression === callee) this.follow(callee.parent, hold);
    }
  }
}
