import type { Stats } from "node:fs";
import { dirname } from "node:path";
import { accountName } from "./accounts.ts";
import { encode } from "./bytes.ts";
import { inode } from "./entry.ts";
import type { Entry } from "./search.ts";
import { strftime } from "./times.ts";

export function stem({ name }: Entry): string {
  const dot = name.lastIndexOf(".");
  return dot > 0 && name !== ".." ? name.slice(0, dot) : name;
}

export function extension(entry: Entry): string {
  return entry.name.slice(stem(entry).length + 1);
}

export function parentPath({ parent, path }: Entry): string {
  return parent ? parent.path : dirname(path).replace(/(?<=[^/])\/+$/, "");
}

/** The entry's path from its own directory. */
export function localPath({ name }: Entry): string {
  return name === "/" ? name : `./${name}`;
}

/** As ls shows them: `-rw-r--r--`. */
export function permissions(type: string, { mode }: Stats): string {
  const triple = (shift: number, special: number, letters: string) => {
    const bits = mode >> shift;
    const execute = (mode & special ? letters : "-x").charAt(bits & 1);
    return (bits & 4 ? "r" : "-") + (bits & 2 ? "w" : "-") + execute;
  };
  return (
    (type === "f" ? "-" : type) +
    triple(6, 0o4000, "Ss") +
    triple(3, 0o2000, "Ss") +
    triple(0, 0o1000, "Tt")
  );
}

/** Pads to a width in bytes: on the left, or for a negative width on the right. */
export function pad(value: string | number | bigint, width: number): string {
  const text = String(value);
  const spaces = " ".repeat(Math.max(0, Math.abs(width) - encode(text).length));
  return width < 0 ? text + spaces : spaces + text;
}

/** A line of `find -ls`. */
export function listing(entry: Entry, stats: Stats, target: string): string {
  const { blocks, nlink, uid, gid, size, mtimeMs } = stats;
  const isRecent = Math.abs(Date.now() - mtimeMs) < 180 * 86_400_000;
  const columns = [
    pad(inode(entry), 9),
    pad(Math.ceil(blocks / 2), 6),
    permissions(entry.type, stats),
    pad(nlink, 3),
    pad(accountName("owner", uid), -8),
    pad(accountName("group", gid), -8),
    pad(size, 8),
    strftime(isRecent ? "%b %e %H:%M" : "%b %e  %Y", mtimeMs),
    entry.type === "l" ? `${entry.path} -> ${target}` : entry.path,
  ];
  return columns.join(" ");
}

/** In the largest power of 1,024 that fits, with one decimal, rounded down. */
export function humanSize(size: number | bigint): string {
  const bytes = BigInt(size);
  const power = Math.min(Math.floor((bytes.toString(2).length - 1) / 10), 6);
  if (power === 0) return `${bytes} B`;
  const tenths = (bytes * 10n) >> BigInt(power * 10);
  return `${tenths / 10n}.${tenths % 10n} ${"KMGTPE".charAt(power - 1)}iB`;
}
