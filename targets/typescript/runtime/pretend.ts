import { quoted, type Invocation } from "./commands.ts";
import type { Entry } from "./entry.ts";
import { readDirectory } from "./listings.ts";
import { isUndeletable } from "./remove.ts";
import type { Search, Task } from "./search.ts";
import { isEmpty } from "./tests.ts";

/** How many entries a dry run has pretended to remove from each directory, by its path. */
export const pretendedGone = new Map<string, number>();

export function wouldBeEmpty(entry: Entry): boolean {
  const gone = pretendedGone.get(entry.path);
  return gone ? readDirectory(entry).length <= gone : isEmpty(entry);
}

export function pretendRemove(entry: Entry): boolean {
  const { search, path, parent } = entry;
  if (isUndeletable(entry)) return true;
  if (entry.type === "d" && !entry.followed && !wouldBeEmpty(entry)) {
    search.report(new Error(`${path}: directory not empty`));
    return false;
  }
  pretendedGone.delete(path);
  if (parent) pretendedGone.set(parent.path, (pretendedGone.get(parent.path) ?? 0) + 1);
  search.print(`would delete ${path}`);
  return true;
}

export function pretendRewrite(entry: Entry): boolean {
  if (!entry.followed) entry.search.print(`would replace in ${entry.path}`);
  return true;
}

export function* pretendExecute(search: Search, { words, directory }: Invocation): Task<boolean> {
  const place = directory === undefined ? "" : ` (in ${directory})`;
  search.print(`would run ${words.map(quoted).join(" ")}${place}`);
  yield;
  return true;
}

export function pretendOutput(search: Search, path: string): Pick<Search, "print"> {
  if (path === "/dev/stdout") return search;
  search.print(`would write ${path}`);
  return { print() {} };
}
