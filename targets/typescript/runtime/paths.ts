import { Buffer } from "node:buffer";
import { closeSync, constants, openSync } from "node:fs";
import { isAbsolute } from "node:path";
import { encode, hasRawBytes } from "./bytes.ts";
import { systemError, type Search } from "./search.ts";

export function fromCwd({ cwd }: Search, path: string): string {
  return cwd === undefined || isAbsolute(path) ? path : `${cwd}/${path}`;
}

export function isDeno(): boolean {
  return "deno" in process.versions;
}

/** Deno turns a byte that is not UTF-8 into U+FFFD, which could be another file's name. */
export function unnameable(): Error {
  return systemError("EILSEQ", "Deno cannot reach a name that is not UTF-8");
}

/** The path as system calls need it. */
export function native(search: Search, path: string): string | Buffer {
  const full = fromCwd(search, path);
  const isRaw = hasRawBytes(full);
  if (isRaw && isDeno()) throw unnameable();
  if (full.length > 1300 && process.platform === "linux") return shortened(search, encode(full));
  return isRaw ? encode(full) : full;
}

/** Linux takes paths of 4,095 bytes at most, so a longer one goes by way of an open ancestor. */
export function shortened(search: Search, path: Buffer): Buffer {
  while (path.length > 4000) {
    const cut = path.lastIndexOf("/", 3600);
    if (cut <= 32) break;
    const ancestor = openSync(path.subarray(0, cut), constants.O_DIRECTORY);
    if (search.ancestors.push(ancestor) > 8) closeSync(search.ancestors.shift() ?? ancestor);
    path = Buffer.concat([encode(`/proc/self/fd/${ancestor}`), path.subarray(cut)]);
  }
  return path;
}
