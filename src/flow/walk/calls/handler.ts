import { ts } from "../../../model/compiler.ts";
import type { Shape, Value } from "../../graph/shape.ts";
import type { WalkContext } from "../context.ts";

export type Invocation = ts.CallExpression | ts.NewExpression;

export type Handler = (
  flow: WalkContext,
  node: Invocation,
  args: readonly ts.Expression[],
  expected: Value | undefined,
) => Shape | undefined;
