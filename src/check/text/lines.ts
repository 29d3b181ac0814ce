import type { Span } from "../../../grammar/ir/index.ts";
import { type Excerpt, ExcerptBuilder } from "./excerpt.ts";

/** The text without a byte-order mark and with `\n` line ends. New lines get the text's first kind. */
export function normalized(text: string): Excerpt {
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? (text.includes("\r") ? "\r" : "\n");
  const builder = new ExcerptBuilder(text);
  return builder
    .scan(
      { start: text.startsWith("\uFEFF") ? 1 : 0, end: text.length },
      lineEnd === "\r" ? /\r/g : /\r\n/g,
      (_, { start, end }) => builder.put("\n", start, end),
    )
    .build((fresh) => fresh.replaceAll("\n", lineEnd));
}

/** The line that holds the offset, without its line end. */
export function lineAt(text: string, offset: number): Span {
  const end = text.indexOf("\n", offset);
  return {
    start: offset > 0 ? text.lastIndexOf("\n", offset - 1) + 1 : 0,
    end: end < 0 ? text.length : end,
  };
}

export function* linesOf(text: string): Generator<Span> {
  for (let line = lineAt(text, 0); line.start < text.length; line = lineAt(text, line.end + 1)) {
    yield line;
    if (line.end === text.length) return;
  }
}

/** Both count from 1. A column is a code point, so a tab and an emoji are one each. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export function positionsIn(text: string): (offset: number) => Position {
  let [line, lineStart] = [1, 0];
  // Offsets come nearly in order, so the count goes on from the last one.
  return (offset) => {
    for (; lineStart > offset; line--) lineStart = lineAt(text, lineStart - 1).start;
    for (let end; (end = lineAt(text, lineStart).end) < offset; line++) lineStart = end + 1;
    return { line, column: [...text.slice(lineStart, offset)].length + 1 };
  };
}
