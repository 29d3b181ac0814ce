// What the editor's tools need to know of the other spellings.
import type { IToken } from "chevrotain";
import type { Span } from "../ir/index.ts";
import { lex } from "../syntax/lexer.ts";
import { Identifier, typeOfWord } from "../syntax/tokens.ts";
import type { WordCategory } from "../syntax/vocabulary.ts";
import { Cursor, type Input } from "./cursor.ts";
import { matchPhrase, readElements, textOf } from "./match.ts";
import { elementsOf, type Element, type Phrase, type Place } from "./phrases.ts";
import { respell } from "./respelled.ts";
import { Rewriter } from "./rewriter.ts";
import { slotOf } from "./slots.ts";
import { SPELLINGS, UNIT_SPELLINGS } from "./table.ts";

export interface Spelling {
  readonly place: Place;
  /** The words that it begins with. None, if it begins with a slot. */
  readonly opening: string;
  readonly example: string;
  /** The standard form of the example. */
  readonly standard: string;
}

const inputOf = (source: string): Input => new Rewriter(source, lex(source), SPELLINGS);

/** The first choice of each word, up to the first slot. */
function wordsOf(elements: readonly Element[]): string {
  const required = elements.filter(({ isOptional }) => !isOptional);
  const end = required.findIndex(slotOf);
  return required
    .slice(0, end < 0 ? undefined : end)
    .map(({ choices }) => choices[0])
    .join(" ");
}

export function describePhrase(phrase: Phrase): Spelling {
  const elements = elementsOf(phrase);
  const example = elements
    .flatMap((one) => (one.isOptional ? [] : (slotOf(one)?.sample ?? one.choices[0] ?? [])))
    .join(" ");
  const match = matchPhrase(phrase, inputOf(example), 0);
  const rest = match ? example.slice(match.span.end) : example;
  const standard = `${textOf(match?.pieces ?? [])}${rest}`.trim();
  return { place: phrase.place, opening: wordsOf(elements), example, standard };
}

let described: readonly Spelling[] | undefined;

export const spellings = (): readonly Spelling[] => (described ??= SPELLINGS.map(describePhrase));

/** The spellings that the last tokens begin, each with the words that would come next as its `opening`. */
export function continuations(
  source: string,
  tokens: readonly IToken[],
  fits: (index: number, place: Place) => boolean,
): Spelling[] {
  const input = new Rewriter(source, { tokens: [...tokens], comments: [] }, SPELLINGS);
  const starts = tokens.map((_, index) => index).slice(-5);
  return SPELLINGS.flatMap((phrase, row) =>
    elementsOf(phrase).flatMap((_, count, elements) => {
      const opening = count > 0 && wordsOf(elements.slice(count));
      const isBegun = (index: number): boolean => {
        const cursor = new Cursor(input, index);
        const read = readElements(elements.slice(0, count), cursor);
        return read !== undefined && !cursor.next && fits(index, phrase.place);
      };
      const spelling = spellings()[row];
      return opening && spelling && starts.some(isBegun) ? { ...spelling, opening } : [];
    }),
  );
}

let categories: Map<string, WordCategory> | undefined;

/** The words that only the other spellings have, and how to colour each. */
export function spellingWords(): ReadonlyMap<string, WordCategory> {
  if (categories) return categories;
  const found = new Map<string, WordCategory>();
  const add = (word: string, category: WordCategory): void => {
    const isNew = /^[a-z][a-z-]+$/.test(word) && typeOfWord(word) === Identifier;
    if (isNew && (found.get(word) ?? "modifier") === "modifier") found.set(word, category);
  };
  for (const phrase of SPELLINGS) {
    const first = elementsOf(phrase).find(({ isOptional }) => !isOptional);
    for (const element of elementsOf(phrase)) {
      const category = element === first && phrase.place !== "lead" ? phrase.place : "modifier";
      for (const word of element.choices) add(word, category);
    }
  }
  for (const table of Object.values(UNIT_SPELLINGS))
    for (const word of Object.values(table).join(" ").split(" ")) found.set(word, "unit");
  return (categories = found);
}

/** Each other spelling in a source, with its standard form. */
export function spellingsIn(source: string): { span: Span; standard: string }[] {
  const matches = respell(source, lex(source), SPELLINGS)?.matches ?? [];
  return matches.map(({ span, pieces }) => ({ span, standard: textOf(pieces) }));
}
