import type { Span } from "../ir/index.ts";
import { STEPS } from "../syntax/words.ts";
import type { Piece } from "./match.ts";

/** A token or a phrase of the standard form. */
export interface Unit {
  /** The blanks and comments before it. */
  readonly gap: string;
  readonly pieces: readonly Piece[];
}

/** The kinds, one clause, one step, or a part of the source outside any search. */
export interface Statement {
  readonly word: string;
  readonly units: Unit[];
  /** A `where` that nobody typed. */
  readonly isImplied?: boolean;
  hasOr?: boolean;
}

export const isStep = ({ word }: Statement): boolean => STEPS.some((step) => step === word);

export const unitOf = (text: string, span: Span, gap = " "): Unit => ({
  gap,
  pieces: [{ text, span }],
});

/** The condition of a `where`, fit to stand beside an `and`. */
function operandOf({ units, hasOr }: Statement): Unit[] {
  const [first, ...rest] = units.slice(1);
  const [start, end] = [first?.pieces[0]?.span.start, units.at(-1)?.pieces.at(-1)?.span.end];
  if (!hasOr || !first || start === undefined || end === undefined) return units.slice(1);
  const open = { text: "(", span: { start, end: start } };
  const close = unitOf(")", { start: end, end }, "");
  return [{ ...first, pieces: [open, ...first.pieces] }, ...rest, close];
}

function joined(one: Statement, other: Statement): Statement {
  const [[where], [second]] = [one.units, other.units];
  const span = second?.pieces[0]?.span;
  if (!where || !span) return one;
  const and = unitOf("and", span, second.gap);
  return {
    word: "where",
    isImplied: true,
    units: [where, ...operandOf(one), and, ...operandOf(other)],
  };
}

const ORDER = ["kinds", "in", "from", "skip", "where"];

/** Puts what was typed before the kinds where it belongs, and joins each implied `where` to its neighbour. */
export function arrange(written: readonly Statement[], leads: readonly Statement[]): Statement[] {
  const rank = (one: Statement): number =>
    ORDER.includes(one.word) ? ORDER.indexOf(one.word) : ORDER.length + Number(isStep(one));
  const all = [...written];
  for (const lead of leads.toReversed()) {
    const index = all.findIndex((one) => rank(one) >= rank(lead));
    all.splice(index < 0 ? all.length : index, 0, lead);
  }
  const arranged: Statement[] = [];
  for (const one of all) {
    const last = arranged.at(-1);
    const joins =
      last?.word === "where" && one.word === "where" && (last.isImplied || one.isImplied);
    if (joins) arranged[arranged.length - 1] = joined(last, one);
    else arranged.push(one);
  }
  return arranged;
}
