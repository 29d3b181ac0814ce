import { rmdirSync, unlinkSync } from "node:fs";
import { at, failed, stat } from "./entry.ts";
import type { Entry, Task } from "./search.ts";
import { descend, type Plan } from "./walk.ts";

export function isUndeletable({ name, depth, path }: Entry): boolean {
  return depth === 0 && (name === "." || name === ".." || (name === path && /[\\/]$/.test(path)));
}

/** Removes a file, a link or an empty directory. */
export function remove(entry: Entry): boolean {
  if (isUndeletable(entry)) return true;
  // A pause after each removal lets a caller who leaves early stop the next one.
  entry.search.stride = 0;
  try {
    const { tally } = entry.search;
    const size = tally && entry.type === "f" ? stat(entry).size : 0;
    if (entry.type === "d" && !entry.followed) rmdirSync(at(entry));
    else unlinkSync(at(entry));
    tally?.("delete", entry.followed ? "l" : entry.type, size);
    return true;
  } catch (error) {
    return failed(entry, error);
  }
}

/** What keeps a search out of parts of the tree. */
export type Bounds = Pick<Plan, "skip" | "enter">;

/** Removes an entry with all in it, but for what is skipped and the directories that hold that. */
export function* removeTree(
  top: Entry,
  { skip, enter }: Bounds,
  removeOne = remove,
): Task<boolean> {
  if (top.type !== "d") return removeOne(top);
  if (top.depth === 0) return true;
  const kept = new WeakSet<Entry>();
  let wentWell = true;
  const keep = (entry: Entry | undefined) => {
    for (; entry && !kept.has(entry); entry = entry.parent) kept.add(entry);
  };
  const report = (error: Error) => {
    wentWell = false;
    top.search.report(error);
  };
  // A search of its own, which a limit that was reached on this entry does not cut short.
  const root = { ...top, pruned: false, search: { ...top.search, report, stopped: false } };
  top.pruned = true;
  yield* descend(root, {
    childrenFirst: true,
    enter,
    *skip(entry) {
      const answer = skip && entry !== root ? skip(entry) : false;
      const skipped = typeof answer === "boolean" ? answer : yield* answer;
      if (skipped) keep(entry);
      return skipped;
    },
    visit(entry) {
      if (!kept.has(entry) && !removeOne(entry)) keep(entry);
    },
  });
  return wentWell;
}
