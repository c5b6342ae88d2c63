import { placeInConfig } from "../../load/config.ts";
import { packageNameIn } from "../../load/packages.ts";
import { relative } from "../../load/paths.ts";
import type { Project } from "../../load/project.ts";
import { ANSWER_KEYS, type AnswerKey, type Answers } from "../../model/answers.ts";
import { ts } from "../../model/compiler.ts";
import { cached, groupBy } from "../../model/maps.ts";
import { suggestion } from "../../model/suggest.ts";
import { dottedName, findAll, walk } from "../../model/syntax.ts";
import { packageOf } from "../libraries/facts.ts";
import { type Subject, idOf, subjectsOf, wholeFileOf } from "./subjects.ts";
import { Entries } from "./vouched.ts";

/** Warnings of the entries that name nothing. It goes by the code alone, so an entry stays good once its slots are sealed. */
export function unmatchedEntries(project: Project, answers: Answers): string[] {
  const declared = new Map<ts.SourceFile, Subject[]>();
  const declaredIn = (file: ts.SourceFile): Subject[] =>
    cached(declared, file, () => {
      const found: Subject[] = [];
      walk(file, (node) => {
        if ("name" in node || ts.isConstructorDeclaration(node)) found.push(...subjectsOf(project, node).slice(0, 1));
        return !ts.isBlock(node) && !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node);
      });
      return project.isOwn(file) ? [...found, wholeFileOf(project, file)] : found;
    });
  const homes = groupBy(project.program.getSourceFiles(), (file) =>
    project.isOwn(file) ? relative(project.repository.configFolder, file.fileName) : packageOf(file),
  );
  let callees: Set<string> | undefined;

  /** A package without types has no declarations to compare with. */
  function isImported(home: string | undefined): boolean {
    const wanted = new Entries([`${home}#`], false);
    const imported = project.files
      .flatMap((file) => project.index.specifiersIn(file))
      .map(({ text }) => packageNameIn(text));
    return (
      home !== undefined &&
      imported.some(
        (name) => name !== undefined && !homes.has(name) && wanted.names({ home: name, name: "", isOwn: false }),
      )
    );
  }

  function matches(key: AnswerKey, entry: string): boolean {
    const entries = new Entries([entry], key === "carriers");
    if (entries.spellsAny) {
      callees ??= new Set(
        project.files.flatMap((file) =>
          findAll(file, ts.isCallOrNewExpression).map(({ expression }) => dottedName(expression)),
        ),
      );
      return [...callees].some((callee) => entries.spells(callee));
    }
    const [home, name] = partsOf(entry);
    const word = /[\w$]*$/.exec(name)![0];
    const files = home === undefined || home.includes("*") ? [...homes.values()].flat() : (homes.get(home) ?? []);
    const candidates = files.filter((file) => file.text.includes(word) && (word !== "" || home !== undefined));
    return candidates.some((file) => declaredIn(file).some((subject) => entries.names(subject))) || isImported(home);
  }

  return ANSWER_KEYS.flatMap((key) =>
    (answers[key] ?? [])
      .filter((entry) => !matches(key, entry))
      .map((entry) => {
        const { config, configFolder } = project.repository;
        const index = config[key]?.indexOf(entry) ?? -1;
        const known = (homes.get(partsOf(entry)[0] ?? "") ?? []).flatMap(declaredIn).map(idOf);
        const place = index < 0 ? "" : `${placeInConfig(configFolder, [key, index])}: `;
        return `${place}${key}: "${entry}" matches nothing.${suggestion(entry, known)}`;
      }),
  );
}

function partsOf(entry: string): [home: string | undefined, name: string] {
  const at = entry.indexOf("#");
  return at < 0 ? [undefined, entry] : [entry.slice(0, at), entry.slice(at + 1)];
}
