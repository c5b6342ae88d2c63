import { CONFIG_FILE, type GroupsConfig, readConfig } from "../load/config.ts";
import { ANSWER_KEYS } from "../model/answers.ts";
import type { Report, TreeNode } from "../report/report.ts";
import { editConfig, withValue } from "./config-text.ts";

function groupsIn(nodes: readonly TreeNode[]): GroupsConfig {
  const members = (children: readonly TreeNode[]): GroupsConfig[string] =>
    children.map((child) => ("children" in child ? groupsIn([child]) : child.name));
  return Object.fromEntries(nodes.flatMap((node) => ("children" in node ? [[node.key, members(node.children)]] : [])));
}

/** The config with the proposed groups added. What the user has already set stays. */
export function proposeConfig(
  folder: string,
  { candidates }: Report,
): { file: string; bytes: Uint8Array | undefined; added: number } {
  const adts = new Map(Object.entries(readConfig(folder).adts ?? {}));
  const proposed = candidates.flatMap(({ name, location, tree, status }): [string[], unknown][] => {
    const isAmbiguous = candidates.filter((other) => other.name === name).length > 1;
    const key = isAmbiguous || adts.has(`${location.file}#${name}`) ? `${location.file}#${name}` : name;
    const groups = groupsIn(tree);
    const isLeft = status === "kept" || Object.keys(groups).length === 0 || adts.get(key)?.groups;
    return isLeft ? [] : [[["adts", key, "groups"], groups]];
  });
  const values: [string[], unknown][] = [
    [["$schema"], "./node_modules/sealify/sealify.schema.json"],
    [["adts"], {}],
    ...ANSWER_KEYS.map((key): [string[], unknown] => [[key], []]),
    ...proposed,
  ];
  const change = editConfig(folder, (text) =>
    values.reduce((sofar, [keys, value]) => withValue(sofar, keys, value), text),
  );
  return { file: `${folder}/${CONFIG_FILE}`, bytes: change?.after, added: proposed.length };
}
