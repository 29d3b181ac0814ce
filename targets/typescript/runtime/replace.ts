import { closeSync, lstatSync, openSync, renameSync } from "node:fs";
import { near } from "./anchors.ts";
import { encode } from "./bytes.ts";
import { writeAll } from "./command-line.ts";
import { eachLines } from "./contents.ts";
import { copyOwnerAndMode, discard, draftBeside } from "./drafts.ts";
import { at, failed } from "./entry.ts";
import { systemError, type Entry, type Task } from "./search.ts";

/** Edits each line into a new file, which then takes the old one's place: both are always whole. */
export function* rewrite(entry: Entry, edit: (line: string) => string): Task<boolean> {
  const { search } = entry;
  const draft = draftBeside(entry.path);
  let drafted = false;
  try {
    const stats = lstatSync(at(entry));
    if (!stats.isFile()) return true;
    const descriptor = openSync(near(entry, draft), "wx", 0o600);
    drafted = true;
    try {
      yield* eachLines(entry, (lines, end) => {
        writeAll(descriptor, encode(lines.map(edit).join("\n") + end));
      });
      copyOwnerAndMode(descriptor, stats);
    } finally {
      closeSync(descriptor);
    }
    const now = lstatSync(at(entry));
    if (now.ino !== stats.ino || now.size !== stats.size || now.mtimeMs !== stats.mtimeMs)
      throw systemError("ESTALE", "it changed while it was being edited; it is left alone");
    renameSync(near(entry, draft), at(entry));
    drafted = false;
    search.tally?.("replace in", "f", stats.size);
    return true;
  } catch (error) {
    return failed(entry, error);
  } finally {
    search.stride = 0;
    if (drafted) discard(entry, draft);
  }
}

/** Text for a replacement string, in which `$` is special. */
export function verbatim(text: string): string {
  return text.split("$").join("$$");
}
