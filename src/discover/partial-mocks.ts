import { ts } from "../model/compiler.ts";
import { isDefined } from "../model/maps.ts";
import {
  accessedKey,
  contains,
  dottedName,
  findAll,
  isAccess,
  isFunctionExpression,
  keyOf,
  literalValue,
  returnedBy,
  skipAssertions,
} from "../model/syntax.ts";

/** A mock whose factory spreads the real module for all that it does not replace. */
export interface PartialMock {
  /** The exports that it replaces or reads. */
  names: string[];
  factory: ts.ArrowFunction | ts.FunctionExpression;
  made: ts.ObjectLiteralExpression;
  /** What gives the real module to a variable. */
  loaded: ts.Expression | undefined;
}

export function partialMockOf({
  expression: callee,
  arguments: [specifier, factory],
}: ts.CallExpression): PartialMock | undefined {
  if (!/^(jest|vi)\.(mock|doMock)$/.test(dottedName(callee))) return undefined;
  const [made, other] = factory && isFunctionExpression(factory) ? returnedBy(factory).map(skipAssertions) : [];
  if (!specifier || !factory || !isFunctionExpression(factory) || !made || other || !ts.isObjectLiteralExpression(made))
    return undefined;
  const loader = factory.parameters[0]?.name.getText();
  const loads = findAll(factory, ts.isCallExpression).filter((call) => {
    const name = dottedName(call.expression);
    return name === loader || /^(require|(jest|vi)\.\w*(Actual|Mock))$/.test(name);
  });
  const [load, second] = loads;
  if (
    !load ||
    second ||
    (load.arguments[0] &&
      (literalValue(load.arguments[0]) !== literalValue(specifier) || !load.expression.getText().endsWith("Actual")))
  )
    return undefined;
  const holder = ts.findAncestor(load, (one) => (one === factory ? "quit" : ts.isVariableDeclaration(one)));
  const local = holder && ts.isVariableDeclaration(holder) ? keyOf(holder.name) : undefined;
  const isActual = ({ expression }: ts.SpreadAssignment): boolean =>
    contains(expression, load) || skipAssertions(expression).getText() === local;
  const spreads = made.properties.filter(ts.isSpreadAssignment);
  const reads = findAll(factory, ts.isIdentifier).filter(
    (use) => use.text === local && use.parent !== holder && !spreads.some((one) => contains(one, use)),
  );
  const names = [
    ...made.properties.filter((one) => !ts.isSpreadAssignment(one)).map(({ name }) => keyOf(name)),
    ...reads.map(({ parent }) => (isAccess(parent) ? accessedKey(parent) : undefined)),
  ];
  if (spreads.length !== 1 || !spreads.every(isActual) || !names.every(isDefined)) return undefined;
  return { names, factory, made, loaded: holder && ts.isVariableDeclaration(holder) ? holder.initializer : undefined };
}
