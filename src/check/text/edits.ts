import type { Fix } from "../../../grammar/diagnostics.ts";
import type { Span } from "../../../grammar/ir/index.ts";

export { holds as contains } from "../../reader/syntax/words.ts";

export type Edit = Fix;

export const replace = (span: Span, replacement: string): Edit => ({ span, replacement });
export const insert = (at: number, text: string): Edit => replace({ start: at, end: at }, text);
export const slice = (text: string, { start, end }: Span): string => text.slice(start, end);
export const overlap = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

export function spanAround(spans: readonly Span[]): Span {
  return spans.reduce((a, b) => ({
    start: Math.min(a.start, b.start),
    end: Math.max(a.end, b.end),
  }));
}

/** The text of `within` once the edits, which lie inside it and do not overlap, are made. */
export function applyEdits(
  text: string,
  edits: readonly Edit[],
  within: Span = { start: 0, end: text.length },
): string {
  let [result, at] = ["", within.start];
  const ordered = edits.toSorted((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
  for (const { span, replacement } of ordered) {
    result += text.slice(at, span.start) + replacement;
    at = span.end;
  }
  return result + text.slice(at, within.end);
}

/** Where an offset into the edited text lay before the edits were made. */
export function offsetBefore(offset: number, edits: readonly Edit[]): number {
  let shift = 0;
  for (const { span, replacement } of edits.toSorted((a, b) => a.span.start - b.span.start)) {
    if (offset < span.start + shift) break;
    if (offset < span.start + shift + replacement.length) return span.start;
    shift += replacement.length - (span.end - span.start);
  }
  return offset - shift;
}

/** One edit with the effect of them all. */
export function mergeEdits(text: string, edits: readonly Edit[]): Edit {
  const span = spanAround(edits.map((edit) => edit.span));
  return replace(span, applyEdits(text, edits, span));
}

const LARGEST_TABLE = 250_000;
const tokensOf = (text: string): string[] => text.match(/\s+|\S+/g) ?? [];

/** The edit as smaller ones that leave alone the words it keeps, and so the layout around them. */
export function narrow(text: string, edit: Edit): Edit[] {
  const [before, after] = [tokensOf(slice(text, edit.span)), tokensOf(edit.replacement)];
  if (before.length * after.length > LARGEST_TABLE) return [edit];

  // kept[i][j]: the most characters that before[i…] and after[j…] have in common, token by token.
  const width = after.length + 1;
  const table = new Uint32Array((before.length + 1) * width);
  const kept = (i: number, j: number) => table[i * width + j] ?? 0;
  for (let i = before.length - 1; i >= 0; i--) {
    for (let j = after.length - 1; j >= 0; j--) {
      const shared = before[i] === after[j] ? (after[j]?.length ?? 0) + kept(i + 1, j + 1) : 0;
      table[i * width + j] = Math.max(shared, kept(i + 1, j), kept(i, j + 1));
    }
  }

  const edits: Edit[] = [];
  let [i, j, start, end, added] = [0, 0, edit.span.start, edit.span.start, ""];
  const flush = () => {
    if (start < end || added) edits.push(replace({ start, end }, added));
  };
  while (i < before.length || j < after.length) {
    const [old, fresh] = [before[i], after[j]];
    if (old !== undefined && old === fresh) {
      flush();
      [i, j, start, end, added] = [i + 1, j + 1, end + old.length, end + old.length, ""];
    } else if (old !== undefined && (fresh === undefined || kept(i + 1, j) >= kept(i, j + 1))) {
      [i, end] = [i + 1, end + old.length];
    } else [j, added] = [j + 1, added + fresh];
  }
  flush();
  return edits;
}
