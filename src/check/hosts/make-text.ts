import type { Span } from "../../../grammar/ir/index.ts";
import { applyEdits, type Edit } from "../text/edits.ts";
import { type Excerpt, ExcerptBuilder } from "../text/excerpt.ts";
import { withoutLineBreaks } from "../text/one-line.ts";
import { Unparsable } from "./host.ts";

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "{": "}" };

/** Where the reference that starts with the `$` at `start` ends. Make counts one kind of bracket. */
function referenceEnd(text: string, start: number, limit: number): number {
  const opener = text.charAt(start + 1);
  const closer = CLOSERS[opener];
  if (!closer) return Math.min(start + 2, limit);
  for (let [at, depth] = [start + 1, 0]; at < limit; at++) {
    if (text[at] === opener) depth++;
    else if (text[at] === closer && --depth === 0) return at + 1;
  }
  throw new Unparsable(`this $${opener} is never closed`, start);
}

/** The first of the characters that stands outside any reference, with no backslash before it. */
export function firstOutside(text: string, span: Span, characters: string): number | undefined {
  for (let at = span.start; at < span.end;) {
    const character = text.charAt(at);
    if (characters.includes(character)) return at;
    if (character === "$") at = referenceEnd(text, at, span.end);
    else at += character === "\\" && text[at + 1] !== "$" ? 2 : 1;
  }
  return undefined;
}

/**
 * Inside `$(shell …)` no escape for `#` works in both make 3.81 and 4.3, and none exists for a
 * lone bracket, so such a character is computed.
 */
const computed = (character: string) =>
  `$(shell printf '\\${character.charCodeAt(0).toString(8).padStart(3, "0")}')`;
const COMPUTED = /^\$\(shell printf '\\([0-7]{3})'\)$/;

export const doubleDollars = (text: string): string => text.replaceAll("$", () => "$$");

/** A recipe hands its continuation lines to the shell; anywhere else make joins them with a space. */
export type Place = "recipe" | "assignment" | "call";

const SPECIAL: Readonly<Record<Place, RegExp>> = {
  recipe: /\$|\\\n/g,
  assignment: /\$|[ \t]*\\\n\s*|\\#/g,
  call: /\$|[ \t]*\\\n\s*/g,
};

/** Adds what the shell gets from a span of a makefile, with a mark for each reference. */
export function expand(builder: ExcerptBuilder, span: Span, place: Place, prefix = "\t"): void {
  const { source } = builder;
  let at = span.start;
  for (const match of source.slice(span.start, span.end).matchAll(SPECIAL[place])) {
    const start = span.start + match.index;
    if (start < at) continue;
    builder.copy(at, start);
    at = match[0] === "$" ? referenceEnd(source, start, span.end) : start + match[0].length;
    const written = source.slice(start, at);
    const octal = COMPUTED.exec(written)?.[1];
    if (written === "$$" || written === "\\#") builder.put(written.charAt(1), start, at);
    else if (octal) builder.put(String.fromCharCode(parseInt(octal, 8)), start, at);
    else if (match[0] === "$") builder.mark(start, at);
    else if (place !== "recipe") builder.put(" ", start, at);
    else {
      builder.copy(start, at - 1);
      const lineEnd = at - 1;
      if (source[at] === prefix) at++;
      builder.put("\n", lineEnd, at);
    }
  }
  builder.copy(at, span.end);
}

export interface ShellCall {
  readonly builder: ExcerptBuilder;
  readonly excerpt: Excerpt;
}

/** The script of every `$(shell …)` in the span, those inside other references too. */
export function shellCalls(text: string, span: Span, isInRecipe: boolean): ShellCall[] {
  const calls: ShellCall[] = [];
  for (const match of text.slice(span.start, span.end).matchAll(/\$\$|\$[({]shell\s+/g)) {
    if (match[0] === "$$") continue;
    const start = span.start + match.index;
    const end = referenceEnd(text, start, span.end);
    const body = { start: start + match[0].length, end: end - 1 };
    const builder = new ExcerptBuilder(text);
    expand(builder, body, "call");

    const escaping = (characters: string) =>
      builder.build((fresh) =>
        [...doubleDollars(fresh)].map((c) => (characters.includes(c) ? computed(c) : c)).join(""),
      );
    const comment = isInRecipe ? "" : "#";
    const brackets = text.charAt(start + 1) + text.charAt(end - 1);
    const staysWhole = (edits: readonly Edit[] | undefined) =>
      edits !== undefined && isOneReference(applyEdits(text, edits, { start, end }));
    const write = (edits: readonly Edit[]) =>
      [comment, comment + brackets].map((set) => escaping(set).write(edits)).find(staysWhole);
    calls.push({ builder, excerpt: withoutLineBreaks({ ...escaping(comment), write }) });
  }
  return calls;
}

function isOneReference(text: string): boolean {
  try {
    return referenceEnd(text, 0, text.length) === text.length;
  } catch {
    return false;
  }
}
