import { lstatSync, type Stats } from "node:fs";
import { basename, dirname } from "node:path";
import { complain, type Output } from "./command-line.ts";
import type { Invocation, Runner } from "./commands.ts";
import {
  checkDestination,
  exists,
  isItself,
  isName,
  notPlaced,
  occupant,
  pathFor,
  renamedPath,
  type Placing,
} from "./destinations.ts";
import { at, failed } from "./entry.ts";
import { readDirectory } from "./listings.ts";
import { Overlay } from "./overlay.ts";
import { quoted } from "./quoting.ts";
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
  readonly #overlay: Overlay;
  readonly #edited = new WeakSet<Entry>();
  /** What `delete recursively` listed for each entry. */
  readonly trees = new WeakMap<Entry, Entry[]>();
  /** Each listed entry as it was then. */
  readonly #listed = new WeakMap<Entry, Stats>();

  constructor(search: Search, output: Pick<Output, "print">) {
    this.#search = search;
    this.#output = output;
    this.#overlay = new Overlay(search);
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
    const lost = this.#overlay.lostBy(entry.path);
    return lost && entry.type === "d" ? readDirectory(entry).length <= lost : isEmpty(entry);
  }

  exists(entry: Entry, path: string): boolean {
    return this.#overlay.has(path, (real) => exists(entry, real));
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
      this.#overlay.vacate(entry);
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

  move(entry: Entry, destination: string): boolean {
    return this.#place(entry, "move", pathFor(entry, destination));
  }

  copy(entry: Entry, destination: string): boolean {
    return this.#place(entry, "copy", pathFor(entry, destination));
  }

  rename(entry: Entry, name: string): boolean {
    if (name === entry.name || isUndeletable(entry)) return true;
    return isName(entry, name) && this.#place(entry, "rename", renamedPath(entry, name));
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

  #place(entry: Entry, verb: Placing, path: string): boolean {
    if (isUndeletable(entry)) return true;
    const has = (each: string) =>
      this.#overlay.has(each, (real) => occupant(entry, real) !== undefined);
    try {
      const isTaken = has(path);
      const isSame = isTaken && verb !== "copy" && isItself(entry, path);
      if (isSame && basename(path) === entry.name) return true;
      checkDestination(entry, verb, path, isTaken && !isSame);
      const { size } = this.look(entry);
      const type = entry.followed ? "l" : entry.type;
      if (verb !== "copy") this.#overlay.vacate(entry);
      const missing: string[] = [];
      for (let way = dirname(path); !has(way) && way !== dirname(way); way = dirname(way))
        missing.push(way);
      for (const way of missing) this.#overlay.fill(way);
      this.#overlay.fill(path, type === "d" ? entry : undefined);
      return this.#list(verb, `${entry.path} to ${path}`, type, size);
    } catch (error) {
      return notPlaced(entry, verb, path, error);
    }
  }

  #list(verb: Verb, what: string, type: string, size?: number): true {
    this.#output.print(printable(`would ${verb} ${what}`));
    this.#tally.add(verb, type, size);
    return true;
  }
}

export function dryRun(search: Search, output: Pick<Output, "print">): Rehearsal {
  search.escapes = true;
  return new Rehearsal(search, output);
}

export function endDryRun(search: Search, { total }: Rehearsal): void {
  for (const flush of search.flushers) flush();
  complain(total || "nothing would change");
}
