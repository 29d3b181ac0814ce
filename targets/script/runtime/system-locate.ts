import { spawn, spawnSync, type StdioOptions } from "node:child_process";
import { closeSync, fstatSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter } from "node:path";
import { database, PathReader, readPaths, type Source } from "./databases.ts";
import { warn } from "./command-line.ts";
import { codeOf, vital, type Search } from "./search.ts";

/** Asks the system's own locate. Its answer waits in a file, so that memory stays flat. */
export function* askLocate(
  search: Search,
  start: string,
  clues: readonly string[],
): ReturnType<Source> {
  const folder = vital(tmpdir(), () => mkdtempSync(`${tmpdir()}/findc-`));
  const answer = openSync(`${folder}/paths`, "w+");
  const messages = openSync(`${folder}/messages`, "w");
  try {
    // Every locate takes plain text as a part of the path.
    const words = ["-0", start.replace(/[*?[\]\\\udc80-\udcff].*/su, "")];
    const stdio: StdioOptions = ["ignore", answer, messages];
    let outcome: unknown;
    if (search.form === "sync") {
      const { error, status } = spawnSync("locate", words, { stdio });
      outcome = error ?? status;
    } else {
      const child = spawn("locate", words, { stdio, signal: search.signal });
      search.closers.push(() => child.kill());
      yield new Promise((end) => child.on("error", end).on("close", end)).then(
        (result) => (outcome = result),
      );
    }
    if (codeOf(outcome) === "ENOENT")
      throw new Error("this system has no locate; name a database, or set LOCATE_PATH");
    const message = readFileSync(`${folder}/messages`, "utf8").trim();
    // It also exits with 1 when nothing matches, and may warn of an old database as it does.
    const foundNothing =
      outcome === 1 && fstatSync(answer).size === 0 && /^$|^.*warning.*$/i.test(message);
    if (outcome !== 0 && !foundNothing) throw new Error(message || "locate failed");
    if (message) warn(search, message);
    yield* readPaths("locate", answer, 0, new PathReader(clues, Infinity));
  } finally {
    [answer, messages].forEach((descriptor) => closeSync(descriptor));
    rmSync(folder, { recursive: true, force: true });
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
