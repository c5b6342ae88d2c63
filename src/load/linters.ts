// What a project's ESLint or Oxlint asks of new code. Its config is read as text, and never run.
import path from "node:path";
import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { cached } from "../model/maps.ts";
import { isInside, readText } from "./paths.ts";
import type { Repository } from "./repository.ts";

const CONFIG = /\/(eslint\.config\.[cm]?[jt]s|\.eslintrc(\.\w+)?|\.oxlintrc\.jsonc?|oxlint\.config\.ts)$/;
const RECOMMENDED =
  /configs(\.|\[["'])(recommended|strict)\w*|@typescript-eslint\/(recommended|strict)|(flat|next|@nx|-next)\/typescript/;

/** Presets and rules about style, which code that was not written for them is sure to break. */
const STYLE =
  /stylistic|airbnb|\bstandard\b|sonarjs|unicorn|antfu|\bxo\b|jsdoc|prefer-arrow|configs\.(strict|all)|eslint\/(strict|all)/i;
const STYLE_RULES = [
  "naming-convention",
  "member-ordering",
  "explicit-member-accessibility",
  "no-use-before-define",
  "curly",
  "no-restricted-syntax",
];
/** The rules that object to a directive for a whole file, by the plugin that brings them. */
const ABOUT_DIRECTIVES: [RegExp, string[]][] = [
  [/unicorn/, ["unicorn/no-abusive-eslint-disable"]],
  [
    /@eslint-community\/(eslint-plugin-)?eslint-comments/,
    ["@eslint-community/eslint-comments/disable-enable-pair", "@eslint-community/eslint-comments/no-unlimited-disable"],
  ],
  [/plugin:eslint-comments/, ["eslint-comments/disable-enable-pair", "eslint-comments/no-unlimited-disable"]],
];

export interface Lints {
  /** The rules that object to a namespace, to a second declaration of a name, and to a second export of one. */
  namespace: string[];
  redeclaration: string[];
  reexport: string[];
  /** The directives that a support module needs at its top. */
  header: string[];
  /** `restrict-template-expressions` and `restrict-plus-operands` take no object for text. */
  wantsPrimitivesInText: boolean;
}

const configs = new WeakMap<Repository, [folder: string, text: string][]>();

export function lintsOf(repository: Repository, file: string): Lints {
  const all = cached(configs, repository, () =>
    [...repository.files]
      .filter((one) => CONFIG.test(one) || one.endsWith("/package.json"))
      .map((one): [string, string] => [path.posix.dirname(one), configIn(one)]),
  );
  const text = all.flatMap(([folder, content]) => (isInside(folder, file) ? content : [])).join("\n");
  const isOn = (rule: string, byPreset: boolean): boolean => {
    const setting = new RegExp(`(?<![\\w-])${rule}["']?\\s*:\\s*(\\[[^\\]]*|["']?\\w+)`).exec(text)?.[1];
    return setting === undefined ? byPreset : !/off|^\[?\s*0|allowDeclarations["']?\s*:\s*true/.test(setting);
  };
  const isRecommended = /typescript/.test(text) && RECOMMENDED.test(text);
  const isTypeAware = (isRecommended && /TypeChecked|type-check/.test(text)) || /typeAware["']?\s*:\s*true/.test(text);
  const ifOn = (rule: string, byPreset: boolean): string[] =>
    isOn(rule.replace("@typescript-eslint", "typescript(?:-eslint)?"), byPreset) ? [rule] : [];
  const excuses = ABOUT_DIRECTIVES.flatMap(([plugin, rules]) => (plugin.test(text) ? rules : []));
  const hasStyle = STYLE.test(text) || STYLE_RULES.some((rule) => isOn(rule, false));
  return {
    namespace: ifOn("@typescript-eslint/no-namespace", isRecommended),
    redeclaration: ifOn("@typescript-eslint/no-redeclare", /["']react-app["']|airbnb-typescript/.test(text)),
    reexport: ifOn(
      "import/export",
      /airbnb(?!-typescript)|plugin:import\/(recommended|errors)|import\w*\.flatConfigs\.(recommended|errors)/.test(
        text,
      ) && !/import-x/.test(text),
    ),
    header: hasStyle
      ? [...(excuses.length > 0 ? [`/* eslint-disable ${excuses.join(", ")} */`] : []), "/* eslint-disable */"]
      : [],
    wantsPrimitivesInText: isOn("restrict-template-expressions", isTypeAware),
  };
}

/** The text of a config without its comments, or of what a manifest has under `eslintConfig`. */
function configIn(file: string): string {
  const text = readText(file) ?? "";
  // `FlatCompat` is told where the preset of all rules is, whether or not the config extends it.
  if (CONFIG.test(file)) return text.replace(/^\s*(\/\/|#).*|\ballConfig:\s*[\w.]+/gm, "");
  const node = findNodeAtLocation(parseTree(text) ?? { type: "null", offset: 0, length: 0 }, ["eslintConfig"]);
  return node ? text.slice(node.offset, node.offset + node.length) : "";
}
