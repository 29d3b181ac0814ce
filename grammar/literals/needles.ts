import {
  joinLiterals,
  type GroupReference,
  type Needle,
  type Replacement,
  type Span,
  type Text,
} from "../ir/index.ts";
import { fail } from "../messages.ts";
import { nodesIn } from "./regexes.ts";
import { refuseNul } from "./strings.ts";

export function checkedNeedle(needle: Needle, span: Span): Needle {
  const texts =
    needle.kind === "literal"
      ? needle.text
      : nodesIn(needle.tree).flatMap((node) => (node.kind === "text" ? [node.text] : []));
  refuseNul(texts, "The text to look for", span);
  if (texts.some((text) => typeof text === "string" && text.includes("\n"))) {
    const message =
      "Files are searched line by line, so the text to look for cannot hold a newline";
    fail("newline-in-needle", message, span, "In a regex, `$` is the end of a line.");
  }
  return needle;
}

/** After a regex, `\1` is a group. Backslashes are text, but before a digit each pair is one. */
export function readReplacement(text: Text, needle: Needle, span: Span): Replacement {
  refuseNul(text, "A replacement", span);
  if (needle.kind === "literal") return text;
  const groups = nodesIn(needle.tree).filter(({ kind }) => kind === "group").length;
  const readPiece = (piece: string): (string | GroupReference)[] => {
    if (!/^\\+\d$/.test(piece)) return [piece];
    const [slashes, digit] = [piece.length - 1, piece.slice(-1)];
    const kept = "\\".repeat(slashes >> 1);
    if (slashes % 2 === 0) return [kept, digit];
    if (Number(digit) > groups) {
      const hint = "A group is a part of the regex in parentheses.";
      fail("unknown-group", `The regex has no group ${digit}`, span, hint);
    }
    return [kept, { kind: "group", index: Number(digit) }];
  };
  return joinLiterals(
    text.flatMap((part): Replacement =>
      typeof part === "string" ? part.split(/(\\+\d?)/).flatMap(readPiece) : [part],
    ),
  );
}
