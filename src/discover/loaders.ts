import picomatch from "picomatch";
import { absolute } from "../load/paths.ts";
import type { Project } from "../load/project.ts";
import { importAt } from "../load/scripts.ts";
import { ts } from "../model/compiler.ts";
import { dottedName, findAll } from "../model/syntax.ts";
import { type Exposure, exportsOf, moduleAt } from "./exports.ts";
import { exportNamed, filesImportedBy } from "./importers.ts";
import { partialMockOf } from "./partial-mocks.ts";

const LOADERS = ["require", "requireActual", "requireMock", "importActual", "importMock", "mock", "doMock"];

const RESETS = ["resetModules", "isolateModules", "isolateModulesAsync"];

/** `require` in a TypeScript file, a test runner's mock, and an `import()` of a path with a variable in it. */
export function untypedImports(project: Project): Exposure[] {
  const named = callsNamed(project, LOADERS).filter((call) =>
    /^(require|(jest|vi)\.\w+|module\.require)$/.test(dottedName(call.expression)),
  );
  const mocks = new Map(named.map((call) => [call, partialMockOf(call)?.names]));
  const isSpreadByMock = (call: ts.Node): boolean =>
    mocks.get(ts.findAncestor(call.parent, (one) => mocks.has(one as ts.CallExpression)) as ts.CallExpression) !==
    undefined;
  const globs = callsNamed(project, ["glob", "context"]).filter((call) =>
    /^(import\.meta\.glob|require\.context)$/.test(call.expression.getText()),
  );
  return [...named.filter((call) => !isSpreadByMock(call)), ...globs, ...project.index.computedImports].flatMap(
    (place) =>
      (globs.includes(place) ? filesMatchedBy(project, place) : filesLoadedBy(project, place))
        .map((file) => moduleAt(project, file))
        .flatMap(
          (module) => (module && mocks.get(place)?.map((name) => exportNamed(project, module, name))) ?? [module],
        )
        .flatMap((symbol) => exportsOf(project, symbol))
        .map((symbol): Exposure => ({ symbol, id: "unseen-importer", place, mock: isMock(place) ? place : undefined })),
  );
}

function isMock({ expression }: ts.CallExpression): boolean {
  return /^(jest|vi)\.(mock|doMock)$/.test(dottedName(expression));
}

function callsNamed({ index }: Project, names: readonly string[]): ts.CallExpression[] {
  return names
    .flatMap((name) => index.identifiersNamed(name))
    .map((name) => (ts.isPropertyAccessExpression(name.parent) ? name.parent : name))
    .flatMap((callee) =>
      ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? [callee.parent] : [],
    );
}

/** After a reset an `import()` loads each module anew, and a case of one copy is no case of the other. */
export function reloadedModules(project: Project): Exposure[] {
  const resets = callsNamed(project, RESETS).map((call) => call.getSourceFile());
  // A reset in a file with no test of its own is a setup for all.
  const isTest = (file: ts.SourceFile): boolean => ["test", "it"].some((name) => project.index.namesIn(file).has(name));
  const files = resets.every(isTest) ? resets : project.files.filter((file) => isTest(file) || resets.includes(file));
  return [...new Set(files)]
    .flatMap((file) => project.index.specifiersIn(file).filter(({ parent }) => ts.isCallExpression(parent)))
    .flatMap((place) =>
      exportsOf(project, project.checker.getSymbolAtLocation(place)).map((symbol): Exposure => ({
        symbol,
        id: "unseen-importer",
        place,
      })),
    );
}

/** `import.meta.glob("./pages/*.ts")` and `require.context("./pages")` may load anything below their fixed start. */
function filesMatchedBy(project: Project, call: ts.CallExpression): string[] {
  const from = call.getSourceFile().fileName;
  const top = project.repository.packageOf(from)?.folder ?? project.repository.root;
  const patterns = (call.arguments[0] ? findAll(call.arguments[0], ts.isStringLiteralLike) : []).map(({ text }) =>
    text.startsWith("/") ? top + text : absolute(from, "..", text),
  );
  const isMatch = patterns.length > 0 ? picomatch(patterns.flatMap((one) => [one, `${one}/**`])) : () => false;
  return project.files.map(({ fileName }) => fileName).filter((file) => file !== from && isMatch(file));
}

/** Code that nothing can follow is named, so that its owner can look. */
export function warnOfUnseenLoads(project: Project): void {
  const loads = [
    ...project.index.computedImports,
    ...callsNamed(project, ["require"]).filter(({ expression }) => ts.isIdentifier(expression)),
  ];
  const isComputed = ({ arguments: [path] }: ts.CallExpression): boolean =>
    path !== undefined && !ts.isStringLiteralLike(path) && !(ts.isTemplateExpression(path) && path.head.text !== "");
  const evals = callsNamed(project, ["eval"]).filter(({ expression }) => ts.isIdentifier(expression));
  for (const call of [...loads.filter(isComputed), ...evals]) {
    project.repository.warnings.add(
      `${project.placeOf(call)} runs code that sealify cannot find. If that uses a candidate, list it under \`exclude\` in the config.`,
    );
  }
}

function filesLoadedBy(project: Project, call: ts.CallExpression): string[] {
  const [specifier] = call.arguments;
  const from = call.getSourceFile().fileName;
  if (specifier && ts.isStringLiteralLike(specifier))
    return filesImportedBy(project, importAt(call) ?? { specifier: specifier.text, names: undefined, node: call });
  if (!specifier || !ts.isTemplateExpression(specifier) || !specifier.head.text.startsWith(".")) return [];
  // The placeholder keeps a slash at the end of the head.
  const start = absolute(from, "..", `${specifier.head.text}_`).slice(0, -1);
  const depth = specifier.templateSpans
    .map(({ literal }) => literal.text)
    .join("")
    .split("/").length;
  return project.files
    .map(({ fileName }) => fileName)
    .filter((file) => file !== from && file.startsWith(start) && file.slice(start.length).split("/").length <= depth);
}
