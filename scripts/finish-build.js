// What tsc leaves to do: the runtime ships as source, and the command has to be executable.
import fs from "node:fs";

fs.rmSync("dist/src/runtime", { recursive: true, force: true });
fs.cpSync("src/runtime", "dist/src/runtime", { recursive: true });
// As a dependency, TypeScript 7 would take the place of the user's `typescript` and `tsc`. So the package carries the
// client of its API, and depends on the binaries alone, which declare no command.
for (const name of ["package.json", "LICENSE", "NOTICE.txt", "dist", "enums", "lib", "vendor"]) {
  const [from, to] = [`node_modules/typescript/${name}`, `dist/native-compiler/${name}`];
  if (fs.existsSync(from)) fs.cpSync(from, to, { recursive: true, filter: (file) => !/\.(map|d\.ts)$/.test(file) });
}
fs.chmodSync("dist/src/cli/bin.js", 0o755);
