import type { ScriptBinding } from "../../model/adt.ts";
import { ts } from "../../model/compiler.ts";
import { groupBy } from "../../model/maps.ts";
import { capitalize, uniqueName } from "../../model/names.ts";
import { Edits } from "../../text/edits.ts";
import type { Rewriter } from "../rewriter.ts";

/** The new text of the files that are not analysed: their import of each enumeration gives the old object, as it did. */
export function redirectScripts({ project, decisions }: Rewriter): Map<string, string> {
  const bindings = [...decisions.adts].filter((adt) => !decisions.bridges.has(adt)).flatMap((adt) => adt.scriptImports);
  const texts = new Map<string, string>();
  for (const [fileName, own] of groupBy(bindings, ({ node }) => node.getSourceFile().fileName)) {
    const text = project.programs.read(fileName)!;
    const edits = new Edits(text, text.includes("\r\n") ? "\r\n" : "\n");
    for (const binding of own) redirectBinding(edits, binding);
    texts.set(fileName, edits.renderAll());
  }
  return texts;
}

function redirectBinding(edits: Edits, { node, isValue, isType }: ScriptBinding): void {
  if (ts.isBindingElement(node))
    return edits.edit(node, () => `${(node.propertyName ?? node.name).getText()}: { raw: ${node.name.getText()} }`);
  const local = node.name!.text;
  const alias = uniqueName(`Sealed${capitalize(local)}`, (name) => edits.text.includes(name));
  edits.edit(node.name!, () => (ts.isImportSpecifier(node) && !node.propertyName ? `${local} as ${alias}` : alias));
  const script = node.getSourceFile();
  // The declarations go below the run of imports that this one is in.
  const own = ts.findAncestor(node, ts.isImportDeclaration)!;
  const following = script.statements.slice(script.statements.indexOf(own));
  const end = following.findIndex((one) => !ts.isImportDeclaration(one));
  const last = following.at(end < 0 ? -1 : end - 1)!;
  const isBlank = /\.(md|mark)\w*$/.test(script.fileName);
  const anchor = isBlank ? own : last;
  const semicolon = edits.text[own.end - 1] === ";" ? ";" : "";
  const lines = [
    ...(isValue ? [`${isBlank ? "export " : ""}const ${local} = ${alias}.raw`] : []),
    ...(isType ? [`type ${local} = ${alias}.Value`] : []),
  ];
  const indent = /[ \t]*$/.exec(edits.text.slice(0, own.getStart()))![0];
  const position = anchor.getText().replace(/\s+;$/, "").length + anchor.getStart();
  edits.insert(position, () => lines.map((line) => `\n${indent}${line}${semicolon}`).join(""));
}
