/** Shows control characters instead of letting a terminal obey them. Tabs stay. */
export function printable(text: string): string {
  return text.replace(
    /(?!\t)[\p{Cc}\u202a-\u202e\u2066-\u2069\u2028\u2029]/gu,
    (symbol) => `\\u{${symbol.codePointAt(0)!.toString(16)}}`,
  );
}

export function markdownText(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>|#&~@]/g, (symbol) => `&#${symbol.charCodeAt(0)};`);
}

export function mermaidText(text: string): string {
  return printable(text).replace(/[^\p{L}\p{N} ._-]/gu, (symbol) => `#${symbol.codePointAt(0)};`);
}

export function count(amount: number, noun: string, plural: string = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}
