import type { Adt } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import type { Shape, Value } from "../graph/shape.ts";
import { RuleContext } from "../rules/context.ts";
import { evaluate } from "./expressions.ts";
import { resultShape, shapeOfDeclaration } from "./statements/declarations.ts";
import { visitStatement } from "./statements/statements.ts";

/** One walk over the project, for all candidates together. Forms of syntax reach each other through it. */
export class WalkContext extends RuleContext {
  /** What the context expects a function expression to return. */
  readonly expectedResults = new Map<ts.Node, Value>();
  /** Members that the initialiser of an enum's member needs. */
  readonly constantUses: { adt: Adt; node: ts.Node }[] = [];
  private readonly bodies: ts.Node[] = [];

  evaluate(node: ts.Expression, expected?: Value): Value {
    return evaluate(this, node, expected);
  }

  shapeOfDeclaration(node: ts.Node): Shape {
    return shapeOfDeclaration(this, node);
  }

  resultShape(node: ts.SignatureDeclaration): Shape {
    return resultShape(this, node);
  }

  /** A body is walked once the statement around it is understood. */
  defer(body: ts.Node): void {
    this.bodies.push(body);
  }

  walkDeferred(): void {
    for (const body of this.bodies) this.agenda.at(body, () => visitStatement(this, body));
    this.bodies.length = 0;
  }
}
