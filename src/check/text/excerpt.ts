import type { Span } from "../../../grammar/ir/index.ts";
import { type Edit, replace, slice } from "./edits.ts";

/** Edits to an excerpt as edits to its source, or nothing if the source cannot hold them. */
export type Writer = (edits: readonly Edit[]) => readonly Edit[] | undefined;

/** Text decoded from a part of another text, with the way back. */
export interface Excerpt {
  readonly text: string;
  /** Where a span of `text` came from. */
  locate(span: Span): Span;
  readonly write: Writer;
  /** Puts the source's own words in place of marks. */
  reveal(text: string): string;
}

/** `inner`, which was taken from the text of `outer`, as an excerpt of `outer`'s source. */
export function through(outer: Excerpt, inner: Excerpt): Excerpt {
  return {
    text: inner.text,
    locate: (span) => outer.locate(inner.locate(span)),
    write(edits) {
      const written = inner.write(edits);
      return written && outer.write(written);
    },
    reveal: (text) => outer.reveal(inner.reveal(text)),
  };
}

/** Stands for text that is pasted in before the shell reads a script, such as make's `$(VAR)`. */
export const MARK = /\uE000\d+\uE001/g;

interface Piece {
  /** Where it starts in the excerpt. */
  readonly at: number;
  readonly length: number;
  readonly from: Span;
}

export class ExcerptBuilder {
  readonly source: string;
  /** What each mark stands for. */
  readonly marks = new Map<string, string>();
  text = "";
  readonly #pieces: Piece[] = [];
  readonly #depth: number;

  /** Scripts inside scripts each give their depth, so that their marks stay apart. */
  constructor(source: string, depth = 0) {
    this.source = source;
    this.#depth = depth;
  }

  copy(start: number, end: number): this {
    return this.put(this.source.slice(start, end), start, end);
  }

  /** Adds text that the source spells in another way. */
  put(text: string, start: number, end: number): this {
    if (text)
      this.#pieces.push({ at: this.text.length, length: text.length, from: { start, end } });
    this.text += text;
    return this;
  }

  mark(start: number, end: number): this {
    const mark = `\uE000${this.#depth}${this.marks.size}\uE001`;
    this.marks.set(mark, this.source.slice(start, end));
    return this.put(mark, start, end);
  }

  /** Copies a span, and hands each match of the global `pattern` to `decode` in place of copying it. */
  scan(span: Span, pattern: RegExp, decode: (match: string, at: Span) => unknown): this {
    let at = span.start;
    for (const match of slice(this.source, span).matchAll(pattern)) {
      const start = span.start + match.index;
      this.copy(at, start);
      at = start + match[0].length;
      decode(match[0], { start, end: at });
    }
    return this.copy(at, span.end);
  }

  /** `encode` spells new text as the source must. It leaves marks as they are. */
  build(encode: (text: string) => string | undefined = (text) => text): Excerpt {
    const locate = ({ start, end }: Span): Span => {
      if (start < end) return { start: this.#origin(start).start, end: this.#origin(end - 1).end };
      const at = start > 0 ? this.#origin(start - 1).end : this.#origin(0).start;
      return { start: at, end: at };
    };
    const reveal = (text: string) => text.replace(MARK, (mark) => this.marks.get(mark) ?? mark);
    const write: Writer = (edits) => {
      const written: Edit[] = [];
      for (const { span, replacement } of edits) {
        const encoded = encode(replacement);
        if (encoded === undefined) return undefined;
        written.push(replace(locate(span), reveal(encoded)));
      }
      return written;
    };
    return { text: this.text, locate, write, reveal };
  }

  #origin(offset: number): Span {
    let [low, high] = [0, this.#pieces.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.#pieces[middle]?.at ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    const piece = this.#pieces[low];
    if (!piece) return { start: 0, end: 0 };
    const { at, length, from } = piece;
    if (length !== from.end - from.start) return from;
    const start = from.start + Math.min(offset - at, length - 1);
    return { start, end: start + 1 };
  }
}

export const wholeOf = (text: string): Span => ({ start: 0, end: text.length });
