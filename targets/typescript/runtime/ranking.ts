import { encode } from "./bytes.ts";
import type { Entry } from "./search.ts";

/** A string that sorts as the text's bytes do. */
export function bytewise(text: string): string {
  return /[^\p{ASCII}]/u.test(text) ? encode(text).toString("latin1") : text;
}

export interface Ranked {
  readonly entry: Entry;
  readonly key: string | number;
  readonly path: string;
}

export interface Ranking {
  add(entry: Entry, key?: string | number): void;
  /** The entries that are kept, in order. */
  entries(): Entry[];
}

/** Orders entries by a key, or by path. With a limit it keeps only the best, in a heap. */
export function ranking(order: "ascending" | "descending", limit = Infinity): Ranking {
  const sign = order === "ascending" ? 1 : -1;
  const compare = (a: Ranked, b: Ranked) => {
    if (a.key !== b.key) return a.key < b.key ? -sign : sign;
    return a.path < b.path ? -1 : a.path > b.path ? 1 : 0;
  };
  const kept: Ranked[] = [];
  // The heap has its worst entry first.
  const replaceWorst = (item: Ranked) => {
    let hole = 0;
    for (;;) {
      const [left, right] = [kept[2 * hole + 1], kept[2 * hole + 2]];
      const worse = left && right && compare(right, left) > 0 ? right : left;
      if (!worse || compare(worse, item) <= 0) break;
      kept[hole] = worse;
      hole = 2 * hole + (worse === left ? 1 : 2);
    }
    kept[hole] = item;
  };
  return {
    add(entry, key) {
      const path = bytewise(entry.path);
      const item = { entry, key: key ?? path, path };
      if (kept.length < limit) {
        if (kept.push(item) === limit) kept.sort((a, b) => compare(b, a));
      } else if (kept[0] && compare(item, kept[0]) < 0) replaceWorst(item);
    },
    entries: () => kept.sort(compare).map(({ entry }) => entry),
  };
}
