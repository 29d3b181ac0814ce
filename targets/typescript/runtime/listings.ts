import { Buffer } from "node:buffer";
import { opendirSync, readdirSync } from "node:fs";
import { decode } from "./bytes.ts";
import { childEntry, failed, inside, stat, typeOf } from "./entry.ts";
import { isDeno, unnameable } from "./paths.ts";
import { unpaused, type Entry, type Task } from "./search.ts";

export type NameTest = (entry: Pick<Entry, "name">) => boolean;

/** Whether the name may not be UTF-8, and may then have lost its bytes on the way. */
export function isGarbled(name: string): boolean {
  return name.includes("\ufffd");
}

/** The entries in a directory, the first one last. A file whose name is unwanted may be left out. */
export function readDirectory(directory: Entry, named?: NameTest): Entry[] {
  const listed = readdirSync(inside(directory), { withFileTypes: true });
  const entries: Entry[] = [];
  directory.search.stride -= 16 + (listed.length >> 1);
  for (let each = listed.pop(); each; each = listed.pop()) {
    if (isGarbled(each.name))
      return unpaused(readPages(directory)).flatMap((page) => unpack(directory, page));
    if (named && !named(each) && each.isFile()) continue;
    entries.push(childEntry(directory, each.name, typeOf(each)));
  }
  return entries;
}

/**
 * Whether to read the directory in pages. Asking costs a stat, so a command, which has no event
 * loop to hold up, soon asks only near the start path.
 */
export function isVast(directory: Entry): boolean {
  const { search, depth } = directory;
  const mayAsk = depth < 2 || search.form !== "command" || search.listings++ < 200;
  return mayAsk && stat(directory).size > 256 * 1024;
}

/** A directory's entries, packed to take little memory: each a type letter and a name, with `/` between. */
export function* readPages(directory: Entry): Task<string[]> {
  const isLossy = isDeno();
  const encoding = isLossy ? "utf8" : "latin1";
  const reader = opendirSync(inside(directory), { encoding, bufferSize: 128 });
  const pages: string[] = [];
  try {
    for (let page: string[] = []; ;) {
      const each = reader.readSync();
      if (each && isLossy && isGarbled(each.name)) {
        failed(childEntry(directory, each.name, ""), unnameable());
        continue;
      }
      if (each && page.push(typeOf(each) + each.name) < 1024) continue;
      if (page.length > 0) pages.push(decode(Buffer.from(page.join("/"), encoding)));
      if (!each) return pages;
      page = [];
      yield;
    }
  } finally {
    reader.closeSync();
  }
}

export function unpack(directory: Entry, page: string): Entry[] {
  return page.split("/").map((item) => childEntry(directory, item.slice(1), item.charAt(0)));
}
