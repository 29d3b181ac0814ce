import { editBetween, type Diagnostic, type Fix } from "../diagnostics.ts";
import type { Span } from "../ir/index.ts";
import type { Lexed } from "../syntax/lexer.ts";
import { HOLE, spanOf } from "../syntax/tokens.ts";
import type { Match, Piece } from "./match.ts";
import type { Phrase } from "./phrases.ts";
import { Rewriter } from "./rewriter.ts";
import type { Unit } from "./statements.ts";

interface Placed extends Piece {
  /** Where it begins in the standard text. */
  readonly offset: number;
}

/** A source in the standard form, and the way back from each place in it to what was typed. */
export class Respelled {
  readonly text: string;
  readonly matches: readonly Match[];
  private readonly source: string;
  private readonly pieces: Placed[] = [];

  constructor(source: string, units: readonly Unit[], ending: string, matches: readonly Match[]) {
    const texts: string[] = [];
    let [offset, last] = [0, ""];
    for (const { gap, pieces } of units) {
      // `size>1`, respelled, must not run into the word before it.
      const touches = /[\w"']$/.test(last) && /^[\w"']/.test(pieces[0]?.text ?? "");
      const isOwn = source.startsWith(pieces[0]?.text ?? "", pieces[0]?.span.start);
      texts.push(gap || (touches && !isOwn ? " " : ""));
      offset += texts.at(-1)?.length ?? 0;
      for (const piece of pieces.filter(({ text }) => text)) {
        this.pieces.push({ ...piece, offset });
        texts.push((last = piece.text));
        offset += last.length;
      }
    }
    this.text = texts.join("") + ending;
    this.source = source;
    this.matches = matches;
  }

  private isVerbatim({ text, span }: Placed): boolean {
    return text.length === span.end - span.start && this.source.startsWith(text, span.start);
  }

  private piecesAt({ start, end }: Span): Placed[] {
    let [low, high] = [0, this.pieces.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      const piece = this.pieces[middle];
      if (piece && piece.offset + piece.text.length <= start) low = middle + 1;
      else high = middle;
    }
    while ((this.pieces[high + 1]?.offset ?? Infinity) < end) high++;
    return this.pieces.slice(low, high + 1);
  }

  typedSpan(span: Span): Span {
    if (span.end === 0) return span;
    let [start, end] = [Infinity, 0];
    for (const piece of this.piecesAt(span)) {
      const shifted = (offset: number): number =>
        piece.span.start + Math.min(Math.max(offset - piece.offset, 0), piece.text.length);
      const own = this.isVerbatim(piece)
        ? { start: shifted(span.start), end: shifted(span.end) }
        : piece.span;
      [start, end] = [Math.min(start, own.start), Math.max(end, own.end)];
    }
    return { start: Math.min(start, end), end };
  }

  /** A fix that reaches beyond one token, or into one that moved, brings the standard form with it. */
  private typedFix({ span, replacement }: Fix): Fix {
    const [piece, other] = this.piecesAt(span);
    const end = piece ? piece.offset + piece.text.length : 0;
    const isInside =
      piece && !other && span.end <= end && span.end > piece.offset && span.start >= piece.offset;
    const isMoved = this.matches.some(
      (match) => match.phrase.place === "lead" && match.span.start === piece?.span.start,
    );
    if (isInside && !isMoved && this.isVerbatim(piece))
      return { span: this.typedSpan(span), replacement };
    return editBetween(
      this.source,
      this.text.slice(0, span.start) + replacement + this.text.slice(span.end),
    );
  }

  typedDiagnostic({ span, fix, ...rest }: Diagnostic): Diagnostic {
    return { ...rest, span: this.typedSpan(span), ...(fix && { fix: this.typedFix(fix) }) };
  }

  /** A copy of some IR whose spans point at what was typed. Shared nodes stay shared. */
  typedTree<Tree>(tree: Tree, copies = new Map<unknown, unknown>()): Tree {
    if (typeof tree !== "object" || tree === null) return tree;
    if (!copies.has(tree)) {
      const copy = ([key, value]: [string, unknown]): [string, unknown] => [
        key,
        key === "span" ? this.typedSpan(value as Span) : this.typedTree(value, copies),
      ];
      const entries = Object.entries(tree).map(copy);
      copies.set(
        tree,
        Array.isArray(tree) ? entries.map(([, item]) => item) : Object.fromEntries(entries),
      );
    }
    return copies.get(tree) as Tree;
  }

  /** The values of a template tag, by their offsets in the standard text. */
  movedHoles(holes: ReadonlyMap<number, string>): Map<number, string> {
    const moved = new Map<number, string>();
    for (const { text, span, offset } of holes.size > 0 ? this.pieces : []) {
      let typed = span.start - 1;
      for (let at = text.indexOf(HOLE); at >= 0; at = text.indexOf(HOLE, at + 1)) {
        typed = this.source.indexOf(HOLE, typed + 1);
        const name = holes.get(typed);
        if (name) moved.set(offset + at, name);
      }
    }
    return moved;
  }
}

/** Nothing, if the table has nothing to change in the source. */
export function respell(
  source: string,
  lexed: Lexed,
  table: readonly Phrase[],
  isCondition = false,
): Respelled | undefined {
  const rewriter = new Rewriter(source, lexed, table);
  const [units, last] = [rewriter.run(isCondition), lexed.tokens.at(-1)];
  if (!last || rewriter.hasClash) return undefined;
  const respelled = new Respelled(source, units, source.slice(spanOf(last).end), rewriter.matches);
  return respelled.text === source ? undefined : respelled;
}
