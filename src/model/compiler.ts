// The compiler and standard library that ts-morph ships. The engine walks compiler nodes, so it needs no wrappers.
// `#compiler` has the types of `@ts-morph/common`, and at run time is `compiler-loader.ts`.
export { getLibFiles, getLibFolderPath, ts } from "#compiler";
