import { Buffer, isUtf8 } from "node:buffer";

/** A byte that is not UTF-8 travels in a string as a lone surrogate, U+DC00 plus the byte. */
export function hasRawBytes(text: string): boolean {
  return /[\udc80-\udcff]/u.test(text);
}

export function decode(given: Uint8Array): string {
  // Deno gives a plain array where Node gives a Buffer.
  const bytes = Buffer.isBuffer(given) ? given : Buffer.from(given);
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString("latin1").replace(/[\xc2-\xf4][\x80-\xbf]{1,3}|[\x80-\xff]/g, (run) => {
    const size = run < "\xe0" ? 2 : run < "\xf0" ? 3 : 4;
    const first = Buffer.from(run.slice(0, size), "latin1");
    const whole = isUtf8(first);
    const raw = Array.from(whole ? run.slice(size) : run, (byte) => 0xdc00 + byte.charCodeAt(0));
    return (whole ? first.toString() : "") + String.fromCharCode(...raw);
  });
}

export function encode(text: string): Buffer {
  if (!hasRawBytes(text)) return Buffer.from(text);
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(text));
  let size = 0;
  text.split(/([\udc80-\udcff])/u).forEach((piece, index) => {
    if (index % 2 === 0) size += bytes.write(piece, size);
    else bytes[size++] = piece.charCodeAt(0) - 0xdc00;
  });
  return bytes.subarray(0, size);
}
