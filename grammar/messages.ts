import { FindcError, error } from "./diagnostics.ts";

/** Abandons the construct being read, with one error. */
export function fail(...details: Parameters<typeof error>): never {
  throw new FindcError([error(...details)]);
}

/** Makes control characters and invisible ones visible, so that no text can drive a terminal. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu, (c) => {
    const named = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\0": "\\0" }[c];
    return named ?? `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** The user's text, made fit to stand in a message. */
export function cite(text: string): string {
  return `\`${visible(text.length > 48 ? `${text.slice(0, 47)}…` : text)}\``;
}

export function either(choices: readonly string[]): string {
  const last = choices.at(-1) ?? "";
  return choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${last}` : last;
}

const beginsLike = (a: string, b: string): boolean => b.slice(0, 2).includes(a.charAt(0));

/** The candidate that the word is most likely a slip for. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 64) return undefined;
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = (word.length < 3 ? 0 : word.length < 6 ? 1 : 2) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= least) continue;
    const meant = candidate.toLowerCase();
    // With another first letter it is another word: `dist` is no slip for `list`.
    if (!beginsLike(typed, meant) && !beginsLike(meant, typed)) continue;
    const edits = editDistance(typed, meant);
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** Counts insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const width = b.length + 1;
  const table: number[] = [];
  const at = (i: number, j: number): number => table[i * width + j] ?? Infinity;
  for (let i = 0; i <= a.length; i++) {
    for (let j = 0; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i * width + j] =
        i === 0 || j === 0
          ? i + j
          : Math.min(
              at(i - 1, j) + 1,
              at(i, j - 1) + 1,
              at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1),
              swapped ? at(i - 2, j - 2) + 1 : Infinity,
            );
    }
  }
  return at(a.length, b.length);
}
