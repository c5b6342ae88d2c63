import { type Config, type GroupsConfig, CONFIG_FILE, readConfig } from "../load/config.ts";
import type { Report, TreeNode } from "./report.ts";

function groupsIn(nodes: readonly TreeNode[]): GroupsConfig {
  const members = (children: readonly TreeNode[]): GroupsConfig[string] =>
    children.map((child) => ("children" in child ? groupsIn([child]) : child.name));
  return Object.fromEntries(nodes.flatMap((node) => ("children" in node ? [[node.key, members(node.children)]] : [])));
}

/** The config with the proposed groups added. What the user has already set stays. */
export function proposeConfig(root: string, { candidates }: Report): { file: string; text: string; added: number } {
  const existing = readConfig(root);
  const adts = new Map(Object.entries(existing.adts ?? {}));
  let added = 0;
  for (const { name, location, tree, status } of candidates) {
    const isAmbiguous = candidates.filter((other) => other.name === name).length > 1;
    const key = isAmbiguous || adts.has(`${location.file}#${name}`) ? `${location.file}#${name}` : name;
    const groups = groupsIn(tree);
    if (status === "kept" || Object.keys(groups).length === 0 || adts.get(key)?.groups) continue;
    adts.set(key, { ...adts.get(key), groups });
    added++;
  }
  const config: Config = {
    $schema: "./node_modules/sealify/sealify.schema.json",
    ...existing,
    adts: Object.fromEntries(adts),
  };
  return { file: `${root}/${CONFIG_FILE}`, text: `${JSON.stringify(config, null, 2)}\n`, added };
}
