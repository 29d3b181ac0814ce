import { encode } from "../../targets/typescript/runtime/bytes.ts";
import { writeAll } from "../../targets/typescript/runtime/command-line.ts";
import { codeOf } from "../../targets/typescript/runtime/search.ts";

/** Writes at once: `process.stdout` costs a few milliseconds to set up. A closed pipe is no fault. */
function write(descriptor: number, text: string | Uint8Array): void {
  try {
    writeAll(descriptor, typeof text === "string" ? encode(text) : text);
  } catch (failure) {
    if (codeOf(failure) !== "EPIPE") throw failure;
  }
}

/** To standard output, as it is. */
export function printCode(text: string | Uint8Array): void {
  write(1, text);
}

/** To standard error, with a newline. */
export function printMessage(text: string): void {
  write(2, `${text}\n`);
}
