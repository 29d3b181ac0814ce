import { closeSync, fstatSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter } from "node:path";
import { database, PathReader, readPaths, type Source } from "./databases.ts";
import { warn } from "./command-line.ts";
import { capture } from "./commands.ts";
import { codeOf, vital, type Search } from "./search.ts";

/** Asks the system's own locate. Its answer waits in a file, so that memory stays flat. */
export function* askLocate(
  search: Search,
  start: string,
  clues: readonly string[],
): Generator<string[] | Promise<unknown> | undefined> {
  const folder = vital(tmpdir(), () => mkdtempSync(`${tmpdir()}/findc-`));
  const answer = openSync(`${folder}/paths`, "w+");
  try {
    // An open file outlives its name, and then not even a kill leaves it behind.
    rmSync(folder, { recursive: true });
    // Every locate takes plain text as a part of the path.
    const text = start.replace(/[*?[\]\\\udc80-\udcff].*/su, "");
    const asked = yield* capture(search, ["locate", "-0", text], answer);
    let { outcome } = asked;
    if (codeOf(outcome) === "ENOENT")
      throw new Error("this system has no locate; name a database, or set LOCATE_PATH");
    // It exits with 1 both when nothing matches and, perhaps in silence, when it has no database.
    if (outcome === 1 && fstatSync(answer).size === 0)
      ({ outcome } = yield* capture(search, ["locate", "-l", "1", "/"]));
    const message = asked.messages.toString().trim();
    if (outcome !== 0)
      throw new Error(message || "the system's locate has no database; run updatedb, or name one");
    if (message) warn(search, message);
    yield* readPaths("locate", answer, 0, new PathReader(clues, Infinity));
  } finally {
    closeSync(answer);
  }
}

/** The databases in LOCATE_PATH, or else the system's own. */
export function defaultDatabases(search: Search): Source {
  const files = (process.env.LOCATE_PATH ?? "").split(delimiter);
  // An empty item stands for the system's database, which only its own program may be able to read.
  if (files.includes("")) return (start, clues) => askLocate(search, start, clues);
  const sources = files.map((file) => database(search, file));
  return function* (start, clues) {
    const seen = sources.length > 1 ? new Set<string>() : undefined;
    const isNew = (path: string) => !seen || (!seen.has(path) && seen.add(path));
    for (const source of sources) {
      for (const paths of source(start, clues))
        yield Array.isArray(paths) ? paths.filter(isNew) : paths;
    }
  };
}
