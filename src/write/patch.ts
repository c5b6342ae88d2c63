import { structuredPatch } from "diff";
import { relative } from "../load/paths.ts";
import type { Change } from "./change.ts";

/** As git quotes a path that holds a quote, a backslash or a control character. */
function gitPath(path: string): string {
  if (!/["\\\p{Cc}]/u.test(path)) return path;
  return `"${path.replace(/["\\]/g, "\\$&").replace(/\p{Cc}/gu, (symbol) => [...Buffer.from(symbol)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join(""))}"`;
}

/** A patch that `git apply` accepts in `base`. It works on bytes, so it holds for any encoding and line end. */
export function renderPatch(changes: readonly Change[], base: string): Buffer {
  const asText = (bytes: Uint8Array | undefined): string => Buffer.from(bytes ?? []).toString("latin1");
  const parts = changes.flatMap(({ path, before, after }) => {
    const [from, to] = ["a", "b"].map((side) => gitPath(`${side}/${relative(base, path)}`));
    const end = path.includes(" ") ? "\t" : "";
    const mode = !before ? ["new file mode 100644"] : !after ? ["deleted file mode 100644"] : [];
    const header = [
      `diff --git ${from} ${to}`,
      ...mode,
      `--- ${before ? from + end : "/dev/null"}`,
      `+++ ${after ? to + end : "/dev/null"}`,
    ];
    const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
    const { hunks } = structuredPatch("", "", asText(before), asText(after), "", "", { context: 3 });
    const body = hunks.flatMap((hunk) => [
      `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
      ...hunk.lines,
    ]);
    return [Buffer.from(`${header.join("\n")}\n`), Buffer.from(`${body.join("\n")}\n`, "latin1")];
  });
  return Buffer.concat(parts);
}
