import type { Span } from "../ir/index.ts";
import { cite, fail } from "../messages.ts";

const WHO: Readonly<Record<string, number>> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const WHAT: Readonly<Record<string, number>> = {
  r: 0o444,
  w: 0o222,
  x: 0o111,
  s: 0o6000,
  t: 0o1000,
};

const union = (letters: string, table: Readonly<Record<string, number>>): number =>
  [...letters].reduce((bits, letter) => bits | (table[letter] ?? 0), 0);

/** An octal mode, or a symbolic one applied as chmod would to a mode of 0, with no umask. */
export function readMode(text: string, span: Span): number {
  if (/^0*[0-7]{1,4}$/.test(text)) return parseInt(text, 8);
  let bits = 0;
  for (const clause of text.split(",")) {
    const [, who, changes] = /^([ugoa]*)((?:[-+=][rwxst]*)+)$/.exec(clause) ?? [];
    if (!changes) {
      const hint = 'Write up to four octal digits (`644`), or symbols (`"u+x"`, `"u=rw,go=r"`).';
      fail("bad-mode", `${cite(text)} is not a mode`, span, hint);
    }
    const scope = union(who || "a", WHO);
    for (const [change] of changes.matchAll(/[-+=][rwxst]*/g)) {
      const named = union(change, WHAT) & scope;
      if (change.startsWith("=")) bits &= ~scope;
      bits = change.startsWith("-") ? bits & ~named : bits | named;
    }
  }
  return bits;
}
