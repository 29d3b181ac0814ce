import { lstatSync, type Stats } from "node:fs";
import { dirname, resolve } from "node:path";
import { complain, type Output } from "./command-line.ts";
import { quoted, type Invocation, type Runner } from "./commands.ts";
import { at, failed } from "./entry.ts";
import { readDirectory } from "./listings.ts";
import { isUndeletable, removeTree, type Bounds } from "./remove.ts";
import { systemError, type Entry, type Search, type Task, type Verb } from "./search.ts";
import { Tally } from "./tally.ts";
import { printable } from "./terminal.ts";
import { isEmpty } from "./tests.ts";

/** Stands in for the steps that change things: it lists each change, and makes none. */
export class Rehearsal {
  readonly #search: Search;
  readonly #output: Pick<Output, "print">;
  readonly #tally = new Tally();
  /** How many entries each directory would have lost, by its absolute path. */
  readonly #losses = new Map<string, number>();
  readonly #gone = new Set<string>();
  readonly #edited = new WeakSet<Entry>();
  /** What `delete recursively` listed for each entry. */
  readonly trees = new WeakMap<Entry, Entry[]>();
  /** Each listed entry as it was then. */
  readonly #listed = new WeakMap<Entry, Stats>();

  constructor(search: Search, output: Pick<Output, "print">) {
    this.#search = search;
    this.#output = output;
  }

  /** Such as "would delete 2 files (1.5 KiB)". Empty when nothing would change. */
  get total(): string {
    return this.#tally.describe("present").replace(/^(?=.)/, "would ");
  }

  /** Notes the entry as it is now. `stat` would keep that, and hide a later step's work from fields. */
  look(entry: Entry): Stats {
    const stats = this.#listed.get(entry) ?? entry.stats ?? lstatSync(at(entry));
    this.#listed.set(entry, stats);
    return stats;
  }

  isEmpty(entry: Entry): boolean {
    const lost = this.#losses.get(this.#key(entry.path));
    return lost && entry.type === "d" ? readDirectory(entry).length <= lost : isEmpty(entry);
  }

  wasEdited(entry: Entry): boolean {
    return this.#edited.has(entry);
  }

  remove(entry: Entry): boolean {
    if (isUndeletable(entry)) return true;
    try {
      if (entry.type === "d" && !entry.followed && !this.isEmpty(entry))
        throw systemError("ENOTEMPTY", "directory not empty");
      const { size } = this.look(entry);
      this.#vacate(entry);
      return this.#list("delete", entry.path, entry.followed ? "l" : entry.type, size);
    } catch (error) {
      return failed(entry, error);
    }
  }

  removeTree(top: Entry, bounds: Bounds): Task<boolean> {
    const doomed: Entry[] = [];
    this.trees.set(top, doomed);
    return removeTree(top, bounds, (entry) => this.remove(entry) && doomed.push(entry) > 0);
  }

  rewrite(entry: Entry): boolean {
    if (entry.followed || this.#edited.has(entry)) return true;
    this.#edited.add(entry);
    return this.#list("replace in", entry.path, "f", this.look(entry).size);
  }

  readonly execute: Runner = (_search, invocation) => this.#run(invocation);

  output(path: string): Pick<Output, "print"> {
    if (path === "/dev/stdout") return this.#search;
    this.#list("write", path, "f");
    return { print() {} };
  }

  *#run({ words, directory }: Invocation): Task<boolean> {
    const place = directory === undefined ? "" : ` (in ${directory})`;
    this.#list("run", words.map(quoted).join(" ") + place, "command");
    yield;
    return true;
  }

  #key(path: string): string {
    return resolve(this.#search.cwd ?? ".", path);
  }

  #vacate({ path }: Entry): void {
    const key = this.#key(path);
    // Start paths that overlap bring an entry twice.
    if (this.#gone.has(key)) throw systemError("ENOENT", "no such file or directory");
    this.#gone.add(key);
    this.#losses.set(dirname(key), (this.#losses.get(dirname(key)) ?? 0) + 1);
  }

  #list(verb: Verb, what: string, type: string, size?: number): true {
    this.#output.print(printable(`would ${verb} ${what}`));
    this.#tally.add(verb, type, size);
    return true;
  }
}

export function dryRun(search: Search): Rehearsal {
  const rehearsal = new Rehearsal(search, search);
  search.escapes = true;
  return rehearsal;
}

export function endDryRun(search: Search, { total }: Rehearsal): void {
  for (const flush of search.flushers) flush();
  complain(total || "nothing would change");
}
