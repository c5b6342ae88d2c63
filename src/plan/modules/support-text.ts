// The runtime's source in a project's own style.
import fs from "node:fs";
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import { walk } from "../../model/syntax.ts";
import { Edits } from "../../text/edits.ts";
import { type Style, literal } from "../../text/style.ts";

/** The build copies the runtime's sources beside its output, so this holds for both. */
const RUNTIME = new URL("../../runtime/", import.meta.url);

/** Each package of a workspace, and each attempt of a run, asks for the same. */
const texts = new Map<string, string>();

/** `specifier` leads to the first module, and `directives` go below the line that marks the file. */
export function supportText(name: string, style: Style, specifier: string, directives: readonly string[]): string {
  return cached(texts, JSON.stringify([name, style, specifier, directives]), () => {
    const text = fs.readFileSync(new URL(name, RUNTIME), "utf8").replaceAll("\r\n", "\n");
    const edits = new Edits(text, "\n");
    for (const directive of directives) edits.insert(text.indexOf("\n"), () => `\n${directive}`);
    walk(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true), (node) => {
      if (ts.isStringLiteral(node))
        edits.edit(node, () => literal(style, ts.isImportDeclaration(node.parent) ? specifier : node.text));
      const endsLine =
        text[node.end - 1] === ";" &&
        text[node.end] === "\n" &&
        !/^\s*[([`<]/.test(text.slice(node.end, node.end + 40));
      if (endsLine && !style.semicolon) edits.change(node.end - 1, node.end, () => "");
    });
    return edits
      .renderAll()
      .replace(/^(  )+/gm, (indent) => style.indent.repeat(indent.length / 2))
      .replaceAll("\n", style.eol);
  });
}
