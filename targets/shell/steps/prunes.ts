import { all, any, FALSE, holds, negate, type Operand, TRUE } from "../syntax/operands.ts";
import { Refusal } from "../unit.ts";
import type { Walk } from "../walk.ts";
import { isPrune, isWriter, type Move, someMove } from "./moves.ts";

/** True of the entries that reach a `prune`, for steps that run where they cannot steer the walk. */
export function pruneTest(walk: Walk, moves: readonly Move[]): Operand {
  const { sorted, span } = walk.search;
  const last = moves.findLastIndex((move) => someMove([move], isPrune));
  const isUncertain = (move: Move): boolean =>
    move.kind === "when" ? holds(move.test, "acts") : !sorted && !isWriter(move) && !isPrune(move);
  const tests = moves.slice(0, last + 1).map((move, at) => {
    if (
      (move.kind === "when" && holds(move.test, "acts")) ||
      (at < last && !isPrune(move) && !someMove([move], isPrune) && someMove([move], isUncertain))
    ) {
      throw new Refusal(
        "a `prune` that depends on how a command went",
        "these steps run apart from the walk",
        span,
      );
    }
    if (move.kind !== "when") return isPrune(move) ? TRUE : FALSE;
    return any([
      all([move.test, pruneTest(walk, move.then)]),
      all([negate(move.test), pruneTest(walk, move.otherwise)]),
    ]);
  });
  return any(tests);
}

export const withoutPrunes = (moves: readonly Move[]): Move[] =>
  moves.flatMap((move): Move[] => {
    if (move.kind !== "when") return isPrune(move) ? [] : [move];
    const [then, otherwise] = [withoutPrunes(move.then), withoutPrunes(move.otherwise)];
    return then.length + otherwise.length > 0 || holds(move.test, "acts")
      ? [{ ...move, then, otherwise }]
      : [];
  });

/** Printing does not mind whether the directory is entered, so `prune` can come first, and the printing be batched. */
export function prunesFirst(moves: readonly Move[]): readonly Move[] {
  const at = moves.findIndex((move) => !isWriter(move));
  const prune = moves[at];
  return prune && isPrune(prune) ? [prune, ...moves.toSpliced(at, 1)] : moves;
}
