import { dirname, resolve } from "node:path";
import { systemError, type Entry, type Search } from "./search.ts";

/** How the tree would differ from the one on disk, had the rehearsed changes been made. */
export class Overlay {
  readonly #search: Search;
  /** By absolute path: where what is there came from, `true` for something new, `false` for nothing. */
  readonly #changes = new Map<string, string | boolean>();
  /** How many entries each directory would have lost. */
  readonly #losses = new Map<string, number>();

  constructor(search: Search) {
    this.#search = search;
  }

  lostBy(path: string): number {
    return this.#losses.get(this.#key(path)) ?? 0;
  }

  /** Whether something would have that path. `isOnDisk` answers for the real tree. */
  has(path: string, isOnDisk: (path: string) => boolean): boolean {
    const key = this.#key(path);
    for (let above = key; path !== "" && above !== dirname(above); above = dirname(above)) {
      const change = this.#changes.get(above);
      if (change === undefined) continue;
      if (above === key || typeof change === "boolean") return above === key && change !== false;
      const origin = change + key.slice(above.length);
      return this.#changes.get(origin) !== false && isOnDisk(origin);
    }
    return isOnDisk(path);
  }

  vacate({ path }: Entry): void {
    const key = this.#key(path);
    // Start paths that overlap bring an entry twice.
    if (this.#changes.get(key) === false) throw systemError("ENOENT", "no such file or directory");
    this.#note(key, false);
  }

  /** Notes a new entry, or the directory that would have moved there. */
  fill(path: string, directory?: Entry): void {
    this.#note(this.#key(path), directory ? this.#key(directory.path) : true);
  }

  #note(key: string, change: string | boolean): void {
    this.#changes.set(key, change);
    this.#losses.set(dirname(key), this.lostBy(dirname(key)) + (change ? -1 : 1));
  }

  #key(path: string): string {
    return resolve(this.#search.cwd ?? ".", path);
  }
}
