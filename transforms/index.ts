import type { SourceForm } from "../src/discover/source-form.ts";
import { constants } from "./constants.ts";
import { enums } from "./enums.ts";
import { literals } from "./literals.ts";
import { variants } from "./variants.ts";

export const sourceForms: readonly SourceForm[] = [enums, constants, literals, variants];
