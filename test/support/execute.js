// Compiles and runs a test project with a compiler of its own, not with one that sealify uses.
import { createRequire } from "node:module";
import path from "node:path";
import { format } from "node:util";
import vm from "node:vm";

const ts = createRequire(import.meta.url)("typescript-6");
const libraries = new Map();
/** Most test projects have the same support modules, which need one check for each set of options. */
const checkedSupport = new Set();

const isSupport = (file) => file.text.startsWith("// sealify support");

export function compile(dir) {
  const config = ts.getParsedCommandLineOfConfigFile(path.join(dir, "tsconfig.json"), {}, ts.sys);
  const host = ts.createCompilerHost(config.options);
  const parse = host.getSourceFile;
  host.getSourceFile = (file, ...rest) => {
    if (!file.includes("/node_modules/")) return parse(file, ...rest);
    if (!libraries.has(file)) libraries.set(file, parse(file, ...rest));
    return libraries.get(file);
  };
  const program = ts.createProgram(config.fileNames, config.options, host);
  const own = program.getSourceFiles().filter(({ fileName }) => !fileName.includes("/node_modules/"));
  const diagnostics = own.flatMap((file) => {
    const key = isSupport(file) && JSON.stringify({ ...config.options, configFilePath: file.text });
    if (checkedSupport.has(key)) return [];
    const found = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    if (key && found.length === 0) checkedSupport.add(key);
    return found;
  });
  const errors = diagnostics.map(({ file, start, code, messageText }) => {
    const { line } = file.getLineAndCharacterOfPosition(start);
    return `${path.relative(dir, file.fileName)}:${line + 1} TS${code} ${ts.flattenDiagnosticMessageText(messageText, " ").slice(0, 300)}\n  ${file.text.split("\n")[line].trim()}`;
  });
  return { program, errors };
}

const converted = new Map();

function toCommonJs(program, file) {
  const source = program.getSourceFile(file);
  const key = `${JSON.stringify(program.getCompilerOptions(), ["target", "useDefineForClassFields"])}${source.text}`;
  if (converted.has(key)) return converted.get(key);
  let code = "";
  program.emit(source, (name, text) => void (/\.[cm]?jsx?$/.test(name) && (code = text.replace(/^#!.*/, ""))));
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  if (program.getCompilerOptions().module !== ts.ModuleKind.CommonJS)
    code = ts.transpileModule(code, { compilerOptions, fileName: "module.js" }).outputText;
  if (isSupport(source)) converted.set(key, code);
  return code;
}

/** What the program prints, and its type errors. Imports are elided and const enums inlined, as `tsc` does it. */
export async function execute(dir, entry = "src/main.ts") {
  const { program, errors } = compile(dir);
  const output = [];
  const console = { log: (...values) => void output.push(format(...values)) };
  const modules = new Map();
  const external = createRequire(path.join(dir, "package.json"));

  function load(file) {
    if (modules.has(file)) return modules.get(file);
    const exports = {};
    modules.set(file, exports);
    const outputText = toCommonJs(program, file);
    const require = (specifier) => {
      const found = ts.resolveModuleName(specifier, file, program.getCompilerOptions(), ts.sys).resolvedModule;
      return found && !found.isExternalLibraryImport ? load(found.resolvedFileName) : external(specifier);
    };
    vm.compileFunction(outputText, ["exports", "require", "console"], { filename: file })(exports, require, console);
    return exports;
  }
  try {
    await load(path.join(dir, entry)).done;
    await new Promise((resolve) => setImmediate(resolve));
  } catch (error) {
    output.push(`uncaught ${error}`);
  }
  return { output, errors, program };
}

/** The annotated slots that hold class instances: `f.x` is a parameter, `f()` a result, `Type.x` a property. */
export function sealedSlots(program) {
  const checker = program.getTypeChecker();
  const isInstance = (type) => {
    const present = type.getNonNullableType();
    if (checker.isArrayType(present)) return isInstance(checker.getTypeArguments(present)[0]);
    if (present.isUnion()) return present.types.every(isInstance);
    return (present.isIntersection() ? present.types : [present]).some(
      (part) => part.symbol?.flags & ts.SymbolFlags.Class,
    );
  };
  const names = [];
  function visit(node, scope) {
    const inner =
      node.name && ts.isIdentifier(node.name) && ts.isDeclaration(node) ? [...scope, node.name.text] : scope;
    const isSlot = node.type && (ts.isFunctionLike(node) || ts.isVariableLike(node));
    if (isSlot && isInstance(checker.getTypeFromTypeNode(node.type)))
      names.push(inner.join(".") + (ts.isFunctionLike(node) ? "()" : ""));
    ts.forEachChild(node, (child) => visit(child, inner));
  }
  for (const file of program.getSourceFiles())
    if (!file.isDeclarationFile && !file.text.startsWith("// sealify")) visit(file, []);
  return names;
}
