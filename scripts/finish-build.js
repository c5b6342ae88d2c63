// What tsc leaves to do: the runtime ships as source, and the command has to be executable.
import fs from "node:fs";

fs.rmSync("dist/src/runtime", { recursive: true, force: true });
fs.cpSync("src/runtime", "dist/src/runtime", { recursive: true });
fs.chmodSync("dist/src/cli/bin.js", 0o755);
