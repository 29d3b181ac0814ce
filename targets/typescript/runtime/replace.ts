import {
  closeSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
} from "node:fs";
import { dirname } from "node:path";
import { encode } from "./bytes.ts";
import { eachLines } from "./contents.ts";
import { at, failed, type Entry } from "./entry.ts";
import { writeAll } from "./command-line.ts";
import { native } from "./paths.ts";
import { codeOf, type Task } from "./search.ts";

export function copyOwnerAndMode(descriptor: number, { uid, gid, mode }: Stats): void {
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

/** Edits each line into a new file, which then takes the old one's place: both are always whole. */
export function* rewrite(entry: Entry, edit: (line: string) => string): Task<boolean> {
  const { search } = entry;
  const draft = `${dirname(entry.path)}/.findc-${Math.random().toString(36).slice(2)}`;
  let drafted = false;
  try {
    const stats = lstatSync(at(entry));
    if (!stats.isFile()) return true;
    const descriptor = openSync(native(search, draft), "wx", 0o600);
    drafted = true;
    try {
      yield* eachLines(entry, (lines, end) => {
        writeAll(descriptor, encode(lines.map(edit).join("\n") + end));
      });
      copyOwnerAndMode(descriptor, stats);
    } finally {
      closeSync(descriptor);
    }
    renameSync(native(search, draft), at(entry));
    drafted = false;
    return true;
  } catch (error) {
    return failed(entry, error);
  } finally {
    search.stride = 0;
    if (drafted) rmSync(native(search, draft), { force: true });
  }
}

/** Text for a replacement string, in which `$` is special. */
export function verbatim(text: string): string {
  return text.split("$").join("$$");
}
