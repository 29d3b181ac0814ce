import {
  childEntry,
  failed,
  follow,
  inode,
  readDirectory,
  startEntry,
  stat,
  typeOf,
  type Entry,
  type Listed,
} from "./entry.ts";
import { trouble, type Search, type Task } from "./search.ts";

export interface Plan {
  /** By default, only a start path that is a link is followed. */
  readonly follow?: "links" | "nothing";
  readonly childrenFirst?: boolean;
  /** Whether to leave the entry alone, with all that is in it. */
  readonly skip?: (entry: Entry) => boolean | Task<boolean>;
  readonly enter?: (directory: Entry) => boolean;
  readonly visit: (entry: Entry) => void | Task;
}

export function* walk(search: Search, starts: readonly string[], plan: Plan): Task {
  for (const start of starts) {
    const root = search.stopped ? undefined : openStart(search, start, plan);
    if (root) yield* descend(root, plan);
  }
}

export function openStart(search: Search, path: string, plan: Plan): Entry | undefined {
  try {
    const root = startEntry(search, path);
    if (root.type === "l" && plan.follow !== "nothing") follow(root);
    return root;
  } catch (error) {
    search.report(trouble(path, error));
    return undefined;
  }
}

/** A directory that the walk is inside. */
export interface Level {
  readonly directory: Entry;
  readonly above: Level | undefined;
  listed: readonly Listed[];
  next: number;
}

/** Visits `root` and all below it, depth first and without recursion. */
export function* descend(root: Entry, plan: Plan): Task {
  const { search } = root;
  const { childrenFirst, skip, enter, visit } = plan;
  let level: Level | undefined;
  for (let entry = root, leaving = false; !search.stopped;) {
    try {
      const fresh = !leaving && entry !== root;
      if (fresh && entry.type === "l" && plan.follow === "links") follow(entry);
      const skipped = fresh && skip ? skip(entry) : false;
      if (!(typeof skipped === "boolean" ? skipped : yield* skipped)) {
        const arriving = entry.type === "d" && !leaving;
        const task = arriving && childrenFirst ? undefined : visit(entry);
        if (task) yield* task;
        if (arriving && !search.stopped) {
          const entering = !entry.pruned && (!enter || enter(entry));
          level = { directory: entry, above: level, listed: [], next: 0 };
          if (entering) level.listed = readDirectory(entry);
          search.stride -= 16;
        }
      }
    } catch (error) {
      failed(entry, error);
    }
    if (--search.stride < 0) {
      search.stride = 512;
      yield;
    }
    while (!childrenFirst && level && level.next === level.listed.length) level = level.above;
    if (!level) return;
    const child = level.listed[level.next++];
    leaving = !child;
    entry = child ? childEntry(level.directory, child.name, typeOf(child)) : level.directory;
    if (leaving) level = level.above;
  }
}

export function onSameFilesystem(directory: Entry): boolean {
  const { dev } = stat(directory);
  return !directory.parent || stat(directory.parent).dev === dev;
}

/** Whether a link has led back to a directory that the walk is inside. */
export function closesLoop(directory: Entry): boolean {
  const [{ dev }, id] = [stat(directory), inode(directory)];
  for (let above = directory.parent; above; above = above.parent) {
    if (inode(above) === id && stat(above).dev === dev) return true;
  }
  return false;
}

/** As find does, reads a directory's times and size before the search changes what is in it. */
export function remember(directory: Entry): true {
  stat(directory);
  return true;
}
