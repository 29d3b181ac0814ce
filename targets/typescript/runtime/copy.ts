import {
  closeSync,
  fsyncSync,
  futimesSync,
  lchownSync,
  linkSync,
  lstatSync,
  lutimesSync,
  openSync,
  readlinkSync,
  renameSync,
  symlinkSync,
  type BigIntStats,
} from "node:fs";
import { near } from "./anchors.ts";
import { writeAll } from "./command-line.ts";
import { scan } from "./contents.ts";
import {
  checkDestination,
  makeWay,
  notPlaced,
  occupant,
  occupied,
  pathFor,
} from "./destinations.ts";
import { copyOwnerAndMode, discard, draftBeside } from "./drafts.ts";
import { at } from "./entry.ts";
import { codeOf, systemError, type Entry, type Task } from "./search.ts";

/** Node sets times to the microsecond, and takes one before 1970 only as text. */
export function timesOf({ atimeNs, mtimeNs }: BigIntStats): [string, string] {
  const seconds = (time: bigint) =>
    String((Number(time / 1000n) + (time < 0n ? -0.5 : 0.5)) / 1_000_000);
  return [seconds(atimeNs), seconds(mtimeNs)];
}

export function copyLink(entry: Entry, path: string, stats: BigIntStats): void {
  symlinkSync(readlinkSync(at(entry), { encoding: "buffer" }), near(entry, path));
  lutimesSync(near(entry, path), ...timesOf(stats));
  try {
    lchownSync(near(entry, path), Number(stats.uid), Number(stats.gid));
  } catch (error) {
    if (codeOf(error) !== "EPERM") throw error;
  }
}

/** Copies a file or a link to a new path, and gives the stats that it had before. */
export function* duplicate(entry: Entry, path: string, mustLast = false): Task<BigIntStats> {
  const stats = lstatSync(at(entry), { bigint: true });
  if (stats.isSymbolicLink()) {
    copyLink(entry, path, stats);
    return stats;
  }
  if (!stats.isFile() || entry.type !== "f")
    throw systemError("ENOTSUP", "only files and links can be copied");
  const descriptor = openSync(near(entry, path), "wx", 0o600);
  try {
    yield* scan(entry, (chunk) => (writeAll(descriptor, chunk), false));
    copyOwnerAndMode(descriptor, stats);
    futimesSync(descriptor, ...timesOf(stats));
    if (mustLast) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  return stats;
}

/** Unlike a rename, a hard link cannot replace a file that has just come. Not all can have one. */
export function linkAs(entry: Entry, draft: string, path: string): boolean {
  try {
    if (entry.type !== "f" || entry.followed) return false;
    linkSync(near(entry, draft), near(entry, path));
    return true;
  } catch {
    return false;
  }
}

/** Has `fill` make a draft beside the path, which takes that name only once it is whole. */
export function* publish(entry: Entry, path: string, fill: (draft: string) => Task<unknown>): Task {
  const draft = draftBeside(path);
  try {
    yield* fill(draft);
    if (linkAs(entry, draft, path)) return;
    if (occupant(entry, path)) throw occupied();
    renameSync(near(entry, draft), near(entry, path));
  } finally {
    discard(entry, draft);
  }
}

export function* copy(entry: Entry, destination: string): Task<boolean> {
  const path = pathFor(entry, destination);
  try {
    checkDestination(entry, "copy", path, occupant(entry, path) !== undefined);
    const { size } = lstatSync(at(entry));
    makeWay(entry, path);
    yield* publish(entry, path, (draft) => duplicate(entry, draft));
    entry.search.tally?.("copy", entry.followed ? "l" : entry.type, size);
    return true;
  } catch (error) {
    return notPlaced(entry, "copy", path, error);
  } finally {
    entry.search.stride = 0;
  }
}
