// The compiler and standard library that ts-morph ships. The engine walks compiler nodes, so it needs no wrappers.
export { getLibFiles, getLibFolderPath, ts } from "@ts-morph/common";
