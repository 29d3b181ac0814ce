import { lstatSync, mkdirSync, readdirSync, statSync, type BigIntStats } from "node:fs";
import { basename, dirname } from "node:path";
import { near } from "./anchors.ts";
import { decode } from "./bytes.ts";
import { at } from "./entry.ts";
import { codeOf, leadsNowhere, systemError, trouble, type Entry } from "./search.ts";

export type Placing = "move" | "copy" | "rename";

/** Where a `move to` or `copy to` puts the entry. */
export function pathFor({ name }: Entry, destination: string): string {
  return destination.endsWith("/") ? destination + name : destination;
}

/** The entry's path under another name. */
export function renamedPath({ path, name }: Entry, newName: string): string {
  return path.slice(0, -name.length) + newName;
}

export function isOneFile(a: BigIntStats, b: BigIntStats | undefined): boolean {
  return a.ino === b?.ino && a.dev === b.dev;
}

export function occupant(entry: Entry, path: string): BigIntStats | undefined {
  if (path === "") return undefined;
  return lstatSync(near(entry, path), { bigint: true, throwIfNoEntry: false });
}

/** Whether the path names the entry itself, and not just another hard link to it. */
export function isItself(entry: Entry, path: string): boolean {
  const own = lstatSync(at(entry), { bigint: true });
  if (!isOneFile(own, occupant(entry, path))) return false;
  if (own.isDirectory() || own.nlink === 1n) return true;
  const folderOf = (each: string) => near(entry, `${dirname(each)}/.`);
  const [here, there] = [entry.path, path].map((each) =>
    statSync(folderOf(each), { bigint: true }),
  );
  if (!here || !isOneFile(here, there)) return false;
  // Where case does not count, a name that is not listed is another spelling of one that is.
  const name = basename(path);
  return (
    name === entry.name ||
    !readdirSync(folderOf(path), { encoding: "buffer" }).map(decode).includes(name)
  );
}

export function isInside(directory: Entry, path: string): boolean {
  const own = lstatSync(at(directory), { bigint: true });
  const look = (each: string) =>
    statSync(near(directory, each), { bigint: true, throwIfNoEntry: false });
  let folder = dirname(path);
  while (!look(folder) && folder !== dirname(folder)) folder = dirname(folder);
  for (let stats = look(folder), below; stats && !isOneFile(stats, below);) {
    if (isOneFile(own, stats)) return true;
    folder += "/..";
    below = stats;
    try {
      stats = look(folder);
    } catch {
      // The rename itself still refuses.
      return false;
    }
  }
  return false;
}

export function occupied(): Error {
  return systemError("EEXIST", "that already exists");
}

/** Throws if the entry may not go there. `isTaken` says whether something has that path. */
export function checkDestination(
  entry: Entry,
  verb: Placing,
  path: string,
  isTaken: boolean,
): void {
  if (path === "") throw systemError("EINVAL", "the destination is empty");
  if (isTaken) throw occupied();
  if (verb === "move" && entry.type === "d" && !entry.followed && isInside(entry, path))
    throw systemError("EINVAL", "that is inside it");
}

/** Makes the directories that are missing on the way to the path. */
export function makeWay(entry: Entry, path: string): void {
  const folder = dirname(path);
  if (folder === path || occupant(entry, `${folder}/.`)) return;
  makeWay(entry, folder);
  try {
    mkdirSync(near(entry, folder));
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
}

export function notPlaced(entry: Entry, verb: Placing, path: string, error: unknown): false {
  const what = `cannot ${verb} ${entry.path} to ${path || '""'}`;
  entry.search.report(Object.assign(trouble(what, error), { path: entry.path }));
  return false;
}

/** Whether the name can be one, which is reported if it cannot. */
export function isName(entry: Entry, name: string): boolean {
  if (/^[^/\0]+$/.test(name)) return true;
  const reason = name === "" ? "the new name is empty" : "a name cannot hold / or NUL";
  return notPlaced(entry, "rename", name, systemError("EINVAL", reason));
}

/** Throws for a path that may not be looked at, so that `not exists` does not hold by an error. */
export function exists(entry: Entry, path: string): boolean {
  try {
    return occupant(entry, path) !== undefined;
  } catch (error) {
    if (leadsNowhere(error)) return false;
    const { message } = trouble(path, error);
    throw systemError(String(codeOf(error)), `cannot look for ${message}`);
  }
}
