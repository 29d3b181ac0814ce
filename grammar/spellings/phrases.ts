// A row of a table is what people type, and the standard form. In what is typed, `a|b` is either
// word, `a?` may be left out, and a name in capitals is one of the slots in `slots.ts`.

/**
 * Where a phrase may stand: a `lead` comes before the kinds, and a `clause` wherever one could
 * begin. Each goes where the first word of its standard form belongs.
 */
export type Place = "lead" | "kind" | "clause" | "test";

/** Why a phrase is only a guess. */
export type Doubt = "ambiguous" | "foreign";

export interface Phrase {
  readonly place: Place;
  readonly typed: string;
  readonly standard: string;
  readonly doubt?: Doubt | undefined;
}

export interface Element {
  /** Lower-case words and signs, or the name of one slot. */
  readonly choices: readonly string[];
  readonly isOptional: boolean;
}

export function phrases(
  place: Place,
  rows: readonly (readonly [typed: string, standard: string])[],
  doubt?: Doubt,
): Phrase[] {
  return rows.map(([typed, standard]) => ({ place, typed, standard, doubt }));
}

export const SLOT = /([A-Z]{3,}\d?)/;

const known = new WeakMap<Phrase, Element[]>();

export function elementsOf(phrase: Phrase): readonly Element[] {
  const elements =
    known.get(phrase) ??
    phrase.typed.split(" ").map((text) => ({
      choices: text.replace(/\?$/, "").split("|"),
      isOptional: text.endsWith("?"),
    }));
  known.set(phrase, elements);
  return elements;
}
