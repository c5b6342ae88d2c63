// The compiler and standard library that ts-morph ships. The engine walks compiler nodes, with no wrapper for each.
export { getLibFiles, getLibFolderPath } from "@ts-morph/common";
export { ts } from "ts-morph";
