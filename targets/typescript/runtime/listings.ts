import { Buffer } from "node:buffer";
import { opendirSync, readdirSync } from "node:fs";
import { decode } from "./bytes.ts";
import { childEntry, inside, stat, typeOf } from "./entry.ts";
import type { Entry, Task } from "./search.ts";

export type NameTest = (entry: Pick<Entry, "name">) => boolean;

/** The entries in a directory, the first one last. A file whose name is unwanted may be left out. */
export function readDirectory(directory: Entry, named?: NameTest): Entry[] {
  const path = inside(directory);
  const listed = readdirSync(path, { withFileTypes: true });
  const entries: Entry[] = [];
  directory.search.stride -= 16 + (listed.length >> 1);
  for (let each = listed.pop(); each; each = listed.pop()) {
    if (each.name.includes("\ufffd")) {
      // The name may not be UTF-8, and then it lost its bytes on the way.
      const exact = readdirSync(path, { withFileTypes: true, encoding: "buffer" }).reverse();
      return exact.map((raw) => childEntry(directory, decode(raw.name), typeOf(raw)));
    }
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
  const mayAsk = search.form !== "command" || search.listings++ < 200 || depth < 2;
  return mayAsk && stat(directory).size > 256 * 1024;
}

/** A directory's entries, packed to take little memory: each a type letter and a name, with `/` between. */
export function* readPages(directory: Entry): Task<string[]> {
  const reader = opendirSync(inside(directory), { encoding: "latin1", bufferSize: 128 });
  const pages: string[] = [];
  try {
    for (let page: string[] = []; ;) {
      const each = reader.readSync();
      if (each && page.push(typeOf(each) + each.name) < 1024) continue;
      if (page.length > 0) pages.push(decode(Buffer.from(page.join("/"), "latin1")));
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
