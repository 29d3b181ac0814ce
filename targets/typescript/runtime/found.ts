import { accountName } from "./accounts.ts";
import { inode, linkText, relative, stat } from "./entry.ts";
import { extension, parentPath, permissions, stem } from "./fields.ts";
import type { Entry } from "./search.ts";

export const TYPE_NAMES = {
  f: "file",
  d: "directory",
  l: "link",
  p: "pipe",
  s: "socket",
  b: "block",
  c: "character",
} as const;

/** An entry that reached a `print`, with every field of the language. */
export interface FoundEntry {
  path: string;
  name: string;
  stem: string;
  ext: string;
  parent: string;
  /** The path below the start path. */
  relative: string;
  start: string;
  type: (typeof TYPE_NAMES)[keyof typeof TYPE_NAMES];
  depth: number;
  /** In bytes. */
  size: number;
  /** Of 512 bytes, on disk. */
  blocks: number;
  /** The permission bits, such as 0o644. */
  mode: number;
  /** As ls shows them: `-rw-r--r--`. */
  permissions: string;
  owner: string;
  group: string;
  uid: number;
  gid: number;
  /** A bigint only if a number cannot hold it. */
  inode: number | bigint;
  hardlinks: number;
  /** A link's text, and otherwise empty. */
  target: string;
  modified: Date;
  accessed: Date;
  changed: Date;
}

export function foundEntry(entry: Entry): FoundEntry {
  const stats = stat(entry);
  // Node's own dates round, which can carry a time into the next second.
  const date = (milliseconds: number) => new Date(Math.floor(milliseconds));
  return {
    path: entry.path,
    name: entry.name,
    stem: stem(entry),
    ext: extension(entry),
    parent: parentPath(entry),
    relative: relative(entry),
    start: entry.start,
    type: TYPE_NAMES[entry.type as keyof typeof TYPE_NAMES],
    depth: entry.depth,
    size: stats.size,
    blocks: stats.blocks,
    mode: stats.mode & 0o7777,
    permissions: permissions(entry.type, stats),
    owner: accountName("owner", stats.uid),
    group: accountName("group", stats.gid),
    uid: stats.uid,
    gid: stats.gid,
    inode: inode(entry),
    hardlinks: stats.nlink,
    target: linkText(entry),
    modified: date(stats.mtimeMs),
    accessed: date(stats.atimeMs),
    changed: date(stats.ctimeMs),
  };
}

/** Hands on each entry as an object, once, however many prints it reaches. */
export function taking(take: (found: FoundEntry) => void): (entry: Entry) => void {
  const taken = new WeakSet<Entry>();
  return (entry) => {
    if (!taken.has(entry)) take(foundEntry(entry));
    taken.add(entry);
  };
}

/** Prints a line about the entry, or hands on the entry itself if that is what the caller wants. */
export function show(entry: Entry, text: string, end?: string): void {
  const { search } = entry;
  if (search.take) search.take(entry);
  else search.print(text, end);
}

/** Reads what the entry's object needs, before a step deletes it. */
export function keepFields(entry: Entry): void {
  if (!entry.search.take) return;
  inode(entry);
  linkText(entry);
}
