// What a project's ESLint or Oxlint asks of new code. Its config is read as text, and never run.
import path from "node:path";
import { cached } from "../model/maps.ts";
import { isInside, readText } from "./paths.ts";
import type { Repository } from "./repository.ts";

const CONFIG = /\/(eslint\.config\.[cm]?[jt]s|\.eslintrc(\.\w+)?|\.oxlintrc\.jsonc?|oxlint\.config\.ts)$/;
const RECOMMENDED =
  /configs(\.|\[["'])(recommended|strict)\w*|@typescript-eslint\/(recommended|strict)|(flat|next|@nx|-next)\/typescript/;

export interface Lints {
  forbidsNamespaces: boolean;
  restrictsNames: boolean;
  /** `restrict-template-expressions` and `restrict-plus-operands` take no object for text. */
  wantsPrimitivesInText: boolean;
}

const configs = new WeakMap<Repository, [folder: string, text: string][]>();

export function lintsOf(repository: Repository, file: string): Lints {
  const all = cached(configs, repository, () =>
    [...repository.files]
      .filter((one) => CONFIG.test(one))
      .map((one): [string, string] => [path.posix.dirname(one), readText(one) ?? ""]),
  );
  const text = all.flatMap(([folder, content]) => (isInside(folder, file) ? content : [])).join("\n");
  const isOn = (rule: string, byPreset: boolean): boolean => {
    const setting = new RegExp(`typescript(?:-eslint)?/${rule}["']?\\s*:\\s*(\\[[^\\]]*|["']?\\w+)`).exec(text)?.[1];
    return setting === undefined ? byPreset : !/off|^\[?\s*0|allowDeclarations["']?\s*:\s*true/.test(setting);
  };
  const isRecommended = /typescript/.test(text) && RECOMMENDED.test(text);
  const isTypeAware = (isRecommended && /TypeChecked|type-check/.test(text)) || /typeAware["']?\s*:\s*true/.test(text);
  return {
    forbidsNamespaces: isOn("no-namespace", isRecommended),
    restrictsNames: isOn("naming-convention", false),
    wantsPrimitivesInText: isOn("restrict-template-expressions", isTypeAware),
  };
}
