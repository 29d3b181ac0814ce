import type { Span } from "../../grammar/ir/index.ts";
import type { Problem } from "./problem.ts";
import { applyEdits, type Edit, narrow, offsetBefore, replace, spanAround } from "./text/edits.ts";

/** All that is to be changed in one pipeline. */
export interface Mend {
  /** Into the script as it was given. */
  readonly edits: readonly Edit[];
  /** It keeps the meaning. */
  readonly isSafe: boolean;
  /** Some problem is left. */
  readonly isPartial: boolean;
  readonly notes: readonly string[];
}

/**
 * The problems of the same command in a changed script, or nothing if it can no longer be read.
 * `original` tells where a span of that script lay at first.
 */
export type Rejudge = (text: string, original: (span: Span) => Span) => Problem[] | undefined;

/** A round mends one thing, and no command has nearly this many. */
const MOST_ROUNDS = 16;

/** Mends one problem after another, since each mend can change what the next must be. */
export function mendAll(
  script: string,
  found: readonly Problem[],
  rejudge: Rejudge,
  mayGuess: boolean,
): Mend | undefined {
  const rounds: { problem: Problem; edits: readonly Edit[] }[] = [];
  let [text, problems] = [script, found];
  let [head, tail] = [Infinity, Infinity];

  while (rounds.length < MOST_ROUNDS) {
    const problem = problems.find(({ edits, isExact }) => edits?.length && (isExact || mayGuess));
    if (!problem?.edits) break;
    const { edits } = problem;
    const history = [...rounds.map((round) => round.edits), edits];
    const first = (offset: number) => history.reduceRight(offsetBefore, offset);
    const mended = applyEdits(text, edits);
    const left = rejudge(mended, ({ start, end }) => ({ start: first(start), end: first(end) }));
    if (!left) break;
    const { start, end } = spanAround(edits.map(({ span }) => span));
    [head, tail] = [Math.min(head, start), Math.min(tail, text.length - end)];
    rounds.push({ problem, edits });
    [text, problems] = [mended, left];
  }

  const [only, ...others] = rounds;
  if (!only) return undefined;
  const whole = replace(
    { start: head, end: script.length - tail },
    text.slice(head, text.length - tail),
  );
  return {
    edits: others.length === 0 ? only.edits : narrow(script, whole),
    isSafe: rounds.every(({ problem }) => problem.isExact),
    isPartial: problems.length > 0,
    notes: [...rounds.map(({ problem }) => problem), ...problems].flatMap(
      ({ notes }) => notes ?? [],
    ),
  };
}
