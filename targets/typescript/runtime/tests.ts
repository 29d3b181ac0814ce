import {
  accessSync,
  constants,
  opendirSync,
  statSync,
  type BigIntStats,
  type Stats,
} from "node:fs";
import { at, destination, inode, stat, typeOf } from "./entry.ts";
import { native } from "./paths.ts";
import { codeOf, systemError, vital, type Entry, type Search } from "./search.ts";

export function isHidden({ name }: Pick<Entry, "name">): boolean {
  return name.startsWith(".") && name !== "." && name !== "..";
}

export function isEmpty(entry: Entry): boolean {
  if (entry.type !== "d") return entry.type === "f" && stat(entry).size === 0;
  const directory = opendirSync(at(entry), { bufferSize: 1 });
  try {
    return directory.readSync() === null;
  } finally {
    directory.closeSync();
  }
}

/** The entry's type once links are followed; "l" only for a broken link. */
export function finalType(entry: Entry): string {
  const stats = entry.type === "l" && destination(entry);
  return stats ? typeOf(stats) : entry.type;
}

export function permits(entry: Entry, access: "R_OK" | "W_OK" | "X_OK"): boolean {
  try {
    accessSync(at(entry), constants[access]);
    return true;
  } catch (error) {
    const isRefused = /^(EACCES|EPERM|EROFS|ETXTBSY)$/.test(String(codeOf(error)));
    if (isRefused || (entry.type === "l" && !destination(entry))) return false;
    throw error;
  }
}

export function createdMs({ birthtimeMs }: Stats): number {
  if (birthtimeMs > 0) return birthtimeMs;
  throw systemError("ENOTSUP", "the filesystem does not record when it was created");
}

export function modifiedMs(search: Search, path: string): number {
  return vital(path, () => statSync(native(search, path))).mtimeMs;
}

export function identity(search: Search, path: string): BigIntStats {
  return vital(path, () => statSync(native(search, path), { bigint: true }));
}

export function isSameFile(entry: Entry, { ino, dev }: BigIntStats): boolean {
  return stat(entry).dev === Number(dev) && BigInt(inode(entry)) === ino;
}

/** The name from its last dot on. */
export function suffix({ name }: Pick<Entry, "name">): string {
  return name.slice(Math.max(name.lastIndexOf("."), 0));
}
