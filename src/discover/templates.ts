// What Angular's templates read of the classes behind them.
import { absolute, isInside, readText } from "../load/paths.ts";
import type { Project } from "../load/project.ts";
import { ts } from "../model/compiler.ts";
import { isDefined } from "../model/maps.ts";
import { findAll, keyOf } from "../model/syntax.ts";
import { symbolAt } from "../model/types.ts";
import type { Exposure } from "./exports.ts";

/** A template may read a member of another class through a reference, so a name that any of them spells is exposed in all. */
export function templates(project: Project): Exposure[] {
  const decorators = project.files
    .filter(({ text }) => text.includes("@"))
    .flatMap((file) => file.statements.filter(ts.isClassDeclaration))
    .flatMap((owner) => ts.getDecorators(owner) ?? [])
    .filter((decorator) => isView(project, decorator));
  const texts = decorators.map((decorator) => templateOf(project, decorator));
  const words = new Set(["transform", ...texts.flatMap((text) => text?.match(/[\w$]+/g) ?? [])]);
  const indexed = new Set(texts.flatMap((text) => text?.match(/[\w$]+(?=\[)/g) ?? []));
  return decorators.flatMap((place) => {
    const members = project.checker.getTypeAtLocation(place.parent).getProperties();
    const read = members.filter(({ name }) => words.has(name) || !texts.every(isDefined));
    // A field that holds an enum gets the old object, whose type has no reverse mapping.
    const objects = read.flatMap(({ name, valueDeclaration: field }) =>
      indexed.has(name) && field && ts.isPropertyDeclaration(field) && field.initializer
        ? (symbolAt(project.checker, field.initializer) ?? [])
        : [],
    );
    return [...read, ...objects].map((symbol): Exposure => ({ symbol, id: "unseen-importer", place }));
  });
}

function settingsOf({ expression }: ts.Decorator): ts.PropertyAssignment[] {
  return findAll(expression, ts.isPropertyAssignment).filter(({ name }) => /^template(Url)?$/.test(keyOf(name) ?? ""));
}

function isView({ checker }: Project, decorator: ts.Decorator): boolean {
  const { expression } = decorator;
  const name = ts.isCallExpression(expression) ? symbolAt(checker, expression.expression)?.name : undefined;
  return /^(Component|Directive|Pipe)$/.test(name ?? "") || settingsOf(decorator).length > 0;
}

/** The text of the decorator, with its host bindings, and of its template. Undefined if that is not written out. */
function templateOf(project: Project, decorator: ts.Decorator): string | undefined {
  const [given] = ts.isCallExpression(decorator.expression) ? decorator.expression.arguments : [];
  if (given && !(ts.isObjectLiteralExpression(given) && given.properties.every(ts.isPropertyAssignment)))
    return undefined;
  const texts = settingsOf(decorator).map(({ name, initializer }) => {
    if (!ts.isStringLiteralLike(initializer)) return undefined;
    const file = absolute(decorator.getSourceFile().fileName, "..", initializer.text);
    return keyOf(name) === "template"
      ? initializer.text
      : isInside(project.repository.root, file)
        ? readText(file)
        : undefined;
  });
  return texts.every(isDefined) ? [decorator.getText(), ...texts].join("\n") : undefined;
}
