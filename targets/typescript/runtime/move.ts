import {
  closeSync,
  constants,
  futimesSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmdirSync,
  unlinkSync,
  type BigIntStats,
} from "node:fs";
import { basename } from "node:path";
import { near } from "./anchors.ts";
import { duplicate, publish, timesOf } from "./copy.ts";
import {
  checkDestination,
  isItself,
  isName,
  isOneFile,
  makeWay,
  notPlaced,
  occupant,
  pathFor,
  renamedPath,
} from "./destinations.ts";
import { copyOwnerAndMode } from "./drafts.ts";
import { at } from "./entry.ts";
import { readDirectory } from "./listings.ts";
import { isUndeletable } from "./remove.ts";
import { codeOf, systemError, type Entry, type Task } from "./search.ts";

/** Copies an entry with all in it, and notes each part as it was, a directory after its contents. */
export function* duplicateTree(entry: Entry, path: string, copied: Map<Entry, BigIntStats>): Task {
  if (entry.type !== "d" || entry.followed) {
    copied.set(entry, yield* duplicate(entry, path, true));
    return yield;
  }
  const stats = lstatSync(at(entry), { bigint: true });
  mkdirSync(near(entry, path), 0o700);
  for (const child of readDirectory(entry))
    yield* duplicateTree(child, `${path}/${child.name}`, copied);
  const descriptor = openSync(near(entry, path), constants.O_DIRECTORY | constants.O_NOFOLLOW);
  try {
    copyOwnerAndMode(descriptor, stats);
    futimesSync(descriptor, ...timesOf(stats));
  } finally {
    closeSync(descriptor);
  }
  copied.set(entry, stats);
}

/** Moves to another filesystem. Nothing is removed until the whole copy has its name. */
export function* moveAcross(top: Entry, path: string): Task {
  const copied = new Map<Entry, BigIntStats>();
  yield* publish(top, path, function* (draft) {
    yield* duplicateTree(top, draft, copied);
    for (const [entry, then] of copied) {
      const now = lstatSync(at(entry), { bigint: true });
      if (!isOneFile(then, now) || now.size !== then.size || now.mtimeNs !== then.mtimeNs)
        throw systemError("ESTALE", "it changed while it was being copied");
    }
  });
  for (const [entry, stats] of copied) (stats.isDirectory() ? rmdirSync : unlinkSync)(at(entry));
}

export function* relocate(entry: Entry, verb: "move" | "rename", path: string): Task<boolean> {
  if (isUndeletable(entry)) return true;
  try {
    const { size } = lstatSync(at(entry));
    const isTaken = occupant(entry, path) !== undefined;
    const isSame = isTaken && isItself(entry, path);
    if (isSame && basename(path) === entry.name) return true;
    checkDestination(entry, verb, path, isTaken && !isSame);
    if (verb === "move") makeWay(entry, path);
    try {
      renameSync(at(entry), near(entry, path));
    } catch (error) {
      if (codeOf(error) !== "EXDEV") throw error;
      yield* moveAcross(entry, path);
    }
    entry.search.tally?.(verb, entry.followed ? "l" : entry.type, size);
    return true;
  } catch (error) {
    return notPlaced(entry, verb, path, error);
  } finally {
    entry.search.stride = 0;
  }
}

export function move(entry: Entry, destination: string): Task<boolean> {
  return relocate(entry, "move", pathFor(entry, destination));
}

export function* rename(entry: Entry, name: string): Task<boolean> {
  if (name === entry.name || isUndeletable(entry)) return true;
  return isName(entry, name) && (yield* relocate(entry, "rename", renamedPath(entry, name)));
}

/** The same order, except that a directory comes directly after the last entry inside it. */
export function contentsFirst(entries: readonly Entry[]): Entry[] {
  const lastInside = new Map<string, number>();
  entries.forEach(({ path }, index) => {
    for (let end = path.length; (end = path.lastIndexOf("/", end - 1)) > 0;)
      lastInside.set(path.slice(0, end), index);
  });
  return entries
    .map((entry, index) => ({ entry, turn: Math.max(index, lastInside.get(entry.path) ?? 0) }))
    .sort((a, b) => a.turn - b.turn || b.entry.path.length - a.entry.path.length)
    .map(({ entry }) => entry);
}
