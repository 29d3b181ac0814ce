import type { Buffer } from "node:buffer";
import { lstatSync, realpathSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { decode } from "./bytes.ts";
import type { Source } from "./databases.ts";
import { at, childEntry, failed, follow, typeOf } from "./entry.ts";
import { native } from "./paths.ts";
import { codeOf, vital, type Entry, type Search, type Task } from "./search.ts";
import { openStart, visitAlone, visitEach, type Plan } from "./walk.ts";

export interface LocatePlan extends Plan {
  /** A name that is wanted holds one of these. */
  readonly clues?: readonly string[];
}

/** As `walk`, with the candidates taken from a database. */
export function* locate(
  search: Search,
  starts: readonly string[],
  source: Source,
  plan: LocatePlan,
): Task {
  for (const start of starts) {
    if (search.stopped) return;
    const named = openStart(search, start, plan);
    const root = named && openStart(search, realStart(named), plan);
    const written = resolve(search.cwd ?? ".", start).replaceAll(sep, "/");
    if (root) yield* locateBelow(root, written, source, plan);
  }
}

/** The absolute path, with no link in it. */
export function realPath(path: string | Buffer): string {
  return decode(
    vital(String(path), () => realpathSync.native(path, { encoding: "buffer" })),
  ).replaceAll(sep, "/");
}

export function realStart(start: Entry): string {
  if (start.type !== "l") return realPath(at(start));
  return `${realPath(native(start.search, dirname(start.path))).replace(/\/$/, "")}/${start.name}`;
}

/** Gives a listed path's names below the start, which the database may also know as it was written. */
export function namesBelow(real: string, written: string): (path: string) => string[] | undefined {
  let prefixes = [real, written].map((prefix) => prefix.replace(/\/$/, ""));
  return (path) => {
    const prefix = prefixes.find(
      (each) => path.startsWith(each) && (path[each.length] ?? "/") === "/",
    );
    if (prefix === undefined) return undefined;
    const names = path.slice(prefix.length).split("/").filter(Boolean);
    // A database that has both spellings must not give everything twice.
    if (names.length > 0) prefixes = [prefix];
    return names.some((name) => name === "." || name === "..") ? undefined : names;
  };
}

export function* locateBelow(root: Entry, written: string, source: Source, plan: LocatePlan): Task {
  const { search } = root;
  const below = namesBelow(root.path, written);
  const reach = reacher(root, plan);
  const postponed: Entry[] = [];
  let hasRoot = false;
  for (const paths of source(root.path, plan.clues ?? [])) {
    yield Array.isArray(paths) ? undefined : paths;
    for (const path of Array.isArray(paths) ? paths : []) {
      const names = below(path);
      if (!names || (names.length === 0 && hasRoot)) continue;
      hasRoot ||= names.length === 0;
      if (plan.named && !plan.named({ name: names.at(-1) ?? root.name })) continue;
      const entry = yield* reach.entry(names);
      if (entry?.type === "d" && plan.childrenFirst) postponed.push(entry);
      else if (entry) yield* visitAlone(entry, plan.visit);
      if (entry?.pruned) reach.close(entry);
      if (search.stopped) return;
    }
  }
  postponed.sort((a, b) => b.depth - a.depth);
  yield* visitEach(postponed, plan.visit);
}

/** Goes from the start to an entry as a walk would, and finds nothing where a walk would not. */
export function reacher(
  root: Entry,
  plan: Plan,
): { entry(names: string[]): Task<Entry | undefined>; close(directory: Entry): void } {
  /** The way to the last entry, which the next one mostly shares. */
  const trail = [root];
  const closed = new Set<string>();
  const close = ({ path }: Entry) => void closed.add(path);
  function* step(parent: Entry, name: string): Task<Entry | undefined> {
    const child = childEntry(parent, name, "");
    if (parent.type !== "d" || closed.has(parent.path) || closed.has(child.path)) return undefined;
    try {
      if (plan.enter && !plan.enter(parent)) return undefined;
      child.stats = lstatSync(at(child), { throwIfNoEntry: false });
      if (!child.stats) return undefined;
      child.type = typeOf(child.stats);
      if (child.type === "l" && plan.follow === "links") follow(child);
      const skipped = plan.skip ? plan.skip(child) : false;
      if (!(typeof skipped === "boolean" ? skipped : yield* skipped)) return child;
      if (child.type === "d") close(child);
    } catch (error) {
      // Names inside a directory that cannot be searched are not for this user to see.
      const culprit = !child.stats && codeOf(error) === "EACCES" ? parent : child;
      if (codeOf(error) !== "ENOTDIR") failed(culprit, error);
      close(culprit);
    }
    return undefined;
  }
  function* entry(names: string[]): Task<Entry | undefined> {
    let reached: Entry | undefined = root;
    for (const name of names) {
      const known: Entry | undefined = trail[reached.depth + 1];
      const isKnown: boolean = known?.parent === reached && known.name === name;
      reached = isKnown ? known : yield* step(reached, name);
      if (!reached) return undefined;
      trail[reached.depth] = reached;
    }
    return reached;
  }
  return { entry, close };
}
