// Writes the files that are derived from the source: the config's JSON Schema and the page of reasons.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { Config } from "../dist/src/load/config.js";
import { KEPT, WIRE } from "../dist/src/model/reasons.js";

const table = (reasons) =>
  [
    "| Id | Why | Remedy |",
    "| --- | --- | --- |",
    ...Object.entries(reasons).map(
      ([id, { message, remedy }]) => `| \`${id}\` | ${message[0].toUpperCase()}${message.slice(1)}. | ${remedy} |`,
    ),
  ].join("\n");

export const references = {
  "sealify.schema.json": `${JSON.stringify(z.toJSONSchema(Config, { target: "draft-7" }), null, 2)}\n`,
  "docs/reasons.md": `# Reasons

The ids are stable. \`node scripts/write-references.js\` writes this page from the source.

## Why a candidate is kept

\`sealify why Name\` shows the reasons of one candidate. A *slot* is a variable, parameter, result, property or
element, and a *wire* slot keeps its plain value. [What is worth sealing](source-forms.md#what-is-worth-sealing) gives the
figures behind the first two reasons.

${table(KEPT)}

## Why a slot stays wire

\`sealify scan\` names the use that made it so.

${table(WIRE)}
`,
};

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const [file, text] of Object.entries(references)) fs.writeFileSync(file, text);
