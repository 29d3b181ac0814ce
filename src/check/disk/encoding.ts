import { isUtf8 } from "node:buffer";

export interface Decoded {
  /** A byte-order mark is still there, as U+FEFF. */
  readonly text: string;
  /** Gives back the very same bytes for the parts of the text that did not change. */
  encode(text: string): Buffer;
}

/** Byte 0xNN, where it is not UTF-8, is held as the lone surrogate U+DCNN. */
const STRAY_BYTES = 0xdc00;

function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let [text, start] = ["", 0];
  for (let at = 0; at < bytes.length;) {
    const byte = bytes.readUInt8(at);
    const length = byte < 0xc0 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    if (byte < 0x80 || isUtf8(bytes.subarray(at, at + length))) at += length;
    else {
      text += bytes.toString("utf8", start, at) + String.fromCharCode(STRAY_BYTES + byte);
      start = ++at;
    }
  }
  return text + bytes.toString("utf8", start);
}

function encodeUtf8(text: string): Buffer {
  const pieces = text.split(/([\uDC80-\uDCFF])/u);
  return Buffer.concat(
    pieces.map((piece, index) =>
      index % 2 ? Buffer.of(piece.charCodeAt(0) - STRAY_BYTES) : Buffer.from(piece),
    ),
  );
}

/** From the byte-order mark, or else from two ASCII characters at the start. */
function utf16Order(bytes: Buffer): "little" | "big" | undefined {
  if (bytes.length % 2) return undefined;
  const start = bytes.toString("latin1", 0, 4);
  if (/^(?:\xff\xfe|[^\0]\0[^\0]\0)/.test(start)) return "little";
  return /^(?:\xfe\xff|\0[^\0]\0[^\0])/.test(start) ? "big" : undefined;
}

export function decode(bytes: Buffer): Decoded {
  const order = utf16Order(bytes);
  if (!order) return { text: decodeUtf8(bytes), encode: encodeUtf8 };
  const reorder = (units: Buffer) => (order === "big" ? Buffer.from(units).swap16() : units);
  return {
    text: reorder(bytes).toString("utf16le"),
    encode: (text) => reorder(Buffer.from(text, "utf16le")),
  };
}
