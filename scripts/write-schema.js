// Writes the config's JSON Schema from the definition that sealify checks it with.
import fs from "node:fs";
import { z } from "zod";
import { Config } from "../dist/src/load/config.js";

fs.writeFileSync("sealify.schema.json", `${JSON.stringify(z.toJSONSchema(Config, { target: "draft-7" }), null, 2)}\n`);
