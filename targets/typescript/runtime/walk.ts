import { failed, follow, inode, startEntry, stat } from "./entry.ts";
import { isVast, readDirectory, readPages, unpack, type NameTest } from "./listings.ts";
import { trouble, type Entry, type Search, type Task } from "./search.ts";

export interface Plan {
  /** By default, only a start path that is a link is followed. */
  readonly follow?: "links" | "nothing";
  readonly childrenFirst?: boolean;
  /** Whether to leave the entry alone, with all that is in it. */
  readonly skip?: (entry: Entry) => boolean | Task<boolean>;
  readonly enter?: (directory: Entry) => boolean;
  /** The tests that need only a name. An entry that fails them is not visited. */
  readonly named?: NameTest;
  readonly visit: (entry: Entry) => void | Task;
  /** Called now and then, between two entries. */
  readonly onPause?: (level: Level | undefined) => void;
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
  /** What is still to be visited, the next one last. */
  waiting: Entry[];
  /** More of it, packed. */
  pages?: string[];
}

/** Visits `first`, all below it and what waits in `level`: depth first, and without recursion. */
export function* descend(first: Entry, plan: Plan, level?: Level): Task {
  const { search } = first;
  const { childrenFirst, skip, enter, named, visit } = plan;
  let entry: Entry | undefined = first;
  let leaving = false;
  while (entry && !search.stopped) {
    try {
      const isNew = !leaving && entry.depth > 0;
      if (isNew && plan.follow === "links" && entry.type === "l") follow(entry);
      const skipped = isNew && skip ? skip(entry) : false;
      if (!(typeof skipped === "boolean" ? skipped : yield* skipped)) {
        const arriving = entry.type === "d" && !leaving;
        const isDue = !(arriving && childrenFirst) && (!named || named(entry));
        const task = isDue ? visit(entry) : undefined;
        if (task) yield* task;
        if (arriving && !search.stopped) {
          const entering = !entry.pruned && (!enter || enter(entry));
          level = { directory: entry, above: level, waiting: [], pages: undefined };
          if (entering && isVast(entry)) level.pages = yield* readPages(entry);
          else if (entering) level.waiting = readDirectory(entry, named);
        }
      }
    } catch (error) {
      failed(entry, error);
    }
    if (--search.stride < 0) {
      search.stride = 512;
      plan.onPause?.(level);
      yield;
    }
    entry = undefined;
    while (level && !entry) {
      entry = level.waiting.pop() ?? turnPage(level);
      leaving = !entry;
      if (leaving && childrenFirst) entry = level.directory;
      if (leaving) level = level.above;
    }
  }
}

export function turnPage(level: Level): Entry | undefined {
  const page = level.pages?.pop();
  return page ? (level.waiting = unpack(level.directory, page)).pop() : undefined;
}

/** Visits an entry outside a walk. */
export function* visitAlone(entry: Entry, visit: Plan["visit"]): Task {
  try {
    const task = visit(entry);
    if (task) yield* task;
  } catch (error) {
    failed(entry, error);
  }
  if (--entry.search.stride >= 0) return;
  entry.search.stride = 512;
  yield;
}

/** Visits entries that were set aside until the walk was over. */
export function* visitEach(entries: readonly Entry[], visit: Plan["visit"]): Task {
  for (const entry of entries) if (!entry.search.stopped) yield* visitAlone(entry, visit);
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
