import { ts } from "../../model/compiler.ts";
import type { Value } from "../graph/shape.ts";
import { TypeContext } from "../types/context.ts";
import { Narrowing } from "../types/narrowing.ts";
import { Escapes } from "./escape.ts";
import { giveUpOn } from "./faults.ts";
import { exposeKeyed } from "./generic-members.ts";
import { Layouts } from "./layouts.ts";
import { relate } from "./relate.ts";

/** What the rules need beyond types. */
export abstract class RuleContext extends TypeContext {
  readonly escapes: Escapes = new Escapes(this);
  readonly layouts: Layouts = new Layouts(this);
  readonly narrowing: Narrowing = new Narrowing(this.checker);

  relate(source: Value, target: Value, node: ts.Node): void {
    relate(this, source, target, node);
  }

  exposeKeyed(owner: Value, key: ts.Type, node: ts.Node): boolean {
    return exposeKeyed(this, owner, key, node);
  }

  protected giveUpOn(place: ts.Node | undefined, error: unknown): void {
    giveUpOn(this, place, error);
  }
}
