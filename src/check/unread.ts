import type { Span } from "../../grammar/ir/index.ts";
import { PRIMARY_NAMES } from "../reader/syntax/primaries.ts";
import { lineAt } from "./text/lines.ts";

/** `find` with an operand, where a command can start. Prose such as "cannot find it" has none. */
export const LIKE_A_COMMAND =
  /(?:^|[;&|({`"'!=]|\b(?:then|do|else|if|sudo|exec|shell|run:|RUN|CMD)\s)[ \t@+-]*(?:\S*\/)?find["',]*[ \t]+[^\s=]/m;

const GAP = String.raw`(?:[ \t\u00a0]|\\\n)+`;
/** `find`, `gfind` or a wrapper such as `safe_find`, a few paths, and one of find's primaries. */
const WITH_A_PRIMARY = new RegExp(
  String.raw`(?<![\w.$-])(?:g|\w*_)?find(?=(?:${GAP}(?!\\\n)[^\s|;&]+){0,4}?${GAP}(?:${PRIMARY_NAMES.join("|")})\b)`,
  "g",
);
/** What stands before it on its line makes it a comment, a trace or the title of a test. */
const NOT_RUN = /^[\s@]*(?:[#;]|\/\/)|^\++ |\s#\s|@test\s[^|;&(]*$|^\s*(?:- )?(?:name|desc\w*):/;
const PRINTED = /\b(?:echo|printf)\s[^|;&(]*$/;
/** What is printed goes on to a file or a program, which may run it. */
const PASSED_ON = /["']\s*(?:>(?!\s*&)|\|(?!\|))/;

function mayRun(text: string, offset: number): boolean {
  const { start, end } = lineAt(text, offset);
  const before = text.slice(start, offset);
  return (
    !NOT_RUN.test(before) && (!PRINTED.test(before) || PASSED_ON.test(text.slice(offset, end)))
  );
}

/** Where the text has what can only be a find command, whether or not it is ever run. */
export function mentionsOfFind(text: string): Span[] {
  return [...text.matchAll(WITH_A_PRIMARY)]
    .filter(({ index }) => mayRun(text, index))
    .map(({ 0: name, index }) => ({ start: index, end: index + name.length }));
}
