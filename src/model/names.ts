const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export function isIdentifierName(text: string): boolean {
  return IDENTIFIER.test(text);
}

/** `HTTPServerError` and `HTTP_SERVER_ERROR` are both three words. */
export function wordsOf(name: string): string[] {
  return name.match(/\p{Lu}+\p{N}*(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+\p{N}*|\p{N}+[\p{Ll}]*/gu) ?? [];
}

export function pascalCase(words: readonly string[]): string {
  const isShouted = words.every((word) => word === word.toUpperCase());
  return words.map((word) => capitalize(isShouted ? word.toLowerCase() : word)).join("");
}

export function camelCase(words: readonly string[]): string {
  const [first = "", ...rest] = words.map((word) => word.toLowerCase());
  return first + rest.map(capitalize).join("");
}

export function kebabCase(name: string): string {
  return wordsOf(name).join("-").toLowerCase();
}

export function capitalize(word: string): string {
  return word.replace(/^./u, (letter) => letter.toUpperCase());
}

const SYMBOL_NAMES: Record<string, string> = {
  "+": "Plus", "-": "Minus", "*": "Star", "/": "Slash", "%": "Percent", "<": "Less", ">": "Greater", "=": "Equal",
  "!": "Bang", "&": "Amp", "|": "Pipe", "^": "Caret", "~": "Tilde", "?": "Question", ":": "Colon", ";": "Semicolon",
  ".": "Dot", ",": "Comma", " ": "Space", "\t": "Tab", "\n": "LineFeed", "\r": "Return", "#": "Hash", "@": "At",
  "$": "Dollar", "_": "Underscore", "\\": "Backslash", "'": "Quote", '"': "DoubleQuote", "`": "Backtick",
  "(": "OpenParen", ")": "CloseParen", "[": "OpenBracket", "]": "CloseBracket", "{": "OpenBrace", "}": "CloseBrace",
}; // prettier-ignore

/** A valid case name for any value. Two values may get the same one: see `uniqueName`. */
export function caseNameFor(value: string | number): string {
  if (typeof value === "number") return `${value < 0 ? "Minus" : "N"}${String(Math.abs(value)).replace(/\W/g, "_")}`;
  if (value === "") return "Empty";
  const spelled = [...value].map(
    (symbol) => SYMBOL_NAMES[symbol] ?? `U${symbol.codePointAt(0)?.toString(16).toUpperCase()}`,
  );
  const name = pascalCase(wordsOf(value)) || spelled.join("");
  return [name, `N${name}`].find(isIdentifierName) ?? spelled.join("");
}

export function uniqueName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let count = 2; isTaken(name); count++) name = /\d$/.test(wanted) ? `${wanted}_${count}` : `${wanted}${count}`;
  return name;
}

/** Takes `wanted`, or the first free name like it. */
export function claimName(wanted: string, taken: Set<string>): string {
  const name = uniqueName(wanted, (one) => taken.has(one));
  taken.add(name);
  return name;
}
