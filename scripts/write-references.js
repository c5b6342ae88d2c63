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

A candidate is \`mostly-wire\` if it has no annotated slots, or a run over the whole project could seal under a quarter of
them. It has \`many-conversions\` past 24, plus 6 for each sealed slot.

${table(KEPT)}

## Why a slot stays wire

\`sealify scan\` names the use that made it so.

${table(WIRE)}
`,
};

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const [file, text] of Object.entries(references)) fs.writeFileSync(file, text);
