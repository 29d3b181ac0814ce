import type { Fix } from "../../grammar/diagnostics.ts";
import type { Span } from "../../grammar/ir/index.ts";
import type { Word } from "../reader/syntax/types.ts";
import { escapeForBackticks, holds } from "../reader/syntax/words.ts";

/** A word that is kept, or new shell text. */
export type Token = Word | string;

export const textOfToken = (token: Token): string =>
  typeof token === "string" ? token : token.source;

interface Edit extends Fix {
  /** Among edits at one place: what follows the text before, then what leads the text after. */
  readonly rank: number;
}

export function applyEdits(text: string, edits: readonly Fix[], offset = 0): string {
  let [result, at] = ["", 0];
  for (const { span, replacement } of edits) {
    result += text.slice(at, span.start - offset) + replacement;
    at = span.end - offset;
  }
  return result + text.slice(at);
}

/** Changes to whole words of a script. Work from the inside out: later additions go further out. */
export class Edits {
  readonly #script: string;
  readonly #backticks: number;
  #edits: Edit[] = [];
  readonly #adopted: { span: Span; fixes: readonly Fix[] }[] = [];
  #count = 0;

  constructor(script: string, backticks: number) {
    this.#script = script;
    this.#backticks = backticks;
  }

  #add(start: number, end: number, text: string, rank: number): void {
    const replacement = escapeForBackticks(text, this.#backticks);
    this.#edits.push({ span: { start, end }, replacement, rank });
  }

  /** Also takes the place of earlier edits inside the span. */
  replace(span: Span, text: string): void {
    this.#edits = this.#edits.filter((edit) => !isInside(edit, span));
    this.#add(span.start, span.end, text, Infinity);
  }

  remove(span: Span): void {
    this.replace(span, "");
  }

  before(span: Span, text: string): void {
    this.#add(span.start, span.start, text, 1 + 1 / ++this.#count);
  }

  after(span: Span, text: string): void {
    this.#add(span.end, span.end, text, -1 / ++this.#count);
  }

  /** Takes in the finished edits of another command, which may stand inside one of these words. */
  adopt(span: Span, fixes: readonly Fix[]): void {
    this.#adopted.push({ span, fixes });
  }

  parenthesize(span: Span): void {
    this.before(span, "\\(");
    this.after(span, "\\)");
  }

  /** Turns words into tokens, leaving alone those that stay in order, and what lies between. */
  reword(words: readonly Word[], tokens: readonly Token[]): void {
    let [next, added] = [0, Array<string>()];
    const flush = (until: number): void => {
      const [first, ...others] = words.slice(next, until);
      const neighbour = words[until] ?? words.at(-1);
      if (first) this.replace(first.span, added.join(" "));
      else if (added.length > 0 && neighbour)
        this[until < words.length ? "before" : "after"](neighbour.span, added.join(" "));
      for (const { span } of others) this.remove(span);
      [next, added] = [until + 1, []];
    };
    for (const token of tokens) {
      const index = typeof token === "string" ? -1 : words.indexOf(token, next);
      if (index < 0) added.push(textOfToken(token));
      else flush(index);
    }
    flush(words.length);
  }

  /** The span's text as it now stands, free of the escapes that backticks ask for. */
  textOf(span: Span): string {
    const edits = this.#merged(this.#edits.filter((edit) => isInside(edit, span)));
    let text = applyEdits(this.#script.slice(span.start, span.end), edits, span.start);
    for (let level = 0; level < this.#backticks; level++) text = text.replace(/\\([\\`$])/g, "$1");
    return text;
  }

  /** In order, and apart from one another. */
  finish(): Fix[] {
    let all = this.#merged(this.#edits);
    for (const { span, fixes } of this.#adopted.toSorted((a, b) => a.span.start - b.span.start)) {
      const outer = all.find((edit) => holds(edit.span, span));
      if (!outer) all = [...all, ...fixes];
      else {
        const old = this.#script.slice(span.start, span.end);
        const replacement = outer.replacement.split(old).join(applyEdits(old, fixes, span.start));
        all = all.with(all.indexOf(outer), { span: outer.span, replacement });
      }
    }
    return all.sort((a, b) => a.span.start - b.span.start);
  }

  #merged(edits: readonly Edit[]): Fix[] {
    const sorted = edits.toSorted((a, b) => a.span.start - b.span.start || a.rank - b.rank);
    const runs: Edit[][] = [];
    for (const edit of sorted) {
      const last = runs.at(-1)?.at(-1);
      const adjoins = last && /^ *$/.test(this.#script.slice(last.span.end, edit.span.start));
      if (adjoins) runs.at(-1)?.push(edit);
      else runs.push([edit]);
    }
    return runs.flatMap(([first, ...others]) => (first ? [this.#joined(first, others)] : []));
  }

  /** Keeps added words apart from their neighbours, and takes a removed word's space with it. */
  #joined(first: Edit, others: readonly Edit[]): Fix {
    const last = others.at(-1) ?? first;
    const [start, end] = [first.span.start, last.span.end];
    const words = [first, ...others].map((edit) => edit.replacement).filter(Boolean);
    if (words.length > 0) {
      const [lead, trail] = [first.rank < 0, last.rank > 0 && last.rank < Infinity];
      const replacement = (lead ? " " : "") + words.join(" ") + (trail ? " " : "");
      return { span: { start, end }, replacement };
    }
    const [before, after, replacement] = [
      this.#script.slice(0, start),
      this.#script.slice(end),
      "",
    ];
    const line = before.slice(before.lastIndexOf("\n") + 1);
    const trailing = /^[ \t]+(?:\\\n[ \t]*)?/.exec(after)?.[0].length;
    if (line.trim() === "" && trailing)
      return { span: { start, end: end + trailing }, replacement };
    const leading = line.length - line.trimEnd().length;
    return { span: { start: start - leading, end }, replacement };
  }
}

/** What is added before or after a span is not inside it. */
function isInside({ span }: Fix, outer: Span): boolean {
  return holds(outer, span) && span.end > outer.start && span.start < outer.end;
}
