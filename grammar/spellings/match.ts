import type { Span } from "../ir/index.ts";
import { Cursor, type Input } from "./cursor.ts";
import { SLOT, elementsOf, type Doubt, type Element, type Phrase } from "./phrases.ts";
import { slotOf } from "./slots.ts";

/** Text of the standard form, and the part of the source that it stands for. */
export interface Piece {
  readonly text: string;
  readonly span: Span;
}

export interface Match {
  readonly phrase: Phrase;
  readonly span: Span;
  /** The index of the first token after it. */
  readonly end: number;
  readonly pieces: readonly Piece[];
  readonly doubt: Doubt | undefined;
}

type Values = ReadonlyMap<string, Piece>;

export const textOf = (pieces: readonly Piece[]): string => pieces.map(({ text }) => text).join("");

/** The values of the slots, if the elements are what comes next. */
export function readElements(elements: readonly Element[], cursor: Cursor): Values | undefined {
  const values = new Map<string, Piece>();
  for (const element of elements) {
    const { choices, isOptional } = element;
    const [name = "", from] = [choices[0], cursor.index];
    const slot = slotOf(element);
    const value = slot ? cursor.attempt(slot.read) : cursor.takeWord(...choices);
    if (value === undefined && !isOptional) return undefined;
    if (!slot || value === undefined) continue;
    const [[text = "", second], span] = [value.split("\0"), cursor.spanFrom(from)];
    values.set(name, { text, span });
    if (second !== undefined) values.set(`${name}2`, { text: second, span });
  }
  return values;
}

const fill = ({ standard }: Phrase, values: Values, span: Span): Piece[] =>
  standard.split(SLOT).map((text) => values.get(text) ?? { text, span });

/**
 * In `ext = "js" or "ts"`, the second string is more likely another value than a whole name. After a
 * negation, as in `not named "a" or "b"`, neither is wanted.
 */
function furtherValues(
  phrase: Phrase,
  values: Values,
  cursor: Cursor,
  followsNot: boolean,
): Piece[] {
  const last = elementsOf(phrase).slice(-1);
  const name = last[0]?.choices[0] ?? "";
  const isNegative = phrase.standard.startsWith("not ");
  const isPattern = name === "TEXT" || name === "LIKE";
  const excludes = isNegative || followsNot;
  if (!/^(?:PART|PATH\w+|EXT|NEEDLE|WHO)$/.test(name) && !(isPattern && excludes)) return [];
  const another = (): Piece[] | undefined => {
    const from = cursor.index;
    const typed = cursor.takeWord("or", "and", "but");
    const isContrast = !followsNot && typed !== "or" && cursor.takeWord("not");
    const { input, index, next } = cursor;
    if (!typed || (typed === "but" && !isContrast) || !next) return undefined;
    if (input.beginsTest(index) || input.names.has(next.image)) return undefined;
    const isOwnTest = /[*?]/.test(next.image) && !(excludes && typed === "or" && isPattern);
    const more =
      isOwnTest || (name === "EXT" && /\w\./.test(next.image))
        ? undefined
        : readElements(last, cursor);
    const operator = isNegative ? "and" : isContrast ? "and not" : followsNot ? "or" : typed;
    const span = cursor.spanFrom(from);
    return (
      more && [
        { text: ` ${operator} `, span },
        ...fill(phrase, new Map([...values, ...more]), span),
      ]
    );
  };
  const pieces: Piece[] = [];
  for (let more = cursor.attempt(another); more; more = cursor.attempt(another))
    pieces.push(...more);
  return pieces;
}

const squeezed = (text: string): string => text.replace(/\s+/g, "").toLowerCase();

export function matchPhrase(phrase: Phrase, input: Input, index: number): Match | undefined {
  const cursor = new Cursor(input, index);
  const values = readElements(elementsOf(phrase), cursor);
  if (!values || cursor.index === index) return undefined;
  const pieces = fill(phrase, values, cursor.spanFrom(index));
  const isInPlace = phrase.place === "test" || phrase.place === "clause";
  if (isInPlace && squeezed(textOf(pieces)) === squeezed(cursor.textFrom(index))) return undefined;
  const followsNot = input.tokens[index - 1]?.image.toLowerCase() === "not";
  const further = furtherValues(phrase, values, cursor, followsNot);
  if (further.length > 0 && !input.isGuessing) return undefined;
  const doubt = phrase.doubt ?? (further.length > 0 ? "ambiguous" : cursor.doubt);
  return {
    phrase,
    span: cursor.spanFrom(index),
    end: cursor.index,
    pieces: [...pieces, ...further],
    doubt,
  };
}
