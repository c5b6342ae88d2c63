import { isUtf8 } from "node:buffer";

export type Encoding = "utf8" | "utf8-bom" | "utf16le" | "utf16be" | "latin1";

export function encodingOf(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf16be";
  if (!isUtf8(bytes)) return "latin1";
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? "utf8-bom" : "utf8";
}

/** The text without its byte-order mark. */
export function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  switch (encoding) {
    case "utf8":
    case "latin1":
      return bytes.toString(encoding);
    case "utf8-bom":
      return bytes.toString("utf8", 3);
    case "utf16le":
      return bytes.toString("utf16le", 2);
    case "utf16be":
      return Buffer.from(bytes.subarray(2, bytes.length & ~1))
        .swap16()
        .toString("utf16le");
  }
}

export function encode(text: string, encoding: Encoding): Buffer {
  switch (encoding) {
    case "utf8":
      return Buffer.from(text);
    case "utf8-bom":
      return Buffer.from(`\uFEFF${text}`);
    case "utf16le":
      return Buffer.from(`\uFEFF${text}`, "utf16le");
    case "utf16be":
      return Buffer.from(`\uFEFF${text}`, "utf16le").swap16();
    case "latin1":
      // Only new names and strings can be outside Latin-1, and an escape is valid in both.
      return Buffer.from(
        text.replace(/[\u0100-\u{10ffff}]/gu, (symbol) => `\\u{${symbol.codePointAt(0)?.toString(16)}}`),
        "latin1",
      );
  }
}
