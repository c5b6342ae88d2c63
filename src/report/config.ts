import { applyEdits, modify } from "jsonc-parser";
import { CONFIG_FILE, type GroupsConfig, readConfig } from "../load/config.ts";
import { readText } from "../load/paths.ts";
import { ANSWER_KEYS } from "../model/answers.ts";
import type { Report, TreeNode } from "./report.ts";

function groupsIn(nodes: readonly TreeNode[]): GroupsConfig {
  const members = (children: readonly TreeNode[]): GroupsConfig[string] =>
    children.map((child) => ("children" in child ? groupsIn([child]) : child.name));
  return Object.fromEntries(nodes.flatMap((node) => ("children" in node ? [[node.key, members(node.children)]] : [])));
}

/** The config with the proposed groups added. What the user has already set stays. */
export function proposeConfig(folder: string, { candidates }: Report): { file: string; text: string; added: number } {
  const file = `${folder}/${CONFIG_FILE}`;
  const existing = readConfig(folder);
  const adts = new Map(Object.entries(existing.adts ?? {}));
  let text = readText(file) ?? "{}\n";
  const set = (keys: string[], value: unknown): void => {
    text = applyEdits(text, modify(text, keys, value, { formattingOptions: { insertSpaces: true, tabSize: 2 } }));
  };
  if (!existing.$schema) set(["$schema"], "./node_modules/sealify/sealify.schema.json");
  if (!existing.adts) set(["adts"], {});
  for (const key of ANSWER_KEYS) if (!existing[key]) set([key], []);
  let added = 0;
  for (const { name, location, tree, status } of candidates) {
    const isAmbiguous = candidates.filter((other) => other.name === name).length > 1;
    const key = isAmbiguous || adts.has(`${location.file}#${name}`) ? `${location.file}#${name}` : name;
    const groups = groupsIn(tree);
    if (status === "kept" || Object.keys(groups).length === 0 || adts.get(key)?.groups) continue;
    set(["adts", key, "groups"], groups);
    added++;
  }
  return { file, text, added };
}
