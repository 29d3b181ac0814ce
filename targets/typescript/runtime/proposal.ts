import { lstatSync, statSync } from "node:fs";
import { complain, standardError } from "./command-line.ts";
import { agrees } from "./confirm.ts";
import { at, failed } from "./entry.ts";
import { Rehearsal } from "./rehearsal.ts";
import { remove } from "./remove.ts";
import { systemError, type Entry, type Search, type Task } from "./search.ts";
import { visitAlone } from "./walk.ts";

/** Keeps the real steps beside a rehearsal, to take them once the user has agreed to its list. */
export class Proposal {
  readonly rehearsal: Rehearsal;
  readonly #search: Search;
  readonly #steps = new Map<Entry, (() => Task<boolean>)[]>();

  constructor(search: Search) {
    this.rehearsal = new Rehearsal(search, standardError(search));
    this.#search = search;
  }

  keep(entry: Entry, step: () => Task<boolean>): true {
    this.rehearsal.look(entry);
    this.#steps.set(entry, [...(this.#steps.get(entry) ?? []), step]);
    return true;
  }

  *ask(): Task<boolean> {
    const { total } = this.rehearsal;
    if (total === "") complain("nothing would change");
    else if (!(yield* agrees(this.#search, `findc: ${total}. Go ahead? [y/N] `))) {
      this.#search.report(new Error("nothing was changed"));
      return false;
    }
    return true;
  }

  *carryOut(): Task {
    this.#search.stopped = false;
    for (const [entry, steps] of this.#steps) {
      if (this.#search.stopped) return;
      if (!this.#isAsListed(entry)) continue;
      yield* visitAlone(entry, function* () {
        for (const step of steps) if (!(yield* step())) return;
      });
    }
  }

  /** Removes what was listed of a tree, and nothing that has come into it since. */
  *removeListed(top: Entry): Task<boolean> {
    let wentWell = true;
    for (const entry of this.rehearsal.trees.get(top) ?? []) {
      if (!((entry === top || this.#isAsListed(entry)) && remove(entry))) wentWell = false;
      yield;
    }
    return wentWell;
  }

  #isAsListed(entry: Entry): boolean {
    try {
      const [then, now] = [
        this.rehearsal.look(entry),
        (entry.followed ? statSync : lstatSync)(at(entry)),
      ];
      const keys = entry.type === "d" ? (["ino"] as const) : (["ino", "size", "mtimeMs"] as const);
      if (keys.every((key) => then[key] === now[key])) return true;
      throw systemError("ESTALE", "it has changed since it was listed; it is left alone");
    } catch (error) {
      return failed(entry, error);
    }
  }
}
