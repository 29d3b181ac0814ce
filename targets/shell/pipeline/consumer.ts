import type { Amount, NodeOf } from "../../../grammar/ir/index.ts";
import { printsPath } from "../actions/printing.ts";
import { hoist, type Move, runsLater, runsNow, someMove } from "../steps/moves.ts";
import { commandFor, scriptFor } from "../steps/scripted.ts";
import { command, INPUT, type Job } from "../syntax/jobs.ts";
import { TRUE } from "../syntax/operands.ts";
import { outer, quote, type Word } from "../syntax/words.ts";
import type { Unit } from "../unit.ts";
import { amountWord, demand } from "../values.ts";
import type { Walk } from "../walk.ts";
import { AS_PRINTED, eachBatch } from "./records.ts";

const PATHS_PER_JOB = "100";

/** What ends each path, if all that the moves do is print paths to standard output. */
export function plainTerminator([only, ...others]: readonly Move[]): "\n" | "\0" | undefined {
  const isPlain = only?.kind === "print" && others.length === 0 && printsPath(only) && !only.to;
  return (isPlain && only.terminator) || undefined;
}

function widthWord(unit: Unit, width: Amount | "auto"): Word {
  if (width === "auto") return [outer("$(getconf _NPROCESSORS_ONLN)")];
  const word = amountWord(unit, width);
  if (typeof width === "object" && width.value.kind === "parameter") {
    const { name } = width.value;
    unit.define(`positive ${name}`, "positive", () => [
      demand(`[ ${quote(word)} -gt 0 ]`, name, "must be 1 or more"),
    ]);
  }
  return word;
}

function inParallel(walk: Walk, run: NodeOf<"run">, width: Amount | "auto"): Job[] {
  const move = { ...run, parallel: undefined };
  // A command that exits 255 would make xargs give up, so each runs under a shell that exits 1.
  const words = runsLater(move)
    ? commandFor(walk, TRUE, [move])
    : scriptFor(walk, TRUE, [move], { isSingle: true });
  return eachBatch(walk.unit, words, [
    "-n",
    runsLater(move) ? PATHS_PER_JOB : "1",
    "-P",
    widthWord(walk.unit, width),
  ]);
}

/** The stages that do the moves to each path in a list. */
export function consumer(walk: Walk, steps: readonly Move[]): Job[] {
  const [first] = steps;
  const terminator = plainTerminator(steps);
  if (!first) return [command("cat >/dev/null")];
  if (terminator) return terminator === "\n" ? [AS_PRINTED] : [];
  if (first.kind === "run" && first.parallel !== undefined)
    return inParallel(walk, first, first.parallel);
  const { where, moves } = hoist(TRUE, steps);
  const readsInput = someMove(steps, runsNow);
  const words = readsInput
    ? scriptFor(walk, where, moves, { input: INPUT })
    : commandFor(walk, where, moves);
  return eachBatch(walk.unit, words, [], readsInput);
}
