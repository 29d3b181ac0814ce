import type { Buffer } from "node:buffer";
import {
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  openSync,
  statSync,
  type BigIntStats,
} from "node:fs";
import { at, failed, stat } from "./entry.ts";
import { parentPath } from "./fields.ts";
import { native } from "./paths.ts";
import { systemError, type Entry, type Search } from "./search.ts";
import { isSameFile } from "./tests.ts";

/** Opens a directory only to name it, which needs no right to read it. This is Linux's O_PATH. */
export const ONLY_TO_NAME = 0o10000000;

/** Whether `/proc/self/fd/N` leads to an open directory. */
export function canNameDescriptors(): boolean {
  if (process.platform !== "linux") return false;
  let descriptor: number | undefined;
  try {
    descriptor = openSync("/", ONLY_TO_NAME | constants.O_DIRECTORY);
    return statSync(`/proc/self/fd/${descriptor}/.`).ino === fstatSync(descriptor).ino;
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function replaced(): Error {
  return systemError("ESTALE", "a directory on this path was replaced during the search");
}

/** Throws unless these are the stats of the directory that the walk met under that name. */
export function expectWalked(directory: Entry, found: BigIntStats): void {
  if (stat(directory).isDirectory() && isSameFile(directory, found)) return;
  throw replaced();
}

export function hasBecomeLink({ search, path, followed }: Entry): boolean {
  try {
    return !followed && lstatSync(native(search, path)).isSymbolicLink();
  } catch {
    // A command cannot get through there either.
    return false;
  }
}

/** Whether another program may be given these paths. If a link would now divert one, it is reported. */
export function staysInTree(entries: readonly Entry[] = []): boolean {
  const seen = new Set<Entry>();
  for (const entry of entries) {
    for (let above = entry.parent; above && !seen.has(above); above = above.parent) {
      if (hasBecomeLink(above)) return failed(entry, replaced());
      seen.add(above);
    }
  }
  return true;
}

/** The directory's own path, once it is seen to lead there still. */
export function checkedPath(directory: Entry): string {
  expectWalked(directory, statSync(native(directory.search, directory.path), { bigint: true }));
  return directory.path === "/" ? "/." : directory.path;
}

/** As `parentPath`, for a command that is about to run there. */
export function checkedParent(entry: Entry): string {
  if (entry.parent) checkedPath(entry.parent);
  return parentPath(entry);
}

/**
 * Makes the search reach each entry through the directory that it walked, so that a link put in
 * that directory's place cannot lead it elsewhere.
 */
export function holdDirectories(search: Search): void {
  /** The most recently used is last. */
  const held = new Map<Entry, number>();
  const open = (directory: Entry) => {
    const isNear = directory.parent && held.has(directory.parent);
    const path = isNear ? at(directory) : native(search, directory.path);
    const descriptor = openSync(path, ONLY_TO_NAME | constants.O_DIRECTORY);
    try {
      expectWalked(directory, fstatSync(descriptor, { bigint: true }));
    } catch (error) {
      closeSync(descriptor);
      throw error;
    }
    return descriptor;
  };
  const release = (most: number) => {
    for (const [directory, descriptor] of held) {
      if (held.size <= most) return;
      held.delete(directory);
      closeSync(descriptor);
    }
  };
  let last: { directory: Entry; path: string } | undefined;
  const heldPath = (directory: Entry) => {
    if (last?.directory === directory) return last.path;
    const descriptor = held.get(directory) ?? open(directory);
    held.delete(directory);
    held.set(directory, descriptor);
    release(16);
    last = { directory, path: `/proc/self/fd/${descriptor}` };
    return last.path;
  };
  search.closers.push(() => release(0));
  search.within = canNameDescriptors() ? heldPath : checkedPath;
}

/** A path made from the entry's own, such as `{parent}/old`, by way of the directories that were walked. */
export function near(entry: Entry, path: string): string | Buffer {
  const { search } = entry;
  for (let above = entry.parent; above && search.within; above = above.parent) {
    if (path.startsWith(`${above.path}/`))
      return native(search, search.within(above) + path.slice(above.path.length));
  }
  return native(search, path);
}
