import type { Project } from "../../load/project.ts";
import type { Adt } from "../../model/adt.ts";
import type { Answers } from "../../model/answers.ts";
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import { Vouched } from "../answers/vouched.ts";
import { Agenda } from "../graph/agenda.ts";
import { Budget } from "../graph/budget.ts";
import type { Cause } from "../graph/causes.ts";
import { Graph } from "../graph/graph.ts";
import type { Shape, Value } from "../graph/shape.ts";
import { Sites } from "../graph/sites.ts";
import { Facts } from "../libraries/facts.ts";
import { sharingHooks } from "../libraries/replies/interceptors.ts";
import { Candidates } from "./candidates.ts";
import { Generics } from "./generics.ts";
import { Hidden } from "./hidden.ts";
import type { Reach } from "./reach.ts";

/** There is one for each expression, so it holds no closure. Its type is asked for only when it is needed. */
class NodeValue implements Value {
  readonly shape: Shape;
  private readonly flow: TypeContext;
  private readonly node: ts.Node;
  private known: ts.Type | undefined;

  constructor(flow: TypeContext, node: ts.Node, shape: Shape) {
    this.flow = flow;
    this.node = node;
    this.shape = shape;
  }

  get type(): ts.Type {
    return (this.known ??= this.flow.typeAt(this.node));
  }
}

/** State that a module keeps for the length of one analysis. */
export function perRun<T>(make: (flow: TypeContext) => T): (flow: TypeContext) => T {
  const states = new WeakMap<TypeContext, T>();
  return (flow) => cached(states, flow, () => make(flow));
}

/**
 * What reading types needs. A type can depend on an expression, as in `typeof x`, and can oblige values to agree, as a
 * constraint does. Those questions are abstract here, and the layers above answer them.
 */
export abstract class TypeContext {
  readonly project: Project;
  readonly checker: ts.TypeChecker;
  readonly candidates: Candidates;
  readonly facts: Facts;
  readonly vouched: Vouched;
  readonly graph: Graph = new Graph();
  readonly sites: Sites = new Sites();
  readonly agenda: Agenda = new Agenda((place, error) => this.giveUpOn(place, error));
  readonly generics: Generics = new Generics(this);
  readonly hidden: Hidden;
  readonly budgets: Record<"relating" | "watching" | "layouts", Budget>;
  /** The shapes of annotations and declarations, and the values of expressions. */
  readonly shapes = new Map<ts.Node, Shape>();
  readonly values = new Map<ts.Node, Value>();
  /** The type, or for a call the signature, that is at hand. The checker would work it out again each time. */
  readonly knownTypes = new Map<ts.Node, ts.Type | ts.Signature>();
  abstract readonly escapes: { escape(value: Value, cause: Cause, reach?: Reach): void };

  constructor(project: Project, adts: readonly Adt[], answers: Answers) {
    this.project = project;
    this.checker = project.checker;
    this.facts = new Facts(project, sharingHooks, answers.carriers);
    this.vouched = new Vouched(project, answers);
    this.candidates = new Candidates(project, adts);
    const size = project.characters;
    this.hidden = new Hidden((work) => this.agenda.later(work), new Budget(size * 4));
    this.budgets = { relating: new Budget(size), watching: new Budget(size), layouts: new Budget(size / 8) };
  }

  valueAt(node: ts.Node, shape: Shape): Value {
    return new NodeValue(this, node, shape);
  }

  typeAt(node: ts.Node): ts.Type {
    const known = this.knownTypes.get(node);
    if (!known) return this.checker.getTypeAtLocation(node);
    return "getReturnType" in known ? known.getReturnType() : known;
  }

  abstract evaluate(node: ts.Expression, expected?: Value): Value;
  abstract shapeOfDeclaration(node: ts.Node): Shape;
  abstract resultShape(node: ts.SignatureDeclaration): Shape;
  abstract relate(source: Value, target: Value, node: ts.Node): void;
  abstract exposeKeyed(owner: Value, key: ts.Type, node: ts.Node): boolean;
  protected abstract giveUpOn(place: ts.Node | undefined, error: unknown): void;
}
