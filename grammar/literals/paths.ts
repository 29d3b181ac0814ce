import { joinLiterals, type PathValue, type Span } from "../ir/index.ts";
import { fail } from "../messages.ts";
import { refuseNul } from "./strings.ts";

/** A path as it is written in a query, where a leading `~` is the home directory. */
export function writtenPath<Part>(
  parts: readonly (string | Part)[],
  span: Span,
): { home: boolean; text: readonly (string | Part)[]; span: Span } {
  refuseNul(parts, "A path", span);
  if (parts.length === 0)
    fail("empty-path", "The path is empty", span, "The current directory is `.`.");
  const [first, ...rest] = parts;
  const home = typeof first === "string" && (first.startsWith("~/") || (first === "~" && !rest[0]));
  return { home, text: home ? joinLiterals([first.slice(1), ...rest]) : parts, span };
}

/** Drops trailing slashes, and keeps find from reading the path as an option or an operator. */
export function asStartPath(path: PathValue): PathValue {
  const text = [...path.text];
  const last = text.at(-1);
  if (typeof last === "string") {
    let end = last.length;
    while (last[end - 1] === "/") end--;
    const isRoot = end === 0 && text.length === 1 && !path.home;
    text[text.length - 1] = isRoot ? "/" : last.slice(0, end);
  }
  const [first] = text;
  const isSyntax =
    typeof first === "string" &&
    (first.startsWith("-") || (text.length === 1 && /^[!(),]$/.test(first)));
  return { ...path, text: joinLiterals(isSyntax && !path.home ? ["./", ...text] : text) };
}
