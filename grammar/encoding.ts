import { NO_SPAN } from "./ir/index.ts";
import { LIMITS, sourceTooLarge } from "./limits.ts";
import { fail } from "./messages.ts";

export interface Encoding {
  readonly name: "utf-8" | "utf-16le" | "utf-16be";
  readonly hasBom: boolean;
}

function unknownEncoding(cause: string): never {
  const message = `The file's encoding is unknown: ${cause}`;
  return fail("unknown-encoding", message, NO_SPAN, "Save it as UTF-8 or UTF-16.");
}

export function detectEncoding(bytes: Uint8Array): Encoding {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  const [a, b, c, d] = bytes;
  if (startsWith(0, 0) || (a !== undefined && (b === 0 || b === 0xfe) && c === 0 && d === 0))
    unknownEncoding("it looks like UTF-32 or binary data");
  if (startsWith(0xff, 0xfe)) return { name: "utf-16le", hasBom: true };
  if (startsWith(0xfe, 0xff)) return { name: "utf-16be", hasBom: true };
  // A source begins with an ASCII character, of which UTF-16 makes one byte zero.
  if (a === 0 || b === 0) return { name: a === 0 ? "utf-16be" : "utf-16le", hasBom: false };
  return { name: "utf-8", hasBom: startsWith(0xef, 0xbb, 0xbf) };
}

/** The text of a source file, without its BOM. Throws a FindcError. */
export function decodeSource(bytes: Uint8Array): string {
  const { name } = detectEncoding(bytes);
  if (bytes.length > LIMITS.sourceBytes * (name === "utf-8" ? 1 : 2) + 3) throw sourceTooLarge();
  let text: string;
  try {
    text = new TextDecoder(name, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(name).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf("\ufffd")).split(/\r\n?|\n/).length;
    const guess = name === "utf-8" ? ", and may be Latin-1 or Windows-1252" : "";
    return unknownEncoding(`line ${line} is not valid ${name.toUpperCase()}${guess}`);
  }
  return text.includes("\0") ? unknownEncoding("it holds NUL bytes, as binary data does") : text;
}

/** The inverse of `decodeSource`. */
export function encodeSource(text: string, { name, hasBom }: Encoding): Uint8Array {
  const marked = hasBom ? `\ufeff${text}` : text;
  if (name === "utf-8") return new TextEncoder().encode(marked);
  const view = new DataView(new ArrayBuffer(marked.length * 2));
  for (let index = 0; index < marked.length; index++)
    view.setUint16(index * 2, marked.charCodeAt(index), name === "utf-16le");
  return new Uint8Array(view.buffer);
}
