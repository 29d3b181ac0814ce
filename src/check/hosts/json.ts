import type { Span } from "../../../grammar/ir/index.ts";
import { type Excerpt, ExcerptBuilder } from "../text/excerpt.ts";

export interface JsonToken extends Span {
  readonly text: string;
}

/** The strings and punctuation of valid JSON. */
export function jsonTokens(json: string): JsonToken[] {
  return [...json.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]:,]/g)].map(({ 0: text, index }) => ({
    text,
    start: index,
    end: index + text.length,
  }));
}

/** Bytes that are not UTF-8 are held as lone surrogates, which must go back unescaped. */
export const escapeJson = (text: string): string =>
  text.replace(/[^\uDC80-\uDCFF]+/gu, (run) => JSON.stringify(run).slice(1, -1));

/** The value of the string that `token` spells. */
export function jsonString(json: string, token: Span): Excerpt {
  const builder = new ExcerptBuilder(json);
  return builder
    .scan({ start: token.start + 1, end: token.end - 1 }, /\\(?:u.{4}|.)/g, (escape, at) =>
      builder.put(String(JSON.parse(`"${escape}"`)), at.start, at.end),
    )
    .build(escapeJson);
}
