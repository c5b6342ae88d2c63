// The compiler and standard library that ts-morph ships. The engine walks compiler nodes, so it needs no wrappers.
// `#compiler` has the types of `ts-morph`, and at run time is `compiler-loader.ts`.
import { Project } from "#compiler";

export { ts } from "#compiler";

let libraries: { readFile(file: string): string | undefined; fileExists(file: string): boolean } | undefined;

export function readLibrary(file: string): string | undefined {
  libraries ??= new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  return libraries.fileExists(file) ? libraries.readFile(file) : undefined;
}
