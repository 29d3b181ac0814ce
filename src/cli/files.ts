import {
  closeSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { error, EXIT, FindcError } from "../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../grammar/ir/index.ts";
import { doze } from "../../targets/typescript/runtime/command-line.ts";
import { copyOwnerAndMode, draftBeside } from "../../targets/typescript/runtime/drafts.ts";
import { hearSignals, onInterrupt } from "../../targets/typescript/runtime/interrupts.ts";
import { codeOf } from "../../targets/typescript/runtime/search.ts";
import { causeOf } from "./report.ts";

const CHUNK = 1 << 16;

function readUpTo(descriptor: number, limit: number): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limit;) {
    const chunk = Buffer.allocUnsafe(CHUNK);
    try {
      const length = readSync(descriptor, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      total += length;
    } catch (failure) {
      if (codeOf(failure) === "EOF") break;
      if (codeOf(failure) !== "EAGAIN") throw failure;
      doze();
    }
  }
  return Buffer.concat(chunks);
}

/** A file's bytes, or standard input's for `-`. Reading stops a little past `limit`. */
export function readInput(file: string, limit = Infinity): Buffer {
  let descriptor = 0;
  try {
    if (file !== "-") descriptor = openSync(file, "r");
    return readUpTo(descriptor, limit);
  } catch (failure) {
    throw new FindcError([
      error("unreadable-file", `cannot read ${file}: ${causeOf(failure)}`, NO_SPAN),
    ]);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

/** Where a write to `file` lands, even when a link leads to a file that is not there yet. */
function followLinks(file: string): string {
  if (!lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  return followLinks(resolve(realpathSync(dirname(file)), readlinkSync(file)));
}

function replaceFile(file: string, data: string | Uint8Array, old: Stats | undefined): void {
  const temporary = draftBeside(file);
  const descriptor = openSync(temporary, "wx", old ? 0o600 : 0o666);
  try {
    try {
      writeFileSync(descriptor, data);
      if (old) copyOwnerAndMode(descriptor, old);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, file);
  } catch (failure) {
    rmSync(temporary, { force: true });
    throw failure;
  }
}

/**
 * Leaves the old file or the new one, whole. The mode stays, and so does a link to the file.
 * The write is over on return. An interrupt during it waits, and ends the process in the promise.
 */
export function writeAtomically(file: string, data: string | Uint8Array): Promise<void> {
  let release = () => {};
  let heard: Promise<void>;
  try {
    const old = statSync(file, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced, only written to.
    if (old && !old.isFile()) writeFileSync(file, data);
    else {
      release = onInterrupt(() => {});
      replaceFile(followLinks(file), data, old);
    }
  } catch (failure) {
    const message = `cannot write ${file}: ${causeOf(failure)}`;
    throw new FindcError([error("unwritable-file", message, NO_SPAN)], EXIT.trouble);
  } finally {
    heard = hearSignals().then(release);
  }
  return heard;
}
