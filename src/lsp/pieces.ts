import { type Highlight, tokenize } from "../../grammar/index.ts";

/** A token, or a part of a string. These can be had even from a source that has errors. */
export interface Piece extends Highlight {
  readonly text: string;
}

/** A piece and its surroundings, without comments. */
export interface Place {
  readonly piece: Piece;
  readonly before: readonly Piece[];
  readonly next: Piece | undefined;
}

export const isWord = (piece: Piece | undefined, ...words: string[]): boolean =>
  words.includes(piece?.text.toLowerCase() ?? "");

/** What the cursor is on, or else directly behind. */
export function placeAt(source: string, offset: number): Place | undefined {
  const pieces = tokenize(source)
    .filter((piece) => piece.class !== "comment")
    .map((piece) => ({ ...piece, text: source.slice(piece.start, piece.end) }));
  const index = pieces.findLastIndex(
    (piece) => piece.start <= offset && offset <= piece.end && piece.class !== "punctuation",
  );
  const piece = pieces[index];
  return piece && { piece, before: pieces.slice(0, index), next: pieces[index + 1] };
}
