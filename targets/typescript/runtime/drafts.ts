import { fchmodSync, fchownSync, fstatSync, rmSync, type BigIntStats, type Stats } from "node:fs";
import { sep } from "node:path";
import { near } from "./anchors.ts";
import { codeOf, trouble, type Entry } from "./search.ts";

/** A path beside this one, for a file that takes its real name only when it is whole. */
export function draftBeside(path: string): string {
  const folder = path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf(sep)) + 1);
  return `${folder}.findc-${Math.random().toString(36).slice(2)}`;
}

export function discard(entry: Entry, draft: string): void {
  try {
    rmSync(near(entry, draft), { force: true, recursive: true });
  } catch (error) {
    entry.search.report(trouble(draft, error));
  }
}

export function copyOwnerAndMode(descriptor: number, stats: Stats | BigIntStats): void {
  const [uid, gid] = [Number(stats.uid), Number(stats.gid)];
  let mode = Number(stats.mode);
  const own = fstatSync(descriptor);
  const give = (owner: number, group: number) => {
    try {
      fchownSync(descriptor, owner, group);
      return true;
    } catch (error) {
      if (codeOf(error) !== "EPERM") throw error;
      return false;
    }
  };
  // Only root may give a file away. A set-ID bit must not pass to another owner or group.
  if (own.gid !== gid && !give(own.uid, gid)) mode &= ~0o2000;
  if (own.uid !== uid && !give(uid, gid)) mode &= ~0o4000;
  fchmodSync(descriptor, mode & 0o7777);
}
