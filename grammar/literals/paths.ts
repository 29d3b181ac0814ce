import { joinLiterals, type PathValue, type Span, type Text } from "../ir/index.ts";
import { fail } from "../messages.ts";
import { refuseNul } from "./strings.ts";

/** A path as it is written in a query, where a leading `~` is the home directory. */
export function writtenPath(parts: Text, span: Span): PathValue {
  const [first, ...rest] = parts;
  const home = typeof first === "string" && (first.startsWith("~/") || (first === "~" && !rest[0]));
  return checkedPath({ home, text: home ? joinLiterals([first.slice(1), ...rest]) : parts, span });
}

export function checkedPath(path: PathValue): PathValue {
  refuseNul(path.text, "A path", path.span);
  if (!path.home && path.text.length === 0)
    fail("empty-path", "The path is empty", path.span, "The current directory is `.`.");
  return path;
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
