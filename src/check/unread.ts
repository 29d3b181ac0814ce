import type { Span } from "../../grammar/ir/index.ts";
import { PRIMARY_NAMES } from "../reader/syntax/primaries.ts";

/** `find` with an operand, where a command can start. Prose such as "cannot find it" has none. */
export const LIKE_A_COMMAND =
  /(?:^|[;&|({`"'!=]|\b(?:then|do|else|if|sudo|exec|shell|run:|RUN|CMD)\s)[ \t@+-]*(?:\S*\/)?find["',]*[ \t]+[^\s=]/m;

/** `find`, a few paths, and one of its primaries. */
const WITH_A_PRIMARY = new RegExp(
  String.raw`(?<![\w.$-])find(?=(?:[ \t]+[^\s|;&]+){0,4}?[ \t]+(?:${PRIMARY_NAMES.join("|")})\b)`,
  "g",
);
/** What stands before it on its line makes it a comment, a trace, a message or the title of a test. */
const NOT_RUN =
  /^[\s@]*(?:#|\/\/)|^\++ |\s#\s|\b(?:echo|printf|@test)\s[^|;&(]*$|^\s*(?:- )?(?:name|desc\w*):/;

/** Where the text has what can only be a find command, whether or not it is ever run. */
export function mentionsOfFind(text: string): Span[] {
  return [...text.matchAll(WITH_A_PRIMARY)]
    .filter(({ index }) => !NOT_RUN.test(text.slice(text.lastIndexOf("\n", index) + 1, index)))
    .map(({ index }) => ({ start: index, end: index + "find".length }));
}
