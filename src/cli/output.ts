import { writeSync } from "node:fs";
import { encode } from "../../targets/script/runtime/bytes.ts";

export const errorCode = (failure: unknown): unknown =>
  failure instanceof Error && "code" in failure ? failure.code : undefined;

/** Writes at once: `process.stdout` costs a few milliseconds to set up. A closed pipe is no fault. */
function writeAll(descriptor: number, text: string | Uint8Array): void {
  const bytes = typeof text === "string" ? encode(text) : text;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (failure) {
      if (errorCode(failure) === "EPIPE") return;
      if (errorCode(failure) !== "EAGAIN") throw failure;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** To standard output, as it is. */
export function printCode(text: string | Uint8Array): void {
  writeAll(1, text);
}

/** To standard error, with a newline. */
export function printMessage(text: string): void {
  writeAll(2, `${text}\n`);
}
