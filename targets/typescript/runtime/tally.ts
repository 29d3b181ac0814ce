import { complain } from "./command-line.ts";
import { humanSize } from "./fields.ts";
import type { Search, Verb } from "./search.ts";
import { isTerminal } from "./terminal.ts";

export const PAST_TENSES: Record<Verb, string> = {
  delete: "deleted",
  "replace in": "replaced in",
  move: "moved",
  copy: "copied",
  rename: "renamed",
  run: "ran",
  write: "wrote",
};

export const NOUNS: Record<string, string> = { d: "directory", l: "link", command: "command" };

/** The number and size of a search's changes. */
export class Tally {
  readonly #sums = new Map<Verb, { counts: Map<string, number>; bytes?: number }>();

  add(verb: Verb, type: string, size?: number): void {
    const sum = this.#sums.get(verb) ?? { counts: new Map<string, number>() };
    const noun = NOUNS[type] ?? "file";
    sum.counts.set(noun, (sum.counts.get(noun) ?? 0) + 1);
    if (type === "f" && size !== undefined) sum.bytes = (sum.bytes ?? 0) + size;
    this.#sums.set(verb, sum);
  }

  /** Such as "delete 2 files (1.5 KiB) and 1 directory". Empty when there were none. */
  describe(tense: "present" | "past"): string {
    const parts = [...this.#sums].map(([verb, { counts, bytes }]) => {
      const amounts = [...counts].map(([noun, count]) => {
        const size = noun === "file" && bytes !== undefined ? ` (${humanSize(bytes)})` : "";
        return `${count} ${count === 1 ? noun : `${noun.replace(/y$/, "ie")}s`}${size}`;
      });
      return `${tense === "past" ? PAST_TENSES[verb] : verb} ${amounts.join(" and ")}`;
    });
    return parts.join(", ");
  }
}

/** Has a command end by saying what it changed, if somebody is watching. */
export function tallyChanges(search: Search): void {
  if (search.form !== "command" || !isTerminal(2)) return;
  const tally = new Tally();
  search.tally = (verb, type, size) => tally.add(verb, type, size);
  search.closers.unshift(() => complain(tally.describe("past") || "nothing was changed"));
}
