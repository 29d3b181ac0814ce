import type { Buffer } from "node:buffer";
import {
  lstatSync,
  readlinkSync,
  statSync,
  type BigIntStats,
  type Dirent,
  type Stats,
} from "node:fs";
import { basename } from "node:path";
import { decode } from "./bytes.ts";
import { native } from "./paths.ts";
import { leadsNowhere, trouble, type Entry, type Search } from "./search.ts";

export function typeOf(thing: Pick<Dirent, Extract<keyof Stats, `is${string}`>>): string {
  if (thing.isFile()) return "f";
  if (thing.isDirectory()) return "d";
  if (thing.isSymbolicLink()) return "l";
  return thing.isFIFO() ? "p" : thing.isSocket() ? "s" : thing.isBlockDevice() ? "b" : "c";
}

export function startEntry(search: Search, path: string): Entry {
  const stats = lstatSync(native(search, path));
  const [name, type] = [basename(path) || path, typeOf(stats)];
  return {
    search,
    parent: undefined,
    start: path,
    path,
    name,
    depth: 0,
    type,
    followed: false,
    pruned: false,
    stats,
  };
}

export function childEntry(parent: Entry, name: string, type: string): Entry {
  const { search, start, depth } = parent;
  const path = depth === 0 && parent.path === "/" ? `/${name}` : `${parent.path}/${name}`;
  return {
    search,
    parent,
    start,
    path,
    name,
    depth: depth + 1,
    type,
    followed: false,
    pruned: false,
    stats: undefined,
  };
}

/** The entry's path as system calls need it. */
export function at({ search, parent, path, name }: Entry): string | Buffer {
  return native(search, parent && search.within ? `${search.within(parent)}/${name}` : path);
}

/** The same for a directory that is to be read. */
export function inside(directory: Entry): string | Buffer {
  const { search } = directory;
  return native(search, search.within?.(directory) ?? directory.path);
}

/** Reports a failed system call on the entry. */
export function failed(entry: Entry, error: unknown): false {
  entry.search.report(trouble(entry.path, error));
  return false;
}

export function stat(entry: Entry): Stats {
  return (entry.stats ??= entry.followed ? statSync(at(entry)) : lstatSync(at(entry)));
}

export const exactStats = new WeakMap<Entry, BigIntStats>();

/** For nanoseconds, and for inode numbers that are too large for a number. */
export function exactStat(entry: Entry): BigIntStats {
  const read = entry.followed ? statSync : lstatSync;
  const stats = exactStats.get(entry) ?? read(at(entry), { bigint: true });
  exactStats.set(entry, stats);
  return stats;
}

export function inode(entry: Entry): number | bigint {
  const { ino } = stat(entry);
  return Number.isSafeInteger(ino) ? ino : exactStat(entry).ino;
}

/** What a link leads to, unless it is broken. */
export function destination(link: Entry): Stats | undefined {
  try {
    return statSync(at(link));
  } catch (error) {
    if (!leadsNowhere(error)) throw error;
    // The fault may lie on the way to the link, which says nothing of where it leads.
    lstatSync(at(link));
    return undefined;
  }
}

export function follow(link: Entry): void {
  const stats = destination(link);
  if (stats) Object.assign(link, { stats, type: typeOf(stats), followed: true });
}

export const linkTexts = new WeakMap<Entry, string>();

export function linkText(entry: Entry): string {
  if (entry.type !== "l") return "";
  const text = linkTexts.get(entry) ?? decode(readlinkSync(at(entry), { encoding: "buffer" }));
  linkTexts.set(entry, text);
  return text;
}

/** The path below the start path. */
export function relative({ path, start }: Entry): string {
  return path.slice(start === "/" ? 1 : start.length + 1);
}
